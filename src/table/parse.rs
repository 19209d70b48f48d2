//! A table's lengths as run-length tokens.

use super::bytes::{LAST_TALLIED, eight, tally, zero_bytes};
use super::grammar::{FIRST_REMEMBERED, Grammar};
use super::run::RunParse;
use super::tokens::{FEW_ZEROS, FIRST_ITEMS, LONGEST, MANY_ZEROS, Prices, REPEAT, SHORTEST, SHORTEST_RUN, TOKENS};
use super::units::Price;
use crate::memory::{Arena, bytes_for};
use crate::simd::Isa;

/// Lengths are copied this many at a time, and the buffers have room for that.
const CHUNK: usize = 32;
/// A word that is loaded from any bit on has this many whole bytes of bits.
const WINDOW: usize = 56;

/// The items that stand for a table's lengths.
pub(super) struct Parse<'a> {
    /// The lengths being parsed, and then values that make no run.
    padded: &'a mut [u8],
    /// A bit for each length: whether the next one is the same.
    same: &'a mut [u8],
    items: &'a mut [u8],
    count: usize,
    isa: Option<Isa>,
}

impl<'a> Parse<'a> {
    /// The bytes of `padded`, `same` and `items`.
    const fn sizes(symbols: usize) -> [usize; 3] {
        [symbols + CHUNK, symbols / 8 + 1 + size_of::<u64>(), symbols + CHUNK + 1]
    }

    /// What `new` takes.
    pub(super) const fn scratch(symbols: usize) -> usize {
        let [padded, same, items] = Self::sizes(symbols);
        bytes_for::<u8>(padded) + bytes_for::<u8>(same) + bytes_for::<u8>(items)
    }

    pub(super) fn new(symbols: usize, isa: Option<Isa>, arena: &mut Arena<'a>) -> Self {
        let [padded, same, items] = Self::sizes(symbols);
        Self { padded: arena.take(padded), same: arena.take(same), items: arena.take(items), count: 0, isa }
    }

    pub(super) fn items(&self) -> &[u8] {
        &self.items[..self.count]
    }

    pub(super) fn clear(&mut self) {
        self.count = 0;
    }

    /// Adds the items of one code's `lengths`. No run reaches into another code, and no repeat copies from one.
    pub(super) fn add(&mut self, grammar: Grammar, lengths: &[u8], prices: &Prices) {
        let end = lengths.len();
        self.load(lengths);
        let (padded, same, items) = (&*self.padded, &*self.same, &mut *self.items);
        // At least a `WINDOW` of bits from `start` on.
        let bits = |start: usize| -> u64 { u64::from_le_bytes(eight(same, start / 8)) >> (start % 8) };
        let run_prices = [REPEAT, FEW_ZEROS, MANY_ZEROS].map(|token| prices.of(token));
        // Zeros that fit one token cost at least this in two or more, unless all are singles.
        let zeros_bound = (prices.of(0) + run_prices[0].min(run_prices[1])).min(2 * run_prices[1]);

        // The lengths before `done` have their items, and no run starts from there up to `from`. So those between are
        // singles, which are their own items.
        let (mut done, mut from, mut count) = (0, 0, self.count);
        while from < end {
            debug_assert!(done <= from && count <= self.count + done);
            let threes = bits(from) & bits(from) >> 1;
            if threes == 0 {
                from += WINDOW - 1;
                continue;
            }
            let start = from + threes.trailing_zeros() as usize;
            from = start;
            loop {
                let ones = bits(from).trailing_ones().min(WINDOW as u32) as usize;
                from += ones;
                if ones < WINDOW {
                    break;
                }
            }
            from += 1;

            let length = padded[start];
            let known = grammar.remembers()
                && length == *padded[..start].iter().rfind(|&&earlier| earlier > 0).unwrap_or(&FIRST_REMEMBERED);
            // The run is `start..from`, and a token may stand for it from `first` on.
            let first = start + usize::from((length > 0) & !known);
            let span = from - first;
            let run = usize::from(length == 0) << u8::from((span > LONGEST[1]) & (grammar != Grammar::Brotli));
            let singles = span as Price * prices.of(usize::from(length % 16));
            let bound = if length == 0 { singles.min(zeros_bound) } else { singles };
            if (span <= LONGEST[run]) & ((run_prices[run] <= bound) | (span < SHORTEST_RUN)) {
                // One token, or for two lengths none. Which it is cannot be predicted.
                let (taken, singles_end) = if span < SHORTEST_RUN { (0, from) } else { (1, first) };
                count += copy(&padded[done..], singles_end - done, &mut items[count..]);
                items[count] = FIRST_ITEMS[run].wrapping_add(span.wrapping_sub(SHORTEST[run]) as u8);
                count += taken;
            } else {
                count += copy(&padded[done..], start - done, &mut items[count..]);
                let parse = RunParse::cheapest(grammar, prices, length, from - start, known);
                count += parse.write(grammar, length, from - start, &mut items[count..]);
            }
            done = from;
        }
        self.count = count + copy(&padded[done..], end - done, &mut items[count..]);
    }

    /// Fills `padded` and `same`.
    fn load(&mut self, lengths: &[u8]) {
        let end = lengths.len();
        self.padded[..end].copy_from_slice(lengths);
        self.padded[end..][..16].copy_from_slice(&[16, 17, 16, 17, 16, 17, 16, 17, 16, 17, 16, 17, 16, 17, 16, 17]);
        let (same, after) = self.same.split_at_mut(end / 8 + 1);
        for (byte, same) in same.iter_mut().enumerate() {
            let word = |start: usize| -> u64 { u64::from_le_bytes(eight(self.padded, start)) };
            *same = zero_bytes(word(8 * byte) ^ word(8 * byte + 1));
        }
        after[..8].fill(0);
    }

    /// How often the first `count` items use each token.
    pub(super) fn uses(&self, count: usize) -> [u32; TOKENS] {
        const { assert!(LAST_TALLIED == FIRST_ITEMS[2]) };
        let tally = tally(self.isa, &self.items[..count]);
        let [repeat, few, many] = FIRST_ITEMS.map(usize::from);
        let mut uses = [0; TOKENS];
        uses[..REPEAT].copy_from_slice(&tally[..REPEAT]);
        (uses[REPEAT], uses[FEW_ZEROS], uses[MANY_ZEROS]) =
            (tally[repeat..few].iter().sum(), tally[few..many].iter().sum(), tally[many]);
        uses
    }
}

/// Copies `count` bytes, and up to `CHUNK` more. Returns `count`.
#[inline(always)]
fn copy(from: &[u8], count: usize, to: &mut [u8]) -> usize {
    let mut start = 0;
    loop {
        to[start..][..CHUNK].copy_from_slice(&from[start..][..CHUNK]);
        start += CHUNK;
        if start >= count {
            return count;
        }
    }
}
