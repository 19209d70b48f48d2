//! DEFLATE's symbols, numbered as llhc counts them: literals and lengths, then distances.
use crate::Error;

pub const END_OF_BLOCK: usize = 256;
pub const FIRST_DISTANCE: usize = 288;
pub const SYMBOLS: usize = 320;
/// How many symbols of each kind a block may use. The fixed code has two more of each.
pub const USABLE_LITERALS: usize = 286;
pub const USABLE_DISTANCES: usize = 30;
pub const MAX_LENGTH: u32 = 15;
/// The most bytes that a match yields, and the symbol that says so with no extra bits.
pub const MAX_MATCH: usize = 258;
pub const MAX_MATCH_SYMBOL: u16 = 285;
pub const MAX_DISTANCE: usize = 1 << 15;

/// The values of a block's type field.
pub const STORED: u32 = 0;
pub const FIXED: u32 = 1;
pub const DYNAMIC: u32 = 2;
/// The flag of the last block, and the type field.
pub const BLOCK_HEADER_BITS: u64 = 3;
/// The most bytes in a stored block, and the bits that give their number twice.
pub const MAX_STORED: usize = 0xffff;
pub const STORED_SIZE_BITS: u64 = 32;

/// How often a block has each symbol, its end included.
pub type Counts = [u32; SYMBOLS];

/// What the format says of a symbol.
#[derive(Clone, Copy)]
pub struct Meaning {
    /// The bytes that it yields, or the distance that it stands for, before its extra bits are added.
    pub base: u16,
    pub extra_bits: u8,
    /// Its length in the fixed code.
    pub fixed_length: u8,
}

pub static MEANINGS: [Meaning; SYMBOLS] = {
    let mut meanings = [Meaning { base: 0, extra_bits: 0, fixed_length: 0 }; SYMBOLS];
    let (mut symbol, mut next_base) = (0, 0);
    while symbol < SYMBOLS {
        let (base, extra_bits) = match symbol {
            0..END_OF_BLOCK => (1, 0),
            END_OF_BLOCK => (0, 0),
            257 => (3, 0),
            258..285 => (next_base, symbol.saturating_sub(261) / 4),
            285 => (258, 0),
            FIRST_DISTANCE => (1, 0),
            289..318 => (next_base, symbol.saturating_sub(290) / 2),
            _ => (0, 0),
        };
        let fixed_length = match symbol {
            0..144 | 280..FIRST_DISTANCE => 8,
            144..END_OF_BLOCK => 9,
            END_OF_BLOCK..280 => 7,
            _ => 5,
        };
        meanings[symbol] = Meaning { base, extra_bits: extra_bits as u8, fixed_length };
        next_base = base + (1 << extra_bits);
        symbol += 1;
    }
    meanings
};

/// A match as it is written: a length symbol and a distance symbol, and the value of each one's extra bits.
#[derive(Clone, Copy)]
pub struct Match {
    pub symbols: [u16; 2],
    pub extras: [u16; 2],
}

impl Match {
    /// The bytes that it yields.
    #[inline]
    pub fn size(self) -> usize {
        self.value(0)
    }

    #[inline]
    pub fn distance(self) -> usize {
        self.value(1)
    }

    #[inline]
    fn value(self, part: usize) -> usize {
        usize::from(MEANINGS[usize::from(self.symbols[part])].base + self.extras[part])
    }
}

/// Takes a block's tokens, which are its literals and its matches, in order.
pub trait Visitor {
    fn literal(&mut self, byte: u8) -> Result<(), Error>;
    fn matched(&mut self, token: Match) -> Result<(), Error>;

    /// Whether a reader should pause before the next token.
    fn is_full(&self) -> bool {
        false
    }
}

/// A length and a codeword for each symbol, the codeword's first bit lowest.
pub struct Code {
    pub lengths: [u8; SYMBOLS],
    pub words: [u32; SYMBOLS],
}

impl Code {
    pub fn fixed() -> Result<Self, llhc::Error> {
        let mut code = Self { lengths: MEANINGS.map(|meaning| meaning.fixed_length), words: [0; SYMBOLS] };
        for part in [0..FIRST_DISTANCE, FIRST_DISTANCE..SYMBOLS] {
            llhc::codes(&code.lengths[part.clone()], llhc::Flags::DEFLATE, &mut code.words[part])?;
        }
        Ok(code)
    }
}
