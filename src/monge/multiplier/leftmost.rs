//! Reading the pointwise smallest cheapest path from the last pass. It is the path that the rows give, when no sum
//! rounds.

use super::costs::Costs;
use super::cuts::Cuts;
use super::queue::{Candidate, Queues, Way};

/// A pass at a multiplier for which some cheapest path has the wanted number of edges.
pub(super) struct LastPass<'s, 'a> {
    pub(super) costs: &'s mut dyn Costs,
    pub(super) queues: &'s Queues<'a>,
    pub(super) multiplier: f64,
}

impl LastPass<'_, '_> {
    /// Sets `path` to the one of that many `edges`. Only rounding can make it fail, which spoils `path`.
    pub(super) fn trace_leftmost(&mut self, edges: usize, path: &mut Cuts<'_>) -> Option<()> {
        let mut to = self.costs.shape().last;
        path.clear();
        for before in (0..edges).rev() {
            path.insert(to);
            to = self.leftmost(to, before)?;
        }
        path.insert(to);
        (to == 0).then_some(())
    }

    /// The first node on a cheapest way to `to` that has itself a cheapest way of `edges` edges. The pass kept the last
    /// such node, and the most edges for each node; the fewest never rise as the nodes fall.
    fn leftmost(&mut self, to: usize, edges: usize) -> Option<usize> {
        let (best, mut served_by, mut found) = (self.queues.best(to)?, None, None);
        let (least, mut horizon) = (self.costs.cost(best.node, to), 0);
        for from in (0..=best.node).rev().step_by(self.costs.shape().layers) {
            let way = self.way(from, &mut served_by);
            if from < horizon || (way.edges as usize) < edges {
                break;
            }
            if way.excess(best.way, self.multiplier) == least - self.costs.cost(from, to) {
                (found, horizon) = (Some(from), self.horizon(from));
            }
        }
        found
    }

    /// The best way to `node`. For falling nodes, `served_by` saves most look-ups.
    fn way(&mut self, node: usize, served_by: &mut Option<Candidate>) -> Way {
        if served_by.is_none_or(|best| best.start > node) {
            *served_by = self.queues.best(node);
        }
        served_by.map_or(Way::default(), |best| best.way.then(self.costs.cost(best.node, node)))
    }

    /// The node before `node` on its best way that is in the same layer, or 0. By the Monge inequality, no earlier node
    /// is a better way than that one to a target past `node`.
    fn horizon(&self, node: usize) -> usize {
        (0..self.costs.shape().layers).fold(node, |node, _| self.queues.best(node).map_or(0, |best| best.node))
    }
}
