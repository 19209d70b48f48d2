//! Reads blocks as tokens. It never expands a match, so it needs no window.
use super::lookup::Lookup;
use crate::deflate::alphabet::{
    Code, DYNAMIC, END_OF_BLOCK, FIRST_DISTANCE, FIXED, MEANINGS, Match, STORED, SYMBOLS, USABLE_DISTANCES,
    USABLE_LITERALS, Visitor,
};
use crate::deflate::bits::{Reader, low};
use crate::error::{Error, require};

/// The order in which a header gives the lengths of the code for lengths.
const PRECODE_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// A block past its header. It can be walked any number of times.
#[derive(Clone, Copy)]
pub enum Body<'a> {
    Stored(&'a [u8]),
    Coded(&'a Lookups),
}

impl Body<'_> {
    /// Visits the tokens, moves `reader` past them, and returns whether the block has ended. It has not if the visitor
    /// is full: then another call goes on. A stored block is visited whole.
    pub fn walk(self, reader: &mut Reader, visitor: &mut impl Visitor) -> Result<bool, Error> {
        match self {
            Self::Stored(bytes) => bytes.iter().try_for_each(|&byte| visitor.literal(byte)).map(|()| true),
            Self::Coded(lookups) => lookups.walk(reader, visitor),
        }
    }
}

/// A block's two codes.
pub struct Lookups {
    literals: Lookup,
    distances: Lookup,
}

impl Lookups {
    fn new() -> Result<Self, Error> {
        Ok(Self { literals: Lookup::new()?, distances: Lookup::new()? })
    }

    fn set(&mut self, lengths: &[u8], literals: usize) -> Result<(), Error> {
        self.literals.set(&lengths[..literals])?;
        self.distances.set(&lengths[literals..])
    }

    fn walk(&self, reader: &mut Reader, visitor: &mut impl Visitor) -> Result<bool, Error> {
        while !visitor.is_full() {
            let (symbol, extra) = read_symbol(reader, &self.literals, 0, USABLE_LITERALS)?;
            if let Ok(byte) = u8::try_from(symbol) {
                visitor.literal(byte)?;
            } else if usize::from(symbol) == END_OF_BLOCK {
                return Ok(true);
            } else {
                let distance = read_symbol(reader, &self.distances, FIRST_DISTANCE, USABLE_DISTANCES)?;
                visitor.matched(Match { symbols: [symbol, distance.0], extras: [extra, distance.1] })?;
            }
        }
        Ok(false)
    }
}

/// Reads one of the `usable` symbols from `first` on, and the value of its extra bits.
#[inline(always)]
fn read_symbol(reader: &mut Reader, lookup: &Lookup, first: usize, usable: usize) -> Result<(u16, u16), Error> {
    let bits = reader.peek();
    let (index, length) = lookup.find(bits);
    if index >= usable {
        reader.skip(length)?;
        return Err(Error::corrupt("a block holds an invalid codeword"));
    }
    let symbol = first + index;
    let extra_bits = MEANINGS[symbol].extra_bits.into();
    reader.skip(length + extra_bits)?;
    Ok((symbol as u16, low(bits >> length, extra_bits) as u16))
}

/// Reads blocks' headers.
pub struct Parser {
    fixed: Lookups,
    dynamic: Lookups,
    precode: Lookup,
}

impl Parser {
    pub fn new(fixed_code: &Code) -> Result<Self, Error> {
        let mut fixed = Lookups::new()?;
        fixed.set(&fixed_code.lengths, FIRST_DISTANCE)?;
        Ok(Self { fixed, dynamic: Lookups::new()?, precode: Lookup::new()? })
    }

    /// Reads a header from its type field on. A stored block's bytes are read with it.
    pub fn open<'a, 'r: 'a>(&'a mut self, reader: &mut Reader<'r>) -> Result<Body<'a>, Error> {
        match reader.take(2)? {
            STORED => {
                reader.take_bytes(0)?;
                let (size, complement) = (reader.take(16)?, reader.take(16)?);
                require(size ^ complement == 0xffff, "a stored block's two lengths disagree")?;
                reader.take_bytes(size as usize).map(Body::Stored)
            }
            FIXED => Ok(Body::Coded(&self.fixed)),
            DYNAMIC => self.read_table(reader).map(|()| Body::Coded(&self.dynamic)),
            _ => Err(Error::corrupt("a block has the reserved type")),
        }
    }

    fn read_table(&mut self, reader: &mut Reader) -> Result<(), Error> {
        let literals = reader.take(5)? as usize + 257;
        let distances = reader.take(5)? as usize + 1;
        let given = reader.take(4)? as usize + 4;
        require(literals <= USABLE_LITERALS && distances <= USABLE_DISTANCES, "a block's code has too many symbols")?;

        let mut precode = [0; PRECODE_ORDER.len()];
        for &token in &PRECODE_ORDER[..given] {
            precode[token] = reader.take(3)? as u8;
        }
        self.precode.set(&precode)?;

        let lengths = &mut [0; SYMBOLS][..literals + distances];
        let mut filled = 0;
        while filled < lengths.len() {
            let (token, width) = self.precode.find(reader.peek());
            reader.skip(width)?;
            let (length, run) = match token {
                0..16 => (token as u8, 1),
                16 if filled > 0 => (lengths[filled - 1], 3 + reader.take(2)? as usize),
                17 => (0, 3 + reader.take(3)? as usize),
                18 => (0, 11 + reader.take(7)? as usize),
                _ => return Err(Error::corrupt("a block's header holds an invalid codeword")),
            };
            require(filled + run <= lengths.len(), "a run of code lengths passes the last symbol")?;
            lengths[filled..filled + run].fill(length);
            filled += run;
        }
        require(llhc::completeness(&precode) == llhc::Completeness::Complete, "a block's code is incomplete")?;
        require(lengths[END_OF_BLOCK] > 0, "a block's code cannot end the block")?;
        self.dynamic.set(lengths, literals)
    }
}
