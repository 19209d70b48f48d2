//! The cost of serving a run of sorted points from one of its ends, in constant time, from prefix sums.

use crate::float::{Scale, Wide};
use crate::memory::Arena;

/// The caller's points, by rank.
pub(super) struct Points<'a> {
    positions: &'a [f64],
    weights: Option<&'a [f64]>,
    order: &'a [u32],
    position_scale: Scale,
    weight_scale: Scale,
}

impl<'a> Points<'a> {
    pub(super) fn new(positions: &'a [f64], weights: Option<&'a [f64]>, order: &'a [u32]) -> Self {
        // Scaled to 2^400, no sum of products can overflow, and small values keep clear of underflow.
        let scale = |values: &[f64]| -> Scale {
            Scale::new(values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs())), 400)
        };
        Self {
            positions,
            weights,
            order,
            position_scale: scale(positions),
            weight_scale: scale(weights.unwrap_or(&[1.0])),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.order.len()
    }

    fn position(&self, rank: usize) -> f64 {
        self.positions[self.order[rank] as usize]
    }

    fn weight(&self, rank: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[self.order[rank] as usize])
    }

    fn scaled_position(&self, rank: usize) -> f64 {
        self.position_scale.apply(self.position(rank))
    }

    fn scaled_weight(&self, rank: usize) -> f64 {
        self.weight_scale.apply(self.weight(rank))
    }

    /// What `point` pays to be served by `center`, in the caller's units.
    pub(super) fn cost(&self, point: usize, center: usize) -> f64 {
        let (weight, here, there) = (self.weight(point), self.position(point), self.position(center));
        let distance = (here - there).abs();
        // A light point can afford a distance that overflows.
        if distance.is_finite() { weight * distance } else { weight * (here / 2.0 - there / 2.0).abs() * 2.0 }
    }

    /// The same in the units of [`Line`].
    pub(super) fn scaled_cost(&self, point: usize, center: usize) -> f64 {
        self.scaled_weight(point) * (self.scaled_position(point) - self.scaled_position(center)).abs()
    }
}

/// Prefix sums of the points, in doubles or, when `PRECISE`, in pairs of doubles.
///
/// The sums start at the middle point and run outwards, so that an outlier spoils only the sums beyond it.
pub(super) struct Line<'a, const PRECISE: bool> {
    /// For each node: its position, and the sums of weight and of weight × position before it.
    nodes: &'a [[f64; 3]],
    /// The low halves of the two sums, when `PRECISE`.
    lows: &'a [[f64; 2]],
}

impl<'a, const PRECISE: bool> Line<'a, PRECISE> {
    /// Also returns a bound on the rounding error of `moment` when not `PRECISE`.
    pub(super) fn new(points: &Points<'_>, arena: &mut Arena<'a>) -> (Self, f64) {
        let (count, middle) = (points.len(), points.len() / 2);
        let nodes: &mut [[f64; 3]] = arena.take(count + 1);
        let lows: &mut [[f64; 2]] = arena.take(if PRECISE { count + 1 } else { 0 });
        // Moving the origin saves bits but rounds, and pairs of doubles have bits to spare.
        let origin = if PRECISE { 0.0 } else { points.scaled_position(middle) };
        let position = |rank: usize| -> f64 { points.scaled_position(rank.min(count - 1)) - origin };

        let (mut largest_moment, mut weight_error): (f64, f64) = (0.0, 0.0);
        let mut record = |node: usize, (weight, moment): (Wide, Wide)| {
            nodes[node] = [position(node), weight.high, moment.high];
            if PRECISE {
                lows[node] = [weight.low, moment.low];
            }
            largest_moment = largest_moment.max(moment.high.abs());
            weight_error = weight_error.max(weight.low.abs());
        };
        let add = |(weight, moment): (Wide, Wide), rank: usize, sign: f64| -> (Wide, Wide) {
            let term = sign * points.scaled_weight(rank);
            (weight.plus(term.into()), moment.plus(Wide::product(term, position(rank))))
        };
        let mut sums = Default::default();
        record(middle, sums);
        for rank in middle..count {
            sums = add(sums, rank, 1.0);
            record(rank + 1, sums);
        }
        sums = Default::default();
        for rank in (0..middle).rev() {
            sums = add(sums, rank, -1.0);
            record(rank, sums);
        }

        let reach = position(0).abs().max(position(count).abs());
        (Self { nodes, lows }, 4.0 * f64::EPSILON * largest_moment + 2.0 * weight_error * reach)
    }

    /// The sum of weight × distance from point `center` to the points between nodes `center` and `end`.
    #[inline(always)]
    pub(super) fn moment(&self, center: usize, end: usize) -> f64 {
        let ([position, near_weight, near_moment], [_, far_weight, far_moment]) = (self.nodes[center], self.nodes[end]);
        if !PRECISE {
            return (far_moment - near_moment) - position * (far_weight - near_weight);
        }
        let ([near_weight_low, near_moment_low], [far_weight_low, far_moment_low]) =
            (self.lows[center], self.lows[end]);
        let weight =
            Wide { high: far_weight, low: far_weight_low }.minus(Wide { high: near_weight, low: near_weight_low });
        let moment =
            Wide { high: far_moment, low: far_moment_low }.minus(Wide { high: near_moment, low: near_moment_low });
        moment.minus(weight.times(position)).high
    }
}
