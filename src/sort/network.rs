//! A bitonic sorting network, for keys `K` of 16 or 32 bits.
//!
//! Every comparator puts the smaller key first, so keys past the end would never move, and are left out: the input is
//! padded to a pair of vectors, not to a power of two. Keys are only ever compared across two vectors, where a
//! minimum and a maximum waste no lane; shuffles bring the partners into line.

use crate::simd::{Block, GROUP, Pair, SENTINELS, Simd, kernel, unrolled};
use bytemuck::Pod;

/// The most keys that are worth sorting here. The network's time for each key grows with the square of their number's
/// logarithm, and past this a counting sort is faster.
pub(crate) const MAX_KEYS: usize = 4096;

/// The vectors of a `Block`, which is sorted in registers.
const BLOCK: usize = 4;

/// How many slots must follow the keys, for padding: a pair of the widest vectors.
pub(crate) const fn spare_slots<K>() -> usize {
    SENTINELS * size_of::<u32>() / size_of::<K>()
}

kernel! {
    /// Sorts `keys[..len]`, which `spare_slots` follow.
    pub(crate) fn sort<K: Pod>(s, keys: &mut [K], len: usize) {
        sort_with(s, keys, len);
    }
}

/// How many keys a vector holds.
const fn lanes<K, S: Simd>() -> usize {
    S::BYTES / size_of::<K>()
}

#[inline(always)]
fn sort_with<K: Pod, S: Simd>(s: S, keys: &mut [K], len: usize) {
    store_pair(s, &mut keys[len..], [s.splat(u32::MAX); 2]);
    let keys = &mut keys[..len.next_multiple_of(2 * lanes::<K, S>())];
    let block_len = BLOCK * lanes::<K, S>();
    let (blocks, odd_pair) = keys.split_at_mut(keys.len() / block_len * block_len);
    for block in blocks.chunks_exact_mut(block_len) {
        store_block(s, block, sort_block::<K, S>(s, load_block(s, block)));
    }
    if !odd_pair.is_empty() {
        store_pair(s, odd_pair, sort_pair::<K, S>(s, load_pair(s, odd_pair)));
    }
    // The keys are sorted runs of `run` each, of which the last may be shorter.
    let mut run = block_len;
    while run < keys.len() {
        let mut rest = &mut *keys;
        while rest.len() > run {
            let group;
            (group, rest) = rest.split_at_mut(rest.len().min(2 * run));
            merge_runs(s, group, run);
        }
        run *= 2;
    }
}

/// Merges the sorted `group[..run]` with the sorted rest, which is no longer.
#[inline(always)]
fn merge_runs<K: Pod, S: Simd>(s: S, group: &mut [K], run: usize) {
    // The upper run is left with its lanes reversed. That commutes with the later steps across vectors, and a reversed
    // bitonic vector is still bitonic.
    let (pair_len, (lower, upper)) = (2 * lanes::<K, S>(), group.split_at_mut(run));
    for (lower, upper) in lower.rchunks_exact_mut(pair_len).zip(upper.chunks_exact_mut(pair_len)) {
        let ([a, b], [c, d]) = (load_pair(s, lower), load_pair(s, upper));
        let [a, d] = order::<K, S>(s, [a, reverse::<K, S>(s, d)]);
        let [b, c] = order::<K, S>(s, [b, reverse::<K, S>(s, c)]);
        store_pair(s, lower, [a, b]);
        store_pair(s, upper, [c, d]);
    }
    // Each stretch of twice `distance` keys is bitonic, and has no key above those of the next.
    let mut distance = run / 2;
    while distance >= 2 * pair_len {
        let mut rest = &mut *group;
        while rest.len() > distance {
            let part;
            (part, rest) = rest.split_at_mut(rest.len().min(2 * distance));
            let (lower, upper) = part.split_at_mut(distance);
            for (lower, upper) in lower.chunks_exact_mut(pair_len).zip(upper.chunks_exact_mut(pair_len)) {
                let ([a, b], [c, d]) = (load_pair(s, lower), load_pair(s, upper));
                let ([a, c], [b, d]) = (order::<K, S>(s, [a, c]), order::<K, S>(s, [b, d]));
                store_pair(s, lower, [a, b]);
                store_pair(s, upper, [c, d]);
            }
        }
        distance /= 2;
    }
    let mut blocks = group.chunks_exact_mut(2 * pair_len);
    for block in &mut blocks {
        store_block(s, block, finish_block::<K, S>(s, load_block(s, block)));
    }
    let odd_pair = blocks.into_remainder();
    if !odd_pair.is_empty() {
        store_pair(s, odd_pair, finish::<K, S, 1>(s, [load_pair(s, odd_pair)], lanes::<K, S>())[0]);
    }
}

#[inline(always)]
pub(crate) fn sort_block<K, S: Simd>(s: S, [a, b, c, d]: Block<S>) -> Block<S> {
    // Sorting each lane across the four vectors takes no shuffle, and interleaving turns those columns into runs.
    let ([a, b], [c, d]) = (order::<K, S>(s, [a, b]), order::<K, S>(s, [c, d]));
    let ([a, c], [b, d]) = (order::<K, S>(s, [a, c]), order::<K, S>(s, [b, d]));
    let [b, c] = order::<K, S>(s, [b, c]);
    let ([a, c], [b, d]) = (s.interleave_near::<K>([a, c]), s.interleave_near::<K>([b, d]));
    let runs_of_four = [s.interleave_near::<K>([a, b]), s.interleave_near::<K>([c, d])];
    let [[a, b], [c, d]] = merge_pairs::<K, S, 2>(s, runs_of_four, 4);
    finish_block::<K, S>(s, [a, b, reverse::<K, S>(s, d), reverse::<K, S>(s, c)])
}

