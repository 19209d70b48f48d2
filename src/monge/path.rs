//! The paper's Path and Mid: recovering the cheapest path while keeping only one row.
//!
//! Mid fills the rows between two points of the path, and carries along, for each node, where its cheapest path
//! crossed the middle row. Path then solves both halves. The halves' areas add up to half of their parent's, so the
//! whole costs two fillings of the table, and the recursion is only `log2(steps)` deep.
//!
//! With room to carry crossings for more rows than the middle one, a filling cuts the path into more pieces, and the
//! whole costs less.

use crate::error::Error;
use crate::memory::Arena;

/// The cuts that the general problems allow themselves. Eight pieces make the whole cost 8/7 of one filling, and more
/// would gain little for their stack.
pub(super) const MANY_CUTS: usize = 7;

/// The `crossings` to give `trace`: room for two cuts at most. Its pieces, having fewer nodes, get more from the same.
pub(crate) const fn crossing_slots<const CUTS: usize>(nodes: usize) -> usize {
    if CUTS > 1 { 2 * nodes } else { nodes }
}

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

    /// Fills row `step`, and calls `link(to, from)` with the leftmost best `from` of each node reached, by
    /// falling `to`. On a cheapest path, `from <= to`. Fails if the last row does not reach `last`.
    fn advance(&mut self, step: usize, link: impl FnMut(usize, usize)) -> Result<(), Error>;
}

/// Rows that list their links. Behind `dyn`, all of them share one copy of `trace`.
pub(crate) trait ListedRows {
    /// As `Rows::start`.
    fn begin(&mut self, first: Point, last: Point);

    /// As `Rows::advance`, but returns each rising `to`, and each `from`.
    fn fill(&mut self, step: usize) -> Result<[&[u32]; 2], Error>;
}

impl<L: ListedRows + ?Sized> Rows for &mut L {
    fn start(&mut self, first: Point, last: Point) {
        self.begin(first, last);
    }

    fn advance(&mut self, step: usize, mut link: impl FnMut(usize, usize)) -> Result<(), Error> {
        let [targets, best] = self.fill(step)?;
        targets.iter().zip(best).rev().for_each(|(&to, &from)| link(to as usize, from as usize));
        Ok(())
    }
}

/// As `trace`, from node 0 and with the crossings of the general problems.
#[inline(never)]
pub(crate) fn trace_listed(
    mut rows: &mut dyn ListedRows,
    last: Point,
    mut arena: Arena<'_>,
    mut visit: &mut dyn FnMut(Point),
) -> Result<(), Error> {
    let crossings = arena.take(crossing_slots::<MANY_CUTS>(last.node + 1));
    trace::<MANY_CUTS>(&mut rows, crossings, Point { step: 0, node: 0 }, last, &mut visit)
}

/// Calls `visit` in order on each point after `first` of the pointwise smallest cheapest path to `last`.
///
/// `crossings` has at least a slot for each node. A filling makes up to `CUTS` cuts; the paper makes one. When there is
/// one step or one node, the only candidate is visited without a look at its edges.
pub(crate) fn trace<const CUTS: usize>(
    rows: &mut impl Rows,
    crossings: &mut [u32],
    first: Point,
    last: Point,
    visit: &mut impl FnMut(Point),
) -> Result<(), Error> {
    let steps = last.step - first.step;
    if steps <= 1 || first.node == last.node {
        (first.step..last.step).for_each(|step| visit(Point { step: step + 1, node: last.node }));
        return Ok(());
    }
    let mut cuts = [last; CUTS];
    let cuts = &mut cuts[..CUTS.min(steps - 1).min(crossings.len() / (last.node - first.node + 1))];
    find_cuts(rows, crossings, first, last, cuts)?;
    let mut from = first;
    for &to in cuts.iter().chain([&last]) {
        trace::<CUTS>(rows, crossings, from, to, visit)?;
        from = to;
    }
    Ok(())
}

/// Finds evenly spaced points of the path. Not inlined, to keep its locals out of the recursion's frames.
#[inline(never)]
fn find_cuts(
    rows: &mut impl Rows,
    crossings: &mut [u32],
    first: Point,
    last: Point,
    cuts: &mut [Point],
) -> Result<(), Error> {
    let (steps, pieces, nodes) = (last.step - first.step, cuts.len() + 1, last.node - first.node + 1);
    let end_of =
        |piece: usize| -> usize { first.step + steps / pieces * (piece + 1) + steps % pieces * (piece + 1) / pieces };

    rows.start(first, last);
    (first.step..end_of(0)).try_for_each(|step| rows.advance(step + 1, |_, _| ()))?;
    for (cut, crossing) in crossings.chunks_exact_mut(nodes).take(cuts.len()).enumerate() {
        for step in end_of(cut)..end_of(cut + 1) {
            let leaves_cut = step == end_of(cut);
            // Links come by falling `to`, so the crossing of `from` still describes the row before.
            rows.advance(step + 1, |to, from| {
                crossing[to - first.node] = if leaves_cut { from as u32 } else { crossing[from - first.node] };
            })?;
        }
    }
    let mut node = last.node;
    for (cut, point) in cuts.iter_mut().enumerate().rev() {
        node = crossings[cut * nodes + node - first.node] as usize;
        *point = Point { step: end_of(cut), node };
    }
    Ok(())
}
