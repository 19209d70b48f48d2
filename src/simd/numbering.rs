//! Sixteen counters, from which a vector of bytes takes numbers as if one lane after another.
//!
//! For each half of a group and each counter, a byte holds the set of the half's 8 lanes that name that counter. A lane
//! counts the lanes before it in its own set, and adds that counter's sets in the earlier halves.

use super::constants::{GROUP, table, unrolled};
use super::vector::{Pair, Simd};

/// The counters, of `N` bytes each and wrapping. Vector `k` has byte `k` of each, in every group.
pub(crate) struct Counters<S: Simd, const N: usize>(pub(crate) [S::Vector; N]);

impl<S: Simd, const N: usize> Counters<S, N> {
    /// Takes the low `N` bytes of each value.
    #[inline(always)]
    pub(crate) fn new(s: S, values: &[u32; 16]) -> Self {
        let by_place = s.splat_group(table!(byte in GROUP => (byte % 4 * 4 + byte / 4) as u8));
        let mut fours = [by_place; 4];
        for (four, &bytes) in fours.iter_mut().zip(bytemuck::cast_ref::<_, [[u8; GROUP]; 4]>(values)) {
            *four = s.lookup_u8(s.splat_group(bytes), by_place);
        }
        let [a, b] = s.interleave_near::<u32>([fours[0], fours[1]]);
        let [c, d] = s.interleave_near::<u32>([fours[2], fours[3]]);
        let places = [s.interleave_near::<u64>([a, c]), s.interleave_near::<u64>([b, d])];
        Self(core::array::from_fn(|place| places[place / 2][place % 2]))
    }

    /// Adds bytes that are below 128.
    #[inline(always)]
    pub(crate) fn add(&mut self, s: S, addend: S::Vector) {
        let mut before = self.0[0];
        self.0[0] = s.add_as::<u8>(before, addend);
        for place in 1..N {
            let lost_top_bit = s.and(before, s.xor(self.0[place - 1], s.splat(u32::MAX)));
            before = self.0[place];
            self.0[place] = s.add_as::<u8>(before, s.and(s.shift_right(lost_top_bit, 7), s.splat(0x0101_0101)));
        }
    }

    /// Each lane reads and then increments its counter. An `index` is below 16, or else
    /// all ones: then the lane counts nothing and reads 0. Returns the numbers' bytes, after `Simd::deal`.
    #[inline(always)]
    pub(crate) fn take(&mut self, s: S, index: S::Vector) -> [S::Vector; N] {
        let [earlier, totals] = turns(s, index);
        let (mut numbers, index) = (Self(self.0), s.deal(index));
        for bytes in &mut numbers.0 {
            *bytes = s.lookup_u8(*bytes, index);
        }
        numbers.add(s, earlier);
        self.add(s, totals);
        numbers.0
    }
}

/// For each lane, after `Simd::deal`, how many lanes before it have its `index`; and in every group, how many lanes
/// have each index.
#[inline(always)]
fn turns<S: Simd>(s: S, index: S::Vector) -> Pair<S> {
    let sets = s.sets_by_index(index);
    let first_sizes = s.count_ones_u8(sets[0]);
    let [in_earlier_groups, totals] = sum_groups(s, s.add_as::<u8>(first_sizes, s.count_ones_u8(sets[1])));
    let before = [
        s.splat_group(table!(lane in GROUP => if lane < 8 { (1 << lane) - 1 } else { 0 })),
        s.splat_group(table!(lane in GROUP => if lane < 8 { 0 } else { (1 << (lane - 8)) - 1 })),
    ];
    let in_own_half =
        s.or(s.and(s.lookup_u8(sets[0], index), before[0]), s.and(s.lookup_u8(sets[1], index), before[1]));
    let is_second_half = s.splat_group(table!(lane in GROUP => if lane < 8 { 0 } else { u8::MAX }));
    let in_group = s.add_as::<u8>(s.count_ones_u8(in_own_half), s.and(s.lookup_u8(first_sizes, index), is_second_half));
    [s.deal(s.add_as::<u8>(in_group, s.lookup_u8(in_earlier_groups, index))), totals]
}

/// Byte by byte, the sum of the groups before each, and that of all.
#[inline(always)]
fn sum_groups<S: Simd>(s: S, mut all: S::Vector) -> Pair<S> {
    let mut earlier = s.splat(0);
    unrolled!(distance in [16, 32] {
        if distance < S::BYTES {
            let is_upper = s.less_as::<u32>(s.splat(0), s.and(s.lane_numbers(), s.splat(distance as u32 / 4)));
            let others = s.flip(all, distance);
            (earlier, all) = (s.add_as::<u8>(earlier, s.and(others, is_upper)), s.add_as::<u8>(all, others));
        }
    });
    [earlier, all]
}
