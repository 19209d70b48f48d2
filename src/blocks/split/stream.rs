//! The symbols of one call, and where a block may end among them.

use crate::blocks::deflate::{DISTANCES, END_OF_BLOCK, LENGTHS};
use crate::error::{Error, require};
use crate::simd::entropy::float_kernel;
use crate::table::{Format, Setup};
use core::ops::Range;

/// Symbols that are all within the alphabet, and in whole matches.
#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    pub(super) symbols: &'a [u16],
    pub(super) max_block: usize,
    /// No block starts with a symbol from this one on: DEFLATE's distances.
    pub(super) first_tied: u16,
}

float_kernel! {
    /// It uses no floats, but the compiler's own vectors are wider where there are those.
    fn largest(_f, symbols: &[u16]) -> u16 {
        symbols.iter().fold(0, |largest, &symbol| symbol.max(largest))
    }
}

#[inline(always)]
fn is_in(symbol: u16, range: Range<usize>) -> bool {
    symbol.wrapping_sub(range.start as u16) < range.len() as u16
}

#[inline(always)]
fn is_forbidden(symbol: u16) -> bool {
    !(is_in(symbol, 0..END_OF_BLOCK) | is_in(symbol, LENGTHS) | is_in(symbol, DISTANCES))
}

float_kernel! {
    /// Whether each symbol is a literal, or a length and the distance after it. There is at least one.
    fn is_deflate(_f, symbols: &[u16]) -> bool {
        let (first, last) = (symbols[0], symbols[symbols.len() - 1]);
        let faults = symbols.iter().zip(&symbols[1..]).fold(0, |faults: u16, (&symbol, &next)| {
            faults | u16::from(is_forbidden(next) | (is_in(symbol, LENGTHS) != is_in(next, DISTANCES))).wrapping_neg()
        });
        faults == 0 && !is_forbidden(first) && !is_in(first, DISTANCES) && !is_in(last, LENGTHS)
    }
}

impl<'a> Stream<'a> {
    pub(super) fn checked(setup: Setup, symbols: &'a [u16], alphabet: usize, max_block: usize) -> Result<Self, Error> {
        let has_matches = setup.format == Format::Deflate;
        // Sound symbols take one pass. Only a fault takes more, to name it.
        let is_sound = symbols.is_empty() || has_matches && is_deflate(setup.isa, symbols);
        if !is_sound {
            require(usize::from(largest(setup.isa, symbols)) < alphabet, Error::BadSymbol)?;
            if has_matches {
                let has_forbidden = symbols.iter().any(|&symbol| is_forbidden(symbol));
                return Err(if has_forbidden { Error::ForbiddenSymbol } else { Error::BrokenMatch });
            }
        }
        Ok(Self { symbols, max_block, first_tied: if has_matches { DISTANCES.start as u16 } else { u16::MAX } })
    }

    pub(super) fn len(self) -> usize {
        self.symbols.len()
    }

    /// The last place up to `place` where a block may end. It is at most one before.
    #[inline(always)]
    pub(super) fn end_by(self, place: usize) -> usize {
        self.symbols.get(place).map_or(self.len(), |&next| place - usize::from(next >= self.first_tied))
    }

    /// Adds `step`, modulo 2^32, to the count of each symbol at `places`.
    #[inline(never)]
    pub(super) fn count(self, places: Range<usize>, step: u32, counts: &mut [u32]) {
        let mut add = |symbol: &u16| counts[usize::from(*symbol)] = counts[usize::from(*symbol)].wrapping_add(step);
        let (fours, rest) = self.symbols[places].as_chunks::<4>();
        fours.iter().for_each(|four| four.iter().for_each(&mut add));
        rest.iter().for_each(add);
    }
}
