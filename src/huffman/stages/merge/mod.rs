//! A row of the table is a merge: its packages are the sums of `radix` consecutive items of the merge of the leaves
//! with the packages of the row below.
//!
//! Sums saturate. That is exact, because a package is only ever compared with a leaf, and the leaf wins a tie. Both
//! lists end in sentinels of the same top value, so the merged values are right without a test for either end; only
//! the count of leaves taken can run past the real ones, and is then clamped.

mod cursor;
pub(crate) mod vector;

use crate::memory::fill_bytes;
use crate::simd::SENTINELS;
use crate::word::Word;
use core::hint::select_unpredictable;
pub(crate) use cursor::Cursor;

/// A search takes this many single steps before it halves: those are predicted, so they cost about as much as the
/// dependent loads of a binary search in a wide row.
const NEAR: usize = 24;

/// What follows from the number of leaves and the radix, whatever the weights.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) count: usize,
    pub(crate) radix: usize,
}

impl Shape {
    #[inline(always)]
    pub(crate) fn internal_nodes(self) -> usize {
        if self.radix == 2 { self.count - 1 } else { (self.count - 1) / (self.radix - 1) }
    }

    /// How many packages `items` items fill.
    #[inline(always)]
    pub(crate) fn packages_of(self, items: usize) -> usize {
        if self.radix == 2 { items / 2 } else { items / self.radix }
    }
}

/// The sorted weights, followed by `SENTINELS` sentinels.
#[derive(Clone, Copy)]
pub(crate) struct Leaves<'a, W> {
    pub(crate) padded: &'a [W],
    radix: usize,
}

impl<'a, W: Word> Leaves<'a, W> {
    /// Takes the first `count` of `weights`, which has room for the sentinels.
    #[inline(always)]
    pub(crate) fn new(weights: &'a mut [W], count: usize, radix: u32) -> Self {
        debug_assert!(W::BITS > 32 || radix == 2);
        fill_bytes(&mut weights[count..][..SENTINELS], u8::MAX);
        Self { padded: &weights[..count + SENTINELS], radix: radix as usize }
    }

    /// Takes weights that already end in their sentinels.
    #[inline(always)]
    pub(crate) fn binary(padded: &'a [W]) -> Self {
        Self { padded, radix: 2 }
    }

    /// Only binary codes are solved in 32 bits, which keeps the others' code out of programs that need none.
    #[inline(always)]
    pub(crate) fn radix(self) -> usize {
        if W::BITS == 32 { 2 } else { self.radix }
    }

    #[inline(always)]
    pub(crate) fn count(self) -> usize {
        self.padded.len() - SENTINELS
    }

    #[inline(always)]
    pub(crate) fn shape(self) -> Shape {
        Shape { count: self.count(), radix: self.radix() }
    }

    /// How many of the first `items` of the merge with `packages` are packages.
    ///
    /// The search goes down from the most there could be, because the limited path mostly hugs the top of its band.
    #[inline(always)]
    pub(crate) fn split(self, packages: &[W], items: usize) -> usize {
        let (least, mut most) = (items.saturating_sub(self.count()), packages.len().min(items));
        let far = most.saturating_sub(NEAR);
        while most > least && packages[most - 1] >= self.padded[items - most] {
            most -= 1;
            if most == far {
                return self.split_by_halving(&packages[..most], items);
            }
        }
        most
    }

    /// `split`, wherever the answer lies.
    #[inline(never)]
    pub(crate) fn split_by_halving(self, packages: &[W], items: usize) -> usize {
        let (mut least, mut most) = (items.saturating_sub(self.count()), packages.len().min(items));
        while least < most {
            let middle = least.midpoint(most);
            let is_taken = packages[middle] < self.padded[items - 1 - middle];
            (least, most) = select_unpredictable(is_taken, (middle + 1, most), (least, middle));
        }
        most
    }

    /// Takes the next `radix` items and returns their sum. `packages` needs one sentinel.
    #[inline(always)]
    pub(crate) fn take(self, cursor: &mut Cursor, packages: &[W]) -> W {
        (0..self.radix()).fold(W::ZERO, |sum, _| {
            let (leaf, package) = (self.padded[cursor.leaves], packages[cursor.packages]);
            let from_packages = (package < leaf) | (cursor.leaves == self.count());
            cursor.packages += usize::from(from_packages);
            cursor.leaves += usize::from(!from_packages);
            sum.saturating_add(leaf.min(package))
        })
    }

    /// A faster `take` for radix 2, where `packages` needs two sentinels. Once the leaves have run out, no sum is below
    /// any leaf, so the top value serves for all of them.
    #[inline(always)]
    pub(crate) fn take_pair(self, cursor: &mut Cursor, packages: &[W]) -> W {
        if cursor.leaves < self.count() { cursor.take_pair(self.padded, packages) } else { W::MAX }
    }
}
