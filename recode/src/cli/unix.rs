//! Owners, links, extended attributes, limits and signals.
use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};
use nix::sys::signal::{SigSet, SigmaskHow, Signal, raise};
use nix::sys::stat::{Mode, umask};
use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;
use std::sync::RwLock;
use xattr::FileExt;

pub use std::env::args_os as arguments;
pub use std::fs::rename;

const PRIVATE: u32 = 0o600;

pub fn same_inode(a: &Metadata, b: &Metadata) -> bool {
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// Whether `path` names the standard output, as `/dev/stdout` does.
pub fn is_stdout(path: &Path) -> bool {
    let stdout = io::stdout().as_fd().try_clone_to_owned().and_then(|copy| File::from(copy).metadata());
    matches!((fs::metadata(path), stdout), (Ok(named), Ok(stdout)) if same_inode(&named, &stdout))
}

/// Whether `path` is a device that has no metadata to tell so. Here, all have.
pub fn is_device_name(_: &Path) -> bool {
    false
}

pub fn has_other_names(_: &Path, metadata: &Metadata) -> bool {
    metadata.nlink() > 1
}

/// Creates a file that only its owner can open, to take the place of one with the metadata `_old`, if any.
pub fn create_private(path: &Path, _old: Option<&Metadata>) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(PRIVATE).open(path)
}

/// Lets a file be removed. Here, only its folder's mode matters.
pub fn make_removable(_: &Path) {}

/// Extended attributes hold access control lists and security labels, too.
pub fn copy_owner_and_attributes(path: &Path, old: &Metadata, file: &File) -> io::Result<()> {
    let keeping = |what| move |error: io::Error| io::Error::new(error.kind(), format!("keeping its {what}: {error}"));
    let new = file.metadata()?;
    if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
        fchown(file, Some(old.uid()), Some(old.gid())).map_err(keeping("owner and group"))?;
    }
    copy_attributes(path, file).map_err(keeping("extended attributes"))
}

fn copy_attributes(path: &Path, file: &File) -> io::Result<()> {
    let names = match xattr::list(path) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        names => names?,
    };
    // A new file inherits its folder's default list, which the old one may not have had.
    const ACCESS_LIST: &str = "system.posix_acl_access";
    if file.list_xattr()?.any(|name| name == ACCESS_LIST) {
        file.remove_xattr(ACCESS_LIST)?;
    }
    // Only a file that its owner may write takes user attributes. The umask or that default list may have denied it,
    // and so may the old file's own list, which therefore comes last. A file system with no modes refuses this.
    let _ = file.set_permissions(Permissions::from_mode(PRIVATE));
    let mut names: Vec<_> = names.collect();
    names.sort_by_key(|name| name.as_encoded_bytes().starts_with(b"system."));
    for name in names {
        match xattr::get(path, &name)? {
            Some(value) if file.get_xattr(&name)?.as_ref() != Some(&value) => file.set_xattr(&name, &value)?,
            _ => {}
        }
    }
    Ok(())
}

/// Gives a new file the input's permissions or, without one, those that the umask allows.
pub fn set_new_permissions(file: &File, input: Option<&Metadata>) -> io::Result<()> {
    let mode = input.map_or_else(
        || {
            let mask = umask(Mode::empty());
            umask(mask);
            0o666 & !(mask.bits() as u32)
        },
        |input| input.mode() & 0o777,
    );
    file.set_permissions(Permissions::from_mode(mode))
}

/// Makes a write past `ulimit -f` fail like one to a full disk, where it would end the process.
pub fn survive_file_size_limit() {
    // Blocking fails only for an invalid signal.
    let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
}

/// The lower of `ulimit -v` and `ulimit -d`, in bytes, if either is set.
pub fn memory_limit() -> Option<u64> {
    let resources = [
        Resource::RLIMIT_DATA,
        #[cfg(not(any(target_os = "freebsd", target_os = "netbsd", target_os = "openbsd")))]
        Resource::RLIMIT_AS,
    ];
    let limits = resources.into_iter().filter_map(|resource| getrlimit(resource).ok()).map(|(soft, _)| soft);
    limits.filter(|&limit| limit != RLIM_INFINITY).min().map(|limit| i128::from(limit) as u64)
}

/// The signals that ask a process to end.
fn interrupts() -> SigSet {
    SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT])
}

/// Restores the thread's signal mask when dropped, at which a signal that came meanwhile takes effect.
pub struct Deferred(SigSet);

/// Holds back interrupts in this thread, which is enough if the process has no other.
pub fn defer_interrupts() -> io::Result<Deferred> {
    Ok(Deferred(interrupts().thread_swap_mask(SigmaskHow::SIG_BLOCK)?))
}

impl Drop for Deferred {
    fn drop(&mut self) {
        let _ = self.0.thread_set_mask();
    }
}

/// Makes an interrupt wait until nobody holds `busy`, in a process of so many threads. It comes before they start.
pub fn watch_interrupts(busy: &'static RwLock<()>, threads: usize) -> io::Result<()> {
    if threads == 1 {
        return Ok(());
    }
    // Every later thread inherits this mask, so only the watcher receives an interrupt.
    let deferred = defer_interrupts()?;
    std::thread::Builder::new().spawn(move || {
        while let Ok(signal) = interrupts().wait() {
            let _idle = busy.write();
            // The signal now has its usual effect. That is none if it is ignored, as under nohup.
            let only = SigSet::from(signal);
            let _ = (only.thread_unblock(), raise(signal), only.thread_block());
        }
    })?;
    std::mem::forget(deferred);
    Ok(())
}
