//! A row of the band, a vector of packages at a time.

use super::simd::Simd;
use super::sort::{finish_lanes, order, reverse};
use crate::arch::PADDING;

/// Each step lays two vectors of leaves against two of packages, reversed. The smaller of each pair are the next items
/// of the merge, as a bitonic sequence. The next step waits only for the count of leaves among them, not for their
/// sorting.
#[inline(always)]
pub(super) fn merge_row<S: Simd>(s: S, leaves: &[u32], packages: &[u32], row: &mut [u32]) {
    let (mut next_leaf, mut next_package) = (0, 0);
    let width = (row.len() - PADDING).next_multiple_of(S::LANES);
    for sums in row[..width].chunks_exact_mut(S::LANES) {
        let (some_leaves, some_packages) =
            (&leaves[next_leaf..][..2 * S::LANES], &packages[next_package..][..2 * S::LANES]);
        let (near_leaves, far_leaves) = (s.load(some_leaves), s.load(&some_leaves[S::LANES..]));
        let near_packages = reverse(s, s.load(some_packages));
        let far_packages = reverse(s, s.load(&some_packages[S::LANES..]));
        let from_leaves = s.count(s.at_most(near_leaves, far_packages)) + s.count(s.at_most(far_leaves, near_packages));
        next_leaf = (next_leaf + from_leaves).min(leaves.len() - PADDING);
        next_package += 2 * S::LANES - from_leaves;

        let [low, high] = order(s, s.min(near_leaves, far_packages), s.min(far_leaves, near_packages));
        let (even, odd) = s.deinterleave(finish_lanes(s, low, S::LANES, 2), finish_lanes(s, high, S::LANES, 2));
        let headroom = s.xor(odd, s.splat(u32::MAX));
        s.store(sums, s.add(s.min(even, headroom), odd));
    }
}
