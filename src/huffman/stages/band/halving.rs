//! For a band too large to keep: the paper's linear-space recursion, over merged rows.

use super::{Band, Span};
use crate::error::Error;
use crate::huffman::stages::merge::Cursor;
use crate::memory::{Arena, bytes_for};
use crate::monge::{Point, Rows, trace};
use crate::word::Word;

/// The scratch that `solve` takes for so many internal `nodes`.
pub(crate) const fn scratch<W>(nodes: usize) -> usize {
    2 * bytes_for::<W>(nodes + 1) + 2 * bytes_for::<u32>(nodes + 1)
}

/// Writes the optimal path through `band`, below the root.
#[cold]
pub(crate) fn solve<W: Word>(band: Band<'_, W>, path: &mut [u32], mut arena: Arena<'_>) -> Result<(), Error> {
    let nodes = band.leaves.shape().internal_nodes();
    let (first, last) = (Point { step: 0, node: 0 }, Point { step: band.limit(), node: nodes });
    let mut rows = MergedRows {
        band,
        span: Span { low: 0, high: 0 },
        last_node: nodes,
        packages: arena.take(nodes + 1),
        next_packages: arena.take(nodes + 1),
        taken: arena.take(nodes + 1),
    };
    path[band.limit()] = 0;
    trace::<1>(&mut rows, arena.take(nodes + 1), first, last, &mut |point| {
        path[band.limit() - point.step] = point.node as u32;
    })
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

impl<W: Word> MergedRows<'_, W> {
    /// Moves on to row `step`, and returns the span of the one before.
    #[inline(never)]
    fn fill(&mut self, step: usize) -> Span {
        let (leaves, below) = (self.band.leaves, self.span);
        let allowed = self.band.span(self.band.limit() - step);
        let high = allowed.high.min(self.last_node).min(leaves.shape().packages_of(leaves.count() + below.high));
        self.span = Span { low: allowed.low.max(below.low), high };

        let items = leaves.radix() * self.span.low - below.low;
        let packages = leaves.split(&self.packages[..below.width()], items);
        let mut cursor = Cursor { leaves: items - packages, packages };
        self.taken[0] = cursor.packages as u32;
        for cell in 0..self.span.width() {
            self.next_packages[cell] = leaves.take(&mut cursor, self.packages);
            self.taken[cell + 1] = cursor.packages as u32;
        }
        self.next_packages[self.span.width()] = W::MAX;
        core::mem::swap(&mut self.packages, &mut self.next_packages);
        below
    }
}

impl<W: Word> Rows for MergedRows<'_, W> {
    fn start(&mut self, first: Point, last: Point) {
        self.span = Span { low: first.node, high: first.node };
        self.packages[0] = W::MAX;
        self.last_node = last.node;
    }

    fn advance(&mut self, step: usize, mut link: impl FnMut(usize, usize)) -> Result<(), Error> {
        let below = self.fill(step);
        for (cell, &taken) in self.taken[..=self.span.width()].iter().enumerate().rev() {
            link(self.span.low + cell, below.low + taken as usize);
        }
        Ok(())
    }
}
