//! Graphs that share one copy of `pass`: the caller's own costs, and a few nodes of any graph.

use super::costs::Costs;
use super::pass::pass;
use super::queue::{Queues, Way};
use super::shape::Shape;
use crate::error::Error;
use crate::monge::graph::Sum;
use core::cmp::Ordering;

/// A graph whose costs come from a closure, and must be finite.
pub(crate) struct Plain<F> {
    shape: Shape,
    cost: F,
    health: Result<(), Error>,
}

impl<F: FnMut(usize, usize) -> f64> Plain<F> {
    pub(crate) fn new(shape: Shape, cost: F) -> Self {
        Self { shape, cost, health: Ok(()) }
    }
}

impl<F: FnMut(usize, usize) -> f64> Costs for Plain<F> {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn cost(&mut self, from: usize, to: usize) -> f64 {
        let cost = (self.cost)(from, to);
        if let Err(error) = cost.check() {
            self.health = self.health.and(Err(error));
        }
        cost
    }

    fn pass(&mut self, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error> {
        View { shape: self.shape, costs: self, nodes: &[] }.pass(multiplier, queues)
    }

    fn fit(&self, from: usize, to: usize) -> Ordering {
        self.shape.fit(to - from)
    }

    fn health(&self) -> Result<(), Error> {
        self.health
    }
}

/// Any graph, or a few of its nodes.
pub(super) struct View<'a> {
    costs: &'a mut dyn Costs,
    shape: Shape,
    /// The nodes that are kept, or none for all. Each has the parity of its index, where that matters.
    nodes: &'a [u32],
}

impl<'a> View<'a> {
    pub(super) fn thinned(costs: &'a mut dyn Costs, nodes: &'a [u32]) -> Self {
        Self { shape: Shape { last: nodes.len() - 1, ..costs.shape() }, costs, nodes }
    }

    /// The node of the whole graph.
    #[inline(always)]
    fn node(&self, index: usize) -> usize {
        self.nodes.get(index).map_or(index, |&node| node as usize)
    }
}

impl Costs for View<'_> {
    #[inline(always)]
    fn shape(&self) -> Shape {
        self.shape
    }

    #[inline(always)]
    fn cost(&mut self, from: usize, to: usize) -> f64 {
        self.costs.cost(self.node(from), self.node(to))
    }

    #[inline(never)]
    fn pass(&mut self, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error> {
        let way = pass(self, multiplier, queues);
        self.costs.health().and(way)
    }

    #[inline(always)]
    fn fit(&self, from: usize, to: usize) -> Ordering {
        if self.shape.sizes[1] == usize::MAX && self.shape.sizes[0] == 1 {
            return Ordering::Equal;
        }
        self.shape.fit(self.node(to) - self.node(from))
    }

    fn power(&self) -> u32 {
        self.costs.power()
    }
}
