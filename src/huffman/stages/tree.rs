//! The shape of the optimal code: how many symbols get each length.

use super::merge::Leaves;
use super::{band, canonical, paper, scatter, unlimited};
use crate::error::Error;
use crate::huffman::flags::Flags;
use crate::huffman::request::{MAX_SYMBOLS, Method, Request};
use crate::memory::{Arena, fill_bytes};
use crate::word::Word;

/// The tallest tree of all: twice `MAX_SYMBOLS` leaves, counting dummies, of 64 bits each.
const MAX_HEIGHT: usize = paper::max_height(64 + 27, 28);
const _: () = assert!(MAX_SYMBOLS <= 1 << 26 && MAX_HEIGHT <= u8::MAX as usize);

pub(crate) struct Tree<'a> {
    /// The path, and one more zero.
    path: &'a [u32],
    radix: u32,
    /// How many of the lowest leaves are no symbols.
    dummies: u32,
}

impl<'a> Tree<'a> {
    /// The tree of one level, for up to `radix` symbols.
    pub(crate) fn flat(symbols: usize, radix: u32) -> Self {
        Self { path: &[1, 0, 0], radix, dummies: radix - symbols as u32 }
    }

    /// The optimal tree for the first `count` of the sorted `weights`, which are at least two and fit the limit. The
    /// first of them are `dummies`, and `SENTINELS` slots follow them.
    #[inline(never)]
    pub(crate) fn solve<W: Word>(
        weights: &mut [W],
        count: usize,
        dummies: usize,
        request: &Request,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let leaves = Leaves::new(weights, count, request.radix);
        let path: &mut [u32] = arena.take(MAX_HEIGHT + 2);
        let limit = request.max_length as usize;
        let height = match request.method {
            Method::Smawk => paper::solve(leaves, path, limit, arena.scope())?,
            Method::Merge(isa) => {
                let is_light = isa.is_some() && unlimited::is_light(leaves);
                let height = if !is_light && isa.is_some() && band::is_short::<W>(leaves.shape(), limit, arena) {
                    band::widest(leaves.shape(), limit, path)
                } else {
                    unlimited::solve(leaves, path, isa.filter(|_| is_light), arena.scope())
                };
                if height > limit { band::solve(leaves, path, height, limit, isa, arena.scope())? } else { height }
            }
        };
        path[height + 1] = 0;
        Ok(Self { path: &path[..height + 2], radix: request.radix, dummies: dummies as u32 })
    }

    /// Gives the `ranked` symbols their lengths and codewords, and every other symbol zeros.
    #[inline(always)]
    pub(crate) fn write<W: Word>(
        &self,
        ranked: &[u32],
        request: &Request,
        lengths: &mut [u8],
        codes: Option<&mut [W]>,
        mut arena: Arena<'_>,
    ) {
        self.write_lengths(ranked, lengths, arena.scope());
        if let Some(codes) = codes {
            self.write_codes(lengths, request, codes, arena);
        }
    }

    pub(crate) fn height(&self) -> usize {
        self.path.len() - 2
    }

    /// For each depth from 0 that is above the lowest, how many symbols are deeper.
    #[inline(always)]
    pub(crate) fn deeper(&self) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
        // The paper's lemma 5: the children of the nodes from one depth down are internal nodes or leaves.
        self.path[..=self.height()].windows(2).map(|nodes| self.radix * nodes[0] - nodes[1] - self.dummies)
    }

    #[inline(never)]
    fn write_lengths(&self, ranked: &[u32], lengths: &mut [u8], mut arena: Arena<'_>) {
        let by_rank: &mut [u8] = arena.take(ranked.len() + scatter::SLACK);
        scatter::fill(by_rank, self.deeper().rev());
        fill_bytes(lengths, 0);
        scatter::scatter(ranked, by_rank, lengths);
    }

    #[inline(never)]
    pub(crate) fn write_codes<W: Word>(
        &self,
        lengths: &[u8],
        request: &Request,
        codes: &mut [W],
        mut arena: Arena<'_>,
    ) {
        let longest_first = request.flags.contains(Flags::LONGEST_FIRST);
        let mut strings: u64 = 1;
        let first_codes = self.path.windows(3).map(|nodes| {
            strings = strings.wrapping_mul(self.radix.into());
            let internal = [nodes[0] - nodes[1], nodes[1] - nodes[2]];
            canonical::first_of_complete(strings, self.radix, internal, longest_first)
        });
        let Some(codes) = W::as_u32_mut(codes) else {
            return canonical::assign(first_codes, request.flags, lengths, codes);
        };
        let first: &mut [[u32; 16]] = arena.take(2);
        fill_bytes(first, 0);
        first.as_flattened_mut().iter_mut().zip(first_codes).for_each(|(first, code)| *first = code as u32);
        canonical::write(request.isa(), first, self.height(), request.flags, lengths, codes);
    }
}
