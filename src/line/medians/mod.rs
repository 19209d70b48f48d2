//! Weighted medians on a line.
//!
//! Small problems go to the `rows`. Large ones go to the `search`, and so do small ones that the rows may have got
//! wrong.

mod distinct;
mod points;
mod rows;
mod search;
mod steps;
mod sums;
#[cfg(test)]
mod tests;

use super::sort;
use crate::error::{Error, require};
use crate::float;
use crate::memory::Arena;
use crate::monge::suits_rows;
use points::Points;
use rows::TOLERANCE;
use steps::Steps;

/// Which centre serves a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Service {
    /// The nearest centre on either side.
    #[default]
    Nearest,
    /// The nearest centre at or left of the point, so the leftmost point is a centre: the paper's web proxies.
    FromLeft,
}

/// The order, and the most that the sort, the rows or the search takes.
pub(crate) const BYTES_PER_POINT: f64 =
    sort::ORDER_BYTES + sort::ORDER_SCRATCH_BYTES.max(rows::BYTES_PER_POINT).max(search::BYTES_PER_POINT);

/// How far one comparison in the rows can be off, as a share of the greatest cost. A few roundings go into it, and
/// SMAWK can build on a wrong one at each of its 16 levels.
const ROW_ERROR: f64 = 64.0 * f64::EPSILON;
/// The rows' result stands if it is within this share of the search's. The rest of the tolerance is the search's own.
const CLOSE_ENOUGH: f64 = 0.75 * TOLERANCE;

pub(crate) fn solve(
    positions: &[f64],
    weights: Option<&[f64]>,
    service: Service,
    centers: &mut [usize],
    mut arena: Arena<'_>,
) -> Result<f64, Error> {
    require(weights.is_none_or(|weights| weights.len() == positions.len()), Error::SliceLength)?;
    require((1..=positions.len()).contains(&centers.len()), Error::OutOfRange)?;
    positions.iter().copied().try_for_each(float::check_finite)?;
    float::check_weights(weights.unwrap_or_default())?;

    let order = sort::order(positions, 1.0, &mut arena);
    let points = Points::new(positions, weights, order);
    let steps = match service {
        Service::FromLeft => Steps::FromLeft,
        _ if weights.is_none_or(|weights| weights.iter().all(|&weight| weight == weights[0])) => Steps::FromMiddle,
        _ => Steps::InHalves,
    };
    let (steps, path) = cheapest_path(&points, steps, centers.len(), arena)?;
    let total = points.total(steps, path, Points::cost)?;
    for (center, (_, rank)) in centers.iter_mut().zip(steps.edges(path).step_by(steps.per_center())) {
        *center = order[rank] as usize;
    }
    Ok(total)
}

/// A path through the ranks, and the kind of steps that it turned out to have.
fn cheapest_path<'a>(
    points: &Points<'_>,
    steps: Steps,
    k: usize,
    mut arena: Arena<'a>,
) -> Result<(Steps, &'a [u32]), Error> {
    if !suits_rows(points.len(), k) {
        return Ok((Steps::InHalves, search::solve(points, steps, k, arena)?));
    }
    // SMAWK compares two centres at any target, and rules one out for the other targets too. Beyond a far outlier, both
    // cost so much that they round to the same double, however precise the prefix sums are.
    let found = rows::solve(points, steps, k, &mut arena)?;
    if found.total > 0.0 && rows::matters(ROW_ERROR * points.greatest_cost(), k, found.total) {
        let path = search::solve(points, steps, k, arena)?;
        if found.total > points.total(Steps::InHalves, path, Points::scaled_cost)? * (1.0 + CLOSE_ENOUGH) {
            return Ok((Steps::InHalves, path));
        }
    }
    Ok((found.steps, found.path))
}
