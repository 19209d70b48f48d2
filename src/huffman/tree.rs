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
        let path: &mut [u32] = arena.take(1 + MAX_HEIGHT.next_multiple_of(unlimited::STRIDE));
        let limit = request.max_length as usize;
        let height = match request.method {
            Method::Smawk => paper::solve(leaves, path, limit, arena.scope())?,
            Method::Merge(kernels) => {
                let height = unlimited::solve(leaves, path, kernels, arena.scope());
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

    /// Gives the `ranked` symbols their lengths and codewords, and every other symbol zeros.
    #[inline(never)]
    pub(super) fn write<W: Word>(
        &self,
        ranked: &[u32],
        request: &Request,
        lengths: &mut [u8],
        codes: Option<&mut [W]>,
        arena: Arena<'_>,
    ) {
        self.scatter_lengths(ranked, lengths, arena);
        if let Some(codes) = codes {
            self.write_codes(lengths, request, codes);
        }
    }

    fn longest(&self) -> usize {
        self.longer_than.len() - 1
    }

    /// A loop for each length would mispredict its end, so one loop reads from a table how the length drops.
    #[inline(always)]
    fn scatter_lengths(&self, ranked: &[u32], lengths: &mut [u8], mut arena: Arena<'_>) {
        let drops: &mut [u8] = arena.take(lengths.len() + 1);
        drops.fill(0);
        lengths.fill(0);
        self.longer_than[..self.longest()].iter().for_each(|&rank| drops[rank as usize] += 1);
        let mut length = self.longest() as u8;
        for (&symbol, &drop) in ranked.iter().zip(&*drops) {
            length -= drop;
            lengths[symbol as usize] = length;
        }
    }

    #[inline(always)]
    fn write_codes<W: Word>(&self, lengths: &[u8], request: &Request, codes: &mut [W]) {
        let longest = self.longest();
        let symbols_of_length =
            |length: usize| -> u64 { (self.longer_than[length - 1] - self.longer_than[length]).into() };
        match (request.kernels(), W::as_u32_mut(codes)) {
            (Some(kernels), Some(codes)) => {
                let mut first = [[0; 16]; 2];
                canonical::first_codes(longest, symbols_of_length, 2, request.flags, |length, code| {
                    first.as_flattened_mut()[length - 1] = code as u32;
                });
                let reverse = request.flags.contains(Flags::REVERSE_BITS);
                kernels.codewords(lengths, &first[..longest.div_ceil(16)], reverse, codes);
            }
            _ => canonical::assign(lengths, longest, symbols_of_length, request.radix, request.flags, codes),
        }
    }
}
