//! The part of the `packed` route for counts that are too large to share a key with their symbols.
//!
//! The counts are sorted alone. A symbol's length then follows from comparing it with one *cut* for each level. So
//! the time does not depend on how close together the counts are.

use super::flags::Flags;
use super::general::solve_padded;
use super::request::Request;
use crate::error::Error;
use crate::memory::{Arena, fill_bytes};
use crate::simd::{Isa, Simd, kernel, rolled};
use crate::sort::network;

const LANES: usize = 8;

/// Returns `None`, with no output written, if fewer than two symbols are used. The two lists are scratch: each has
/// a slot for every symbol and `SENTINELS` more, and the second yet another.
#[cold]
#[inline(never)]
pub(super) fn build(
    isa: Isa,
    counts: &[u32],
    request: &Request,
    [padded, weights]: [&mut [u32]; 2],
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
    mut arena: Arena<'_>,
) -> Option<Result<(), Error>> {
    let padded = &mut padded[..counts.len().next_multiple_of(LANES)];
    padded[..counts.len()].copy_from_slice(counts);
    fill_bytes(&mut padded[counts.len()..], 0);
    // The extra zero may serve as a dummy.
    weights[..counts.len()].copy_from_slice(counts);
    weights[counts.len()] = 0;
    network::sort(isa, weights, counts.len() + 1);
    let (dummies, least) = (request.reserved(), u32::from(!request.flags.contains(Flags::CODE_UNUSED)));
    let unused = weights[1..=counts.len()].partition_point(|&weight| weight < least);
    let (weights, end) = (&mut weights[1 + unused - dummies..], dummies + counts.len() - unused);
    if end < dummies + 2 {
        return None;
    }
    let tree =
        request.check_room(end - dummies).and_then(|()| solve_padded(weights, end, dummies, request, &mut arena));
    Some(tree.map(|tree| {
        let cuts: &mut [[u32; 2]] = arena.take(tree.height() - 1);
        for (cut, depth) in cuts.iter_mut().zip(1..) {
            rolled();
            cut[0] = tree.past(depth);
        }
        let found: &mut [u8] = arena.take(padded.len());
        write_lengths(isa.eight_lanes(), padded, &weights[dummies..end], least, cuts, found);
        lengths.copy_from_slice(&found[..lengths.len()]);
        if let Some(codes) = codes {
            tree.write_codes(lengths, request, codes, arena);
        }
    }))
}

kernel! {
    /// Takes whole vectors of `counts`, of which those from `least` on are the sorted `weights`. Each of `cuts` starts
    /// with how many ranks are past a depth. For eight lanes.
    fn write_lengths(s, counts: &[u32], weights: &[u32], least: u32, cuts: &mut [[u32; 2]], lengths: &mut [u8]) {
        // The depths that all ranks are past need no comparison.
        let common = cuts.iter().take_while(|cut| cut[0] as usize == weights.len()).count();
        let cuts = &mut cuts[common..];
        // With their top bits flipped, counts compare as signed numbers.
        for [rank, count] in &mut *cuts {
            rolled();
            *count = weights[*rank as usize] ^ 1 << 31;
        }
        let top_bit = s.splat(1 << 31);
        for (counts, lengths) in counts.chunks_exact(LANES).zip(lengths.chunks_exact_mut(LANES)) {
            let (flipped, mut length) = (s.xor(s.load(counts), top_bit), s.splat(1 + common as u32));
            for &[_, count] in &*cuts {
                rolled();
                length = s.sub(length, s.less_as::<u32>(flipped, s.splat(count)));
            }
            let is_unused = s.less_as::<u32>(flipped, s.xor(s.splat(least), top_bit));
            s.store_some_bytes(lengths, s.sub(length, s.and(length, is_unused)));
        }
        for &[rank, _] in &*cuts {
            let (lighter, count) = (&weights[..rank as usize], weights[rank as usize]);
            if lighter.last() == Some(&count) {
                let equals = lighter.len() - lighter.partition_point(|&weight| weight < count);
                lengthen_first(s, equals, count, counts, lengths);
            }
        }
    }
}

/// Adds a bit to the first so many `equals` of `count`.
#[inline(always)]
fn lengthen_first<S: Simd>(s: S, mut equals: usize, count: u32, counts: &[u32], lengths: &mut [u8]) {
    for (counts, lengths) in counts.chunks_exact(LANES).zip(lengths.chunks_exact_mut(LANES)) {
        let difference = s.xor(s.load(counts), s.splat(count));
        let here = s.count(s.at_most(difference, s.splat(0)));
        if here >= equals {
            for (&other, length) in counts.iter().zip(lengths) {
                rolled();
                let is_past = (other == count) & (equals > 0);
                (*length, equals) = (*length + u8::from(is_past), equals - usize::from(is_past));
            }
            return;
        }
        s.store_some_bytes(lengths, s.sub(s.load_some_bytes(lengths), s.equal_as::<u32>(difference, s.splat(0))));
        equals -= here;
    }
}