/// Sorts a bitonic block.
#[inline(always)]
fn finish_block<K, S: Simd>(s: S, [a, b, c, d]: Block<S>) -> Block<S> {
    let ([a, c], [b, d]) = (order::<K, S>(s, [a, c]), order::<K, S>(s, [b, d]));
    let [[a, b], [c, d]] = finish::<K, S, 2>(s, [[a, b], [c, d]], lanes::<K, S>());
    [a, b, c, d]
}

#[inline(always)]
pub(crate) fn sort_pair<K, S: Simd>(s: S, pair: Pair<S>) -> Pair<S> {
    merge_pairs::<K, S, 1>(s, finish::<K, S, 1>(s, [pair], 1), 2)[0]
}

/// Sorts each pair, by merging its two vectors' runs, of `sorted` keys at first.
///
/// The pairs go in step. One alone leaves the CPU half idle, and its chain is too long for the CPU to see past.
#[inline(always)]
fn merge_pairs<K, S: Simd, const N: usize>(s: S, mut pairs: [Pair<S>; N], sorted: usize) -> [Pair<S>; N] {
    unrolled!(run in [2, 4, 8, 16, 32] {
        if sorted <= run && run <= lanes::<K, S>() {
            for [_, second] in &mut pairs {
                *second = s.flip(*second, (run - 1) * size_of::<K>());
            }
            pairs = finish::<K, S, N>(s, pairs, run);
        }
    });
    pairs
}

/// Sorts the bitonic sequences of `split_into_twos`, each into one run.
#[inline(always)]
fn finish<K, S: Simd, const N: usize>(s: S, pairs: [Pair<S>; N], run: usize) -> [Pair<S>; N] {
    let mut pairs = split_each::<K, S, N>(s, pairs, run);
    for pair in &mut pairs {
        let ordered = order::<K, S>(s, *pair);
        *pair = if run * size_of::<K>() < GROUP { s.interleave_near::<K>(ordered) } else { s.interleave::<K>(ordered) };
    }
    pairs
}

/// Takes bitonic sequences, each of `run` lanes of the first vector and then the same lanes of the second. In each,
/// lane `k` of the two vectors gets the keys of ranks `2k` and `2k + 1`, in either order.
#[inline(always)]
pub(crate) fn split_into_twos<K, S: Simd>(s: S, pair: Pair<S>, run: usize) -> Pair<S> {
    split_each::<K, S, 1>(s, [pair], run)[0]
}

/// `split_into_twos` for several pairs in step.
#[inline(always)]
pub(crate) fn split_each<K, S: Simd, const N: usize>(s: S, mut pairs: [Pair<S>; N], run: usize) -> [Pair<S>; N] {
    unrolled!(distance in [16, 8, 4, 2, 1] {
        if distance < run {
            // The fast shuffles pair the same keys as the last transpositions would, and end in the same order.
            let bytes = distance * size_of::<K>();
            let is_near = bytes < GROUP && run * size_of::<K>() >= GROUP;
            for pair in &mut pairs {
                let ordered = order::<K, S>(s, *pair);
                *pair = if is_near { s.interleave_near::<K>(ordered) } else { s.transpose(ordered, bytes) };
            }
        }
    });
    pairs
}

#[inline(always)]
pub(crate) fn order<K, S: Simd>(s: S, [a, b]: Pair<S>) -> Pair<S> {
    [s.min_as::<K>(a, b), s.max_as::<K>(a, b)]
}

#[inline(always)]
pub(crate) fn reverse<K, S: Simd>(s: S, keys: S::Vector) -> S::Vector {
    s.flip(keys, S::BYTES - size_of::<K>())
}

#[inline(always)]
pub(crate) fn load_pair<K: Pod, S: Simd>(s: S, from: &[K]) -> Pair<S> {
    let from = &from[..2 * lanes::<K, S>()];
    [s.load(from), s.load(&from[lanes::<K, S>()..])]
}

#[inline(always)]
fn store_pair<K: Pod, S: Simd>(s: S, to: &mut [K], [a, b]: Pair<S>) {
    let to = &mut to[..2 * lanes::<K, S>()];
    s.store(to, a);
    s.store(&mut to[lanes::<K, S>()..], b);
}

#[inline(always)]
fn load_block<K: Pod, S: Simd>(s: S, from: &[K]) -> Block<S> {
    let ([a, b], [c, d]) = (load_pair(s, from), load_pair(s, &from[2 * lanes::<K, S>()..]));
    [a, b, c, d]
}

#[inline(always)]
fn store_block<K: Pod, S: Simd>(s: S, to: &mut [K], [a, b, c, d]: Block<S>) {
    store_pair(s, to, [a, b]);
    store_pair(s, &mut to[2 * lanes::<K, S>()..], [c, d]);
}
