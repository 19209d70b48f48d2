//! All the rows of a window, as one run of the unlimited pass.
//!
//! An item's *key* is its weight plus the ceiling of its level. The keys of a level are then below those of the level
//! above, and the sum of two is a key of that level. With its pads, each row has an even number of items. So the leaves
//! of all rows make one sorted list, and Huffman's method pairs them as package-merge would.

use super::counts::{self, Counts};
use super::list::{self, List};
use super::prices::Levels;
use super::spans::{self, Spans};
use super::{Miss, Ranks};
use crate::huffman::merge::Cursor;
use crate::huffman::unlimited;
use crate::memory::{Arena, fill_bytes};
use crate::simd::{Isa, SENTINELS};

/// A row of up to this many packages is *narrow*.
const NARROW: u32 = 12;

pub(super) struct Merged<'a> {
    /// The rank of each leaf of the list.
    pub(super) ranks: &'a [u32],
    /// For each number of nodes, how many packages they take.
    pub(super) below: &'a [u32],
    /// How many packages fit at level 1.
    pub(super) fitting: u32,
    /// How many packages from the deep levels were raised to the floor.
    pub(super) raised: u32,
}

/// Also fills the `rows`. `by_rank` is scratch.
#[inline(always)]
pub(super) fn run<'a>(
    ranks: &Ranks<'_>,
    levels: &Levels,
    isa: Option<Isa>,
    rows: &mut Counts,
    by_rank: &mut [u8],
    mut arena: Arena<'a>,
) -> Result<Merged<'a>, Miss> {
    let mut spans = Spans { shortest: arena.take(by_rank.len()), longest: by_rank };
    spans.write(ranks, levels);
    spans::tally(isa, &spans, levels.under[1] as usize, levels.depth.max(ranks.longest_least), rows);
    let (fitting, listed) = counts::complete(ranks, levels, rows)?;
    let slots = (listed + 1 + SENTINELS).next_multiple_of(16);
    // Four lists are that long, each in whole cache lines.
    if 4 * slots > arena.room::<u32>() {
        return Err(Miss::Room);
    }
    let mut list = List { keys: arena.take(slots), ranks: arena.take(slots) };
    list::write(isa, ranks.weights, levels, &spans, rows, &mut list);
    let keys = &mut list.keys[..listed + SENTINELS];
    fill_bytes(&mut keys[listed..], u8::MAX);

    let (packages, below): (&mut [u32], &mut [u32]) = (arena.take(slots), arena.take(slots));
    let (mut made, mut raised) = (0, 0);
    below[0] = 0;
    if levels.first_deep <= levels.depth {
        let level = levels.first_deep - 1;
        let narrow = merge_narrow(&ranks.weights[..levels.under[1] as usize], levels, rows, keys, packages, below);
        made = rows.nodes_before[level] as usize;
        if narrow < made {
            unlimited::resume(isa, keys, narrow..made, packages, below);
        }
        let floor = if level > 1 { levels.floor(level).1 } else { 0 };
        for package in packages[made - rows.packages(level) as usize..made].iter_mut().take_while(|key| **key < floor) {
            (*package, raised) = (floor, raised + 1);
        }
    }
    unlimited::resume(isa, keys, made..rows.nodes_before[1] as usize, packages, below);
    Ok(Merged { ranks: list.ranks, below, fitting, raised })
}

/// Makes the nodes of the deep rows for as long as those are narrow, and returns how many they are.
///
/// Where the weights jump, a pad is worth far more than the ceiling, and the package that holds it would be left for
/// no reason. But a row's `k`th lightest package holds leaves no lighter than the `k`th and the next; or than the `k`th
/// and the one before, once an item has gone alone. So the last package is raised to that.
#[inline(always)]
fn merge_narrow(
    weights: &[u32],
    levels: &Levels,
    rows: &Counts,
    keys: &[u32],
    packages: &mut [u32],
    below: &mut [u32],
) -> usize {
    let packages = &mut packages[..keys.len()];
    fill_bytes(&mut packages[..SENTINELS], u8::MAX);
    let (mut cursor, mut made, mut alone) = (Cursor::default(), 0, rows.packages(levels.depth));
    for level in (levels.first_deep - 1..levels.depth).rev().take_while(|&level| rows.packages(level) <= NARROW) {
        fill_bytes(&mut packages[made..][..SENTINELS], u8::MAX);
        let (end, mut newest) = (rows.nodes_before[level] as usize, 0);
        while made < end {
            newest = cursor.take_light_pair(keys, packages);
            (packages[made], below[made + 1]) = (newest, cursor.packages as u32);
            made += 1;
        }
        alone |= rows.items[level + 1] % 2;
        // Light symbols that do not reach the row below are passed over.
        let (reaching, under) = (rows.reaching[level + 1], levels.under[level + 1]);
        let weight = |place: u32| {
            let rank = if place < reaching { place } else { place + under.saturating_sub(reaching) };
            u64::from(weights[(rank as usize).min(weights.len() - 1)])
        };
        let place = rows.packages(level).saturating_sub(alone);
        let least = weight(place) + place.checked_sub(1).map_or(0, weight);
        let ceiling = levels.top >> level;
        if rows.packages(level) > 0 {
            packages[made - 1] = newest.max(ceiling + (least << levels.shift).min(u64::from(ceiling) - 1) as u32);
        }
    }
    made
}
