//! The whole build for a small alphabet, with its symbols in registers.
//!
//! At this size the time goes to waiting, so this route has no branch that the counts make hard to predict, and no
//! vector load that waits for narrower stores.

use super::codewords::write_pair;
use super::rank::KeyMaker;
use super::simd::Simd;
use super::sort::{sort_block, sort_pair};
use super::unlimited::Pass;
use crate::arch::{Keys, MAX_SMALL, SENTINELS};
use crate::flags::Flags;

const SLOTS: usize = MAX_SMALL + SENTINELS;

#[inline(always)]
pub(super) fn small<S: Simd>(
    s: S,
    source: &Keys<'_>,
    max_length: u32,
    flags: Flags,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
) -> bool {
    let vectors = MAX_SMALL / S::LANES;
    let piece = |start: usize, len: usize| -> core::ops::Range<usize> {
        start.min(source.counts.len())..(start + len).min(source.counts.len())
    };

    // Unused symbols get the top key, which sorts last and is as good as a sentinel when made a weight.
    let mut maker = KeyMaker::new(s, source);
    let (mut keys, mut used) = ([s.splat(u32::MAX); 4], 0);
    let mut length = [s.splat(0); 4];
    for vector in 0..vectors {
        let (all, keep) = maker.next(s, &source.counts[piece(vector * S::LANES, S::LANES)]);
        keys[vector] = s.select(keep, all, keys[vector]);
        length[vector] = s.increment(keep, length[vector]);
        used += s.count(keep);
    }
    if !maker.all_fit(s) || used < 2 {
        return false;
    }
    let sorted = if vectors == 2 {
        let [a, b] = sort_pair(s, [keys[0], keys[1]]);
        [a, b, a, b]
    } else {
        sort_block(s, keys)
    };
    let (mut ranked, mut leaves, mut packages) = ([u32::MAX; MAX_SMALL + 1], [u32::MAX; SLOTS], [u32::MAX; SLOTS]);
    for (vector, &keys) in sorted[..vectors].iter().enumerate() {
        s.store(&mut leaves[vector * S::LANES..], s.shift_right_signed(keys, s.splat(source.symbol_bits)));
        s.store(&mut ranked[vector * S::LANES..], keys);
    }
    let mut below = [0; SLOTS];
    let end = used.min(MAX_SMALL) + SENTINELS;
    Pass::new(&leaves[..end], &mut packages[..end], &mut below).finish();

    // The walk from the root, in strides as in `huffman::unlimited`. A symbol is longer than `depth` if its key is
    // below that of the first leaf at `depth`.
    let mut first = [s.splat(0); 2];
    let (mut node, mut next) = (used as u32 - 1, used as u32 - 2);
    let mut too_deep = false;
    for depth in 1..=16 {
        let (internal_above, after) = (node - next, below[next as usize % SLOTS]);
        let least_key = s.splat(ranked[((2 * next - after) as usize).min(MAX_SMALL)]);
        for vector in 0..vectors {
            length[vector] = s.increment(s.less(keys[vector], least_key), length[vector]);
        }
        // In a complete code, the nodes at a depth are the numerically last bit strings of that length, leaves first.
        // Longest first, they are the first strings, leaves last.
        let code = if flags.contains(Flags::LONGEST_FIRST) { next - after } else { (1 << depth) - 2 * internal_above };
        let table = &mut first[depth as usize % 16 / S::LANES];
        *table = s.select(s.equal(s.lane_numbers(), s.splat(depth % S::LANES as u32)), s.splat(code), *table);
        (node, next) = (next, after);
        too_deep |= (node != 0) & (depth >= max_length.min(16));
        if depth == 8 && node == 0 {
            break;
        }
    }
    if too_deep {
        return false;
    }

    for (vector, &length) in length[..vectors].iter().enumerate() {
        s.store_some_bytes(&mut lengths[piece(vector * S::LANES, S::LANES)], length);
    }
    if let Some(codes) = codes {
        let mut table = [0; 16];
        for (values, &vector) in table.chunks_exact_mut(S::LANES).zip(&first) {
            s.store(values, vector);
        }
        let mut next = s.counters(&table);
        for vector in (0..vectors).step_by(2) {
            let codes = &mut codes[piece(vector * S::LANES, 2 * S::LANES)];
            write_pair(s, &mut next, [length[vector], length[vector + 1]], flags.contains(Flags::REVERSE_BITS), codes);
        }
    }
    true
}
