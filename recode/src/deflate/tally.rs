//! All that a block's size depends on.
use super::alphabet::{BLOCK_HEADER_BITS, Counts, END_OF_BLOCK, MEANINGS, SYMBOLS};

pub struct Tally<'a> {
    /// Absent if one may pass 32 bits. Such a block has half a gigabyte, and no use for a shorter table.
    pub counts: Option<&'a Counts>,
    /// The block's codewords in the fixed code.
    pub fixed_bits: u64,
    pub extra_bits: u64,
}

impl<'a> Tally<'a> {
    /// The tally of a block within a stretch, whose bits are far below 2^32.
    pub fn of(counts: &'a Counts) -> Self {
        let (mut fixed_bits, mut extra_bits) = (0, 0);
        for symbol in 0..SYMBOLS {
            fixed_bits += counts[symbol] * u32::from(MEANINGS[symbol].fixed_length);
            extra_bits += counts[symbol] * u32::from(MEANINGS[symbol].extra_bits);
        }
        Self { counts: Some(counts), fixed_bits: fixed_bits.into(), extra_bits: extra_bits.into() }
    }

    /// The whole block in the fixed code.
    pub fn fixed_block_bits(&self) -> u64 {
        BLOCK_HEADER_BITS + self.fixed_bits + self.extra_bits
    }
}

/// How many bytes a block has, if it has no match and so can be stored.
pub fn stored_size(counts: &Counts) -> Option<usize> {
    let has_no_match = counts[END_OF_BLOCK + 1..].iter().all(|&count| count == 0);
    has_no_match.then(|| counts[..END_OF_BLOCK].iter().sum::<u32>() as usize)
}
