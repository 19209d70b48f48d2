//! The shape of the optimal code: how many symbols get each length.

use super::merge::Leaves;
use super::request::{Method, Request};
use super::{band, paper, unlimited};
use crate::canonical;
use crate::error::Error;
use crate::flags::Flags;
use crate::memory::Arena;
use crate::word::Word;

/// No optimal tree is deeper, given the bits of its total weight and of its number of leaves.
///
/// Going up from a leaf of weight 1, subtrees weigh at least the Fibonacci numbers, which gain a bit in under 1.5
/// levels. By the tie rule, the leaves of weight 0 form one balanced subtree below that.
pub(super) const fn max_height(total_bits: u32, leaf_bits: u32) -> usize {
    (total_bits * 3 / 2 + leaf_bits + 3) as usize
}

/// The tallest tree of all: twice `MAX_SYMBOLS` leaves, counting dummies, of 64 bits each.
const MAX_HEIGHT: usize = max_height(64 + 27, 28);
const _: () = assert!(super::MAX_SYMBOLS <= 1 << 26 && MAX_HEIGHT <= u8::MAX as usize);

pub(super) struct Tree<'a> {
    /// For each length from 0 to the longest, how many symbols have a longer code. They are the lowest ranks.
    pub(super) longer_than: &'a [u32],
}

impl<'a> Tree<'a> {
    /// The optimal tree for at least two `leaves` that fit the limit. The lowest `dummies` of them are no symbols.
    #[inline(always)]
    pub(super) fn solve<W: Word>(
        leaves: Leaves<'_, W>,
        dummies: usize,
        request: &Request,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let path: &mut [u32] = arena.take(MAX_HEIGHT + 1);
        let limit = request.max_length as usize;
        let height = match request.method {
            Method::Smawk => paper::solve(leaves, path, limit, arena.scope())?,
            Method::Merge(kernels) => {
                let height = unlimited::solve(leaves, path, arena.scope());
                if height > limit {
                    band::solve(leaves, path, height, limit, kernels, arena.scope())?;
                }
                height.min(limit)
            }
        };
        // The paper's lemma 5: the children of the nodes from one depth down are internal nodes or leaves.
        for depth in 0..height {
            path[depth] = leaves.radix as u32 * path[depth] - path[depth + 1] - dummies as u32;
        }
        Ok(Self { longer_than: &path[..=height] })
    }

    #[inline(always)]
    pub(super) fn longest(&self) -> usize {
        self.longer_than.len() - 1
    }

    /// Whether the vector kernels' tables, of 16 entries, have one for each length in use.
    #[inline(always)]
    pub(super) fn spans_16_lengths(&self) -> bool {
        self.longest() <= 16 || self.longer_than[self.longest() - 16] == self.longer_than[0]
    }

    /// Gives each symbol the length of its rank, and every other symbol 0.
    #[inline(always)]
    pub(super) fn scatter_lengths(&self, ranked: &[u32], symbol_mask: u32, lengths: &mut [u8]) {
        lengths.fill(0);
        for (ranks, length) in self.longer_than.windows(2).zip(1..) {
            for &symbol in &ranked[ranks[1] as usize..ranks[0] as usize] {
                lengths[(symbol & symbol_mask) as usize] = length;
            }
        }
    }

    /// Writes the codewords of this tree's `lengths`.
    #[inline(always)]
    pub(super) fn write_codes<W: Word>(&self, lengths: &[u8], request: &Request, codes: &mut [W]) {
        let symbols_of_length =
            |length: usize| -> u64 { (self.longer_than[length - 1] - self.longer_than[length]).into() };
        match (request.kernels(), W::as_u32_mut(codes)) {
            (Some(kernels), Some(codes)) if self.spans_16_lengths() => {
                let mut first = [0; 16];
                canonical::first_codes(self.longest(), symbols_of_length, 2, request.flags, |length, code| {
                    if length + 16 > self.longest() {
                        first[length % 16] = code as u32;
                    }
                });
                kernels.codewords(lengths, &first, request.flags.contains(Flags::REVERSE_BITS), codes);
            }
            _ => canonical::assign(lengths, self.longest(), symbols_of_length, request.radix, request.flags, codes),
        }
    }
}
