//! The *candidates* of a pass: the nodes that are the best way to some target, each from its `start` until the next
//! one's. They stay after they have served, so a pass leaves a record of the best way to every node.

use super::cuts::Cuts;
use super::shape::Shape;
use crate::memory::Arena;

/// The cheapest way to a node. The multiplier is kept out of the sum, where it could swamp the costs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Way {
    pub(super) sum: f64,
    pub(super) edges: u32,
}

impl Way {
    #[inline(always)]
    pub(super) fn then(self, cost: f64) -> Self {
        Self { sum: self.sum + cost, edges: self.edges + 1 }
    }

    /// How much more this way pays than `other`.
    #[inline(always)]
    pub(super) fn excess(self, other: Self, multiplier: f64) -> f64 {
        (self.sum - other.sum) + multiplier * f64::from(self.edges.wrapping_sub(other.edges) as i32)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) node: usize,
    pub(super) start: usize,
    pub(super) way: Way,
}

/// A candidate without padding: the node, the start, the edges, and the two halves of the sum.
type Slot = [u32; 5];

/// Both the nodes and the starts rise along a queue, and each start is past its node.
pub(super) struct Queue<'a> {
    slots: &'a mut [Slot],
    pub(super) len: usize,
}

impl Queue<'_> {
    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Candidate {
        let [node, start, edges, sum @ ..] = self.slots[index];
        Candidate { node: node as usize, start: start as usize, way: Way { sum: bytemuck::cast(sum), edges } }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, Candidate { node, start, way }: Candidate) {
        debug_assert!(node < start);
        debug_assert!(self.len == 0 || (self.get(self.len - 1).node < node && self.get(self.len - 1).start < start));
        let sum: [u32; 2] = bytemuck::cast(way.sum);
        self.slots[self.len] = [node as u32, start as u32, way.edges, sum[0], sum[1]];
        self.len += 1;
    }

    /// Moves `index` on to the candidate that serves `to`.
    #[inline(always)]
    pub(super) fn advance(&self, index: &mut usize, to: usize) {
        while *index + 1 < self.len && self.get(*index + 1).start <= to {
            *index += 1;
        }
    }
}

/// A queue for each layer, holding the candidates of that parity.
pub(crate) struct Queues<'a> {
    pub(super) layers: [Queue<'a>; 2],
    parity: usize,
}

impl<'a> Queues<'a> {
    /// Only the candidates' bytes are touched.
    pub(super) const BYTES_PER_NODE: f64 = size_of::<Slot>() as f64;

    pub(super) fn new(shape: Shape, arena: &mut Arena<'a>) -> Self {
        let slots = shape.last / shape.layers;
        let layers = [slots, shape.last - slots].map(|slots| Queue { slots: arena.take(slots), len: 0 });
        Self { layers, parity: shape.layers - 1 }
    }

    /// The candidate that served `to`, which was reached. `None` for node 0.
    #[inline(never)]
    pub(super) fn best(&self, to: usize) -> Option<Candidate> {
        let queue = &self.layers[to.checked_sub(1)? & self.parity];
        let started = queue.slots[..queue.len].partition_point(|slot| slot[1] as usize <= to);
        Some(queue.get(started.checked_sub(1)?))
    }

    /// Sets `path` to the best way to `node`.
    #[inline(never)]
    pub(super) fn trace(&self, mut node: usize, path: &mut Cuts<'_>) {
        path.clear();
        path.insert(node);
        while let Some(best) = self.best(node) {
            node = best.node;
            path.insert(node);
        }
    }
}
