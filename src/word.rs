//! The two integer widths that weights, sort keys and codewords come in.

use bytemuck::Pod;

pub(crate) trait Word: Pod + Ord + Into<u64> {
    const BITS: u32;
    const ZERO: Self;
    const MAX: Self;

    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
    fn saturating_add(self, other: Self) -> Self;

    /// The slice itself when the width is 32 bits, which is what the vector kernels work on.
    #[inline(always)]
    fn as_u32(words: &[Self]) -> Option<&[u32]> {
        (Self::BITS == 32).then(|| bytemuck::cast_slice(words))
    }

    #[inline(always)]
    fn as_u32_mut(words: &mut [Self]) -> Option<&mut [u32]> {
        (Self::BITS == 32).then(|| bytemuck::cast_slice_mut(words))
    }
}

macro_rules! words {
    ($($type:ty),*) => {$(
        impl Word for $type {
            const BITS: u32 = <$type>::BITS;
            const ZERO: Self = 0;
            const MAX: Self = <$type>::MAX;

            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn saturating_add(self, other: Self) -> Self {
                <$type>::saturating_add(self, other)
            }
        }
    )*};
}

words!(u32, u64);

/// The number of bits that `value` needs.
#[inline(always)]
pub(crate) fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// `Ord::max`, for constants.
pub(crate) const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
