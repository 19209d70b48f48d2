//! From lengths that fall as the rank rises to a length for each symbol.

use crate::memory::fill_bytes;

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
    let mut scatter = |symbols: &[u32], by_rank: &[u8]| {
        symbols.iter().zip(by_rank).for_each(|(&symbol, &length)| lengths[symbol as usize] = length);
    };
    // The last eight overlap the others, so that no second loop has an end to mispredict.
    let (Some(last), Some(last_by_rank)) = (ranked.last_chunk::<8>(), by_rank.last_chunk::<8>()) else {
        return scatter(ranked, by_rank);
    };
    scatter(last, last_by_rank);
    for (symbols, by_rank) in ranked.as_chunks::<8>().0.iter().zip(by_rank.as_chunks::<8>().0) {
        scatter(symbols, by_rank);
    }
}
