//! The optimal path with no length limit, in one pass: the merge fed with its own output.
//!
//! This is the paper's equation (13), and the two-queue Huffman method. Recording how many packages each node has
//! taken gives the path by a walk from the root, with no tree.

use super::merge::{Cursor, Leaves};
use crate::memory::Arena;
use crate::word::Word;

/// Writes the path and returns its height.
#[inline(always)]
pub(super) fn solve<W: Word>(leaves: Leaves<'_, W>, path: &mut [u32], mut arena: Arena<'_>) -> usize {
    let nodes = leaves.internal_nodes();
    let packages: &mut [W] = arena.take(nodes + 2);
    let below: &mut [u32] = arena.take(nodes + 2);
    let made = if leaves.radix == 2 {
        pass(leaves, packages, below, |cursor, packages| cursor.take_pair(leaves.padded, packages))
    } else {
        pass(leaves, packages, below, |cursor, packages| cursor.take(leaves, packages))
    };

    let (mut height, mut node) = (0, nodes);
    // From the node that took the last leaf on, every other item taken was a package.
    while node >= made {
        path[height] = node as u32;
        node = leaves.radix * node - leaves.count();
        height += 1;
    }
    while node > 0 {
        path[height] = node as u32;
        node = below[node - 1] as usize;
        height += 1;
    }
    path[height] = 0;
    height
}

/// Makes nodes until the leaves run out, and returns how many. `below[k]` gets the packages taken by nodes `0..=k`.
#[inline(never)]
fn pass<W: Word>(
    leaves: Leaves<'_, W>,
    packages: &mut [W],
    below: &mut [u32],
    take: impl Fn(&mut Cursor, &[W]) -> W,
) -> usize {
    let mut cursor = Cursor { leaves: 0, packages: 0 };
    let mut made = 0;
    packages[..2].fill(W::MAX);
    while cursor.leaves < leaves.count() {
        packages[made + 2] = W::MAX;
        packages[made] = take(&mut cursor, packages);
        below[made] = cursor.packages as u32;
        made += 1;
    }
    made
}
