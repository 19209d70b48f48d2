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
//! `rows` does just that, for any input. `small`, `few` and `window` find the same lengths faster, or decline.

mod bytes;
mod few;
mod gap;
mod rows;
mod small;
mod trial;
mod window;

use super::canonical;
use super::flags::Flags;
use super::lengths::first_codewords;
use super::small::portable::Solved;
use super::small::vector::Guard;
use crate::error::{Error, require};
use crate::memory::Arena;
use crate::simd::Isa;
use bytes::{hold, longest};
use trial::Plain;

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
        let least = least.unwrap_or_else(|| {
            let zeros: &mut [u8] = arena.take(counts.len());
            zeros.fill(0);
            zeros
        });
        let problem = Problem { counts, least, greatest, limit: limit.into(), flags, isa };

        let is_built = super::small::suits(counts.len(), flags)
            && match isa {
                Some(isa) => problem.build_small(isa, lengths, codes.as_deref_mut(), arena.scope()),
                None => problem.build_few(lengths, codes.as_deref_mut(), arena.scope()),
            };
        if is_built { Ok(()) } else { problem.build(lengths, codes, arena) }
    }
}

impl Problem<'_> {
    /// Returns `false`, with no output written, if the portable routes for small alphabets decline.
    #[inline(always)]
    fn build_few(&self, lengths: &mut [u8], mut codes: Option<&mut [u32]>, mut arena: Arena<'_>) -> bool {
        let Self { counts, least, greatest, limit, flags, .. } = *self;
        let mut broken = None;
        let guard: &mut dyn FnMut(&Solved) -> bool = &mut |solved| {
            let holds = hold(least, &solved.lengths, greatest);
            if !holds {
                broken = Some(*solved);
            }
            holds
        };
        // Hidden from the compiler, which would copy it into programs that need no bounds.
        let guard = Some(core::hint::black_box(guard));
        if super::small::portable::build(counts, limit as u32, flags, lengths, codes.as_deref_mut(), guard) {
            return true;
        }
        let Some(plain) = &broken else { return false };
        let mut census = [0; MAX_LENGTH + 1];
        let is_solved = few::solve(self, plain, lengths, &mut census, arena.scope());
        if is_solved {
            self.finish(&mut census, lengths, codes, arena);
        }
        is_solved
    }

    /// Returns `false`, with no output written, if the vector routes for small alphabets decline.
    #[inline(always)]
    fn build_small(&self, isa: Isa, lengths: &mut [u8], mut codes: Option<&mut [u32]>, mut arena: Arena<'_>) -> bool {
        let Self { counts, least, greatest, limit, flags, .. } = *self;
        let mut guard = Guard { least, greatest, broken_by: None };
        if super::small::vector::build(
            isa,
            counts,
            limit as u32,
            flags,
            lengths,
            codes.as_deref_mut(),
            Some(&mut guard),
        ) {
            return true;
        }
        let Some(height) = guard.broken_by else { return false };
        let (mut census, cut) = ([0; MAX_LENGTH + 1], limit.min(height.max(longest(least).into()) + 1));
        let is_solved = small::solve(isa, self, cut, lengths, &mut census, arena.scope());
        if is_solved {
            self.finish(&mut census, lengths, codes, arena);
        }
        is_solved
    }

    /// Takes any input.
    #[inline(never)]
    fn build(&self, lengths: &mut [u8], mut codes: Option<&mut [u32]>, mut arena: Arena<'_>) -> Result<(), Error> {
        let (mut scope, mut census) = (arena.scope(), [0; MAX_LENGTH + 1]);
        let Some(plain) = Plain::try_out(self, lengths, codes.as_deref_mut(), &mut scope)? else { return Ok(()) };
        if !window::solve(self, &plain, lengths, &mut census, scope) {
            census.fill(0);
            rows::solve(self, lengths, &mut census, arena.scope())?;
        }
        self.finish(&mut census, lengths, codes, arena);
        Ok(())
    }

    /// Applies the last tie rule, and writes the codewords.
    #[inline(never)]
    fn finish(&self, census: &mut Census, lengths: &mut [u8], codes: Option<&mut [u32]>, arena: Arena<'_>) {
        let height = gap::narrow(self, lengths, census, arena);
        if let Some(codes) = codes {
            let first: [[u32; 16]; 2] = bytemuck::cast(first_codewords(&census[..=height], self.flags));
            canonical::write(self.isa, &first, height, self.flags, lengths, codes);
        }
    }
}
