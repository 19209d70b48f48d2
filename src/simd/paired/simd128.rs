//! wasm's vector instructions, under the names of the `Simd` methods that they serve.

use super::{Paired, from_bytes, native_functions};
use crate::simd::Isa;
use crate::simd::constants::{GROUP, table};
use crate::simd::vector::by_size;
use core::arch::wasm32::*;

pub(super) type Register = v128;

pub(super) const ISA: Isa = Isa::Simd128(Paired);

native_functions! {
    fn splat(value: u32) -> v128 { u32x4_splat(value) }
    fn splat_u16(value: u16) -> v128 { u16x8_splat(value) }
    fn splat_last(a: v128) -> v128 { u32x4_shuffle::<3, 3, 3, 3>(a, a) }
    fn and(a: v128, b: v128) -> v128 { v128_and(a, b) }
    fn or(a: v128, b: v128) -> v128 { v128_or(a, b) }
    fn xor(a: v128, b: v128) -> v128 { v128_xor(a, b) }
    fn at_most(a: v128, b: v128) -> v128 { u32x4_le(a, b) }
    fn saturating_add_u16(a: v128, b: v128) -> v128 { u16x8_add_sat(a, b) }
    fn multiply_u16(a: v128, b: v128) -> v128 { u16x8_mul(a, b) }
    fn shift_right(a: v128, bits: u32) -> v128 { u32x4_shr(a, bits) }
    fn count_ones_u8(a: v128) -> v128 { u8x16_popcnt(a) }
    fn lookup_u8(table: v128, index: v128) -> v128 { u8x16_swizzle(table, index) }
    fn min_as<T>(a: v128, b: v128) -> v128 { by_size!(T: 2 => u16x8_min(a, b), _ => u32x4_min(a, b)) }
    fn max_as<T>(a: v128, b: v128) -> v128 { by_size!(T: 2 => u16x8_max(a, b), _ => u32x4_max(a, b)) }
    fn bits(mask: [v128; 2]) -> u8 { i16x8_bitmask(i16x8_narrow_i32x4(mask[0], mask[1])) }
    fn count(mask: [v128; 2]) -> usize { bits(mask).count_ones() as usize }
    fn signs_u8(a: [v128; 2]) -> u32 { u32::from(i8x16_bitmask(a[0])) | u32::from(i8x16_bitmask(a[1])) << 16 }

    fn add_as<T>(a: v128, b: v128) -> v128 {
        by_size!(T: 1 => u8x16_add(a, b), 2 => u16x8_add(a, b), _ => u32x4_add(a, b))
    }

    fn sub_as<T>(a: v128, b: v128) -> v128 {
        by_size!(T: 1 => u8x16_sub(a, b), 2 => u16x8_sub(a, b), _ => u32x4_sub(a, b))
    }

    fn equal_as<T>(a: v128, b: v128) -> v128 {
        by_size!(T: 1 => u8x16_eq(a, b), 2 => u16x8_eq(a, b), _ => u32x4_eq(a, b))
    }

    fn less_as<T>(a: v128, b: v128) -> v128 {
        by_size!(T: 1 => i8x16_lt(a, b), 2 => i16x8_lt(a, b), _ => i32x4_lt(a, b))
    }

    fn shift_left_as<T>(a: v128, bits: u32) -> v128 {
        by_size!(T: 2 => u16x8_shl(a, bits), 4 => u32x4_shl(a, bits), _ => u64x2_shl(a, bits))
    }

    /// There is no such shift. Each byte of the factor looks up its own bit, if it has the one.
    fn shift_each_left(a: v128, bits: v128) -> v128 {
        let in_each_byte = lookup_u8(bits, from_bytes(table!(byte in GROUP => byte as u8 / 4 * 4)));
        let powers = from_bytes(table!(bit in GROUP => (1_u32 << bit) as u8));
        u32x4_mul(a, lookup_u8(powers, u8x16_sub(in_each_byte, splat(0x1810_0800))))
    }

    fn narrow<T>(a: v128, b: v128) -> v128 {
        by_size!(T: 2 => u8x16_narrow_i16x8(a, b), _ => u16x8_narrow_i32x4(a, b))
    }

    /// The mean of a vector with itself keeps the compiler from joining two shuffles that an x86 host has into one that
    /// it lacks.
    fn flip(a: v128, bits: usize) -> v128 {
        let a = u8x16_avgr(a, a);
        match bits {
            4 => u32x4_shuffle::<1, 0, 3, 2>(a, a),
            12 => u32x4_shuffle::<3, 2, 1, 0>(a, a),
            _ => lookup_u8(a, xor(from_bytes(table!(byte in GROUP => byte as u8)), u8x16_splat(bits as u8))),
        }
    }

    fn transpose(a: v128, b: v128, distance: usize) -> [v128; 2] {
        if distance == 2 {
            let blend = u16x8_shuffle::<0, 9, 2, 11, 4, 13, 6, 15>;
            [blend(a, u32x4_shl(b, 16)), blend(u32x4_shr(a, 16), b)]
        } else {
            let blend = u32x4_shuffle::<0, 5, 2, 7>;
            [blend(a, u64x2_shl(b, 32)), blend(u64x2_shr(a, 32), b)]
        }
    }

    fn deinterleave(a: v128, b: v128) -> [v128; 2] {
        [u32x4_shuffle::<0, 2, 4, 6>(a, b), u32x4_shuffle::<1, 3, 5, 7>(a, b)]
    }

    fn interleave<T>(a: v128, b: v128) -> [v128; 2] {
        by_size!(T:
            1 => [
                u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b),
                u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b),
            ],
            2 => [u16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(a, b), u16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(a, b)],
            4 => [u32x4_shuffle::<0, 4, 1, 5>(a, b), u32x4_shuffle::<2, 6, 3, 7>(a, b)],
            _ => [u64x2_shuffle::<0, 2>(a, b), u64x2_shuffle::<1, 3>(a, b)],
        )
    }
}
