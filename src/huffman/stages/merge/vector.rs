//! A row of the band, a vector of packages at a time.

use super::{Cursor, Leaves};
use crate::huffman::shortcut::Shortcut;
use crate::memory::fill_bytes;
use crate::simd::{Pair, SENTINELS, Simd};
use crate::sort::network::{load_pair, split_each, split_into_twos};
use core::ops::Range;

/// From this many vectors on, a row takes long enough to pay for a binary search for its middle.
const WIDE: usize = 24;
/// The lanes that rows are merged in. Most rows are only a few such vectors wide.
pub(crate) const LANES: usize = 8;
/// How many sentinels follow a row: as many items as a step takes.
pub(crate) const ROW_SENTINELS: usize = 2 * LANES;

/// Two vectors of packages, in reverse.
#[inline(always)]
pub(crate) fn load_rivals<S: Simd>(s: S, packages: &[u32]) -> Pair<S> {
    let packages = &packages[..2 * S::LANES];
    [s.load_reversed(&packages[S::LANES..]), s.load_reversed(packages)]
}

/// Lays two vectors of leaves against two of packages, reversed. The smaller of each two are the next items of the
/// merge, as a bitonic sequence. Also returns how many are leaves: the next step waits for that, not for their sorting.
#[inline(always)]
pub(crate) fn next_items<S: Simd>(s: S, [near, far]: Pair<S>, [near_rival, far_rival]: Pair<S>) -> (Pair<S>, usize) {
    let from_leaves = s.count(s.at_most(near, near_rival)) + s.count(s.at_most(far, far_rival));
    ([s.min(near, near_rival), s.min(far, far_rival)], from_leaves)
}

/// Writes whole vectors of packages to `row`, at least `width`, and then sentinels. They are the saturating sums of
/// consecutive pairs of the merge of `leaves` and `packages` from `cursor` on. Both of those end in sentinels.
#[inline(always)]
pub(crate) fn merge_row<S: Simd>(
    s: S,
    [leaves, packages]: [&[u32]; 2],
    mut cursor: Cursor,
    row: &mut [u32],
    [width, below_width]: [usize; 2],
) {
    let whole = width.next_multiple_of(S::LANES);
    if whole >= WIDE * S::LANES {
        let packages_end = below_width.next_multiple_of(S::LANES);
        Shortcut::TwoHalves.note();
        merge_wide(s, [leaves, packages], packages_end, cursor, &mut row[..whole + LANES]);
    } else {
        for sums in row[..whole].chunks_exact_mut(S::LANES) {
            let [a, b] = split_into_twos::<u32, S>(s, step(s, [leaves, packages], &mut cursor), S::LANES);
            s.store(sums, s.saturating_add(a, b));
        }
    }
    fill_bytes(&mut row[whole..][..ROW_SENTINELS], u8::MAX);
}

/// Merges two halves of a `row` at once, as each step mostly waits for the one before it. The row ends in a spare
/// vector, and the sentinels of the packages start at `packages_end`.
#[inline(always)]
fn merge_wide<S: Simd>(s: S, lists: [&[u32]; 2], packages_end: usize, cursor: Cursor, row: &mut [u32]) {
    let (leaves, packages) = (Leaves::binary(lists[0]), &lists[1][..packages_end]);
    // Once the leaves have run out, no sum is below any leaf, so the top value serves for all of them.
    let (done, heaviest) = (cursor.leaves + cursor.packages, leaves.padded[leaves.count() - 1]);
    let items = leaves.count() + packages.partition_point(|&package| package < heaviest);
    let width = items.saturating_sub(done).div_ceil(2).min(row.len() - LANES);
    fill_bytes(&mut row[width..], u8::MAX);

    let half = width.div_ceil(2).next_multiple_of(LANES);
    let packages = leaves.split_by_halving(packages, done + 2 * half).max(cursor.packages);
    let (mut behind, mut ahead) = (cursor, Cursor { leaves: done + 2 * half - packages, packages });
    let (lower, upper) = row.split_at_mut(half);
    for (lower, upper) in lower.chunks_exact_mut(LANES).zip(upper.chunks_exact_mut(LANES)) {
        let items = [step(s, lists, &mut behind), step(s, lists, &mut ahead)];
        let [[a, b], [c, d]] = split_each::<u32, S, 2>(s, items, LANES);
        s.store(lower, s.saturating_add(a, b));
        s.store(upper, s.saturating_add(c, d));
    }
}

/// `Leaves::split`, for the packages of one `row` of `store`. Unless the row is empty, sentinels come before it.
#[inline(always)]
pub(crate) fn split<S: Simd>(s: S, leaves: Leaves<'_, u32>, store: &[u32], row: Range<usize>, items: usize) -> usize {
    let (least, most) = (items.saturating_sub(leaves.count()), (row.end - row.start).min(items));
    if most <= least {
        return most;
    }
    // The scalar search's first steps, all at once: the last packages that could be taken, against their rivals.
    let (last, rivals) = (s.load_reversed(&store[row.start + most - LANES..]), s.load(&leaves.padded[items - most..]));
    let not_taken = s.bits(s.at_most(rivals, last)).trailing_ones() as usize;
    let fewer = most.saturating_sub(not_taken).max(least);
    if not_taken < LANES { fewer } else { leaves.split_by_halving(&store[row.start..][..fewer], items) }
}

/// Takes a vector of pairs, as `next_items` does.
#[inline(always)]
fn step<S: Simd>(s: S, [leaves, packages]: [&[u32]; 2], cursor: &mut Cursor) -> Pair<S> {
    let (leaf, package) = (cursor.leaves.min(leaves[SENTINELS..].len()), cursor.packages);
    let (items, from_leaves) = next_items(s, load_pair(s, &leaves[leaf..]), load_rivals(s, &packages[package..]));
    *cursor = Cursor { leaves: leaf + from_leaves, packages: package + 2 * S::LANES - from_leaves };
    items
}
