//! A pass for edges that cost their length times a slope of their first node: the convex hull trick.
//!
//! The ways through a node are then a line, and one division finds where it crosses another, so there is no gallop. The
//! queue comes out as `pass` would leave it, if no sum rounds.

use super::queue::{Candidate, Queues, Way};
use crate::monge::work::{self, Work};

/// As `pass`, where the edge `from -> to` costs `(to - from) × slopes[from]`. There is a slope for each node, and they
/// never rise. No sum may overflow.
pub(crate) fn pass_of_lines(slopes: &[f64], multiplier: f64, queues: &mut Queues<'_>) -> Way {
    let (last, queue) = (slopes.len() - 1, &mut queues.layers[0]);
    let cost = |from: usize, to: usize| -> f64 { f64::from((to - from) as u32) * slopes[from] };
    work::count(Work::PassNodes, last);
    queue.len = 0;
    queue.push(Candidate { node: 0, start: 1, way: Way::default() });
    let (mut node, mut front) = (1, 0);
    loop {
        queue.advance(&mut front, node);
        let best = queue.get(front);
        let way = best.way.then(cost(best.node, node));
        if node == last {
            return way;
        }
        // Drop the candidates that `node` beats from their start. That spares `front`, whose start is behind.
        let start = loop {
            let rival = queue.get(queue.len - 1);
            debug_assert!(front < queue.len && slopes[rival.node] >= slopes[node]);
            let behind = way.excess(rival.way, multiplier) - cost(rival.node, node);
            // A later node wins a tie, so also the NaN of equal lines, which becomes 0.
            let steps = behind / (slopes[rival.node] - slopes[node]);
            let whole = steps as u32;
            let start = node.saturating_add(whole.saturating_add(u32::from(f64::from(whole) < steps)).max(1) as usize);
            if start > rival.start {
                break start;
            }
            queue.len -= 1;
        };
        if start <= last {
            queue.push(Candidate { node, start, way });
        }
        node += 1;
    }
}
