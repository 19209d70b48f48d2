//! The optimal path within a limit that the unlimited path breaks.
//!
//! If the unlimited path is `excess` levels too deep, the answer lies between it and itself moved up by `excess`. Also,
//! a tree has room for only so many internal nodes above each depth. Rows are merged within those bounds alone; the
//! packages below a row's lower bound count as taken. `docs/how-it-works.md` has the argument.

use super::merge::Leaves;
use crate::arch::{Kernels, MAX_LANES, SENTINELS};
use crate::cursor::Cursor;
use crate::error::Error;
use crate::memory::Arena;
use crate::monge::{Point, Rows, trace};
use crate::word::Word;

/// The values that the path may take at one depth: `low..=high`. The row there has `high - low` packages.
#[derive(Clone, Copy)]
struct Span {
    low: usize,
    high: usize,
}

impl Span {
    fn width(self) -> usize {
        self.high - self.low
    }

    /// The slots that the row takes when it is kept: whole vectors, then sentinels.
    fn slots(self) -> usize {
        self.width().next_multiple_of(MAX_LANES) + SENTINELS
    }
}

/// Replaces the unlimited `path`, of `height` levels, with the optimal one of `limit` levels.
#[inline(never)]
pub(super) fn solve<W: Word>(
    leaves: Leaves<'_, W>,
    path: &mut [u32],
    height: usize,
    limit: usize,
    kernels: Option<&Kernels>,
    mut arena: Arena<'_>,
) -> Result<(), Error> {
    // A row that starts on the unlimited path needs no search, which is worth this many packages.
    let search_cost = if kernels.is_some() { 4 * MAX_LANES } else { 4 };
    let bounds: &mut [[u32; 2]] = arena.take(limit + 1);
    let nodes = leaves.internal_nodes();
    let (mut room_above, mut searched_rows): (usize, usize) = (0, 0);
    for (depth, bounds) in bounds.iter_mut().enumerate() {
        bounds[0] = nodes.saturating_sub(room_above) as u32;
        room_above = room_above.saturating_mul(leaves.radix).saturating_add(1);
        let pays = bounds[0] as usize > path[depth + height - limit] as usize + search_cost;
        searched_rows = if pays { depth + 1 } else { searched_rows };
    }
    let (mut high, mut cells) = (0, SENTINELS);
    bounds[limit] = [0, 0];
    for depth in (1..limit).rev() {
        let unlimited = path[depth + height - limit];
        let low = if depth < searched_rows { unlimited.max(bounds[depth][0]) } else { unlimited };
        high = leaves.packages_of(leaves.count() + high).min(path[depth] as usize);
        bounds[depth] = [low, high as u32];
        cells = cells.saturating_add(Span { low: low as usize, high }.slots());
    }
    bounds[0] = [nodes as u32; 2];

    let band = Band { leaves, bounds };
    if cells <= arena.room::<W>() {
        band.solve_stored(path, searched_rows, kernels, arena.take(cells));
        Ok(())
    } else {
        band.solve_halving(path, arena)
    }
}

#[derive(Clone, Copy)]
struct Band<'a, W> {
    leaves: Leaves<'a, W>,
    bounds: &'a [[u32; 2]],
}

