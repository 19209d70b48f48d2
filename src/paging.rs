//! Sequential paging: the likeliest cells first, cut into rounds.
//!
//! Node `i` means that the `i` likeliest cells have been paged. A user who is found by the round that ends at node
//! `to` has cost `to` pages.

use crate::error::{Error, require};
use crate::float::{self, Running, Scale};
use crate::line::sort;
use crate::memory::Arena;
use crate::monge::multiplier::{Costs, Queues, Search, Shape, Way, pass_of_lines};
use crate::monge::work::{self, Work};
use crate::monge::{path_by_rows, row_bytes_per_node, suits_rows};

/// The order, and the more of what the sort takes and what the tails, the path and either method take.
pub(crate) const BYTES_PER_CELL: f64 = sort::ORDER_BYTES
    + sort::ORDER_SCRATCH_BYTES
        .max((size_of::<f64>() + size_of::<u32>()) as f64 + row_bytes_per_node::<f64>().max(Search::BYTES_PER_NODE));

/// Unlike those of medians, these costs need no guard against outliers. They do not cancel, and none is more than the
/// number of cells times the least total.
struct Rounds<'a> {
    /// The probability of all cells from each node on. Summed from the small end, the tails lose no precision.
    tails: &'a [f64],
}

impl Rounds<'_> {
    /// The round's cells are paged whenever no earlier round has found the user.
    #[inline(always)]
    fn round_cost(&self, from: usize, to: usize) -> f64 {
        (to - from) as u32 as f64 * self.tails[from]
    }
}

impl Costs for Rounds<'_> {
    #[inline(always)]
    fn shape(&self) -> Shape {
        Shape::new(self.tails.len() - 1, 1)
    }

    #[inline(always)]
    fn cost(&mut self, from: usize, to: usize) -> f64 {
        work::count(Work::Costs, 1);
        self.round_cost(from, to)
    }

    fn power(&self) -> u32 {
        2
    }

    fn pass(&mut self, multiplier: f64, queues: &mut Queues<'_>) -> Result<Way, Error> {
        Ok(pass_of_lines(self.tails, multiplier, queues))
    }
}

pub(crate) fn solve(
    probabilities: &[f64],
    rounds: usize,
    round_of_cell: &mut [u32],
    mut arena: Arena<'_>,
) -> Result<f64, Error> {
    let cells = probabilities.len();
    require(round_of_cell.len() == cells, Error::SliceLength)?;
    require((1..=cells).contains(&rounds), Error::OutOfRange)?;
    float::check_weights(probabilities)?;

    let order = sort::order(probabilities, -1.0, &mut arena);
    let chance = |rank: usize| -> f64 { probabilities[order[rank] as usize] };
    let scale = Scale::new(chance(0), 0);
    let tails: &mut [f64] = arena.take(cells + 1);
    let (by_rows, mut tail) = (suits_rows(cells, rounds), Running::default());
    tails[cells] = 0.0;
    (0..cells).for_each(|rank| tails[rank] = scale.apply(chance(rank)));
    let quantum = float::quantum(tails.iter().copied());
    for slot in tails.iter_mut().rev() {
        tail.add(*slot);
        // Plain additions are accurate enough for as few cells as the rows get, and their ties are frozen.
        *slot = if by_rows { tail.plain_sum() } else { tail.sum() };
    }
    let (mut graph, path): (Rounds<'_>, &mut [u32]) = (Rounds { tails }, arena.take(rounds + 1));
    if by_rows {
        path_by_rows(&|_, from, to| graph.round_cost(from, to), false, cells + 1, path, arena)?;
    } else {
        let mut search = Search::new(graph.shape(), rounds, &mut arena);
        if 1 < rounds && rounds < cells {
            search.set_quantum(quantum, 1);
            search.solve(&mut graph)?;
            search.break_ties(&mut graph);
        }
        path.iter_mut().zip(search.path.nodes()).for_each(|(slot, node)| *slot = node as u32);
    }

    let groups = path.windows(2).map(|ends| ends[0] as usize..ends[1] as usize);
    let total = float::total(groups.clone().flat_map(|group| {
        let paged = group.end as f64;
        group.map(move |rank| paged * chance(rank))
    }))?;
    for (round, group) in groups.enumerate() {
        order[group].iter().for_each(|&cell| round_of_cell[cell as usize] = round as u32);
    }
    Ok(total)
}
