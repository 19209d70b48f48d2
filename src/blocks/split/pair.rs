//! Two neighbouring blocks with their true prices, and the moves of the end between them.

use super::cost::Costs;
use super::stream::Stream;
use crate::memory::{Arena, bytes_for};
use core::mem::swap;
use core::ops::Range;

/// The bits that a symbol costs beyond its code while an end slides.
#[derive(Clone, Copy)]
struct Penalty {
    /// If it has no code, over the longest one.
    missing: u32,
    /// If its block has it once, and so could drop it from the table.
    single: u32,
}

/// The first suits symbols that come often, and the second those that must each pay alone for a place in the table.
const PENALTIES: [Penalty; 2] = [Penalty { missing: 4, single: 0 }, Penalty { missing: 12, single: 6 }];

/// No step is longer than the two blocks divided by this.
const SYMBOLS_PER_STEP: usize = 32;

struct Block<'a> {
    places: Range<usize>,
    counts: &'a mut [u32],
    /// The lengths of its code. After a move that was taken back, they are those that the move gave.
    lengths: &'a mut [u8],
    bits: u64,
}

pub(super) struct Pair<'a> {
    stream: Stream<'a>,
    costs: &'a Costs,
    /// The effort of the tables that give the prices.
    pub(super) effort: u32,
    left: Block<'a>,
    right: Block<'a>,
    spare: &'a mut [u32],
    arena: Arena<'a>,
}

impl<'a> Pair<'a> {
    /// What `new` takes from its arena, for histograms of `width` counts.
    pub(super) const fn bytes(width: usize) -> usize {
        2 * (bytes_for::<u32>(width) + bytes_for::<u8>(width))
    }

    /// `spare` is one more histogram.
    pub(super) fn new(
        stream: Stream<'a>,
        costs: &'a Costs,
        effort: u32,
        spare: &'a mut [u32],
        mut arena: Arena<'a>,
    ) -> Self {
        let [left, right] = [(); 2].map(|()| Block {
            places: 0..0,
            counts: arena.take(spare.len()),
            lengths: arena.take(spare.len()),
            bits: 0,
        });
        Self { stream, costs, effort, left, right, spare, arena }
    }

    pub(super) fn middle(&self) -> usize {
        self.right.places.start
    }

    /// The bits of the left block, and of the right one.
    pub(super) fn bits(&self) -> [u64; 2] {
        [self.left.bits, self.right.bits]
    }

    /// Makes the right block the left one, and `places` the right one. Returns its bits.
    #[inline(never)]
    pub(super) fn push(&mut self, places: Range<usize>) -> u64 {
        swap(&mut self.left, &mut self.right);
        let right = &mut self.right;
        self.costs.clear(right.counts);
        self.stream.count(places.clone(), 1, right.counts);
        (right.places, right.bits) =
            (places, self.costs.price(self.effort, right.counts, right.lengths, self.arena.scope()));
        right.bits
    }

    /// Makes the right block the two together, unless that is too long or dearer. The left block's code is lost.
    #[inline(never)]
    pub(super) fn join(&mut self) -> bool {
        let (left, right) = (&mut self.left, &mut self.right);
        if right.places.end - left.places.start > self.stream.max_block {
            return false;
        }
        for (sum, (left, right)) in self.spare.iter_mut().zip(left.counts.iter().zip(&*right.counts)) {
            *sum = left + right;
        }
        self.costs.end_one_block(self.spare);
        let bits = self.costs.price(self.effort, self.spare, left.lengths, self.arena.scope());
        if bits > left.bits + right.bits {
            return false;
        }
        swap(&mut self.spare, &mut right.counts);
        swap(&mut left.lengths, &mut right.lengths);
        (right.places.start, right.bits) = (left.places.start, bits);
        true
    }

    /// The first and the last place within `reach` of the middle that leave both blocks a size that is allowed.
    fn window(&self, reach: usize) -> [usize; 2] {
        let (start, end, most) = (self.left.places.start, self.right.places.end, self.stream.max_block);
        let first = (start + 1).max(end.saturating_sub(most)).max(self.middle().saturating_sub(reach));
        [first, (end - 1).min(start.saturating_add(most)).min(self.middle() + reach)]
    }

