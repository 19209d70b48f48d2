//! The whole build for a small alphabet, without vector instructions.
//!
//! At this size the time goes to setting up loops. So these have a fixed width, which compilers turn into whatever
//! vectors there are, or run over the whole alphabet, whose size repeats from call to call.

use super::path::{MAX_COUNT, MAX_DEPTH, MAX_SMALL, STRIDE, SYMBOL_BITS, UNUSED, short_pass};
use crate::huffman::flags::Flags;
use crate::huffman::shortcut::Shortcut;
use crate::huffman::stages::canonical::{first_of_complete, reversed_from};
use crate::simd::rolled;
use crate::sort;

/// The number of internal nodes at each depth.
type Internal = [u32; 1 + MAX_DEPTH.next_multiple_of(STRIDE)];

/// A code's lengths, and the shape of its tree.
struct Solved {
    lengths: [u8; MAX_SMALL],
    internal: Internal,
}

impl Solved {
    #[inline(always)]
    fn write(&self, max_length: u32, flags: Flags, lengths: &mut [u8], codes: Option<&mut [u32]>) {
        lengths.copy_from_slice(&self.lengths[..lengths.len()]);
        let Some(codes) = codes else { return };
        let first = (0..MAX_DEPTH.min(max_length as usize)).map(|depth| {
            let internal = [self.internal[depth], self.internal[depth + 1]];
            first_of_complete(2 << depth, 2, internal, flags.contains(Flags::LONGEST_FIRST))
        });
        if flags.contains(Flags::REVERSE_BITS) {
            let mut take = reversed_from(first);
            return codes.iter_mut().zip(&self.lengths).for_each(|(code, &length)| *code = take(length) as u32);
        }
        let mut next = [0; MAX_SMALL];
        for (next, code) in next[1..].iter_mut().zip(first) {
            rolled();
            *next = code as u32;
        }
        for (code, &length) in codes.iter_mut().zip(&self.lengths) {
            rolled();
            let next = &mut next[usize::from(length) % MAX_SMALL];
            (*code, *next) = (*next, *next + u32::from(length > 0));
        }
    }
}

/// The twin of `vector::build`.
#[inline(never)]
pub(crate) fn build(
    counts: &[u32],
    max_length: u32,
    flags: Flags,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
) -> bool {
    let Some(solved) = &solve(counts, max_length, flags) else { return false };
    Shortcut::SmallPortable.note();
    solved.write(max_length, flags, lengths, codes);
    true
}

#[inline(always)]
fn solve(counts: &[u32], max_length: u32, flags: Flags) -> Option<Solved> {
    // Unused symbols share the top key, and so the rank just past the used ones.
    let least_count = u32::from(!flags.contains(Flags::CODE_UNUSED));
    let (mut keys, mut used, mut all_bits) = ([UNUSED; MAX_SMALL], 0, 0);
    for ((key, &count), symbol) in keys.iter_mut().zip(counts).zip(0..) {
        *key = if count >= least_count { count << SYMBOL_BITS | symbol } else { UNUSED };
        used += u32::from(count >= least_count);
        all_bits |= count;
    }
    if all_bits > MAX_COUNT || used < 2 {
        return None;
    }
    let ranks = sort::ranks(&keys, counts.len());

    let used = used as usize;
    let (mut leaves, mut taken_by) = ([u32::MAX; MAX_SMALL + 2], [0; MAX_SMALL]);
    ranks.iter().zip(counts).for_each(|(&rank, &count)| leaves[rank as usize] = count);
    leaves[used] = u32::MAX;
    short_pass(&leaves, used, &mut taken_by);

    let short_ranks = ranks.map(|rank| rank as i8);
    let mut found = short_ranks.map(|rank| u8::from(rank < used as i8));
    let mut lengthen = |longer: usize| {
        found.iter_mut().zip(short_ranks).for_each(|(length, rank)| *length += u8::from(rank < longer as i8));
    };
    let (mut node, mut internal) = (used - 2, Internal::default());
    internal[0] = 1;
    for levels in internal[1..].as_chunks_mut::<STRIDE>().0 {
        for internal in levels {
            let next = taken_by[node] as usize;
            lengthen(2 * node - next);
            (*internal, node) = ((node - next) as u32, next);
        }
        if node == 0 {
            break;
        }
    }
    (internal[MAX_DEPTH.min(max_length as usize)] == 0).then_some(Solved { lengths: found, internal })
}
