//! The shape of the optimal code: how many symbols get each length.

use super::merge::Leaves;
use super::request::{Method, Request};
use super::{band, paper, runs, unlimited};
use crate::error::Error;
use crate::huffman::canonical;
use crate::huffman::flags::Flags;
use crate::memory::{Arena, fill_bytes};
use crate::word::Word;

/// The tallest tree of all: twice `MAX_SYMBOLS` leaves, counting dummies, of 64 bits each.
const MAX_HEIGHT: usize = paper::max_height(64 + 27, 28);
const _: () = assert!(super::MAX_SYMBOLS <= 1 << 26 && MAX_HEIGHT <= u8::MAX as usize);

pub(super) struct Tree<'a> {
    /// The path, and one more zero.
    path: &'a [u32],
    radix: u32,
    /// How many of the lowest leaves are no symbols.
    dummies: u32,
}

impl<'a> Tree<'a> {
    /// The tree of one level, for up to `radix` symbols.
    pub(super) fn flat(symbols: usize, radix: u32) -> Self {
        Self { path: &[1, 0, 0], radix, dummies: radix - symbols as u32 }
    }

    /// The optimal tree for at least two `leaves` that fit the limit.
    #[inline(always)]
    pub(super) fn solve<W: Word>(
        leaves: Leaves<'_, W>,
        dummies: usize,
        request: &Request,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let path: &mut [u32] = arena.take(MAX_HEIGHT + 2);
        let limit = request.max_length as usize;
        let height = match request.method {
            Method::Smawk => paper::solve(leaves, path, limit, arena.scope())?,
            Method::Merge(isa) => {
                let is_light = unlimited::is_light(leaves);
                let height = if !is_light && isa.is_some() && band::is_short::<W>(leaves.shape(), limit, arena) {
                    band::widest(leaves.shape(), limit, path)
                } else {
                    unlimited::solve(leaves, is_light, path, isa, arena.scope())
                };
                if height > limit { band::solve(leaves, path, height, limit, isa, arena.scope())? } else { height }
            }
        };
        path[height + 1] = 0;
        Ok(Self { path: &path[..height + 2], radix: request.radix, dummies: dummies as u32 })
    }

    /// Gives the `ranked` symbols their lengths and codewords, and every other symbol zeros.
    #[inline(always)]
    pub(super) fn write<W: Word>(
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

    pub(super) fn height(&self) -> usize {
        self.path.len() - 2
    }

    /// How many symbols are below `depth`.
    #[inline(always)]
    pub(super) fn past(&self, depth: usize) -> u32 {
        // The paper's lemma 5: the children of the nodes from one depth down are internal nodes or leaves.
        self.radix * self.path[depth] - self.path[depth + 1] - self.dummies
    }

    #[inline(never)]
    pub(super) fn write_lengths(&self, ranked: &[u32], lengths: &mut [u8], mut arena: Arena<'_>) {
        let by_rank: &mut [u8] = arena.take(ranked.len() + runs::SLACK);
        runs::fill(by_rank, (0..self.height()).rev().map(|depth| self.past(depth)));
        fill_bytes(lengths, 0);
        runs::scatter(ranked, by_rank, lengths);
    }

    #[inline(never)]
    pub(super) fn write_codes<W: Word>(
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
