//! The kept band for radix 2, with its rows merged a vector at a time.

use super::{Band, Merge};
use crate::huffman::shortcut::Shortcut;
use crate::huffman::stages::merge::vector::{LANES, merge_row, split};
use crate::huffman::stages::merge::{Cursor, Leaves};
use crate::simd::{Simd, kernel};

kernel! {
    /// `Band::solve_stored`, for the band of these `leaves` and `spans`.
    pub(super) fn solve_stored(
        s,
        leaves: &[u32],
        spans: &[[u32; 2]],
        path: &mut [u32],
        searched_rows: usize,
        store: &mut [u32],
    ) {
        if const { S::LANES > LANES } {
            return solve_stored(s.eight_lanes(), leaves, spans, path, searched_rows, store);
        }
        Shortcut::VectorBand.note();
        let leaves = Leaves::binary(leaves);
        Band { leaves, spans }.solve_stored(path, searched_rows, store, Vectors(s, leaves));
    }
}

#[derive(Clone, Copy)]
struct Vectors<'a, S>(S, Leaves<'a, u32>);

impl<S: Simd> Merge<u32> for Vectors<'_, S> {
    #[inline(always)]
    fn split(self, store: &[u32], start: usize, width: usize, items: usize) -> usize {
        split(self.0, self.1, store, start..start + width, items)
    }

    #[inline(always)]
    fn row(self, cursor: Cursor, packages: &[u32], row: &mut [u32], widths: [usize; 2]) {
        merge_row(self.0, [self.1.padded, packages], cursor, row, widths);
    }
}
