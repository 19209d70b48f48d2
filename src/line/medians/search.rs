//! Medians by the multiplier search, over the distinct positions. Where no sum rounds, it picks the very points that
//! the rows would.

use super::distinct::Distinct;
use super::points::Points;
use super::rows::matters;
use super::steps::Steps;
use super::sums::Sums;
use crate::error::Error;
use crate::float::{self, EXACT};
use crate::line::refine::{BLOCK_LIMIT, CEILING, MOST_GAIN, Refinable, optimise};
use crate::memory::Arena;
use crate::monge::multiplier::{Costs, Cuts, Queues, Search, Shape, Way, pass};
use crate::monge::work::{self, Work};
use core::ops::Range;

/// `Steps::InHalves` takes the most, with two nodes a point in the search and in the path that it leaves.
pub(super) const BYTES_PER_POINT: f64 =
    3.0 * Cuts::BYTES_PER_NODE + Sums::BYTES_PER_POINT + 2.0 * Search::BYTES_PER_NODE;
// The two tables of `Steps::FromMiddle` fit in the room of the second node.
const _: () = assert!((2 * size_of::<u32>()) as f64 <= Search::BYTES_PER_NODE);

/// A cheapest path through the ranks, in the form of `Steps::InHalves` whatever the `steps` that find it: each
/// cluster's first rank and its centre, and then the number of ranks.
pub(super) fn solve<'a>(points: &Points<'_>, steps: Steps, k: usize, mut arena: Arena<'a>) -> Result<&'a [u32], Error> {
    let distinct = Distinct::new(points, steps, &mut arena);
    let found = (k < distinct.len).then(|| find(&distinct, k, &mut arena)).transpose()?;
    let path: &mut [u32] = arena.take(2 * k + 1);
    path[2 * k] = points.len() as u32;
    let keep_middles = match &found {
        Some(found) => {
            list_ranks(&distinct, &found.path, &mut path[..2 * k]);
            found.keep_middles
        }
        None => {
            cover(&distinct, &mut path[..2 * k]);
            // Beside a total of 0, the rows take any moment for too large.
            distinct.len <= 1
        }
    };
    if steps == Steps::FromMiddle && (keep_middles || found.is_some()) {
        for cluster in 0..k {
            let middle = (path[2 * cluster] + path[2 * cluster + 2] - 1) as usize / 2;
            let center = if keep_middles { middle } else { distinct.firsts.last_before(middle + 1).unwrap_or(middle) };
            path[2 * cluster + 1] = center as u32;
        }
    }
    // The first cluster also takes any weightless points before it.
    path[0] = 0;
    debug_assert!(path.is_sorted() && path[1..].chunks(2).all(|half| half[0] < half[1]));
    Ok(path)
}

struct Found<'a> {
    /// In the nodes of `Graph`.
    path: Cuts<'a>,
    /// As `Graph::rows_keep_middles`.
    keep_middles: bool,
}

/// For fewer centres than there are points.
fn find<'a>(distinct: &Distinct<'_>, k: usize, arena: &mut Arena<'a>) -> Result<Found<'a>, Error> {
    let layers = distinct.steps.per_center();
    let (mut path, mut arena) = (Cuts::new(distinct.len * layers, arena), arena.scope());
    let mut graph = Graph::new(distinct, k, &mut arena);
    let mut search = Search::new(graph.shape(), k * layers, &mut arena);
    search.set_quantum(graph.quantum, layers);
    // One edge leaves no choice.
    if k * layers > 1 && optimise(&mut graph, &mut search)? {
        search.break_ties(&mut graph);
    }
    path.copy_from(&search.path);
    Ok(Found { keep_middles: graph.rows_keep_middles(&path), path })
}

/// The first rank of each node of `found`. With one layer it is listed twice, which makes it its cluster's centre.
fn list_ranks(distinct: &Distinct<'_>, found: &Cuts<'_>, clusters: &mut [u32]) {
    let layers = distinct.steps.per_center();
    let mut slots = found.nodes().zip(clusters.chunks_mut(2 / layers)).peekable();
    for (point, rank) in distinct.firsts.nodes().enumerate() {
        while let Some((_, slots)) = slots.next_if(|(node, _)| node / layers == point) {
            slots.fill(rank as u32);
        }
    }
}

/// With a centre for each position, the total is 0. Of all such paths, the pointwise smallest has each position's first
/// rank, and spends the spare centres on the lowest ranks.
fn cover(distinct: &Distinct<'_>, clusters: &mut [u32]) {
    let mut end = distinct.points.len();
    for (index, cluster) in clusters.chunks_mut(2).enumerate().rev() {
        end = distinct.firsts.last_before(end).unwrap_or(0).max(index);
        cluster.fill(end as u32);
    }
}

/// With `Steps::InHalves`, node `2 * i` is the boundary before point `i`, and the next is that point as a centre. With
/// the others, node `i` is that boundary.
struct Graph<'a> {
    distinct: &'a Distinct<'a>,
    steps: Steps,
    shape: Shape,
    k: usize,
    sums: Sums<'a>,
    /// For `Steps::FromMiddle` where positions repeat: each point's first rank, and each rank's point.
    rank_of_point: &'a [u32],
    point_of_rank: &'a [u32],
    /// A power of two that divides every cost.
    quantum: f64,
    /// Edges across blocks are forbidden if they cost more than this.
    ceiling: f64,
}

