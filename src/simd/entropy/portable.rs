//! Floats as arrays, in loops that compilers turn into whatever vectors there are.

use super::{BATCH, FRACTION_BITS, Floats, LANES};
use core::array::from_fn;
use core::hint::black_box;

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
    /// Each word has its first byte lowest.
    type Bytes = [u64; 4];

    each_lane! {
        and: on_integers(|a, b| a & b),
        or: on_integers(|a, b| a | b),
        add: on_integers(u32::wrapping_add),
        max: on_integers(u32::max),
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
    fn narrow(self, vectors: [Vector; 4]) -> [u64; 4] {
        // Unless these pass through memory, the compiler works out each lane apart, on its way into a word.
        let vectors = black_box(vectors);
        let bytes: [u8; BATCH] = black_box(from_fn(|lane| vectors.as_flattened()[lane] as u8));
        bytemuck::cast::<_, [u64; 4]>(bytes).map(u64::from_le)
    }

    #[inline(always)]
    fn zeros(self, bytes: [u64; 4]) -> u32 {
        const TOP_BITS: u64 = 0x8080_8080_8080_8080;
        /// Multiplying by this moves the top bit of each byte into the word's top byte.
        const GATHER: u64 = 0x0002_0408_1020_4081;
        u32::from_le_bytes(from_fn(|word| (((TOP_BITS - bytes[word]) & TOP_BITS).wrapping_mul(GATHER) >> 56) as u8))
    }

    #[inline(always)]
    fn repeats(self, before: [u64; 4], bytes: [u64; 4]) -> u32 {
        let earlier = [before[3], bytes[0], bytes[1], bytes[2]];
        self.zeros(from_fn(|word| bytes[word] ^ (bytes[word] << 8 | earlier[word] >> 56)))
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
