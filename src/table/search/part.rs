//! One code of a table, as the search sees it.
//!
//! A *site* is a symbol whose length the search chooses. Of a long stretch of unused symbols only the ends are sites,
//! and the unused symbols after the last used one are none.

use crate::memory::{Arena, bytes_for};
use crate::simd::row::{LANES, Lanes};
use crate::table::bytes::zero_bytes;
use crate::table::code::Block;
use crate::table::grammar::Grammar;
use crate::table::tokens::SHORTEST_RUN;
use crate::table::units::{BIT, KRAFT_BITS, KRAFT_ONE, Kraft, LOG_FRACTION_BITS, LOG2_E, Lambda, kraft};
use crate::word::bit_length;
use bytemuck::{Pod, Zeroable};
use core::hint::select_unpredictable;
use core::ops::Range;

/// In a lane, the cost of what is not allowed. Sums saturate there.
pub(super) const NEVER: i16 = i16::MAX;

/// How many sites at each end of a long stretch may get codes: enough to make a run long enough to repeat.
pub(super) const MARGIN: usize = 2;
/// The sites that stand for the middle of a long stretch, and stay zero: as many as the shortest run.
const MIDDLE: usize = SHORTEST_RUN;

/// A stretch of this many unused symbols loses its middle. Codes for all of them would hardly ever pay. Half or twice
/// changes under 0.2 bits.
const LONG: usize = 24;
/// The least count of a symbol that a leeway pins. For a lighter one, a bit more costs no more than a few tokens, so
/// the trellis should have the choice. From 4 to 64 it changes under 0.5 bits.
const HEAVY: u32 = 16;
/// The free sites are always taken to have this much of the Kraft sum, so that `lambda` stays finite.
const LEAST_ROOM: Kraft = KRAFT_ONE / 256;
/// Above what 32-bit counts call for, and low enough to be multiplied by any `Ratio`.
const MAX_LAMBDA: Lambda = 1 << 48;

/// A factor for `lambda`, in 4096ths.
type Ratio = u64;
const RATIO_ONE: Ratio = 1 << 12;
/// One round scales `lambda` by no less and no more: a sum that is far off says little about the right one.
const RATIOS: [Ratio; 2] = [RATIO_ONE / 2, 4 * RATIO_ONE];

/// Counts are shifted down to this many bits, and their penalties with them, so that count x length fits a lane.
const COUNT_BITS: u32 = 8;
const _: () = assert!((BIT << COUNT_BITS) * (LANES as i32 - 1) < NEVER as i32);

/// A site's *class* picks its row of penalties. The classes below `LANES` allow only that lane. A used symbol's is
/// `FIRST_USED_CLASS` plus its count's shift.
const UNUSED_CLASS: u8 = LANES as u8;
const FIRST_USED_CLASS: u8 = UNUSED_CLASS + 1;
pub(super) const CLASSES: usize = FIRST_USED_CLASS as usize + (u32::BITS - COUNT_BITS) as usize + 1;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Site {
    /// The `Price` of each bit of its length: its shifted count.
    pub(super) slope: i16,
    /// For the trellis: the cost of starting a run of zeros here, and of a zero here. Either may be `NEVER`.
    pub(super) enter: i16,
    pub(super) zero: i16,
    pub(super) symbol: u16,
    pub(super) class: u8,
    /// How many unused sites come just before it, if it is unused too.
    pub(super) offset: u8,
}

impl Site {
    pub(super) fn may_be_zero(&self) -> bool {
        self.zero != NEVER
    }

    /// Whether it stands for the middle of a long stretch.
    pub(super) fn must_be_zero(&self) -> bool {
        self.class == 0 && self.may_be_zero()
    }
}

/// What a round may do, measured against the best code so far.
#[derive(Clone, Copy)]
pub(super) struct Leeway {
    /// How much longer than that code's longest a length may be.
    pub(super) deeper: i8,
    /// Heavy symbols of up to this length keep it in the trellis, and are left to the repair. One of them moves so much
    /// of the Kraft sum at once that no `lambda` might come near 1.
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
    /// The leeway's longest length, and the least and the most that it can be.
    pub(super) limit: u8,
    limits: [u8; 2],
    pub(super) lambda: Lambda,
    /// The part of the Kraft sum that does not follow `lambda`.
    held: Kraft,
    /// No count is shifted further.
    most_shift: u32,
}

#[inline(always)]
fn shift_of(count: u32) -> u32 {
    bit_length(u64::from(count) >> COUNT_BITS)
}

/// Each stretch has a used symbol after it. One more slot is written, and not kept.
const fn stretch_slots(symbols: usize) -> usize {
    symbols / (MIDDLE + 1) + 1
}

impl<'a> Part<'a> {
    /// What `new` takes.
    pub(super) const fn scratch(symbols: usize) -> usize {
        bytes_for::<Site>(symbols) + bytes_for::<u16>(stretch_slots(symbols))
    }

