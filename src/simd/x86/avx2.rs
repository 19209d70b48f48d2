//! The AVX2 back end: 8 lanes. A mask is a vector whose lanes are all ones or all zeros.

use crate::simd::Isa;
use crate::simd::constants::{GROUP, table};
use crate::simd::vector::{Pair, Simd, by_size, register_methods};
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    /// # Safety
    /// The CPU must be at `detect::AVX2`.
    #[inline(always)]
    pub(super) unsafe fn new() -> Self {
        Self(())
    }

    register_methods! {
        fn permute(self, a: __m256i, lanes: __m256i) -> __m256i { _mm256_permutevar8x32_epi32(a, lanes) }
    }
}

// SAFETY: `__m256i` is 32 plain bytes.
unsafe impl Simd for Avx2 {
    const LANES: usize = 8;
    type Vector = __m256i;
    type Mask = __m256i;

    register_methods! {
        /// Loading the halves apart is quicker than swapping them.
        fn load_reversed(self, from: &[u32]) -> __m256i {
            let half = |start: usize| bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[start..start + 4]));
            _mm256_shuffle_epi32::<0b0001_1011>(_mm256_set_m128i(half(0), half(4)))
        }

        fn isa(self) -> Isa { Isa::Avx2(self) }
        fn splat(self, value: u32) -> __m256i { _mm256_set1_epi32(value as i32) }
        fn splat_u16(self, value: u16) -> __m256i { _mm256_set1_epi16(value as i16) }
        fn splat_group(self, bytes: [u8; GROUP]) -> __m256i { _mm256_broadcastsi128_si256(bytemuck::cast(bytes)) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn shift_right(self, a: __m256i, bits: u32) -> __m256i { _mm256_srlv_epi32(a, self.splat(bits % 32)) }
        fn shift_each_left(self, a: __m256i, bits: __m256i) -> __m256i { _mm256_sllv_epi32(a, bits) }
        fn saturating_add_u16(self, a: __m256i, b: __m256i) -> __m256i { _mm256_adds_epu16(a, b) }
        fn multiply_u16(self, a: __m256i, b: __m256i) -> __m256i { _mm256_mullo_epi16(a, b) }
        fn at_most(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi32(self.min(a, b), a) }
        fn bits(self, mask: __m256i) -> u32 { _mm256_movemask_ps(_mm256_castsi256_ps(mask)) as u32 }
        fn signs_u8(self, a: __m256i) -> u64 { (_mm256_movemask_epi8(a) as u32).into() }
        fn lookup_u8(self, table: __m256i, index: __m256i) -> __m256i { _mm256_shuffle_epi8(table, index) }
        fn deal(self, a: __m256i) -> __m256i { self.permute(a, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7)) }
        fn collect(self, a: __m256i) -> __m256i { self.permute(a, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)) }

        fn add_as<T>(self, a: __m256i, b: __m256i) -> __m256i {
            by_size!(T: 1 => _mm256_add_epi8(a, b), 2 => _mm256_add_epi16(a, b), _ => _mm256_add_epi32(a, b))
        }

        fn sub_as<T>(self, a: __m256i, b: __m256i) -> __m256i {
            by_size!(T: 1 => _mm256_sub_epi8(a, b), 2 => _mm256_sub_epi16(a, b), _ => _mm256_sub_epi32(a, b))
        }

        fn min_as<T>(self, a: __m256i, b: __m256i) -> __m256i {
            by_size!(T: 2 => _mm256_min_epu16(a, b), _ => _mm256_min_epu32(a, b))
        }

        fn max_as<T>(self, a: __m256i, b: __m256i) -> __m256i {
            by_size!(T: 2 => _mm256_max_epu16(a, b), _ => _mm256_max_epu32(a, b))
        }

        fn equal_as<T>(self, a: __m256i, b: __m256i) -> __m256i {
            by_size!(T: 1 => _mm256_cmpeq_epi8(a, b), 2 => _mm256_cmpeq_epi16(a, b), _ => _mm256_cmpeq_epi32(a, b))
        }

        fn less_as<T>(self, a: __m256i, b: __m256i) -> __m256i {
            by_size!(T: 1 => _mm256_cmpgt_epi8(b, a), 2 => _mm256_cmpgt_epi16(b, a), _ => _mm256_cmpgt_epi32(b, a))
        }

        fn shift_left_as<T>(self, a: __m256i, bits: u32) -> __m256i {
            let count = _mm_cvtsi32_si128(bits as i32);
            by_size!(T:
                2 => _mm256_sll_epi16(a, count),
                4 => self.shift_each_left(a, self.splat(bits % 32)),
                _ => _mm256_sll_epi64(a, count),
            )
        }

        fn running_sum(self, a: __m256i) -> __m256i {
            let a = self.add(a, _mm256_slli_epi64::<32>(a));
            let second_lanes = _mm256_shuffle_epi32::<0b0101_0000>(a);
            let a = self.add(a, _mm256_blend_epi32::<0b0011_0011>(second_lanes, self.splat(0)));
            self.add(a, _mm256_blend_epi32::<0b0000_1111>(self.permute(a, self.splat(3)), self.splat(0)))
        }

        fn flip(self, a: __m256i, bits: usize) -> __m256i {
            if bits.is_multiple_of(4) {
                return self.permute(a, self.xor(self.lane_numbers(), self.splat(bits as u32 / 4)));
            }
            let bytes = self.splat_group(table!(byte in GROUP => byte as u8));
            let a = self.lookup_u8(a, self.xor(bytes, _mm256_set1_epi8((bits % GROUP) as i8)));
            if bits < GROUP { a } else { _mm256_permute4x64_epi64::<0b0100_1110>(a) }
        }

        fn transpose(self, pair: Pair<Self>, distance: usize) -> Pair<Self> {
            let [a, b] = pair;
            match distance {
                2 => [
                    _mm256_blend_epi16::<0b1010_1010>(a, _mm256_slli_epi32::<16>(b)),
                    _mm256_blend_epi16::<0b1010_1010>(_mm256_srli_epi32::<16>(a), b),
                ],
                4 => [
                    _mm256_blend_epi32::<0b1010_1010>(a, _mm256_slli_epi64::<32>(b)),
                    _mm256_blend_epi32::<0b1010_1010>(_mm256_srli_epi64::<32>(a), b),
                ],
                _ => [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)],
            }
        }

        fn interleave_near<T>(self, pair: Pair<Self>) -> Pair<Self> {
            let [a, b] = pair;
            by_size!(T:
                1 => [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)],
                2 => [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)],
                4 => [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)],
                _ => [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)],
            )
        }

        fn narrow_near<T>(self, pair: Pair<Self>) -> __m256i {
            by_size!(T: 2 => _mm256_packus_epi16(pair[0], pair[1]), _ => _mm256_packus_epi32(pair[0], pair[1]))
        }
    }
}