impl<'a> Graph<'a> {
    fn new<'m: 'a>(distinct: &'a Distinct<'a>, k: usize, arena: &mut Arena<'m>) -> Self {
        let (steps, len, ranks) = (distinct.steps, distinct.len, distinct.points.len());
        let sums = Sums::new(distinct.positions(), len, arena);
        let quantum = float::quantum((0..len).map(|point| sums.position(point))) * distinct.weight_quantum();
        let (mut rank_of_point, mut point_of_rank): (&mut [u32], &mut [u32]) = (&mut [], &mut []);
        if steps == Steps::FromMiddle && len < ranks {
            (rank_of_point, point_of_rank) = (arena.take(len + 1), arena.take(ranks));
            rank_of_point[0] = 0;
            for (point, ranks) in distinct.firsts.edges().enumerate() {
                rank_of_point[point + 1] = ranks.end as u32;
                point_of_rank[ranks].fill(point as u32);
            }
        }
        let shape = Shape::new(len * steps.per_center(), steps.per_center());
        Self { distinct, steps, shape, k, sums, rank_of_point, point_of_rank, quantum, ceiling: 0.0 }
    }

    /// The points of an edge, and their centre.
    #[inline(always)]
    fn edge(&self, from: usize, to: usize) -> (Range<usize>, usize) {
        match self.steps {
            Steps::FromLeft => (from..to, from),
            Steps::FromMiddle if self.point_of_rank.is_empty() => (from..to, (from + to - 1) / 2),
            Steps::FromMiddle => {
                let middle = (self.rank_of_point[from] + self.rank_of_point[to] - 1) / 2;
                (from..to, self.point_of_rank[middle as usize] as usize)
            }
            Steps::InHalves => (from / 2..to / 2, if from % 2 == 1 { from / 2 } else { to / 2 }),
        }
    }

    #[inline(never)]
    fn cost_across(&self, points: Range<usize>, center: usize) -> f64 {
        let [left, right] = [points.start, points.end].map(|end| self.sums.moment(center, end, self.ceiling));
        if left + right <= self.ceiling { left + right } else { f64::INFINITY }
    }

    /// Which of several points at one position is the centre? The rows take the middle one of the cluster, unless the
    /// moments about the middle of all are so large that they solve again in halves, and take the first.
    fn rows_keep_middles(&mut self, path: &Cuts<'_>) -> bool {
        let Some(&middle) = self.point_of_rank.get(self.point_of_rank.len() / 2) else { return true };
        let (origin, mut moments) = (self.sums.position(middle as usize), [0.0; 2]);
        for (point, weight) in self.distinct.weights().enumerate() {
            moments[usize::from(point > middle as usize)] += weight * (self.sums.position(point) - origin).abs();
        }
        !matters(f64::EPSILON * f64::max(moments[0], moments[1]), self.k, self.measure(path).0)
    }
}

impl Refinable for Graph<'_> {
    #[inline(never)]
    fn measure(&mut self, path: &Cuts<'_>) -> (f64, bool) {
        let (mut weights, mut total) = (self.distinct.weights(), 0.0);
        for edge in path.edges() {
            let (points, center) = self.edge(edge.start, edge.end);
            for (point, weight) in points.zip(&mut weights) {
                total += weight * (self.sums.position(point) - self.sums.position(center)).abs();
            }
        }
        (total, false)
    }

    fn fill(&mut self, bound: f64) {
        // If the least total may be exact, the blocks' sums must be too, or ties would not show.
        let (limit, exact) = (BLOCK_LIMIT * bound / self.k as f64, EXACT * self.quantum);
        self.sums.fill(self.distinct.weights(), if bound < MOST_GAIN * exact { limit.min(exact) } else { limit });
        self.ceiling = CEILING * bound;
    }
}

impl Costs for Graph<'_> {
    #[inline(always)]
    fn shape(&self) -> Shape {
        self.shape
    }

    #[inline(always)]
    fn cost(&mut self, from: usize, to: usize) -> f64 {
        work::count(Work::Costs, 1);
        let (points, center) = self.edge(from, to);
        if !self.sums.share_block(points.start, points.end) {
            self.cost_across(points, center)
        } else if self.steps == Steps::FromMiddle {
            self.sums.moment_within(center, points.start) + self.sums.moment_within(center, points.end)
        } else {
            self.sums.moment_within(center, points.start + points.end - center)
        }
    }

    fn power(&self) -> u32 {
        2
    }

    fn pass(&mut self, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error> {
        match self.steps {
            Steps::FromLeft => FromLeft(self).pass(multiplier, queues),
            _ => pass(self, multiplier, queues),
        }
    }
}

/// A graph with `Steps::FromLeft`. Its gallops are the longest, and a copy of the pass for it alone saves about a quarter.
struct FromLeft<'g, 'a>(&'g Graph<'a>);

impl Costs for FromLeft<'_, '_> {
    #[inline(always)]
    fn shape(&self) -> Shape {
        Shape::new(self.0.shape.last, 1)
    }

    #[inline(always)]
    fn cost(&mut self, from: usize, to: usize) -> f64 {
        work::count(Work::Costs, 1);
        let sums = &self.0.sums;
        if sums.share_block(from, to) { sums.moment_within(from, to) } else { self.0.cost_across(from..to, from) }
    }

    fn pass(&mut self, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error> {
        pass(self, multiplier, queues)
    }
}
