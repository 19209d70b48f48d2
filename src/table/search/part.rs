//! One code of a table, as the search sees it.
//!
//! A *site* is a symbol whose length the search chooses. Of a long stretch of unused symbols only the ends are sites,
//! and the unused symbols after the last used one are none.

use crate::memory::Arena;
use crate::simd::row::{LANES, Lanes};
use crate::table::bytes::zero_bytes;
use crate::table::code::Block;
use crate::table::prices::BIT;
use crate::table::spec::Grammar;
use crate::word::bit_length;
use bytemuck::{Pod, Zeroable};
use core::hint::select_unpredictable;
use core::ops::Range;

/// Kraft sums count codewords of this length.
pub(super) const DEEPEST: u32 = 20;
/// The Kraft sum of a complete code.
pub(super) const FULL: i32 = 1 << DEEPEST;

/// Each length's share of the Kraft sum.
#[inline(always)]
pub(super) fn kraft(length: u8) -> i32 {
    (FULL >> (length % 32)) & (FULL - 1)
}

/// How many sites at each end of a long stretch may get codes: enough to make a run long enough to repeat.
pub(super) const MARGIN: usize = 2;
/// The sites that stand for the middle of a long stretch, and stay zero: as many as the shortest run.
const MIDDLE: usize = 3;

/// A stretch of this many unused symbols loses its middle. Codes for all of them would hardly ever pay.
const LONG: usize = 24;
/// The least count of a symbol that a frame pins.
const HEAVY: u32 = 16;
/// In 256ths. A symbol's ideal share of the Kraft sum is its count times this, over the sum's price.
pub(super) const LOG2_E: u64 = 369;
const MAX_LAMBDA: u64 = 1 << 48;

/// Counts are shifted down to this many bits, and the price of Kraft with them.
const WEIGHT_BITS: u32 = 8;

/// The rows of rents: those below allow one lane each.
const UNUSED_ROW: u8 = LANES as u8;
const FIRST_USED_ROW: u8 = UNUSED_ROW + 1;
pub(super) const ROWS: usize = FIRST_USED_ROW as usize + (32 - WEIGHT_BITS as usize) + 1;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Site {
    /// The shifted count, in eighths.
    pub(super) weight: i16,
    /// For the trellis: the cost of starting a run of zeros here, and of a zero here. The top value means never.
    pub(super) enter: i16,
    pub(super) zero: i16,
    pub(super) symbol: u16,
    /// Its row of rents.
    pub(super) row: u8,
    /// How many unused sites come just before it, if it is unused too.
    pub(super) offset: u8,
}

impl Site {
    pub(super) fn may_be_zero(&self) -> bool {
        self.zero != i16::MAX
    }

    /// Whether it stands for the middle of a long stretch.
    pub(super) fn must_be_zero(&self) -> bool {
        self.row == 0 && self.may_be_zero()
    }
}

/// What a round may do, measured against the best code so far.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// How much longer than that code's longest a length may be.
    pub(super) deeper: i8,
    /// Heavy symbols of up to this length keep it in the trellis, and are left to the repair. One of them moves so much
    /// of the Kraft sum at once that no price might come near 1.
    pub(super) pinned: u8,
}

pub(super) struct Part<'a> {
    pub(super) grammar: Grammar,
    counts: &'a [u32],
    symbols: Range<usize>,
    pub(super) sites: &'a mut [Site],
    /// The last site of each stretch of three or more unused ones.
    pub(super) stretches: &'a [u16],
    /// The length of lane 0. It is 0 unless the grammar has no such length.
    pub(super) base: u8,
    /// The frame's longest length, and the least and the most that it can be.
    pub(super) limit: u8,
    limits: [u8; 2],
    /// The price of the whole Kraft sum, in eighths of a bit.
    pub(super) lambda: u64,
    /// The part of the Kraft sum that does not follow that price.
    held: i32,
    most_shift: u32,
}

#[inline(always)]
fn shift_of(count: u32) -> u32 {
    bit_length(u64::from(count) >> WEIGHT_BITS)
}

