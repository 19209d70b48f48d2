//! DEFLATE's symbols, and the two forms of a block that have no table: RFC 1951, 3.2.4 to 3.2.6.

use core::ops::Range;

pub(super) const END_OF_BLOCK: usize = 256;
pub(super) const LENGTHS: Range<usize> = 257..286;
pub(super) const DISTANCES: Range<usize> = 288..318;
/// They have a place in the alphabet, but never occur.
pub(super) const FORBIDDEN: [usize; 4] = [286, 287, 318, 319];

/// BFINAL and BTYPE.
pub(super) const HEADER_BITS: u64 = 3;
/// The most bits between a stored block's header and the next byte.
pub(super) const MAX_PADDING: u64 = 7;

/// The fixed code, as runs of symbols with their length.
pub(super) const FIXED_CODE: [(Range<usize>, u8); 5] =
    [(0..144, 8), (144..256, 9), (256..280, 7), (280..288, 8), (288..320, 5)];

/// The bits under the fixed code of a block of under 2^32 symbols. Its counts are the sums, modulo 2^32, of `counts`
/// and any `more`.
#[inline(never)]
pub(super) fn fixed_bits(counts: &[u32], more: &[u32]) -> u64 {
    let symbols = |run: &Range<usize>| -> u64 { sum(counts, run).wrapping_add(sum(more, run)).into() };
    FIXED_CODE.iter().map(|(run, length)| symbols(run) * u64::from(*length)).sum()
}

/// The sum of the counts of a `run` of symbols, modulo 2^32, or 0 if there are no counts.
#[inline(never)]
pub(super) fn sum(counts: &[u32], run: &Range<usize>) -> u32 {
    counts.get(run.clone()).unwrap_or_default().iter().fold(0, |sum, &count| sum.wrapping_add(count))
}

/// The most bits that follow the first header, if `bytes` are stored.
pub(super) fn stored_bits(bytes: u64) -> u64 {
    // Each piece of up to 65535 bytes has LEN and NLEN. From the second on, its header and padding fill one byte.
    MAX_PADDING + 32 + 8 * bytes + (8 + 32) * (bytes.saturating_sub(1) / u64::from(u16::MAX))
}
