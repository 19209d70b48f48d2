//! The whole build for a small alphabet, with its symbols in registers.
//!
//! At this size the time goes to waiting, so this route has few branches that the counts make hard to predict.

use super::codewords::{take_short, write_pair};
use super::rank::load_counts;
use super::simd::{Block, Simd};
use super::sort::{sort_block, sort_pair};
use super::words::{MAX_ROWS, Words};
use crate::arch::{MAX_SMALL, SENTINELS, ShortPath, short_pass};
use crate::flags::Flags;
use core::ops::Range;

const SLOTS: usize = MAX_SMALL + SENTINELS;
const SYMBOL_BITS: u32 = MAX_SMALL.ilog2();
/// The key of every unused symbol. It sorts last, and keys subtract without overflow.
const UNUSED: u32 = u32::MAX >> 1;

#[inline(always)]
pub(super) fn small<S: Simd>(
    s: S,
    counts: &[u32],
    max_length: u32,
    flags: Flags,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
) -> bool {
    let vectors = MAX_SMALL / S::LANES;
    let piece = |vector: usize, vectors: usize| -> Range<usize> {
        (vector * S::LANES).min(counts.len())..((vector + vectors) * S::LANES).min(counts.len())
    };
    let mut largest = s.splat(0);
    let (mut keys, mut length, mut used): (Block<S>, Block<S>, usize) = ([s.splat(UNUSED); 4], [s.splat(0); 4], 0);
    for vector in 0..vectors {
        let (counts, keep) = load_counts(s, &counts[piece(vector, 1)], flags);
        let symbols = s.add(s.lane_numbers(), s.splat((vector * S::LANES) as u32));
        let all = s.add(s.shift_left(counts, s.splat(SYMBOL_BITS)), symbols);
        largest = s.max(largest, counts);
        keys[vector] = s.select(keep, all, keys[vector]);
        length[vector] = s.select(keep, s.splat(1), length[vector]);
        used += s.count(keep);
    }
    if used < 2 {
        return false;
    }

    let limit = max_length as usize;
    let mut path = ShortPath::new();
    let solved = if limit <= MAX_ROWS && used <= 16.min(1 << limit) && keys_below(s, largest, u16::MAX.into()) {
        let (ranked, tags) = Words::new(s).solve(s.narrow(keys), SYMBOL_BITS, limit);
        path.walk(
            used,
            max_length,
            #[inline(always)]
            |depth, node| {
                let tagged = tags.get(depth).map_or(0, |tags| (tags & !(!0 << (2 * node % 32))).count_ones());
                let next = (tagged as usize).max((2 * node).saturating_sub(used));
                deepen(s, &keys, ranked[(2 * node - next) % MAX_SMALL].into(), &mut length);
                next
            },
        )
    } else if keys_below(s, largest, UNUSED) {
        let (mut ranked, mut below) = ([UNUSED; SLOTS], [0; SLOTS]);
        unlimited_pass(s, keys, used, &mut ranked, &mut below);
        path.walk(
            used,
            max_length,
            #[inline(always)]
            |_, node| {
                let next = below[node % SLOTS] as usize;
                deepen(s, &keys, ranked[(2 * node - next) % SLOTS], &mut length);
                next
            },
        )
    } else {
        false
    };
    if !solved {
        return false;
    }

    for (vector, &length) in length[..vectors].iter().enumerate() {
        s.store_some_bytes(&mut lengths[piece(vector, 1)], length);
    }
    if let Some(codes) = codes {
        let mut next = s.counters(&path.first_codes(flags));
        for vector in (0..vectors).step_by(2) {
            let pair = [length[vector], length[vector + 1]];
            write_pair(
                s,
                take_short(s, &mut next, pair),
                pair,
                flags.contains(Flags::REVERSE_BITS),
                &mut codes[piece(vector, 2)],
            );
        }
    }
    true
}

/// Whether the keys of counts up to `largest` stay below `top`, which is all ones.
#[inline(always)]
fn keys_below<S: Simd>(s: S, largest: S::Vector, top: u32) -> bool {
    s.bits(s.at_most(s.splat(top >> SYMBOL_BITS), largest)) == 0
}

/// Lengthens the symbols whose key is below that of the first leaf that stays.
#[inline(always)]
fn deepen<S: Simd>(s: S, keys: &Block<S>, first_to_stay: u32, lengths: &mut Block<S>) {
    for (length, &keys) in lengths[..MAX_SMALL / S::LANES].iter_mut().zip(keys) {
        *length = s.add(*length, s.shift_right(s.sub(keys, s.splat(first_to_stay)), s.splat(31)));
    }
}

/// The sorted keys; and for each node but the root, how many packages it and the nodes before it take.
#[inline(always)]
fn unlimited_pass<S: Simd>(s: S, keys: Block<S>, used: usize, ranked: &mut [u32; SLOTS], below: &mut [u32; SLOTS]) {
    let sorted = if MAX_SMALL == 2 * S::LANES {
        let [a, b] = sort_pair(s, [keys[0], keys[1]]);
        [a, b, a, b]
    } else {
        sort_block(s, keys)
    };
    let mut leaves = [u32::MAX; SLOTS];
    for (vector, &keys) in sorted[..MAX_SMALL / S::LANES].iter().enumerate() {
        let weights = s.shift_right(keys, s.splat(SYMBOL_BITS));
        s.store(
            &mut leaves[vector * S::LANES..],
            s.select(s.at_most(s.splat(UNUSED), keys), s.splat(u32::MAX), weights),
        );
        s.store(&mut ranked[vector * S::LANES..], keys);
    }
    short_pass(&leaves, used, below);
}
