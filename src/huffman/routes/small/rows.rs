//! Every row of a small alphabet's table, in registers. That is faster than a band in memory.

use super::path::{MAX_DEPTH, MAX_SMALL};
use crate::simd::{Block, Simd};
use crate::sort::network::{order, split_into_twos};

/// The highest limit that `merge_rows` takes.
pub(crate) const MAX_ROWS: usize = MAX_DEPTH;
/// The largest count that it takes. A package holds each leaf at most once for each row, and is doubled.
pub(crate) const MAX_COUNT: u32 = (u32::MAX - 2) / (2 * (MAX_SMALL * (MAX_ROWS - 1)) as u32);

/// Takes the sorted `weights`, with sentinels after them. For each depth, returns the set of nodes, from the lightest,
/// whose one child is a package, and the set of those whose other child is.
#[inline(always)]
pub(crate) fn merge_rows<S: Simd>(s: S, weights: Block<S>, limit: usize) -> [[u32; 2]; MAX_ROWS] {
    // Items are doubled, and their low bit tells a package from a leaf.
    let (vectors, one, top) = (MAX_SMALL / S::LANES, s.splat(1), s.splat(u32::MAX));
    let (mut packages, mut tags): (Block<S>, [[u32; 2]; MAX_ROWS]) = ([top; 4], [[0; 2]; MAX_ROWS]);
    for tags in tags[1..limit].iter_mut().rev() {
        let mut items = [top; 8];
        for (vector, weights) in weights[..vectors].iter().enumerate() {
            items[vector] = packages[vector];
            items[2 * vectors - 1 - vector] = s.flip(s.add(*weights, *weights), S::BYTES - 4);
        }
        for distance in [vectors, vectors / 2] {
            for low in 0..2 * vectors {
                if distance > 1 && low & distance == 0 {
                    [items[low], items[low + distance]] = order::<u32, S>(s, [items[low], items[low + distance]]);
                }
            }
        }
        for vector in 0..vectors {
            let [a, b] = split_into_twos::<u32, S>(s, [items[2 * vector], items[2 * vector + 1]], S::LANES);
            tags[0] |= s.bits(s.at_most(one, s.and(a, one))) << (vector * S::LANES);
            tags[1] |= s.bits(s.at_most(one, s.and(b, one))) << (vector * S::LANES);
            let (a, b) = (s.add(s.and(a, s.splat(!1)), one), s.and(b, s.splat(!1)));
            packages[vector] = s.saturating_add(a, b);
        }
    }
    tags
}
