//! The vector route for ordinary blocks, where a count and its symbol fit one 32-bit sort key.

use super::merge::Leaves;
use super::request::{Method, Request};
use super::small;
use super::tree::Tree;
use crate::arch::{Keys, MAX_SMALL, MAX_SORT, PADDING};
use crate::error::Error;
use crate::flags::Flags;
use crate::memory::Arena;
use crate::word::bit_length;

/// Returns `false`, with no output written, unless the alphabet is small and its limit does not bind.
#[inline(always)]
pub(super) fn build_small(counts: &[u32], request: &Request, lengths: &mut [u8], codes: Option<&mut [u32]>) -> bool {
    let Request { max_length, flags, .. } = *request;
    (2..=MAX_SMALL).contains(&counts.len())
        && !flags.contains(Flags::RESERVE_ALL_ONES)
        && match request.method {
            Method::Smawk => false,
            Method::Merge(None) => small::build(counts, max_length, flags, lengths, codes),
            Method::Merge(Some(kernels)) => kernels.small(counts, max_length, flags, lengths, codes),
        }
}

/// Returns `None`, with no output written, if the input needs the general route.
#[inline(never)]
pub(super) fn build(
    counts: &[u32],
    request: &Request,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
    mut arena: Arena<'_>,
) -> Option<Result<(), Error>> {
    let kernels = request.kernels().filter(|_| (2..=MAX_SORT).contains(&counts.len()))?;
    let symbols: &mut [u32] = arena.take(counts.len() + PADDING);
    let weights: &mut [u32] = arena.take(1 + counts.len() + PADDING);
    let dummies = usize::from(request.flags.contains(Flags::RESERVE_ALL_ONES));
    weights[0] = 0;
    let used = kernels
        .rank(&Keys::new(counts, bit_length(counts.len() as u64 - 1), request.flags), symbols, &mut weights[dummies..])
        .filter(|&used| used >= 2)?;
    if (used + dummies) as u128 > request.codewords() {
        return Some(Err(Error::LimitTooSmall));
    }
    let tree = Tree::solve(Leaves::new(weights, used + dummies, 2).known_light(), dummies, request, &mut arena);
    Some(tree.map(|tree| tree.write(&symbols[..used], request, lengths, codes, arena)))
}
