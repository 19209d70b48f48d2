//! Moves and drops ends, wherever the true price falls.

use super::cost::Costs;
use super::stream::Stream;
use crate::blocks::deflate::{HEADER_BITS, MAX_PADDING};
use crate::memory::Arena;

struct Block<'a> {
    counts: &'a mut [u32],
    lengths: &'a mut [u8],
    bits: u64,
}

struct Polisher<'a> {
    stream: Stream<'a>,
    costs: &'a Costs,
    effort: u32,
    left: Block<'a>,
    right: Block<'a>,
    spare: &'a mut [u32],
    arena: Arena<'a>,
}

pub(super) fn improve<'a>(
    stream: Stream<'a>,
    costs: &'a Costs,
    ends: &mut [usize],
    mut found: usize,
    mut arena: Arena<'a>,
) -> usize {
    let width = costs.width();
    let [left, right] = [(); 2].map(|()| Block { counts: arena.take(width), lengths: arena.take(width), bits: 0 });
    let effort = costs.setup.effort - 1;
    let mut polisher = Polisher { stream, costs, effort, left, right, spare: arena.take(width), arena };
    for _ in 0..2 {
        if found > 1 {
            found = polisher.round(&mut ends[..found]);
        }
    }
    if found > 1 && stream.len() <= stream.max_block && polisher.is_one_block_as_cheap(&ends[..found]) {
        (ends[0], found) = (stream.len(), 1);
    }
    found
}

impl Polisher<'_> {
    fn take_right(&mut self, start: usize, end: usize) {
        self.costs.clear(self.right.counts);
        self.stream.count(start..end, 1, self.right.counts);
        self.right.bits = self.costs.price(self.effort, self.right.counts, self.right.lengths, self.arena.scope());
    }

    fn is_one_block_as_cheap(&mut self, ends: &[usize]) -> bool {
        self.effort = self.costs.setup.effort;
        self.take_right(0, self.stream.len());
        let mut single = self.right.bits;
        if let Some(stored) = self.costs.stored_bits(self.right.counts) {
            single = single.min(stored + HEADER_BITS + self.costs.block_bits - MAX_PADDING);
        }
        let (mut start, mut bits) = (0, 0);
        for &end in ends {
            self.take_right(start, end);
            (start, bits) = (end, bits + self.right.bits);
        }
        single <= bits
    }

    fn round(&mut self, ends: &mut [usize]) -> usize {
        let (mut kept, mut start, mut middle) = (0, 0, ends[0]);
        self.take_right(0, middle);
        for next in 1..ends.len() {
            let end = ends[next];
            core::mem::swap(&mut self.left, &mut self.right);
            self.take_right(middle, end);
            for penalty in [4, 12] {
                middle = self.slide(start, middle, end, penalty);
            }
            if end - start > self.stream.max_block || !self.join() {
                ends[kept] = middle;
                (kept, start) = (kept + 1, middle);
            }
            middle = end;
        }
        ends[kept] = middle;
        kept + 1
    }

    fn join(&mut self) -> bool {
        self.spare
            .iter_mut()
            .zip(self.left.counts.iter().zip(&*self.right.counts))
            .for_each(|(sum, (a, b))| *sum = a + b);
        self.costs.end_blocks(self.spare, 1);
        let bits = self.costs.price(self.effort, self.spare, self.left.lengths, self.arena.scope());
        let pays = bits <= self.left.bits + self.right.bits;
        if pays {
            core::mem::swap(&mut self.spare, &mut self.right.counts);
            core::mem::swap(&mut self.left.lengths, &mut self.right.lengths);
            self.right.bits = bits;
        }
        pays
    }

    fn slide(&mut self, start: usize, middle: usize, end: usize, penalty: u32) -> usize {
        self.spare.fill(0);
        for (block, sign) in [(&self.left, 1), (&self.right, u32::MAX)] {
            let lengths = &block.lengths[..self.costs.alphabet];
            let missing = u32::from(lengths.iter().copied().max().unwrap_or(0)) + penalty;
            for ((step, &length), &count) in self.spare.iter_mut().zip(lengths).zip(&*block.counts) {
                let bits = if length == 0 && count == 0 { missing } else { length.into() };
                *step = step.wrapping_add(bits.wrapping_mul(sign));
            }
        }
        let reach = self.stream.max_block;
        let first = (start + 1).max(end.saturating_sub(reach)).max(middle.saturating_sub(4096));
        let last = (end - 1).min(start.saturating_add(reach)).min(middle + 4096);
        let (mut sum, mut best) = (0, (i32::MAX, middle));
        for (place, &symbol) in (first..).zip(&self.stream.symbols[first..=last]) {
            if sum < best.0 && symbol < self.stream.first_tied {
                best = (sum, place);
            }
            sum += self.spare[usize::from(symbol)] as i32;
        }
        let to = best.1;
        if to == middle {
            return middle;
        }
        let before = self.left.bits + self.right.bits;
        if self.shift(middle, to) < before {
            return to;
        }
        self.shift(to, middle);
        middle
    }

    fn shift(&mut self, from: usize, to: usize) -> u64 {
        let step = if to > from { 1_u32 } else { u32::MAX };
        for (block, step) in [(&mut self.left, step), (&mut self.right, step.wrapping_neg())] {
            self.stream.count(from.min(to)..from.max(to), step, block.counts);
            block.bits = self.costs.price(self.effort, block.counts, block.lengths, self.arena.scope());
        }
        self.left.bits + self.right.bits
    }
}
