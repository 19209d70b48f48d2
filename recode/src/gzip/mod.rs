//! The gzip container (RFC 1952): members, each a header, a stream and a trailer; then any other bytes.
mod header;

pub use header::Header;

use crate::deflate::MAX_WINDOW;
use crate::error::{Error, Obstacle};
use crate::signature::{begins_like, is_zeros};
use crate::task::{Outcome, Task};
use crate::{memory, zip};
use flate2::{Decompress, FlushDecompress};

const TRAILER_SIZE: usize = 8;

/// Whether `bytes` start as a member does.
pub fn starts(bytes: &[u8]) -> bool {
    begins_like(bytes, &[0x1f, 0x8b])
}

/// Rewrites every member's stream, and copies all else.
pub fn recode(file: &[u8], task: &Task) -> Result<Outcome, Error> {
    let mut output = memory::with_capacity(file.len())?;
    let first_stream = &file[Header::of(file)?.bytes.len()..];
    if let Some(outcome) = task.stopped_by(|| obstacle_in_content(first_stream)) {
        return Ok(outcome);
    }
    let mut rest = file;
    while starts(rest) {
        let header = Header::of(rest)?;
        if let Some(outcome) = task.stopped_by(|| header.obstacle()) {
            return Ok(outcome);
        }
        memory::append(&mut output, header.bytes)?;
        let stream = &rest[header.bytes.len()..];
        let size = task.rewrite(stream, MAX_WINDOW, &mut output)?;
        let trailer;
        (trailer, rest) = stream[size..].split_at_checked(TRAILER_SIZE).ok_or(Error::Truncated("a gzip trailer"))?;
        memory::append(&mut output, trailer)?;
    }
    memory::append(&mut output, rest)?;
    let obstacle = || (!is_zeros(rest)).then_some(Obstacle::Trailing).or_else(|| zip::polyglot(file));
    Ok(task.stopped_by(obstacle).unwrap_or_else(|| Outcome::of(file, output)))
}

/// Knows the formats that depend on their compressed bytes by how the first member's content starts.
fn obstacle_in_content(stream: &[u8]) -> Option<Obstacle> {
    const TAR_BLOCK: usize = 512;
    // A tar's first name is in its first block or, after a pax header and its records, in its third.
    let mut start = [0; 3 * TAR_BLOCK];
    // A fault in the stream is named when the whole is read.
    let _ = Decompress::new(false).decompress(stream, &mut start, FlushDecompress::None);
    let is_alpine = |block: &[u8]| {
        let name = block.strip_prefix(b"./").unwrap_or(block);
        name.starts_with(b".SIGN.") || name.starts_with(b".PKGINFO\0")
    };
    if start.starts_with(b"WARC/") || start.starts_with(b"filedesc://") {
        return Some(Obstacle::WebArchive);
    }
    (is_alpine(&start) || is_alpine(&start[2 * TAR_BLOCK..])).then_some(Obstacle::AlpinePackage)
}
