//! A row of the table is a merge: its packages are the sums of `radix` consecutive items of the merge of the leaves
//! with the packages of the row below.
//!
//! Sums saturate. That is exact, because a package is only ever compared with a leaf, and the leaf wins a tie. Both
//! lists end in sentinels of the same top value, so the merged values are right without a test for either end; only
//! the count of leaves taken can run past the real ones, and is then clamped.

use crate::arch::SENTINELS;
use crate::word::Word;
use core::hint::select_unpredictable;

/// The sorted weights, followed by `SENTINELS` sentinels.
#[derive(Clone, Copy)]
pub(super) struct Leaves<'a, W> {
    pub(super) padded: &'a [W],
    pub(super) radix: usize,
}

impl<'a, W: Word> Leaves<'a, W> {
    /// Takes the first `count` of `weights`, which has room for the sentinels.
    #[inline(always)]
    pub(super) fn new(weights: &'a mut [W], count: usize, radix: u32) -> Self {
        weights[count..][..SENTINELS].fill(W::MAX);
        Self { padded: &weights[..count + SENTINELS], radix: radix as usize }
    }

    #[inline(always)]
    pub(super) fn count(self) -> usize {
        self.padded.len() - SENTINELS
    }

    #[inline(always)]
    pub(super) fn internal_nodes(self) -> usize {
        if self.radix == 2 { self.count() - 1 } else { (self.count() - 1) / (self.radix - 1) }
    }

    /// How many packages `items` items fill.
    #[inline(always)]
    pub(super) fn packages_of(self, items: usize) -> usize {
        if self.radix == 2 { items / 2 } else { items / self.radix }
    }

    /// How many of the first `items` of the merge with `packages` are packages.
    ///
    /// The search goes down from the most there could be, because the limited path hugs the top of its band.
    #[inline(always)]
    pub(super) fn split(self, packages: &[W], items: usize) -> usize {
        let (least, mut most) = (items.saturating_sub(self.count()), packages.len().min(items));
        while most > least && packages[most - 1] >= self.padded[items - most] {
            most -= 1;
        }
        most
    }
}

/// How many items of each list a merge has taken.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub(super) leaves: usize,
    pub(super) packages: usize,
}

impl Cursor {
    /// Takes the next two items and returns their sum, with no branch that depends on them.
    #[inline(always)]
    pub(super) fn take_pair<W: Word>(&mut self, leaves: &[W], packages: &[W]) -> W {
        let (second_leaf, first_leaf) = (leaves[self.leaves + 1], leaves[self.leaves]);
        let (second_package, first_package) = (packages[self.packages + 1], packages[self.packages]);
        // Choosing among the three outcomes is a cycle or two shorter than adding up the comparisons.
        let (one, both) = (first_package < second_leaf, second_package < first_leaf);
        let advance = |position: usize, [neither, only_one, two]: [usize; 3]| -> usize {
            select_unpredictable(
                both,
                position + two,
                select_unpredictable(one, position + only_one, position + neither),
            )
        };
        (self.leaves, self.packages) = (advance(self.leaves, [2, 1, 0]), advance(self.packages, [0, 1, 2]));
        first_leaf.min(second_package).saturating_add(second_leaf.min(first_package))
    }

    /// Once the leaves have run out, a sentinel taken in their place means that only saturated packages are left.
    #[inline(always)]
    pub(super) fn take_pair_or_top<W: Word>(&mut self, leaves: Leaves<'_, W>, packages: &[W]) -> W {
        if self.leaves <= leaves.count() { self.take_pair(leaves.padded, packages) } else { W::MAX }
    }

    /// Takes the next `leaves.radix` items and returns their sum.
    #[inline(always)]
    pub(super) fn take<W: Word>(&mut self, leaves: Leaves<'_, W>, packages: &[W]) -> W {
        (0..leaves.radix).fold(W::ZERO, |sum, _| {
            let (leaf, package) = (leaves.padded[self.leaves], packages[self.packages]);
            let from_packages = (package < leaf) | (self.leaves == leaves.count());
            self.packages += usize::from(from_packages);
            self.leaves += usize::from(!from_packages);
            sum.saturating_add(leaf.min(package))
        })
    }
}
