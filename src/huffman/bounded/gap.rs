//! The last tie rule: of the codes with the least cost and sum of lengths, the one closest to complete.
//!
//! Such codes differ only by moving bits between symbols of equal count. In an optimal code, the free share of the
//! Kraft sum is too small to shorten any symbol. It may still do once another symbol has grown past that one. That can
//! hold only for the deepest symbols that may shrink, and after one such trade it holds for none.

use super::{Census, MAX_LENGTH, Problem};
use crate::huffman::flags::Flags;
use crate::memory::Arena;
use crate::simd::rolled;
use core::hint::select_unpredictable;

/// The share of the Kraft sum that a codeword of `length` takes.
fn kraft_share(length: u8) -> u64 {
    1 << MAX_LENGTH >> length
}

/// Applies the rule, unless a codeword is reserved. Returns a length, within the limit, that no symbol is over.
#[inline(always)]
pub(super) fn fill(problem: &Problem<'_>, lengths: &mut [u8], census: &mut Census, arena: Arena<'_>) -> usize {
    let (limit, mut codewords, mut height) = (problem.limit.min(MAX_LENGTH), 0, 0);
    for (length, &many) in census[..=limit].iter().enumerate().skip(1) {
        rolled();
        (codewords, height) = (2 * codewords + many as u64, select_unpredictable(many > 0, length, height));
    }
    let taken = codewords << (MAX_LENGTH - limit);
    if taken < kraft_share(0) && !problem.flags.contains(Flags::RESERVE_ALL_ONES) {
        trade(problem, kraft_share(0) - taken, lengths, census, arena);
        height += usize::from(height < limit && census[height + 1] > 0);
    }
    height
}

/// Makes the trade that fills the most of what is `free`, if there is one.
#[inline(never)]
fn trade(problem: &Problem<'_>, free: u64, lengths: &mut [u8], census: &mut Census, mut arena: Arena<'_>) {
    let symbols = 0..lengths.len();
    let (counts, least) = (&problem.counts[symbols.clone()], &problem.least[symbols.clone()]);
    let greatest = &problem.greatest[symbols.clone()];
    // Shortening a symbol of this length takes more than what is free, but no more than twice that.
    let level = (MAX_LENGTH as u32 - 1 - free.ilog2()) as u8;
    if level < 2 {
        return;
    }
    let may_shrink = |symbol: usize, length: u8| (length == level) & (least[symbol] < level);
    let shrinks = |symbol: usize| u32::from(may_shrink(symbol, lengths[symbol]));
    // Only symbols that are at most a bit shorter can take part.
    let (deep, mut listed): (&mut [u32], _) = (arena.take(lengths.len()), 0);
    for symbol in symbols.rev() {
        rolled();
        deep[listed] = symbol as u32;
        listed += usize::from(lengths[symbol] >= level - 1);
    }
    let deep = deep[..listed].iter().map(|&symbol| symbol as usize);
    let count = deep.clone().fold(0, |count, symbol| count.max(counts[symbol] & shrinks(symbol).wrapping_neg()));
    let shrinking: u32 = deep.clone().map(|symbol| shrinks(symbol) & u32::from(counts[symbol] == count)).sum();
    if shrinking == 0 {
        return;
    }
    let peers = deep.filter(|&symbol| counts[symbol] == count);

    // For each bit that one symbol grows, another shrinks from `level`. The last of the longest grows.
    let (mut growing, mut longest) = (usize::MAX, 0);
    for symbol in peers.clone() {
        let (length, grown) = (lengths[symbol], lengths[symbol].max(level) + 1);
        let may_grow = (grown <= greatest[symbol])
            & (u32::from(grown - length) + shrinks(symbol) <= shrinking)
            & (kraft_share(level) - kraft_share(grown) <= free);
        (growing, longest) = select_unpredictable(may_grow & (length >= longest), (symbol, length), (growing, longest));
    }
    if growing == usize::MAX {
        return;
    }
    let target = longest.max(level) + 1;
    let mut bits = target - longest;
    for symbol in peers {
        let shrinks = symbol != growing && bits > 0 && may_shrink(symbol, lengths[symbol]);
        if shrinks || symbol == growing {
            census[usize::from(lengths[symbol])] -= 1;
            lengths[symbol] = if shrinks { level - 1 } else { target };
            census[usize::from(lengths[symbol])] += 1;
            bits -= u8::from(shrinks);
        }
    }
}
