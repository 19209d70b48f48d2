//! The kept band for radix 2, with its rows merged a vector at a time.

use super::Band;
use crate::huffman::stages::merge::Leaves;
use crate::huffman::stages::merge::vector::merge_row;
use crate::simd::kernel;

kernel! {
    /// `Band::solve_stored`, for the band of these `leaves` and `bounds`.
    pub(super) fn solve_stored(
        s,
        leaves: &[u32],
        bounds: &[[u32; 2]],
        path: &mut [u32],
        searched_rows: usize,
        store: &mut [u32],
    ) {
        Band { leaves: Leaves::binary(leaves), bounds }.solve_stored(
            path,
            searched_rows,
            store,
            #[inline(always)]
            |cursor, packages, row, widths| merge_row(s, [leaves, packages], cursor, row, widths),
        );
    }
}