    /// Moves the middle by up to `reach`, to where the two codes as they are would give the fewest bits, if the true
    /// price falls too. Returns whether it did.
    #[inline(never)]
    pub(super) fn slide(&mut self, reach: usize) -> bool {
        let (window, middle) = (self.window(reach), self.middle());
        let [first, second] = PENALTIES.map(|penalty| self.best_middle(window, penalty));
        let has_moved = self.try_middle(first);
        has_moved | (second != first && second != middle && self.try_middle(second))
    }

    /// The place from `first` to `last` where the codes as they are would give the fewest bits.
    #[inline(never)]
    fn best_middle(&mut self, [first, last]: [usize; 2], penalty: Penalty) -> usize {
        // What each symbol costs more on the left than on the right, in two's complement.
        let steps = &mut self.spare[..self.costs.alphabet];
        steps.fill(0);
        for (block, sign) in [(&self.left, 1), (&self.right, u32::MAX)] {
            let lengths = &block.lengths[..steps.len()];
            let longest = u32::from(lengths.iter().fold(0, |longest, &length| length.max(longest)));
            for ((step, &length), &count) in steps.iter_mut().zip(lengths).zip(&*block.counts) {
                // A lone symbol has no code, and takes no bits.
                let is_missing = (length == 0) & ((longest > 0) | (count == 0));
                let coded = u32::from(length) + if (count == 1) & (longest > 0) { penalty.single } else { 0 };
                let bits = if is_missing { longest + penalty.missing } else { coded };
                *step = step.wrapping_add(sign.wrapping_mul(bits));
            }
        }
        // `sum` is what a middle at `place` costs over one at `first`.
        let (mut sum, mut least, mut best) = (0, i64::MAX, self.right.places.start);
        for (place, &symbol) in (first..).zip(&self.stream.symbols[first..=last]) {
            if sum < least && symbol < self.stream.first_tied {
                (least, best) = (sum, place);
            }
            sum += i64::from(steps[usize::from(symbol)] as i32);
        }
        best
    }

    /// Moves the middle down or up by `longest`, by half of that, and so on, wherever the true price falls.
    #[inline(never)]
    pub(super) fn step(&mut self, longest: usize) {
        // Each step takes up to four tables, so short blocks get fewer, to keep the time for a symbol within bounds.
        let mut step = longest.min((self.left.places.len() + self.right.places.len()) / SYMBOLS_PER_STEP);
        while step >= 2 {
            let [first, last] = self.window(step);
            let down = self.stream.end_by(first);
            if down < first || !self.try_middle(down) {
                self.try_middle(self.stream.end_by(last));
            }
            step /= 2;
        }
    }

    /// Moves the middle to a place that is allowed, if the true price falls. Returns whether it did.
    #[inline(never)]
    fn try_middle(&mut self, to: usize) -> bool {
        let from = self.middle();
        if to == from {
            return false;
        }
        self.move_middle(to);
        let [left, right] = [&mut self.left, &mut self.right]
            .map(|block| self.costs.price(self.effort, block.counts, block.lengths, self.arena.scope()));
        let pays = left + right < self.left.bits + self.right.bits;
        if pays {
            (self.left.bits, self.right.bits) = (left, right);
        } else {
            self.move_middle(from);
        }
        pays
    }

    #[inline(never)]
    fn move_middle(&mut self, to: usize) {
        let from = self.middle();
        self.spare.fill(0);
        self.stream.count(from.min(to)..from.max(to), if to > from { 1 } else { u32::MAX }, self.spare);
        for ((left, right), &moved) in self.left.counts.iter_mut().zip(&mut *self.right.counts).zip(&*self.spare) {
            (*left, *right) = (left.wrapping_add(moved), right.wrapping_sub(moved));
        }
        (self.left.places.end, self.right.places.start) = (to, to);
    }
}
