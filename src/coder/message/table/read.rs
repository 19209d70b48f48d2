//! Reading a table from anyone.

use super::{GAP_CLASSES, HEADER_BITS, Header, TOKEN_LENGTH_BITS, TOKEN_LIMIT};
use crate::coder::bits::{WORD_BITS, word_at};
use crate::coder::code::{Census, MAX_LENGTH, WHOLE};
use crate::error::{Error, require};
use crate::simd::{rolled, table};
use core::hint::select_unpredictable;

/// A used symbol, in the low half, and its length.
type Listed = u32;

/// What the bits that start with a token's codeword mean.
#[derive(Clone, Copy, Default)]
#[repr(C, align(4))]
struct Meaning {
    /// Those of the codeword and of a gap's number; 0 for no token.
    bits: u8,
    /// The token plus 1, or 0 for a gap.
    length: u8,
    /// The bits of a gap's number.
    mask: u16,
}

type Meanings = [Meaning; 1 << TOKEN_LIMIT];

pub(in crate::coder::message) struct Table<'a> {
    listing: &'a [Listed],
    pub(in crate::coder::message) census: Census,
    pub(in crate::coder::message) bits: usize,
}

impl Table<'_> {
    /// The used symbols, rising, with their lengths.
    pub(in crate::coder::message) fn symbols(&self) -> impl Iterator<Item = (u16, u8)> {
        self.listing.iter().map(|&listed| (listed as u16, (listed >> 16) as u8))
    }
}

/// Reads the table at the start of `bytes`. No message has a symbol past `alphabet`, and the coder takes none past the
/// length of `room`.
pub(in crate::coder::message) fn read<'a>(
    bytes: &[u8],
    alphabet: usize,
    room: &'a mut [Listed],
) -> Result<Table<'a>, Error> {
    let header = Header::from_bits((word_at(bytes, 0) >> (64 - HEADER_BITS)) as u32);
    require(Header::position_of(0).div_ceil(8) <= bytes.len(), Error::Truncated)?;
    require(header.classes <= GAP_CLASSES, Error::BadMessage)?;
    require(Header::position_of(header.tokens()).div_ceil(8) <= bytes.len(), Error::Truncated)?;
    let mut meanings = [Meaning::default(); _];
    read_token_code(bytes, header, &mut meanings)?;

    let (end, mut census) = (alphabet.min(room.len()), [0; 64]);
    let stop = read_tokens(bytes, header, &meanings, &mut room[..end], &mut census);
    // Zeros follow the bytes, and whatever they seemed to say, the table is then cut short.
    require(stop.position.div_ceil(8) <= bytes.len(), Error::Truncated)?;
    require(stop.taken >= WHOLE || !(end..alphabet).contains(&stop.next), Error::BadSymbol)?;
    require(stop.taken == WHOLE, Error::BadMessage)?;
    Ok(Table {
        listing: &room[..stop.used],
        census: core::array::from_fn(|length| census[length] as usize),
        bits: stop.position,
    })
}

fn read_token_code(bytes: &[u8], header: Header, meanings: &mut Meanings) -> Result<(), Error> {
    // For each length, the set of its tokens.
    let (mut sets, mut word) = ([0_u64; TOKEN_LIMIT as usize + 1], 0);
    for token in 0..header.tokens() {
        rolled();
        word = if token % 16 == 0 { word_at(bytes, Header::position_of(token)) } else { word << TOKEN_LENGTH_BITS };
        sets[(word >> (64 - TOKEN_LENGTH_BITS)) as usize] |= 1 << token;
    }
    let mut free = &mut meanings[..];
    for length in 1..=TOKEN_LIMIT as u8 {
        let mut set = sets[usize::from(length)];
        while set != 0 {
            let token = set.trailing_zeros() as usize;
            set &= set - 1;
            let class = token.saturating_sub(header.longest) as u8;
            let meaning = Meaning {
                bits: length + class,
                length: if token < header.longest { token as u8 + 1 } else { 0 },
                mask: (1 << class) - 1,
            };
            free.split_off_mut(..1 << (TOKEN_LIMIT as u8 - length)).ok_or(Error::BadMessage)?.fill(meaning);
        }
    }
    Ok(())
}

/// Where reading tokens stopped.
struct Stop {
    position: usize,
    /// The next symbol, and how many before it are used.
    next: usize,
    used: usize,
    /// Their share of all bit strings.
    taken: u64,
}

/// Reads until the code is complete or more, bits start no token, or the symbols pass the length of `listing`.
///
/// Gaps and lengths mix with no pattern. So a gap takes the same steps, as a length of 0 that the next symbol
/// overwrites.
#[inline(never)]
fn read_tokens(
    bytes: &[u8],
    header: Header,
    meanings: &Meanings,
    listing: &mut [Listed],
    census: &mut [u32; 64],
) -> Stop {
    static SHARES: [u64; 64] =
        table!(length in 64 => if length == 0 || length > MAX_LENGTH { 0 } else { WHOLE >> length });
    let (mut stop, mut base) = (Stop { position: Header::position_of(header.tokens()), next: 0, used: 0, taken: 0 }, 0);
    let tokens_a_word = WORD_BITS / (TOKEN_LIMIT + header.classes as u32);
    while stop.position / 8 <= bytes.len() {
        let mut word = word_at(bytes, stop.position);
        for _ in 0..tokens_a_word {
            let meaning = meanings[(word >> (64 - TOKEN_LIMIT)) as usize];
            if meaning.bits == 0 || stop.next >= listing.len() {
                return stop;
            }
            let (bits, mut length) = (u32::from(meaning.bits), usize::from(meaning.length));
            if header.relative {
                let sum = base + length;
                base = select_unpredictable(sum > header.longest, sum.wrapping_sub(header.longest), sum);
                length = select_unpredictable(length > 0, base, 0);
            }
            listing[stop.used] = (length << 16 | stop.next) as u32;
            stop.used += usize::from(length > 0);
            stop.position += bits as usize;
            census[length % 64] += 1;
            stop.taken += SHARES[length % 64];
            if stop.taken >= WHOLE {
                return stop;
            }
            let mask = usize::from(meaning.mask);
            stop.next += mask + 1 + (word.wrapping_shr(bits.wrapping_neg()) as usize & mask);
            word = word.wrapping_shl(bits);
        }
    }
    stop
}