impl<'a> Part<'a> {
    /// Takes `symbols` of the block, unless fewer than two need a code. `lengths` is the block's plain code.
    #[inline(never)]
    pub(super) fn new(block: &Block<'a>, symbols: Range<usize>, lengths: &[u8], arena: &mut Arena<'a>) -> Option<Self> {
        let sites: &mut [Site] = arena.take(symbols.len());
        let stretches: &mut [u16] = arena.take(symbols.len() / 4 + 1);
        let (mut count, mut needed, mut stretch_count, mut all_bits) = (0, 0_usize, 0, 0);
        let mut first_unused = symbols.start;
        for (index, chunk) in lengths[symbols.clone()].chunks(64).enumerate() {
            let mut coded = nonzero_set(chunk);
            while coded != 0 {
                let symbol = symbols.start + 64 * index + coded.trailing_zeros() as usize;
                coded &= coded - 1;
                if symbol > first_unused {
                    let kept = write_stretch(first_unused..symbol, &mut sites[count..]);
                    count += kept;
                    stretches[stretch_count] = count as u16 - 1;
                    stretch_count += usize::from(kept >= MIDDLE);
                }
                let (weight, row) = (block.counts[symbol], FIRST_USED_ROW);
                let shifted = ((u64::from(weight) * BIT as u64) >> shift_of(weight)) as i16;
                sites[count] =
                    Site { weight: shifted, enter: i16::MAX, zero: i16::MAX, symbol: symbol as u16, row, offset: 0 };
                (count, first_unused, all_bits) = (count + 1, symbol + 1, all_bits | weight);
                needed += usize::from(block.needs_code(symbol));
            }
        }

        let grammar = block.spec.grammar;
        let base = if grammar == Grammar::Steps { lowest_lane(&lengths[symbols.clone()]) } else { 0 };
        let most = (block.limit as u8).min(base + LANES as u8 - 1);
        (needed >= 2).then_some(Self {
            grammar,
            counts: block.counts,
            symbols,
            sites: &mut sites[..count],
            stretches: &stretches[..stretch_count],
            base,
            limit: most,
            limits: [(needed.next_power_of_two().ilog2() as u8).max(base), most],
            lambda: 1,
            held: 0,
            most_shift: shift_of(all_bits),
        })
    }

    #[inline(always)]
    pub(super) fn count(&self, site: usize) -> u32 {
        self.counts[usize::from(self.sites[site].symbol)]
    }

    #[inline(always)]
    pub(super) fn total(&self, sites: Range<usize>) -> u64 {
        sites.map(|site| u64::from(self.count(site))).sum()
    }

    /// Sets `frame` around the block's `lengths`, and guesses the price of Kraft from them.
    pub(super) fn set_frame(&mut self, frame: Frame, lengths: &[u8]) {
        let deepest = lengths[self.symbols.clone()].iter().fold(0, |deepest: u8, &length| deepest.max(length));
        let limit = deepest.saturating_add_signed(frame.deeper).max(self.limits[0]).min(self.limits[1]);
        let (pinned, base) = (frame.pinned.min(limit), self.base);
        let (mut total, mut held): (u64, i32) = (0, 0);
        for site in self.sites.iter_mut() {
            let (count, length) = (self.counts[usize::from(site.symbol)], lengths[usize::from(site.symbol)]);
            if (length <= pinned) & (count >= HEAVY) & (length >= base) {
                site.row = length - base;
                held += kraft(length);
                continue;
            }
            site.row = select_unpredictable(site.may_be_zero(), site.row, FIRST_USED_ROW + shift_of(count) as u8);
            held += select_unpredictable(length > limit, kraft(limit), 0);
            total += select_unpredictable(length > limit, 0, u64::from(count));
        }
        (self.limit, self.held) = (limit, held.min(FULL - FULL / 256));
        self.lambda =
            (((total * LOG2_E) << (DEEPEST - 16)) * BIT as u64 / ((FULL - self.held) as u64 >> 8)).clamp(1, MAX_LAMBDA);
    }

