//! What was learnt from storing a code: its size, and prices for another round.

use crate::table::tokens::{Prices, TOKENS};
use crate::table::units::{BIT, log2, price_of};

/// A token's place in the table: DEFLATE and WebP take three bits to state its length.
const PLACE: u8 = 3 * BIT as u8;
/// What each use of a rare token is charged for that place, by the number of uses: about two bits shared among them.
const PLACE_BY_USES: [u8; 8] = [PLACE, 16, 8, 5, 4, 3, 2, 2];
/// No price is lower. A token's codeword has a whole bit, however frequent it is.
pub(super) const LEAST_PRICE: u8 = BIT as u8 / 2;

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    /// Of the table and the data together.
    pub(super) bits: u64,
    /// How often the table uses each token, and the length of its codeword.
    pub(super) uses: [u32; TOKENS],
    pub(super) token_lengths: [u8; TOKENS],
}

impl Outcome {
    /// Each token's information, and its part of its place in the table.
    #[inline(never)]
    pub(super) fn by_frequency(&self) -> Prices {
        let all = log2(self.uses.iter().sum::<u32>().max(1));
        Prices(self.uses.map(|uses| {
            let information = price_of(all - log2(uses.max(1))) as u8;
            (information + PLACE_BY_USES.get(uses as usize).copied().unwrap_or(0)).max(LEAST_PRICE)
        }))
    }

    /// Each token's codeword. One that has none costs the longest, and a place.
    #[inline(never)]
    pub(super) fn by_code(&self) -> Prices {
        match self.token_lengths.iter().copied().max().unwrap_or(0) * BIT as u8 {
            0 => self.by_frequency(),
            most => {
                Prices(self.token_lengths.map(|length| if length == 0 { most + PLACE } else { length * BIT as u8 }))
            }
        }
    }
}
