//! Vorbis's order of codewords: each symbol in turn takes the lowest free codeword of its length.
//!
//! The free strings always form at most one whole subtree at each depth, and the deeper subtrees lie lower. So the
//! lowest free codeword starts the deepest subtree that can hold it, and what is left of that keeps both properties.

use crate::huffman::flags::Flags;
use crate::word::Word;

/// Writes the codewords of `lengths`, which fit `W` and are not over-subscribed.
#[inline(never)]
pub(crate) fn assign<W: Word>(lengths: &[u8], flags: Flags, codes: &mut [W]) {
    // The free share of all strings, in units of 2^-64. Its binary digits are the depths that have a free subtree.
    // The whole tree, which is free at first, wraps to 0.
    let (mut free, mut roots): (u64, [u64; 65]) = (0, [0; 65]);
    for (code, &length) in codes.iter_mut().zip(lengths) {
        let mut word = 0;
        if length > 0 {
            let (length, below) = (usize::from(length), 64 - u32::from(length));
            let depth = length.saturating_sub((free >> below).trailing_zeros() as usize);
            word = roots[depth];
            for root in &mut roots[depth + 1..=length] {
                // Keeps the compiler from unrolling the loop, which runs once on average.
                core::hint::black_box(());
                word *= 2;
                *root = word + 1;
            }
            free = free.wrapping_sub(1 << below);
            if flags.contains(Flags::REVERSE_BITS) {
                word = word.reverse_bits() >> below;
            }
        }
        *code = W::truncate(word);
    }
}
