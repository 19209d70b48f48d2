//! From code lengths to canonical codewords, and what else can be told from lengths alone.

use crate::error::{Error, require};
use crate::flags::Flags;
use crate::word::Word;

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
    let mut first = [0; 32];
    let mut code: u64 = 0;
    if flags.contains(Flags::LONGEST_FIRST) {
        for length in (1..=longest).rev() {
            (first[length - 1], code) = (code, (code + census[length] as u64).div_ceil(2));
        }
    } else {
        for length in 1..=longest {
            (first[length - 1], code) = (code, (code + census[length] as u64) * 2);
        }
    }
    assign(first[..longest].iter().copied(), flags, lengths, codes);
    Ok(())
}

/// The size in bits of the symbols of `counts` under `lengths`: the sum of count × length.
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

/// The first codeword of a length, in a code whose only gaps are its last codewords. There are `strings` of that
/// length, modulo 2^64; `internal` counts the internal nodes one level up and at that depth.
///
/// The nodes at a depth are the numerically last strings, leaves first. Longest first, they are the first strings,
/// leaves last.
#[inline(always)]
pub(crate) fn first_of_complete(strings: u64, radix: u32, internal: [u32; 2], longest_first: bool) -> u64 {
    if longest_first { internal[1].into() } else { strings.wrapping_sub((radix * internal[0]).into()) }
}

/// Writes the codewords of `lengths`, given the `first` codeword of each length from 1 to the longest.
#[inline(always)]
pub(crate) fn assign<W: Word>(
    first: impl ExactSizeIterator<Item = u64>,
    flags: Flags,
    lengths: &[u8],
    codes: &mut [W],
) {
    let reverse = flags.contains(Flags::REVERSE_BITS);
    if reverse && first.len() <= 16 {
        // Most CPUs cannot reverse bits. Counted at the top of 16 bits, a codeword takes two look-ups and no shift.
        let mut next = [0; 32];
        next[1..=16].iter_mut().zip(first).zip(&STEPS[1..]).for_each(|((next, code), step)| *next = code as u32 * step);
        each_coded(lengths, codes, |length| {
            let (next, step) = (&mut next[usize::from(length % 32)], STEPS[usize::from(length % 32)]);
            let [low, high, ..] = core::mem::replace(next, *next + step).to_le_bytes();
            u64::from(REVERSED[usize::from(low)]) << 8 | u64::from(REVERSED[usize::from(high)])
        });
    } else {
        let mut next = [0; 65];
        next[1..].iter_mut().zip(first).for_each(|(next, code)| *next = code);
        each_coded(lengths, codes, |length| {
            let code = next[usize::from(length)];
            next[usize::from(length)] = code.wrapping_add((length != 0).into());
            if reverse { code.reverse_bits().wrapping_shr(64 - u32::from(length)) } else { code }
        });
    }
}

/// For each length, its last bit's place among 16 bits.
static STEPS: [u32; 32] = {
    let (mut steps, mut length) = ([0; 32], 1);
    while length <= 16 {
        steps[length] = 1 << (16 - length);
        length += 1;
    }
    steps
};

/// Each byte with its bits reversed.
static REVERSED: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = (byte as u8).reverse_bits();
        byte += 1;
    }
    table
};

/// Sets each code in turn to `take(length)`, which gives 0 for length 0 and may be skipped there.
#[inline(always)]
fn each_coded<W: Word>(lengths: &[u8], codes: &mut [W], mut take: impl FnMut(u8) -> u64) {
    const BATCH: usize = 255;
    for (lengths, codes) in lengths.chunks(BATCH).zip(codes.chunks_mut(BATCH)) {
        let unused = || -> usize { lengths.iter().map(|&length| u8::from(length == 0)).sum::<u8>().into() };
        if lengths.len() <= 32 || 4 * unused() <= lengths.len() {
            codes.iter_mut().zip(lengths).for_each(|(code, &length)| *code = W::truncate(take(length)));
            continue;
        }
        // With many unused symbols, it pays to list the others first, which takes no branch.
        let (mut coded, mut count) = ([0; BATCH + 1], 0_u8);
        for (&length, symbol) in lengths.iter().zip(0..BATCH as u8) {
            coded[usize::from(count)] = symbol;
            count += u8::from(length != 0);
        }
        codes.fill(W::ZERO);
        for symbol in coded[..count.into()].iter().map(|&symbol: &u8| usize::from(symbol)) {
            codes[symbol] = W::truncate(take(lengths[symbol]));
        }
    }
}
