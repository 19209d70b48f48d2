//! What a block costs, and what its tokens cost under its code.
use crate::Error;
use crate::deflate::alphabet::{BLOCK_HEADER_BITS, Counts, MAX_LENGTH, MEANINGS, Match, SYMBOLS};
use crate::deflate::memory::table_builder;
use crate::deflate::tally::{Tally, stored_size};
use crate::deflate::write::stored_bits;
use llhc::TableBuilder;

/// A block's counts, its bits in the cheapest form, and the lengths of its code.
pub struct Priced {
    pub counts: Counts,
    pub bits: u64,
    /// The dynamic code's, unless the fixed code is cheaper.
    lengths: [u8; SYMBOLS],
}

impl Priced {
    /// The prices under the block's code, where a symbol with no codeword costs `penalty` bits more than the longest.
    pub fn prices(&self, penalty: u8) -> Prices {
        let missing = self.lengths.iter().fold(0, |longest, &length| longest.max(length)) + penalty;
        Prices(std::array::from_fn(|symbol| {
            MEANINGS[symbol].extra_bits + if self.lengths[symbol] == 0 { missing } else { self.lengths[symbol] }
        }))
    }
}

/// The bits of each symbol, with its extra bits.
pub struct Prices([u8; SYMBOLS]);

impl Prices {
    #[inline(always)]
    pub fn of_symbol(&self, symbol: u16) -> i32 {
        self.0[usize::from(symbol)].into()
    }

    #[inline(always)]
    pub fn of_match(&self, token: Match) -> i32 {
        self.of_symbol(token.symbols[0]) + self.of_symbol(token.symbols[1])
    }

    /// The bits that a match saves over its `spelling`, which may be negative. One too long to spell saves any number.
    #[inline(always)]
    pub fn saving(&self, token: Match, spelling: &[u8]) -> i32 {
        if spelling.is_empty() {
            return i32::MAX;
        }
        spelling.iter().map(|&byte| self.of_symbol(byte.into())).sum::<i32>() - self.of_match(token)
    }
}

pub struct Pricer(TableBuilder<'static>);

impl Pricer {
    pub fn new(effort: u32) -> Result<Self, Error> {
        table_builder(effort).map(Self)
    }

    pub fn price(&mut self, counts: Counts) -> Result<Priced, Error> {
        let (tally, mut lengths) = (Tally::of(&counts), [0; SYMBOLS]);
        let dynamic = self.0.build(&counts, MAX_LENGTH, &mut lengths, None, None)?;
        if tally.fixed_bits < dynamic.table + dynamic.data {
            lengths = MEANINGS.map(|meaning| meaning.fixed_length);
        }
        let coded = BLOCK_HEADER_BITS + tally.fixed_bits.min(dynamic.table + dynamic.data) + tally.extra_bits;
        // The padding is not known yet. It is as after another stored block.
        let stored = stored_size(&counts).map_or(u64::MAX, |size| stored_bits(0, size));
        Ok(Priced { counts, bits: coded.min(stored), lengths })
    }
}
