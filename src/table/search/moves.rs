//! The cheap ways to change some lengths, each priced as if it were the only one.

use super::part::Part;
use crate::table::grammar::Grammar;
use crate::table::tokens::{Prices, REPEAT, SHORTEST_RUN, STEP};
use crate::table::units::{BIT, Price};
use bytemuck::{Pod, Zeroable};
use core::hint::select_unpredictable;
use core::ops::Range;

/// The most sites of a move, whose lengths are compared as one `u128`.
pub(super) const LONGEST_MOVE: usize = 16;
/// No move is taken to save more than this `Price`, so that the sum of all fits a lane.
pub(super) const LEAST_COST: i16 = -100;
/// What the first move of a level may cost: about one token. Dearer ones are seldom chosen, and each takes time. At
/// effort 1, half loses 0.6 bits and twice gains as much.
const BAR: Price = 4 * BIT;
/// Each move that is kept lowers its level's bar by up to this, so that a level with many keeps only cheap ones.
const BAR_FALL: Price = BAR / 10;
/// A heavy symbol's move is dear, but may do the work of many. So the bar is raised by its level's penalty over this.
/// Without that, effort 1 loses 0.3 bits.
const PENALTY_PER_BAR: i64 = 16;
/// The most that it is raised by, so that a few such moves still fit a lane.
const MOST_RAISE: i64 = 1000;

/// Gives a range of sites, which have equal lengths, another length.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Move {
    pub(super) start: u16,
    /// A `Price`, with the change in penalty.
    pub(super) cost: i16,
    pub(super) sites: u8,
    pub(super) length: u8,
    /// The change in the Kraft sum, in codewords of its *level*: the longer of its two lengths.
    pub(super) codewords: i8,
    /// The next move of that level, from 1, or 0.
    pub(super) next: u8,
}

impl Move {
    pub(super) fn range(&self) -> Range<usize> {
        usize::from(self.start)..usize::from(self.start) + usize::from(self.sites)
    }
}

pub(super) struct Moves<'a> {
    pub(super) list: &'a mut [Move],
    pub(super) count: usize,
    /// The first move of each level, from 1, or 0.
    pub(super) firsts: [u8; 32],
    /// What the next move of each level may cost, to free codewords and to take them. It falls as moves are found.
    bars: [[Price; 2]; 32],
    /// Each length's.
    penalties: [i64; 32],
}

/// How many lengths from `start` on are equal, up to `LONGEST_MOVE`.
#[inline(always)]
fn run_at(lengths: &[u8], start: usize) -> usize {
    let bytes = *lengths[start..start + LONGEST_MOVE].first_chunk().unwrap_or(&[0; LONGEST_MOVE]);
    let differ = u128::from_le_bytes(bytes) ^ u128::from_le_bytes([bytes[0]; LONGEST_MOVE]);
    differ.trailing_zeros() as usize / 8
}

impl<'a> Moves<'a> {
    /// Lists as many moves as `list` has room for, which is under 256. `LONGEST_MOVE` zeros follow the sites'
    /// `lengths`.
    pub(super) fn find(part: &Part<'_>, prices: &Prices, lengths: &[u8], list: &'a mut [Move]) -> Self {
        let mut moves = Self { list, count: 0, firsts: [0; 32], bars: [[i32::MIN; 2]; 32], penalties: [0; 32] };
        let shortest = part.base.max(1);
        for length in shortest..=part.limit {
            let (level, penalty) = (usize::from(length % 32), part.penalty(length.into()) as i64);
            moves.penalties[level] = penalty;
            // No move may go below the shortest length, or give a code to a symbol that has none.
            moves.bars[level] =
                [if length > shortest { BAR + (penalty / PENALTY_PER_BAR).min(MOST_RAISE) as Price } else { i32::MIN };
                    2];
        }
        if part.grammar == Grammar::Delta {
            moves.find_among_deltas(part, lengths);
        } else {
            moves.find_among_runs(part, prices, lengths);
        }
        moves
    }

    /// A repeated run moves as one, and changes only its first token. Finer moves would not help, as their prices
    /// depend on each other.
    fn find_among_runs(&mut self, part: &Part<'_>, prices: &Prices, lengths: &[u8]) {
        let single = |length: u8| -> Price { prices.0[usize::from(length % 16)].into() };
        let repeat = if part.grammar == Grammar::Single { i32::MAX } else { prices.of(REPEAT) };
        let mut start = 0;
        while start < part.sites.len() {
            let (length, run) = (lengths[start], run_at(lengths, start));
            let (mut sites, mut count) = (1, u64::from(part.count(start)));
            if (length > 0) & (run > SHORTEST_RUN) && repeat < single(length) * (run as i32 - 1) {
                (sites, count) = (run, part.total(start..start + run));
            }
            self.offer(start..start + sites, count, length, |to| single(to) - single(length));
            start += select_unpredictable(length == 0, run, sites);
        }
    }

    /// A run moves as one, or either of its ends does.
    fn find_among_deltas(&mut self, part: &Part<'_>, lengths: &[u8]) {
        let mut start = 0;
        while start < part.sites.len() {
            let (length, end) = (lengths[start], start + run_at(lengths, start));
            let choices = [start..end, start..start + 1, end - 1..end];
            for sites in choices.into_iter().take(if end - start > 1 { 3 } else { 1 }) {
                // Past either end there is a 0, and no step.
                let neighbours = [sites.start.checked_sub(1).map_or(0, |left| lengths[left]), lengths[sites.end]];
                let steps = |to: u8| -> i32 {
                    neighbours.iter().map(|&other| i32::from(other > 0) * i32::from(other.abs_diff(to))).sum()
                };
                self.offer(sites.clone(), part.total(sites), length, |to| STEP * (steps(to) - steps(length)));
            }
            start = end;
        }
    }

    /// Tries one bit more and one less for `sites`, whose counts add up to `count`. `table` prices a new length.
    #[inline(always)]
    fn offer(&mut self, sites: Range<usize>, count: u64, from: u8, table: impl Fn(u8) -> Price) {
        for (to, level, sign) in [(from + 1, from + 1, -1), (from.wrapping_sub(1), from, 1)] {
            let penalty =
                (self.penalties[usize::from(to % 32)] - self.penalties[usize::from(from % 32)]) * sites.len() as i64;
            let cost = (penalty - sign * count as i64 * i64::from(BIT) + i64::from(table(to)))
                .clamp(LEAST_COST.into(), i16::MAX.into());
            self.add(sites.clone(), to, level.into(), sign as i32 * sites.len() as i32, cost as Price);
        }
    }

    /// Keeps the move if it is cheap enough, which cannot be predicted.
    #[inline(always)]
    fn add(&mut self, sites: Range<usize>, length: u8, level: usize, codewords: i32, cost: Price) {
        let Some(slot) = self.list.get_mut(self.count) else { return };
        let (bar, first) = (&mut self.bars[level % 32][usize::from(codewords > 0)], &mut self.firsts[level % 32]);
        *slot = Move {
            start: sites.start as u16,
            cost: cost as i16,
            sites: sites.len() as u8,
            length,
            codewords: codewords as i8,
            next: *first,
        };
        let keep = cost <= *bar;
        debug_assert!(!keep || length > 0);
        self.count += usize::from(keep);
        *first = select_unpredictable(keep, self.count as u8, *first);
        *bar -= select_unpredictable(keep, BAR_FALL.min(bar.wrapping_sub(cost) >> 1), 0);
    }
}
