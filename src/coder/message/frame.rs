//! The bytes around the blocks' contents: the message's header, the blocks' headers, and their numbers.

use crate::coder::symbol::Symbol;
use crate::error::{Error, require};

/// The high four bits of the first byte. No text in UTF-8 starts with them.
const SIGNATURE: u8 = 0xA;
const VERSION: u8 = 1;
/// The bits of a block's header that give its kind.
const KIND_BITS: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Raw = 0,
    Repeated = 1,
    Coded = 2,
}

/// What a message holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct MessageInfo {
    /// How many symbols.
    pub count: usize,
    /// The bytes of each: 1 or 2.
    pub width: usize,
}

/// The most bytes that [`Coder::compress`](crate::Coder::compress) writes for `count` symbols: their own size, plus 16
/// bytes, plus under 0.1%. `None` if that overflows.
pub const fn compress_bound<S: Symbol>(count: usize) -> Option<usize> {
    // Today's writer needs 11 bytes for the header, and 3 a block.
    match count.checked_mul(size_of::<S>()) {
        Some(raw) => raw.checked_add(16 + raw / 1024),
        None => None,
    }
}

/// Reads the header of a message, which is within its first 11 bytes. The rest is not checked.
///
/// A message of a few bytes can hold any number of symbols, so set a limit before you allocate for one from outside.
///
/// # Errors
/// [`Error::Truncated`], [`Error::BadMessage`], [`Error::NewerMessage`]; [`Error::Capacity`] if no slice could hold the
/// symbols.
pub fn compressed_info(bytes: &[u8]) -> Result<MessageInfo, Error> {
    Input(bytes).header()
}

/// The rest of a message.
pub(super) struct Input<'a>(pub(super) &'a [u8]);

impl<'a> Input<'a> {
    pub(super) fn header(&mut self) -> Result<MessageInfo, Error> {
        let first = self.take(1)?[0];
        let (version, width) = (first >> 1 & 7, usize::from(first & 1) + 1);
        require(first >> 4 == SIGNATURE && version > 0, Error::BadMessage)?;
        require(version == VERSION, Error::NewerMessage)?;
        let count = self.number()?;
        require(count <= (isize::MAX as usize / width) as u64, Error::Capacity)?;
        Ok(MessageInfo { count: count as usize, width })
    }

    /// A block's kind and, unless it takes all the symbols that are `left`, its count.
    pub(super) fn block_header(&mut self, left: usize) -> Result<(Kind, Option<usize>), Error> {
        let number = self.number()?;
        let kinds = [Kind::Raw, Kind::Repeated, Kind::Coded];
        let kind = *kinds.get(number as usize % (1 << KIND_BITS)).ok_or(Error::NewerMessage)?;
        let count = number >> KIND_BITS;
        require(count <= left as u64, Error::BadMessage)?;
        Ok((kind, (count > 0).then_some(count as usize)))
    }

    /// Seven bits a byte, lowest first, in as few bytes as they need.
    pub(super) fn number(&mut self) -> Result<u64, Error> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.take(1)?[0];
            require((byte > 0 || shift == 0) && (byte <= 1 || shift < 63), Error::BadMessage)?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
        }
        Ok(number)
    }

    pub(super) fn take(&mut self, size: usize) -> Result<&'a [u8], Error> {
        self.0.split_off(..size).ok_or(Error::Truncated)
    }
}

/// The room that is left for a message.
pub(super) struct Output<'a>(pub(super) &'a mut [u8]);

impl<'a> Output<'a> {
    pub(super) fn header(&mut self, info: MessageInfo) -> Result<(), Error> {
        self.take(1)?[0] = SIGNATURE << 4 | VERSION << 1 | (info.width - 1) as u8;
        self.number(info.count as u64)
    }

    pub(super) fn block_header(&mut self, kind: Kind, count: Option<usize>) -> Result<(), Error> {
        self.number((count.unwrap_or(0) as u64) << KIND_BITS | kind as u64)
    }

    pub(super) fn number(&mut self, mut number: u64) -> Result<(), Error> {
        while number >= 0x80 {
            self.take(1)?[0] = number as u8 | 0x80;
            number >>= 7;
        }
        self.take(1)?[0] = number as u8;
        Ok(())
    }

    pub(super) fn take(&mut self, size: usize) -> Result<&'a mut [u8], Error> {
        require(size <= self.0.len(), Error::OutputFull)?;
        self.0.split_off_mut(..size).ok_or(Error::OutputFull)
    }
}