    /// Scales the price by how far the free sites' Kraft sum is from the room that they have.
    pub(super) fn adjust_lambda(&mut self, sum: i32) {
        let room = (FULL - self.held) as u64;
        let ratio = (((sum - self.held).max(0) as u64) << 12) / room;
        self.lambda = ((self.lambda * ratio.clamp(1 << 11, 1 << 14)) >> 12).clamp(1, MAX_LAMBDA);
    }

    /// A *rent* is what a code of some length pays for its share of the Kraft sum.
    #[inline(always)]
    pub(super) fn rent(&self, length: u32) -> u64 {
        ((2 * self.lambda) >> length).div_ceil(2)
    }

    /// Writes each row's rents.
    pub(super) fn write_rents(&self, rents: &mut [Lanes]) {
        let allowed = usize::from(self.base == 0)..usize::from(self.limit - self.base) + 1;
        let mut write = |row: u8, shift: u32, is_used: bool| {
            let rent = |lane: usize| -> u64 { self.rent(shift + u32::from(self.base) + lane as u32) };
            // What all lanes pay alike changes no choice, and might not fit.
            let least = if is_used { rent(allowed.end - 1) } else { 0 };
            let lanes = &mut rents[usize::from(row)];
            *lanes = [i16::MAX; LANES];
            lanes[0] = if is_used { i16::MAX } else { 0 };
            allowed.clone().for_each(|lane| lanes[lane % LANES] = (rent(lane) - least).min(i16::MAX as u64) as i16);
        };
        write(UNUSED_ROW, 0, false);
        (0..=self.most_shift).for_each(|shift| write(FIRST_USED_ROW + shift as u8, shift, true));
    }

    /// Gives each symbol its site's length, unless that would leave a used one without a code. The trellis makes
    /// that very dear, but its costs saturate.
    pub(super) fn scatter(&self, of_sites: &[u8], lengths: &mut [u8]) {
        if self
            .sites
            .iter()
            .zip(of_sites)
            .fold(false, |lost, (site, &length)| lost | (!site.may_be_zero() & (length == 0)))
        {
            return;
        }
        lengths[self.symbols.clone()].fill(0);
        self.sites.iter().zip(of_sites).for_each(|(site, &length)| lengths[usize::from(site.symbol)] = length);
    }
}

/// A bit for each of up to 64 `lengths` that is not 0.
fn nonzero_set(lengths: &[u8]) -> u64 {
    let (words, rest) = lengths.as_chunks::<8>();
    let last = rest.iter().rfold(0, |set, &length| set << 1 | u64::from(length > 0));
    words.iter().rfold(last, |set, &word| set << 8 | u64::from(!zero_bytes(u64::from_le_bytes(word))))
}

/// Writes the sites of the `unused` symbols, and returns how many they are.
#[inline(always)]
fn write_stretch(unused: Range<usize>, sites: &mut [Site]) -> usize {
    let site = |offset: usize, symbol: usize, row: u8| -> Site {
        Site { weight: 0, enter: i16::MAX, zero: 0, symbol: symbol as u16, row, offset: offset as u8 }
    };
    if unused.len() < LONG {
        unused
            .clone()
            .zip(sites)
            .enumerate()
            .for_each(|(offset, (symbol, slot))| *slot = site(offset, symbol, UNUSED_ROW));
        return unused.len();
    }
    const KEPT: usize = 2 * MARGIN + MIDDLE;
    for (offset, slot) in sites[..KEPT].iter_mut().enumerate() {
        let symbol = if offset < MARGIN { unused.start + offset } else { unused.end - KEPT + offset };
        *slot = site(offset, symbol, if (MARGIN..MARGIN + MIDDLE).contains(&offset) { 0 } else { UNUSED_ROW });
    }
    KEPT
}

/// There are more lengths than lanes. The lanes start at 1, or as far above as reaches the longest of `lengths`
/// without losing the shortest.
fn lowest_lane(lengths: &[u8]) -> u8 {
    let (shortest, longest) =
        lengths.iter().fold((u8::MAX, 0), |(low, high), &length| (low.min(length), high.max(length)));
    longest.saturating_sub(LANES as u8 - 1).clamp(1, shortest.max(1))
}
