//! The tokens that tables are made of, and what each is taken to cost.

use super::units::{BIT, Price};

/// Tokens 0 to 15 are lengths. This one repeats a length.
pub(super) const REPEAT: usize = 16;
pub(super) const FEW_ZEROS: usize = 17;
pub(super) const MANY_ZEROS: usize = 18;
pub(super) const TOKENS: usize = 19;

/// The bits that follow each token from `REPEAT` on, to give its run's length.
pub(super) const EXTRA_BITS: [u32; 3] = [2, 3, 7];

/// The shortest and the longest run of each token from `REPEAT` on.
pub(super) const SHORTEST: [usize; 3] = [3, 3, 11];
pub(super) const LONGEST: [usize; 3] = [6, 10, 138];
/// No token stands for a shorter run.
pub(super) const SHORTEST_RUN: usize = SHORTEST[0];

/// An *item* is a token with its extra bits, in a byte: a length, or one of these plus the extra bits.
pub(super) const FIRST_ITEMS: [u8; 3] = [16, 20, 28];

/// The delta grammar has no tokens. This is the price of each step from one length to the next.
pub(super) const STEP: Price = 2 * BIT;

/// The `Price` of each token, without its extra bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Prices(pub(super) [u8; TOKENS]);

impl Prices {
    /// For a table whose tokens have not been counted. At 3 bits each, every run is worth its token.
    pub(super) const USUAL: Self = Self([3 * BIT as u8; TOKENS]);

    /// Enough to keep a token out of use where there is a choice: about three times the longest real one.
    pub(super) const FORBIDDEN: u8 = 20 * BIT as u8;

    /// With the extra bits.
    #[inline(always)]
    pub(super) fn of(&self, token: usize) -> Price {
        Price::from(self.0[token]) + token.checked_sub(REPEAT).map_or(0, |run| EXTRA_BITS[run] as Price * BIT)
    }
}
