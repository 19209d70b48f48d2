//! The handle for the general Monge problems.

use crate::error::{Error, require};
use crate::line::means;
use crate::line::medians::{self, Service};
use crate::memory::{Memory, size_for};
use crate::monge::multiplier::Search;
use crate::monge::partition;
use crate::monge::{Closures, Cost, Graph, MAX_NODES, Point, SmawkRows, Sum, row_bytes_per_node, trace_listed};
use crate::paging;
use core::ops::{Range, RangeInclusive};

pub use crate::monge::partition::Parts;

/// The scratch memory for each node, which the manual promises.
const BYTES_PER_NODE: usize = 84;
/// Covers a cache line and one more item for each of a call's slices, of which there are under 20, and the 2 KiB path
/// that medians may keep from the rows.
const FIXED_BYTES: usize = 4096;

/// A node of a path, and for how many steps the path stays there.
type Stay = [usize; 2];

// Running out of scratch memory would abort the host.
const _: () = {
    let budget = BYTES_PER_NODE as f64;
    assert!(row_bytes_per_node::<i128>() + size_of::<Stay>() as f64 <= budget);
    assert!(Search::BYTES_PER_NODE <= budget);
    assert!(means::BYTES_PER_POINT <= budget);
    assert!(medians::BYTES_PER_POINT <= budget);
    assert!(paging::BYTES_PER_CELL <= budget);
};

/// Scratch memory for cheapest paths and partitions with Monge costs, means and medians on a line, and paging.
///
/// No problem takes memory that depends on the number of steps, runs or clusters.
pub struct Solver<'m> {
    memory: Memory<'m>,
    max_nodes: usize,
}

#[cfg(feature = "alloc")]
impl Solver<'static> {
    /// Makes a solver for up to `max_nodes` nodes, points or cells.
    ///
    /// # Errors
    /// [`Error::Capacity`] past [`MAX_NODES`], or [`Error::OutOfMemory`].
    pub fn new(max_nodes: usize) -> Result<Self, Error> {
        Ok(Self { memory: Memory::allocate(Self::memory_size(max_nodes))?, max_nodes })
    }
}

impl<'m> Solver<'m> {
    /// The bytes that [`in_memory`](Self::in_memory) needs, or `None` past [`MAX_NODES`] or the address space.
    pub const fn memory_size(max_nodes: usize) -> Option<usize> {
        size_for(max_nodes, MAX_NODES, BYTES_PER_NODE, FIXED_BYTES)
    }

    /// Makes a solver in the caller's memory, which may have any alignment and contents.
    ///
    /// # Errors
    /// [`Error::Capacity`] past [`MAX_NODES`]; [`Error::OutOfMemory`] below [`memory_size`](Self::memory_size).
    pub fn in_memory(memory: &'m mut [u8], max_nodes: usize) -> Result<Self, Error> {
        Ok(Self { memory: Memory::borrow(memory, Self::memory_size(max_nodes))?, max_nodes })
    }

    /// Finds the cheapest path of exactly `steps` edges from node 0 to node `nodes - 1`, and returns its cost.
    ///
    /// `cost(step, from, to)` gives the cost of an edge, for `step` counted from 1 and `from <= to`. It may be
    /// negative. It must be Monge, which [`find_violation`](crate::find_violation) tests; otherwise the path may not be
    /// the cheapest. `path` takes `steps + 1` nodes: of several cheapest paths, the pointwise smallest. `None` takes
    /// less time.
    ///
    /// ```
    /// // Three strides over nine units, each costing its square.
    /// let mut path = [0; 4];
    /// let stride = |_step, from: usize, to: usize| ((to - from) as i64).pow(2);
    /// assert_eq!(llhc::Solver::new(10)?.monge(10, 3, stride, Some(&mut path))?, 27);
    /// assert_eq!(path, [0, 3, 6, 9]);
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// No nodes, or more than the solver was made for; a `path` of the wrong length; no path at all; a NaN; a sum that
    /// overflows. Integer sums are exact, so with `i64` only the cheapest total has to fit.
    pub fn monge<C: Cost>(
        &mut self,
        nodes: usize,
        steps: usize,
        cost: impl FnMut(usize, usize, usize) -> C,
        path: Option<&mut [usize]>,
    ) -> Result<C, Error> {
        self.monge_windowed(nodes, steps, cost, |_, to| 0..to + 1, path)
    }

