//! Opens the packages that fit, from the top level down, and checks that each row ends inside its window.

use super::counts::Counts;
use super::pass::Merged;
use super::prices::Levels;
use super::weightless::Weightless;
use super::{ByLevel, Miss};
use crate::huffman::bounded::{Census, MAX_LENGTH};
use core::hint::select_unpredictable;

/// The answer, before the bounds apply.
pub(super) struct Cuts {
    /// How many ranks are as long as each level.
    pub(super) reaching: ByLevel,
    /// The first level that takes leaves without weight, and how many.
    pub(super) weightless: Option<(usize, u32)>,
}

/// Also writes the `census`.
#[inline(always)]
pub(super) fn run(
    merged: &Merged<'_>,
    levels: &Levels,
    rows: &Counts,
    weightless: Option<&Weightless<'_>>,
    census: &mut Census,
) -> Result<Cuts, Miss> {
    let mut cuts = Cuts { reaching: levels.under, weightless: None };
    let (mut packages, mut this_long, mut reaching) = (merged.fitting, rows.reaching[1], levels.under[1]);
    let weightless = weightless.map(|weightless| (weightless.packages(rows), weightless.leaves()));
    for level in 2..rows.lowest.min(MAX_LENGTH) + 1 {
        let (items, mut leaves, mut weightless_leaves) = (2 * packages, rows.leaves[level], 0);
        let pad = rows.items[level] - leaves - rows.packages(level);
        if let Some(extra) = items.checked_sub(rows.items[level]) {
            if extra > 0 && level < levels.first_deep {
                return Err(Miss::Floor);
            }
            packages = rows.packages(level);
            if let Some((their_packages, their_leaves)) = &weightless {
                packages += extra.min(their_packages[level]);
                weightless_leaves = extra.saturating_sub(their_packages[level]).min(their_leaves[level]);
                cuts.weightless = cuts.weightless.or((weightless_leaves > 0).then_some((level, weightless_leaves)));
            }
        } else if items < pad || level > levels.depth {
            return Err(Miss::Ceiling);
        } else {
            packages = rows.nodes_before[level] - merged.below[(rows.nodes_before[level - 1] - packages) as usize];
            leaves = items - packages - pad;
        }
        if level + 1 == levels.first_deep && packages + merged.raised > rows.packages(level) {
            return Err(Miss::Floor);
        }
        // A level without some leaf may stop short of it, but would have taken it if a level above did.
        let lightest = merged.ranks[(rows.leaves_end[level] - leaves) as usize];
        reaching = reaching.min(select_unpredictable(leaves > 0, lightest, levels.under[level]));
        let longer = rows.reaching[level] - leaves - weightless_leaves;
        (cuts.reaching[level], census[level - 1], this_long) = (reaching, (this_long - longer) as usize, longer);
    }
    census[rows.lowest] = this_long as usize;
    Ok(cuts)
}
