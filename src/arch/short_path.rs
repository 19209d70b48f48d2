//! The path of a small alphabet's code, in a form that takes no loop over its height.

use super::MAX_SMALL;
use crate::cursor::Cursor;

/// The walk from the root goes this many levels at a time, as their number is easier to predict than the height.
const STRIDE: usize = 6;

/// The shape of a binary code of at most 16 bits.
pub(crate) struct ShortPath {
    /// The number of internal nodes at each depth.
    pub(crate) internal: [u32; 1 + 3 * STRIDE],
}

impl ShortPath {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { internal: [0; 1 + 3 * STRIDE] }
    }

    /// Walks down from the root of a tree of `leaves`, and tells whether it stays within `max_length` and 16.
    ///
    /// `step(depth, node)` takes the path's value at each depth from 1 to the next one, and 0 to 0.
    #[inline(always)]
    pub(crate) fn walk(&mut self, leaves: usize, max_length: u32, mut step: impl FnMut(usize, usize) -> usize) -> bool {
        self.internal[0] = 1;
        let mut node = leaves - 2;
        for first in (1..3 * STRIDE).step_by(STRIDE) {
            for depth in first..first + STRIDE {
                let next = step(depth, node);
                (self.internal[depth], node) = ((node - next) as u32, next);
            }
            if node == 0 {
                break;
            }
        }
        self.internal[max_length.min(16) as usize] == 0
    }
}

/// The unlimited pass over the first `used` of `leaves`, which two sentinels follow, and which weigh less than those.
///
/// For each node but the root, writes how many packages it and the nodes before it take.
#[inline(always)]
pub(crate) fn short_pass(leaves: &[u32], used: usize, below: &mut [u32]) {
    let (mut packages, mut cursor) = ([u32::MAX; MAX_SMALL], Cursor::default());
    for made in 0..used - 2 {
        packages[made] = cursor.take_light_pair(leaves, &packages);
        below[made + 1] = cursor.packages as u32;
    }
}
