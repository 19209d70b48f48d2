//! The optimal path with no length limit, in one pass: the merge fed with its own output.
//!
//! This is the paper's equation (13), and the two-queue Huffman method. Recording how many packages each node has
//! taken gives the path by a walk from the root, with no tree.

mod vector;

use crate::huffman::merge::Cursor;
use crate::huffman::merge::Leaves;
use crate::memory::{Arena, fill_bytes};
use crate::simd::{Isa, SENTINELS};
use crate::word::Word;
use core::ops::Range;
use vector::LIGHT;

/// Writes the path and returns its height.
#[inline(always)]
pub(crate) fn solve<W: Word>(
    leaves: Leaves<'_, W>,
    is_light: bool,
    path: &mut [u32],
    isa: Option<Isa>,
    mut arena: Arena<'_>,
) -> usize {
    let nodes = leaves.shape().internal_nodes();
    let packages: &mut [W] = arena.take(nodes + 1 + SENTINELS);
    // For each node, how many packages it and the nodes before it took: the paper's `J`.
    let below: &mut [u32] = arena.take(nodes + 2 + SENTINELS);
    below[0] = 0;
    if let (Some(weights), Some(packages)) = (W::as_u32(leaves.padded), W::as_u32_mut(packages))
        && is_light
    {
        resume(isa, weights, 0..nodes, packages, below);
    } else if leaves.radix() == 2 {
        pass(leaves, packages, &mut below[..=nodes], |cursor, packages| cursor.take_pair(leaves.padded, packages));
    } else {
        pass(leaves, packages, &mut below[..=nodes], |cursor, packages| leaves.take(cursor, packages));
    }

    let (mut height, mut node) = (0, nodes as u32);
    while node > 0 {
        path[height] = node;
        node = below[node as usize];
        height += 1;
    }
    path[height] = 0;
    height
}

/// Makes the `nodes` of a binary tree, each lighter than `LIGHT`, where the earlier ones are made. For each node from 1,
/// `below` gets how many packages it and the nodes before it take. `leaves` ends in sentinels; the scratch `packages`
/// is as long, and `below` one longer.
#[inline(always)]
pub(crate) fn resume(isa: Option<Isa>, leaves: &[u32], nodes: Range<usize>, packages: &mut [u32], below: &mut [u32]) {
    match isa {
        Some(isa) => vector::pass(isa, leaves, nodes, packages, below),
        None => light_pass(leaves, nodes, packages, below),
    }
}

#[inline(never)]
fn light_pass(leaves: &[u32], nodes: Range<usize>, packages: &mut [u32], below: &mut [u32]) {
    let (packages, mut cursor) = (&mut packages[..leaves.len()], Cursor::after(nodes.start, below));
    fill_bytes(&mut packages[nodes.start..], u8::MAX);
    for (below, made) in below[1..][nodes.clone()].iter_mut().zip(nodes) {
        packages[made] = cursor.take_light_pair(leaves, packages);
        *below = cursor.packages as u32;
    }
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
fn pass<W: Word>(leaves: Leaves<'_, W>, packages: &mut [W], below: &mut [u32], take: impl Fn(&mut Cursor, &[W]) -> W) {
    let mut cursor = Cursor::default();
    packages.fill(W::MAX);
    for (made, below) in below[1..].iter_mut().enumerate() {
        if cursor.leaves < leaves.count() {
            packages[made] = take(&mut cursor, packages);
        }
        // Once the leaves have run out, every other item taken is a package.
        *below = cursor.packages.max((leaves.radix() * (made + 1)).saturating_sub(leaves.count())) as u32;
    }
}
