//! Choosing the nodes of a thinned graph, and a first multiplier, from a path that has the right number of edges.
//!
//! Both are only guesses. They suit costs that grow as the cube of an edge's length, as those of means do, and serve
//! well enough for others.

use super::bracket::between;
use super::costs::Costs;
use super::cuts::Cuts;
use core::cmp::Ordering;

/// A piece is cut further if it costs this many times as much as a typical one. Halving divides a cubic cost by 8, so
/// its halves are still no cheaper than is typical.
const COSTLY: f64 = 12.0;
/// The multiplier over what halving an edge saves. It is 8/3 for costs that grow as the cube, and 2 for the square.
const MULTIPLIER_PER_SAVING: f64 = 2.5;

/// The cube of the mean of cube roots, roughly. A few huge values do not swamp it.
#[derive(Default)]
struct Typical {
    roots: f64,
    count: f64,
}

impl Typical {
    fn add(&mut self, value: f64) {
        self.roots += if value == 0.0 { 0.0 } else { between(1.0, value.abs(), 1.0 / 3.0).copysign(value) };
        self.count += 1.0;
    }

    fn value(&self) -> f64 {
        let root = self.roots / self.count;
        root * root * root
    }
}

/// The cost of an edge, if it is allowed.
#[inline(never)]
fn allowed_cost(costs: &mut dyn Costs, from: usize, to: usize) -> Option<f64> {
    (from < to && costs.fit(from, to) == Ordering::Equal).then(|| costs.cost(from, to))
}

/// A node about halfway along an edge, which an edge from `from` can reach.
fn halfway(from: usize, to: usize, layers: usize) -> usize {
    from + (((to - from) / 2) | (layers - 1))
}

/// From what halving each edge of `path` would save.
#[inline(never)]
pub(super) fn guess_multiplier(costs: &mut dyn Costs, path: &Cuts<'_>) -> f64 {
    let (mut savings, layers) = (Typical::default(), costs.shape().layers);
    for edge in path.edges() {
        // With two layers, an edge can only be cut in three.
        let middle = halfway(edge.start, edge.end, layers);
        let halves = allowed_cost(costs, edge.start, middle).zip(allowed_cost(costs, middle + layers - 1, edge.end));
        savings.add(halves.map_or(0.0, |(left, right)| costs.cost(edge.start, edge.end) - left - right));
    }
    Some(MULTIPLIER_PER_SAVING * savings.value()).filter(|multiplier| multiplier.is_finite()).unwrap_or(0.0)
}

/// Cuts each edge of `path` into at most `pieces` even ones, and the costly ones among those again, as far as `nodes`
/// has room. That puts nodes at gaps and in tails. With two layers, `pieces` is odd.
pub(super) fn choose_nodes<'n>(
    costs: &mut dyn Costs,
    path: &Cuts<'_>,
    pieces: usize,
    nodes: &'n mut [u32],
) -> &'n [u32] {
    let (layers, mut typical, mut len) = (costs.shape().layers, Typical::default(), 0);
    for edge in path.edges() {
        let (pieces, mut from) = (pieces.min(edge.len()), edge.start);
        let spare = ((edge.len() - pieces) / layers) as u64;
        for piece in 1..=pieces {
            let to = edge.start + piece + (spare * piece as u64 / pieces as u64) as usize * layers;
            typical.add(allowed_cost(costs, from, to).unwrap_or(0.0));
            (nodes[len], from, len) = (to as u32, to, len + 1);
        }
    }

    // The even nodes wait at the end, and the chosen ones never catch up with them.
    let (first_even, limit) = (nodes.len() - len, COSTLY * typical.value());
    nodes.copy_within(..len, first_even);
    let (mut last, mut from) = (0, 0);
    nodes[0] = 0;
    for even in first_even..nodes.len() {
        debug_assert!(last < even);
        let end = nodes[even] as usize;
        while from < end {
            let mut to = end;
            // Two more nodes, to keep the parity of two layers.
            while to - from > layers && last + 2 < even && limit > 0.0 && allowed_cost(costs, from, to) > Some(limit) {
                to = halfway(from, to, layers);
            }
            for node in to..to + if to < end { layers } else { 1 } {
                last += 1;
                (nodes[last], from) = (node as u32, node);
            }
        }
    }
    &nodes[..=last]
}
