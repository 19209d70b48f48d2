//! The means and the total of a path, straight from the points.

use super::cluster::Cluster;
use crate::float::{Running, power_of_two};
use crate::line::refine::SMALL_TOTAL;
use crate::line::sort::Pair;
use crate::monge::multiplier::Cuts;

/// The factor by which the unit moves. Its square is far less than the range of totals to aim for, so none is skipped.
const STEP: f64 = power_of_two(150);
/// Leaves room for a block's limit, and for sums of 2^30 costs.
const LARGE_TOTAL: f64 = power_of_two(975);
/// Leaves room for differences of positions, and for sums of a few. Any double fits after a division by `SHRINK`.
const LARGE_POSITION: f64 = power_of_two(1020);
const SHRINK: f64 = 64.0;

/// Reports the mean of each cluster, and returns the total for positions multiplied by `unit`. That power of two is
/// first changed, if need be and if it can be, to keep the total far from overflow and underflow.
#[inline(never)]
pub(super) fn measure(points: &[Pair], path: &Cuts<'_>, unit: &mut f64, report: &mut dyn FnMut(usize, f64)) -> f64 {
    let farthest = points[0][0].abs().max(points[points.len() - 1][0].abs());
    let fits = |unit: f64| -> bool { unit.max(farthest * unit) < LARGE_POSITION };
    *unit /= if fits(*unit) { 1.0 } else { SHRINK };
    let mut shrunk = false;
    loop {
        let mut total = Running::default();
        for (index, run) in path.edges().enumerate() {
            let points = &points[run];
            let cluster = Cluster::of(points, *unit);
            total.add(cluster.error);
            report(
                index,
                ((cluster.origin + cluster.offset) / *unit).max(points[0][0]).min(points[points.len() - 1][0]),
            );
        }
        let total = total.sum();
        if total.is_nan() || total > LARGE_TOTAL {
            (*unit, shrunk) = (*unit / STEP, true);
        } else if total < SMALL_TOTAL && fits(*unit * STEP) && !shrunk {
            *unit *= STEP;
        } else {
            return total;
        }
    }
}
