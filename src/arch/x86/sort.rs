//! A bitonic sorting network.
//!
//! Every comparator puts the smaller key first, so keys past the end would never move, and are left out: the input is
//! padded to a block of four vectors, not to a power of two.

use super::simd::Simd;

const BLOCK: usize = 4;

/// Sorts `keys[..len]`, and sets the key after them to `u32::MAX`.
#[inline(always)]
pub(super) fn sort<S: Simd>(s: S, keys: &mut [u32], len: usize) {
    if len <= S::LANES {
        let a = sort_lanes(s, load_padded(s, keys, 0, len));
        s.store(keys, a);
    } else if len <= 2 * S::LANES {
        let [a, b] = sort_two(s, load_padded(s, keys, 0, len), load_padded(s, keys, 1, len));
        s.store(keys, a);
        s.store(&mut keys[S::LANES..], b);
    } else {
        sort_blocks(s, keys, len);
    }
    keys[len] = u32::MAX;
}

#[inline(always)]
fn sort_blocks<S: Simd>(s: S, keys: &mut [u32], len: usize) {
    let block_len = BLOCK * S::LANES;
    for vector in 0..BLOCK {
        s.store(&mut keys[len + vector * S::LANES..], s.splat(u32::MAX));
    }
    let keys = &mut keys[..len.next_multiple_of(block_len)];
    for block in keys.chunks_exact_mut(block_len) {
        let [a, b, c, d] = load_block(s, block);
        let ([a, b], [c, d]) = (sort_two(s, a, b), sort_two(s, c, d));
        let ([a, d], [b, c]) = (order(s, a, reverse(s, d)), order(s, b, reverse(s, c)));
        let ([a, b], [c, d]) = (finish_two(s, a, b), finish_two(s, c, d));
        store_block(s, block, [a, b, c, d]);
    }
    let mut run = block_len;
    while run < keys.len() {
        for group in keys.chunks_mut(2 * run) {
            if group.len() > run {
                merge_runs(s, group, run);
            }
        }
        run *= 2;
    }
}

/// Merges the sorted `group[..run]` with the sorted rest, which is no longer.
#[inline(always)]
fn merge_runs<S: Simd>(s: S, group: &mut [u32], run: usize) {
    // The upper run is left with its lanes reversed. That commutes with the later steps across vectors, and a reversed
    // bitonic vector is still bitonic.
    let (lower, upper) = group.split_at_mut(run);
    for (lower, upper) in lower.rchunks_exact_mut(S::LANES).zip(upper.chunks_exact_mut(S::LANES)) {
        let [low, high] = order(s, s.load(lower), reverse(s, s.load(upper)));
        s.store(lower, low);
        s.store(upper, high);
    }
    let mut distance = run / 2;
    while distance >= BLOCK * S::LANES {
        for part in group.chunks_mut(2 * distance) {
            let Some((lower, upper)) = part.split_at_mut_checked(distance) else { break };
            for (lower, upper) in lower.chunks_exact_mut(S::LANES).zip(upper.chunks_exact_mut(S::LANES)) {
                let [low, high] = order(s, s.load(lower), s.load(upper));
                s.store(lower, low);
                s.store(upper, high);
            }
        }
        distance /= 2;
    }
    for block in group.chunks_exact_mut(BLOCK * S::LANES) {
        let [a, b, c, d] = load_block(s, block);
        let ([a, c], [b, d]) = (order(s, a, c), order(s, b, d));
        let ([a, b], [c, d]) = (finish_two(s, a, b), finish_two(s, c, d));
        store_block(s, block, [a, b, c, d]);
    }
}

#[inline(always)]
fn load_padded<S: Simd>(s: S, keys: &[u32], vector: usize, len: usize) -> S::Vector {
    let past_end = s.at_most(s.splat((len - vector * S::LANES) as u32), s.lane_numbers());
    s.select(past_end, s.splat(u32::MAX), s.load(&keys[vector * S::LANES..]))
}

#[inline(always)]
fn load_block<S: Simd>(s: S, block: &[u32]) -> [S::Vector; BLOCK] {
    [s.load(block), s.load(&block[S::LANES..]), s.load(&block[2 * S::LANES..]), s.load(&block[3 * S::LANES..])]
}

#[inline(always)]
fn store_block<S: Simd>(s: S, block: &mut [u32], vectors: [S::Vector; BLOCK]) {
    for (to, vector) in block.chunks_exact_mut(S::LANES).zip(vectors) {
        s.store(to, vector);
    }
}

#[inline(always)]
fn sort_two<S: Simd>(s: S, a: S::Vector, b: S::Vector) -> [S::Vector; 2] {
    let [a, b] = order(s, sort_lanes(s, a), reverse(s, sort_lanes(s, b)));
    [finish_lanes(s, a, S::LANES, 1), finish_lanes(s, b, S::LANES, 1)]
}

/// Sorts a bitonic sequence of two vectors.
#[inline(always)]
fn finish_two<S: Simd>(s: S, a: S::Vector, b: S::Vector) -> [S::Vector; 2] {
    let [a, b] = order(s, a, b);
    [finish_lanes(s, a, S::LANES, 1), finish_lanes(s, b, S::LANES, 1)]
}

#[inline(always)]
fn sort_lanes<S: Simd>(s: S, mut vector: S::Vector) -> S::Vector {
    for run in [1, 2, 4, 8] {
        if run < S::LANES {
            vector = finish_lanes(s, exchange(s, vector, 2 * run - 1), run, 1);
        }
    }
    vector
}

/// Takes each bitonic group of `group` lanes to sorted order, but for the order within pieces of `piece` lanes.
#[inline(always)]
pub(super) fn finish_lanes<S: Simd>(s: S, mut vector: S::Vector, group: usize, piece: usize) -> S::Vector {
    for distance in [8, 4, 2, 1] {
        if distance < group && distance >= piece {
            vector = exchange(s, vector, distance);
        }
    }
    vector
}

/// Orders each lane with the one whose number differs in the bits of `flip`. All but three operations fold away.
#[inline(always)]
fn exchange<S: Simd>(s: S, vector: S::Vector, flip: usize) -> S::Vector {
    let partners = s.xor(s.lane_numbers(), s.splat(flip as u32));
    let [low, high] = order(s, vector, s.lookup(vector, partners));
    s.select(s.at_most(partners, s.lane_numbers()), high, low)
}

#[inline(always)]
pub(super) fn order<S: Simd>(s: S, a: S::Vector, b: S::Vector) -> [S::Vector; 2] {
    [s.min(a, b), s.max(a, b)]
}

#[inline(always)]
pub(super) fn reverse<S: Simd>(s: S, vector: S::Vector) -> S::Vector {
    s.lookup(vector, s.xor(s.lane_numbers(), s.splat(S::LANES as u32 - 1)))
}
