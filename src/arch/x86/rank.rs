//! From counts to sorted keys, each a count above its symbol.

use super::simd::{Simd, for_each_piece};
use crate::arch::Keys;

/// Makes the keys of one vector of counts after another.
pub(super) struct KeyMaker<S: Simd> {
    symbols: S::Vector,
    symbol_bits: S::Vector,
    least_count: S::Vector,
    largest_count: S::Vector,
}

impl<S: Simd> KeyMaker<S> {
    #[inline(always)]
    pub(super) fn new(s: S, source: &Keys<'_>) -> Self {
        Self {
            symbols: s.lane_numbers(),
            symbol_bits: s.splat(source.symbol_bits),
            least_count: s.splat(source.least_count),
            largest_count: s.splat(0),
        }
    }

    /// The keys of up to a vector of `counts`, and which of them get a code.
    #[inline(always)]
    pub(super) fn next(&mut self, s: S, counts: &[u32]) -> (S::Vector, S::Mask) {
        let past_end = s.at_most(s.splat(counts.len() as u32), s.lane_numbers());
        let least_count = s.select(past_end, s.splat(1), self.least_count);
        let counts = s.load_some(counts);
        let keys = s.add(s.shift_left(counts, self.symbol_bits), self.symbols);
        self.symbols = s.add(self.symbols, s.splat(S::LANES as u32));
        self.largest_count = s.max(self.largest_count, counts);
        (keys, s.at_most(least_count, counts))
    }

    /// Whether every count so far is below `bound`.
    #[inline(always)]
    pub(super) fn all_below(&self, s: S, bound: u32) -> bool {
        s.count(s.at_most(s.splat(bound), self.largest_count)) == 0
    }
}

/// Lists the keys in symbol order and returns how many there are, if all fit.
#[inline(always)]
pub(super) fn pack<S: Simd>(s: S, source: &Keys<'_>, keys: &mut [u32]) -> Option<usize> {
    let mut maker = KeyMaker::new(s, source);
    let mut used = 0;
    for_each_piece!(range in source.counts.len(), S::LANES, {
        let (all, keep) = maker.next(s, &source.counts[range]);
        let (kept, count) = s.compress(keep, all);
        s.store(&mut keys[used..], kept);
        used += count;
    });
    maker.all_below(s, 1 << (31 - source.symbol_bits)).then_some(used)
}

/// Leaves the symbols of the first `used` keys in their places, and writes their counts to `weights`.
#[inline(always)]
pub(super) fn unpack<S: Simd>(s: S, source: &Keys<'_>, keys: &mut [u32], used: usize, weights: &mut [u32]) {
    let whole = used.next_multiple_of(S::LANES);
    for (keys, weights) in keys[..whole].chunks_exact_mut(S::LANES).zip(weights.chunks_exact_mut(S::LANES)) {
        s.store(weights, s.shift_right(s.load(keys), s.splat(source.symbol_bits)));
        s.store(keys, s.and(s.load(keys), s.splat((1 << source.symbol_bits) - 1)));
    }
}
