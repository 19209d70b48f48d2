//! The *moment* of a run of points about a centre at its end, which is the sum of weight × distance, to a chosen
//! absolute accuracy. Nothing here divides, so sums of whole numbers stay exact.
//!
//! Prefix sums lose about `weight × span` times the precision of a double. So they start afresh whenever that product
//! would pass a limit. A moment within one such *block* is a difference of its sums. Any other adds up the ends of two
//! blocks and the whole blocks between, which a tree keeps in groups; those terms are positive, and do not cancel.

use crate::float::Running;
use crate::line::refine::{GROUP, TOO_LIGHT};
use crate::memory::Arena;
use crate::monge::work::{self, Work};
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// A point, with the weight of the points before it in its block, and their moment about it. Before a block's first
/// point there are none, so its `weight` holds that of the whole block before.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    position: f64,
    weight: f64,
    moment: f64,
}

/// The weight of a run of points, and its moments about its own first and last point.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Run {
    weight: f64,
    about_first: f64,
    about_last: f64,
}

/// A level of the tree, whose items are `width` blocks each. A width of 1 stands for the blocks themselves.
#[derive(Clone, Copy)]
struct Level {
    width: usize,
    /// Where its items are in the tree.
    start: usize,
    end: usize,
}

const BLOCKS: Level = Level { width: 1, start: 0, end: 0 };

pub(super) struct Sums<'a> {
    /// The last node is past the points. It repeats the position before it, in the same block.
    nodes: &'a mut [Node],
    /// Twice each node's block, plus 1 if its `weight` is of that block. Nodes with equal tags can be subtracted.
    tags: &'a mut [u32],
    /// The first point of each block, and then the number of points.
    starts: &'a mut [u32],
    block_count: usize,
    /// The whole groups of each level, one level after another.
    tree: &'a mut [Run],
}

impl<'a> Sums<'a> {
    pub(super) const BYTES_PER_POINT: f64 =
        (size_of::<Node>() + 2 * size_of::<u32>()) as f64 + size_of::<Run>() as f64 / (GROUP - 1) as f64;

    /// For `len` rising `positions`, of which there is at least one.
    pub(super) fn new(positions: impl Iterator<Item = f64>, len: usize, arena: &mut Arena<'a>) -> Self {
        let nodes: &mut [Node] = arena.take(len + 1);
        nodes.iter_mut().zip(positions).for_each(|(node, position)| node.position = position);
        nodes[len].position = nodes[len - 1].position;
        let (tags, starts, tree) = (arena.take(len + 1), arena.take(len + 1), arena.take(len / (GROUP - 1)));
        Self { nodes, tags, starts, block_count: 0, tree }
    }

    #[inline(always)]
    pub(super) fn position(&self, point: usize) -> f64 {
        self.nodes[point].position
    }

    /// Fills the sums, with no block's `weight × span` above `limit`.
    pub(super) fn fill(&mut self, weights: impl Iterator<Item = f64>, limit: f64) {
        let (mut block, mut origin, mut previous) = (0, self.position(0), self.position(0));
        let (mut before, mut moment) = (Running::default(), Running::default());
        self.starts[0] = 0;
        for (point, weight) in weights.enumerate() {
            // `before` and `moment` are of the block's points so far, about `previous`.
            let (position, weight_before) = (self.position(point), before.sum());
            let afresh = (weight_before + weight) * (position - origin) > limit || weight < weight_before * TOO_LIGHT;
            if afresh {
                (block, origin, before, moment) = (block + 1, position, Running::default(), Running::default());
                self.starts[block] = point as u32;
            } else {
                moment.add(weight_before * (position - previous));
            }
            self.nodes[point] = Node { position, weight: weight_before, moment: moment.sum() };
            self.tags[point] = 2 * block as u32 + u32::from(!afresh);
            before.add(weight);
            previous = position;
        }
        let len = self.nodes.len() - 1;
        self.nodes[len] = Node { position: previous, weight: before.sum(), moment: moment.sum() };
        (self.tags[len], self.starts[block + 1], self.block_count) = (2 * block as u32 + 1, len as u32, block + 1);

        let (mut below, mut level) = (BLOCKS, self.above(BLOCKS));
        while level.start < level.end {
            for group in 0..level.end - level.start {
                let (points, items) = (self.points_of(level, group), group * GROUP..(group + 1) * GROUP);
                self.tree[level.start + group] = Run {
                    weight: items.clone().map(|index| self.item(below, index).weight).sum(),
                    about_first: self.moment_of_items(below, items.clone(), points.start),
                    about_last: self.moment_of_items(below, items, points.end - 1),
                };
            }
            (below, level) = (level, self.above(level));
        }
    }

