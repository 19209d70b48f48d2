//! How many items every row has. That follows from the bounds and the window, before anything is merged.

use super::prices::Levels;
use super::{ByLevel, Miss, NONE, Ranks};
use crate::huffman::bounded::MAX_LENGTH;
use crate::word::bit_length;

/// For each level down to the `lowest` that a codeword may have, how many items of each kind its row has.
pub(super) struct Counts {
    pub(super) lowest: usize,
    /// The items with weight, which are the window's leaves, the packages, and a pad at the ceiling or none.
    pub(super) items: ByLevel,
    pub(super) leaves: ByLevel,
    /// How many symbols may be as long as the level.
    pub(super) reaching: ByLevel,
    /// Where its leaves end in the list, before that pad.
    pub(super) leaves_end: ByLevel,
    /// How many nodes the deeper rows make.
    pub(super) nodes_before: ByLevel,
}

impl Counts {
    #[inline(always)]
    pub(super) fn new(lowest: usize) -> Self {
        Self { lowest, items: NONE, leaves: NONE, reaching: NONE, leaves_end: NONE, nodes_before: NONE }
    }

    #[inline(always)]
    pub(super) fn packages(&self, level: usize) -> u32 {
        self.items[level + 1].div_ceil(2)
    }
}

/// Fills the rest of the `rows` from their `leaves` and `reaching`. Returns how many packages fit at level 1, and
/// how long the list is.
#[inline(always)]
pub(super) fn complete(ranks: &Ranks<'_>, levels: &Levels, rows: &mut Counts) -> Result<(u32, usize), Miss> {
    let depth = levels.depth;
    if let Some(weightless) = ranks.weightless {
        rows.reaching.iter_mut().zip(weightless.reaching()).for_each(|(all, weightless)| *all += weightless);
    }
    // The Kraft sum of the longest lengths so far, in whole codewords of the level. Its digits are the pads.
    let (mut codewords, mut items, mut deeper) = (2 * ranks.reserved, 0_u32, 0);
    let mut step = |level: usize, rows: &mut Counts| {
        codewords = codewords / 2 + rows.reaching[level] - deeper;
        (items, deeper) = (items.div_ceil(2) + rows.leaves[level] + codewords % 2, rows.reaching[level]);
        rows.items[level] = items;
        (items, codewords)
    };
    for level in (depth + 1..=rows.lowest.min(MAX_LENGTH)).rev() {
        step(level, rows);
    }
    // The deeper levels leave one package at most, which is listed as two halves.
    let (mut nodes, mut listed) = (rows.packages(depth), 2 * rows.packages(depth));
    // The shares of the Kraft sum that the window's leaves and the pads take, in 2^-32.
    let (mut offered, mut padded) = (0, 0);
    for level in (2..depth.min(MAX_LENGTH) + 1).rev() {
        let (items, codewords) = step(level, rows);
        offered += u64::from(rows.leaves[level]) << (MAX_LENGTH - level);
        padded += u64::from(codewords % 2) << (MAX_LENGTH - level);
        listed += items % 2 + rows.leaves[level];
        (rows.leaves_end[level], rows.nodes_before[level]) = (listed, nodes);
        (listed, nodes) = (listed + codewords % 2, nodes + items.div_ceil(2));
    }
    rows.nodes_before[1] = nodes;
    let fitting = 2_u32.checked_sub(step(1, rows).1).ok_or(Miss::Ceiling)?;
    let free = (u64::from(fitting) << (MAX_LENGTH - 1)).checked_sub(padded).ok_or(Miss::Ceiling)?;
    if free > offered && levels.first_deep > 2 {
        // Each octave offers about twice as much as the one above it.
        return Err(Miss::Under(levels.span + bit_length(free / offered.max(free / 8 + 1)) as usize));
    }
    Ok((fitting, listed as usize))
}
