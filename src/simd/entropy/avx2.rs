//! Floats in AVX2, which both x86-64 instruction sets have.

use super::{FRACTION_BITS, Floats, LANES};
use crate::simd::Isa;
use crate::simd::vector::register_methods;
use bytemuck::cast;
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl From<Isa> for Avx2 {
    fn from(_: Isa) -> Self {
        Self(())
    }
}

impl Floats for Avx2 {
    type Vector = __m256i;
    type Bytes = __m256i;

    register_methods! {
        fn load(self, from: &[u32; LANES]) -> __m256i { cast(*from) }
        fn lanes(self, a: __m256i) -> [u32; LANES] { cast(a) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
        fn max(self, a: __m256i, b: __m256i) -> __m256i { _mm256_max_epu32(a, b) }
        fn is_zero(self, a: __m256i) -> bool { _mm256_testz_si256(a, a) != 0 }

        fn narrow(self, vectors: [__m256i; 4]) -> __m256i {
            let [a, b, c, d] = vectors;
            let dealt = _mm256_packus_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d));
            _mm256_permutevar8x32_epi32(dealt, self.load(&[0, 4, 1, 5, 2, 6, 3, 7]))
        }

        fn zeros(self, bytes: __m256i) -> u32 { _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, self.splat(0))) as u32 }

        fn repeats(self, before: __m256i, bytes: __m256i) -> u32 {
            let earlier = _mm256_inserti128_si256::<1>(
                _mm256_castsi128_si256(_mm256_extracti128_si256::<1>(before)),
                _mm256_castsi256_si128(bytes),
            );
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_alignr_epi8::<15>(bytes, earlier))) as u32
        }

        fn to_float(self, a: __m256i) -> __m256i { cast(_mm256_cvtepi32_ps(a)) }
        fn exponent(self, a: __m256i) -> __m256i { _mm256_srli_epi32::<{ FRACTION_BITS as i32 }>(a) }
        fn add_floats(self, a: __m256i, b: __m256i) -> __m256i { cast(_mm256_add_ps(cast(a), cast(b))) }
        fn multiply_floats(self, a: __m256i, b: __m256i) -> __m256i { cast(_mm256_mul_ps(cast(a), cast(b))) }
        // Such floats are ordered as their bits are, and more ports compare integers.
        fn min_floats(self, a: __m256i, b: __m256i) -> __m256i { _mm256_min_epi32(a, b) }
        fn max_floats(self, a: __m256i, b: __m256i) -> __m256i { _mm256_max_epi32(a, b) }
    }
}
