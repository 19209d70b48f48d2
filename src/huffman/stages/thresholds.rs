//! From a tree and sorted keys to lengths in symbol order, with nothing scattered.
//!
//! A depth's *threshold* is the least key whose leaf is no deeper. A symbol is one bit longer for each threshold above
//! its key, and a binary search in each lane counts those. Where symbols on both sides of a threshold share its key,
//! the search leaves them all short, and the first so many are lengthened afterwards.

use super::keys::{BATCH, Key, Keys, to_bytes};
use super::tree::{MAX_HEIGHT, Tree};
use crate::memory::{Arena, bytes_for, fill_bytes};
use crate::simd::{Block, GROUP, Simd, rolled, table, unrolled};

/// How many thresholds one search takes. Its last step chooses among a group of them, and there is one more between
/// each two of those.
const fn per_search<K>() -> usize {
    2 * GROUP / size_of::<K>() - 1
}

/// How many zeros follow the thresholds, for a search to read past their end. No key is below those.
const PADDING: usize = 2 * GROUP;

/// The scratch that `write_lengths` takes for `len` keys.
pub(crate) const fn scratch<K>(len: usize) -> usize {
    bytes_for::<K>(MAX_HEIGHT + PADDING) + bytes_for::<u32>(MAX_HEIGHT) + bytes_for::<u8>(len)
}

/// Writes every symbol's length under `tree`.
#[inline(always)]
pub(crate) fn write_lengths<K: Key, S: Simd>(
    s: S,
    keys: &Keys<'_, K>,
    tree: &Tree<'_>,
    lengths: &mut [u8],
    mut arena: Arena<'_>,
) {
    let height = tree.height();
    let (thresholds, ties): (&mut [K], &mut [u32]) = (arena.take(height + PADDING), arena.take(height));
    let (padded, is_whole): (&mut [u8], _) = (arena.take(keys.by_symbol.len()), lengths.len().is_multiple_of(BATCH));
    let found = if is_whole { &mut *lengths } else { &mut *padded };

    // `ties` lists the ranks of the thresholds that a deeper leaf shares.
    let (mut listed, mut tied) = (0, 0);
    for rank in tree.deeper() {
        rolled();
        // A depth with no leaf at or above it needs no threshold.
        if let Some(&threshold) = keys.by_rank.get(rank as usize) {
            (thresholds[listed], ties[tied]) = (threshold, rank);
            (listed, tied) = (listed + 1, tied + usize::from(keys.by_rank[rank as usize - 1] == threshold));
        }
    }
    debug_assert!(thresholds[..listed].is_sorted_by(|&a, &b| a.into() >= b.into()));
    // Below this last one, a length passes the height, and then becomes 0.
    thresholds[listed] = keys.least_coded;
    fill_bytes(&mut thresholds[listed + 1..][..PADDING], 0);

    fill_bytes(found, (height - listed) as u8);
    let mut start = 0;
    while start <= listed {
        add_thresholds_above(s, &thresholds[start..], keys, height as u8, found);
        start += per_search::<K>();
    }
    for &rank in &ties[..tied] {
        let (lighter, key) = (&keys.by_rank[..rank as usize], keys.by_rank[rank as usize]);
        let equals = lighter.iter().rev().take_while(|&&other| other == key).count();
        lengthen_first(s, equals, key, keys.by_symbol, found);
    }
    if !is_whole {
        lengths.copy_from_slice(&padded[..lengths.len()]);
    }
}

