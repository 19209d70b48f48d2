//! The vector route for the alphabets of block compressors, which sorts each count and its symbol as one 32-bit key.

use super::general::solve_padded;
use super::heavy;
use super::rank::vector::rank;
use super::request::Request;
use crate::error::Error;
use crate::memory::Arena;
use crate::simd::SENTINELS;
use crate::sort::MAX_SORT;

/// Returns `None`, with no output written, if the input needs the general route.
#[inline(never)]
pub(super) fn build(
    counts: &[u32],
    request: &Request,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
    mut arena: Arena<'_>,
) -> Option<Result<(), Error>> {
    let isa = request.isa().filter(|_| (2..=MAX_SORT).contains(&counts.len()))?;
    let symbols: &mut [u32] = arena.take(counts.len() + SENTINELS);
    let weights: &mut [u32] = arena.take(1 + counts.len() + SENTINELS);
    let dummies = request.reserved();
    weights[0] = 0;
    let Some(used) = rank(isa, counts, request.flags, symbols, &mut weights[dummies..], arena.scope()) else {
        return heavy::build(isa, counts, request, [symbols, weights], lengths, codes, arena);
    };
    if used < 2 {
        return None;
    }
    if let Err(error) = request.check_room(used) {
        return Some(Err(error));
    }
    let tree = solve_padded(weights, used + dummies, dummies, request, &mut arena);
    Some(tree.map(|tree| tree.write(&symbols[..used], request, lengths, codes, arena)))
}
