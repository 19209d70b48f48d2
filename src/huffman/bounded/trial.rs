//! The code for one limit, which is tried first, and whose ranking then serves the bounded one.

use super::bytes::hold;
use super::{MAX_LENGTH, Problem};
use crate::error::Error;
use crate::huffman::general;
use crate::huffman::rank::{rank, vector};
use crate::huffman::request::{Method, Request};
use crate::memory::Arena;
use crate::simd::{SENTINELS, rolled};
use crate::sort::{Keyed, MAX_SORT};

pub(super) struct Plain<'a> {
    /// These two are by rank, and `SENTINELS` slots follow the weights.
    pub(super) weights: &'a [u32],
    pub(super) symbols: &'a [u32],
    pub(super) lengths: &'a [u8],
    /// For each length from 1 to the longest, how many ranks are at least that long.
    pub(super) reaching: &'a [u32],
}

impl<'a> Plain<'a> {
    /// Writes the code and returns `None` if it keeps the bounds. Otherwise it leaves the outputs untouched, as the
    /// bounds may yet turn out to allow no code.
    #[inline(always)]
    pub(super) fn try_out(
        problem: &Problem<'_>,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
        arena: &mut Arena<'a>,
    ) -> Result<Option<Self>, Error> {
        let Problem { counts, least, greatest, limit, flags, isa } = *problem;
        let request = Request { radix: 2, max_length: limit as u32, flags, method: Method::Merge(isa) };
        // The weights may follow a dummy.
        let (symbols, weights) = (arena.take(counts.len() + SENTINELS), arena.take(1 + counts.len() + SENTINELS));
        let (reaching, trial): (&mut [u32], _) = (arena.take(MAX_LENGTH), arena.take(counts.len()));
        let mut arena = arena.scope();
        let used = isa
            .filter(|_| (2..=MAX_SORT).contains(&counts.len()))
            .and_then(|isa| vector::rank(isa, counts, flags, symbols, weights, arena.scope()))
            .filter(|&used| used >= 2)
            .unwrap_or_else(|| rank(counts, &request, Keyed { keys: weights, items: symbols }, arena.scope()));
        let tree = general::tree(weights, used, &request, &mut arena).map_err(|_| Error::BadBounds)?;
        tree.write_lengths(&symbols[..used], trial, arena.scope());
        if hold(least, trial, greatest) {
            lengths.copy_from_slice(trial);
            if let Some(codes) = codes {
                tree.write_codes(trial, &request, codes, arena);
            }
            return Ok(None);
        }
        let reaching = &mut reaching[..tree.height()];
        for (depth, ranks) in reaching.iter_mut().enumerate() {
            rolled();
            *ranks = tree.past(depth);
        }
        Ok(Some(Self { weights: &weights[request.reserved()..], symbols: &symbols[..used], lengths: trial, reaching }))
    }
}
