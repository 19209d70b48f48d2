//! Decoding one codeword: its length from its first bits, and its rank from its length.

use crate::coder::bits::WORD_BITS;
use crate::coder::code::{Code, MAX_LENGTH};
use crate::memory::fill_bytes;
use bytemuck::{Pod, Zeroable};
use core::hint::select_unpredictable;

/// The most bits that index a table. Five such lookups fit a word, and the tables fit the fastest cache.
pub(super) const PREFIX_BITS: u32 = 11;
/// How many codewords `Lookup::quick` may take from one word.
pub(super) const QUICK_STEPS: usize = 3;
const MAX_QUICK_LENGTH: u32 = WORD_BITS / QUICK_STEPS as u32;
/// The bits of a shift's count. They are cleared in a word, so that adding a bias carries nothing out of them.
const COUNT_BITS: u64 = 63;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tables {
    /// For each prefix, the length that all codewords with it have. It is 0 if they differ, pass `MAX_QUICK_LENGTH`,
    /// or leave a gap. Lengths change at most 31 times along a canonical code, so few prefixes have several.
    lengths: [u8; 1 << PREFIX_BITS],
    /// For each length, what to add to a word to turn its codeword into its rank; in `COUNT_BITS`, 64 less the length.
    biases: [u64; 256],
    /// The word where each used length's codewords start, rising, and then `u64::MAX`.
    starts: [u64; MAX_LENGTH],
    /// For each of `starts`, the rank after its last codeword's.
    end_ranks: [u32; MAX_LENGTH],
    /// For each of `starts`, its length.
    start_lengths: [u8; MAX_LENGTH],
}

impl Tables {
    pub(super) fn fill(&mut self, code: &Code<'_>, longest_first: bool) {
        fill_bytes(&mut self.lengths, 0);
        self.starts = [u64::MAX; MAX_LENGTH];
        // With no codeword, a search ends here and finds no rank.
        (self.biases[0], self.end_ranks[0], self.start_lengths[0]) = (0, 0, 0);
        let used = code.shape.levels().count();
        for (index, (length, level)) in code.shape.levels().enumerate() {
            let (first, shift) = (u64::from(level.first_codeword), 64 - length);
            self.biases[length as usize] = u64::from(level.first_rank).wrapping_sub(first) << shift | u64::from(shift);
            let slot = if longest_first { used - 1 - index } else { index };
            self.starts[slot] = first << shift;
            self.end_ranks[slot] = level.first_rank + level.count;
            self.start_lengths[slot] = length as u8;
            if length <= MAX_QUICK_LENGTH {
                let start = ((first << PREFIX_BITS) + (1 << length) - 1) >> length;
                let end = ((first + u64::from(level.count)) << PREFIX_BITS) >> length;
                fill_bytes(&mut self.lengths[start as usize..end.max(start) as usize], length as u8);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Codeword {
    pub(super) symbol: u16,
    pub(super) length: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Lookup<'a> {
    pub(super) tables: &'a Tables,
    pub(super) sorted: &'a [u16],
}

/// Makes a word fit for `Lookup`.
#[inline(always)]
pub(super) fn trimmed(word: u64) -> u64 {
    word & !COUNT_BITS
}

impl Lookup<'_> {
    /// The codeword that starts a `trimmed` word, if its prefix tells its length.
    #[inline(always)]
    pub(super) fn quick(self, word: u64) -> Option<Codeword> {
        let length = self.tables.lengths[(word >> (64 - PREFIX_BITS)) as usize];
        if length == 0 {
            return None;
        }
        Some(Codeword { symbol: *self.sorted.get(self.rank(word, length))?, length: length.into() })
    }

    /// The codeword that starts a `trimmed` word, if any does, by a binary search with no branch to mispredict.
    #[inline(always)]
    pub(super) fn search(self, word: u64) -> Option<Codeword> {
        let mut slot = 0;
        for step in [16, 8, 4, 2, 1] {
            slot = select_unpredictable(self.tables.starts[slot + step] <= word, slot + step, slot);
        }
        let length = self.tables.start_lengths[slot];
        let rank = self.rank(word, length);
        if rank >= self.tables.end_ranks[slot] as usize {
            return None;
        }
        Some(Codeword { symbol: *self.sorted.get(rank)?, length: length.into() })
    }

    #[inline(always)]
    pub(super) fn any(self, word: u64) -> Option<Codeword> {
        self.quick(word).or_else(|| self.search(word))
    }

    #[inline(always)]
    fn rank(self, word: u64, length: u8) -> usize {
        let bias = self.tables.biases[usize::from(length)];
        word.wrapping_add(bias).wrapping_shr(bias as u32) as usize
    }
}
