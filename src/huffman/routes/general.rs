//! The route that takes any counts, any alphabet, any radix and any engine.

use crate::error::Error;
use crate::huffman::request::Request;
use crate::huffman::shortcut::Shortcut;
use crate::huffman::stages::rank::{self, Count, rank};
use crate::huffman::stages::tree::Tree;
use crate::memory::{Arena, bytes_for};
use crate::simd::SENTINELS;
use crate::sort::Keyed;
use crate::word::{Word, larger};

/// The scratch that `build` needs for keys of type `W`, with or without the SMAWK engine.
pub(crate) const fn scratch<W: Word>(symbols: usize, radix: usize, with_smawk: bool) -> usize {
    let leaves = symbols + if radix <= symbols { radix - 1 } else { symbols };
    let narrowed = if W::BITS > 32 { bytes_for::<u32>(symbols + 1 + SENTINELS) } else { 0 };
    let nodes = leaves / (radix - 1);
    let solving =
        if with_smawk { Tree::smawk_scratch(leaves, nodes) } else { narrowed + Tree::solve_scratch::<W>(nodes) };
    let with_tree = Tree::PATH_SCRATCH + larger(solving, narrowed + Tree::write_scratch(symbols));
    let stages = larger(rank::scratch::<W>(symbols), with_tree);
    bytes_for::<W>(leaves + SENTINELS) + bytes_for::<u32>(symbols) + stages
}

#[inline(never)]
pub(crate) fn build<C: Count>(
    counts: &[C],
    request: &Request,
    lengths: &mut [u8],
    codes: Option<&mut [C::Key]>,
    mut arena: Arena<'_>,
) -> Result<(), Error> {
    let most_dummies = counts.len().min(request.radix as usize - 1);
    let weights: &mut [C::Key] = arena.take(counts.len() + most_dummies + SENTINELS);
    let symbols: &mut [u32] = arena.take(counts.len());
    let used = rank(counts, request, Keyed { keys: weights, values: symbols }, arena.scope());

    let tree = tree(weights, used, request, &mut arena)?;
    tree.write(&symbols[..used], request, lengths, codes, arena);
    Ok(())
}

/// The optimal tree for the `used` sorted `weights`, which move up to make room for its dummies.
#[inline(always)]
fn tree<'a, W: Word>(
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
        Shortcut::NarrowWeights.note();
        let narrow: &mut [u32] = arena.take(count + SENTINELS);
        narrow.iter_mut().zip(&weights[..count]).for_each(|(narrow, &weight)| *narrow = weight.into() as u32);
        return Tree::solve(narrow, count, dummies, request, arena);
    }
    Tree::solve(weights, count, dummies, request, arena)
}
