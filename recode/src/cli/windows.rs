//! What `unix.rs` offers, on Windows. Owners, access control lists and alternate streams are not kept.
use std::fs::{self, File, FileTimes, Metadata};
use std::io;
use std::os::windows::fs::{FileTimesExt, MetadataExt, OpenOptionsExt};
use std::path::{Component, Path, Prefix};
use std::sync::RwLock;

/// The shell leaves wildcards for the program to expand.
pub use wild::args_os as arguments;

/// The attributes hidden, system, and not content indexed. Read-only is among a file's permissions.
const KEPT_ATTRIBUTES: u32 = 0x2 | 0x4 | 0x2000;
/// `STATUS_CONTROL_C_EXIT`, with which Windows itself ends an interrupted process.
const INTERRUPTED: i32 = 0xc000_013a_u32.cast_signed();

/// The time of creation stands in for an inode's number.
pub fn same_inode(a: &Metadata, b: &Metadata) -> bool {
    a.creation_time() == b.creation_time()
}

pub fn is_stdout(_: &Path) -> bool {
    false
}

/// Whether `path` is `NUL`, a port or a named pipe. Their full paths start with `\\.\` and then name no drive.
pub fn is_device_name(path: &Path) -> bool {
    let Ok(path) = std::path::absolute(path) else { return false };
    let Some(Component::Prefix(prefix)) = path.components().next() else { return false };
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

pub fn has_other_names(path: &Path, _: &Metadata) -> bool {
    File::open(path).and_then(winapi_util::file::information).is_ok_and(|file| file.number_of_links() > 1)
}

pub fn create_private(path: &Path, old: Option<&Metadata>) -> io::Result<File> {
    let attributes = old.map_or(0, |old| old.file_attributes() & KEPT_ATTRIBUTES);
    File::options().write(true).create_new(true).attributes(attributes).open(path)
}

/// Windows replaces no read-only file, so the old one stops being so for that moment.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let old = fs::metadata(to).map(|old| old.permissions());
    make_removable(to);
    fs::rename(from, to).inspect_err(|_| _ = old.and_then(|old| fs::set_permissions(to, old)))
}

#[expect(clippy::permissions_set_readonly_false, reason = "that lint is about Unix")]
pub fn make_removable(path: &Path) {
    if let Some(mut permissions) = fs::metadata(path).ok().map(|it| it.permissions()).filter(|it| it.readonly()) {
        permissions.set_readonly(false);
        let _ = fs::set_permissions(path, permissions);
    }
}

pub fn copy_owner_and_attributes(_: &Path, old: &Metadata, file: &File) -> io::Result<()> {
    file.set_times(FileTimes::new().set_created(old.created()?))
}

/// Only the input's being read-only carries over.
pub fn set_new_permissions(file: &File, input: Option<&Metadata>) -> io::Result<()> {
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(input.is_some_and(|input| input.permissions().readonly()));
    file.set_permissions(permissions)
}

pub fn survive_file_size_limit() {}

pub fn memory_limit() -> Option<u64> {
    None
}

pub struct Deferred;

/// An interrupt always comes to a thread of its own, so [`watch_interrupts`] does all.
pub fn defer_interrupts() -> io::Result<Deferred> {
    Ok(Deferred)
}

pub fn watch_interrupts(busy: &'static RwLock<()>, _threads: usize) -> io::Result<()> {
    let watched = ctrlc::set_handler(move || {
        let _idle = busy.write();
        std::process::exit(INTERRUPTED);
    });
    watched.map_err(io::Error::other)
}
