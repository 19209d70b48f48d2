//! A gzip member's header.
use crate::error::{Error, Obstacle, require};
use crate::signature;

const HAS_HEADER_CRC: u8 = 1 << 1;
const HAS_EXTRA: u8 = 1 << 2;
const HAS_NAME: u8 = 1 << 3;
const HAS_COMMENT: u8 = 1 << 4;
const RESERVED: u8 = 0b111 << 5;

pub struct Header<'a> {
    pub bytes: &'a [u8],
    has_extra: bool,
    comment: &'a [u8],
}

impl<'a> Header<'a> {
    /// The header that `member` starts with. A name or a comment may have any length.
    pub fn of(member: &'a [u8]) -> Result<Self, Error> {
        const TRUNCATED: Error = Error::Truncated("a gzip header");
        let (&[_, _, method, flags, ..], mut rest) = member.split_first_chunk::<10>().ok_or(TRUNCATED)?;
        require(method == 8, "a gzip header names a method other than DEFLATE")?;
        require(flags & RESERVED == 0, "a gzip header has reserved flags set")?;
        let has_extra = flags & HAS_EXTRA != 0;
        if has_extra {
            let (&size, field) = rest.split_first_chunk().ok_or(TRUNCATED)?;
            rest = field.get(u16::from_le_bytes(size).into()..).ok_or(TRUNCATED)?;
        }
        let mut take_text = |flag: u8| -> Result<&'a [u8], Error> {
            if flags & flag == 0 {
                return Ok(&[]);
            }
            let text = &rest[..rest.iter().position(|&byte| byte == 0).ok_or(TRUNCATED)?];
            rest = &rest[text.len() + 1..];
            Ok(text)
        };
        take_text(HAS_NAME)?;
        let comment = take_text(HAS_COMMENT)?;
        let mut size = member.len() - rest.len();
        if flags & HAS_HEADER_CRC != 0 {
            let crc = u16::from_le_bytes(*rest.first_chunk().ok_or(TRUNCATED)?);
            require(crc == crc32fast::hash(&member[..size]) as u16, "a gzip header does not match its checksum")?;
            size += 2;
        }
        Ok(Self { bytes: &member[..size], has_extra, comment })
    }

    pub fn obstacle(&self) -> Option<Obstacle> {
        if self.has_extra {
            return Some(Obstacle::ExtraField);
        }
        signature::is_in_comment(self.comment).then_some(Obstacle::SignedComment)
    }
}
