//! The symbols that get a code without a count. Their leaves come last in every row, so they are only counted.

use super::layout::Counts;
use super::{ByLevel, NONE};
use crate::huffman::bounded::bytes::longest;
use crate::huffman::bounded::{MAX_LENGTH, Problem, rolled};
use crate::huffman::flags::Flags;
use crate::memory::Arena;
use crate::simd::GROUP;

pub(super) struct Weightless<'a> {
    /// The bounds of these symbols, and 0 for all others.
    least: &'a [u8],
    greatest: &'a [u8],
    /// How many may be as long as each level, and how many have a leaf there.
    reaching: ByLevel,
    leaves: ByLevel,
}

impl<'a> Weightless<'a> {
    /// Takes the `plain` code's lengths.
    #[inline(never)]
    pub(super) fn new(problem: &Problem<'_>, plain: &[u8], arena: &mut Arena<'a>) -> Self {
        let (least, greatest): (&mut [u8], &mut [u8]) = (arena.take(plain.len()), arena.take(plain.len()));
        if problem.flags.contains(Flags::CODE_UNUSED) {
            for ((least, &bound), &count) in least.iter_mut().zip(problem.least).zip(problem.counts) {
                rolled();
                *least = if count == 0 { bound.max(1) } else { 0 };
            }
        } else {
            keep_where(least, problem.least, plain, true);
        }
        keep_where(greatest, problem.greatest, least, false);
        let (reaching, mut leaves) =
            (count_reaching(greatest, longest(greatest)), count_reaching(least, longest(least)));
        leaves.iter_mut().zip(reaching).for_each(|(leaves, reaching)| *leaves = reaching - *leaves);
        Self { least, greatest, reaching, leaves }
    }

    #[inline(always)]
    pub(super) fn reaching(&self) -> &ByLevel {
        &self.reaching
    }

    #[inline(always)]
    pub(super) fn leaves(&self) -> &ByLevel {
        &self.leaves
    }

    /// How many packages of no weight each of the `rows` has.
    #[inline(never)]
    pub(super) fn packages(&self, rows: &Counts) -> ByLevel {
        let mut packages = NONE;
        for level in (2..rows.lowest.min(MAX_LENGTH)).rev() {
            let items = rows.items[level + 1] + packages[level + 1] + self.leaves[level + 1];
            packages[level] = items.div_ceil(2) - rows.packages(level);
        }
        packages
    }

    /// Writes the lengths that they reach before their bounds apply, given how many leaves each level has `taken`.
    /// Those are the leaves of the highest symbols.
    #[inline(never)]
    pub(super) fn write_lengths(&self, taken: &[u32], lengths: &mut [u8]) {
        let mut end = lengths.len();
        for (level, &taken) in taken.iter().enumerate().skip(2).filter(|(_, taken)| **taken > 0) {
            let start = if taken == self.reaching[1] { 0 } else { self.lowest_of(level as u8, taken) };
            lengths[start.min(end)..end].fill(level as u8 - 1);
            end = end.min(start);
        }
        lengths[..end].fill(u8::MAX);
    }

    /// The lowest of the `count` highest symbols that have a leaf at `level`.
    #[inline(always)]
    fn lowest_of(&self, level: u8, mut count: u32) -> usize {
        let has_leaf = |(&least, &greatest): (&u8, &u8)| u8::from((least < level) & (level <= greatest));
        let mut end = self.least.len();
        for (least, greatest) in
            self.least.as_rchunks::<GROUP>().1.iter().zip(self.greatest.as_rchunks::<GROUP>().1).rev()
        {
            let here = least.iter().zip(greatest).map(has_leaf).sum::<u8>().into();
            if count <= here {
                break;
            }
            (count, end) = (count - here, end - GROUP);
        }
        while count > 0 {
            end -= 1;
            count -= u32::from(has_leaf((&self.least[end], &self.greatest[end])));
        }
        end
    }
}

/// Copies the `bytes` whose `mask` is 0, or else those whose `mask` is not, and zeroes the others.
#[inline(never)]
fn keep_where(to: &mut [u8], bytes: &[u8], mask: &[u8], is_zero: bool) {
    for ((to, &byte), &mask) in to.iter_mut().zip(bytes).zip(mask) {
        *to = byte & u8::from((mask == 0) == is_zero).wrapping_neg();
    }
}

/// How many of `lengths` reach each level, given the `longest`. It takes a pass for each value, as there are seldom
/// more than two.
#[inline(never)]
fn count_reaching(lengths: &[u8], mut longest: u8) -> ByLevel {
    let (mut reaching, mut total) = (NONE, 0);
    while longest > 0 {
        let mut next = 0;
        // A byte can count so many.
        for lengths in lengths.chunks(14 * GROUP) {
            let mut many = 0;
            for &length in lengths {
                many += u8::from(length == longest);
                next = next.max(length & u8::from(length < longest).wrapping_neg());
            }
            total += u32::from(many);
        }
        reaching[usize::from(next) + 1..=longest.into()].fill(total);
        longest = next;
    }
    reaching
}
