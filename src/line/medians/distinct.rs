//! The distinct positions that have weight. While there are more of them than centres, no other point is a better
//! centre, and no cheapest path needs to part equal positions. So the search takes each as one point, with all its
//! weight.

use super::points::Points;
use super::steps::Steps;
use crate::float::{self, Running};
use crate::memory::Arena;
use crate::monge::multiplier::Cuts;
use core::ops::Range;

pub(super) struct Distinct<'a> {
    pub(super) points: &'a Points<'a>,
    pub(super) steps: Steps,
    /// The first rank at each position, and then the number of ranks.
    pub(super) firsts: Cuts<'a>,
    pub(super) len: usize,
}

impl<'a> Distinct<'a> {
    pub(super) fn new<'m: 'a>(points: &'a Points<'a>, steps: Steps, arena: &mut Arena<'m>) -> Self {
        let (mut firsts, mut len) = (Cuts::new(points.len(), arena), 0);
        // The first rank at the current position, until it is listed.
        let (mut position, mut waiting) = (f64::NAN, None);
        for rank in 0..points.len() {
            points.prefetch(rank, true);
            if points.position(rank) != position {
                (position, waiting) = (points.position(rank), Some(rank));
            }
            // From the left, the leftmost point is a centre even if it has no weight.
            let counts = points.weight(rank) > 0.0 || (rank == 0 && steps == Steps::FromLeft);
            if let Some(first) = waiting.take_if(|_| counts) {
                firsts.insert(first);
                len += 1;
            }
        }
        firsts.insert(points.len());
        Self { points, steps, firsts, len }
    }

    /// The scaled position of each point.
    pub(super) fn positions(&self) -> impl Iterator<Item = f64> {
        self.firsts.nodes().take(self.len).map(|rank| self.points.scaled_position(rank))
    }

    /// The scaled weight of each point, or with equal weights its number of ranks. There is no memory to keep these.
    pub(super) fn weights(&self) -> impl Iterator<Item = f64> {
        self.firsts.edges().map(|ranks| self.weight(ranks))
    }

    #[inline(never)]
    fn weight(&self, ranks: Range<usize>) -> f64 {
        if self.steps == Steps::FromMiddle {
            return ranks.len() as f64;
        }
        let mut weight = Running::default();
        for rank in ranks {
            self.points.prefetch_weights(rank);
            weight.add(self.points.scaled_weight(rank));
        }
        weight.sum()
    }

    /// A power of two that divides every weight.
    pub(super) fn weight_quantum(&self) -> f64 {
        if self.steps == Steps::FromMiddle { 1.0 } else { float::quantum(self.points.scaled_weights()) }
    }
}
