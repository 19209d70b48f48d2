//! The symbols that get a code without a count. Their leaves come last in every row, so they are only counted.

use super::counts::Counts;
use super::spans::CHUNK;
use super::{ByLevel, NONE};
use crate::huffman::bounded::bytes::longest;
use crate::huffman::bounded::{MAX_LENGTH, Problem};
use crate::huffman::flags::Flags;
use crate::memory::{Arena, fill_bytes};
use crate::simd::rolled;

pub(super) struct Weightless<'a> {
    /// The bounds of these symbols, and 0 for all others and for the padding to whole chunks.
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
        let padded = plain.len().next_multiple_of(CHUNK);
        let [least, greatest]: [&mut [u8]; 2] = [(); 2].map(|()| arena.take(padded));
        for bounds in [&mut *least, &mut *greatest] {
            bounds[padded - CHUNK..].fill(0);
        }
        if problem.flags.contains(Flags::CODE_UNUSED) {
            for ((least, &bound), &count) in least.iter_mut().zip(problem.least).zip(problem.counts) {
                rolled();
                *least = if count == 0 { bound.max(1) } else { 0 };
            }
        } else {
            keep_where(least, problem.least, plain, true);
        }
        keep_where(greatest, problem.greatest, least, false);
        let (reaching, mut leaves) = (count_reaching(greatest), count_reaching(least));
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

    /// Writes the lengths that they reach before their bounds apply, given the `first` level to take any of their leaves
    /// and how many. It takes those of the highest symbols, and after every package: so the deeper levels take all.
    #[inline(never)]
    pub(super) fn write_lengths(&self, first: Option<(usize, u32)>, lengths: &mut [u8]) {
        let Some((level, taken)) = first else { return fill_bytes(lengths, u8::MAX) };
        let (longer, shorter) = lengths.split_at_mut(self.lowest_of(level as u8, taken));
        fill_bytes(longer, level as u8);
        fill_bytes(shorter, level as u8 - 1);
    }

    /// The lowest of the `count` highest symbols that have a leaf at `level`.
    #[inline(always)]
    fn lowest_of(&self, level: u8, mut count: u32) -> usize {
        let has_leaf = |(&least, &greatest): (&u8, &u8)| u8::from((least < level) & (level <= greatest));
        let mut end = self.least.len();
        for (least, greatest) in
            self.least.as_chunks::<CHUNK>().0.iter().zip(self.greatest.as_chunks::<CHUNK>().0).rev()
        {
            let here = least.iter().zip(greatest).map(has_leaf).sum::<u8>().into();
            if count <= here {
                break;
            }
            (count, end) = (count - here, end - CHUNK);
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

/// How many of `lengths`, which are whole chunks, reach each level. It takes a pass for each value, as there is seldom
/// more than one.
#[inline(never)]
fn count_reaching(lengths: &[u8]) -> ByLevel {
    let (mut reaching, mut total, mut value) = (NONE, 0, longest(lengths));
    while value > 0 {
        let mut next = 0;
        // A byte can count so many.
        for batch in lengths.as_chunks::<CHUNK>().0.chunks(7) {
            let mut many = 0;
            for &length in batch.as_flattened() {
                many += u8::from(length == value);
                next = next.max(length & u8::from(length < value).wrapping_neg());
            }
            total += u32::from(many);
        }
        for reaching in &mut reaching[usize::from(next) + 1..=value.into()] {
            rolled();
            *reaching = total;
        }
        value = next;
    }
    reaching
}
