//! The multiplier search on costs from prefix sums, whose accuracy must suit a total that is not yet known.
//!
//! Two things can hide the small differences that decide the path. Prefix sums cancel, so they start afresh in *blocks*
//! whose size depends on the total. And an edge that takes in a far outlier costs so much that its rounding exceeds the
//! total, so edges above a *ceiling* are forbidden.

use crate::error::Error;
use crate::float::power_of_two;
use crate::monge::multiplier::{Costs, Cuts, Search};

/// A block's sums may reach this many times the average cluster's cost in the best path so far, which is at most
/// `MOST_GAIN` times the least. So a cost is off by at most about 2^-33 of that average, and a total by 2^-33 of
/// itself.
pub(super) const BLOCK_LIMIT: f64 = power_of_two(15);
/// The blocks in a group of the tree, and the groups in a group of the next level. Smaller groups take more memory, and
/// larger ones more joins.
pub(super) const GROUP: usize = 8;
/// A point this much lighter than its block starts another, so that differences of weights keep most of their bits.
pub(super) const TOO_LIGHT: f64 = power_of_two(-40);
/// The sums are filled again if the total falls by more than this. It trades three bits of accuracy for fewer rounds.
pub(super) const MOST_GAIN: f64 = 8.0;
/// The ceiling over the best total so far. That path must stay allowed, whatever its costs round to.
pub(super) const CEILING: f64 = 2.0;
/// Sums can tell a total down to this share of the one that they were filled for, with a dozen bits to spare.
const LEAST_SHARE: f64 = power_of_two(-20);
/// Below this total, products of small values come near to underflow.
pub(super) const SMALL_TOTAL: f64 = power_of_two(-600);

pub(super) trait Refinable: Costs {
    /// The total of `path`, straight from the points. Also says whether that changed the unit of the costs.
    fn measure(&mut self, path: &Cuts<'_>) -> (f64, bool);

    /// Fills the sums, for a least total of at most `bound`.
    fn fill(&mut self, bound: f64);
}

/// Sets the path of `search` to a cheapest one. Each round fills the sums for the best total so far, and the last round
/// is the one that gains little. Returns false if it ended early, at a total too small for a double.
pub(super) fn optimise(sums: &mut dyn Refinable, search: &mut Search<'_>) -> Result<bool, Error> {
    let mut bound = 0.0;
    loop {
        if bound < SMALL_TOTAL {
            let new_unit;
            (bound, new_unit) = sums.measure(&search.path);
            if bound < f64::MIN_POSITIVE {
                return Ok(false);
            }
            if new_unit {
                search.forget_multiplier();
            }
        }
        sums.fill(bound);
        let costs: &mut dyn Costs = sums;
        search.sketch(costs)?;
        let mut total = costs.total(&search.path);
        if total * MOST_GAIN >= bound {
            search.finish(costs)?;
            total = costs.total(&search.path);
            if total * MOST_GAIN >= bound {
                return Ok(true);
            }
        }
        // A bound of 0 has the total measured.
        bound = if total > bound * LEAST_SHARE { total } else { 0.0 };
    }
}
