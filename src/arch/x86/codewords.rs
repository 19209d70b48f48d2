//! From lengths to canonical codewords, in symbol order.

use super::simd::{Pair, Simd, for_each_piece, halves, halves_mut};

#[inline(always)]
pub(super) fn codewords<S: Simd>(s: S, lengths: &[u8], first: &[u32; 16], reverse: bool, codes: &mut [u32]) {
    let codes = &mut codes[..lengths.len()];
    let mut next = s.counters(first);
    for_each_piece!(range in lengths.len(), 2 * S::LANES, {
        let (lower, upper) = halves::<S, _>(&lengths[range.clone()]);
        write_pair(s, &mut next, [s.load_some_bytes(lower), s.load_some_bytes(upper)], reverse, &mut codes[range]);
    });
}

/// Writes the `codes` of up to two vectors of `lengths`, from the `next` codeword of each length.
#[inline(always)]
pub(super) fn write_pair<S: Simd>(s: S, next: &mut S::Counters, lengths: Pair<S>, reverse: bool, codes: &mut [u32]) {
    let [mut a, mut b] = s.take_numbers(next, [s.sub(lengths[0], s.splat(1)), s.sub(lengths[1], s.splat(1))]);
    if reverse {
        a = s.shift_right(s.reverse_bits(a), s.sub(s.splat(32), lengths[0]));
        b = s.shift_right(s.reverse_bits(b), s.sub(s.splat(32), lengths[1]));
    }
    let (lower, upper) = halves_mut::<S, _>(codes);
    s.store_some(lower, a);
    s.store_some(upper, b);
}
