//! What the multiplier search needs to know of a problem.

use super::cuts::Cuts;
use super::queue::{Queues, Way};
use super::shape::Shape;
use crate::error::Error;
use core::cmp::Ordering;

/// A graph with Monge costs that do not depend on the step.
pub(crate) trait Costs {
    fn shape(&self) -> Shape;

    /// Sees allowed edges only. Infinity forbids the edge, and must then forbid every edge around it.
    fn cost(&mut self, from: usize, to: usize) -> f64;

    /// Calls `pass::pass`, with the cost inlined or, to save code, through a `View`.
    fn pass(&mut self, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error>;

    /// As `Shape::fit`.
    #[inline(always)]
    fn fit(&self, _from: usize, _to: usize) -> Ordering {
        Ordering::Equal
    }

    /// The multiplier is guessed to fall as this power of the number of edges. That is the power of its length at which
    /// an edge's cost grows: 3 for means, and 2 for medians and paging. A wrong one only costs passes.
    fn power(&self) -> u32 {
        3
    }

    /// As `Graph::health`.
    fn health(&self) -> Result<(), Error> {
        Ok(())
    }
}

impl dyn Costs + '_ {
    /// The sum of the costs along `path`, in plain doubles.
    #[inline(never)]
    pub(crate) fn total(&mut self, path: &Cuts<'_>) -> f64 {
        path.edges().map(|edge| self.cost(edge.start, edge.end)).sum()
    }
}
