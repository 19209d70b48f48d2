//! A stable sort of finite doubles, each with a value beside it, in the handle's memory.
//!
//! A range is dealt into even buckets between its least and greatest key, and so is every bucket that is still long.
//! One insertion sort then finishes all the short ones.

use crate::float::{power_of_two, sort_key};
use crate::memory::Arena;

/// A key, and the value that goes with it.
pub(crate) type Pair = [f64; 2];

/// The longest bucket that is left to the insertion sort. Up to here, its moves cost less than another round.
const SHORT: usize = 12;
/// Up to this many pairs stay in the second-level cache, and get a bucket each.
const CACHED: usize = 1 << 14;
/// The buckets of a longer range. With more, their ends would fall out of the first-level cache.
const WIDE_BUCKETS: usize = 1 << 10;

/// The scratch memory of `sort`: a copy, its buckets, their starts, and the ranges that wait.
pub(crate) const BYTES_PER_PAIR: f64 =
    (size_of::<Pair>() + size_of::<u16>() + size_of::<u32>()) as f64 + size_of::<[u32; 2]>() as f64 / SHORT as f64;
/// The result of `order`, and its scratch memory.
pub(crate) const ORDER_BYTES: f64 = size_of::<u32>() as f64;
pub(crate) const ORDER_SCRATCH_BYTES: f64 = size_of::<Pair>() as f64 + BYTES_PER_PAIR;

/// The indices of `values`, by rising `sign × value` and then by rising index.
pub(crate) fn order<'a>(values: &[f64], sign: f64, arena: &mut Arena<'a>) -> &'a [u32] {
    let order: &mut [u32] = arena.take(values.len());
    let mut arena = arena.scope();
    let pairs: &mut [Pair] = arena.take(values.len());
    pairs.iter_mut().zip(values).zip(0_u32..).for_each(|((pair, &value), index)| *pair = [sign * value, index.into()]);
    sort(pairs, arena);
    order.iter_mut().zip(pairs).for_each(|(index, pair)| *index = pair[1] as u32);
    order
}

pub(crate) fn sort(pairs: &mut [Pair], mut arena: Arena<'_>) {
    let len = pairs.len();
    let (spare, buckets, starts): (&mut [Pair], &mut [u16], &mut [u32]) =
        (arena.take(len), arena.take(len), arena.take(len.min(CACHED)));
    let pending: &mut [[u32; 2]] = arena.take(len / SHORT + 1);
    pending[0] = [0, len as u32];
    let (mut waiting, mut first_round) = (usize::from(len > SHORT), true);
    while waiting > 0 {
        waiting -= 1;
        let [offset, end] = pending[waiting];
        let range = &mut pairs[offset as usize..end as usize];
        if range.is_sorted_by(|a, b| a[0] <= b[0]) {
            continue;
        }
        let spare = &mut spare[..range.len()];
        let starts = &mut starts[..if range.len() <= CACHED { range.len() } else { WIDE_BUCKETS }];
        spare.copy_from_slice(range);
        choose_buckets(spare, buckets, starts.len(), core::mem::take(&mut first_round));
        starts.fill(0);
        buckets[..range.len()].iter().for_each(|&bucket| starts[usize::from(bucket)] += 1);
        let mut total = 0;
        for start in &mut *starts {
            if *start as usize > SHORT {
                pending[waiting] = [offset + total, offset + total + *start];
                waiting += 1;
            }
            (*start, total) = (total, total + *start);
        }
        for (&pair, &bucket) in spare.iter().zip(&*buckets) {
            let start = &mut starts[usize::from(bucket)];
            range[*start as usize] = pair;
            *start += 1;
        }
    }
    for next in 1..pairs.len() {
        let (pair, mut place) = (pairs[next], next);
        while place > 0 && pairs[place - 1][0] > pair[0] {
            pairs[place] = pairs[place - 1];
            place -= 1;
        }
        debug_assert!(next - place < SHORT);
        pairs[place] = pair;
    }
}

/// Gives each pair one of `count` buckets, in the order of the keys, which are not all equal.
fn choose_buckets(pairs: &[Pair], buckets: &mut [u16], count: usize, first_round: bool) {
    let (mut least, mut greatest) = (pairs[0][0], pairs[0][0]);
    for pair in pairs {
        least = if pair[0] < least { pair[0] } else { least };
        greatest = if pair[0] > greatest { pair[0] } else { greatest };
    }
    // Buckets of even width suit most data. Buckets of equally many doubles bound the rounds for any data.
    let (density, slots) = ((count - 1) as f64 / (greatest - least), buckets.iter_mut().zip(pairs));
    if first_round && density.is_normal() {
        // Adding 2^52 leaves the nearest whole number in the low bits.
        slots.for_each(|(bucket, pair)| *bucket = ((pair[0] - least) * density + power_of_two(52)).to_bits() as u16);
    } else {
        let (least, span) = (sort_key(least), sort_key(greatest) - sort_key(least));
        let shift = (span / count as u64).checked_ilog2().map_or(0, |bits| bits + 1);
        slots.for_each(|(bucket, pair)| *bucket = ((sort_key(pair[0]) - least) >> shift) as u16);
    }
}
