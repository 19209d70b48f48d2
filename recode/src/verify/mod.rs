//! Has zlib-rs decode the old file and the new one side by side, and compares every byte.
//!
//! A fault in the old file is that file's; any other difference is [`Error::Mismatch`].
mod archive;
mod content;

pub use archive::zip;

use crate::error::Error;
use crate::gzip::Header;
use crate::memory;
use crate::png::{Chunk, Layout, SEQUENCE_SIZE};
use content::{Framing, of_new, same, same_content};

pub fn gzip<'a>(mut old: &'a [u8], mut new: &'a [u8]) -> Result<(), Error> {
    while crate::gzip::starts(old) {
        same(new.starts_with(Header::of(old)?.bytes), true)?;
        (old, new) = same_content(Framing::Gzip, old, new, |_| Ok(()))?;
    }
    same(old, new)
}

pub fn png(old: &[u8], new: &[u8]) -> Result<(), Error> {
    let (old, new) = (Layout::of(old)?, Layout::of(new).map_err(of_new)?);
    same(old.trailing, new.trailing)?;
    let (old_streams, new_streams) = (old.streams()?, new.streams().map_err(of_new)?);
    same(old_streams.len(), new_streams.len())?;
    for (old, new) in old_streams.iter().zip(&new_streams) {
        same_zlib(&old.joined()?, &new.joined()?)?;
    }
    let (old, new) = (all_but_images(&old)?, all_but_images(&new)?);
    same(old.len(), new.len())?;
    for (old, new) in old.iter().zip(&new).filter(|(old, new)| old != new) {
        let ((old_head, old_stream), (new_head, new_stream)) =
            old.head_and_stream().zip(new.head_and_stream()).ok_or(Error::Mismatch)?;
        same((old.name, old_head), (new.name, new_head))?;
        same_zlib(old_stream, new_stream)?;
    }
    Ok(())
}

fn same_zlib(old: &[u8], new: &[u8]) -> Result<(), Error> {
    let (old_rest, new_rest) = same_content(Framing::Zlib, old, new, |_| Ok(()))?;
    same(old_rest, new_rest)
}

/// The chunks without what [`Layout::streams`] covers: image data, how it is cut up, and sequence numbers.
fn all_but_images<'a>(layout: &Layout<'a>) -> Result<Vec<Chunk<'a>>, Error> {
    let mut chunks = memory::with_capacity(layout.chunks.len())?;
    chunks.extend(layout.chunks.iter().map(|&Chunk { name, data }| match name {
        b"IDAT" | b"fdAT" => Chunk { name, data: &[] },
        b"fcTL" => Chunk { name, data: &data[SEQUENCE_SIZE..] },
        _ => Chunk { name, data },
    }));
    chunks.dedup_by(|chunk, previous| chunk == previous && matches!(chunk.name, b"IDAT" | b"fdAT"));
    Ok(chunks)
}

#[cfg(test)]
mod tests {
    use super::*;
    use flate2::{Compression, GzBuilder, read::ZlibEncoder};
    use std::io::Read;

    fn bytes(mut reader: impl Read) -> Vec<u8> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).unwrap();
        bytes
    }

    fn member(name: &str, content: &str, level: u32) -> Vec<u8> {
        bytes(GzBuilder::new().filename(name).read(content.as_bytes(), Compression::new(level)))
    }

    fn picture(text: &str, content: &str, level: u32) -> Vec<u8> {
        let mut file = crate::png::SIGNATURE.to_vec();
        let stream = bytes(ZlibEncoder::new(content.as_bytes(), Compression::new(level)));
        for (name, data) in [(b"IHDR", &[0; 13][..]), (b"tEXt", text.as_bytes()), (b"IDAT", &stream), (b"IEND", &[])] {
            Chunk::put(name, &[data], &mut file).unwrap();
        }
        file
    }

    #[test]
    fn any_difference_but_the_coding_is_a_mismatch() {
        type Make = fn(&str, &str, u32) -> Vec<u8>;
        type Check = fn(&[u8], &[u8]) -> Result<(), Error>;
        for (make, check) in [(member as Make, gzip as Check), (picture, png)] {
            let (old, new) = (make("name", "content", 0), make("name", "content", 1));
            assert_eq!(check(&old, &new), Ok(()));
            for wrong in [
                make("other", "content", 1),
                make("name", "contenT", 1),
                make("name", "conten", 1),
                make("name", "contents", 1),
                [&new[..], b"tail"].concat(),
                new[..new.len() - 1].to_vec(),
            ] {
                assert_eq!(check(&old, &wrong), Err(Error::Mismatch));
            }
        }
    }
}
