//! The AVX-512 back end: 16 lanes.

use super::Avx2;
use crate::simd::Isa;
use crate::simd::constants::{GROUP, table};
use crate::simd::vector::{Pair, Simd, by_size, register_methods};
use bytemuck::Pod;
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

impl Avx512 {
    /// # Safety
    /// The CPU must be at `detect::AVX512`.
    #[inline(always)]
    pub(super) unsafe fn new() -> Self {
        Self(())
    }
}

/// Byte `k` has bit `k`.
const EACH_BIT: i64 = 0x8040_2010_0804_0201_u64 as i64;

/// The mask of the bytes of `slice`, or of its first 64.
#[inline(always)]
fn bytes_of<T>(slice: &[T]) -> __mmask64 {
    if size_of_val(slice) < 64 { (1 << size_of_val(slice)) - 1 } else { u64::MAX }
}

// SAFETY: `__m512i` is 64 plain bytes.
unsafe impl Simd for Avx512 {
    const LANES: usize = 16;
    type Vector = __m512i;
    type Mask = __mmask16;

    #[inline(always)]
    fn eight_lanes(self) -> impl Into<Isa> {
        // SAFETY: the level of AVX-512 includes that of AVX2.
        Isa::Avx2(unsafe { Avx2::new() })
    }

    #[inline(always)]
    fn load_some<T: Pod>(self, from: &[T]) -> __m512i {
        // SAFETY: the mask keeps the access within the slice, and `self` proves that the CPU has the instruction.
        unsafe { _mm512_maskz_loadu_epi8(bytes_of(from), from.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store_some<T: Pod>(self, to: &mut [T], vector: __m512i) {
        // SAFETY: as in `load_some`.
        unsafe { _mm512_mask_storeu_epi8(to.as_mut_ptr().cast(), bytes_of(to), vector) }
    }

    register_methods! {
        fn isa(self) -> Isa { Isa::Avx512(self) }
        fn splat(self, value: u32) -> __m512i { _mm512_set1_epi32(value as i32) }
        fn splat_u16(self, value: u16) -> __m512i { _mm512_set1_epi16(value as i16) }
        fn splat_group(self, bytes: [u8; GROUP]) -> __m512i { _mm512_broadcast_i32x4(bytemuck::cast(bytes)) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn shift_right(self, a: __m512i, bits: u32) -> __m512i { _mm512_srlv_epi32(a, self.splat(bits % 32)) }
        fn shift_each_left(self, a: __m512i, bits: __m512i) -> __m512i { _mm512_sllv_epi32(a, bits) }
        fn saturating_add_u16(self, a: __m512i, b: __m512i) -> __m512i { _mm512_adds_epu16(a, b) }
        fn multiply_u16(self, a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi16(a, b) }
        fn at_most(self, a: __m512i, b: __m512i) -> __mmask16 { _mm512_cmple_epu32_mask(a, b) }
        fn bits(self, mask: __mmask16) -> u32 { mask.into() }
        fn signs_u8(self, a: __m512i) -> u64 { _mm512_movepi8_mask(a) }
        fn lookup_u8(self, table: __m512i, index: __m512i) -> __m512i { _mm512_shuffle_epi8(table, index) }
        fn collect(self, a: __m512i) -> __m512i { self.deal(a) }

        fn deal(self, a: __m512i) -> __m512i {
            _mm512_permutexvar_epi32(self.load(&table!(lane in 16 => (lane % 4 * 4 + lane / 4) as u32)), a)
        }

        fn add_as<T>(self, a: __m512i, b: __m512i) -> __m512i {
            by_size!(T: 1 => _mm512_add_epi8(a, b), 2 => _mm512_add_epi16(a, b), _ => _mm512_add_epi32(a, b))
        }

        fn sub_as<T>(self, a: __m512i, b: __m512i) -> __m512i {
            by_size!(T: 1 => _mm512_sub_epi8(a, b), 2 => _mm512_sub_epi16(a, b), _ => _mm512_sub_epi32(a, b))
        }

        fn min_as<T>(self, a: __m512i, b: __m512i) -> __m512i {
            by_size!(T: 2 => _mm512_min_epu16(a, b), _ => _mm512_min_epu32(a, b))
        }

        fn max_as<T>(self, a: __m512i, b: __m512i) -> __m512i {
            by_size!(T: 2 => _mm512_max_epu16(a, b), _ => _mm512_max_epu32(a, b))
        }

        fn equal_as<T>(self, a: __m512i, b: __m512i) -> __m512i {
            by_size!(T:
                1 => _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)),
                2 => _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(a, b)),
                _ => _mm512_movm_epi32(_mm512_cmpeq_epi32_mask(a, b)),
            )
        }

        fn less_as<T>(self, a: __m512i, b: __m512i) -> __m512i {
            by_size!(T:
                1 => _mm512_movm_epi8(_mm512_cmplt_epi8_mask(a, b)),
                2 => _mm512_movm_epi16(_mm512_cmplt_epi16_mask(a, b)),
                _ => _mm512_movm_epi32(_mm512_cmplt_epi32_mask(a, b)),
            )
        }

        fn shift_left_as<T>(self, a: __m512i, bits: u32) -> __m512i {
            let count = _mm_cvtsi32_si128(bits as i32);
            by_size!(T:
                2 => _mm512_sll_epi16(a, count),
                4 => self.shift_each_left(a, self.splat(bits % 32)),
                _ => _mm512_sll_epi64(a, count),
            )
        }

        fn running_sum(self, a: __m512i) -> __m512i {
            let a = self.add(a, _mm512_alignr_epi32::<15>(a, self.splat(0)));
            let a = self.add(a, _mm512_alignr_epi32::<14>(a, self.splat(0)));
            let a = self.add(a, _mm512_alignr_epi32::<12>(a, self.splat(0)));
            self.add(a, _mm512_alignr_epi32::<8>(a, self.splat(0)))
        }

        fn reverse_bits_u8(self, a: __m512i) -> __m512i {
            _mm512_gf2p8affine_epi64_epi8::<0>(a, _mm512_set1_epi64(EACH_BIT))
        }

        /// With `one_hot` as its matrix, the affine map transposes that. It takes the bytes from the last.
        fn sets_by_index(self, index: __m512i) -> Pair<Self> {
            let backward = self.lookup_u8(index, self.splat_group(table!(lane in GROUP => lane as u8 ^ 7)));
            let ([low, high], identity) = (self.one_hot(backward), _mm512_set1_epi64(EACH_BIT));
            self.interleave_near::<u64>([
                _mm512_gf2p8affine_epi64_epi8::<0>(identity, low),
                _mm512_gf2p8affine_epi64_epi8::<0>(identity, high),
            ])
        }

        fn flip(self, a: __m512i, bits: usize) -> __m512i {
            if bits.is_multiple_of(4) {
                _mm512_permutexvar_epi32(self.xor(self.lane_numbers(), self.splat(bits as u32 / 4)), a)
            } else {
                let words = self.load(&table!(word in 32 => word as u16));
                _mm512_permutexvar_epi16(self.xor(words, self.splat_u16(bits as u16 / 2)), a)
            }
        }

        fn transpose(self, pair: Pair<Self>, distance: usize) -> Pair<Self> {
            let [a, b] = pair;
            match distance {
                2 => [
                    _mm512_mask_blend_epi16(0xaaaa_aaaa, a, _mm512_slli_epi32::<16>(b)),
                    _mm512_mask_blend_epi16(0xaaaa_aaaa, _mm512_srli_epi32::<16>(a), b),
                ],
                4 => [
                    _mm512_mask_shuffle_epi32::<0b1010_0000>(a, 0xaaaa, b),
                    _mm512_mask_shuffle_epi32::<0b1111_0101>(b, 0x5555, a),
                ],
                16 => [
                    _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), b),
                    _mm512_permutex2var_epi64(a, _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15), b),
                ],
                _ => [_mm512_shuffle_i64x2::<0b0100_0100>(a, b), _mm512_shuffle_i64x2::<0b1110_1110>(a, b)],
            }
        }

        fn interleave_near<T>(self, pair: Pair<Self>) -> Pair<Self> {
            let [a, b] = pair;
            by_size!(T:
                1 => [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)],
                2 => [_mm512_unpacklo_epi16(a, b), _mm512_unpackhi_epi16(a, b)],
                4 => [_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)],
                _ => [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)],
            )
        }

        fn interleave<T>(self, pair: Pair<Self>) -> Pair<Self> {
            let [a, b] = pair;
            by_size!(T:
                2 => {
                    let first = self.load(&table!(word in 32 => (word / 2 + word % 2 * 32) as u16));
                    let second = self.add(first, self.splat_u16(16));
                    [_mm512_permutex2var_epi16(a, first, b), _mm512_permutex2var_epi16(a, second, b)]
                },
                _ => {
                    let first = self.load(&table!(lane in 16 => (lane / 2 + lane % 2 * 16) as u32));
                    let second = self.add(first, self.splat(8));
                    [_mm512_permutex2var_epi32(a, first, b), _mm512_permutex2var_epi32(a, second, b)]
                },
            )
        }

        fn narrow_near<T>(self, pair: Pair<Self>) -> __m512i {
            by_size!(T: 2 => _mm512_packus_epi16(pair[0], pair[1]), _ => _mm512_packus_epi32(pair[0], pair[1]))
        }
    }
}