/// Adds to each of `lengths` how many of the first `per_search` `thresholds`, which fall, are above its key. A length
/// that passes `height` becomes 0.
#[inline(always)]
fn add_thresholds_above<K: Key, S: Simd>(s: S, thresholds: &[K], keys: &Keys<'_, K>, height: u8, lengths: &mut [u8]) {
    // With their top bits flipped, keys compare as signed numbers.
    let (top_bit, size) = (K::splat(s, K::MAX / 2 + 1), size_of::<K>());
    let tables = tables(s, thresholds, top_bit);
    let first_place = s.splat_group(table!(byte in GROUP => (byte % size_of::<K>()) as u8));
    let too_long = s.splat(0x0101_0101 * (u32::from(height) + 1));
    // A batch of zero keys needs no search, unless even those get codes.
    let unused_below = keys.least_coded.into().min(1);
    for (keys, lengths) in keys.by_symbol.chunks_exact(BATCH).zip(lengths.chunks_exact_mut(BATCH)) {
        let mut all_bits = s.splat(0);
        for keys in keys.chunks_exact(BATCH / size) {
            all_bits = s.or(all_bits, s.load(keys));
        }
        if s.all_below(all_bits, unused_below) {
            s.store(lengths, all_bits);
            continue;
        }
        let mut above = [first_place; 4];
        for (above, keys) in above.iter_mut().zip(keys.chunks_exact(BATCH / size)) {
            // A lane's `place` numbers the bytes of a table's entry. The first number is `size / 2` for each threshold
            // known to be above the lane's key, and the strides still to come cover all that could be.
            let (keys, mut place) = (s.xor(s.load(keys), top_bit), first_place);
            unrolled!(step in [0, 1, 2, 3] {
                let stride = (GROUP as u32 / 2) >> step;
                if 2 * stride as usize >= size {
                    let is_above = s.less_as::<K>(keys, s.lookup_u8(tables[step], place));
                    place = s.add(place, s.and(is_above, s.splat(0x0101_0101 * stride)));
                }
            });
            *above = s.shift_right(s.and(place, K::splat(s, 0xff)), size as u32 / 4);
        }
        let sums = s.add_as::<u8>(s.load(lengths), to_bytes::<K, S>(s, above));
        s.store(lengths, s.and(sums, s.less_as::<u8>(sums, too_long)));
    }
}

/// For each step of the search, the threshold to try from each even number of thresholds on, with `top_bit` flipped.
#[inline(always)]
fn tables<K: Key, S: Simd>(s: S, thresholds: &[K], top_bit: S::Vector) -> Block<S> {
    /// The bytes of every second entry of a group, gathered in one `half` of it.
    const fn evens<K>(byte: usize, half: usize) -> u8 {
        if byte / (GROUP / 2) == half { ((2 * byte - byte % size_of::<K>()) % GROUP) as u8 } else { u8::MAX }
    }
    let halves = [table!(byte in GROUP => evens::<K>(byte, 0)), table!(byte in GROUP => evens::<K>(byte, 1))];
    let bytes: &[u8] = &bytemuck::cast_slice(thresholds)[..3 * GROUP];
    let mut tables = [top_bit; 4];
    for (step, table) in tables.iter_mut().enumerate() {
        let groups = bytes[(GROUP >> step).saturating_sub(size_of::<K>())..].as_chunks().0;
        for (&group, half) in groups.iter().zip(halves) {
            *table = s.xor(*table, s.lookup_u8(s.splat_group(group), s.splat_group(half)));
        }
    }
    tables
}

/// Adds a bit to the first so many `equals` of `key`. At least one more symbol has that key.
#[inline(always)]
fn lengthen_first<K: Key, S: Simd>(s: S, mut equals: usize, key: K, keys: &[K], lengths: &mut [u8]) {
    let (key, one) = (K::splat(s, key.into()), K::splat(s, 1));
    for (keys, lengths) in keys.chunks_exact(BATCH).zip(lengths.chunks_exact_mut(BATCH)) {
        let mut ones = [one; 4];
        for (ones, keys) in ones.iter_mut().zip(keys.chunks_exact(BATCH / size_of::<K>())) {
            *ones = s.and(*ones, s.equal_as::<K>(s.load(keys), key));
        }
        let ones = to_bytes::<K, S>(s, ones);
        let mut here = s.signs_u8(s.shift_left(ones, 7)) as u32;
        let Some(later) = equals.checked_sub(here.count_ones() as usize) else {
            for _ in 0..equals {
                rolled();
                lengths[here.trailing_zeros() as usize % BATCH] += 1;
                here &= here - 1;
            }
            return;
        };
        s.store(lengths, s.add_as::<u8>(s.load(lengths), ones));
        equals = later;
    }
    debug_assert!(false, "a symbol with the key stays short");
}
