//! The route that takes any counts, any alphabet, any radix and any engine.

use super::merge::Leaves;
use super::rank::{Count, rank};
use super::request::Request;
use super::tree::Tree;
use crate::error::Error;
use crate::memory::Arena;
use crate::simd::SENTINELS;
use crate::sort::Keyed;
use crate::word::Word;

#[inline(never)]
pub(super) fn build<C: Count>(
    counts: &[C],
    request: &Request,
    lengths: &mut [u8],
    codes: Option<&mut [C::Key]>,
    mut arena: Arena<'_>,
) -> Result<(), Error> {
    let most_dummies = counts.len().min(request.radix as usize - 1);
    let weights: &mut [C::Key] = arena.take(counts.len() + most_dummies + SENTINELS);
    let symbols: &mut [u32] = arena.take(counts.len());
    let used = rank(counts, request, Keyed { keys: weights, items: symbols }, arena.scope());

    let tree = tree(weights, used, request, &mut arena)?;
    tree.write(&symbols[..used], request, lengths, codes, arena);
    Ok(())
}

/// The optimal tree for the `used` sorted `weights`, which move up to make room for its dummies.
#[inline(always)]
pub(super) fn tree<'a, W: Word>(
    weights: &mut [W],
    used: usize,
    request: &Request,
    arena: &mut Arena<'a>,
) -> Result<Tree<'a>, Error> {
    request.check_room(used)?;
    if used + request.reserved() <= request.radix as usize {
        return Ok(Tree::flat(used, request.radix));
    }
    solve(weights, used, request, arena)
}

/// Puts the dummies below the `used` sorted `weights`, and solves in the narrowest width that holds them.
fn solve<'a, W: Word>(
    weights: &mut [W],
    used: usize,
    request: &Request,
    arena: &mut Arena<'a>,
) -> Result<Tree<'a>, Error> {
    let dummies = request.dummies(used);
    let count = used + dummies;
    if dummies > 0 {
        weights.copy_within(..used, dummies);
        weights[..dummies].fill(W::ZERO);
    }
    if W::BITS > 32 && request.radix == 2 && request.isa().is_some() && weights[count - 1].into() <= u32::MAX.into() {
        let narrow: &mut [u32] = arena.take(count + SENTINELS);
        narrow.iter_mut().zip(&weights[..count]).for_each(|(narrow, &weight)| *narrow = weight.into() as u32);
        return solve_padded(narrow, count, dummies, request, arena);
    }
    solve_padded(weights, count, dummies, request, arena)
}

#[inline(never)]
pub(super) fn solve_padded<'a, W: Word>(
    weights: &mut [W],
    count: usize,
    dummies: usize,
    request: &Request,
    arena: &mut Arena<'a>,
) -> Result<Tree<'a>, Error> {
    Tree::solve(Leaves::new(weights, count, request.radix), dummies, request, arena)
}
