//! The vector route for the alphabets of block compressors, which sorts each count and its symbol as one 32-bit key.

use super::flags::Flags;
use super::general::solve_padded;
use super::rank::vector::{KeyFormat, rank};
use super::request::Request;
use crate::error::Error;
use crate::memory::Arena;
use crate::simd::{Isa, SENTINELS, rolled};
use crate::sort::{MAX_SORT, network};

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
    let used = rank_exactly(isa, counts, request.flags, symbols, &mut weights[dummies..], arena.scope())?;
    if let Err(error) = request.check_room(used) {
        return Some(Err(error));
    }
    let tree = solve_padded(weights, used + dummies, dummies, request, &mut arena);
    Some(tree.map(|tree| tree.write(&symbols[..used], request, lengths, codes, arena)))
}

/// Ranks an alphabet of 2 to `MAX_SORT` symbols, as `rank` does but with the true weights. Returns `None` if fewer than
/// two symbols are used.
#[inline(always)]
pub(super) fn rank_exactly(
    isa: Isa,
    counts: &[u32],
    flags: Flags,
    symbols: &mut [u32],
    weights: &mut [u32],
    mut arena: Arena<'_>,
) -> Option<usize> {
    let used = rank(isa, counts, flags, symbols, weights, arena.scope());
    if used < 2 {
        return None;
    }
    if weights[used - 1] >= KeyFormat::new(counts.len()).exact_below() {
        refine(isa, counts, &mut symbols[..used], &mut weights[..used], arena);
    }
    Some(used)
}

/// Gives roughly sorted `symbols` their true `weights`, and finishes the sort among those that seemed equal.
#[cold]
fn refine(isa: Isa, counts: &[u32], symbols: &mut [u32], weights: &mut [u32], mut arena: Arena<'_>) {
    // Up to this many are sorted faster by insertion.
    const FEW: usize = 6;
    let (format, keys) = (KeyFormat::new(counts.len()), arena.take::<u32>(symbols.len() + SENTINELS));
    let weights = &mut weights[..symbols.len()];
    let mut next = weights.partition_point(|&weight| weight < format.exact_below());
    while next < symbols.len() {
        let (symbol, rough) = (symbols[next], weights[next]);
        if weights.get(next + FEW) == Some(&rough) {
            let many = weights[next..].partition_point(|&weight| weight == rough);
            for (key, &symbol) in keys.iter_mut().zip(&symbols[next..next + many]) {
                rolled();
                *key = format.fine(counts[symbol as usize], symbol);
            }
            if !keys[..many].is_sorted() {
                network::sort(isa, keys, many);
            }
            for symbol in keys[..many].iter().map(|key| key & format.symbol_mask()) {
                (symbols[next], weights[next]) = (symbol, counts[symbol as usize]);
                next += 1;
            }
            continue;
        }
        let (weight, mut place) = (counts[symbol as usize], next);
        while place > 0 && weights[place - 1] > weight {
            (symbols[place], weights[place]) = (symbols[place - 1], weights[place - 1]);
            place -= 1;
        }
        (symbols[place], weights[place]) = (symbol, weight);
        next += 1;
    }
}