    /// Whether `moment_within` serves two nodes, and all between them.
    #[inline(always)]
    pub(super) fn share_block(&self, node: usize, other: usize) -> bool {
        self.tags[node] == self.tags[other]
    }

    /// The moment about `center` of the points between it and the boundary before point `end`, on either side.
    #[inline(always)]
    pub(super) fn moment_within(&self, center: usize, end: usize) -> f64 {
        debug_assert!(self.share_block(center, end));
        let (center, end) = (self.nodes[center], self.nodes[end]);
        (center.moment - end.moment) - end.weight * (center.position - end.position)
    }

    /// The same for any two nodes. It may stop short once it is past `enough`.
    #[inline(never)]
    pub(super) fn moment(&self, center: usize, end: usize, enough: f64) -> f64 {
        if self.share_block(center, end) {
            return self.moment_within(center, end);
        }
        let (from, to) = (center.min(end), center.max(end));
        let (first, last) = (self.tags[from] as usize / 2, self.tags[to - 1] as usize / 2);
        let of_part = |points: Range<usize>| -> f64 { self.moment_of(self.part(points.clone()), points, center) };
        if first == last {
            return of_part(from..to);
        }
        let mut moment = of_part(from..self.starts[first + 1] as usize) + of_part(self.starts[last] as usize..to);
        // `moment` lacks only the items `from..to` of `level`. Add those outside whole groups, and go up a level.
        let (mut from, mut to, mut level) = (first + 1, last, BLOCKS);
        while from < to && moment <= enough {
            let inner_from = from.next_multiple_of(GROUP).min(to);
            let inner_to = (to - to % GROUP).max(inner_from);
            moment += self.moment_of_items(level, from..inner_from, center);
            moment += self.moment_of_items(level, inner_to..to, center);
            (from, to, level) = (inner_from / GROUP, inner_to / GROUP, self.above(level));
        }
        moment
    }

    fn above(&self, level: Level) -> Level {
        let width = level.width.saturating_mul(GROUP);
        Level { width, start: level.end, end: level.end + self.block_count / width }
    }

    /// Some `points` of one block, at least one.
    #[inline(always)]
    fn part(&self, points: Range<usize>) -> Run {
        work::count(Work::Blocks, 1);
        debug_assert_eq!(self.tags[points.start] / 2, self.tags[points.end - 1] / 2);
        let (first, last) = (self.nodes[points.start], self.nodes[points.end - 1]);
        let before = if self.tags[points.start] % 2 == 1 { first.weight } else { 0.0 };
        let (through, span) = (self.nodes[points.end].weight, last.position - first.position);
        let gain = last.moment - first.moment;
        Run { weight: through - before, about_first: through * span - gain, about_last: gain - before * span }
    }

    fn points_of(&self, level: Level, index: usize) -> Range<usize> {
        self.starts[index * level.width] as usize..self.starts[(index + 1) * level.width] as usize
    }

    #[inline(always)]
    fn item(&self, level: Level, index: usize) -> Run {
        if level.width == 1 { self.part(self.points_of(level, index)) } else { self.tree[level.start + index] }
    }

    /// Of the `run` of `points`, about a `center` that is outside them or at one end.
    #[inline(always)]
    fn moment_of(&self, run: Run, points: Range<usize>, center: usize) -> f64 {
        debug_assert!(center <= points.start || center >= points.end - 1);
        if center <= points.start {
            run.about_first + run.weight * (self.position(points.start) - self.position(center))
        } else {
            run.about_last + run.weight * (self.position(center) - self.position(points.end - 1))
        }
    }

    #[inline(never)]
    fn moment_of_items(&self, level: Level, items: Range<usize>, center: usize) -> f64 {
        items.map(|index| self.moment_of(self.item(level, index), self.points_of(level, index), center)).sum()
    }
}
