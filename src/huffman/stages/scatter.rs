//! From lengths that fall as the rank rises to a length for each symbol.

use crate::simd::rolled;
use core::ops::Range;

/// How many spare slots follow the bytes that `fill` sets, which it does so many at a time. Most runs of a block's code
/// are shorter, so the loop over them is predicted.
pub(super) const SLACK: usize = 64;

/// Takes the `ends` of the runs, from the first on. The last run is of ones, the one before it of twos, and so on.
#[inline(always)]
pub(super) fn fill(bytes: &mut [u8], ends: impl ExactSizeIterator<Item = u32>) {
    const ONES: u64 = u64::MAX / 255;
    let (mut start, mut word) = (0, ends.len() as u64 * ONES);
    let Some(last) = bytes.len().checked_sub(SLACK) else { return };
    for end in ends {
        // Each run fills whole chunks, and later ones overwrite the excess.
        loop {
            bytes[start.min(last)..][..SLACK].copy_from_slice(bytemuck::cast_slice(&[word; SLACK / 8]));
            start += SLACK;
            if start >= end as usize {
                break;
            }
        }
        (start, word) = (end as usize, word - ONES);
    }
}

/// Gives each of the `ranked` symbols its length.
#[inline(always)]
pub(super) fn scatter(ranked: &[u32], by_rank: &[u8], lengths: &mut [u8]) {
    let by_rank = &by_rank[..ranked.len()];
    in_eights(
        ranked.len(),
        #[inline(always)]
        |ranks| {
            ranked[ranks.clone()]
                .iter()
                .zip(&by_rank[ranks])
                .for_each(|(&symbol, &length)| lengths[symbol as usize] = length);
        },
    );
}

/// Covers `0..len` with ranges of eight, or else of one. The last overlaps the others, so that no second loop has an
/// end to mispredict.
#[inline(always)]
fn in_eights(len: usize, mut work: impl FnMut(Range<usize>)) {
    let Some(last) = len.checked_sub(8) else {
        return (0..len).for_each(|start| {
            rolled();
            work(start..start + 1);
        });
    };
    let mut next = 0;
    while next < len {
        let start = next.min(last);
        work(start..start + 8);
        next += 8;
    }
}
