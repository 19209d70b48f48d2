//! Listing the chosen lanes of 32 values of 16 or 32 bits, for back ends of 8 lanes.
//!
//! A table has the shuffle for each set of a group's lanes. The values fill the first `size_of::<T>()` vectors of a
//! block, and a set of them has the bits of each vector's first group, and then those of each one's second.

use super::constants::GROUP;
use super::vector::{Block, Simd};
use bytemuck::Pod;

static LISTS_OF_U16: [[u8; GROUP]; 256] = byte_lists(2);
static LISTS_OF_U32: [[u8; GROUP]; 16] = byte_lists(4);

/// The set of the lanes that are not 0.
#[inline(always)]
pub(crate) fn not_zero<T, S: Simd>(s: S, mut block: Block<S>) -> u32 {
    let one = if size_of::<T>() == 2 { s.splat_u16(1) } else { s.splat(1) };
    for vector in &mut block {
        *vector = s.min_as::<T>(*vector, one);
    }
    let [a, b, c, d] = block;
    let pair = if size_of::<T>() == 2 { [a, b] } else { [s.narrow_near::<u32>([a, b]), s.narrow_near::<u32>([c, d])] };
    s.signs_u8(s.shift_left(s.narrow_near::<u16>(pair), 7)) as u32
}

/// Lists the lanes of `set`, in any order, and returns how many they are. All 32 slots of `to` may change.
#[inline(always)]
pub(crate) fn list<T: Pod, S: Simd>(s: S, block: Block<S>, set: u32, to: &mut [T]) -> usize {
    let (lanes, lists) = (GROUP / size_of::<T>(), if size_of::<T>() == 2 { &LISTS_OF_U16[..] } else { &LISTS_OF_U32 });
    let mut groups = [[[0_u8; GROUP]; 2]; 4];
    for (vector, groups) in groups[..size_of::<T>()].iter_mut().enumerate() {
        let list_from = |bit: usize| lists[(set >> bit) as usize % lists.len()];
        let order = s.load(&[list_from(vector * lanes), list_from(16 + vector * lanes)]);
        s.store(groups, s.lookup_u8(block[vector], order));
    }
    // In the order of the set's bits, so that each store covers the excess of the one before.
    for (index, bit) in (0..2 * size_of::<T>()).map(|index| (index, index * lanes)) {
        let start = ((set & ((1 << bit) - 1)).count_ones() as usize).min(bit);
        let group = &groups[index % size_of::<T>()][index / size_of::<T>()];
        bytemuck::cast_slice_mut(&mut to[start..][..lanes]).copy_from_slice(group);
    }
    set.count_ones() as usize
}

/// For each set of a group's lanes, the numbers of their bytes, if a lane has `lane_bytes`.
const fn byte_lists<const SETS: usize>(lane_bytes: usize) -> [[u8; GROUP]; SETS] {
    let (mut lists, mut set) = ([[0; GROUP]; SETS], 0);
    while set < SETS {
        let (mut byte, mut listed) = (0, 0);
        while byte < GROUP {
            if set >> (byte / lane_bytes) & 1 == 1 {
                lists[set][listed] = byte as u8;
                listed += 1;
            }
            byte += 1;
        }
        set += 1;
    }
    lists
}
