//! Rows of sixteen signed 16-bit lanes, for shortest paths over sixteen states.
//!
//! Unlike `Simd`, this trait has a portable back end too, so one algorithm serves every engine.

#[cfg_attr(vectors = "x86", path = "avx2.rs")]
#[cfg_attr(vectors = "neon", path = "neon.rs")]
#[cfg_attr(vectors = "simd128", path = "simd128.rs")]
mod native;
#[cfg_attr(all(feature = "small", target_arch = "x86_64", target_feature = "sse2"), path = "sse2.rs")]
mod portable;

pub(crate) use native::Native;
pub(crate) use portable::Portable;

pub(crate) const LANES: usize = 16;
pub(crate) type Lanes = [i16; LANES];

pub(crate) trait Rows: Copy {
    type Row: Copy;

    fn splat(self, value: i16) -> Self::Row;
    fn load(self, from: &Lanes) -> Self::Row;
    fn lanes(self, row: Self::Row) -> Lanes;

    /// Saturates.
    fn add(self, a: Self::Row, b: Self::Row) -> Self::Row;
    /// Saturates.
    fn sub(self, a: Self::Row, b: Self::Row) -> Self::Row;
    /// Wraps.
    fn mul(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn min(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn and(self, a: Self::Row, b: Self::Row) -> Self::Row;
    fn or(self, a: Self::Row, b: Self::Row) -> Self::Row;

    /// The least lane, in every lane. None is negative.
    fn least(self, row: Self::Row) -> Self::Row;
    /// For each lane, the lesser of those that are `distance` away: 1, 2, 4 or 8.
    fn least_neighbour(self, row: Self::Row, distance: usize) -> Self::Row;
}

/// Defines a function whose first argument is an `Option<Isa>`. Its body sees that argument as an `impl Rows`, and is
/// compiled once without vector instructions and once with them.
macro_rules! row_kernel {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident($r:ident $(, $argument:ident: $type:ty)* $(,)?) $body:block) => {
        $(#[$doc])*
        #[inline(never)]
        #[allow(unsafe_code, unused_unsafe)]
        $visibility fn $name(isa: Option<$crate::simd::Isa> $(, $argument: $type)*) {
            use $crate::simd::row::{Native, Portable, Rows};

            #[inline(always)]
            fn generic<R: Rows>($r: R $(, $argument: $type)*) $body

            #[cfg_attr(vectors = "x86", target_feature(enable = "avx2"))]
            fn native(r: Native $(, $argument: $type)*) {
                generic(r $(, $argument)*)
            }
            match isa {
                // SAFETY: `isa` proves that the CPU has an instruction set, and each one here has the feature.
                Some(isa) => unsafe { native(Native::from(isa) $(, $argument)*) },
                None => generic(Portable $(, $argument)*),
            }
        }
    };
}
pub(crate) use row_kernel;

/// Implements operations on a row of two vectors by the instruction for one.
#[allow(unused_macros, reason = "only for instruction sets with 128-bit vectors")]
macro_rules! half_by_half {
    ($($name:ident: $instruction:ident,)*) => {
        $crate::simd::vector::register_methods! {$(
            fn $name(self, a: Self::Row, b: Self::Row) -> Self::Row {
                [$instruction(a[0], b[0]), $instruction(a[1], b[1])]
            }
        )*}
    };
}
#[allow(unused_imports, reason = "as above")]
use half_by_half;
