//! Filling the rows of any Monge graph with SMAWK.

use super::graph::{Graph, Sum};
use super::path::{ListedRows, MANY_CUTS, Point, crossing_slots, trace, trace_listed};
use super::smawk::{Matrix, Smawk};
use super::work::{self, Work};
use crate::error::{Error, require};
use crate::memory::Arena;
use bytemuck::Zeroable;
use core::ops::Range;

/// Medians and paging use the rows while points × parts is at most this. There they have always chosen among ties as
/// the rows' rounding does, and the rows take a few milliseconds at most.
const MOST_FOR_ROWS: usize = 1 << 16;

/// Whether medians or paging use the rows, rather than the multiplier search.
pub(crate) fn suits_rows(points: usize, parts: usize) -> bool {
    points.saturating_mul(parts) <= MOST_FOR_ROWS
}

/// The scratch memory of `SmawkRows` with sums of type `S`, and of the crossings with which `trace_listed` follows
/// them.
pub(crate) const fn row_bytes_per_node<S: Sum>() -> f64 {
    let indices = 3 + crossing_slots::<MANY_CUTS>(1);
    (size_of::<S>() + indices * size_of::<u32>()) as f64 + Smawk::<S>::BYTES_PER_COLUMN
}

pub(crate) struct SmawkRows<'a, G: Graph> {
    pub(crate) graph: G,
    smawk: Smawk<'a, G::Sum>,
    /// The cheapest way to each node in `reached`.
    sums: &'a mut [G::Sum],
    /// The nodes that the current row reaches, in `..reached_count`. Windows can leave gaps between them.
    reached: &'a mut [u32],
    reached_count: usize,
    /// The same for the row being filled, and where each is best reached from.
    targets: &'a mut [u32],
    best: &'a mut [u32],
    last: Point,
}

/// One step as a matrix: a row for each `to`, a column for each `from`.
struct Step<'s, G: Graph> {
    graph: &'s mut G,
    sums: &'s [G::Sum],
    step: usize,
}

impl<G: Graph> Matrix for Step<'_, G> {
    type Entry = G::Sum;

    #[inline(always)]
    fn window(&mut self, to: usize) -> Range<usize> {
        self.graph.window(self.step, to)
    }

    #[inline(always)]
    fn entry(&mut self, to: usize, from: usize) -> G::Sum {
        self.sums[from] + self.graph.cost(self.step, from, to)
    }
}

impl<'a, G: Graph> SmawkRows<'a, G> {
    pub(crate) fn new(graph: G, nodes: usize, arena: &mut Arena<'a>) -> Self {
        Self {
            graph,
            smawk: Smawk::new(arena, nodes),
            sums: arena.take(nodes),
            reached: arena.take(nodes),
            reached_count: 0,
            targets: arena.take(nodes),
            best: arena.take(nodes),
            last: Point { step: 0, node: 0 },
        }
    }

    /// The cost of the cheapest path from node 0 to `last`, which is at least one step away.
    pub(crate) fn total(&mut self, last: Point) -> Result<G::Sum, Error> {
        self.begin(Point { step: 0, node: 0 }, last);
        (1..=last.step).try_for_each(|step| self.fill(step).map(drop))?;
        Ok(self.sums[last.node])
    }

    /// Lists the nodes whose window holds a reached node, and returns how many there are.
    fn list_targets(&mut self, step: usize) -> Result<usize, Error> {
        let reached = &self.reached[..self.reached_count];
        let first = if step == self.last.step { self.last.node } else { reached[0] as usize };
        let (mut count, mut position, mut previous) = (0, 0, 0..0);
        for to in first..self.last.node + 1 {
            let window = self.graph.window(step, to);
            if window.is_empty() {
                continue;
            }
            require(window.start >= previous.start && window.end >= previous.end, Error::BadWindow)?;
            while reached.get(position).is_some_and(|&from| (from as usize) < window.start) {
                position += 1;
            }
            if reached.get(position).is_some_and(|&from| (from as usize) < window.end) {
                self.targets[count] = to as u32;
                count += 1;
            }
            previous = window;
        }
        Ok(count)
    }
}

impl<G: Graph> ListedRows for SmawkRows<'_, G> {
    fn begin(&mut self, first: Point, last: Point) {
        self.sums[first.node] = G::Sum::zeroed();
        self.reached[0] = first.node as u32;
        self.reached_count = 1;
        self.last = last;
    }

    #[inline(never)]
    fn fill(&mut self, step: usize) -> Result<[&[u32]; 2], Error> {
        let count = self.list_targets(step)?;
        require(count > 0, Error::NoPath)?;
        work::count(Work::RowNodes, count);
        let (targets, best) = (&self.targets[..count], &mut self.best[..count]);
        let mut matrix = Step { graph: &mut self.graph, sums: self.sums, step };
        self.smawk.minima(&mut matrix, targets, &self.reached[..self.reached_count], best);
        self.graph.health()?;

        // No edge goes left, so by falling `to` the new row can overwrite the old one.
        for (&to, &from) in targets.iter().zip(&*best).rev() {
            let (to, from) = (to as usize, from as usize);
            require(self.graph.window(step, to).contains(&from), Error::BadWindow)?;
            self.sums[to] = self.sums[from] + self.graph.cost(step, from, to);
            self.sums[to].check()?;
        }
        core::mem::swap(&mut self.reached, &mut self.targets);
        self.reached_count = count;
        Ok([&self.reached[..count], &self.best[..count]])
    }
}

/// Fills `path` with the pointwise smallest cheapest path from node 0 to node `nodes - 1`, for a graph that has one.
pub(crate) fn cheapest_path<const CUTS: usize>(
    graph: impl Graph,
    nodes: usize,
    path: &mut [u32],
    mut arena: Arena<'_>,
) -> Result<(), Error> {
    let mut rows = SmawkRows::new(graph, nodes, &mut arena);
    let (first, last) = (Point { step: 0, node: 0 }, Point { step: path.len() - 1, node: nodes - 1 });
    path[0] = 0;
    trace::<CUTS>(&mut &mut rows, arena.take(crossing_slots::<CUTS>(nodes)), first, last, &mut |point| {
        path[point.step] = point.node as u32
    })
}

/// The cost of a step's edge, from the step, `from` and `to`.
type EdgeCost<'a> = &'a dyn Fn(usize, usize, usize) -> f64;

/// The graphs of medians and paging. They come to the rows only when small, so they share one copy of the code.
struct Shared<'a> {
    cost: EdgeCost<'a>,
    odd_steps_may_stay: bool,
}

impl Graph for Shared<'_> {
    type Sum = f64;

    #[inline(always)]
    fn window(&mut self, step: usize, to: usize) -> Range<usize> {
        0..to + (step & usize::from(self.odd_steps_may_stay))
    }

    #[inline(always)]
    fn cost(&mut self, step: usize, from: usize, to: usize) -> f64 {
        (self.cost)(step, from, to)
    }
}

/// As `cheapest_path`, for a graph with every edge `from < to`, and if `odd_steps_may_stay` with `from == to` there.
#[inline(never)]
pub(crate) fn path_by_rows(
    cost: EdgeCost<'_>,
    odd_steps_may_stay: bool,
    nodes: usize,
    path: &mut [u32],
    mut arena: Arena<'_>,
) -> Result<(), Error> {
    let graph = Shared { cost, odd_steps_may_stay };
    let mut rows = SmawkRows::new(graph, nodes, &mut arena);
    let last = Point { step: path.len() - 1, node: nodes - 1 };
    path[0] = 0;
    trace_listed(&mut rows, last, arena, &mut |point| path[point.step] = point.node as u32)
}
