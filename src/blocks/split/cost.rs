//! What a block costs in its cheapest form: by the estimate, and by the table builder.

use crate::blocks::deflate::{self, DISTANCES, END_OF_BLOCK, FIXED_CODE, HEADER_BITS, MAX_PADDING};
use crate::blocks::estimate::{Histogram, Model, ZSTD_LONE_BITS};
use crate::memory::{Arena, fill_bytes};
use crate::simd::entropy::BATCH;
use crate::table::{Bits, Format, Setup};
use crate::{Error, NO_LIMIT};

pub(super) struct Costs {
    pub(super) setup: Setup,
    pub(super) model: &'static Model,
    pub(super) alphabet: usize,
    pub(super) block_bits: u64,
}

impl Costs {
    /// The counts of a histogram: the alphabet, and zeros up to where the estimate needs no padding.
    pub(super) fn width(&self) -> usize {
        self.alphabet.next_multiple_of(BATCH)
    }

    fn is_deflate(&self) -> bool {
        self.setup.format == Format::Deflate
    }

    /// Makes the histogram of a block of no symbols.
    pub(super) fn clear(&self, counts: &mut [u32]) {
        fill_bytes(counts, 0);
        self.end_one_block(counts);
    }

    /// Counts the end-of-block symbol once, if the format has one.
    pub(super) fn end_one_block(&self, counts: &mut [u32]) {
        if self.is_deflate() {
            counts[END_OF_BLOCK] = 1;
        }
    }

    pub(super) fn guess(&self, histogram: &Histogram<'_>) -> u64 {
        let guess = self.model.guess(self.setup.isa, histogram, self.alphabet);
        let mut bits = guess.bits;
        if self.is_deflate() {
            // The fixed code has at least 8 bits for a literal, 7 for the end of the block and 12 for a match.
            if bits >= 8 * guess.symbols - 4 * guess.matches {
                bits = bits.min(deflate::fixed_bits(histogram.counts, histogram.more));
                if guess.matches == 0 {
                    bits = bits.min(deflate::stored_bits(guess.symbols - 1));
                }
            }
            bits += HEADER_BITS;
        }
        bits + self.block_bits
    }

    /// The true bits, with a table of that `effort`. Writes each symbol's bits to `lengths`, or 0 if it has no code.
    pub(super) fn price(&self, effort: u32, counts: &[u32], lengths: &mut [u8], arena: Arena<'_>) -> u64 {
        let dynamic = self.dynamic(effort, counts, lengths, arena);
        self.cheapest_form(dynamic.table + dynamic.data, counts, lengths)
    }

    /// No effort and no padding give the block fewer bits than this. Effort 0 makes the data smallest.
    pub(super) fn floor(&self, counts: &[u32], mut arena: Arena<'_>) -> u64 {
        let lengths = arena.take(self.alphabet);
        let data = self.dynamic(0, counts, lengths, arena).data;
        self.cheapest_form(data, counts, lengths).saturating_sub(MAX_PADDING)
    }

    /// A stored block is priced with the most padding. This gives the price with none, if `bits` are those of storing
    /// that many `symbols`, or nearly.
    pub(super) fn with_least_padding(&self, bits: u64, symbols: usize) -> u64 {
        let stored = HEADER_BITS + deflate::stored_bits(symbols as u64) + self.block_bits - MAX_PADDING;
        if self.is_deflate() && bits <= stored + MAX_PADDING { bits.min(stored) } else { bits }
    }

    #[inline(never)]
    fn dynamic(&self, effort: u32, counts: &[u32], lengths: &mut [u8], arena: Arena<'_>) -> Bits {
        let (counts, lengths) = (&counts[..self.alphabet], &mut lengths[..self.alphabet]);
        Setup { effort, ..self.setup }.build(arena, counts, NO_LIMIT, lengths, None, None).unwrap_or_else(|error| {
            debug_assert_eq!(error, Error::TooFewSymbols);
            fill_bytes(lengths, 0);
            Bits { table: ZSTD_LONE_BITS, data: 0 }
        })
    }

    /// The bits of the block, given those of its `dynamic` form. If another form is cheaper, it gets the `lengths`.
    #[inline(never)]
    fn cheapest_form(&self, dynamic: u64, counts: &[u32], lengths: &mut [u8]) -> u64 {
        if !self.is_deflate() {
            return dynamic + self.block_bits;
        }
        let mut bits = dynamic;
        let fixed = deflate::fixed_bits(counts, &[]);
        if fixed < bits {
            bits = fixed;
            FIXED_CODE.into_iter().for_each(|(run, length)| fill_bytes(&mut lengths[run], length));
        }
        if deflate::sum(counts, &DISTANCES) == 0 {
            let stored = deflate::stored_bits(deflate::sum(counts, &(0..END_OF_BLOCK)).into());
            if stored < bits {
                bits = stored;
                fill_bytes(lengths, 0);
                fill_bytes(&mut lengths[..END_OF_BLOCK], 8);
            }
        }
        HEADER_BITS + bits + self.block_bits
    }
}
