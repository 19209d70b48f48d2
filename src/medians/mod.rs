//! Weighted medians on a line.
//!
//! The points are sorted, and node `i` is the boundary before point `i`, or that point as a centre. Service from the
//! left takes one step for each centre, from the centre to the next one. Service from the nearest centre takes two,
//! boundary to centre and centre to boundary, so that no step has to search for a weighted median.

mod line;

use crate::error::{Error, require};
use crate::float;
use crate::memory::Arena;
use crate::monge::{Graph, cheapest_path};
use crate::sort;
use core::ops::Range;
use line::{Line, Points};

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

impl Service {
    fn steps_per_center(self) -> usize {
        match self {
            Self::Nearest => 2,
            Self::FromLeft => 1,
        }
    }

    /// Whether `step` goes from a centre to a boundary, and not the other way.
    #[inline(always)]
    fn leaves_center(self, step: usize) -> bool {
        self == Self::FromLeft || step.is_multiple_of(2)
    }

    /// The centre of the edge `from -> to`, which serves the points `from..to`.
    #[inline(always)]
    fn center(self, step: usize, from: usize, to: usize) -> usize {
        if self.leaves_center(step) { from } else { to }
    }
}

struct Clusters<'a, const PRECISE: bool> {
    line: Line<'a, PRECISE>,
    service: Service,
}

impl<const PRECISE: bool> Graph for Clusters<'_, PRECISE> {
    type Sum = f64;

    /// A centre's own point lies in the edge that leaves it, which keeps the centres distinct.
    #[inline(always)]
    fn window(&mut self, step: usize, to: usize) -> Range<usize> {
        0..to + usize::from(!self.service.leaves_center(step))
    }

    #[inline(always)]
    fn cost(&mut self, step: usize, from: usize, to: usize) -> f64 {
        if self.service.leaves_center(step) { self.line.moment(from, to) } else { self.line.moment(to, from) }
    }
}

/// The share of the total that rounding may reach before the problem is solved again with twice the precision.
const TOLERANCE: f64 = 1e-10;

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

    let order = sort::order_by(positions.iter().map(|&position| float::sort_key(position)), &mut arena);
    let points = Points::new(positions, weights, order);
    let path: &mut [u32] = arena.take(centers.len() * service.steps_per_center() + 1);

    // Prefix sums cancel when clusters are tight and far apart. That shows only against the total, so try the fast
    // sums first.
    let rounding = find_path::<false>(&points, service, path, arena.scope())?;
    let scaled_total = float::total(served(path, service).map(|(point, center)| points.scaled_cost(point, center)))?;
    if rounding * path.len() as f64 > TOLERANCE * scaled_total {
        find_path::<true>(&points, service, path, arena)?;
    }

    let total = float::total(served(path, service).map(|(point, center)| points.cost(point, center)))?;
    let ranks = path.iter().skip(service.steps_per_center() - 1).step_by(service.steps_per_center());
    centers.iter_mut().zip(ranks).for_each(|(center, &rank)| *center = order[rank as usize] as usize);
    Ok(total)
}

/// Fills `path`, and returns a bound on the rounding error of one edge.
fn find_path<const PRECISE: bool>(
    points: &Points<'_>,
    service: Service,
    path: &mut [u32],
    mut arena: Arena<'_>,
) -> Result<f64, Error> {
    let (line, rounding) = Line::<PRECISE>::new(points, &mut arena);
    cheapest_path(Clusters { line, service }, points.len() + 1, path, arena)?;
    Ok(rounding)
}

/// Each point's rank, with that of the centre that serves it.
fn served(path: &[u32], service: Service) -> impl Iterator<Item = (usize, usize)> {
    path.windows(2).zip(1..).flat_map(move |(edge, step)| {
        let (from, to) = (edge[0] as usize, edge[1] as usize);
        (from..to).map(move |point| (point, service.center(step, from, to)))
    })
}