    /// Like [`monge`](Self::monge), with only the edges whose `from` is in `window(step, to)`.
    ///
    /// Neither end of the window may fall as `to` grows, and a window may be empty. `cost` sees allowed edges only.
    ///
    /// # Errors
    /// Those of [`monge`](Self::monge), and [`Error::BadWindow`] if a window is seen to break its rule.
    pub fn monge_windowed<C: Cost>(
        &mut self,
        nodes: usize,
        steps: usize,
        cost: impl FnMut(usize, usize, usize) -> C,
        window: impl FnMut(usize, usize) -> Range<usize>,
        path: Option<&mut [usize]>,
    ) -> Result<C, Error> {
        require(nodes <= self.max_nodes, Error::Capacity)?;
        require(nodes > 0, Error::OutOfRange)?;
        require(path.as_ref().is_none_or(|path| path.len().checked_sub(1) == Some(steps)), Error::SliceLength)?;
        require(steps > 0 || nodes == 1, Error::NoPath)?;
        let mut arena = self.memory.arena();
        let mut rows = SmawkRows::new(Closures::new(cost, window), nodes, &mut arena);
        let last = Point { step: steps, node: nodes - 1 };
        let Some(path) = path else { return C::narrow(rows.total(last)?) };

        // The path waits here until nothing can fail. It never goes left, so a stay at each node describes it in
        // memory that does not grow with the steps.
        let stays: &mut [Stay] = arena.take(nodes);
        let mut newest = 0;
        stays[0] = [0, 1];
        trace_listed(&mut rows, last, arena, &mut |point| {
            if stays[newest][0] != point.node {
                newest += 1;
                stays[newest] = [point.node, 0];
            }
            stays[newest][1] += 1;
        })?;
        let found = stays[..=newest].iter().flat_map(|&[node, length]| core::iter::repeat_n(node, length));
        let total = C::narrow(path_cost(&mut rows.graph, found.clone())?)?;
        path.iter_mut().zip(found).for_each(|(slot, node)| *slot = node);
        Ok(total)
    }

    /// Cuts `n` items into `parts` runs with lengths in `sizes`, for the least sum of `cost(from, to)` over the runs
    /// `from..to`. `None` lets it choose the number. The time does not grow with `parts`.
    ///
    /// `cost` sees allowed runs only, and may be negative. It must be Monge, as for [`monge`](Self::monge); otherwise
    /// the runs may not be the cheapest. Runs are never empty, so a least size of 0 means 1. `ends` gets the end of
    /// each run. It needs room for `parts`, or with `None` for `n` divided by the least size.
    ///
    /// The choice among equal optima is the same on every CPU, but a later release may make another.
    ///
    /// ```
    /// // Three shifts, each costing the square of its hours. These are the hours before each job.
    /// let hours = [0.0, 3.0, 4.0, 8.0, 9.0, 14.0, 23.0, 25.0, 31.0];
    /// let cost = |from: usize, to: usize| (hours[to] - hours[from]) * (hours[to] - hours[from]);
    /// let mut ends = [0; 3];
    /// let parts = llhc::Solver::new(8)?.partition(8, Some(3), 1..=4, cost, &mut ends)?;
    /// assert_eq!((ends, parts.total), ([4, 6, 8], 341.0));
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// More items than the solver was made for; no parts or no sizes; [`Error::NoPath`] if the sizes allow no such
    /// partition; too short an `ends`; a cost that is NaN or infinite; a sum that overflows.
    pub fn partition(
        &mut self,
        n: usize,
        parts: Option<usize>,
        sizes: RangeInclusive<usize>,
        mut cost: impl FnMut(usize, usize) -> f64,
        ends: &mut [usize],
    ) -> Result<Parts, Error> {
        require(n <= self.max_nodes, Error::Capacity)?;
        partition::solve(n, parts, sizes, &mut cost, ends, self.memory.arena())
    }

