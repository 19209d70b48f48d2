//! The unlimited pass: the merge fed with its own output.
//!
//! A scalar step waits for the loads that the step before it chose, so this loop is as fast as that chain is short.
//! Wherever a level of the tree is wide enough, a vector step makes many nodes for about the same wait.

use super::merge::next_items;
use super::simd::Simd;
use super::sort::{load_pair, split_into_twos};
use crate::arch::SENTINELS;
use core::hint::select_unpredictable;

pub(super) struct Pass<'a> {
    leaves: &'a [u32],
    /// The `made` packages, then the top value in every slot up to the length of `leaves`.
    packages: &'a mut [u32],
    /// For each node from 1 to `made`, how many packages it and the nodes before it took.
    below: &'a mut [u32],
    made: usize,
    taken: usize,
}

#[inline(always)]
pub(super) fn unlimited<S: Simd>(s: S, leaves: &[u32], packages: &mut [u32], below: &mut [u32]) {
    let packages = &mut packages[..leaves.len()];
    packages.fill(u32::MAX);
    let mut pass = Pass::new(leaves, packages, below);
    let narrow_from = (leaves.len() - SENTINELS).saturating_sub(2 * S::LANES);
    while pass.made < narrow_from {
        pass.scalar_steps(narrow_from, Some(2 * S::LANES));
        while pass.leaves[pass.made + 2 * S::LANES - 1] <= pass.packages[pass.made - 1] {
            pass.vector_step(s);
        }
    }
    pass.finish();
}

impl<'a> Pass<'a> {
    /// `packages` is as long as `leaves`, and holds the top value.
    #[inline(always)]
    pub(super) fn new(leaves: &'a [u32], packages: &'a mut [u32], below: &'a mut [u32]) -> Self {
        Self { leaves, packages: &mut packages[..leaves.len()], below: &mut below[1..leaves.len()], made: 0, taken: 0 }
    }

    /// Makes the remaining nodes. This loop ends on a count, which the CPU knows long before the sums.
    #[inline(always)]
    pub(super) fn finish(mut self) {
        self.scalar_steps(self.leaves.len() - SENTINELS - 1, None);
    }

    /// Makes at least one node, and goes on up to node `last`, or until the next `wide` items of the merge exist.
    ///
    /// Every waiting package comes before the next one to be made, and so does every leaf up to the newest package.
    /// With `made` nodes made, those are `wide` items if they include leaf `made + wide - 1`.
    #[inline(always)]
    pub(super) fn scalar_steps(&mut self, last: usize, wide: Option<usize>) {
        assert!(self.taken <= self.made && self.made < last && last + SENTINELS < self.leaves.len());
        assert!(2 * self.made - self.taken <= self.leaves.len() - SENTINELS);
        let packages = self.packages.as_mut_ptr();
        let mut leaf = self.leaves.as_ptr().wrapping_add(2 * self.made - self.taken);
        let mut package = packages.wrapping_add(self.taken);
        loop {
            // SAFETY: `made < last` keeps the indices within their slices. Until the root is made, two real items are
            // waiting, and they are below the top value; so neither pointer passes its list's first sentinel.
            unsafe {
                let ([first_leaf, second_leaf], [first, second]) =
                    (*leaf.cast::<[u32; 2]>(), *package.cast::<[u32; 2]>());
                let (one, both) = (first < second_leaf, second < first_leaf);
                leaf = select_unpredictable(both, leaf, select_unpredictable(one, leaf.add(1), leaf.add(2)));
                package =
                    select_unpredictable(both, package.add(2), select_unpredictable(one, package.add(1), package));
                let sum = first_leaf.min(second) + second_leaf.min(first);
                *packages.add(self.made) = sum;
                self.taken = package.offset_from_unsigned(packages);
                *self.below.get_unchecked_mut(self.made) = self.taken as u32;
                self.made += 1;
                if self.made == last || wide.is_some_and(|wide| *self.leaves.get_unchecked(self.made + wide - 1) <= sum)
                {
                    return;
                }
            }
        }
    }

    /// Makes a vector of nodes. The low bit of an item tells a package from a leaf.
    #[inline(always)]
    fn vector_step<S: Simd>(&mut self, s: S) {
        let one = s.splat(1);
        let [a, b] = load_pair(s, &self.leaves[2 * self.made - self.taken..]);
        let [c, d] = load_pair(s, &self.packages[self.taken..]);
        let (items, from_leaves) =
            next_items(s, [s.add(a, a), s.add(b, b)], [s.add(s.add(c, c), one), s.add(s.add(d, d), one)]);
        let [a, b] = split_into_twos(s, items, S::LANES);
        s.store(&mut self.packages[self.made..], s.add(s.shift_right(a, one), s.shift_right(b, one)));
        let from_packages = s.running_sum(s.add(s.and(a, one), s.and(b, one)));
        s.store(&mut self.below[self.made..], s.add(from_packages, s.splat(self.taken as u32)));
        self.taken += 2 * S::LANES - from_leaves;
        self.made += S::LANES;
    }
}
