//! A PNG file as its chunks, and the zlib streams that they hold.
use super::SIGNATURE;
use super::chunk::Chunk;
use crate::error::{Error, require};
use crate::memory;
use std::borrow::Cow;

/// The bytes of the sequence number that starts an `fcTL` or `fdAT` chunk.
pub const SEQUENCE_SIZE: usize = 4;

pub struct Layout<'a> {
    /// Up to `IEND`, and with it.
    pub chunks: Vec<Chunk<'a>>,
    pub trailing: &'a [u8],
}

/// The pieces of a zlib stream: one from each `IDAT` chunk, or from each `fdAT` chunk of a frame.
pub struct Stream<'a>(pub Vec<&'a [u8]>);

impl Stream<'_> {
    pub fn joined(&self) -> Result<Cow<'_, [u8]>, Error> {
        if let [whole] = self.0[..] {
            return Ok(whole.into());
        }
        let mut joined = memory::with_capacity(self.0.iter().map(|piece| piece.len()).sum())?;
        self.0.iter().for_each(|piece| joined.extend_from_slice(piece));
        Ok(joined.into())
    }
}

impl<'a> Layout<'a> {
    pub fn of(file: &'a [u8]) -> Result<Self, Error> {
        let mut rest = file.strip_prefix(SIGNATURE).ok_or(Error::Truncated("the PNG signature"))?;
        let mut chunks: Vec<Chunk> = Vec::new();
        while chunks.last().is_none_or(|chunk| chunk.name != b"IEND") {
            memory::push(&mut chunks, Chunk::take(&mut rest)?)?;
        }
        Ok(Self { chunks, trailing: rest })
    }

    /// The image's stream, then each later frame's. Fails if the chunks are out of order.
    pub fn streams(&self) -> Result<Vec<Stream<'a>>, Error> {
        require(self.chunks[0].name == b"IHDR" && self.chunks[0].data.len() == 13, "it has no valid IHDR chunk")?;
        let mut streams = Vec::new();
        let mut sequence = 0_u32..;
        // The last chunk's name; and that of the last which was `IDAT`, `fcTL` or `fdAT`.
        let (mut previous, mut previous_of_image) = (b"IHDR", b"IHDR");
        for &Chunk { name, data } in &self.chunks {
            if name == b"fcTL" || name == b"fdAT" {
                let number = data.first_chunk().copied().map(u32::from_be_bytes);
                require(number == sequence.next(), "an animation chunk's sequence number is wrong")?;
            }
            if name == b"IDAT" || name == b"fdAT" {
                let starts_stream = match (name, streams.is_empty()) {
                    (b"IDAT", true) => true,
                    (b"IDAT", false) if previous == b"IDAT" => false,
                    (b"IDAT", false) => return Err(Error::corrupt("its IDAT chunks are not consecutive")),
                    (_, false) if previous_of_image != b"IDAT" => previous_of_image == b"fcTL",
                    _ => return Err(Error::corrupt("an fdAT chunk belongs to no frame")),
                };
                if starts_stream {
                    memory::push(&mut streams, Stream(Vec::new()))?;
                }
                let last = streams.len() - 1;
                memory::push(&mut streams[last].0, if name == b"fdAT" { &data[SEQUENCE_SIZE..] } else { data })?;
            }
            previous = name;
            if matches!(name, b"IDAT" | b"fcTL" | b"fdAT") {
                previous_of_image = name;
            }
        }
        require(!streams.is_empty(), "it has no IDAT chunk")?;
        Ok(streams)
    }
}
