//! Testing whether a cost is Monge.

use super::graph::{Closures, Cost, Graph, Sum};
use crate::error::{Error, require};
use core::ops::Range;

/// Four allowed edges of one step that break the Monge inequality:
/// `cost(from, to) + cost(from + 1, to + 1) > cost(from, to + 1) + cost(from + 1, to)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Violation {
    /// The step, counted from 1.
    pub step: usize,
    /// The lower of the two nodes that the edges leave.
    pub from: usize,
    /// The lower of the two nodes that the edges enter.
    pub to: usize,
}

/// Finds the first place where `cost` misses the Monge inequality by more than `tolerance`.
///
/// The other arguments are those of [`Solver::monge_windowed`](crate::Solver::monge_windowed); `|_, to| 0..to + 1`
/// allows every edge. This looks at every allowed edge, O(`nodes`² × `steps`) of them, so it is for tests.
///
/// ```
/// let every_edge = |_, to| 0..to + 1;
/// let convex = |_, from: usize, to: usize| ((to - from) as i64).pow(2);
/// assert_eq!(llhc::find_violation(9, 1, convex, every_edge, 0)?, None);
/// let concave = |step, from, to| -convex(step, from, to);
/// let violation = llhc::Violation { step: 1, from: 0, to: 1 };
/// assert_eq!(llhc::find_violation(9, 1, concave, every_edge, 0)?, Some(violation));
/// # Ok::<(), llhc::Error>(())
/// ```
///
/// # Errors
/// A window that breaks its rule; a cost or tolerance that is NaN or infinite; a negative tolerance; more than
/// [`MAX_NODES`](crate::MAX_NODES) nodes.
pub fn find_violation<C: Cost>(
    nodes: usize,
    steps: usize,
    cost: impl FnMut(usize, usize, usize) -> C,
    window: impl FnMut(usize, usize) -> Range<usize>,
    tolerance: C,
) -> Result<Option<Violation>, Error> {
    require(nodes <= super::MAX_NODES, Error::Capacity)?;
    tolerance.check_tolerance()?;
    let mut graph = Closures::new(cost, window);
    for step in 1..=steps {
        let (mut previous_to, mut previous) = (0, 0..0);
        for next_to in 0..nodes {
            let next = graph.window(step, next_to);
            if next.is_empty() {
                continue;
            }
            require(next.start >= previous.start && next.end >= previous.end, Error::BadWindow)?;
            // Windows that keep their rule share no node across an empty one.
            require(next_to == previous_to + 1 || next.start + 1 >= previous.end, Error::BadWindow)?;
            let to = previous_to;
            for from in next.start..previous.end.saturating_sub(1) {
                let parallel = graph.cost(step, from, to) + graph.cost(step, from + 1, to + 1);
                let crossed = graph.cost(step, from, to + 1) + graph.cost(step, from + 1, to);
                graph.health().and(parallel.check()).and(crossed.check())?;
                if parallel > crossed + tolerance.widen() {
                    return Ok(Some(Violation { step, from, to }));
                }
            }
            (previous_to, previous) = (next_to, next);
        }
    }
    Ok(None)
}
