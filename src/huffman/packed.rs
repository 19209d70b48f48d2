//! The vector route for ordinary blocks, where a count and its symbol fit one 32-bit key.
//!
//! Keys are distinct and sort in rank order, so a symbol's length follows from comparing its key with the first key of
//! each length, and nothing is scattered.

use super::merge::Leaves;
use super::request::Request;
use super::tree::Tree;
use crate::arch::{Keys, MAX_SORT, PADDING};
use crate::error::Error;
use crate::flags::Flags;
use crate::memory::Arena;
use crate::word::bit_length;

/// Returns `None`, with no output written, if the input needs the general route.
#[inline(always)]
pub(super) fn build(
    counts: &[u32],
    request: &Request,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
    mut arena: Arena<'_>,
) -> Option<Result<(), Error>> {
    let kernels = request.kernels().filter(|_| (2..=MAX_SORT).contains(&counts.len()))?;
    let symbol_bits = bit_length(counts.len() as u64 - 1);
    let source = Keys { counts, symbol_bits, least_count: (!request.flags.contains(Flags::CODE_UNUSED)).into() };
    let keys: &mut [u32] = arena.take(counts.len() + PADDING);
    let weights: &mut [u32] = arena.take(counts.len() + 1 + PADDING);
    let dummies = usize::from(request.flags.contains(Flags::RESERVE_ALL_ONES));
    weights[0] = 0;
    let used = kernels.rank(&source, keys, &mut weights[dummies..]).filter(|&used| used >= 2)?;
    if (used + dummies) as u128 > request.codewords() {
        return Some(Err(Error::LimitTooSmall));
    }

    Some(Tree::solve(Leaves::new(weights, used + dummies, 2), dummies, request, &mut arena).map(|tree| {
        if tree.spans_16_lengths() {
            kernels.lengths(&source, keys, tree.longer_than, lengths);
        } else {
            tree.scatter_lengths(keys, (1 << symbol_bits) - 1, lengths);
        }
        if let Some(codes) = codes {
            tree.write_codes(lengths, request, codes);
        }
    }))
}
