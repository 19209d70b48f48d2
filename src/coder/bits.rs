//! Reading and writing bits, from the high bit of each byte.
//!
//! That is the only order that the coder's loops know. A stream that fills bytes from the low bit is the same stream
//! with each byte mirrored. A *word* holds the next bits of a stream at its top.

use crate::error::{Error, require};
use crate::simd::Isa;
use crate::simd::stream::compiled_for;

/// The bits that a word is sure to hold when it was loaded from any bit of a byte.
pub(super) const WORD_BITS: u32 = 57;
/// The most bits that join the up to 7 of an unfinished byte, and leave a shift by whole bytes below 64.
pub(super) const MAX_PUT: u32 = 56;

/// Reverses the bits of each byte.
pub(super) fn mirror(isa: Option<Isa>, bytes: &mut [u8]) {
    compiled_for(
        isa,
        #[inline(always)]
        move || bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits()),
    );
}

/// The word at bit `position`. Zeros follow the last byte.
#[inline(always)]
pub(super) fn word_at(bytes: &[u8], position: usize) -> u64 {
    #[cold]
    #[inline(never)]
    fn padded(rest: &[u8]) -> [u8; 8] {
        let mut eight = [0; 8];
        eight[..rest.len()].copy_from_slice(rest);
        eight
    }
    let rest = bytes.get(position / 8..).unwrap_or_default();
    u64::from_be_bytes(rest.first_chunk().copied().unwrap_or_else(|| padded(rest))) << (position % 8)
}

/// Clears the bits from `position` to the end of its byte, if there is one, and returns that byte.
#[inline(always)]
pub(super) fn clear_after(bytes: &mut [u8], position: usize) -> u8 {
    let Some(byte) = bytes.get_mut(position / 8) else { return 0 };
    *byte &= !(u8::MAX >> (position % 8));
    *byte
}

/// Appends bits. Those past the end of `bytes` are only counted, and `position` reports them.
pub(super) struct Writer<'a> {
    bytes: &'a mut [u8],
    /// The first byte that is not full.
    at: usize,
    /// That byte's bits, and zeros.
    word: u64,
    /// How many they are: below 8.
    used: u32,
}

impl<'a> Writer<'a> {
    /// Starts at bit `position`, and clears the rest of its byte.
    #[inline(always)]
    pub(super) fn new(bytes: &'a mut [u8], position: usize) -> Self {
        let word = u64::from(clear_after(bytes, position)) << 56;
        Self { bytes, at: position / 8, word, used: position as u32 % 8 }
    }

    /// Appends the top `length` bits of `word`, whose others are zeros. It may clear the next 7 bytes.
    #[inline(always)]
    pub(super) fn put(&mut self, word: u64, length: u32) {
        #[cold]
        #[inline(never)]
        fn store_some(bytes: &mut [u8], at: usize, word: u64) {
            bytes.iter_mut().skip(at).zip(word.to_be_bytes()).for_each(|(to, byte)| *to = byte);
        }
        debug_assert!(length <= MAX_PUT && word << length == 0);
        self.word |= word >> self.used;
        self.used += length;
        // No slice is longer than `isize::MAX`, so the mask changes nothing, and spares a check for overflow.
        let at = self.at & isize::MAX as usize;
        match self.bytes.get_mut(at..at + 8) {
            Some(to) => to.copy_from_slice(&self.word.to_be_bytes()),
            None => store_some(self.bytes, at, self.word),
        }
        self.at = at + self.used as usize / 8;
        self.word <<= self.used & 56;
        self.used %= 8;
    }

    /// Appends `value` in `length` bits, from 1 to 32.
    #[inline(always)]
    pub(super) fn put_number(&mut self, value: u32, length: u32) {
        self.put(u64::from(value) << (64 - length), length);
    }

    /// The bits from the start of the bytes to the end of what was put, if all of it fitted.
    #[inline(always)]
    pub(super) fn position(&self) -> Result<usize, Error> {
        require(self.at + usize::from(self.used > 0) <= self.bytes.len(), Error::OutputFull)?;
        Ok(8 * self.at + self.used as usize)
    }
}
