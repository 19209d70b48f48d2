//! Medians as cheapest paths. Node `i` is the boundary before point `i`, or that point as a centre. An edge serves the
//! points between its nodes from one centre, at a cost that prefix sums give.

use core::ops::Range;

/// Where an edge has its centre.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Steps {
    /// A step for each centre, which is its first point.
    FromLeft,
    /// A step for each centre, which is its middle point. That is the best one when all weights are equal.
    FromMiddle,
    /// Two steps for each centre, to it from a boundary and on to the next, so that none searches for a median.
    InHalves,
}

impl Steps {
    pub(super) fn per_center(self) -> usize {
        if self == Self::InHalves { 2 } else { 1 }
    }

    /// Whether the edges of `step` end at their centre. Any other edge serves its centre's own point, which keeps the
    /// centres distinct.
    #[inline(always)]
    pub(super) fn ends_at_center(self, step: usize) -> bool {
        self == Self::InHalves && step % 2 == 1
    }

    /// The points of each edge of `path`, with their centre.
    pub(super) fn edges(self, path: &[u32]) -> impl Iterator<Item = (Range<usize>, usize)> {
        path.windows(2).zip(1..).map(move |(edge, step)| {
            let (from, to) = (edge[0] as usize, edge[1] as usize);
            let center = match self {
                Self::FromMiddle => (from + to - 1) / 2,
                _ if self.ends_at_center(step) => to,
                _ => from,
            };
            (from..to, center)
        })
    }
}
