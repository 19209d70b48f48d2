//! Reads an input, and no more of a foreign one than it takes to tell.
use crate::job::Failure;
use llhc_recode::{Error, Kind};
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

/// A pipe may never end. It is foreign unless a ZIP entry starts within so many bytes, which is ample for a launcher.
const LONGEST_PIPED_PREFIX: usize = 4 << 20;

/// Whether `path` stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The whole input. `regular` is its metadata, if it is a regular file.
pub fn read(path: &Path, regular: Option<&Metadata>) -> Result<Vec<u8>, Failure> {
    let open = || File::open(path).map_err(Failure::Read);
    let bytes = match regular {
        Some(metadata) => read_regular(open()?, metadata.len()),
        None if is_standard(path) => read_stream(io::stdin()),
        None => read_stream(open()?),
    };
    match bytes {
        Ok(bytes) => Ok(bytes.ok_or(Error::Foreign)?),
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(Error::OutOfMemory.into()),
        Err(error) => Err(Failure::Read(error)),
    }
}

/// Whether a regular file of this size is of no format that can be recoded. An empty one does not count.
pub fn is_foreign(file: &mut File, size: u64) -> io::Result<bool> {
    let head = first_bytes(file, Kind::HEAD_SIZE)?;
    if Kind::of(&head, &[]) != Err(Error::Foreign) {
        return Ok(false);
    }
    file.seek(SeekFrom::Start(size.saturating_sub(Kind::TAIL_SIZE as u64)))?;
    Ok(Kind::of(&head, &first_bytes(file, Kind::TAIL_SIZE)?).is_err())
}

/// `None` if it is foreign.
fn read_regular(mut file: File, size: u64) -> io::Result<Option<Vec<u8>>> {
    if is_foreign(&mut file, size)? {
        return Ok(None);
    }
    file.rewind()?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map(|_| Some(bytes))
}

/// `None` if it is foreign.
fn read_stream(mut stream: impl Read) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = first_bytes(&mut stream, LONGEST_PIPED_PREFIX)?;
    if Kind::of(&bytes, &[]) == Err(Error::Foreign) && !Kind::may_hold_zip(&bytes) {
        return Ok(None);
    }
    stream.read_to_end(&mut bytes).map(|_| Some(bytes))
}

fn first_bytes(input: &mut impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(most as u64).read_to_end(&mut bytes).map(|_| bytes)
}
