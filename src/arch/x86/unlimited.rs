//! The unlimited pass: the merge fed with its own output, up to a vector of nodes at a time.
//!
//! A step merges what exists and keeps the sums that are certain. Every waiting package comes before the next one to
//! be made, and so does every leaf up to the newest package. The other sums are too large if anything, so they serve as
//! sentinels until a later step overwrites them.
//!
//! Items are doubled, and their low bit tells a package from a leaf.

use super::merge::next_items;
use super::simd::Simd;
use super::sort::{load_pair, split_into_twos};
use crate::arch::SENTINELS;

#[inline(always)]
pub(super) fn unlimited<S: Simd>(s: S, leaves: &[u32], packages: &mut [u32], below: &mut [u32]) {
    let count = leaves.len() - SENTINELS;
    let (one, top) = (s.splat(1), s.splat(u32::MAX));
    let slots = count.next_multiple_of(S::LANES) + 2 * S::LANES;
    let (packages, tags) = (&mut packages[..slots], &mut below[1..=slots]);
    for (packages, tags) in packages.chunks_exact_mut(S::LANES).zip(tags.chunks_exact_mut(S::LANES)) {
        s.store(packages, top);
        s.store(tags, s.splat(2));
    }
    let (mut made, mut taken) = (0, 0);
    // The last step's sums belong at `fresh_start`. They are stored a step late, as a load would have to wait for them.
    let (mut fresh, mut fresh_start, mut newest) = (top, 0, s.splat(0));
    while 2 * made - taken < count {
        // With `made` nodes made, there are `k + 1` certain items if they include leaf `made + k`. Two always are.
        let [a, b] = load_pair(s, &leaves[made..]);
        let certain = (s.count(s.at_most(a, newest)) + s.count(s.at_most(b, newest))).max(2);

        let ([a, b], [near, far]) = (load_pair(s, &leaves[2 * made - taken..]), load_pair(s, &packages[taken..]));
        s.store(&mut packages[fresh_start..], fresh);
        let index = s.sub(s.splat((taken + S::LANES - 1).wrapping_sub(fresh_start) as u32), s.lane_numbers());
        let waiting = [reversed(s, far, fresh, s.add(index, s.splat(S::LANES as u32))), reversed(s, near, fresh, index)];
        let (items, from_leaves) = next_items(s, [s.add(a, a), s.add(b, b)], waiting);
        let [a, b] = split_into_twos(s, items, S::LANES);
        s.store(&mut tags[made..], s.add(s.and(a, one), s.and(b, one)));

        let (a, b) = (s.or(a, one), s.and(b, s.splat(!1)));
        (fresh, fresh_start) = (s.add(s.min(a, s.xor(b, top)), b), made);
        newest = s.shift_right(s.lookup(fresh, s.splat(certain as u32 / 2 - 1)), one);
        // An odd item out is the last certain one: the newest package.
        taken = (taken + 2 * S::LANES - from_leaves).min(made - certain % 2);
        made += certain / 2;
    }
    // Once the leaves have run out, each node takes two packages.
    s.store(&mut tags[made..], s.splat(2));
    let mut before = s.splat(0);
    for tags in tags[..count.next_multiple_of(S::LANES)].chunks_exact_mut(S::LANES) {
        let sums = s.running_sum(s.load(tags));
        s.store(tags, s.add(before, sums));
        before = s.add(before, s.lookup(sums, s.splat(S::LANES as u32 - 1)));
    }
}

/// The `stored` packages in reverse order, but from `fresh` wherever `index` is one of its lanes.
#[inline(always)]
fn reversed<S: Simd>(s: S, stored: S::Vector, fresh: S::Vector, index: S::Vector) -> S::Vector {
    s.select(s.at_most(index, s.splat(S::LANES as u32 - 1)), s.lookup(fresh, index), s.flip(stored, S::LANES - 1))
}
