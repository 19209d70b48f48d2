//! Calls on given code lengths: their codewords, completeness and cost.

use super::flags::Flags;
use super::stages::canonical::write_codewords;
use super::stages::first_free;
use crate::error::{Error, require};

/// How much of the code space a set of lengths takes: their Kraft sum against 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Completeness {
    /// Some bit strings start with no codeword. So it is with one codeword, or none.
    Incomplete,
    /// Every long enough bit string starts with a codeword.
    Complete,
    /// No prefix code has these lengths.
    Oversubscribed,
}

/// Tells whether binary code `lengths` are complete. A length of 0 marks an unused symbol.
///
/// ```
/// use llhc::{Completeness, completeness};
///
/// assert_eq!(completeness(&[1, 2, 0, 2]), Completeness::Complete);
/// assert_eq!(completeness(&[1, 2]), Completeness::Incomplete);
/// assert_eq!(completeness(&[1, 1, 200]), Completeness::Oversubscribed);
/// ```
pub fn completeness(lengths: &[u8]) -> Completeness {
    classify(&census(lengths))
}

/// Turns `lengths` into canonical codewords. An incomplete code is accepted, and a length of 0 gets code 0.
///
/// Flags that only shape the lengths are ignored, so any preset may be passed.
///
/// ```
/// let mut codes = [0; 4];
/// llhc::codes(&[2, 1, 3, 3], llhc::Flags::NONE, &mut codes)?;
/// assert_eq!(codes, [0b10, 0b0, 0b110, 0b111]);
/// # Ok::<(), llhc::Error>(())
/// ```
///
/// # Errors
/// Slices of different lengths; conflicting flags; a length over 32; over-subscribed lengths, which with
/// [`Flags::RESERVE_ALL_ONES`] include complete ones.
pub fn codes(lengths: &[u8], flags: Flags, codes: &mut [u32]) -> Result<(), Error> {
    require(codes.len() == lengths.len(), Error::SliceLength)?;
    flags.check()?;
    let longest = usize::from(lengths.iter().copied().max().unwrap_or(0));
    require(longest <= 32, Error::CodewordTooWide)?;
    let census = census(lengths);
    match classify(&census[..=longest]) {
        Completeness::Incomplete => {}
        Completeness::Complete if !flags.contains(Flags::RESERVE_ALL_ONES) => {}
        _ => return Err(Error::Oversubscribed),
    }
    if flags.contains(Flags::FIRST_FREE) {
        first_free::assign(lengths, flags, codes);
    } else {
        write_codewords(None, &first_codewords(&census[..=longest], flags)[..longest], flags, lengths, codes);
    }
    Ok(())
}

/// The first canonical codeword of each length from 1, for a `census` of up to 32 bits that is not over-subscribed.
#[inline(always)]
pub(crate) fn first_codewords(census: &[usize], flags: Flags) -> [u32; 32] {
    let (mut first, mut code) = ([0; 32], 0_u64);
    let lengths = first.iter_mut().zip(&census[1..]);
    if flags.contains(Flags::LONGEST_FIRST) {
        lengths.rev().for_each(|(first, &leaves)| (*first, code) = (code as u32, (code + leaves as u64).div_ceil(2)));
    } else {
        lengths.for_each(|(first, &leaves)| (*first, code) = (code as u32, (code + leaves as u64) * 2));
    }
    first
}

/// The size in bits of the symbols of `counts` under `lengths`: the sum of count × length.
///
/// A length of 0 costs nothing, so a code that lacks a used symbol looks cheap. To weigh an old code against a new one,
/// use [`cost_checked`].
///
/// # Errors
/// Slices of different lengths; a sum past 64 bits.
pub fn cost(counts: &[u32], lengths: &[u8]) -> Result<u64, Error> {
    require(counts.len() == lengths.len(), Error::SliceLength)?;
    // A term is below 2^40, so a chunk cannot overflow and is summed without checks.
    const CHUNK: usize = 1 << 24;
    counts.chunks(CHUNK).zip(lengths.chunks(CHUNK)).try_fold(0, |total: u64, (counts, lengths)| {
        let bits = counts.iter().zip(lengths).map(|(&count, &length)| u64::from(count) * u64::from(length)).sum();
        total.checked_add(bits).ok_or(Error::Overflow)
    })
}

/// Like [`cost`], but fails if the code lacks a used symbol, and so cannot be reused for these `counts`.
///
/// ```
/// assert_eq!(llhc::cost_checked(&[8, 4, 2, 0], &[1, 2, 2, 0]), Ok(20));
/// assert_eq!(llhc::cost_checked(&[8, 4, 2, 6], &[1, 2, 2, 0]), Err(llhc::Error::MissingCode));
/// ```
///
/// # Errors
/// Those of [`cost`]; [`Error::MissingCode`] if a symbol with a count has length 0.
pub fn cost_checked(counts: &[u32], lengths: &[u8]) -> Result<u64, Error> {
    let bits = cost(counts, lengths)?;
    let missing =
        counts.iter().zip(lengths).fold(0, |missing, (&count, &length)| missing | if length == 0 { count } else { 0 });
    require(missing == 0, Error::MissingCode).map(|()| bits)
}

/// How many symbols have each length.
fn census(lengths: &[u8]) -> [usize; 256] {
    let mut census = [0; 256];
    lengths.iter().for_each(|&length| census[usize::from(length)] += 1);
    census
}

/// Pairs nodes into parents from the deepest level up. A node without a sibling leaves a gap.
fn classify(census: &[usize]) -> Completeness {
    let (mut parents, mut gap): (usize, bool) = (0, false);
    for &leaves in census[1..].iter().rev() {
        gap |= !(parents + leaves).is_multiple_of(2);
        parents = (parents + leaves).div_ceil(2);
    }
    match parents {
        1 if !gap => Completeness::Complete,
        0 | 1 => Completeness::Incomplete,
        _ => Completeness::Oversubscribed,
    }
}
