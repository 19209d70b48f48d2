//! What a block costs in its cheapest form: by the estimate, and by the table builder.

use crate::NO_LIMIT;
use crate::blocks::deflate::{self, DISTANCES, END_OF_BLOCK, FIXED_CODE, HEADER_BITS};
use crate::blocks::estimate::{Histogram, Model};
use crate::memory::{Arena, fill_bytes};
use crate::simd::entropy::BATCH;
use crate::table::{Format, Setup};

/// zstd stores a block of one repeated symbol as that byte.
const LONE_BITS: u64 = 8;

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

    pub(super) fn is_deflate(&self) -> bool {
        self.setup.format == Format::Deflate
    }

    /// Makes the histogram of a block of no symbols.
    pub(super) fn clear(&self, counts: &mut [u32]) {
        fill_bytes(counts, 0);
        self.end_blocks(counts, 1);
    }

    /// Sets how often the end-of-block symbol occurs, if the format has one.
    pub(super) fn end_blocks(&self, counts: &mut [u32], blocks: u32) {
        if self.is_deflate() {
            counts[END_OF_BLOCK] = blocks;
        }
    }

    pub(super) fn guess(&self, histogram: Histogram<'_>) -> u64 {
        let guess = self.model.guess(self.setup.isa, histogram, self.alphabet);
        let mut bits = guess.bits;
        if self.is_deflate() {
            // The fixed code has at least 8 bits for a literal, 7 for the end of the block and 12 for a match.
            if bits >= 8 * guess.symbols - 4 * guess.matches {
                bits = bits.min(deflate::fixed_bits(|symbol| histogram.count(symbol) as u32));
                if guess.matches == 0 {
                    bits = bits.min(deflate::stored_bits(guess.symbols - 1));
                }
            }
            bits += HEADER_BITS;
        }
        bits + self.block_bits
    }

    /// The true bits, with a table of that `effort`. Writes what each symbol takes to `lengths`, or 0 if it has no code.
    pub(super) fn price(&self, effort: u32, counts: &[u32], lengths: &mut [u8], arena: Arena<'_>) -> u64 {
        let (counts, lengths) = (&counts[..self.alphabet], &mut lengths[..self.alphabet]);
        let Ok(bits) = Setup { effort, ..self.setup }.build(arena, counts, NO_LIMIT, lengths, None, None) else {
            debug_assert!(self.setup.format == Format::Zstd && counts.iter().filter(|&&count| count > 0).count() < 2);
            fill_bytes(lengths, 0);
            return LONE_BITS + self.block_bits;
        };
        let mut bits = bits.table + bits.data;
        if self.is_deflate() {
            let fixed = deflate::fixed_bits(|symbol| counts[symbol]);
            if fixed < bits {
                bits = fixed;
                FIXED_CODE.into_iter().for_each(|(run, length)| fill_bytes(&mut lengths[run], length));
            }
            if let Some(stored) = self.stored_bits(counts).filter(|&stored| stored < bits) {
                bits = stored;
                fill_bytes(lengths, 0);
                fill_bytes(&mut lengths[..END_OF_BLOCK], 8);
            }
            bits += HEADER_BITS;
        }
        bits + self.block_bits
    }

    /// The bits of the stored form, if the block has one.
    pub(super) fn stored_bits(&self, counts: &[u32]) -> Option<u64> {
        (self.is_deflate() && counts[DISTANCES].iter().all(|&count| count == 0))
            .then(|| deflate::stored_bits(counts[..END_OF_BLOCK].iter().sum::<u32>().into()))
    }
}