impl<W: Word> Band<'_, W> {
    fn limit(self) -> usize {
        self.bounds.len() - 1
    }

    fn span(self, depth: usize) -> Span {
        Span { low: self.bounds[depth][0] as usize, high: self.bounds[depth][1] as usize }
    }

    /// Where the merge with the row `below`, which holds `packages`, stands after `nodes` nodes.
    #[inline(always)]
    fn seek(self, below: Span, packages: &[W], nodes: usize) -> Cursor {
        let items = self.leaves.radix * nodes - below.low;
        let packages = self.leaves.split(&packages[..below.width()], items);
        Cursor { leaves: items - packages, packages }
    }

    /// Keeps every row's packages, then walks back from the root.
    fn solve_stored(self, path: &mut [u32], searched_rows: usize, kernels: Option<&Kernels>, store: &mut [W]) {
        let mut start = 0;
        store[..SENTINELS].fill(W::MAX);
        for depth in (1..self.limit()).rev() {
            let (below, span) = (self.span(depth + 1), self.span(depth));
            let (packages, rest) = store[start..].split_at_mut(below.slots());
            let cursor = if depth < searched_rows {
                self.seek(below, packages, span.low)
            } else {
                Cursor { leaves: self.leaves.radix * span.low - below.low, packages: 0 }
            };
            self.merge_row(cursor, packages, &mut rest[..span.slots()], span.width(), below.width(), kernels);
            start += packages.len();
        }
        for depth in 1..self.limit() {
            let span = self.span(depth);
            path[depth] = (span.low + self.seek(span, &store[start..], path[depth - 1] as usize).packages) as u32;
            start -= self.span(depth + 1).slots();
        }
        path[self.limit()] = 0;
    }

    /// Writes at least `width` packages, then sentinels. More packages only widen the band, which changes no answer.
    #[inline(always)]
    fn merge_row(
        self,
        mut cursor: Cursor,
        packages: &[W],
        row: &mut [W],
        width: usize,
        below_width: usize,
        kernels: Option<&Kernels>,
    ) {
        let leaves = self.leaves;
        if leaves.radix > 2 {
            row[..width].iter_mut().for_each(|package| *package = leaves.take(&mut cursor, packages));
        } else if let (Some(kernels), Some(leaves), Some(packages), Some(row)) =
            (kernels, W::as_u32(leaves.padded), W::as_u32(packages), W::as_u32_mut(row))
        {
            return kernels.merge_row(&leaves[cursor.leaves..], &packages[cursor.packages..], row);
        } else {
            // Two halves at once, as each step mostly waits for its loads.
            let (lower, upper) = row[..width.next_multiple_of(2)].split_at_mut(width.div_ceil(2));
            let items = cursor.leaves + cursor.packages + 2 * lower.len();
            let taken = leaves.split(&packages[..below_width], items);
            let mut ahead = Cursor { leaves: items - taken, packages: taken };
            for (lower, upper) in lower.iter_mut().zip(upper) {
                (*lower, *upper) = (leaves.take_pair(&mut cursor, packages), leaves.take_pair(&mut ahead, packages));
            }
        }
        row[width..][..2].fill(W::MAX);
    }

    /// For a band too large to keep: the paper's linear-space recursion, over merged rows.
    #[cold]
    fn solve_halving(self, path: &mut [u32], mut arena: Arena<'_>) -> Result<(), Error> {
        let nodes = self.leaves.internal_nodes();
        let (first, last) = (Point { step: 0, node: 0 }, Point { step: self.limit(), node: nodes });
        let mut rows = MergedRows {
            band: self,
            span: Span { low: 0, high: 0 },
            last_node: nodes,
            packages: arena.take(nodes + 1),
            next_packages: arena.take(nodes + 1),
            taken: arena.take(nodes + 1),
        };
        path[self.limit()] = 0;
        trace::<1>(&mut rows, arena.take(nodes + 1), first, last, &mut |point| {
            path[self.limit() - point.step] = point.node as u32;
        })
    }
}

struct MergedRows<'a, W> {
    band: Band<'a, W>,
    /// The current row, and its packages with one sentinel.
    span: Span,
    packages: &'a mut [W],
    next_packages: &'a mut [W],
    /// For each node of the row being filled, how many of `packages` it takes.
    taken: &'a mut [u32],
    last_node: usize,
}

impl<W: Word> Rows for MergedRows<'_, W> {
    fn start(&mut self, first: Point, last: Point) {
        self.span = Span { low: first.node, high: first.node };
        self.packages[0] = W::MAX;
        self.last_node = last.node;
    }

    fn advance(&mut self, step: usize, mut link: impl FnMut(usize, usize)) -> Result<(), Error> {
        let (leaves, below) = (self.band.leaves, self.span);
        let bounds = self.band.span(self.band.limit() - step);
        let high = bounds.high.min(self.last_node).min(leaves.packages_of(leaves.count() + below.high));
        self.span = Span { low: bounds.low.max(below.low), high };

        let mut cursor = self.band.seek(below, self.packages, self.span.low);
        self.taken[0] = cursor.packages as u32;
        for cell in 0..self.span.width() {
            self.next_packages[cell] = leaves.take(&mut cursor, self.packages);
            self.taken[cell + 1] = cursor.packages as u32;
        }
        self.next_packages[self.span.width()] = W::MAX;
        core::mem::swap(&mut self.packages, &mut self.next_packages);

        for (cell, &taken) in self.taken[..=self.span.width()].iter().enumerate().rev() {
            link(self.span.low + cell, below.low + taken as usize);
        }
        Ok(())
    }
}
