//! Floats as arrays, in loops that compilers turn into whatever vectors there are.

use super::{BATCH, FRACTION_BITS, Floats, LANES};
use core::array::from_fn;

type Vector = [u32; LANES];

#[derive(Clone, Copy)]
pub(crate) struct Portable;

#[inline(always)]
fn on_integers(a: Vector, b: Vector, operation: impl Fn(u32, u32) -> u32) -> Vector {
    from_fn(|lane| operation(a[lane], b[lane]))
}

#[inline(always)]
fn on_floats(a: Vector, b: Vector, operation: impl Fn(f32, f32) -> f32) -> Vector {
    on_integers(a, b, |a, b| operation(f32::from_bits(a), f32::from_bits(b)).to_bits())
}

/// Implements methods of two vectors by what they do to one lane.
macro_rules! each_lane {
    ($($name:ident: $kind:ident($operation:expr),)*) => {$(
        #[inline(always)]
        fn $name(self, a: Vector, b: Vector) -> Vector {
            $kind(a, b, $operation)
        }
    )*};
}

impl Floats for Portable {
    type Vector = Vector;

    each_lane! {
        and: on_integers(|a, b| a & b),
        or: on_integers(|a, b| a | b),
        add: on_integers(u32::wrapping_add),
        max: on_integers(|a, b| (a as i32).max(b as i32) as u32),
        add_floats: on_floats(|a, b| a + b),
        multiply_floats: on_floats(|a, b| a * b),
        min_floats: on_floats(|a, b| if a < b { a } else { b }),
        max_floats: on_floats(|a, b| if a > b { a } else { b }),
    }

    #[inline(always)]
    fn load(self, from: &Vector) -> Vector {
        *from
    }

    #[inline(always)]
    fn lanes(self, a: Vector) -> Vector {
        a
    }

    #[inline(always)]
    fn is_zero(self, a: Vector) -> bool {
        a.into_iter().fold(0, |any, lane| any | lane) == 0
    }

    #[inline(always)]
    fn narrow(self, vectors: [Vector; 4]) -> [u8; BATCH] {
        from_fn(|lane| vectors.as_flattened()[lane] as u8)
    }

    #[inline(always)]
    fn to_float(self, a: Vector) -> Vector {
        from_fn(|lane| (a[lane] as i32 as f32).to_bits())
    }

    #[inline(always)]
    fn exponent(self, a: Vector) -> Vector {
        from_fn(|lane| a[lane] >> FRACTION_BITS)
    }
}
