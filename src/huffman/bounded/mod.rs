//! Optimal codes with a least and a greatest length for each symbol.
//!
//! The code for one limit is tried first. If it breaks a bound, the problem is solved as a knapsack. Every symbol
//! starts at its greatest length, which leaves some of the Kraft sum free. At each level `l` above its least length, up
//! to its greatest, a symbol offers a *leaf*: the step from `l` bits to `l - 1`, which saves its count and takes
//! `2^-l`.
//!
//! As each size divides the next, this is package-merge from the heavy end. From the deepest level up, a *row* merges
//! the level's leaves with the packages from below, heaviest first. Where the free sum has a binary digit at that
//! level, the level has a *gap*, which its first item fills. The other items pair into packages, and an odd one goes
//! alone. That is why the Kraft sum need not reach 1. At most `2^l` items fit at level `l`, which cuts the top rows
//! short.
//!
//! A package goes before an equal leaf. It holds no fewer leaves, so that gives the smallest sum of lengths.

mod gap;
mod rows;

use super::flags::Flags;
use super::lengths::first_codewords;
use super::routes::{build_binary, build_binary_scratch};
use super::stages::canonical::write_codewords;
use crate::error::{Error, require};
use crate::huffman::shortcut::Shortcut;
use crate::memory::{Arena, bytes_for};
use crate::simd::{GROUP, Isa, rolled};
use crate::word::larger;

/// The greatest bound: the width of a codeword.
const MAX_LENGTH: usize = 32;

/// How many symbols have each length from 1. The entry for 0 means nothing.
type Census = [usize; MAX_LENGTH + 1];

/// The slices are equally long, and no length of `greatest` is over `limit`, which is from 1 to `MAX_LENGTH`.
#[derive(Clone, Copy)]
struct Problem<'a> {
    counts: &'a [u32],
    least: &'a [u8],
    greatest: &'a [u8],
    limit: usize,
    flags: Flags,
    isa: Option<Isa>,
}

/// A call that has passed the builder's checks.
pub(super) struct Bounded<'a> {
    pub(super) counts: &'a [u32],
    pub(super) least: Option<&'a [u8]>,
    pub(super) greatest: &'a [u8],
    pub(super) flags: Flags,
    pub(super) isa: Option<Isa>,
}

/// The most scratch that a bounded build needs. `gap` takes less than the rows have given back.
pub(super) const fn scratch(symbols: usize) -> usize {
    let plain = bytes_for::<u8>(symbols) + bytes_for::<u32>(symbols) + build_binary_scratch(symbols);
    bytes_for::<u8>(symbols) + larger(plain, rows::scratch(symbols))
}

impl Bounded<'_> {
    pub(super) fn build(
        &self,
        lengths: &mut [u8],
        mut codes: Option<&mut [u32]>,
        mut arena: Arena<'_>,
    ) -> Result<(), Error> {
        let Self { counts, least, greatest, flags, isa } = *self;
        let limit = longest(greatest).max(1);
        require(usize::from(limit) <= MAX_LENGTH, Error::BadBounds)?;
        let least = least.unwrap_or_else(|| {
            let zeros: &mut [u8] = arena.take(counts.len());
            zeros.fill(0);
            zeros
        });
        let problem = Problem { counts, least, greatest, limit: limit.into(), flags, isa };
        if problem.try_plain(lengths, codes.as_deref_mut(), arena.scope())? {
            return Ok(());
        }

        let mut census = [0; MAX_LENGTH + 1];
        rows::solve(&problem, lengths, &mut census, arena.scope())?;
        let height = gap::fill(&problem, lengths, &mut census, arena);
        if let Some(codes) = codes {
            write_codewords(isa, &first_codewords(&census[..=height], flags)[..height], flags, lengths, codes);
        }
        Ok(())
    }
}

impl Problem<'_> {
    /// Writes the plain code if it keeps the bounds, and tells whether it does.
    ///
    /// The code is built in scratch memory, as the bounds may yet turn out to allow none, and an error writes nothing.
    fn try_plain(&self, lengths: &mut [u8], codes: Option<&mut [u32]>, mut arena: Arena<'_>) -> Result<bool, Error> {
        let Self { counts, least, greatest, limit, flags, isa } = *self;
        let (plain, plain_codes): (&mut [u8], &mut [u32]) = (arena.take(counts.len()), arena.take(counts.len()));
        build_binary(isa, counts, limit as u32, flags, plain, codes.is_some().then_some(plain_codes), arena)
            .map_err(|_| Error::BadBounds)?;
        let holds = is_within(least, plain, greatest);
        if holds {
            Shortcut::PlainCode.note();
            lengths.copy_from_slice(plain);
            if let Some(codes) = codes {
                codes.copy_from_slice(plain_codes);
            }
        }
        Ok(holds)
    }
}

/// The largest of `lengths`, or 0.
fn longest(lengths: &[u8]) -> u8 {
    // The last group overlaps the one before it, which spares a small alphabet a bytewise loop for the rest.
    let Some(&(mut most)) = lengths.last_chunk::<GROUP>() else { return lengths.iter().copied().fold(0, u8::max) };
    for group in lengths.as_chunks::<GROUP>().0 {
        rolled();
        most = core::array::from_fn(|lane| most[lane].max(group[lane]));
    }
    most.into_iter().fold(0, u8::max)
}

/// Whether each of `lengths` is within its bounds. With no early exit, compilers use whatever vectors there are.
fn is_within(least: &[u8], lengths: &[u8], greatest: &[u8]) -> bool {
    let excess = |((&least, &length), &greatest): ((&u8, &u8), &u8)| {
        least.saturating_sub(length) | length.saturating_sub(greatest)
    };
    least.iter().zip(lengths).zip(greatest).map(excess).fold(0, |all, excess| all | excess) == 0
}
