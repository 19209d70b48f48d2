//! The rows of a bounded code, merged whole and without vectors.
//!
//! Of each row it keeps a byte a package, so 32 rows fit a builder's memory. Sums saturate, which is exact because a
//! package is only ever compared with a leaf, and wins a tie.

use super::{Census, MAX_LENGTH, Problem};
use crate::error::{Error, require};
use crate::huffman::flags::Flags;
use crate::memory::{Arena, bytes_for};
use crate::sort::{self, Keyed, sort};
use crate::word::larger;
use core::hint::select_unpredictable;

/// The zeros that follow a list, for the merge to read past its end.
const PADDING: usize = 2;

/// The most scratch that `solve` takes.
pub(super) const fn scratch(symbols: usize) -> usize {
    let kept = bytes_for::<u32>(symbols) + bytes_for::<u8>((symbols + 1) * (MAX_LENGTH - 1));
    let merging = kept + 3 * bytes_for::<u32>(symbols + 2 + PADDING);
    Keyed::<u32>::scratch(symbols) + larger(Keyed::<u32>::scratch(symbols) + sort::scratch(symbols), merging)
}

/// Writes `lengths` and the zeroed `census`.
#[inline(never)]
pub(super) fn solve(
    problem: &Problem<'_>,
    lengths: &mut [u8],
    census: &mut Census,
    mut arena: Arena<'_>,
) -> Result<(), Error> {
    let mut ranked = Keyed::new(lengths.len(), &mut arena);
    let used = {
        let mut arena = arena.scope();
        let mut unsorted = Keyed::new(lengths.len(), &mut arena);
        let used = select(problem, &mut unsorted)?;
        sort(unsorted.part(0..used), ranked.part(0..used), problem.isa, arena);
        used
    };
    let (weights, symbols) = (&ranked.keys[..used], &ranked.values[..used]);

    let (depth, greatest_of) = (problem.limit, |symbol: u32| problem.greatest[symbol as usize]);

    // For each rank, a bit for each level at which it has a leaf. Level `l` has the bit that is worth 2^-l.
    let levels: &mut [u32] = arena.take(used);
    let mut taken = if problem.flags.contains(Flags::RESERVE_ALL_ONES) { u64::from(bit(depth)) } else { 0 };
    for (levels, &symbol) in levels.iter_mut().zip(symbols) {
        let (least, greatest) = (problem.least[symbol as usize].max(1), greatest_of(symbol));
        require(least <= greatest, Error::BadBounds)?;
        *levels = bit(least.into()) - bit(greatest.into());
        taken += u64::from(bit(greatest.into()));
    }
    let free = (1_u64 << MAX_LENGTH).checked_sub(taken).ok_or(Error::BadBounds)?;

    let rows = merge_rows(weights, levels, depth, free, &mut arena);
    let saved: &mut [u8] = arena.take(used);
    walk(&rows[..=depth], levels, free, saved);
    lengths.fill(0);
    for (&symbol, &saved) in symbols.iter().zip(&*saved) {
        let length = greatest_of(symbol) - saved;
        lengths[symbol as usize] = length;
        census[usize::from(length)] += 1;
    }
    Ok(())
}

fn bit(level: usize) -> u32 {
    1 << (MAX_LENGTH - level)
}

/// How many items of `level` fit in what is `free`, and how many gaps it has.
fn capacity(free: u64, level: usize) -> (u64, usize) {
    let fitting = free >> (MAX_LENGTH - level);
    (fitting, fitting as usize % 2)
}

/// Lists the symbols that get a code, and returns how many there are.
fn select(problem: &Problem<'_>, selected: &mut Keyed<'_, u32>) -> Result<usize, Error> {
    let Problem { counts, least, greatest, flags, .. } = *problem;
    let is_coded = |count: u32, least: u8| (count > 0) | (least > 0) | flags.contains(Flags::CODE_UNUSED);
    let (mut used, mut crossed) = (0, false);
    for (symbol, ((&count, &least), &greatest)) in counts.iter().zip(least).zip(greatest).enumerate() {
        selected.set(used, count, symbol as u32);
        used += usize::from(is_coded(count, least));
        crossed |= least > greatest;
    }
    require(!crossed, Error::BadBounds)?;
    if used < 2 && flags.contains(Flags::AT_LEAST_TWO) {
        let mut spare = (0..counts.len()).filter(|&symbol| !is_coded(counts[symbol], least[symbol]));
        while used < 2 {
            let symbol = spare.find(|&symbol| greatest[symbol] > 0).ok_or(Error::BadBounds)?;
            selected.set(used, 0, symbol as u32);
            used += 1;
        }
        // The sort is stable, and must meet equal counts in symbol order.
        if selected.values[0] > selected.values[1] {
            selected.keys.swap(0, 1);
            selected.values.swap(0, 1);
        }
    }
    Ok(used)
}

