//! A table's lengths as run-length tokens.

use super::bytes::{LAST_TALLIED, eight, tally, zero_bytes};
use super::plan::{FIRST_ITEMS, LONGEST, Plan, SHORTEST};
use super::prices::{FEW_ZEROS, MANY_ZEROS, Prices, REPEAT, TOKENS};
use super::spec::{FIRST_REMEMBERED, Grammar};
use crate::memory::Arena;
use crate::simd::Isa;

/// Lengths are copied this many at a time, and the buffers have room for that.
const CHUNK: usize = 32;

/// A line of lengths, and the items that spell it.
pub(super) struct Spelling<'a> {
    line: &'a mut [u8],
    /// A bit for each length of the line: whether the next one is the same.
    same: &'a mut [u8],
    items: &'a mut [u8],
    count: usize,
    isa: Option<Isa>,
}

impl<'a> Spelling<'a> {
    pub(super) fn new(symbols: usize, isa: Option<Isa>, arena: &mut Arena<'a>) -> Self {
        Self {
            line: arena.take(symbols + CHUNK),
            same: arena.take(symbols / 8 + 1 + 8),
            items: arena.take(symbols + CHUNK + 1),
            count: 0,
            isa,
        }
    }

    pub(super) fn items(&self) -> &[u8] {
        &self.items[..self.count]
    }

    pub(super) fn clear(&mut self) {
        self.count = 0;
    }

    /// Adds the items of one code's `lengths`. No run reaches into another code, and no repeat copies from one.
    pub(super) fn spell(&mut self, grammar: Grammar, lengths: &[u8], prices: &Prices) {
        let end = lengths.len();
        self.load(lengths);
        let (line, same, items) = (&*self.line, &*self.same, &mut *self.items);
        // At least 56 bits from `start` on.
        let bits = |start: usize| -> u64 { u64::from_le_bytes(eight(same, start / 8)) >> (start % 8) };
        let run_prices = [REPEAT, FEW_ZEROS, MANY_ZEROS].map(|token| prices.of(token));
        // No other way to spell zeros that fit one token is cheaper than this.
        let zeros_bound = (prices.of(0) + run_prices[0].min(run_prices[1])).min(2 * run_prices[1]);

        let (mut done, mut from, mut count) = (0, 0, self.count);
        while from < end {
            let threes = bits(from) & bits(from) >> 1;
            if threes == 0 {
                from += 55;
                continue;
            }
            let start = from + threes.trailing_zeros() as usize;
            from = start;
            loop {
                let ones = bits(from).trailing_ones().min(56) as usize;
                from += ones;
                if ones < 56 {
                    break;
                }
            }
            from += 1;

            let length = line[start];
            let known = grammar.remembers()
                && length == *line[..start].iter().rfind(|&&earlier| earlier > 0).unwrap_or(&FIRST_REMEMBERED);
            let first = start + usize::from((length > 0) & !known);
            let span = from - first;
            let run = usize::from(length == 0) << u8::from((span > LONGEST[1]) & (grammar != Grammar::Brotli));
            let singles = span as i32 * prices.of(usize::from(length % 16));
            let bound = if length == 0 { singles.min(zeros_bound) } else { singles };
            if (span <= LONGEST[run]) & ((run_prices[run] <= bound) | (span < 3)) {
                // One token, or for two lengths none. Which it is cannot be predicted.
                let (taken, singles_end) = if span < 3 { (0, from) } else { (1, first) };
                count += copy(&line[done..], singles_end - done, &mut items[count..]);
                items[count] = FIRST_ITEMS[run].wrapping_add(span.wrapping_sub(SHORTEST[run]) as u8);
                count += taken;
            } else {
                count += copy(&line[done..], start - done, &mut items[count..]);
                let plan = Plan::cheapest(grammar, prices, length, from - start, known);
                count += plan.spell(grammar, length, from - start, &mut items[count..]);
            }
            done = from;
        }
        self.count = count + copy(&line[done..], end - done, &mut items[count..]);
    }

    /// Fills `line` and `same`.
    fn load(&mut self, lengths: &[u8]) {
        let end = lengths.len();
        self.line[..end].copy_from_slice(lengths);
        self.line[end..][..16].copy_from_slice(&[16, 17, 16, 17, 16, 17, 16, 17, 16, 17, 16, 17, 16, 17, 16, 17]);
        let (same, after) = self.same.split_at_mut(end / 8 + 1);
        for (byte, same) in same.iter_mut().enumerate() {
            let word = |start: usize| -> u64 { u64::from_le_bytes(eight(self.line, start)) };
            *same = zero_bytes(word(8 * byte) ^ word(8 * byte + 1));
        }
        after[..8].fill(0);
    }

    /// How often the first `count` items use each token.
    pub(super) fn uses(&self, count: usize) -> [u32; TOKENS] {
        const { assert!(LAST_TALLIED == FIRST_ITEMS[2]) };
        let tally = tally(self.isa, &self.items[..count]);
        let mut uses = [0; TOKENS];
        uses[..REPEAT].copy_from_slice(&tally[..REPEAT]);
        (uses[REPEAT], uses[FEW_ZEROS], uses[MANY_ZEROS]) =
            (tally[16..20].iter().sum(), tally[20..28].iter().sum(), tally[28]);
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
