//! The unlimited pass: the merge fed with its own output.
//!
//! Every waiting package comes before the next one to be made, and so does every leaf up to the newest package. With
//! `made` nodes made, those *certain* items number more than `k` if they include leaf `made + k`. Where there are
//! enough, one vector step takes them; elsewhere, scalar steps are faster.

use crate::huffman::shortcut::Shortcut;
use crate::huffman::stages::merge::Cursor;
use crate::huffman::stages::merge::vector::{load_rivals, next_items};
use crate::memory::fill_bytes;
use crate::simd::{SENTINELS, Simd, kernel};
use crate::sort::network::{load_pair, split_into_twos};

/// A vector step takes as long as scalar steps over about this many items.
const fn enough<S: Simd>() -> usize {
    S::LANES + 4
}

/// `pass` takes leaves that weigh less than this in all, so that a doubled package stays below the sentinels.
pub(super) const LIGHT: u32 = (1 << 31) - 1;

kernel! {
    /// `super::pass` for radix 2. `leaves` ends in sentinels; `packages` is as long, and `taken_by` one longer.
    pub(super) fn pass(s, leaves: &[u32], packages: &mut [u32], taken_by: &mut [u32]) {
        unlimited(s, leaves, packages, taken_by);
    }
}

#[inline(always)]
fn unlimited<S: Simd>(s: S, leaves: &[u32], packages: &mut [u32], taken_by: &mut [u32]) {
    let (packages, taken_by) = (&mut packages[..leaves.len()], &mut taken_by[1..][..leaves.len()]);
    let count = leaves[SENTINELS..].len();
    fill_bytes(packages, u8::MAX);
    // Throughout, the first `made` nodes are made, from the `2 * made` items before the cursor. Each later slot of
    // `packages` is at least as heavy as any certain item.
    let (mut made, mut cursor) = (0, Cursor::default());
    while made + 1 < count {
        // After these checks, the accesses from the cursor need none.
        assert!(cursor.leaves <= count);
        assert!(cursor.packages <= count);
        let mut newest = cursor.take_light_pair(leaves, packages);
        (packages[made], taken_by[made]) = (newest, cursor.packages as u32);
        made += 1;
        while leaves[made + enough::<S>() - 1] <= newest && made < count {
            Shortcut::VectorPass.note();
            debug_assert!(cursor.leaves + cursor.packages == 2 * made && cursor.packages < made);
            assert!(cursor.leaves <= count);
            assert!(cursor.packages <= count);
            let all_taken = vector_step(s, leaves, packages, cursor, made, taken_by);
            // Where a level is wide, this branch lets the next step start before `newest` is known.
            if leaves[made + 2 * S::LANES - 1] <= newest {
                (cursor.packages, made) = (all_taken, made + S::LANES);
            } else {
                let [near, far] = load_pair(s, &leaves[made..]);
                let certain = s.count(s.at_most(near, s.splat(newest))) + s.count(s.at_most(far, s.splat(newest)));
                // An odd item out is the last certain one: the newest package.
                (cursor.packages, made) = (all_taken.min(made - certain % 2), made + certain / 2);
            }
            (cursor.leaves, newest) = (2 * made - cursor.packages, packages[made - 1]);
        }
    }
}

/// Writes a vector of nodes from `made` on, and returns how many packages all of them would have taken.
///
/// The sums past the certain ones are too large if anything, so they serve as sentinels until they are overwritten.
#[inline(always)]
fn vector_step<S: Simd>(
    s: S,
    leaves: &[u32],
    packages: &mut [u32],
    cursor: Cursor,
    made: usize,
    taken_by: &mut [u32],
) -> usize {
    // Items are doubled, and their low bit tells a package from a leaf.
    let (one, taken) = (s.splat(1), cursor.packages);
    let ([a, b], [c, d]) = (load_pair(s, &leaves[cursor.leaves..]), load_rivals(s, &packages[taken..]));
    let (items, from_leaves) =
        next_items(s, [s.add(a, a), s.add(b, b)], [s.add(s.add(c, c), one), s.add(s.add(d, d), one)]);
    let [a, b] = split_into_twos::<u32, S>(s, items, S::LANES);
    let sums = s.add(s.shift_right(a, 1), s.shift_right(b, 1));
    s.store(&mut packages[made..], s.min(sums, s.splat(u32::MAX >> 1)));
    let from_packages = s.running_sum(s.add(s.and(a, one), s.and(b, one)));
    s.store(&mut taken_by[made..], s.add(from_packages, s.splat(taken as u32)));
    taken + 2 * S::LANES - from_leaves
}
