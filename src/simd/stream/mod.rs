//! Code generation and vector operations for loops over streams of bits.

#[cfg(vectors = "x86")]
pub(crate) mod avx2;

use super::Isa;

/// Runs `work`, an `#[inline(always)]` closure, in a function of its own that may use the instructions of `isa`.
///
/// Such loops name no vector operation. On x86-64 they gain BMI2's shifts, which take their count from any register,
/// and the compiler's own use of AVX2. Other targets have all their instructions in the baseline, and get one copy.
#[inline(always)]
pub(crate) fn compiled_for<R>(isa: Option<Isa>, work: impl FnOnce() -> R) -> R {
    #[inline(never)]
    fn baseline<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    match isa {
        #[cfg(vectors = "x86")]
        Some(isa) => with_avx2(isa, work),
        _ => baseline(work),
    }
}

/// Like `compiled_for`, with no copy for the baseline.
#[cfg(vectors = "x86")]
#[inline(always)]
pub(crate) fn with_avx2<R>(_: Isa, work: impl FnOnce() -> R) -> R {
    #[inline(never)]
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn avx2<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    // SAFETY: holding either back end of x86-64 proves that the CPU has these features.
    unsafe { avx2(work) }
}
