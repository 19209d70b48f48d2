//! The optimal path with no length limit, in one pass: the merge fed with its own output.
//!
//! This is the paper's equation (13), and the two-queue Huffman method. Recording how many packages each node has
//! taken gives the path by a walk from the root, with no tree.

mod vector;

use crate::huffman::stages::merge::Cursor;
use crate::huffman::stages::merge::Leaves;
use crate::memory::{Arena, bytes_for};
use crate::simd::{Isa, SENTINELS, rolled};
use crate::word::Word;
use vector::LIGHT;

/// The scratch that `solve` takes for so many internal `nodes`.
pub(crate) const fn scratch<W>(nodes: usize) -> usize {
    bytes_for::<W>(nodes + 1 + SENTINELS) + bytes_for::<u32>(nodes + 2 + SENTINELS)
}

/// Writes the path and returns its height. With an `isa`, the leaves must pass `is_light`.
#[inline(always)]
pub(crate) fn solve<W: Word>(leaves: Leaves<'_, W>, path: &mut [u32], isa: Option<Isa>, mut arena: Arena<'_>) -> usize {
    let nodes = leaves.shape().internal_nodes();
    let packages: &mut [W] = arena.take(nodes + 1 + SENTINELS);
    // For each node, how many packages it and the nodes before it took: the paper's `J`.
    let taken_by: &mut [u32] = arena.take(nodes + 2 + SENTINELS);
    taken_by[0] = 0;
    if let (Some(isa), Some(weights), Some(packages)) = (isa, W::as_u32(leaves.padded), W::as_u32_mut(packages)) {
        vector::pass(isa, weights, packages, taken_by);
    } else if leaves.radix() == 2 {
        pass(leaves, packages, &mut taken_by[..=nodes], |cursor, packages| cursor.take_pair(leaves.padded, packages));
    } else {
        pass(leaves, packages, &mut taken_by[..=nodes], |cursor, packages| leaves.take(cursor, packages));
    }

    let (mut height, mut node) = (0, nodes as u32);
    while node > 0 {
        path[height] = node;
        node = taken_by[node as usize];
        height += 1;
    }
    path[height] = 0;
    height
}

/// Whether the `leaves` have 32 bits and add up to less than `LIGHT`. The heaviest one nearly always tells.
#[inline(always)]
pub(crate) fn is_light<W: Word>(leaves: Leaves<'_, W>) -> bool {
    let Some(weights) = W::as_u32(&leaves.padded[..leaves.count()]) else { return false };
    let heaviest = weights.last().map_or(0, |&weight| u64::from(weight));
    heaviest * (weights.len() as u64) < LIGHT.into()
        || heaviest < LIGHT.into() && weights.iter().map(|&weight| u64::from(weight)).sum::<u64>() < LIGHT.into()
}

#[inline(never)]
fn pass<W: Word>(
    leaves: Leaves<'_, W>,
    packages: &mut [W],
    taken_by: &mut [u32],
    take: impl Fn(&mut Cursor, &[W]) -> W,
) {
    let (mut cursor, mut made) = (Cursor::default(), 0);
    packages.fill(W::MAX);
    for taken_by in &mut taken_by[1..] {
        if cursor.leaves >= leaves.count() {
            break;
        }
        packages[made] = take(&mut cursor, packages);
        (*taken_by, made) = (cursor.packages as u32, made + 1);
    }
    // From the node that took the last leaf on, every other item taken is a package.
    for (nodes, taken_by) in taken_by.iter_mut().enumerate().skip(made) {
        rolled();
        *taken_by = (leaves.radix() * nodes - leaves.count()) as u32;
    }
}
