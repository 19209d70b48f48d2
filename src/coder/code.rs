//! A canonical code, in the form that every other table is made from.
//!
//! The coded symbols are sorted by length and then by value; a symbol's place there is its *rank*. The codewords of one
//! length are consecutive numbers, and so are their ranks. So three numbers for each length describe the code, and no
//! table's size depends on what the lengths are.

use crate::error::{Error, require};
use crate::huffman::{Flags, first_codewords};
use crate::simd::rolled;
use bytemuck::{Pod, Zeroable};

pub(super) const MAX_LENGTH: usize = 32;

/// How many symbols have each length. The count for length 0 means nothing.
pub(super) type Census = [usize; MAX_LENGTH + 1];

/// The codewords of one length.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Level {
    pub(super) first_codeword: u32,
    pub(super) first_rank: u32,
    pub(super) count: u32,
}

/// All of a code but its symbols. Zeros are the code with no codeword.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Shape {
    /// From length 1 to `longest`.
    levels: [Level; MAX_LENGTH],
    pub(super) longest: u32,
    /// The length to expect of a codeword, if one of length `l` has the odds 2^-l. In units of `1 / MEAN_UNIT` bits.
    pub(super) mean_length: u32,
}

pub(super) const MEAN_UNIT: u32 = 256;

impl Shape {
    /// Each length that has codewords, shortest first.
    #[inline(always)]
    pub(super) fn levels(&self) -> impl DoubleEndedIterator<Item = (u32, Level)> {
        let all = self.levels[..self.longest as usize].iter().enumerate();
        all.filter(|(_, level)| level.count > 0).map(|(index, &level)| (index as u32 + 1, level))
    }
}

/// The share of all bit strings that `count` codewords of `length` start, out of `WHOLE`.
#[inline(always)]
pub(super) fn share(count: u32, length: u32) -> u64 {
    u64::from(count) << (MAX_LENGTH as u32 - length)
}

pub(super) const WHOLE: u64 = 1 << MAX_LENGTH;

/// Counts `lengths` from anyone, and fails unless `llhc::codes` would take them.
pub(super) fn checked_census(lengths: &[u8], flags: Flags) -> Result<Census, Error> {
    require(usize::from(lengths.iter().copied().max().unwrap_or(0)) <= MAX_LENGTH, Error::CodewordTooWide)?;
    let census = census(lengths);
    let taken: u64 = (1..).zip(&census[1..]).map(|(length, &count)| share(count as u32, length)).sum();
    require(taken + u64::from(flags.contains(Flags::RESERVE_ALL_ONES)) <= WHOLE, Error::Oversubscribed)?;
    Ok(census)
}

/// Counts `lengths` of at most `MAX_LENGTH`.
pub(super) fn census(lengths: &[u8]) -> Census {
    // Neighbours often have one length, and an increment would wait for the one before.
    let (mut even, mut odd) = ([0_u32; 64], [0_u32; 64]);
    let (pairs, last) = lengths.as_chunks();
    for &[first, second] in pairs {
        even[usize::from(first % 64)] += 1;
        odd[usize::from(second % 64)] += 1;
    }
    last.iter().for_each(|&length| even[usize::from(length % 64)] += 1);
    core::array::from_fn(|length| (even[length] + odd[length]) as usize)
}

pub(super) struct Code<'a> {
    pub(super) shape: &'a mut Shape,
    /// The symbol of each rank, and then garbage.
    pub(super) sorted: &'a mut [u16],
}

impl Code<'_> {
    /// Takes each symbol with its length, in rising order. Their `census` is not over-subscribed.
    #[inline(always)]
    pub(super) fn set(&mut self, census: &Census, flags: Flags, symbols: impl Iterator<Item = (u16, u8)>) {
        let mut next_ranks = self.set_shape(census, flags);
        for (symbol, length) in symbols {
            let rank = &mut next_ranks[usize::from(length)];
            self.sorted[*rank as usize] = symbol;
            *rank += 1;
        }
    }

    /// Returns the first rank of each length. Symbols with no code come last.
    fn set_shape(&mut self, census: &Census, flags: Flags) -> [u32; MAX_LENGTH + 1] {
        let longest = census.iter().rposition(|&count| count > 0).unwrap_or(0);
        let first_codewords = first_codewords(&census[..=longest], flags);
        let (mut first_ranks, mut rank, mut taken, mut bits) = ([0; MAX_LENGTH + 1], 0, 0, 0);
        for length in 1..longest + 1 {
            rolled();
            let count = census[length] as u32;
            self.shape.levels[length - 1] =
                Level { first_codeword: first_codewords[length - 1], first_rank: rank, count };
            first_ranks[length] = rank;
            rank += count;
            taken += share(count, length as u32);
            bits += share(count, length as u32) * length as u64;
        }
        first_ranks[0] = rank;
        self.shape.longest = longest as u32;
        self.shape.mean_length = (bits * u64::from(MEAN_UNIT) / taken.max(1)) as u32;
        first_ranks
    }

    /// The symbols of a level, in the order of their codewords.
    #[inline(always)]
    pub(super) fn symbols(&self, level: Level) -> &[u16] {
        &self.sorted[level.first_rank as usize..][..level.count as usize]
    }

    /// Those of them that fit `width` bytes.
    #[inline(never)]
    pub(super) fn symbols_within(&self, level: Level, width: usize) -> &[u16] {
        let symbols = self.symbols(level);
        let fits = |symbol: &u16| width > 1 || *symbol <= u8::MAX.into();
        if symbols.last().is_none_or(fits) { symbols } else { &symbols[..symbols.partition_point(fits)] }
    }
}
