//! Medians of few points, by the rows. Their choices are frozen, and rounding decides some of them, so the order of the
//! arithmetic here must not change.

use super::points::Points;
use super::steps::Steps;
use crate::error::Error;
use crate::float::Wide;
use crate::memory::Arena;
use crate::monge::{path_by_rows, row_bytes_per_node};

/// The share of the total by which a result may miss the least.
pub(super) const TOLERANCE: f64 = 1e-9;

/// The sums of `Ends`, and the rows.
pub(super) const BYTES_PER_POINT: f64 = size_of::<[f64; 5]>() as f64 + row_bytes_per_node::<f64>();

/// What the rows found.
pub(super) struct Found<'a> {
    pub(super) steps: Steps,
    pub(super) path: &'a [u32],
    /// In scaled units.
    pub(super) total: f64,
}

/// Whether sums that are each off by `rounding` could take a total for `k` centres past the tolerance. Both the path
/// found and the best one have two halves for each centre, and rounded products add a few more.
pub(super) fn matters(rounding: f64, k: usize, total: f64) -> bool {
    rounding * (4 * k + 8) as f64 > TOLERANCE * total
}

/// A path that is a cheapest one unless the rounding of its dearest edges `matters`.
pub(super) fn solve<'a>(
    points: &Points<'_>,
    steps: Steps,
    k: usize,
    arena: &mut Arena<'a>,
) -> Result<Found<'a>, Error> {
    let precise_steps = if steps == Steps::FromMiddle { Steps::InHalves } else { steps };
    let (nodes, slots): (usize, &mut [u32]) = (points.len() + 1, arena.take(k * precise_steps.per_center() + 1));

    // Prefix sums cancel when clusters are tight and far apart. That shows only against the total, so try the fast
    // sums first.
    let (length, mut scratch) = (k * steps.per_center() + 1, arena.scope());
    let rounding = if steps == Steps::FromMiddle {
        let (graph, rounding) = Middles::new(points, &mut scratch);
        path_by_rows(&|_, from, to| graph.cost(from, to), false, nodes, &mut slots[..length], scratch)?;
        rounding
    } else {
        Ends::<false>::solve(points, steps, &mut slots[..length], scratch)?
    };
    let total = points.total(steps, &slots[..length], Points::scaled_cost)?;
    if !matters(rounding, k, total) {
        return Ok(Found { steps, path: &slots[..length], total });
    }
    Ends::<true>::solve(points, precise_steps, slots, arena.scope())?;
    Ok(Found { steps: precise_steps, path: slots, total: points.total(precise_steps, slots, Points::scaled_cost)? })
}

/// A node's position, with the sums of weight and of weight × position before it.
#[derive(Clone, Copy, Default)]
struct Sums {
    position: f64,
    weight: Wide,
    moment: Wide,
}

/// Calls `record` for each node. Returns a bound on the error of a moment about any point, taken from the high
/// halves of two nodes' sums.
///
/// The sums start at the middle point and run outwards, so that an outlier spoils only the sums beyond it. If
/// `centered`, positions are measured from that point too.
fn sweep(points: &Points<'_>, centered: bool, record: &mut dyn FnMut(usize, Sums)) -> f64 {
    let (count, middle) = (points.len(), points.len() / 2);
    let origin = if centered { points.scaled_position(middle) } else { 0.0 };
    let position = |node: usize| -> f64 { points.scaled_position(node.min(count - 1)) - origin };
    let start = Sums { position: position(middle), ..Sums::default() };
    record(middle, start);

    let (mut largest_moment, mut weight_error): (f64, f64) = (0.0, 0.0);
    let mut pass = |sums: Sums, rank: usize, node: usize, sign: f64| -> Sums {
        points.prefetch(rank, node > rank);
        let term = sign * points.scaled_weight(rank);
        let (weight, moment) = (sums.weight.plus(term.into()), sums.moment.plus(Wide::product(term, position(rank))));
        largest_moment = largest_moment.max(moment.high.abs());
        weight_error = weight_error.max(weight.low.abs());
        let sums = Sums { position: position(node), weight, moment };
        record(node, sums);
        sums
    };
    (middle..count).fold(start, |sums, rank| pass(sums, rank, rank + 1, 1.0));
    (0..middle).rfold(start, |sums, rank| pass(sums, rank, rank, -1.0));
    f64::EPSILON * largest_moment + 2.0 * weight_error * position(0).abs().max(position(count).abs())
}

/// The graph of `Steps::FromMiddle`.
struct Middles<'a> {
    moments: &'a [f64],
}

impl<'a> Middles<'a> {
    /// Also returns a bound on the rounding error of half an edge.
    fn new(points: &Points<'_>, arena: &mut Arena<'a>) -> (Self, f64) {
        let moments: &mut [f64] = arena.take(points.len() + 1);
        let rounding = sweep(points, true, &mut |node, sums| moments[node] = sums.moment.high);
        (Self { moments }, rounding)
    }

    /// The upper half of the points less the lower half: the centre's position cancels.
    #[inline(always)]
    fn cost(&self, from: usize, to: usize) -> f64 {
        (self.moments[to] - self.moments[(from + to).div_ceil(2)])
            - (self.moments[(from + to) / 2] - self.moments[from])
    }
}

/// The graph of the other `Steps`, in doubles or, when `PRECISE`, in pairs of doubles.
struct Ends<'a, const PRECISE: bool> {
    steps: Steps,
    /// For each node, its position and the high halves of its sums.
    nodes: &'a [[f64; 3]],
    lows: &'a [[f64; 2]],
}

impl<'a, const PRECISE: bool> Ends<'a, PRECISE> {
    /// Fills `path`. Returns a bound on the rounding error of half a cluster, when not `PRECISE`.
    fn solve(points: &Points<'_>, steps: Steps, path: &mut [u32], mut arena: Arena<'a>) -> Result<f64, Error> {
        let nodes: &mut [[f64; 3]] = arena.take(points.len() + 1);
        let lows: &mut [[f64; 2]] = arena.take(if PRECISE { points.len() + 1 } else { 0 });
        // Moving the origin saves bits but rounds, and pairs of doubles have bits to spare.
        let rounding = sweep(points, !PRECISE, &mut |node, Sums { position, weight, moment }| {
            nodes[node] = [position, weight.high, moment.high];
            if PRECISE {
                lows[node] = [weight.low, moment.low];
            }
        });
        let graph = Self { steps, nodes, lows };
        path_by_rows(&|step, from, to| graph.cost(step, from, to), steps == Steps::InHalves, nodes.len(), path, arena)?;
        Ok(rounding)
    }

    #[inline(always)]
    fn wide(&self, node: usize, sum: usize) -> Wide {
        Wide { high: self.nodes[node][1 + sum], low: self.lows[node][sum] }
    }

    /// The moment about the centre of the points up to the edge's other end. Leftwards, both factors change sign.
    #[inline(always)]
    fn cost(&self, step: usize, from: usize, to: usize) -> f64 {
        let (center, end) = if self.steps.ends_at_center(step) { (to, from) } else { (from, to) };
        let ([position, near_weight, near_moment], [_, far_weight, far_moment]) = (self.nodes[center], self.nodes[end]);
        if !PRECISE {
            return (far_moment - near_moment) - position * (far_weight - near_weight);
        }
        let lever = self.wide(end, 0).minus(self.wide(center, 0)).times(position);
        let moment = self.wide(end, 1).minus(self.wide(center, 1));
        (moment.high - lever.high) + (moment.low - lever.low)
    }
}
