//! Fast scans of arrays of lengths.

use crate::simd::{Isa, kernel, rolled};

/// The bytes of a vector.
const VECTOR: usize = 32;
/// Each value takes a pass and a sum across the lanes, which only this many bytes repay.
const MANY: usize = 6 * VECTOR;

/// `tally` counts all values from this one on together.
pub(super) const LAST_TALLIED: u8 = 28;

/// A bit for each byte of `word`, which are all below 128: whether it is 0.
#[inline(always)]
pub(super) fn zero_bytes(word: u64) -> u8 {
    const TOP_BITS: u64 = u64::MAX / 255 * 128;
    // The product gathers them in its top byte.
    (((TOP_BITS - word) & TOP_BITS).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
}

/// How many of `bytes` have each value.
#[inline(never)]
pub(super) fn tally(isa: Option<Isa>, bytes: &[u8]) -> [u32; 32] {
    if let Some(isa) = isa.filter(|_| (MANY..=VECTOR * usize::from(u8::MAX)).contains(&bytes.len())) {
        return tally_vectors(isa.eight_lanes(), bytes);
    }
    // Equal neighbours would wait for each other in one set of counters.
    let mut sets = [[0_u16; 32]; 4];
    let (groups, rest) = bytes.as_chunks::<4>();
    for group in groups {
        sets.iter_mut().zip(group).for_each(|(set, &byte)| set[usize::from(byte.min(LAST_TALLIED))] += 1);
    }
    rest.iter().for_each(|&byte| sets[0][usize::from(byte.min(LAST_TALLIED))] += 1);
    core::array::from_fn(|class| u32::from(sets[0][class] + sets[1][class] + sets[2][class] + sets[3][class]))
}

kernel! {
    /// Counts each value in a pass of its own, in lanes of a byte. For eight lanes.
    fn tally_vectors(s, bytes: &[u8]) -> [u32; 32] {
        let (vectors, rest) = bytes.as_chunks::<VECTOR>();
        let mut tally = [0; 32];
        rest.iter().for_each(|&byte| tally[usize::from(byte.min(LAST_TALLIED))] += 1);
        let mut left = (VECTOR * vectors.len()) as u32;
        for (totals, first) in tally[..LAST_TALLIED.into()].as_chunks_mut::<4>().0.iter_mut().zip((0..).step_by(4)) {
            let mut sums = [s.splat(0); 4];
            for vector in vectors {
                rolled();
                for (sum, value) in sums.iter_mut().zip(first..) {
                    *sum = s.sub_as::<u8>(*sum, s.equal_as::<u8>(s.load(vector), s.splat(0x0101_0101 * value)));
                }
            }
            for (total, sum) in totals.iter_mut().zip(sums) {
                let mut lanes = [0_u8; VECTOR];
                s.store(&mut lanes, sum);
                let sum: u32 = lanes.iter().map(|&lane| u32::from(lane)).sum();
                (*total, left) = (*total + sum, left - sum);
            }
            if left == 0 {
                break;
            }
        }
        tally[usize::from(LAST_TALLIED)] += left;
        tally
    }
}

/// How many `lengths` there are up to the last that is not zero.
pub(super) fn trimmed(lengths: &[u8]) -> usize {
    let zero_words = lengths.as_rchunks::<8>().1.iter().rev().take_while(|&&word| word == [0; 8]).count();
    lengths[..lengths.len() - 8 * zero_words].iter().rposition(|&length| length > 0).map_or(0, |last| last + 1)
}

/// The first `N` symbols that have a code, and how many there are, counted up to `N + 1`.
pub(super) fn first_coded<const N: usize>(lengths: &[u8]) -> ([usize; N], usize) {
    let (mut symbols, mut count) = ([0; N], 0);
    let start = 8 * lengths.as_chunks::<8>().0.iter().take_while(|&&word| word == [0; 8]).count();
    let mut coded = (start..).zip(&lengths[start..]).filter(|(_, length)| **length > 0);
    for (slot, (symbol, _)) in symbols.iter_mut().zip(&mut coded) {
        (*slot, count) = (symbol, count + 1);
    }
    (symbols, count + usize::from(coded.next().is_some()))
}

#[inline(always)]
pub(super) fn eight(bytes: &[u8], start: usize) -> [u8; 8] {
    *bytes[start..start + 8].first_chunk().unwrap_or(&[0; 8])
}
