//! A table from the next bits to the symbol that they start with.
use crate::deflate::alphabet::{FIRST_DISTANCE, MAX_LENGTH};
use crate::deflate::bits::low;
use crate::deflate::memory::zeros;
use crate::error::{Error, require};
use llhc::Completeness;

/// Codewords up to this long are found in the table's start, which stays in the cache.
const SHORT: u32 = 10;
/// The symbol of bits that start no codeword. It is past every alphabet.
const NO_SYMBOL: u16 = 0xfff;

pub struct Lookup {
    /// A symbol, over four bits of length. A short codeword fills its entries below `1 << short_width` only.
    entries: Vec<u16>,
    short_width: u32,
    width: u32,
}

impl Lookup {
    pub fn new() -> Result<Self, Error> {
        Ok(Self { entries: zeros(1 << MAX_LENGTH)?, short_width: 0, width: 0 })
    }

    /// Takes the code of `lengths`. Like zlib, it accepts an incomplete code only if that is one bit long, or empty.
    pub fn set(&mut self, lengths: &[u8]) -> Result<(), Error> {
        self.width = lengths.iter().fold(1, |longest, &length| longest.max(length)).into();
        self.short_width = self.width.min(SHORT);
        match llhc::completeness(lengths) {
            Completeness::Complete => {}
            Completeness::Oversubscribed => return Err(Error::corrupt("a block's code is over-subscribed")),
            Completeness::Incomplete => {
                require(self.width == 1, "a block's code is incomplete")?;
                self.entries[..2].fill(NO_SYMBOL << 4 | 1);
            }
        }
        let words = &mut [0; FIRST_DISTANCE][..lengths.len()];
        llhc::codes(lengths, llhc::Flags::DEFLATE, words)?;
        for (symbol, (&length, &word)) in lengths.iter().zip(&*words).enumerate().filter(|(_, code)| *code.0 > 0) {
            let width = if u32::from(length) <= SHORT { self.short_width } else { self.width };
            for entry in self.entries[word as usize..1 << width].iter_mut().step_by(1 << length) {
                *entry = (symbol as u16) << 4 | u16::from(length);
            }
        }
        Ok(())
    }

    /// The symbol that `bits` start with, and its codeword's length.
    ///
    /// The first look reads the bits as if zeros followed the short ones. If the true codeword is long, so is that one.
    #[inline]
    pub fn find(&self, bits: u64) -> (usize, u32) {
        let mut entry = self.entries[low(bits, self.short_width) as usize];
        if u32::from(entry & 15) > SHORT {
            entry = self.entries[low(bits, self.width) as usize];
        }
        (usize::from(entry >> 4), u32::from(entry & 15))
    }
}
