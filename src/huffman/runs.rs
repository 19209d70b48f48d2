//! From lengths that fall as the rank rises to a length for each symbol.

use crate::memory::fill_bytes;
use crate::simd::rolled;

/// How many spare slots follow the bytes that `fill` sets.
pub(super) const SLACK: usize = 64;

/// Takes the runs from the first on, each as its end and its value.
#[inline(always)]
pub(super) fn fill(bytes: &mut [u8], runs: impl Iterator<Item = (usize, u8)>) {
    // Each run fills whole chunks, and later ones overwrite the excess.
    let mut start = 0;
    for (end, value) in runs {
        loop {
            fill_bytes(&mut bytes[start..][..SLACK], value);
            start += SLACK;
            if start >= end {
                break;
            }
        }
        start = end;
    }
}

/// Gives each of the `ranked` symbols its length.
#[inline(always)]
pub(super) fn scatter(ranked: &[u32], by_rank: &[u8], lengths: &mut [u8]) {
    let by_rank = &by_rank[..ranked.len()];
    let Some(last) = ranked.len().checked_sub(8) else {
        return ranked.iter().zip(by_rank).for_each(|(&symbol, &length)| {
            rolled();
            lengths[symbol as usize] = length;
        });
    };
    // The last eight overlap the others, so that no second loop has an end to mispredict.
    let mut next = 0;
    while next < ranked.len() {
        let start = next.min(last);
        let eight = ranked[start..start + 8].iter().zip(&by_rank[start..start + 8]);
        eight.for_each(|(&symbol, &length)| lengths[symbol as usize] = length);
        next += 8;
    }
}
