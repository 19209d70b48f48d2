//! The points by rank.

use super::steps::Steps;
use crate::error::Error;
use crate::float::{self, Scale};
use core::hint::black_box;
use core::ops::Range;

/// The ranks that are loaded together: enough to fill the CPU's queue of loads several times, in a few KiB of cache.
const BATCH: usize = 64;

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

    pub(super) fn position(&self, rank: usize) -> f64 {
        self.positions[self.order[rank] as usize]
    }

    pub(super) fn weight(&self, rank: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[self.order[rank] as usize])
    }

    /// At every `BATCH`-th rank, loads the points of the batch after it, or before it. The sums have long chains of
    /// additions, which would otherwise wait for memory one point at a time.
    #[inline(always)]
    pub(super) fn prefetch(&self, rank: usize, rising: bool) {
        if rank.is_multiple_of(BATCH) {
            self.load(if rising { rank..self.len().min(rank + BATCH + 1) } else { rank.saturating_sub(BATCH)..rank });
        }
    }

    /// The same for the weights alone, by rising rank.
    #[inline(always)]
    pub(super) fn prefetch_weights(&self, rank: usize) {
        if rank.is_multiple_of(BATCH) {
            black_box((rank..self.len().min(rank + BATCH)).fold(0, |bits, rank| bits ^ self.weight(rank).to_bits()));
        }
    }

    #[inline(never)]
    fn load(&self, ranks: Range<usize>) {
        black_box(ranks.fold(0, |bits, rank| bits ^ self.position(rank).to_bits() ^ self.weight(rank).to_bits()));
    }

    pub(super) fn scaled_position(&self, rank: usize) -> f64 {
        self.position_scale.apply(self.position(rank))
    }

    pub(super) fn scaled_weight(&self, rank: usize) -> f64 {
        self.weight_scale.apply(self.weight(rank))
    }

    /// In the caller's order.
    pub(super) fn scaled_weights(&self) -> impl Iterator<Item = f64> {
        (0..self.len()).map(|index| self.weight_scale.apply(self.weights.map_or(1.0, |weights| weights[index])))
    }

    /// What `point` pays to be served by `center`, in the caller's units.
    pub(super) fn cost(&self, point: usize, center: usize) -> f64 {
        let (weight, here, there) = (self.weight(point), self.position(point), self.position(center));
        let distance = (here - there).abs();
        // A light point can afford a distance that overflows.
        if distance.is_finite() { weight * distance } else { weight * (here / 2.0 - there / 2.0).abs() * 2.0 }
    }

    /// The same in scaled units.
    pub(super) fn scaled_cost(&self, point: usize, center: usize) -> f64 {
        self.scaled_weight(point) * (self.scaled_position(point) - self.scaled_position(center)).abs()
    }

    /// Total weight × span, in scaled units. No edge costs more.
    pub(super) fn greatest_cost(&self) -> f64 {
        self.scaled_weights().sum::<f64>() * (self.scaled_position(self.len() - 1) - self.scaled_position(0))
    }

    /// The sum of `cost(self, point, center)` along a `path` of ranks.
    #[inline(never)]
    pub(super) fn total(&self, steps: Steps, path: &[u32], cost: fn(&Self, usize, usize) -> f64) -> Result<f64, Error> {
        let terms = steps.edges(path).flat_map(|(ranks, center)| ranks.map(move |rank| (rank, center)));
        float::total(terms.map(|(rank, center)| {
            self.prefetch(rank, true);
            cost(self, rank, center)
        }))
    }
}
