//! The vector route for the alphabets of block compressors, which sorts each count and its symbol as one 32-bit key.

use super::flags::Flags;
use super::merge::Leaves;
use super::rank::vector::{KeyFormat, rank};
use super::request::Request;
use super::tree::Tree;
use crate::error::Error;
use crate::memory::Arena;
use crate::simd::{Isa, SENTINELS};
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
    let used = rank_exactly(isa, counts, request.flags, symbols, &mut weights[dummies..], arena.scope())?;
    if let Err(error) = request.check_room(used) {
        return Some(Err(error));
    }
    let tree = Tree::solve(Leaves::new(weights, used + dummies, 2), dummies, request, &mut arena);
    Some(tree.map(|tree| tree.write(&symbols[..used], request, lengths, codes, arena)))
}

/// Ranks an alphabet of 2 to `MAX_SORT` symbols, as `rank` does but with the true weights. Returns `None` if that is slow
/// or fewer than two symbols are used.
#[inline(always)]
pub(super) fn rank_exactly(
    isa: Isa,
    counts: &[u32],
    flags: Flags,
    symbols: &mut [u32],
    weights: &mut [u32],
    arena: Arena<'_>,
) -> Option<usize> {
    let used = rank(isa, counts, flags, symbols, weights, arena);
    if used < 2 {
        return None;
    }
    let exact_below = KeyFormat::new(counts.len()).exact_below();
    if weights[used - 1] >= exact_below {
        let rough = weights[..used].partition_point(|&weight| weight < exact_below);
        refine(counts, &mut symbols[rough..used], &mut weights[rough..used])?;
    }
    Some(used)
}

/// Gives roughly sorted `symbols` their true `weights`, and finishes the sort by insertion. Gives up if that is slow.
#[cold]
fn refine(counts: &[u32], symbols: &mut [u32], weights: &mut [u32]) -> Option<()> {
    let mut moves_left = 2 * counts.len();
    for next in 0..symbols.len() {
        let (symbol, weight, mut place) = (symbols[next], counts[symbols[next] as usize], next);
        while place > 0 && weights[place - 1] > weight {
            moves_left = moves_left.checked_sub(1)?;
            (symbols[place], weights[place]) = (symbols[place - 1], weights[place - 1]);
            place -= 1;
        }
        (symbols[place], weights[place]) = (symbol, weight);
    }
    Some(())
}
