//! Which edges a graph has.

use core::cmp::Ordering;

/// The edges of a graph. Paths run from node 0 to node `last`.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) last: usize,
    /// 1, or 2 if edges join only nodes of different parity. `last` is then even.
    pub(crate) layers: usize,
    /// The least and greatest `to - from`.
    pub(crate) sizes: [usize; 2],
}

impl Shape {
    /// With edges of every size.
    pub(crate) fn new(last: usize, layers: usize) -> Self {
        Self { last, layers, sizes: [1, usize::MAX] }
    }

    /// Whether an edge is too short, allowed, or too long.
    #[inline(always)]
    pub(super) fn fit(&self, size: usize) -> Ordering {
        if size < self.sizes[0] {
            Ordering::Less
        } else if size > self.sizes[1] {
            Ordering::Greater
        } else {
            Ordering::Equal
        }
    }
}
