//! Cutting items into runs, for the caller's cost. Node `i` is the boundary before item `i`.

use super::multiplier::{Costs, Plain, Search, Shape, any_path};
use crate::error::{Error, require};
use crate::float;
use crate::memory::Arena;
use core::ops::RangeInclusive;

/// What [`partition`](crate::Solver::partition) or [`means`](crate::Solver::means) found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parts {
    /// The number of runs or clusters.
    pub found: usize,
    /// The sum of their costs.
    pub total: f64,
}

/// The most runs that a call can find.
pub(crate) fn most_runs(items: usize, parts: Option<usize>, sizes: &RangeInclusive<usize>) -> usize {
    (items / sizes.start().max(&1)).min(parts.unwrap_or(usize::MAX))
}

pub(crate) fn solve(
    items: usize,
    parts: Option<usize>,
    sizes: RangeInclusive<usize>,
    cost: &mut dyn FnMut(usize, usize) -> f64,
    ends: &mut [usize],
    mut arena: Arena<'_>,
) -> Result<Parts, Error> {
    let (shortest, longest, most) = (*sizes.start().max(&1), *sizes.end(), most_runs(items, parts, &sizes));
    require(shortest <= longest && parts != Some(0), Error::OutOfRange)?;
    require(items.div_ceil(longest) <= most && parts.is_none_or(|parts| parts == most), Error::NoPath)?;
    require(ends.len() >= most, Error::SliceLength)?;
    if items == 0 {
        return Ok(Parts { found: 0, total: 0.0 });
    }

    let shape = Shape { sizes: [shortest, longest], ..Shape::new(items, 1) };
    let mut runs = Plain::new(shape, cost);
    let path = match parts {
        None => any_path(&mut runs, &mut arena)?,
        Some(parts) => {
            let mut search = Search::new(shape, parts, &mut arena);
            // With a cost that is not Monge the search may find nothing, and its best path so far stands.
            search.solve(&mut runs).or_else(|error| require(error == Error::NoPath, error))?;
            search.path
        }
    };
    let total = float::total(path.edges().map(|run| runs.cost(run.start, run.end)));
    let total = runs.health().and(total)?;
    let found = ends.iter_mut().zip(path.edges()).map(|(end, run)| *end = run.end).count();
    Ok(Parts { found, total })
}
