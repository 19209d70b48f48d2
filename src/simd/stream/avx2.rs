//! Looking up 32 bytes' strings of bits, and joining them in eights, with AVX2.

use crate::simd::Isa;
use bytemuck::cast;
use core::arch::x86_64::*;

/// The entries of one shuffle's table.
pub(crate) const ROW: usize = 16;
/// The longest string: 2 to its length is a factor in a signed multiplication of 16 bits.
pub(crate) const MAX_STRING: u32 = 14;

/// Enough for exponents and other small numbers. With the eight that text takes, a table in memory is as fast.
pub(crate) const ROWS: usize = 3;

/// Four strings of bits, each at the bottom of its value. A value means nothing if its length is over 64.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Joined {
    pub(crate) values: [u64; 4],
    pub(crate) lengths: [u64; 4],
}

/// A string of bits for each of `ROW * ROWS` consecutive bytes. Holding one proves that the CPU has AVX2.
pub(crate) struct Strings {
    /// A byte takes an entry from every row up to its own. So each row is held as its difference from the one before.
    values: [[u8; ROW]; ROWS],
    lengths: [[u8; ROW]; ROWS],
    first: u8,
}

impl Strings {
    /// The rows start at byte `first`. A length over `MAX_STRING` must be over 64.
    pub(crate) fn new(_: Isa, first: u8, values: &[[u8; ROW]; ROWS], lengths: &[[u8; ROW]; ROWS]) -> Self {
        let mut strings = Self { values: *values, lengths: *lengths, first };
        for (differences, rows) in [(&mut strings.values, values), (&mut strings.lengths, lengths)] {
            differences[1..]
                .as_flattened_mut()
                .iter_mut()
                .zip(rows.as_flattened())
                .for_each(|(to, before)| *to ^= before);
        }
        strings
    }

    /// Joins the strings of each eight bytes. A byte outside the rows gets their last string.
    #[inline(always)]
    pub(crate) fn join(&self, bytes: &[u8; 32]) -> Joined {
        // SAFETY: these need only AVX2, which either back end of x86-64 has, and `new` was given one.
        unsafe {
            let zero = _mm256_setzero_si256();
            let index = _mm256_sub_epi8(cast(*bytes), _mm256_set1_epi8(self.first as i8));
            let mut index = _mm256_min_epu8(index, _mm256_set1_epi8((ROW * ROWS - 1) as i8));
            let (mut values, mut lengths) = (zero, zero);
            for row in 0..ROWS {
                let value_row = _mm256_broadcastsi128_si256(cast(self.values[row]));
                let length_row = _mm256_broadcastsi128_si256(cast(self.lengths[row]));
                values = _mm256_xor_si256(values, _mm256_shuffle_epi8(value_row, index));
                lengths = _mm256_xor_si256(lengths, _mm256_shuffle_epi8(length_row, index));
                // Past a byte's own row, its index is negative, and a shuffle gives 0.
                index = _mm256_sub_epi8(index, _mm256_set1_epi8(ROW as i8));
            }

            // Each 64-bit lane holds eight strings. They are joined in twos, in fours, and then all.
            let pair_lengths = _mm256_maddubs_epi16(lengths, _mm256_set1_epi8(1));
            let first = four::<0>(values, lengths, pair_lengths);
            let last = four::<4>(values, lengths, pair_lengths);
            let last_length = _mm256_sad_epu8(_mm256_srli_epi64::<32>(lengths), zero);
            let eight = _mm256_or_si256(_mm256_sllv_epi64(first, last_length), last);
            Joined { values: cast(eight), lengths: cast(_mm256_sad_epu8(lengths, zero)) }
        }
    }
}

/// Joins the four strings from byte `FROM` of each 64-bit lane, at its bottom.
///
/// # Safety
/// The CPU has AVX2.
#[inline(always)]
unsafe fn four<const FROM: u8>(values: __m256i, lengths: __m256i, pair_lengths: __m256i) -> __m256i {
    /// A shuffle that gives each byte of a lane the one that `sources` names, counted from `from`; 0 for a negative
    /// one.
    const fn within_lanes(from: u8, sources: [i8; 8]) -> [u8; 32] {
        let (mut shuffle, mut byte) = ([0x80; 32], 0);
        while byte < 32 {
            if sources[byte % 8] >= 0 {
                shuffle[byte] = (byte & 8) as u8 + from + sources[byte % 8] as u8;
            }
            byte += 1;
        }
        shuffle
    }
    // In each half, 1 to 128 and then eight zeros.
    let powers = [0x8040_2010_0804_0201_u128; 2];
    // SAFETY: the caller's contract.
    unsafe {
        let wide = _mm256_shuffle_epi8(values, cast(const { within_lanes(FROM, [0, -1, 1, -1, 2, -1, 3, -1]) }));
        // A pair's first string is multiplied by 2 to the second one's length, and the second by 1.
        let shifts = _mm256_shuffle_epi8(lengths, cast(const { within_lanes(FROM, [1, 1, -1, -1, 3, 3, -1, -1]) }));
        let factors = _mm256_shuffle_epi8(cast(powers), _mm256_sub_epi8(shifts, _mm256_set1_epi16(8 << 8)));
        let pairs = _mm256_madd_epi16(wide, factors);
        let shift =
            _mm256_shuffle_epi8(pair_lengths, cast(const { within_lanes(FROM, [2, -1, -1, -1, -1, -1, -1, -1]) }));
        let first = _mm256_blend_epi32::<0b1010_1010>(pairs, _mm256_setzero_si256());
        _mm256_or_si256(_mm256_sllv_epi64(first, shift), _mm256_srli_epi64::<32>(pairs))
    }
}