    /// Groups the points into at most `centers.len()` clusters, for the least sum of weight × squared distance to the
    /// cluster's mean: optimal k-means on a line, or Jenks natural breaks. The total is within 1e-9 of the least,
    /// relatively, and the time does not grow with the clusters.
    ///
    /// Positions may be unsorted or repeated, and large and close together; `None` makes every weight 1. Clusters are
    /// numbered by rising centre. Equal positions share a cluster, so there are no more clusters than distinct
    /// positions that have weight, and only that many `centers` are written. A point of weight 0 joins the nearest
    /// centre, or gets 0 if there is none.
    ///
    /// The choice among equal optima is the same on every CPU, but a later release may make another.
    ///
    /// ```
    /// let (mut clusters, mut centers) = ([0; 5], [0.0; 2]);
    /// let parts = llhc::Solver::new(5)?.means(&[20.0, 1.0, 22.0, 3.0, 21.0], None, &mut clusters, &mut centers)?;
    /// assert_eq!((clusters, centers, parts.total), ([1, 0, 1, 0, 1], [2.0, 21.0], 4.0));
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// More points than the solver was made for; no points or no centres; `weights` or `cluster_of_point` of the wrong
    /// length; NaN or infinite input; a negative weight; a total that overflows.
    pub fn means(
        &mut self,
        positions: &[f64],
        weights: Option<&[f64]>,
        cluster_of_point: &mut [u32],
        centers: &mut [f64],
    ) -> Result<Parts, Error> {
        require(positions.len() <= self.max_nodes, Error::Capacity)?;
        means::solve(positions, weights, cluster_of_point, centers, self.memory.arena())
    }

    /// Picks `centers.len()` of the points as centres, for the least sum of weight × distance to the serving centre,
    /// and returns that sum. It is within 1e-9 of the least, relatively.
    ///
    /// Positions may be unsorted or repeated; `None` makes every weight 1. `centers` gets distinct indices into
    /// `positions`, by rising position.
    ///
    /// Once points × centres is above 65536, the time does not grow with the centres. The choice among equal optima is
    /// the same on every CPU. It is also the same in every release, unless that product is above 65536 and sums round.
    ///
    /// ```
    /// let mut centers = [0; 2];
    /// let positions = [20.0, 1.0, 22.0, 2.0, 21.0, 4.0];
    /// let total = llhc::Solver::new(6)?.medians(&positions, None, llhc::Service::Nearest, &mut centers)?;
    /// assert_eq!((centers, total), ([3, 4], 5.0));
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// More points than the solver was made for; no centres, or more than points; `weights` of the wrong length; NaN
    /// or infinite input; a negative weight; a sum that overflows.
    pub fn medians(
        &mut self,
        positions: &[f64],
        weights: Option<&[f64]>,
        service: Service,
        centers: &mut [usize],
    ) -> Result<f64, Error> {
        require(positions.len() <= self.max_nodes, Error::Capacity)?;
        medians::solve(positions, weights, service, centers, self.memory.arena())
    }

    /// Plans the search for a user who is in one of several cells, in `rounds` rounds, and returns the least expected
    /// number of cells paged.
    ///
    /// `round_of_cell` gets each cell's round, counted from 0. Probabilities are used as given, not rescaled. The
    /// accuracy, the time and the choice among equal optima are as for [`medians`](Self::medians).
    ///
    /// ```
    /// let mut round_of_cell = [0; 4];
    /// let expected = llhc::Solver::new(4)?.paging(&[0.125, 0.75, 0.0625, 0.0625], 2, &mut round_of_cell)?;
    /// assert_eq!((round_of_cell, expected), ([1, 0, 1, 1], 1.75));
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// More cells than the solver was made for; no rounds, or more than cells; `round_of_cell` of the wrong length; a
    /// NaN, infinite or negative probability; a sum that overflows.
    pub fn paging(&mut self, probabilities: &[f64], rounds: usize, round_of_cell: &mut [u32]) -> Result<f64, Error> {
        require(probabilities.len() <= self.max_nodes, Error::Capacity)?;
        paging::solve(probabilities, rounds, round_of_cell, self.memory.arena())
    }
}

impl core::fmt::Debug for Solver<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Solver").field("max_nodes", &self.max_nodes).finish_non_exhaustive()
    }
}

/// The cost of `path`, which fails if an edge is not allowed.
fn path_cost<G: Graph>(graph: &mut G, path: impl Iterator<Item = usize>) -> Result<G::Sum, Error> {
    let (mut total, mut from): (G::Sum, usize) = (bytemuck::Zeroable::zeroed(), 0);
    for (step, to) in path.enumerate().skip(1) {
        require(graph.window(step, to).contains(&from), Error::NoPath)?;
        total = total + graph.cost(step, from, to);
        total.check()?;
        from = to;
    }
    Ok(total)
}
