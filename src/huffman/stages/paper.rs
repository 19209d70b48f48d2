//! The paper's algorithm as written: equation (14) given to the general solver.

use super::merge::{Leaves, Shape};
use crate::error::Error;
use crate::memory::{ALIGNMENT_LOSS, Arena, bytes_for};
use crate::monge::{Graph, cheapest_path, row_bytes_per_node};
use crate::word::{Word, bit_length};
use core::ops::Range;

/// No optimal tree is deeper, given the bits of its total weight and of its number of leaves.
///
/// Going up from a leaf of weight 1, subtrees weigh at least the Fibonacci numbers, which gain a bit in under 1.5
/// levels. By the tie rule, the leaves of weight 0 form one balanced subtree below that.
pub(super) const fn max_height(total_bits: u32, leaf_bits: u32) -> usize {
    (total_bits * 3 / 2 + leaf_bits + 3) as usize
}

/// The most scratch that `solve` takes for so many `leaves` and internal `nodes`.
pub(super) const fn scratch(leaves: usize, nodes: usize) -> usize {
    // With one cut, the solver has a list of crossings fewer. Each of its seven lists is rounded up.
    let per_node = row_bytes_per_node::<i128>() - size_of::<u32>() as f64;
    bytes_for::<i128>(leaves + 1) + (per_node * (nodes + 1) as f64) as usize + 7 * (ALIGNMENT_LOSS + 1)
}

/// Node `i` is a forest with `i` internal nodes, and a step adds a level on top.
struct Forests<'a> {
    /// The paper's `S`: the weight of the lightest leaves.
    prefix_sums: &'a [i128],
    radix: usize,
}

impl Graph for Forests<'_> {
    type Sum = i128;

    /// A level has an internal node, and no more leaves than there are. The empty forest may stay empty.
    fn window(&mut self, _step: usize, to: usize) -> Range<usize> {
        (self.radix * to).saturating_sub(self.prefix_sums.len() - 1)..to.max(1)
    }

    fn cost(&mut self, _step: usize, from: usize, to: usize) -> i128 {
        self.prefix_sums[self.radix * to - from]
    }
}

/// Writes the optimal path of at most `limit` levels, and returns its height.
#[inline(never)]
pub(super) fn solve<W: Word>(
    leaves: Leaves<'_, W>,
    path: &mut [u32],
    limit: usize,
    mut arena: Arena<'_>,
) -> Result<usize, Error> {
    let prefix_sums: &mut [i128] = arena.take(leaves.count() + 1);
    prefix_sums[0] = 0;
    for (rank, &weight) in leaves.padded[..leaves.count()].iter().enumerate() {
        prefix_sums[rank + 1] = prefix_sums[rank] + i128::from(weight.into());
    }
    solve_sums(leaves.shape(), prefix_sums, path, limit, arena)
}

#[inline(never)]
fn solve_sums(
    leaves: Shape,
    prefix_sums: &[i128],
    path: &mut [u32],
    limit: usize,
    arena: Arena<'_>,
) -> Result<usize, Error> {
    let total_bits = i128::BITS - prefix_sums[leaves.count].leading_zeros();
    let nodes = leaves.internal_nodes();
    let steps = limit.min(nodes).min(max_height(total_bits, bit_length(leaves.count as u64)));

    let path = &mut path[..=steps];
    cheapest_path::<1>(Forests { prefix_sums, radix: leaves.radix }, nodes + 1, path, arena)?;
    path.reverse();
    Ok(path.partition_point(|&nodes| nodes > 0))
}
