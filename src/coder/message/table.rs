//! A coded block's table: the used symbols in rising order, as *tokens* under a small code of their own.
//!
//! A token gives the next symbol's length, or skips a gap of unused symbols. The table ends when the code is complete.
//! Work on a table is in proportion to its tokens, whatever the alphabet.

use crate::coder::bits::{Writer, word_at};
use crate::coder::code::{Census, MAX_LENGTH, WHOLE, share};
use crate::error::{Error, require};
use crate::huffman::{Flags, build_binary};
use crate::memory::Arena;
use crate::simd::Isa;
use crate::simd::stream::compiled_for;
use core::hint::select_unpredictable;

/// A gap of class `k` skips from 2^k to 2^(k + 1) - 1 symbols. `k` bits follow its token.
const GAP_CLASSES: usize = 16;
const MAX_TOKENS: usize = MAX_LENGTH + GAP_CLASSES;
/// The bits of the longest length less 1, and of the number of classes.
const FIELD_BITS: u32 = 5;
const HEADER_BITS: u32 = 2 * FIELD_BITS + 1;
/// The bits that hold a token's length, and so the longest that it can be.
const TOKEN_LENGTH_BITS: u32 = 3;
const TOKEN_LIMIT: u32 = (1 << TOKEN_LENGTH_BITS) - 1;
/// With fewer symbols, relative lengths seldom save enough to be worth the look.
const RELATIVE_FROM: usize = 257;

/// The used symbols, rising, and their lengths.
#[derive(Clone, Copy)]
pub(super) struct Listing<'a> {
    pub(super) symbols: &'a [u16],
    pub(super) lengths: &'a [u8],
}

impl Listing<'_> {
    /// The unused symbols before each used one.
    #[inline(always)]
    fn gaps(self) -> impl Iterator<Item = u32> {
        self.symbols
            .iter()
            .scan(0, |next, &symbol| Some(u32::from(symbol) - core::mem::replace(next, u32::from(symbol) + 1)))
    }

    /// Each length's token: how far it is past the length before, or if not `relative` past 0, around the `longest`.
    #[inline(always)]
    fn length_tokens(self, longest: usize, relative: bool) -> impl Iterator<Item = usize> {
        self.lengths.iter().scan(0, move |base, &length| {
            let length = usize::from(length);
            let token = length - 1 + select_unpredictable(length > *base, 0, longest) - *base;
            *base = if relative { length } else { 0 };
            Some(token)
        })
    }
}

/// A table that is ready to write.
pub(super) struct Plan<'a> {
    listing: Listing<'a>,
    longest: usize,
    classes: usize,
    relative: bool,
    /// The tokens of the lengths, and then those of the classes.
    token_lengths: [u8; MAX_TOKENS],
    token_codes: [u32; MAX_TOKENS],
    pub(super) bits: usize,
}

impl<'a> Plan<'a> {
    /// `census` is that of the listing, a complete code.
    pub(super) fn new(
        isa: Option<Isa>,
        listing: Listing<'a>,
        census: &Census,
        arena: Arena<'_>,
    ) -> Result<Self, Error> {
        let longest = census.iter().rposition(|&count| count > 0).unwrap_or(0);
        let mut uses = [0_u32; MAX_TOKENS];
        uses.iter_mut().zip(&census[1..]).for_each(|(uses, &count)| *uses = count as u32);
        let mut relative = false;
        if listing.symbols.len() >= RELATIVE_FROM {
            let mut others = [0_u32; MAX_TOKENS];
            listing.length_tokens(longest, true).for_each(|token| others[token] += 1);
            // The tokens that are more often alike are nearly always the cheaper.
            let alike = |uses: &[u32]| uses[..longest].iter().map(|&uses| u64::from(uses).pow(2)).sum::<u64>();
            relative = alike(&others) > alike(&uses);
            uses = if relative { others } else { uses };
        }
        // The bits of a gap are its class plus 1, or 0 if there is none.
        let mut by_bits = [0_u32; 33];
        listing.gaps().for_each(|gap| by_bits[(2 * gap + 1).ilog2() as usize] += 1);
        let classes = by_bits.iter().rposition(|&gaps| gaps > 0).unwrap_or(0);
        let tokens = longest + classes;
        uses[longest..tokens].copy_from_slice(&by_bits[1..=classes]);

        let (mut token_lengths, mut token_codes) = ([0; MAX_TOKENS], [0; MAX_TOKENS]);
        let (lengths, codes) = (&mut token_lengths[..tokens], &mut token_codes[..tokens]);
        build_binary(isa, &uses[..tokens], TOKEN_LIMIT, Flags::NONE, lengths, Some(codes), arena)?;
        let token_bits = |token: usize| usize::from(token_lengths[token]) + token.saturating_sub(longest);
        let bits = (0..tokens).map(|token| TOKEN_LENGTH_BITS as usize + uses[token] as usize * token_bits(token));
        let bits = HEADER_BITS as usize + bits.sum::<usize>();
        Ok(Self { listing, longest, classes, relative, token_lengths, token_codes, bits })
    }