/// For each level from 2 and each pair of its items, returns how many of the two are packages.
///
/// A gap counts as a package heavier than all, so that the first pair holds it and the item that fills it.
#[inline(always)]
fn merge_rows<'a>(
    weights: &[u32],
    levels: &[u32],
    depth: usize,
    free: u64,
    arena: &mut Arena<'a>,
) -> [&'a [u8]; MAX_LENGTH + 1] {
    let mut store: &mut [u8] = arena.take((weights.len() + 1) * (depth - 1));
    let mut arena = arena.scope();
    let [leaves, mut below, mut sums]: [&mut [u32]; 3] = [(); 3].map(|()| arena.take(weights.len() + 2 + PADDING));
    let mut rows = [&[][..]; MAX_LENGTH + 1];
    // The packages are `below[start..end]`, and a slot for a gap comes before them.
    let (mut start, mut end) = (1, 1);
    for level in (2..=depth).rev() {
        debug_assert!(below[start..end].is_sorted_by(|a, b| a >= b));
        let (fitting, gap) = capacity(free, level);
        let most_items = fitting.min(2 * weights.len() as u64 + 1) as usize + gap;
        let mut leaf_count = 0;
        for (&weight, &levels) in weights.iter().zip(levels).rev() {
            leaves[leaf_count] = weight;
            leaf_count += usize::from(levels & bit(level) != 0);
            if leaf_count >= most_items {
                break;
            }
        }
        leaves[leaf_count..][..PADDING].fill(0);
        below[start - 1] = u32::MAX;
        below[end..][..PADDING].fill(0);

        let packages = &below[start - gap..end + PADDING];
        let pairs = (leaf_count + end - start + gap).min(most_items).div_ceil(2);
        let row;
        (row, store) = store.split_at_mut(pairs);
        merge(leaves, packages, &mut sums[1..], row);
        rows[level] = row;
        (start, end) = (1 + gap, 1 + pairs);
        core::mem::swap(&mut below, &mut sums);
    }
    rows
}

/// Takes a pair of items for each entry of `row`, heaviest first.
#[inline(always)]
fn merge(leaves: &[u32], packages: &[u32], sums: &mut [u32], row: &mut [u8]) {
    let (mut leaf, mut package, package_count) = (0, 0, packages.len() - PADDING);
    // Throughout, `leaf + package` is `2 * made`. The zeros after the leaves count as leaves, but not those after the
    // packages, which would win their ties.
    let (sums, mut made) = (&mut sums[..row.len()], 0);
    for (sum, from_packages) in sums.iter_mut().zip(&mut *row) {
        let (second_leaf, first_leaf) = (leaves[leaf + 1], leaves[leaf]);
        let (second_package, first_package) = (packages[package + 1], packages[package]);
        let one = (first_package >= second_leaf) & (package < package_count);
        let both = (second_package >= first_leaf) & (package + 1 < package_count);
        let taken = select_unpredictable(both, 2, usize::from(one));
        (leaf, package) = (leaf + 2 - taken, package + taken);
        *sum = first_leaf.max(second_package).saturating_add(second_leaf.max(first_package));
        *from_packages = taken as u8;
        made += 1;
        if *sum == 0 {
            break;
        }
    }
    // The rest weigh nothing, so the packages among them come first.
    for (pair, (sum, from_packages)) in sums[made..].iter_mut().zip(&mut row[made..]).enumerate() {
        (*sum, *from_packages) = (0, (package_count - package).saturating_sub(2 * pair).min(2) as u8);
    }
}

/// Opens the packages that fit, from the top level down, and counts the leaves that each rank has `saved`.
#[inline(always)]
fn walk(rows: &[&[u8]], levels: &[u32], free: u64, saved: &mut [u8]) {
    saved.fill(0);
    let mut packages = capacity(free, 1).0 as usize;
    for (level, row) in rows.iter().enumerate().skip(2) {
        let gap = capacity(free, level).1;
        let pairs = &row[..row.len().min(packages + gap)];
        let with_gap = pairs.iter().map(|&taken| u32::from(taken)).sum::<u32>() as usize;
        let mut leaves = 2 * pairs.len() - with_gap;
        for (saved, &levels) in saved.iter_mut().zip(levels).rev() {
            if leaves == 0 {
                break;
            }
            let has_leaf = levels & bit(level) != 0;
            *saved += u8::from(has_leaf);
            leaves -= usize::from(has_leaf);
        }
        packages = with_gap - gap;
    }
}
