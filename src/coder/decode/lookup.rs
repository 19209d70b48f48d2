//! Decoding one codeword: its length from its first bits, and its rank from its length.

use super::cursor::Cursor;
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

/// A *bias* is what to add to a word to turn its codeword into its rank. Its `COUNT_BITS` are 64 less the length.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tables {
    /// For each prefix, the length that all codewords with it have. It is 0 if they differ, pass `MAX_QUICK_LENGTH`,
    /// leave a gap, or have a symbol too large for the width. Lengths change at most 31 times along a canonical code,
    /// so few prefixes have several.
    lengths: [u8; 1 << PREFIX_BITS],
    /// For each length, its bias and its `Cursor` step. Any byte can index them, with no check.
    biases: [u64; 256],
    steps: [u32; 256],
    /// For the search, each used length has a *slot*, in the order of their codewords. These are the words where their
    /// codewords start, and then `u64::MAX`.
    starts: [u64; MAX_LENGTH],
    slot_biases: [u64; MAX_LENGTH],
    /// The rank after the last symbol that fits the width, and that after the last of all.
    fitting_ends: [u64; MAX_LENGTH],
    ends: [u32; MAX_LENGTH],
    slot_steps: [u32; MAX_LENGTH],
}

impl Tables {
    #[inline(never)]
    pub(super) fn fill(&mut self, code: &Code<'_>, longest_first: bool, width: usize) {
        fill_bytes(&mut self.lengths, 0);
        fill_bytes(&mut self.starts, u8::MAX);
        // Length 0 makes no step, and gives a rank of 0 or 1. With no codeword, a search ends at a slot with no ranks.
        (self.biases[0], self.steps[0]) = (COUNT_BITS, 0);
        (self.slot_biases[0], self.fitting_ends[0], self.ends[0]) = (COUNT_BITS, 0, 0);
        let used = if longest_first { code.shape.levels().count() } else { 0 };
        for (index, (length, level)) in code.shape.levels().enumerate() {
            let (first, shift) = (u64::from(level.first_codeword), 64 - length);
            let bias = u64::from(level.first_rank).wrapping_sub(first) << shift | u64::from(shift);
            let (step, fitting) = (Cursor::step(length, width), code.symbols_within(level, width).len() as u64);
            (self.biases[length as usize], self.steps[length as usize]) = (bias, step);
            let slot = if longest_first { used - 1 - index } else { index };
            (self.starts[slot], self.slot_biases[slot], self.slot_steps[slot]) = (first << shift, bias, step);
            self.fitting_ends[slot] = u64::from(level.first_rank) + fitting;
            self.ends[slot] = level.first_rank + level.count;
            if length <= MAX_QUICK_LENGTH {
                let start = ((first << PREFIX_BITS) + (1 << length) - 1) >> length;
                let end = ((first + fitting) << PREFIX_BITS) >> length;
                fill_bytes(&mut self.lengths[start as usize..end.max(start) as usize], length as u8);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Codeword {
    pub(super) symbol: u16,
    pub(super) length: u32,
    pub(super) step: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Lookup<'a> {
    pub(super) tables: &'a Tables,
    /// At least two symbols long.
    pub(super) sorted: &'a [u16],
}

/// Makes a word fit for `Lookup`.
#[inline(always)]
pub(super) fn trimmed(word: u64) -> u64 {
    word & !COUNT_BITS
}

#[inline(always)]
fn rank(word: u64, bias: u64) -> u64 {
    word.wrapping_add(bias).wrapping_shr(bias as u32)
}

impl Lookup<'_> {
    /// The codeword that starts a `trimmed` word, if its prefix tells its length; otherwise one of length 0.
    #[inline(always)]
    pub(super) fn quick(self, word: u64) -> Codeword {
        let length = self.tables.lengths[(word >> (64 - PREFIX_BITS)) as usize];
        let symbol = self.sorted[rank(word, self.tables.biases[usize::from(length)]) as usize];
        Codeword { symbol, length: length.into(), step: self.tables.steps[usize::from(length)] }
    }

    /// For each `trimmed` word, the last slot whose start it reaches. The searches go side by side, with no branch.
    #[inline(always)]
    pub(super) fn search<const N: usize>(self, words: &[u64; N]) -> [usize; N] {
        let mut slots = [0; N];
        for step in [16, 8, 4, 2, 1] {
            for (slot, &word) in slots.iter_mut().zip(words) {
                *slot = select_unpredictable(self.tables.starts[*slot + step] <= word, *slot + step, *slot);
            }
        }
        slots
    }

    /// The codeword that starts a word, given its `slot`, if any does and its symbol fits the width.
    #[inline(always)]
    pub(super) fn in_slot(self, word: u64, slot: usize) -> Option<Codeword> {
        let (rank, step) = (rank(word, self.tables.slot_biases[slot]), self.tables.slot_steps[slot]);
        let fits = rank < self.tables.fitting_ends[slot];
        fits.then(|| Codeword { symbol: self.sorted[rank as usize], length: step % 64, step })
    }

    /// The same for a `trimmed` word alone.
    #[inline(always)]
    pub(super) fn any(self, word: u64) -> Option<Codeword> {
        Some(self.quick(word)).filter(|codeword| codeword.length > 0).or_else(|| self.in_slot(word, self.slot(word)))
    }

    /// The length of the codeword that starts a `trimmed` word, if any does, whatever its symbol.
    pub(super) fn length(self, word: u64) -> Option<u32> {
        let slot = self.slot(word);
        let exists = rank(word, self.tables.slot_biases[slot]) < self.tables.ends[slot].into();
        exists.then(|| self.tables.slot_steps[slot] % 64)
    }

    #[inline(never)]
    fn slot(self, word: u64) -> usize {
        self.search(&[word])[0]
    }
}

/// Two bytes that start with a symbol of `width` bytes, as it stands in memory.
#[inline(always)]
pub(super) fn in_memory(symbol: u16, width: usize) -> [u8; 2] {
    if width == 1 { symbol.to_le_bytes() } else { symbol.to_ne_bytes() }
}
