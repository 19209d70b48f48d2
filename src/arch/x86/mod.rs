//! The x86-64 back ends.

mod avx2;
mod avx512;
mod detect;
mod merge;
mod simd;
mod sort;
mod symbols;

use super::{Kernels, Keys};

/// Compiles every algorithm for one back end, and offers the table only where `$detected` holds.
macro_rules! kernels {
    ($name:ident, $simd:ty, $features:literal, $detected:expr) => {
        impl Kernels {
            pub(crate) fn $name() -> Option<&'static Self> {
                #[target_feature(enable = $features)]
                fn simd() -> $simd {
                    // SAFETY: this function runs only where its features are present.
                    unsafe { <$simd>::new() }
                }
                #[target_feature(enable = $features)]
                fn rank(source: &Keys<'_>, keys: &mut [u32], weights: &mut [u32]) -> Option<usize> {
                    let used = symbols::pack(simd(), source, keys)?;
                    sort(keys, used);
                    symbols::unpack(simd(), source, keys, used, weights);
                    Some(used)
                }
                #[target_feature(enable = $features)]
                fn sort(keys: &mut [u32], len: usize) {
                    sort::sort(simd(), keys, len);
                }
                #[target_feature(enable = $features)]
                fn merge_row(leaves: &[u32], packages: &[u32], row: &mut [u32]) {
                    merge::merge_row(simd(), leaves, packages, row);
                }
                #[target_feature(enable = $features)]
                fn lengths(source: &Keys<'_>, keys: &[u32], longer_than: &[u32], lengths: &mut [u8]) {
                    symbols::lengths(simd(), source, keys, longer_than, lengths);
                }
                #[target_feature(enable = $features)]
                fn codewords(lengths: &[u8], first: &[u32; 16], reverse: bool, codes: &mut [u32]) {
                    symbols::codewords(simd(), lengths, first, reverse, codes);
                }
                static KERNELS: Kernels = Kernels { rank, sort, merge_row, lengths, codewords };
                $detected.then_some(&KERNELS)
            }
        }
    };
}

kernels!(avx2, avx2::Avx2, "avx2,bmi1,bmi2,popcnt", detect::level() >= detect::AVX2);
kernels!(
    avx512,
    avx512::Avx512,
    "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq",
    detect::level() >= detect::AVX512
);
