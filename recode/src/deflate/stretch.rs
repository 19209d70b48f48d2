//! A bounded part of a stream, held in memory so that its blocks can be chosen anew.
#![allow(unexpected_cfgs)]
use super::alphabet::{Counts, END_OF_BLOCK, MAX_MATCH, MAX_MATCH_SYMBOL, Match, SYMBOLS, Visitor};
use super::memory::TryGrow;
use crate::Error;
use std::ops::Range;

/// A fuzzer's inputs are short, so its stretches are too: else it would never reach the end of one.
const SHRINK: usize = if cfg!(fuzzing) { 512 } else { 1 };
/// With this many symbols, a stretch ends where the input's block does. That forces an end, which may waste a table:
/// about 0.02% of such a stretch.
const ENOUGH_SYMBOLS: usize = (1 << 18) / SHRINK;
/// With this many, it ends inside the block.
const MOST_SYMBOLS: usize = (3 << 17) / SHRINK;
/// The same two bounds for the matches' bytes, which only very repetitive content reaches first. With these, a
/// rewriter takes under 32 MB in all, and seldom a third of that.
const ENOUGH_BYTES: usize = (3 << 19) / SHRINK;
const MOST_BYTES: usize = 2_000_000 / SHRINK;
/// A longer match is never spelled, so its bytes are not held. They would have to cost under a bit or two each.
const MAX_SPELLED: usize = 32;

/// A match in a stretch.
#[derive(Clone, Copy)]
pub struct Placed {
    pub token: Match,
    /// The index of its length symbol.
    place: u32,
    /// Where the stretch holds its bytes. The range is empty if it is too long to spell.
    bytes: [u32; 2],
}

impl Placed {
    #[inline]
    pub fn place(&self) -> usize {
        self.place as usize
    }
}

/// A *place* in a stretch is an index of `symbols` at which a token starts, or their end.
#[derive(Default)]
pub struct Stretch {
    /// As llhc's splitter takes them: a literal, or a length symbol and then a distance symbol.
    pub symbols: Vec<u16>,
    pub matches: Vec<Placed>,
    /// Where the input's blocks end, but for the empty ones.
    pub given_ends: Vec<usize>,
    bytes: Vec<u8>,
}

impl Stretch {
    pub fn clear(&mut self) {
        self.symbols.clear();
        self.matches.clear();
        self.given_ends.clear();
        self.bytes.clear();
    }

    pub fn has_enough(&self) -> bool {
        self.symbols.len() >= ENOUGH_SYMBOLS || self.bytes.len() >= ENOUGH_BYTES
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.symbols.len() >= MOST_SYMBOLS || self.bytes.len() >= MOST_BYTES
    }

    #[inline(always)]
    pub fn push_literal(&mut self, byte: u8) -> Result<(), Error> {
        self.symbols.try_push(byte.into())
    }

    /// Adds a match that yields `bytes`.
    #[inline(always)]
    pub fn push_match(&mut self, mut token: Match, bytes: &[u8]) -> Result<(), Error> {
        let start = self.bytes.len() as u32;
        if bytes.len() <= MAX_SPELLED {
            self.bytes.try_reserve(bytes.len())?;
            self.bytes.extend_from_slice(bytes);
        } else if bytes.len() == MAX_MATCH {
            // Some encoders write it as the symbol before, with five extra bits.
            (token.symbols[0], token.extras[0]) = (MAX_MATCH_SYMBOL, 0);
        }
        let place = self.symbols.len() as u32;
        self.matches.try_push(Placed { token, place, bytes: [start, self.bytes.len() as u32] })?;
        token.symbols.into_iter().try_for_each(|symbol| self.symbols.try_push(symbol))
    }

    /// Notes that the input's block ends here, or that the stretch does.
    pub fn end_block(&mut self) -> Result<(), Error> {
        if self.symbols.len() > self.given_ends.last().copied().unwrap_or(0) {
            self.given_ends.try_push(self.symbols.len())?;
        }
        Ok(())
    }

    /// The literals that could stand for a match, or none if it is too long.
    #[inline(always)]
    pub fn spelling(&self, placed: &Placed) -> &[u8] {
        &self.bytes[placed.bytes[0] as usize..placed.bytes[1] as usize]
    }

    /// The indices of the matches between two places.
    pub fn matches_in(&self, places: &Range<usize>) -> Range<usize> {
        let before = |place| self.matches.partition_point(|placed| placed.place() < place);
        before(places.start)..before(places.end)
    }

    /// The counts of a block, with every match as a match.
    pub fn counts(&self, places: &Range<usize>) -> Counts {
        let mut counts = [0; SYMBOLS];
        counts[END_OF_BLOCK] = 1;
        self.symbols[places.clone()].iter().for_each(|&symbol| counts[usize::from(symbol)] += 1);
        counts
    }

    /// The counts of a block. `is_spelled` says, for each match of the stretch, whether literals stand for it.
    pub fn spelled_counts(&self, places: &Range<usize>, is_spelled: &[bool]) -> Counts {
        let mut counts = self.counts(places);
        for index in self.matches_in(places).filter(|&index| is_spelled[index]) {
            self.count_as_spelled(&self.matches[index], &mut counts);
        }
        counts
    }

    /// Replaces a match with its literals, in `counts`.
    #[inline(always)]
    pub fn count_as_spelled(&self, placed: &Placed, counts: &mut Counts) {
        placed.token.symbols.iter().for_each(|&symbol| counts[usize::from(symbol)] -= 1);
        self.spelling(placed).iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    }

    /// Visits the tokens between two places, with literals for each match that `is_spelled`.
    pub fn walk(&self, places: &Range<usize>, is_spelled: &[bool], visitor: &mut impl Visitor) -> Result<(), Error> {
        let mut next = places.start;
        for index in self.matches_in(places) {
            let placed = &self.matches[index];
            self.symbols[next..placed.place()].iter().try_for_each(|&symbol| visitor.literal(symbol as u8))?;
            if is_spelled[index] {
                self.spelling(placed).iter().try_for_each(|&byte| visitor.literal(byte))?;
            } else {
                visitor.matched(placed.token)?;
            }
            next = placed.place() + 2;
        }
        self.symbols[next..places.end].iter().try_for_each(|&symbol| visitor.literal(symbol as u8))
    }
}
