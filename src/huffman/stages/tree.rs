//! The shape of the optimal code: how many symbols get each length.

use super::merge::Leaves;
use super::{band, canonical, paper, scatter, unlimited};
use crate::error::Error;
use crate::huffman::flags::Flags;
use crate::huffman::request::{MAX_SYMBOLS, Method, Request};
use crate::memory::{Arena, bytes_for, fill_bytes};
use crate::simd::table;
use crate::word::{Word, larger};

/// The tallest tree of all: twice `MAX_SYMBOLS` leaves, counting dummies, of 64 bits each.
pub(crate) const MAX_HEIGHT: usize = paper::max_height(64 + 27, 28);
const _: () = assert!(MAX_SYMBOLS <= 1 << 26 && MAX_HEIGHT <= u8::MAX as usize);

/// The entries of a path that the first codewords of 32 bits depend on.
const SHORT_PATH: usize = u32::BITS as usize + 2;

pub(crate) struct Tree<'a> {
    /// The path, and at least `SHORT_PATH` entries in all. Those past its first zero and one more mean nothing.
    path: &'a [u32],
    height: usize,
    radix: u32,
    /// How many of the lowest leaves are no symbols.
    dummies: u32,
}

impl<'a> Tree<'a> {
    /// The scratch that a tree keeps.
    pub(crate) const PATH_SCRATCH: usize = bytes_for::<u32>(MAX_HEIGHT + 2);

    /// What `solve` needs besides that, if it merges, for so many internal `nodes`.
    pub(crate) const fn solve_scratch<W>(nodes: usize) -> usize {
        larger(unlimited::scratch::<W>(nodes), band::scratch::<W>(nodes, MAX_HEIGHT))
    }

    /// The same for the SMAWK engine.
    pub(crate) const fn smawk_scratch(leaves: usize, nodes: usize) -> usize {
        paper::scratch(leaves, nodes)
    }

    /// What `write` takes besides the path.
    pub(crate) const fn write_scratch(symbols: usize) -> usize {
        bytes_for::<u8>(symbols + scatter::SLACK)
    }

    /// The tree of one level, for up to `radix` symbols.
    pub(crate) fn flat(symbols: usize, radix: u32) -> Self {
        Self {
            path: &table!(depth in SHORT_PATH => (depth == 0) as u32),
            height: 1,
            radix,
            dummies: radix - symbols as u32,
        }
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
        fill_bytes(&mut path[..SHORT_PATH], 0);
        let limit = request.max_length as usize;
        let height = match request.method {
            Method::Smawk => paper::solve(leaves, path, limit, arena.scope())?,
            Method::Merge(isa) => {
                let is_light = isa.is_some() && unlimited::is_light(leaves);
                let height =
                    if !is_light && isa.is_some() && band::prefers_whole_rows::<W>(leaves.shape(), limit, arena) {
                        band::whole_rows(leaves.shape(), limit, path)
                    } else {
                        unlimited::solve(leaves, path, isa.filter(|_| is_light), arena.scope())
                    };
                if height > limit { band::solve(leaves, path, height, limit, isa, arena.scope())? } else { height }
            }
        };
        path[height + 1] = 0;
        debug_assert!(height <= limit && path[height] == 0 && path[..=height].is_sorted_by(|a, b| a > b));
        Ok(Self { path, height, radix: request.radix, dummies: dummies as u32 })
    }

    /// Gives the `ranked` symbols their lengths and codewords, and every other symbol zeros.
    #[inline(always)]
    pub(crate) fn write<W: Word>(
        &self,
        ranked: &[u32],
        request: &Request,
        lengths: &mut [u8],
        codes: Option<&mut [W]>,
        arena: Arena<'_>,
    ) {
        self.write_lengths(ranked, lengths, arena);
        if let Some(codes) = codes {
            self.write_codes(lengths, request, codes);
        }
    }

    pub(crate) fn height(&self) -> usize {
        self.height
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

    /// Writes the canonical codewords of this tree's `lengths`.
    #[inline(never)]
    pub(crate) fn write_codes<W: Word>(&self, lengths: &[u8], request: &Request, codes: &mut [W]) {
        let longest_first = request.flags.contains(Flags::LONGEST_FIRST);
        let internal = |nodes: &[u32]| [nodes[0].wrapping_sub(nodes[1]), nodes[1].wrapping_sub(nodes[2])];
        let Some(codes) = W::as_u32_mut(codes) else {
            let mut strings: u64 = 1;
            let first = self.path[..self.height + 2].windows(3).map(|nodes| {
                strings = strings.wrapping_mul(self.radix.into());
                canonical::first_of_complete(strings, self.radix, internal(nodes), longest_first)
            });
            return canonical::assign(first, request.flags, lengths, codes);
        };
        // Codewords of 32 bits are binary. With a fixed width, compilers use whatever vectors there are.
        let (path, mut first) = (&self.path[..SHORT_PATH], [[0; 16]; 2]);
        let strings = table!(depth in 32 => (2_u64 << depth) as u32);
        for (depth, first) in first.as_flattened_mut().iter_mut().enumerate() {
            *first =
                canonical::first_of_complete(strings[depth].into(), 2, internal(&path[depth..]), longest_first) as u32;
        }
        canonical::write(request.isa(), &first, self.height, request.flags, lengths, codes);
    }
}
