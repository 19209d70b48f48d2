//! The squared error of any run of points, to a chosen absolute accuracy.
//!
//! Prefix sums lose about `weight × span²` times the precision of a double. So they start afresh, from a new origin,
//! whenever that product would pass a limit. A run within one such *block* is a difference of its sums. Any other joins
//! the ends of two blocks with the whole blocks between, which a tree keeps in groups.

use super::cluster::Cluster;
use super::measure::measure;
use crate::error::Error;
use crate::float::Running;
use crate::line::refine::{BLOCK_LIMIT, CEILING, GROUP, Refinable, TOO_LIGHT};
use crate::line::sort::Pair;
use crate::memory::Arena;
use crate::monge::multiplier::{Costs, Cuts, Queues, Shape, Way, pass};
use crate::monge::work::{self, Work};

/// Node `i` is the boundary before point `i`.
pub(super) struct Sums<'a> {
    points: &'a [Pair],
    /// For each node, the block of the point before it, and the sums within that block of weight, weight × distance
    /// and weight × distance².
    blocks: &'a mut [u32],
    sums: &'a mut [[f64; 3]],
    /// The first point of each block, and then the number of points.
    starts: &'a mut [u32],
    block_count: usize,
    /// The whole groups of each level, one level after another.
    tree: &'a mut [[f64; 4]],
    clusters: usize,
    /// The power of two by which positions are multiplied.
    pub(super) unit: f64,
    /// Runs across blocks are forbidden if they cost more than this: rounding could hide which of two is cheaper.
    ceiling: f64,
}

impl<'a> Sums<'a> {
    pub(super) const BYTES_PER_POINT: f64 =
        (size_of::<[f64; 3]>() + 2 * size_of::<u32>()) as f64 + size_of::<[f64; 4]>() as f64 / (GROUP - 1) as f64;

    pub(super) fn new(points: &'a [Pair], clusters: usize, arena: &mut Arena<'a>) -> Self {
        let nodes = points.len() + 1;
        let (sums, blocks, starts) = (arena.take(nodes), arena.take(nodes), arena.take(nodes));
        let tree = arena.take(nodes / (GROUP - 1));
        Self { points, blocks, sums, starts, block_count: 0, tree, clusters, unit: 1.0, ceiling: 0.0 }
    }

    /// Fills the sums, with no block's `weight × span²` above `limit`.
    fn fill_blocks(&mut self, limit: f64) {
        let unit = self.unit;
        (self.blocks[0], self.sums[0], self.starts[0]) = (0, [0.0; 3], 0);
        let (mut block, mut origin, mut sums) = (0, self.points[0][0] * unit, [Running::default(); 3]);
        let nodes = self.blocks[1..].iter_mut().zip(&mut self.sums[1..]);
        for (index, (&[position, weight], node)) in self.points.iter().zip(nodes).enumerate() {
            let (mut distance, before) = (position * unit - origin, sums[0].sum());
            if (before + weight) * distance * distance > limit || weight < before * TOO_LIGHT {
                (block, origin, distance, sums) = (block + 1, position * unit, 0.0, [Running::default(); 3]);
                self.starts[block] = index as u32;
            }
            sums[0].add(weight);
            sums[1].add(weight * distance);
            sums[2].add(weight * distance * distance);
            (*node.0, *node.1) = (block as u32, sums.map(Running::sum));
        }
        self.block_count = block + 1;
        self.starts[self.block_count] = self.points.len() as u32;

        let (mut level, mut count, mut len) = (None, self.block_count, 0);
        while count >= GROUP {
            for group in 0..count / GROUP {
                let first = group * GROUP;
                self.tree[len + group] = self.join(self.item(level, first), level, first + 1, first + GROUP).pack();
            }
            (level, count, len) = (Some(len), count / GROUP, len + count / GROUP);
        }
    }

    /// The points of `block` that lie between the sums `near` and those of the node `to`.
    #[inline(always)]
    fn part(&self, block: usize, near: [f64; 3], to: usize) -> Cluster {
        let far = self.sums[to];
        let (weight, moment) = (far[0] - near[0], far[1] - near[1]);
        let (origin, offset) = (self.points[self.starts[block] as usize][0] * self.unit, moment / weight);
        Cluster { weight, origin, offset, error: (far[2] - near[2]) - moment * offset }
    }

    /// A group of the level that starts at that place in the tree, or with `None` a block.
    #[inline(always)]
    fn item(&self, level: Option<usize>, index: usize) -> Cluster {
        match level {
            Some(start) => Cluster::unpack(self.tree[start + index]),
            None => self.part(index, [0.0; 3], self.starts[index + 1] as usize),
        }
    }

    #[inline(never)]
    fn join(&self, cluster: Cluster, level: Option<usize>, from: usize, to: usize) -> Cluster {
        work::count(Work::Blocks, to - from);
        (from..to).fold(cluster, |cluster, index| cluster.join(self.item(level, index)))
    }

    #[inline(never)]
    fn cost_across(&self, from: usize, to: usize) -> f64 {
        let (first, last) = (self.blocks[from] as usize, self.blocks[to] as usize);
        let (mut cluster, end) = (self.part(last, [0.0; 3], to), self.starts[first + 1] as usize);
        if from < end {
            cluster = cluster.join(self.part(first, self.sums[from], end));
        }
        let (mut from, mut to, mut level, mut count, mut len) = (first + 1, last, None, self.block_count, 0);
        // `cluster` lacks only the items `from..to` of `level`. Join those outside whole groups, and go up a level.
        while from < to && cluster.error <= self.ceiling {
            let inner_from = from.next_multiple_of(GROUP).min(to);
            let inner_to = (to - to % GROUP).max(inner_from);
            cluster = self.join(self.join(cluster, level, from, inner_from), level, inner_to, to);
            (from, to) = (inner_from / GROUP, inner_to / GROUP);
            (level, count, len) = (Some(len), count / GROUP, len + count / GROUP);
        }
        if cluster.error <= self.ceiling { cluster.error } else { f64::INFINITY }
    }
}

impl Refinable for Sums<'_> {
    fn measure(&mut self, path: &Cuts<'_>) -> (f64, bool) {
        let old_unit = self.unit;
        (measure(self.points, path, &mut self.unit, &mut |_, _| ()), self.unit != old_unit)
    }

    fn fill(&mut self, bound: f64) {
        self.ceiling = CEILING * bound;
        self.fill_blocks(BLOCK_LIMIT * bound / self.clusters as f64);
    }
}

impl Costs for Sums<'_> {
    #[inline(always)]
    fn shape(&self) -> Shape {
        Shape::new(self.points.len(), 1)
    }

    fn pass(&mut self, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error> {
        pass(self, multiplier, queues)
    }

    #[inline(always)]
    fn cost(&mut self, from: usize, to: usize) -> f64 {
        work::count(Work::Costs, 1);
        if self.blocks[from] != self.blocks[to] {
            return self.cost_across(from, to);
        }
        let (near, far) = (self.sums[from], self.sums[to]);
        let moment = far[1] - near[1];
        (far[2] - near[2]) - moment * (moment / (far[0] - near[0]))
    }
}
