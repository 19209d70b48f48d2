//! The back end for registers of 128 bits: a vector of 8 lanes is two of them.
//!
//! That gives every loop two independent chains, and moves between the two groups cost nothing.

#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(target_arch = "wasm32")]
mod simd128;

#[cfg(target_arch = "aarch64")]
use neon as native;
#[cfg(target_arch = "wasm32")]
use simd128 as native;

use super::Isa;
use super::constants::{GROUP, table};
use super::vector::{Pair, Simd};
use native::Register;

/// The target has these instructions on every CPU, so anyone may make this value.
#[derive(Clone, Copy)]
pub(crate) struct Paired;

type Vector = [Register; 2];

#[inline(always)]
fn from_bytes(bytes: [u8; GROUP]) -> Register {
    // SAFETY: a register is 16 plain bytes.
    unsafe { core::mem::transmute(bytes) }
}

/// Implements methods of two vectors by the native function of the same name, on each register.
macro_rules! on_each_register {
    ($($name:ident$(<$lane:ident>)?),*) => {$(
        #[inline(always)]
        fn $name$(<$lane>)?(self, a: Vector, b: Vector) -> Vector {
            [native::$name$(::<$lane>)?(a[0], b[0]), native::$name$(::<$lane>)?(a[1], b[1])]
        }
    )*};
}

// SAFETY: two registers are 32 plain bytes.
unsafe impl Simd for Paired {
    const LANES: usize = 8;
    type Vector = Vector;
    /// Lanes of all ones or all zeros.
    type Mask = Vector;

    on_each_register!(and, or, xor, add_as<T>, sub_as<T>, min_as<T>, max_as<T>, equal_as<T>, less_as<T>, at_most);
    on_each_register!(shift_each_left, saturating_add_u16, multiply_u16, lookup_u8);

    super::vector::register_methods! {
        fn isa(self) -> Isa { native::ISA }
        fn splat(self, value: u32) -> Vector { [native::splat(value); 2] }
        fn splat_u16(self, value: u16) -> Vector { [native::splat_u16(value); 2] }
        fn splat_group(self, bytes: [u8; GROUP]) -> Vector { [from_bytes(bytes); 2] }
        fn bits(self, mask: Vector) -> u32 { native::bits(mask).into() }
        fn count(self, mask: Vector) -> usize { native::count(mask) }
        fn signs_u8(self, a: Vector) -> u64 { native::signs_u8(a).into() }
        fn count_ones_u8(self, a: Vector) -> Vector { [native::count_ones_u8(a[0]), native::count_ones_u8(a[1])] }
        fn deal(self, a: Vector) -> Vector { native::deinterleave(a[0], a[1]) }
        fn collect(self, a: Vector) -> Vector { native::interleave::<u32>(a[0], a[1]) }

        fn shift_left_as<T>(self, a: Vector, bits: u32) -> Vector {
            [native::shift_left_as::<T>(a[0], bits), native::shift_left_as::<T>(a[1], bits)]
        }

        fn shift_right(self, a: Vector, bits: u32) -> Vector {
            [native::shift_right(a[0], bits), native::shift_right(a[1], bits)]
        }

        fn running_sum(self, a: Vector) -> Vector {
            let a = self.add(a, self.shift_left_as::<u64>(a, 32));
            let second_lanes = table!(byte in GROUP => if byte < 8 { u8::MAX } else { 4 + byte as u8 % 4 });
            let [lower, upper] = self.add(a, self.lookup_u8(a, self.splat_group(second_lanes)));
            [lower, native::add_as::<u32>(upper, native::splat_last(lower))]
        }

        fn flip(self, a: Vector, bits: usize) -> Vector {
            let [a, b] = if bits < GROUP { a } else { [a[1], a[0]] };
            if bits == GROUP { [a, b] } else { [native::flip(a, bits % GROUP), native::flip(b, bits % GROUP)] }
        }

        fn transpose(self, pair: Pair<Self>, distance: usize) -> Pair<Self> {
            let [[a, b], [c, d]] = pair;
            if distance == GROUP {
                return [[a, c], [b, d]];
            }
            let ([a, c], [b, d]) = (native::transpose(a, c, distance), native::transpose(b, d, distance));
            [[a, b], [c, d]]
        }

        fn interleave_near<T>(self, pair: Pair<Self>) -> Pair<Self> {
            let [[a, b], [c, d]] = pair;
            let ([a, c], [b, d]) = (native::interleave::<T>(a, c), native::interleave::<T>(b, d));
            [[a, b], [c, d]]
        }

        fn narrow_near<T>(self, pair: Pair<Self>) -> Vector {
            let [[a, b], [c, d]] = pair;
            [native::narrow::<T>(a, c), native::narrow::<T>(b, d)]
        }

        /// The compiler would move the count's vector out of the loop, and then shift each lane by itself.
        #[cfg(target_arch = "wasm32")]
        fn varying(self, bits: u32) -> u32 { core::hint::black_box(bits) }

        #[cfg(target_arch = "aarch64")]
        fn reverse_bits_u8(self, a: Vector) -> Vector { [native::reverse_bits_u8(a[0]), native::reverse_bits_u8(a[1])] }

        #[cfg(target_arch = "aarch64")]
        fn saturating_add(self, a: Vector, b: Vector) -> Vector {
            [native::saturating_add(a[0], b[0]), native::saturating_add(a[1], b[1])]
        }
    }
}

/// Defines a native file's functions, which touch registers only.
macro_rules! native_functions {
    ($(
        $(#[$doc:meta])*
        fn $name:ident$(<$lane:ident>)?($($argument:ident: $type:ty),*) -> $result:ty $body:block
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(unused_unsafe)]
        pub(super) fn $name$(<$lane>)?($($argument: $type),*) -> $result {
            // SAFETY: the target has the instructions, and the body casts only between plain vectors.
            unsafe { $body }
        }
    )*};
}
use native_functions;
