//! A PNG chunk: its length, name, data and CRC.
use crate::error::{Error, Obstacle, require};
use crate::{memory, signature};

/// The most data that a chunk may hold.
const MAX_DATA: usize = (1 << 31) - 1;
/// The bytes of a chunk's length, name and CRC.
const FRAMING_SIZE: usize = 12;

/// The registered chunks that are critical or marked unsafe to copy, but depend at most on the pixels.
const HARMLESS: [&[u8; 4]; 23] = [
    b"IHDR", b"PLTE", b"IDAT", b"IEND", b"acTL", b"fcTL", b"fdAT", b"bKGD", b"cHRM", b"cICP", b"cLLI", b"gAMA",
    b"hIST", b"iCCP", b"mDCV", b"pCAL", b"sBIT", b"sCAL", b"sPLT", b"sRGB", b"sTER", b"tIME", b"tRNS",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Chunk<'a> {
    pub name: &'a [u8; 4],
    pub data: &'a [u8],
}

impl<'a> Chunk<'a> {
    /// Takes a chunk off the front of `bytes`.
    pub fn take(bytes: &mut &'a [u8]) -> Result<Self, Error> {
        const TRUNCATED: Error = Error::Truncated("the PNG chunks, before IEND's end");
        let (&size, rest) = bytes.split_first_chunk().ok_or(TRUNCATED)?;
        let (name, rest) = rest.split_first_chunk::<4>().ok_or(TRUNCATED)?;
        let size = u32::from_be_bytes(size) as usize;
        require(name.iter().all(u8::is_ascii_alphabetic), "a PNG chunk's name is not four letters")?;
        require(size <= MAX_DATA, "a PNG chunk's length is over the limit")?;
        let (data, rest) = rest.split_at_checked(size).ok_or(TRUNCATED)?;
        let (&crc, rest) = rest.split_first_chunk().ok_or(TRUNCATED)?;
        if u32::from_be_bytes(crc) != crc32fast::hash(&bytes[4..8 + size]) {
            return Err(Error::Corrupt(format!("its {} chunk does not match its CRC checksum", name.escape_ascii())));
        }
        *bytes = rest;
        Ok(Self { name, data })
    }

    /// Appends a chunk of this name, whose data is `parts` joined.
    pub fn put(name: &[u8; 4], parts: &[&[u8]], output: &mut Vec<u8>) -> Result<(), Error> {
        let size: usize = parts.iter().map(|part| part.len()).sum();
        memory::reserve(output, FRAMING_SIZE + size)?;
        output.extend((size as u32).to_be_bytes());
        let start = output.len();
        output.extend(name);
        parts.iter().for_each(|part| output.extend_from_slice(part));
        output.extend(crc32fast::hash(&output[start..]).to_be_bytes());
        Ok(())
    }

    /// The data of a colour profile or a compressed text, as its head and its zlib stream.
    pub fn head_and_stream(&self) -> Option<(&'a [u8], &'a [u8])> {
        let after_text = |bytes: &'a [u8]| Some(&bytes[bytes.iter().position(|&byte| byte == 0)? + 1..]);
        let stream = match self.name {
            // A keyword, and method 0.
            b"iCCP" | b"zTXt" => after_text(self.data)?.strip_prefix(&[0])?,
            // A keyword, the flag for compression, method 0, a language, and the keyword in that language.
            b"iTXt" => after_text(after_text(after_text(self.data)?.strip_prefix(&[1, 0])?)?)?,
            _ => return None,
        };
        Some(self.data.split_at(self.data.len() - stream.len()))
    }

    /// Why this chunk would not survive a change to the compressed bytes, if so.
    pub fn obstacle(&self) -> Option<Obstacle> {
        let name = || self.name.escape_ascii().to_string();
        let is_ancillary_and_safe = self.name[0].is_ascii_lowercase() && self.name[3].is_ascii_lowercase();
        match self.name {
            b"iDOT" => Some(Obstacle::Offsets),
            b"dSIG" | b"caBX" | b"seAl" => Some(Obstacle::Signed(name())),
            b"tEXt" | b"iTXt" if signature::has_seal(self.data) => Some(Obstacle::Signed(name())),
            _ if is_ancillary_and_safe || HARMLESS.contains(&self.name) => None,
            _ => Some(Obstacle::UnknownChunk(name())),
        }
    }
}
