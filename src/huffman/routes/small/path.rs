//! What the portable and the vector forms of the small route share: their keys, and the way to their path.

use crate::huffman::stages::merge::Cursor;
use crate::simd::unrolled;

/// The largest small alphabet: its lengths fill one vector of 8 lanes.
pub(crate) const MAX_SMALL: usize = 32;
/// A key is a count above this many bits of symbol.
pub(crate) const SYMBOL_BITS: u32 = MAX_SMALL.ilog2();
/// The key of every unused symbol. It sorts last, and keys subtract without overflow.
pub(crate) const UNUSED: u32 = u32::MAX >> 1;
/// The largest count whose keys are below `UNUSED`. A whole alphabet of them weighs less than 2^31.
pub(crate) const MAX_COUNT: u32 = (UNUSED >> SYMBOL_BITS) - 1;

/// The deepest level of the small route: its codewords fit 16-bit lanes.
pub(crate) const MAX_DEPTH: usize = 16;
/// A walk looks for its end only after so many levels at a time, which makes the branch easy to predict.
/// Codes of code lengths end after one stride, and most codes of distances after two.
pub(crate) const STRIDE: usize = 6;

/// The shape of a binary code of at most 16 bits.
#[derive(Clone, Copy)]
pub(crate) struct ShortPath([u64; 2]);

impl ShortPath {
    /// Walks down from the root of a tree of `leaves`, as far as `DEPTH`.
    ///
    /// `step(depth, node)` takes the path's value at each depth from 1 to the next one, and 0 to 0.
    #[inline(always)]
    pub(crate) fn walk<const DEPTH: usize>(leaves: usize, mut step: impl FnMut(usize, usize) -> usize) -> Self {
        let (mut internal, mut node) = ([0; 2], leaves - 2);
        unrolled!(depth in [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16] {
            if depth > DEPTH || depth % STRIDE == 1 && depth > 1 && node == 0 {
                return Self(internal);
            }
            let next = step(depth, node);
            internal[(depth - 1) / 8] |= ((node - next) as u64) << ((depth - 1) % 8 * 8);
            node = next;
        });
        let _ = node;
        Self(internal)
    }

    /// A byte for each depth from 1: its number of internal nodes.
    #[inline(always)]
    pub(crate) fn internal(self) -> u128 {
        u128::from(self.0[1]) << 64 | u128::from(self.0[0])
    }

    /// Whether no codeword is longer than `max_length` or 16.
    #[inline(always)]
    pub(crate) fn is_within(self, max_length: u32) -> bool {
        self.internal() >> (8 * (max_length.min(MAX_DEPTH as u32) - 1)) == 0
    }
}

/// How many members of `set` are below `bit`.
#[inline(always)]
pub(crate) fn ones_below(set: u32, bit: usize) -> usize {
    (set & !(!0 << (bit % 32))).count_ones() as usize
}

/// The unlimited pass over the first `used` of `leaves`, which two sentinels follow, and which weigh less than those.
///
/// For each node but the root, writes how many packages it and the nodes before it take.
#[inline(always)]
pub(crate) fn short_pass(leaves: &[u32], used: usize, taken_by: &mut [u8; MAX_SMALL]) {
    let (mut packages, mut cursor) = ([u32::MAX; MAX_SMALL], Cursor::default());
    for (made, taken_by) in taken_by[1..used - 1].iter_mut().enumerate() {
        packages[made] = cursor.take_light_pair(leaves, &packages);
        *taken_by = cursor.packages as u8;
    }
}
