//! The PNG container, with animation.
//!
//! `IDAT` chunks are joined, which saves their framing. A frame keeps its number of `fdAT` chunks, and so every
//! sequence number stays, unless those chunks would be too large.
mod chunk;
mod layout;

pub use chunk::Chunk;
pub use layout::{Layout, SEQUENCE_SIZE};

use crate::error::{Error, Obstacle, require};
use crate::signature::is_zeros;
use crate::task::{Outcome, Task};
use crate::{memory, parallel, zip};
use flate2::bufread::ZlibDecoder;
use std::io;

pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// The most image data that is written in one chunk. libpng 1.6.37 refuses a chunk of over 8,000,000 bytes.
const MAX_PIECE: usize = 1 << 20;
/// libpng 1.6 drops a shorter `iCCP` chunk: it reads 81 bytes for the keyword, and wants 11 more.
const LEAST_PROFILE: usize = 92;

/// Rewrites the streams of the image, its frames, its colour profile and its texts, and copies all else.
pub fn recode(file: &[u8], task: &Task) -> Result<Outcome, Error> {
    let layout = Layout::of(file)?;
    // Its streams have no zlib framing, so it cannot be forced.
    if layout.chunks.iter().any(|chunk| chunk.name == b"CgBI") {
        return Ok(Outcome::LeftAlone(Obstacle::AppleVariant));
    }
    let obstacle = || {
        let trailing = || (!is_zeros(layout.trailing)).then_some(Obstacle::Trailing);
        layout.chunks.iter().find_map(Chunk::obstacle).or_else(trailing).or_else(|| zip::polyglot(file))
    };
    if let Some(outcome) = task.stopped_by(obstacle) {
        return Ok(outcome);
    }
    let streams = layout.streams()?;
    let recoded = parallel::map(&streams, |stream| recode_zlib(&stream.joined()?, task))?;
    let mut streams = streams.iter().zip(&recoded).map(|(old, new)| (&new[..], old.0.len()));

    let mut output = memory::with_capacity(file.len())?;
    output.extend_from_slice(SIGNATURE);
    // What is still to be written of the current stream, and how many of its old chunks are still to come.
    let (mut rest, mut chunks_left): (&[u8], usize) = (&[], 0);
    let mut sequence = 0_u32;
    let mut next_number = || {
        sequence = sequence.wrapping_add(1);
        sequence.wrapping_sub(1).to_be_bytes()
    };
    for chunk @ &Chunk { name, data } in &layout.chunks {
        if chunks_left == 0 && matches!(name, b"IDAT" | b"fdAT") {
            (rest, chunks_left) = streams.next().ok_or(Error::Mismatch)?;
        }
        match name {
            b"IDAT" => {
                let mut pieces = std::mem::take(&mut rest).chunks(MAX_PIECE);
                pieces.try_for_each(|piece| Chunk::put(name, &[piece], &mut output))?;
                chunks_left -= 1;
            }
            b"fdAT" => {
                let share;
                (share, rest) = rest.split_at(rest.len().div_ceil(chunks_left));
                let mut pieces = share.chunks(MAX_PIECE).chain(share.is_empty().then_some(share));
                pieces.try_for_each(|piece| Chunk::put(name, &[&next_number(), piece], &mut output))?;
                chunks_left -= 1;
            }
            b"fcTL" => Chunk::put(name, &[&next_number(), &data[SEQUENCE_SIZE..]], &mut output)?,
            _ => put_other(chunk, task, &mut output)?,
        }
    }
    memory::append(&mut output, layout.trailing)?;
    Ok(Outcome::of(file, output))
}

/// Appends a chunk, with its stream recoded if it has one. Decoders skip a damaged text or profile, so that is copied.
fn put_other(chunk: &Chunk, task: &Task, output: &mut Vec<u8>) -> Result<(), Error> {
    let is_sound = |stream: &[u8]| io::copy(&mut ZlibDecoder::new(stream), &mut io::sink()).is_ok();
    if let Some((head, stream)) = chunk.head_and_stream() {
        let least = if chunk.name == b"iCCP" { LEAST_PROFILE } else { 0 };
        match recode_zlib(stream, task) {
            Ok(new) if (least..chunk.data.len()).contains(&(head.len() + new.len())) && is_sound(stream) => {
                return Chunk::put(chunk.name, &[head, &new], output);
            }
            Ok(_) | Err(Error::Corrupt(_) | Error::Truncated(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Chunk::put(chunk.name, &[chunk.data], output)
}

/// Rewrites a zlib stream (RFC 1950). Its header, its checksum and any bytes after that stay.
fn recode_zlib(old: &[u8], task: &Task) -> Result<Vec<u8>, Error> {
    let (&[method, flags], stream) = old.split_first_chunk().ok_or(Error::Truncated("a zlib header"))?;
    require(u16::from_be_bytes([method, flags]).is_multiple_of(31), "a zlib header does not match its checksum")?;
    require(method & 15 == 8 && method >> 4 <= 7, "a zlib header names an unknown method or window")?;
    require(flags & 1 << 5 == 0, "a zlib header asks for a dictionary")?;
    let mut new = memory::with_capacity(old.len())?;
    new.extend([method, flags]);
    let size = task.rewrite(stream, 256 << (method >> 4), &mut new)?;
    if stream.len() - size < 4 {
        return Err(Error::Truncated("a zlib checksum"));
    }
    memory::append(&mut new, &stream[size..])?;
    Ok(new)
}