    pub(super) fn write(&self, isa: Option<Isa>, bytes: &mut [u8]) {
        compiled_for(
            isa,
            #[inline(always)]
            move || {
                let mut writer = Writer::new(bytes, 0);
                let fields = ((self.longest - 1) << FIELD_BITS | self.classes) << 1 | usize::from(self.relative);
                writer.put_number(fields as u32, HEADER_BITS);
                for &length in &self.token_lengths[..self.longest + self.classes] {
                    writer.put_number(length.into(), TOKEN_LENGTH_BITS);
                }
                // For each size of gap in bits: what to add to a gap to put its token before it, and the bits of both.
                let mut gap_rules = [(0_u32, 0_u32); 32];
                for class in 0..self.classes {
                    let token = self.longest + class;
                    let bias = self.token_codes[token].wrapping_sub(1) << class;
                    gap_rules[class + 1] = (bias, u32::from(self.token_lengths[token]) + class as u32);
                }
                for (gap, token) in self.listing.gaps().zip(self.listing.length_tokens(self.longest, self.relative)) {
                    let (bias, gap_bits) = gap_rules[(2 * gap + 1).ilog2() as usize];
                    let length = u32::from(self.token_lengths[token]);
                    writer.put_number(gap.wrapping_add(bias) << length | self.token_codes[token], gap_bits + length);
                }
            },
        );
    }
}

/// What the bits that start with a token's codeword mean.
#[derive(Clone, Copy, Default)]
#[repr(C, align(4))]
struct Meaning {
    /// Those of the codeword and of a gap's number; 0 for no token.
    bits: u8,
    /// The token plus 1, or 0 for a gap.
    length: u8,
    /// The least symbols that it passes. The bits below that come from the gap's number.
    least_advance: u16,
}

/// What reading a table gave, besides the listing.
pub(super) struct Table {
    pub(super) used: usize,
    pub(super) census: Census,
    pub(super) bits: usize,
}

/// Reads a table from anyone into `symbols` and `lengths`, which are equally long. Every symbol must be below `alphabet`.
/// Zeros follow `bytes`, so the caller must check where the table ended.
pub(super) fn read(
    isa: Option<Isa>,
    bytes: &[u8],
    alphabet: usize,
    symbols: &mut [u16],
    lengths: &mut [u8],
) -> Result<Table, Error> {
    let fields = (word_at(bytes, 0) >> (64 - HEADER_BITS)) as usize;
    let (longest, classes) = ((fields >> (FIELD_BITS + 1)) + 1, (fields >> 1) % (1 << FIELD_BITS));
    let base_mask = if fields % 2 == 1 { usize::MAX } else { 0 };
    let start = HEADER_BITS as usize + TOKEN_LENGTH_BITS as usize * (longest + classes);
    require(HEADER_BITS as usize <= 8 * bytes.len(), Error::Truncated)?;
    require(classes <= GAP_CLASSES, Error::BadMessage)?;
    require(start <= 8 * bytes.len(), Error::Truncated)?;
    let mut meanings = [Meaning::default(); 1 << TOKEN_LIMIT];
    read_token_code(bytes, longest, classes, &mut meanings)?;

    compiled_for(
        isa,
        #[inline(always)]
        move || {
            let (mut position, mut used, mut next, mut base, mut taken) = (start, 0, 0, 0, 0);
            let mut census = [0; MAX_LENGTH + 1];
            // Each turn passes a symbol or more, and takes a bit or more. Gaps and lengths mix with no pattern, so a
            // gap goes through the same steps, as a length of 0 that the next symbol overwrites.
            'words: loop {
                let mut word = word_at(bytes, position);
                for _ in 0..2 {
                    let meaning = meanings[(word >> (64 - TOKEN_LIMIT)) as usize];
                    position += usize::from(meaning.bits);
                    require(position <= 8 * bytes.len(), Error::Truncated)?;
                    require(meaning.bits > 0 && next < alphabet, Error::BadMessage)?;
                    require(next < symbols.len().min(lengths.len()), Error::BadSymbol)?;
                    let is_length = meaning.length > 0;
                    let length = usize::from(meaning.length) + base;
                    let length = select_unpredictable(length > longest, length.wrapping_sub(longest), length);
                    base = select_unpredictable(is_length, length & base_mask, base);
                    let length = select_unpredictable(is_length, length, 0);
                    (symbols[used], lengths[used]) = (next as u16, length as u8);
                    used += usize::from(is_length);
                    census[length] += 1;
                    taken += share(is_length.into(), length as u32);
                    if taken >= WHOLE {
                        break 'words;
                    }
                    let least = usize::from(meaning.least_advance);
                    next += least + (word.rotate_left(meaning.bits.into()) as usize & (least - 1));
                    word <<= meaning.bits;
                }
            }
            require(taken == WHOLE, Error::BadMessage)?;
            Ok(Table { used, census, bits: position })
        },
    )
}

fn read_token_code(bytes: &[u8], longest: usize, classes: usize, meanings: &mut [Meaning]) -> Result<(), Error> {
    // For each length, the set of its tokens.
    let mut sets = [0_u64; TOKEN_LIMIT as usize + 1];
    for token in 0..longest + classes {
        let word = word_at(bytes, HEADER_BITS as usize + TOKEN_LENGTH_BITS as usize * token);
        sets[(word >> (64 - TOKEN_LENGTH_BITS)) as usize] |= 1 << token;
    }
    let mut free = meanings;
    for (length, mut set) in (0..).zip(sets).skip(1) {
        while set != 0 {
            let token = set.trailing_zeros() as usize;
            set &= set - 1;
            let class = token.saturating_sub(longest) as u8;
            let meaning = Meaning {
                bits: length + class,
                length: if token < longest { token as u8 + 1 } else { 0 },
                least_advance: 1 << class,
            };
            free.split_off_mut(..1 << (TOKEN_LIMIT as u8 - length)).ok_or(Error::BadMessage)?.fill(meaning);
        }
    }
    Ok(())
}
