//! The paper's Path and Mid: recovering the cheapest path while keeping only one row.
//!
//! Mid fills the rows between two points of the path, and carries along, for each node, where its cheapest path
//! crossed the middle row. Path then solves both halves. The halves' areas add up to half of their parent's, so the
//! whole costs two fillings of the table, and the recursion is only `log2(steps)` deep.

use crate::error::Error;

/// A node at a step.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub(crate) step: usize,
    pub(crate) node: usize,
}

/// A way to fill each row from the one before it.
pub(crate) trait Rows {
    /// Starts over, for paths from `first` to `last`.
    fn start(&mut self, first: Point, last: Point);

    /// Fills row `step`, and calls `link(to, from)` with the leftmost best `from <= to` of each node reached, by
    /// falling `to`. Fails if the last row does not reach `last`.
    fn advance(&mut self, step: usize, link: impl FnMut(usize, usize)) -> Result<(), Error>;
}

/// Calls `visit` in order on each point after `first` of the pointwise smallest cheapest path to `last`.
///
/// `crossing` has a slot for each node. When there is one step or one node, the only candidate is visited without a
/// look at its edges.
pub(crate) fn trace(
    rows: &mut impl Rows,
    crossing: &mut [u32],
    first: Point,
    last: Point,
    visit: &mut impl FnMut(Point),
) -> Result<(), Error> {
    if last.step - first.step <= 1 || first.node == last.node {
        (first.step..last.step).for_each(|step| visit(Point { step: step + 1, node: last.node }));
        return Ok(());
    }
    let middle = midpoint(rows, crossing, first, last)?;
    trace(rows, crossing, first, middle, visit)?;
    trace(rows, crossing, middle, last, visit)
}

/// Not inlined, to keep its locals out of the recursion's frames.
#[inline(never)]
fn midpoint(rows: &mut impl Rows, crossing: &mut [u32], first: Point, last: Point) -> Result<Point, Error> {
    let middle = first.step + (last.step - first.step) / 2;
    rows.start(first, last);
    for step in first.step + 1..=last.step {
        // Links come by falling `to`, so `crossing[from]` still describes the row before.
        rows.advance(step, |to, from| {
            if step > middle {
                crossing[to] = if step == middle + 1 { from as u32 } else { crossing[from] };
            }
        })?;
    }
    Ok(Point { step: middle, node: crossing[last.node] as usize })
}
