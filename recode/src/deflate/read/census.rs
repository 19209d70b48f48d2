//! Counts a block's symbols, and checks that its matches stay in the content.
use crate::deflate::alphabet::{Counts, END_OF_BLOCK, MEANINGS, Match, SYMBOLS, Visitor};
use crate::deflate::tally::Tally;
use crate::error::{Error, require};

/// How far back a match may start.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The bytes that the stream has yielded.
    content_size: u64,
    window: u32,
}

impl Reach {
    pub fn new(window: u32) -> Self {
        Self { content_size: 0, window }
    }
}

pub struct Census {
    /// They wrap around only in a block whose tally leaves them out.
    counts: Counts,
    /// The block's codewords in the fixed code.
    fixed_bits: u64,
    extra_bits: u64,
    pub reach: Reach,
}

impl Census {
    pub fn new(reach: Reach) -> Self {
        Self { counts: [0; SYMBOLS], fixed_bits: 0, extra_bits: 0, reach }
    }

    pub fn start_block(&mut self) {
        self.counts.fill(0);
        (self.fixed_bits, self.extra_bits) = (0, 0);
        self.add(END_OF_BLOCK);
    }

    pub fn tally(&self) -> Tally<'_> {
        // Every symbol has five bits or more in the fixed code.
        let counts = (self.fixed_bits / 5 <= u32::MAX.into()).then_some(&self.counts);
        Tally { counts, fixed_bits: self.fixed_bits, extra_bits: self.extra_bits }
    }

    #[inline(always)]
    fn add(&mut self, symbol: usize) {
        self.counts[symbol] = self.counts[symbol].wrapping_add(1);
        self.fixed_bits += u64::from(MEANINGS[symbol].fixed_length);
    }
}

impl Visitor for Census {
    #[inline(always)]
    fn literal(&mut self, byte: u8) -> Result<(), Error> {
        self.add(byte.into());
        self.reach.content_size += 1;
        Ok(())
    }

    #[inline(always)]
    fn matched(&mut self, token: Match) -> Result<(), Error> {
        for symbol in token.symbols.map(usize::from) {
            self.add(symbol);
            self.extra_bits += u64::from(MEANINGS[symbol].extra_bits);
        }
        let distance = token.distance() as u64;
        require(distance <= self.reach.content_size, "a match starts before the content")?;
        self.reach.content_size += token.size() as u64;
        require(distance <= self.reach.window.into(), "a match reaches past the window that the zlib header declares")
    }
}