    /// Takes `symbols` of the block, unless fewer than two need a code. `lengths` is the block's plain code.
    #[inline(never)]
    pub(super) fn new(block: &Block<'a>, symbols: Range<usize>, lengths: &[u8], arena: &mut Arena<'a>) -> Option<Self> {
        let sites: &mut [Site] = arena.take(symbols.len());
        let stretches: &mut [u16] = arena.take(stretch_slots(symbols.len()));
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
                let (uses, class) = (block.counts[symbol], FIRST_USED_CLASS);
                let slope = ((u64::from(uses) * BIT as u64) >> shift_of(uses)) as i16;
                sites[count] = Site { slope, enter: NEVER, zero: NEVER, symbol: symbol as u16, class, offset: 0 };
                (count, first_unused, all_bits) = (count + 1, symbol + 1, all_bits | uses);
                needed += usize::from(block.needs_code(symbol));
            }
        }

        let grammar = block.spec.grammar;
        let base = if grammar == Grammar::Delta { lowest_lane(&lengths[symbols.clone()]) } else { 0 };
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

    /// Sets `leeway` around the block's `lengths`, and guesses `lambda` from them.
    ///
    /// A symbol costs `count * length + lambda / 2^length`, which is least where its Kraft sum is
    /// `count * log2(e) / lambda`. So the free sites fill their room when `lambda` is `total * log2(e) / room`.
    pub(super) fn set_leeway(&mut self, leeway: Leeway, lengths: &[u8]) {
        let deepest = lengths[self.symbols.clone()].iter().fold(0, |deepest: u8, &length| deepest.max(length));
        let limit = deepest.saturating_add_signed(leeway.deeper).max(self.limits[0]).min(self.limits[1]);
        let (pinned, base) = (leeway.pinned.min(limit), self.base);
        let (mut total, mut held): (u64, Kraft) = (0, 0);
        for site in self.sites.iter_mut() {
            let (count, length) = (self.counts[usize::from(site.symbol)], lengths[usize::from(site.symbol)]);
            if (length <= pinned) & (count >= HEAVY) & (length >= base) {
                site.class = length - base;
                held += kraft(length);
                continue;
            }
            site.class = select_unpredictable(site.may_be_zero(), site.class, FIRST_USED_CLASS + shift_of(count) as u8);
            held += select_unpredictable(length > limit, kraft(limit), 0);
            total += select_unpredictable(length > limit, 0, u64::from(count));
        }
        (self.limit, self.held) = (limit, held.min(KRAFT_ONE - LEAST_ROOM));
        // The room gives up its low bits, so that the largest totals fit.
        const DROPPED: u32 = 8;
        let scaled = (total * u64::from(LOG2_E) * BIT as u64) << (KRAFT_BITS - DROPPED - LOG_FRACTION_BITS);
        self.lambda = (scaled / ((KRAFT_ONE - self.held) as u64 >> DROPPED)).clamp(1, MAX_LAMBDA);
    }

    /// Scales `lambda` by how far the free sites' Kraft sum is from the room that they have.
    pub(super) fn adjust_lambda(&mut self, sum: Kraft) {
        let room = (KRAFT_ONE - self.held) as u64;
        let ratio: Ratio = (sum - self.held).max(0) as u64 * RATIO_ONE / room;
        self.lambda = (self.lambda * ratio.clamp(RATIOS[0], RATIOS[1]) / RATIO_ONE).clamp(1, MAX_LAMBDA);
    }

    /// What a codeword of `length` pays for its part of the Kraft sum, to the nearest unit of a `Price`.
    #[inline(always)]
    pub(super) fn penalty(&self, length: u32) -> u64 {
        ((2 * self.lambda) >> length).div_ceil(2)
    }

    /// Writes the penalties of each class that is not pinned.
    pub(super) fn write_penalties(&self, penalties: &mut [Lanes]) {
        let allowed = usize::from(self.base == 0)..usize::from(self.limit - self.base) + 1;
        let mut write = |class: u8, shift: u32, is_used: bool| {
            let penalty = |lane: usize| -> u64 { self.penalty(shift + u32::from(self.base) + lane as u32) };
            // What all lanes pay alike changes no choice, and might not fit.
            let least = if is_used { penalty(allowed.end - 1) } else { 0 };
            let lanes = &mut penalties[usize::from(class)];
            *lanes = [NEVER; LANES];
            lanes[0] = if is_used { NEVER } else { 0 };
            allowed.clone().for_each(|lane| lanes[lane % LANES] = (penalty(lane) - least).min(NEVER as u64) as i16);
        };
        write(UNUSED_CLASS, 0, false);
        (0..=self.most_shift).for_each(|shift| write(FIRST_USED_CLASS + shift as u8, shift, true));
    }

    /// Gives each symbol its site's length, unless that would leave a used one without a code. The trellis makes
    /// that dearer than the tokens around it, and no counts are known to get here. But its costs saturate, so that is
    /// no proof, and the code would corrupt a stream.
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
    let site = |offset: usize, symbol: usize, class: u8| -> Site {
        Site { slope: 0, enter: NEVER, zero: 0, symbol: symbol as u16, class, offset: offset as u8 }
    };
    if unused.len() < LONG {
        unused
            .clone()
            .zip(sites)
            .enumerate()
            .for_each(|(offset, (symbol, slot))| *slot = site(offset, symbol, UNUSED_CLASS));
        return unused.len();
    }
    const KEPT: usize = 2 * MARGIN + MIDDLE;
    for (offset, slot) in sites[..KEPT].iter_mut().enumerate() {
        let symbol = if offset < MARGIN { unused.start + offset } else { unused.end - KEPT + offset };
        *slot = site(offset, symbol, if (MARGIN..MARGIN + MIDDLE).contains(&offset) { 0 } else { UNUSED_CLASS });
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::Memory;
    use crate::table::formats::Format;

    #[test]
    fn a_used_symbol_never_loses_its_code() {
        let mut bytes = [0; 1024];
        let mut memory = Memory::Borrowed(&mut bytes);
        let block = Block { spec: Format::Zstd.spec(), counts: &[9, 0, 4, 1], limit: 11, isa: None };
        let mut lengths = [1, 0, 2, 2];
        let part = Part::new(&block, 0..4, &lengths, &mut memory.arena()).unwrap();
        part.scatter(&[1, 2, 2, 0], &mut lengths);
        assert_eq!(lengths, [1, 0, 2, 2]);
        part.scatter(&[2, 2, 2, 2], &mut lengths);
        assert_eq!(lengths, [2, 2, 2, 2]);
    }
}
