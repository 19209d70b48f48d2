//! The vector layer: traits to write an algorithm in once, and a thin back end for each instruction set.
//!
//! Imports point one way: `constants`, `partial`, the `vector` trait, and then the back ends and what is written in the
//! trait, such as `compress` and `numbering`. This file names the back ends, as an `Isa`.

// Each target uses its own part of the layer, and some use none.
#![cfg_attr(not(vectors = "x86"), allow(dead_code, unused_imports, unused_macros))]

pub(crate) mod compress;
mod constants;
pub(crate) mod entropy;
pub(crate) mod numbering;
#[cfg(any(vectors = "neon", vectors = "simd128"))]
pub(crate) mod paired;
mod partial;
pub(crate) mod row;
pub(crate) mod stream;
mod vector;
#[cfg(vectors = "x86")]
pub(crate) mod x86;

pub(crate) use constants::{GROUP, table, unrolled};
pub(crate) use vector::{Block, Pair, Simd};

/// The lanes of the widest vector.
pub(crate) const MAX_LANES: usize = 16;

/// How many spare slots follow an array that is read or written a pair of vectors at a time.
pub(crate) const SENTINELS: usize = 2 * MAX_LANES;

/// Keeps the compiler from unrolling the loop that calls it, where that only takes room.
#[inline(always)]
pub(crate) fn rolled() {
    core::hint::black_box(());
}

/// An instruction set that the CPU has.
#[derive(Clone, Copy)]
pub(crate) enum Isa {
    #[cfg(vectors = "x86")]
    Avx2(x86::Avx2),
    #[cfg(vectors = "x86")]
    Avx512(x86::Avx512),
    #[cfg(vectors = "neon")]
    Neon(paired::Paired),
    #[cfg(vectors = "simd128")]
    Simd128(paired::Paired),
}

impl Isa {
    #[cfg(vectors = "neon")]
    pub(crate) const NEON: Option<Self> = Some(Self::Neon(paired::Paired));
    #[cfg(not(vectors = "neon"))]
    pub(crate) const NEON: Option<Self> = None;
    #[cfg(vectors = "simd128")]
    pub(crate) const SIMD128: Option<Self> = Some(Self::Simd128(paired::Paired));
    #[cfg(not(vectors = "simd128"))]
    pub(crate) const SIMD128: Option<Self> = None;

    /// `Simd::eight_lanes`.
    #[inline(always)]
    pub(crate) fn eight_lanes(self) -> impl Into<Self> {
        #[cfg(vectors = "x86")]
        if let Self::Avx512(s) = self {
            return s.eight_lanes().into();
        }
        self
    }

    pub(crate) fn fastest() -> Option<Self> {
        Self::avx512().or_else(Self::avx2).or(Self::NEON).or(Self::SIMD128)
    }
}

#[cfg(not(vectors = "x86"))]
impl Isa {
    pub(crate) fn avx2() -> Option<Self> {
        None
    }

    pub(crate) fn avx512() -> Option<Self> {
        None
    }
}

impl<S: Simd> From<S> for Isa {
    #[inline(always)]
    fn from(s: S) -> Self {
        s.isa()
    }
}

/// Defines a function whose first argument is an `Isa` or a back end. Its body is compiled once for each back end, and
/// sees that argument as an `impl Simd`, of type `S`. It may have one type parameter, which its arguments must tell.
macro_rules! kernel {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident$(<$lane:ident: $bound:path>)?
        ($s:ident $(, $argument:ident: $type:ty)* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$doc])*
        #[inline(always)]
        #[allow(unsafe_code, unused_variables, dead_code, unreachable_code)]
        $visibility fn $name$(<$lane: $bound>)?(
            isa: impl Into<$crate::simd::Isa> $(, $argument: $type)*
        ) $(-> $result)? {
            #[inline(always)]
            fn generic<S: $crate::simd::Simd $(, $lane: $bound)?>($s: S $(, $argument: $type)*) $(-> $result)? $body

            #[inline(never)]
            fn apart<S: $crate::simd::Simd $(, $lane: $bound)?>(s: S $(, $argument: $type)*) $(-> $result)? {
                generic(s $(, $argument)*)
            }

            match isa.into() {
                #[cfg(vectors = "x86")]
                $crate::simd::Isa::Avx2(s) => {
                    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
                    fn avx2$(<$lane: $bound>)?(s: $crate::simd::x86::Avx2 $(, $argument: $type)*) $(-> $result)? {
                        generic(s $(, $argument)*)
                    }
                    // SAFETY: `s` proves that the CPU has these features.
                    unsafe { avx2(s $(, $argument)*) }
                }
                #[cfg(vectors = "x86")]
                $crate::simd::Isa::Avx512(s) => {
                    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl")]
                    #[target_feature(enable = "avx512vpopcntdq,gfni")]
                    fn avx512$(<$lane: $bound>)?(s: $crate::simd::x86::Avx512 $(, $argument: $type)*) $(-> $result)? {
                        generic(s $(, $argument)*)
                    }
                    // SAFETY: `s` proves that the CPU has these features.
                    unsafe { avx512(s $(, $argument)*) }
                }
                #[cfg(vectors = "neon")]
                $crate::simd::Isa::Neon(s) => apart(s $(, $argument)*),
                #[cfg(vectors = "simd128")]
                $crate::simd::Isa::Simd128(s) => apart(s $(, $argument)*),
            }
        }
    };
}
pub(crate) use kernel;
