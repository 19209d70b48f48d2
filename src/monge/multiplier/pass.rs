//! One pass: the cheapest path of any length, when each edge pays the multiplier on top of its cost.
//!
//! By the Monge inequality, once a later node is the better way to some target, it is the better way to every target
//! after that. So a new node gallops to find where it takes over from the candidates so far. Ties go to the later node,
//! which gives the most edges.
//!
//! Where edges are long, few nodes stay candidates. There, nodes come in batches, and only the last one gallops at
//! first. Another can serve a target only if it does better on one side of that takeover, which two costs can tell.

use super::costs::Costs;
use super::queue::{Candidate, Queue, Queues, Way};
use crate::error::Error;
use crate::monge::graph::Sum;
use crate::monge::work::{self, Work};
use core::cmp::Ordering;

/// The most nodes in a batch. By then the gallop is a small part of its time, and its ways take 512 bytes of stack.
const BATCH: usize = 32;
/// The fewest nodes over which a gate, at one gallop and two costs, pays for itself.
const SMALLEST_BATCH: usize = 6;
/// A batch is at most this share of an edge, so that its own nodes seldom take over within it, which cuts it short.
const BATCHES_PER_EDGE: usize = 10;

/// Fills `queues` for `multiplier`, and returns the best way to the last node.
#[inline(always)]
pub(crate) fn pass<C: Costs>(costs: &mut C, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error> {
    let (last, layers) = (costs.shape().last, costs.shape().layers);
    work::count(Work::PassNodes, last);
    let (queues, parity) = (&mut queues.layers, layers - 1);
    (queues[0].len, queues[1].len) = (0, 0);
    queues[0].push(Candidate { node: 0, start: 1, way: Way::default() });
    let (mut first, mut fronts, mut ways) = (1, [0; 2], [Way::default(); BATCH]);
    while first <= last {
        // Every node before `first` has been offered to its queue, so the queues know the best way to `first`.
        // The batch is `first..end`. Its ways are right until one of its own nodes takes over.
        (0..layers).for_each(|layer| queues[layer].advance(&mut fronts[layer], first));
        let (mut serving, mut to, mut end) = (fronts, first, first + 1);
        while to < end {
            let layer = (to - 1) & parity;
            queues[layer].advance(&mut serving[layer], to);
            let best = (queues[layer].len > 0).then(|| queues[layer].get(serving[layer]));
            let Some(best) = best.filter(|best| costs.fit(best.node, to) == Ordering::Equal) else { break };
            let cost = costs.cost(best.node, to);
            ways[to - first] = best.way.then(cost);
            match ways[to - first].sum.check() {
                Err(error) if to == first && cost != f64::INFINITY => return Err(error),
                Err(_) => break,
                Ok(()) if to == last => return Ok(ways[0]),
                Ok(()) => {}
            }
            if to == first && to - best.node >= SMALLEST_BATCH * BATCHES_PER_EDGE {
                end = last.min(first + BATCH.min((to - best.node) / BATCHES_PER_EDGE));
            }
            to += 1;
        }
        end = to;

        // Offer the batch's nodes in order. One that takes over within the batch ends it there.
        let mut gates = [None; 2];
        if end - first >= SMALLEST_BATCH {
            for node in end - layers..end {
                gates[node & parity] = Gate::new(costs, multiplier, &queues[node & parity], node, ways[node - first]);
            }
        }
        let mut node = first;
        while node < end {
            let (way, queue) = (ways[node - first], &mut queues[node & parity]);
            if gates[node & parity].as_ref().is_none_or(|gate| gate.admits(costs, multiplier, node, way)) {
                let (kept, start) = takeover(costs, multiplier, queue, node, way);
                if start <= last {
                    queue.len = kept;
                    queue.push(Candidate { node, start, way });
                    end = end.min(start);
                }
            }
            node += 1;
        }
        // An empty batch is a node that cannot be reached.
        first = end.max(first + 1);
    }
    Err(Error::NoPath)
}

/// The best ways on the two sides of the takeover by the last node of a batch.
#[derive(Clone, Copy)]
struct Gate {
    node: usize,
    /// Each target, with the way to the node that serves it and the cost from there.
    sides: [(usize, Way, f64); 2],
}

impl Gate {
    #[inline(always)]
    fn new<C: Costs>(costs: &mut C, multiplier: f64, queue: &Queue<'_>, node: usize, way: Way) -> Option<Self> {
        let (kept, start) = takeover(costs, multiplier, queue, node, way);
        let (rival, before) = (queue.get(kept.checked_sub(1)?), start - costs.shape().layers);
        // If `node` never takes over, the last target tells all.
        let after = if start <= costs.shape().last { (start, way, node) } else { (before, rival.way, rival.node) };
        let allowed = |from: usize, to: usize| -> bool { costs.fit(from, to) == Ordering::Equal };
        if before <= node || !allowed(rival.node, before) || !allowed(after.2, after.0) {
            return None;
        }
        let sides =
            [(before, rival.way, costs.cost(rival.node, before)), (after.0, after.1, costs.cost(after.2, after.0))];
        Some(Self { node, sides })
    }

    /// False only if `node` can serve no target.
    #[inline(always)]
    fn admits<C: Costs>(&self, costs: &mut C, multiplier: f64, node: usize, way: Way) -> bool {
        let [before, after] = self.sides;
        if node == self.node
            || costs.fit(node, before.0) != Ordering::Equal
            || costs.fit(node, after.0) != Ordering::Equal
        {
            return true;
        }
        !((before.2 - costs.cost(node, before.0) < way.excess(before.1, multiplier))
            & (after.2 - costs.cost(node, after.0) < way.excess(after.1, multiplier)))
    }
}

/// Whether `node` is at least as good a way to `to` as the earlier `rival`, when it starts `handicap` behind.
#[inline(always)]
fn beats<C: Costs>(costs: &mut C, node: usize, rival: usize, handicap: f64, to: usize) -> bool {
    // Of two forbidden edges the shorter wins, and their difference is NaN.
    costs.fit(node, to) != Ordering::Less
        && (costs.fit(rival, to) == Ordering::Greater
            || (costs.cost(rival, to) - costs.cost(node, to)).partial_cmp(&handicap) != Some(Ordering::Less))
}

/// How many candidates `node` would leave, and the first target that it would serve: past the last if there is none.
#[inline(never)]
fn takeover<C: Costs>(costs: &mut C, multiplier: f64, queue: &Queue<'_>, node: usize, way: Way) -> (usize, usize) {
    let (first, stride) = (node + 1, costs.shape().layers);
    let last = costs.shape().last - ((costs.shape().last - first) & (stride - 1));
    // `node` takes over after `loses`, and at `wins` at the latest.
    let (mut kept, mut wins) = (queue.len, last + stride);
    let (rival, handicap, mut loses) = loop {
        let Some(back) = kept.checked_sub(1) else { return (0, first) };
        let rival = queue.get(back);
        let (handicap, to) = (way.excess(rival.way, multiplier), rival.start.max(first));
        if !beats(costs, node, rival.node, handicap, to) {
            break (rival.node, handicap, to);
        }
        if rival.start < first {
            return (kept, first);
        }
        (kept, wins) = (back, to);
    };
    // A node mostly takes over close to where the one before it did. Those that never do come in long runs, so after
    // one of them the last target is tried first.
    let (mut step, downwards) = (stride, wins <= last);
    let mut try_last = !downwards && rival + stride < node;
    while wins - loses > stride {
        debug_assert!((wins - loses).is_multiple_of(stride));
        let reach = step.min(((wins - loses) / 2) & !(stride - 1));
        let to = if try_last {
            last
        } else if downwards {
            wins - reach
        } else {
            loses + reach
        };
        (loses, wins) = if beats(costs, node, rival, handicap, to) { (loses, to) } else { (to, wins) };
        (step, try_last) = (step.saturating_mul(2), false);
    }
    (kept, wins)
}
