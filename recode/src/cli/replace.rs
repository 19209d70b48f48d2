//! Puts bytes under a name in one step: they are written beside it, flushed to the disk, and renamed.
use crate::system;
use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, Write};
use std::path::Path;
use std::sync::RwLock;

/// How a temporary file's name starts.
pub const TEMPORARY_PREFIX: &str = ".llhc-recode-";

/// A thread holds this for reading while it has a temporary file. An interrupt takes it for writing.
pub static BUSY: RwLock<()> = RwLock::new(());

/// Replaces the regular file at `path`, which had the metadata `old` before it was read, and keeps that metadata.
pub fn in_place(path: &Path, old: &Metadata, bytes: &[u8]) -> io::Result<()> {
    write_and_rename(path, Some(old), bytes, |file| {
        take_over(path, old, file)?;
        file.set_times(times(old)?)?;
        file.sync_all()?;
        let now = fs::metadata(path)?;
        if now.len() != old.len() || now.modified()? != old.modified()? || !system::same_inode(&now, old) {
            return Err(io::Error::other("it changed while it was being recoded"));
        }
        Ok(())
    })
}

/// Writes `path`. If the input was a regular file, `path` gets its times and, if `path` is new, its permissions.
pub fn output(path: &Path, input: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    // A rename would put a file in the place of a device or a pipe.
    let write_directly = || File::options().write(true).open(path)?.write_all(bytes);
    if system::is_device_name(path) {
        return write_directly();
    }
    let old = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return write_directly(),
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound && !path.is_symlink() => None,
        Err(error) => return Err(error),
    };
    let path = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    write_and_rename(&path, old.as_ref(), bytes, |file| {
        match &old {
            Some(old) => take_over(&path, old, file)?,
            None => system::set_new_permissions(file, input)?,
        }
        input.map_or(Ok(()), |input| file.set_times(times(input)?))?;
        file.sync_all()
    })
}

/// `path` is absolute. The temporary file is private until `finish`, and is removed on any error or interrupt.
fn write_and_rename(
    path: &Path,
    old: Option<&Metadata>,
    bytes: &[u8],
    finish: impl FnOnce(&File) -> io::Result<()>,
) -> io::Result<()> {
    let _guards = (BUSY.read(), system::defer_interrupts()?);
    // tempfile only finds a name and cleans up. On Windows, its own creating and renaming would reset the attributes.
    let create = |name: &Path| system::create_private(name, old);
    let folder = path.parent().unwrap_or(path);
    let (mut file, mut name) = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder, create)?.into_parts();
    let finished = file.write_all(bytes).and_then(|()| finish(&file));
    drop(file);
    let renamed = finished.and_then(|()| system::rename(&name, path));
    name.disable_cleanup(renamed.is_ok());
    renamed.inspect_err(|_| system::make_removable(&name))
}

/// Gives `file` the owner, extended attributes and mode of the file at `path`.
fn take_over(path: &Path, old: &Metadata, file: &File) -> io::Result<()> {
    // A change of owner clears the set-user-ID bit, so the mode comes last.
    system::copy_owner_and_attributes(path, old, file)?;
    file.set_permissions(old.permissions())
}

fn times(metadata: &Metadata) -> io::Result<FileTimes> {
    Ok(FileTimes::new().set_accessed(metadata.accessed()?).set_modified(metadata.modified()?))
}
