//! From lengths to canonical codewords, in symbol order, with a byte for each symbol.

use crate::huffman::shortcut::Shortcut;
use crate::simd::numbering::Counters;
use crate::simd::{Block, GROUP, Simd, kernel, table, unrolled};

kernel! {
    /// Writes canonical codewords. `first` has the first codeword of each length from 1 to 16, or to 32.
    pub(crate) fn codewords(s, lengths: &[u8], first: &[[u32; 16]], reverse: bool, codes: &mut [u32]) {
        Shortcut::VectorCodewords.note();
        let codes = &mut codes[..lengths.len()];
        let (last, place) = if let [short, long] = first {
            let mut next = [Counters::new(s, short), Counters::new(s, long)];
            each_vector(s, lengths, codes, #[inline(always)] |lengths| take_long(s, &mut next, lengths, reverse))
        } else {
            let mut next = Counters::new(s, &first[0]);
            each_vector(s, lengths, codes, #[inline(always)] |lengths| take_short(s, &mut next, lengths, reverse))
        };
        write(s, last, place);
    }
}

/// Sets the `codes` of each vector of `lengths` in turn to what `take` gives. Returns the last, which may be partial,
/// unwritten and with its place.
#[inline(always)]
fn each_vector<'a, S: Simd>(
    s: S,
    lengths: &[u8],
    codes: &'a mut [u32],
    mut take: impl FnMut(S::Vector) -> Block<S>,
) -> (Block<S>, &'a mut [u32]) {
    let (mut lengths, mut codes) = (lengths, codes);
    loop {
        let vector = s.load_some(lengths);
        // Alphabets often have long stretches that are not used.
        let block = if s.all_below(vector, 1) { [vector; 4] } else { take(vector) };
        if lengths.len() <= S::BYTES {
            return (block, codes);
        }
        let whole;
        ((whole, codes), lengths) = (codes.split_at_mut(S::BYTES), &lengths[S::BYTES..]);
        write(s, block, whole);
    }
}

/// The codewords of lengths up to 16, from the `next` one of each length.
#[inline(always)]
pub(crate) fn take_short<S: Simd>(s: S, next: &mut Counters<S, 2>, lengths: S::Vector, reverse: bool) -> Block<S> {
    let index = s.add_as::<u8>(lengths, s.splat(u32::MAX));
    let mut codes = s.interleave_near::<u8>(next.take(s, index));
    if reverse {
        // These factors move a codeword to the top of 16 bits.
        let low = s.splat_group(table!(index in GROUP => (0x8000 >> index) as u8));
        let high = s.splat_group(table!(index in GROUP => (0x80 >> index) as u8));
        let factors = s.interleave_near::<u8>([s.lookup_u8(low, s.deal(index)), s.lookup_u8(high, s.deal(index))]);
        let swapped_bytes = s.splat_group(table!(byte in GROUP => byte as u8 ^ 1));
        for (codes, factors) in codes.iter_mut().zip(factors) {
            *codes = s.lookup_u8(s.reverse_bits_u8(s.multiply_u16(*codes, factors)), swapped_bytes);
        }
    }
    join_words(s, codes, [s.splat(0); 2])
}

/// The same for `lengths` up to 32.
#[inline(always)]
fn take_long<S: Simd>(s: S, next: &mut [Counters<S, 4>; 2], lengths: S::Vector, reverse: bool) -> Block<S> {
    let zero = s.splat(0);
    let mut bytes = [zero; 4];
    for (next, shortest) in next.iter_mut().zip([0x0101_0101, 0x1111_1111]) {
        let index = s.sub_as::<u8>(lengths, s.splat(shortest));
        let elsewhere = s.or(s.less_as::<u8>(index, zero), s.less_as::<u8>(s.splat(0x0f0f_0f0f), index));
        let index = s.or(index, elsewhere);
        for (bytes, taken) in bytes.iter_mut().zip(next.take(s, index)) {
            *bytes = s.or(*bytes, taken);
        }
    }
    let [a, b, c, d] = bytes;
    let mut codes = join_words(s, s.interleave_near::<u8>([a, b]), s.interleave_near::<u8>([c, d]));
    if reverse {
        let gaps = s.deal(s.sub_as::<u8>(s.splat(0x2020_2020), lengths));
        let reversed_bytes = s.splat_group(table!(byte in GROUP => byte as u8 ^ 3));
        let gaps = join_words(s, s.interleave_near::<u8>([gaps, zero]), [zero; 2]);
        for (codes, &gaps) in codes.iter_mut().zip(&gaps) {
            *codes = s.lookup_u8(s.reverse_bits_u8(s.shift_each_left(*codes, gaps)), reversed_bytes);
        }
    }
    codes
}

/// Lanes of 32 bits, from their `low` and `high` halves.
#[inline(always)]
fn join_words<S: Simd>(s: S, low: [S::Vector; 2], high: [S::Vector; 2]) -> Block<S> {
    let ([a, b], [c, d]) = (s.interleave_near::<u16>([low[0], high[0]]), s.interleave_near::<u16>([low[1], high[1]]));
    [a, b, c, d]
}

/// Fills `codes`, which are up to a block.
#[inline(always)]
pub(crate) fn write<S: Simd>(s: S, block: Block<S>, codes: &mut [u32]) {
    let (whole, rest) = codes.split_at_mut(codes.len() / S::LANES * S::LANES);
    let last = 'whole: {
        unrolled!(number in [0, 1, 2, 3] {
            if whole.len() <= number * S::LANES {
                break 'whole block[number];
            }
            s.store(&mut whole[number * S::LANES..], block[number]);
        });
        return;
    };
    s.store_some(rest, last);
}
