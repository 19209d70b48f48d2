//! The x86-64 back ends.

mod avx2;
mod avx512;
mod codewords;
mod detect;
mod merge;
mod rank;
mod rows;
mod simd;
mod small;
mod sort;
mod unlimited;
mod words;

use super::{Kernels, KeyFormat};
use crate::flags::Flags;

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
                fn rank(counts: &[u32], flags: Flags, symbols: &mut [u32], weights: &mut [u32]) -> usize {
                    let format = KeyFormat::new(counts.len());
                    let used = rank::pack(simd(), counts, flags, format, symbols);
                    sort(symbols, used);
                    rank::unpack(simd(), format, symbols, used, weights);
                    used
                }
                #[target_feature(enable = $features)]
                fn sort(keys: &mut [u32], len: usize) {
                    sort::sort(simd(), keys, len);
                }
                #[target_feature(enable = $features)]
                fn unlimited(leaves: &[u32], packages: &mut [u32], below: &mut [u32]) {
                    unlimited::unlimited(simd(), leaves, packages, below);
                }
                #[target_feature(enable = $features)]
                fn merge_row(leaves: &[u32], packages: &[u32], row: &mut [u32]) {
                    merge::merge_row(simd(), leaves, packages, row);
                }
                #[target_feature(enable = $features)]
                fn small(
                    counts: &[u32],
                    max_length: u32,
                    flags: Flags,
                    lengths: &mut [u8],
                    codes: Option<&mut [u32]>,
                ) -> bool {
                    small::small(simd(), counts, max_length, flags, lengths, codes)
                }
                #[target_feature(enable = $features)]
                fn codewords(lengths: &[u8], first: &[[u32; 16]], reverse: bool, codes: &mut [u32]) {
                    codewords::codewords(simd(), lengths, first, reverse, codes);
                }
                static KERNELS: Kernels = Kernels { rank, sort, unlimited, merge_row, small, codewords };
                $detected.then_some(&KERNELS)
            }
        }
    };
}

kernels!(avx2, avx2::Avx2, "avx2,bmi1,bmi2,popcnt", detect::level() >= detect::AVX2);
kernels!(
    avx512,
    avx512::Avx512,
    "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq,gfni",
    detect::level() >= detect::AVX512
);
