//! NEON's instructions, under the names of the `Simd` methods that they serve.

use super::{Paired, from_bytes, native_functions};
use crate::simd::Isa;
use crate::simd::constants::{GROUP, table};
use crate::simd::vector::by_size;
use core::arch::aarch64::*;

pub(super) type Register = uint8x16_t;
type R = Register;

pub(super) const ISA: Isa = Isa::Neon(Paired);

/// Calls an intrinsic on registers, whatever lanes it gives them.
macro_rules! call {
    ($intrinsic:ident($($register:expr),*) $(, $last:expr)?) => {
        cast($intrinsic($(cast($register)),* $(, $last)?))
    };
}

/// # Safety
/// Both types are vectors of integers, or arrays of them, and have the same size.
#[inline(always)]
unsafe fn cast<A, B>(from: A) -> B {
    // SAFETY: the caller's contract.
    unsafe { core::mem::transmute_copy(&from) }
}

const BYTE_BITS: [u8; GROUP] = table!(byte in GROUP => 1 << (byte % 8));

native_functions! {
    fn splat(value: u32) -> R { cast(vdupq_n_u32(value)) }
    fn splat_u16(value: u16) -> R { cast(vdupq_n_u16(value)) }
    fn splat_last(a: R) -> R { cast(vdupq_laneq_u32::<3>(cast(a))) }
    fn and(a: R, b: R) -> R { vandq_u8(a, b) }
    fn or(a: R, b: R) -> R { vorrq_u8(a, b) }
    fn xor(a: R, b: R) -> R { veorq_u8(a, b) }
    fn at_most(a: R, b: R) -> R { call!(vcleq_u32(a, b)) }
    fn saturating_add(a: R, b: R) -> R { call!(vqaddq_u32(a, b)) }
    fn saturating_add_u16(a: R, b: R) -> R { call!(vqaddq_u16(a, b)) }
    fn multiply_u16(a: R, b: R) -> R { call!(vmulq_u16(a, b)) }
    fn shift_each_left(a: R, bits: R) -> R { call!(vshlq_u32(a, bits)) }
    fn shift_right(a: R, bits: u32) -> R { shift_each_left(a, splat(bits.wrapping_neg())) }
    fn reverse_bits_u8(a: R) -> R { vrbitq_u8(a) }
    fn count_ones_u8(a: R) -> R { vcntq_u8(a) }
    fn lookup_u8(table: R, index: R) -> R { vqtbl1q_u8(table, index) }
    fn deinterleave(a: R, b: R) -> [R; 2] { call!(vuzpq_u32(a, b)) }
    fn min_as<T>(a: R, b: R) -> R { by_size!(T: 2 => call!(vminq_u16(a, b)), _ => call!(vminq_u32(a, b))) }
    fn max_as<T>(a: R, b: R) -> R { by_size!(T: 2 => call!(vmaxq_u16(a, b)), _ => call!(vmaxq_u32(a, b))) }
    fn narrow<T>(a: R, b: R) -> R { by_size!(T: 2 => vuzp1q_u8(a, b), _ => call!(vuzp1q_u16(a, b))) }

    fn add_as<T>(a: R, b: R) -> R {
        by_size!(T: 1 => vaddq_u8(a, b), 2 => call!(vaddq_u16(a, b)), _ => call!(vaddq_u32(a, b)))
    }

    fn sub_as<T>(a: R, b: R) -> R {
        by_size!(T: 1 => vsubq_u8(a, b), 2 => call!(vsubq_u16(a, b)), _ => call!(vsubq_u32(a, b)))
    }

    fn equal_as<T>(a: R, b: R) -> R {
        by_size!(T: 1 => vceqq_u8(a, b), 2 => call!(vceqq_u16(a, b)), _ => call!(vceqq_u32(a, b)))
    }

    fn less_as<T>(a: R, b: R) -> R {
        by_size!(T: 1 => call!(vcltq_s8(a, b)), 2 => call!(vcltq_s16(a, b)), _ => call!(vcltq_s32(a, b)))
    }

    fn shift_left_as<T>(a: R, bits: u32) -> R {
        by_size!(T:
            2 => call!(vshlq_u16(a), vdupq_n_s16(bits as i16)),
            4 => shift_each_left(a, splat(bits)),
            _ => call!(vshlq_u64(a), vdupq_n_s64(bits.into())),
        )
    }

    fn bits(mask: [R; 2]) -> u8 {
        let weights = cast(table!(lane in 8 => 1_u16 << lane));
        vaddvq_u16(cast(and(narrow::<u32>(mask[0], mask[1]), weights))) as u8
    }

    fn count(mask: [R; 2]) -> usize { vaddvq_u32(cast(add_as::<u32>(mask[0], mask[1]))).wrapping_neg() as usize }

    fn signs_u8(a: [R; 2]) -> u32 {
        let (lower, upper) = (vcltzq_s8(cast(a[0])), vcltzq_s8(cast(a[1])));
        let twos = vpaddq_u8(and(lower, from_bytes(BYTE_BITS)), and(upper, from_bytes(BYTE_BITS)));
        let fours = vpaddq_u8(twos, twos);
        vgetq_lane_u32::<0>(cast(vpaddq_u8(fours, fours)))
    }

    fn flip(a: R, bits: usize) -> R {
        match bits {
            2 => call!(vrev32q_u16(a)),
            4 => call!(vrev64q_u32(a)),
            6 => call!(vrev64q_u16(a)),
            _ => lookup_u8(a, xor(from_bytes(table!(byte in GROUP => byte as u8)), vdupq_n_u8(bits as u8))),
        }
    }

    fn transpose(a: R, b: R, distance: usize) -> [R; 2] {
        if distance == 2 { call!(vtrnq_u16(a, b)) } else { call!(vtrnq_u32(a, b)) }
    }

    fn interleave<T>(a: R, b: R) -> [R; 2] {
        by_size!(T:
            1 => call!(vzipq_u8(a, b)),
            2 => call!(vzipq_u16(a, b)),
            4 => call!(vzipq_u32(a, b)),
            _ => [call!(vzip1q_u64(a, b)), call!(vzip2q_u64(a, b))],
        )
    }
}
