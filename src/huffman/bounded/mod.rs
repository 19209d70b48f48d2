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
//!
//! The deep rows seldom matter, so they are first *cut* off a little below the plain code, and below every least
//! length. In their place, the last row gets a package for each of its leaves, of twice the weight. The `k`th lightest
//! true package holds two items no lighter than the `k`th lightest leaf, so these stand-ins can only favour deeper
//! codes. If the answer takes them all, no symbol wants to be deeper, and the cut changed nothing.

mod bytes;
mod gap;
mod rows;
mod small;
mod window;

use super::canonical;
use super::flags::Flags;
use super::lengths::first_codewords;
use super::rank::rank;
use super::request::{Method, Request};
use super::small::portable;
use super::small::vector::Guard;
use super::{general, packed};
use crate::error::{Error, require};
use crate::memory::Arena;
use crate::simd::{Isa, SENTINELS, rolled};
use crate::sort::{Keyed, MAX_SORT};
use bytes::{hold, longest};
use window::Plain;

/// The greatest bound.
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

impl Bounded<'_> {
    #[inline(always)]
    pub(super) fn build(
        &self,
        lengths: &mut [u8],
        mut codes: Option<&mut [u32]>,
        mut arena: Arena<'_>,
    ) -> Result<(), Error> {
        let Self { counts, least, greatest, flags, isa } = *self;
        let limit = longest(greatest).max(1);
        require(usize::from(limit) <= MAX_LENGTH, Error::BadBounds)?;
        let is_small = super::small::suits(counts.len(), flags);
        let least = least.unwrap_or_else(|| {
            let zeros: &mut [u8] = arena.take(counts.len());
            zeros.fill(0);
            zeros
        });
        let problem = Problem { counts, least, greatest, limit: limit.into(), flags, isa };
        if let Some(isa) = isa.filter(|_| is_small) {
            let mut guard = Guard { least, greatest, broken_by: None };
            let wanted = codes.as_deref_mut();
            if super::small::vector::build(isa, counts, limit.into(), flags, lengths, wanted, Some(&mut guard)) {
                return Ok(());
            }
            if let Some(height) = guard.broken_by
                && problem.solve_small(isa, height, lengths, codes.as_deref_mut(), arena.scope())
            {
                return Ok(());
            }
        }
        problem.solve(lengths, codes, arena)
    }
}

impl Problem<'_> {
    /// Returns `false`, with no output written, if the small rows decline. The plain code has this `height`.
    #[inline(never)]
    fn solve_small(
        &self,
        isa: Isa,
        height: usize,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
        mut arena: Arena<'_>,
    ) -> bool {
        let mut census = [0; MAX_LENGTH + 1];
        let cut = self.limit.min(height.max(longest(self.least).into()) + 1);
        let is_solved = small::solve(isa, self, cut, lengths, &mut census, arena.scope());
        if is_solved {
            self.finish(&mut census, lengths, codes, arena);
        }
        is_solved
    }

    #[inline(never)]
    fn solve(&self, lengths: &mut [u8], codes: Option<&mut [u32]>, mut arena: Arena<'_>) -> Result<(), Error> {
        let Self { counts, least, greatest, limit, flags, isa } = *self;
        let request = Request { radix: 2, max_length: limit as u32, flags, method: Method::Merge(isa) };
        let is_small = isa.is_none() && super::small::suits(counts.len(), flags);
        let solved = if is_small { portable::solve(counts, request.max_length, flags) } else { None };
        if let Some(solved) = &solved
            && hold(least, &solved.lengths, greatest)
        {
            solved.write(request.max_length, flags, lengths, codes);
            return Ok(());
        }

        let mut scope = arena.scope();
        let symbols: &mut [u32] = scope.take(counts.len() + SENTINELS);
        let mut weights: &mut [u32] = scope.take(1 + counts.len() + SENTINELS);
        let mut reaching = [0; MAX_LENGTH];
        let (used, height, trial) = if let Some(solved) = &solved {
            (solved.rank(counts, symbols, weights), solved.reaching(&mut reaching), &solved.lengths[..counts.len()])
        } else {
            // The bounds may yet turn out to allow no code, so the trial must not touch the outputs.
            let trial: &mut [u8] = scope.take(counts.len());
            let mut scope = scope.scope();
            let used = isa
                .filter(|_| (2..=MAX_SORT).contains(&counts.len()))
                .and_then(|isa| packed::rank_exactly(isa, counts, flags, symbols, weights, scope.scope()))
                .unwrap_or_else(|| rank(counts, &request, Keyed { keys: weights, items: symbols }, scope.scope()));
            let tree = general::tree(weights, used, &request, &mut scope).map_err(|_| Error::BadBounds)?;
            tree.write_lengths(&symbols[..used], trial, scope.scope());
            if hold(least, trial, greatest) {
                lengths.copy_from_slice(trial);
                if let Some(codes) = codes {
                    tree.write_codes(trial, &request, codes, scope);
                }
                return Ok(());
            }
            reaching[..tree.height()].iter_mut().zip(0..).for_each(|(ranks, depth)| *ranks = tree.past(depth));
            weights = &mut weights[request.reserved()..];
            (used, tree.height(), &*trial)
        };
        let plain = Plain { weights, symbols: &symbols[..used], lengths: trial, reaching: &reaching[..height] };
        let mut census = [0; MAX_LENGTH + 1];
        if !window::solve(self, plain, lengths, &mut census, scope) {
            census = [0; MAX_LENGTH + 1];
            rows::solve(self, lengths, &mut census, arena.scope())?;
        }
        self.finish(&mut census, lengths, codes, arena);
        Ok(())
    }

    #[inline(never)]
    fn finish(&self, census: &mut Census, lengths: &mut [u8], codes: Option<&mut [u32]>, arena: Arena<'_>) {
        let height = gap::narrow(self, lengths, census, arena);
        if let Some(codes) = codes {
            let first: [[u32; 16]; 2] = bytemuck::cast(first_codewords(&census[..=height], self.flags));
            canonical::write(self.isa, &first, height, self.flags, lengths, codes);
        }
    }
}
