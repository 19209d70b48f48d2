//! Weighted k-means on a line. The clusters are runs of the sorted points, and a run's squared error is Monge.

mod cluster;
mod measure;
mod sums;

use super::refine::optimise;
use super::sort::{BYTES_PER_PAIR, Pair, sort};
use crate::error::{Error, require};
use crate::float::{self, Running, power_of_two};
use crate::memory::Arena;
use crate::monge::multiplier::{Costs, Cuts, Search};
use crate::monge::partition::Parts;
use core::hint::select_unpredictable;
use measure::measure;
use sums::Sums;

/// The points that are labelled together: enough to keep the CPU busy, and few enough for the first-level cache.
const SEARCHES: usize = 256;

/// The sorted points, and the more of what the sort and the search take.
pub(crate) const BYTES_PER_POINT: f64 = size_of::<Pair>() as f64
    + BYTES_PER_PAIR.max(Cuts::BYTES_PER_NODE + Sums::BYTES_PER_POINT + Search::BYTES_PER_NODE);

pub(crate) fn solve(
    positions: &[f64],
    weights: Option<&[f64]>,
    cluster_of_point: &mut [u32],
    centers: &mut [f64],
    mut arena: Arena<'_>,
) -> Result<Parts, Error> {
    require(weights.is_none_or(|weights| weights.len() == positions.len()), Error::SliceLength)?;
    require(cluster_of_point.len() == positions.len(), Error::SliceLength)?;
    require(!positions.is_empty() && !centers.is_empty(), Error::OutOfRange)?;
    positions.iter().copied().try_for_each(float::check_finite)?;
    float::check_weights(weights.unwrap_or_default())?;

    let (points, weight_unit) = distinct_points(positions, weights, &mut arena);
    let found = centers.len().min(points.len());
    if found == 0 {
        cluster_of_point.fill(0);
        return Ok(Parts { found, total: 0.0 });
    }
    let mut path = Cuts::even(points.len(), found, 1, &mut arena);
    let mut unit = 1.0;
    if 1 < found && found < points.len() {
        let mut arena = arena.scope();
        let mut sums = Sums::new(points, found, &mut arena);
        let mut search = Search::new(sums.shape(), found, &mut arena);
        optimise(&mut sums, &mut search)?;
        path.copy_from(&search.path);
        unit = sums.unit;
    }

    let means: &mut [f64] = arena.take(found);
    let total = measure(points, &path, &mut unit, &mut |index, mean| means[index] = mean);
    // One factor at a time, in an order in which none overflows or underflows before the last.
    let total = if unit < 1.0 { total / weight_unit / unit / unit } else { total / unit / weight_unit / unit };
    require(total.is_finite(), Error::Overflow)?;
    centers[..found].copy_from_slice(means);

    // A break is the least position of its cluster. Only points without weight can fall between two clusters.
    for (index, start) in path.nodes().skip(1).take(found - 1).enumerate() {
        let halfway = centers[index] / 2.0 + centers[index + 1] / 2.0;
        means[index] = halfway.max(points[start - 1][0].next_up()).min(points[start][0]);
    }
    // Several binary searches at a time, as each step of one waits for the step before.
    for (clusters, positions) in cluster_of_point.chunks_mut(SEARCHES).zip(positions.chunks(SEARCHES)) {
        let mut candidates = found;
        clusters.fill(0);
        while candidates > 1 {
            let half = candidates / 2;
            for (cluster, &position) in clusters.iter_mut().zip(positions) {
                let upper = *cluster + half as u32;
                *cluster = select_unpredictable(means[upper as usize - 1] <= position, upper, *cluster);
            }
            candidates -= half;
        }
    }
    Ok(Parts { found, total })
}

/// The positions that have weight, in order, each with all its weight. Also returns the factor in those weights.
fn distinct_points<'a>(positions: &[f64], weights: Option<&[f64]>, arena: &mut Arena<'a>) -> (&'a [Pair], f64) {
    let heaviest = weights.map_or(1.0, |weights| {
        weights.iter().fold(0.0, |most: f64, &weight| if weight > most { weight } else { most })
    });
    // Sums of 2^30 weights must not overflow, and tiny weights need room below them.
    let unit = match heaviest {
        _ if heaviest > power_of_two(1000) => power_of_two(-34),
        _ if heaviest > power_of_two(990) => power_of_two(-10),
        _ if heaviest < power_of_two(-200) => power_of_two(500),
        _ => 1.0,
    };
    let (points, mut len): (&mut [Pair], usize) = (arena.take(positions.len()), 0);
    for (index, &position) in positions.iter().enumerate() {
        let weight = weights.map_or(1.0, |weights| weights[index]);
        points[len] = [position, if weight * unit > 0.0 { weight * unit } else { weight }];
        len += usize::from(weight > 0.0);
    }
    sort(&mut points[..len], arena.scope());
    let (mut distinct, mut weight) = (0, Running::default());
    for index in 0..len {
        let point = points[index];
        if distinct > 0 && points[distinct - 1][0] == point[0] {
            weight.add(point[1]);
            points[distinct - 1][1] = weight.sum();
        } else {
            (points[distinct], weight) = (point, point[1].into());
            distinct += 1;
        }
    }
    (&points[..distinct], unit)
}
