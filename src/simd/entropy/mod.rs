//! Vectors of eight 32-bit lanes that hold integers or floats, for weighing histograms.
//!
//! Like `Rows`, the trait has a portable back end, so one algorithm serves every engine. Each float operation is one
//! correctly rounded step of IEEE 754, and none is fused, so every back end gives the same bits.

#[cfg(vectors = "x86")]
mod avx2;
mod portable;

#[cfg(vectors = "x86")]
pub(crate) use avx2::Avx2;
pub(crate) use portable::Portable;

pub(crate) const LANES: usize = 8;
/// The lanes of four vectors, which narrow to one vector of bytes.
pub(crate) const BATCH: usize = 4 * LANES;

/// The bits of a float below its exponent.
pub(crate) const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// No float is negative, NaN or subnormal.
pub(crate) trait Floats: Copy {
    type Vector: Copy;

    fn load(self, from: &[u32; LANES]) -> Self::Vector;
    fn lanes(self, a: Self::Vector) -> [u32; LANES];
    #[inline(always)]
    fn splat(self, bits: u32) -> Self::Vector {
        self.load(&[bits; LANES])
    }

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Wraps.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn is_zero(self, a: Self::Vector) -> bool;

    /// A batch of lanes that are all below 128, as bytes.
    type Bytes: Copy;
    fn narrow(self, vectors: [Self::Vector; 4]) -> Self::Bytes;
    /// A bit for each byte, the first lowest: whether it is 0.
    fn zeros(self, bytes: Self::Bytes) -> u32;
    /// Likewise: whether it equals the byte before it. The first comes after the last of `before`.
    fn repeats(self, before: Self::Bytes, bytes: Self::Bytes) -> u32;

    /// For integers below 2^31.
    fn to_float(self, a: Self::Vector) -> Self::Vector;
    /// The biased exponent of a float, as an integer.
    fn exponent(self, a: Self::Vector) -> Self::Vector;
    fn add_floats(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn multiply_floats(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_floats(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max_floats(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// Defines a function whose first argument is an `Option<Isa>`. Its body sees that argument as an `impl Floats`. Where
/// the target's baseline has its only vectors, as with NEON, the portable back end compiles to those.
macro_rules! float_kernel {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident($f:ident $(, $argument:ident: $type:ty)* $(,)?)
        -> $result:ty $body:block) => {
        $(#[$doc])*
        #[inline(always)]
        #[allow(unsafe_code, unused_variables)]
        $visibility fn $name(isa: Option<$crate::simd::Isa> $(, $argument: $type)*) -> $result {
            #[inline(always)]
            fn generic<F: $crate::simd::entropy::Floats>($f: F $(, $argument: $type)*) -> $result $body

            #[inline(never)]
            fn portable($($argument: $type),*) -> $result {
                generic($crate::simd::entropy::Portable $(, $argument)*)
            }

            #[cfg(vectors = "x86")]
            if let Some(isa) = isa {
                #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
                fn avx2(f: $crate::simd::entropy::Avx2 $(, $argument: $type)*) -> $result {
                    generic(f $(, $argument)*)
                }
                // SAFETY: `isa` proves that the CPU has an instruction set, and each one here has these features.
                return unsafe { avx2(isa.into() $(, $argument)*) };
            }
            portable($($argument),*)
        }
    };
}
pub(crate) use float_kernel;
