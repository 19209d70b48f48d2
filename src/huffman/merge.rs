//! A row of the table is a merge: its packages are the sums of `radix` consecutive items of the merge of the leaves
//! with the packages of the row below.
//!
//! Sums saturate. That is exact, because a package is only ever compared with a leaf, and the leaf wins a tie. Both
//! lists end in sentinels of the same top value, so the merged values are right without a test for either end; only
//! the count of leaves taken can run past the real ones, and is then clamped.

use crate::arch::PADDING;
use crate::word::Word;

/// The sorted weights, followed by `PADDING` sentinels.
#[derive(Clone, Copy)]
pub(super) struct Leaves<'a, W> {
    pub(super) padded: &'a [W],
    pub(super) radix: usize,
}

impl<'a, W: Word> Leaves<'a, W> {
    /// Takes the first `count` of `weights`, which has room for the sentinels.
    #[inline(always)]
    pub(super) fn new(weights: &'a mut [W], count: usize, radix: u32) -> Self {
        weights[count..][..PADDING].fill(W::MAX);
        Self { padded: &weights[..count + PADDING], radix: radix as usize }
    }

    #[inline(always)]
    pub(super) fn count(self) -> usize {
        self.padded.len() - PADDING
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
    #[inline(always)]
    pub(super) fn split(self, packages: &[W], items: usize) -> usize {
        let (mut low, mut high) = (items.saturating_sub(self.count()), packages.len().min(items));
        while low < high {
            let middle = (low + high) / 2;
            let taken = packages[middle] < self.padded[items - middle - 1];
            (low, high) = core::hint::select_unpredictable(taken, (middle + 1, high), (low, middle));
        }
        low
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
        let from_packages = usize::from(first_package < second_leaf) + usize::from(second_package < first_leaf);
        self.packages += from_packages;
        self.leaves += 2 - from_packages;
        first_leaf.min(second_package).saturating_add(second_leaf.min(first_package))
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
