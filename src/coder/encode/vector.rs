//! Encoding bytes whose common values lie close together, such as exponents, with tables held in vectors.
//!
//! The long codewords of a canonical code start with a run of one bit. So a byte holds a codeword, or its opposite.

use super::{Appender, NO_CODE};
use crate::coder::bits::WORD_BITS;
use crate::coder::code::{Code, MEAN_UNIT, WHOLE, share};
use crate::coder::symbol::Symbols;
use crate::error::{Error, require};
use crate::huffman::Flags;
use crate::simd::stream::avx2::{Joined, MAX_STRING, ROW, ROWS, Strings};
use crate::simd::stream::with_avx2;
use crate::simd::{Isa, unrolled};

/// Fewer symbols do not repay making the tables.
const FEWEST: usize = 1024;
/// With longer codewords, eight too often pass `WORD_BITS` bits.
const MOST_MEAN_LENGTH: u32 = 11 * MEAN_UNIT / 2;
/// The share of symbols that the tables may lack. Each costs about as much as they gain on a hundred others.
const MOST_LACKING: u64 = WHOLE / 200;
/// The length of a symbol that the tables lack. Its eight are then appended one at a time.
const LACKING: u8 = 65;
/// How many consecutive bytes the tables hold. One more slot stands for all the others.
const SLOTS: usize = ROW * ROWS - 1;

pub(super) struct Tables {
    isa: Isa,
    strings: Strings,
    /// All ones if the strings are the codewords' opposites.
    flip: u64,
}

impl Tables {
    /// Tables that hold nearly all the symbols, if there are such and they are worth making.
    pub(super) fn new(isa: Option<Isa>, code: &Code<'_>, flags: Flags, symbols: Symbols<'_>) -> Option<Self> {
        let enough_bytes = symbols.width == 1 && symbols.count() >= FEWEST;
        let isa = isa.filter(|_| enough_bytes && code.shape.mean_length <= MOST_MEAN_LENGTH)?;
        let first = first_of(code)?;
        let inverted = !flags.contains(Flags::LONGEST_FIRST);
        let (mut values, mut lengths) = ([[0; ROW]; ROWS], [[LACKING; ROW]; ROWS]);
        let mut lacking = 0;
        for (length, level) in code.shape.levels() {
            let flip = if inverted { u32::MAX >> (32 - length) } else { 0 };
            for (index, &symbol) in code.symbols(level).iter().enumerate() {
                let (slot, value) =
                    (usize::from(symbol).wrapping_sub(first), (level.first_codeword + index as u32) ^ flip);
                if slot < SLOTS && value <= 255 && length <= MAX_STRING {
                    values.as_flattened_mut()[slot] = value as u8;
                    lengths.as_flattened_mut()[slot] = length as u8;
                } else {
                    lacking += share(1, length);
                }
            }
            if lacking > MOST_LACKING {
                return None;
            }
        }
        Some(Self {
            isa,
            strings: Strings::new(isa, first as u8, &values, &lengths),
            flip: if inverted { u64::MAX } else { 0 },
        })
    }

    /// Like `Appender::append`, which takes the first symbols: a `Tail` needs 64 bits, and the tables whole chunks.
    pub(super) fn append(
        &self,
        appender: &Appender<'_>,
        symbols: &[u8],
        bytes: &mut [u8],
        start: usize,
    ) -> Result<usize, Error> {
        let (first, rest) = symbols.split_at(symbols.len().min(64 + symbols.len() % 32));
        let position = appender.append(Symbols::of(first), bytes, start)?;
        let (entries, symbols) = (appender.entries, rest.as_chunks().0);
        if symbols.is_empty() {
            return Ok(position);
        }
        with_avx2(
            self.isa,
            #[inline(always)]
            move || {
                let mut tail = Tail::new(bytes, position, self.flip);
                let mut ring = [Joined::default(); 2];
                // The vector units join one chunk while the others append the one before.
                for index in 0..symbols.len() + 1 {
                    if let Some(chunk) = symbols.get(index) {
                        ring[index % 2] = self.strings.join(chunk);
                    }
                    let Some(chunk) = symbols.get(index.wrapping_sub(1)) else { continue };
                    let joined = &ring[1 - index % 2];
                    unrolled!(part in [0, 1, 2, 3] {
                        let length = joined.lengths[part] as usize;
                        if length <= WORD_BITS as usize {
                            tail.put(bytes, joined.values[part], length)?;
                        } else {
                            (tail.bits, tail.behind) = tail.after_each(bytes, entries, &chunk.as_chunks().0[part])?;
                        }
                    });
                }
                Ok(tail.position())
            },
        )
    }
}

/// The last 64 bits of a stream. Storing them all again, so that they end with its last byte, takes fewer steps than a
/// `Writer` does.
#[derive(Clone, Copy)]
struct Tail {
    /// The bits, exclusive-or `flip`.
    bits: u64,
    flip: u64,
    /// The stream's position less `WORD_BITS`. It is in the first byte to store.
    behind: usize,
}

impl Tail {
    #[inline(always)]
    fn new(bytes: &[u8], position: usize, flip: u64) -> Self {
        let behind = position - WORD_BITS as usize;
        let word = u64::from_be_bytes(bytes[behind / 8..].as_chunks().0[0]);
        Self { bits: word >> (!behind % 8) ^ flip, flip, behind }
    }

    /// Appends up to `WORD_BITS` bits, which are flipped as `bits` are.
    #[inline(always)]
    fn put(&mut self, bytes: &mut [u8], value: u64, length: usize) -> Result<(), Error> {
        self.bits = self.bits << length | value;
        self.behind += length;
        let word = (self.bits ^ self.flip) << (!self.behind % 8);
        bytes
            .get_mut(self.behind / 8..self.behind / 8 + 8)
            .ok_or(Error::OutputFull)?
            .copy_from_slice(&word.to_be_bytes());
        Ok(())
    }

    /// The `bits` and `behind` that follow from appending `symbols` one at a time.
    #[cold]
    #[inline(never)]
    fn after_each(mut self, bytes: &mut [u8], entries: &[u64], symbols: &[u8; 8]) -> Result<(u64, usize), Error> {
        for &symbol in symbols {
            let entry = entries[usize::from(symbol)];
            require(entry != NO_CODE, Error::MissingCode)?;
            let length = entry as usize % 64;
            self.put(bytes, (entry ^ self.flip) >> (64 - length), length)?;
        }
        Ok((self.bits, self.behind))
    }

    fn position(self) -> usize {
        self.behind + WORD_BITS as usize
    }
}

/// The first of `SLOTS` consecutive bytes that hold all but `MOST_LACKING` of the symbols, found from the commonest on.
fn first_of(code: &Code<'_>) -> Option<usize> {
    let (mut least, mut most, mut lacking) = (usize::MAX, 0, 0);
    for (length, level) in code.shape.levels() {
        let mut admit = |low: u16, high: u16| {
            let (low, high) = (least.min(low.into()), most.max(high.into()));
            let fits = high - low < SLOTS && high <= 255;
            (least, most) = if fits { (low, high) } else { (least, most) };
            fits
        };
        let symbols = code.symbols(level);
        if !admit(symbols[0], symbols[symbols.len() - 1]) {
            for &symbol in symbols {
                lacking += if admit(symbol, symbol) { 0 } else { share(1, length) };
                if lacking > MOST_LACKING {
                    return None;
                }
            }
        }
    }
    // The slots must not wrap around to low bytes.
    Some(least.min(256 - SLOTS))
}
