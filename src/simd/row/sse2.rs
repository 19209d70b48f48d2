//! The portable rows of the small build on x86-64, where every CPU has SSE2.
//!
//! Elsewhere the compiler makes these very instructions of `portable.rs`. When it optimises for size it makes none, and
//! the table search would take ten times as long.

use super::{LANES, Lanes, Rows, half_by_half};
use crate::simd::vector::register_methods;
use bytemuck::cast;
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Rows for Portable {
    type Row = [__m128i; 2];

    #[inline(always)]
    fn load(self, from: &Lanes) -> Self::Row {
        cast(*from)
    }

    #[inline(always)]
    fn lanes(self, row: Self::Row) -> Lanes {
        cast(row)
    }

    half_by_half! {
        add: _mm_adds_epi16,
        sub: _mm_subs_epi16,
        mul: _mm_mullo_epi16,
        min: _mm_min_epi16,
        and: _mm_and_si128,
        or: _mm_or_si128,
    }

    register_methods! {
        fn splat(self, value: i16) -> Self::Row {
            [_mm_set1_epi16(value); 2]
        }

        fn least(self, row: Self::Row) -> Self::Row {
            // Each step swaps neighbours of half the size of the last: 64 bits, 32 and 16.
            let eight = _mm_min_epi16(row[0], row[1]);
            let four = _mm_min_epi16(eight, _mm_shuffle_epi32::<0b01_00_11_10>(eight));
            let two = _mm_min_epi16(four, _mm_shuffle_epi32::<0b10_11_00_01>(four));
            [_mm_min_epi16(two, _mm_or_si128(_mm_slli_epi32::<16>(two), _mm_srli_epi32::<16>(two))); 2]
        }
    }

    #[inline(always)]
    fn least_neighbour(self, row: Self::Row, distance: usize) -> Self::Row {
        let [border, _] = self.splat(i16::MAX);
        let padded: [i16; 2 * LANES] = cast([border, row[0], row[1], border]);
        let from = |start: usize| -> Self::Row {
            bytemuck::pod_read_unaligned(bytemuck::cast_slice(&padded[start..start + LANES]))
        };
        self.min(from(LANES / 2 - distance), from(LANES / 2 + distance))
    }
}
