//! Adjusting the multiplier until a pass finds the right number of edges.

use super::bracket::{self, Bracket, Probe};
use super::costs::Costs;
use super::cuts::Cuts;
use super::leftmost::LastPass;
use super::queue::Queues;
use super::shape::Shape;
use super::thin::{choose_nodes, guess_multiplier};
use super::views::View;
use crate::error::Error;
use crate::float::EXACT;
use crate::memory::Arena;

/// A thinned graph has at most one even node in this many, and as many others. So the several passes over it cost about
/// as much as one over the whole graph.
const THINNING: usize = 12;
/// The pieces of each edge in the first thinned graph, and the fewest that tell more of the multiplier than a guess.
const FEWEST_PIECES: usize = 5;

/// The pieces of each edge in the second thinned graph, whose multiplier should hit at the first try. More edges leave
/// a narrower range of multipliers to hit, and longer ones make a miss dearer. The weights are from timings.
fn finer_pieces(last: usize, edges: usize) -> usize {
    2 * FEWEST_PIECES + edges / 16 + last / edges / 128
}

pub(crate) struct Search<'a> {
    /// The best path so far, which always has the right number of edges.
    pub(crate) path: Cuts<'a>,
    /// The multiplier that found `path`.
    multiplier: Option<f64>,
    passes: Passes<'a>,
    thinned_nodes: &'a mut [u32],
}

struct Passes<'a> {
    edges: usize,
    /// If not 0, multipliers are rounded up to multiples of this, which keeps exact sums exact.
    quantum: f64,
    queues: Queues<'a>,
    /// The paths of the bracket's two sides, and the path that was found.
    sides: [Cuts<'a>; 2],
    found: Cuts<'a>,
}

/// The cheapest path with any number of edges.
pub(crate) fn any_path<'a>(costs: &mut dyn Costs, arena: &mut Arena<'a>) -> Result<Cuts<'a>, Error> {
    let mut path = Cuts::new(costs.shape().last, arena);
    let mut queues = Queues::new(costs.shape(), arena);
    costs.pass(0.0, &mut queues)?;
    queues.trace(costs.shape().last, &mut path);
    Ok(path)
}

impl<'a> Search<'a> {
    pub(crate) const BYTES_PER_NODE: f64 =
        Queues::BYTES_PER_NODE + 4.0 * Cuts::BYTES_PER_NODE + (2 * size_of::<u32>()) as f64 / THINNING as f64;

    /// A search in graphs of that `shape`, which allow `edges` even edges.
    pub(crate) fn new(shape: Shape, edges: usize, arena: &mut Arena<'a>) -> Self {
        let Shape { last, layers, .. } = shape;
        let (sides, found) = ([Cuts::new(last, arena), Cuts::new(last, arena)], Cuts::new(last, arena));
        Self {
            path: Cuts::even(last, edges, layers, arena),
            multiplier: None,
            thinned_nodes: arena.take(last / THINNING * 2 + 2),
            passes: Passes { edges, quantum: 0.0, queues: Queues::new(shape, arena), sides, found },
        }
    }

    /// Says that every cost is a multiple of `quantum`, a power of two, as `break_ties` needs. The multipliers at which
    /// the number of edges changes are then multiples of it too, or with two `layers` of its half.
    pub(crate) fn set_quantum(&mut self, quantum: f64, layers: usize) {
        self.passes.quantum = quantum / layers as f64;
    }

    /// After `finish`, makes `path` the pointwise smallest cheapest one, if sums of its size do not round.
    pub(crate) fn break_ties(&mut self, costs: &mut dyn Costs) {
        let Passes { edges, quantum, queues, found, .. } = &mut self.passes;
        if let Some(multiplier) = self.multiplier
            && costs.total(&self.path) < *quantum * EXACT
            && (LastPass { costs, queues, multiplier }).trace_leftmost(*edges, found).is_some()
        {
            core::mem::swap(&mut self.path, found);
        }
    }

    /// Drops the multiplier, for costs in other units.
    pub(crate) fn forget_multiplier(&mut self) {
        self.multiplier = None;
    }

    /// Sets `path` to a cheapest one.
    pub(crate) fn solve(&mut self, costs: &mut dyn Costs) -> Result<(), Error> {
        self.sketch(costs)?;
        self.finish(costs)
    }

    /// Improves the path and the multiplier on a very thin graph.
    pub(crate) fn sketch(&mut self, costs: &mut dyn Costs) -> Result<(), Error> {
        self.solve_thinned(costs, FEWEST_PIECES)
    }

    /// Does nothing if the edges are too short for thinning to pay.
    fn solve_thinned(&mut self, costs: &mut dyn Costs, wanted: usize) -> Result<(), Error> {
        let pieces = wanted.min(costs.shape().last / THINNING / self.passes.edges);
        if pieces < FEWEST_PIECES {
            return Ok(());
        }
        let multiplier = self.multiplier.unwrap_or_else(|| guess_multiplier(costs, &self.path));
        let nodes = choose_nodes(costs, &self.path, (pieces - 1) | 1, self.thinned_nodes);
        let mut thinned = View::thinned(costs, nodes);
        let (probe, bracket) = self.passes.search(&mut thinned, multiplier)?;
        self.path.clear();
        self.passes.found.nodes().for_each(|node| self.path.insert(nodes[node] as usize));
        let rough = wanted == FEWEST_PIECES;
        self.multiplier =
            Some(if rough { probe.multiplier } else { self.passes.middle(&mut thinned, probe, bracket)? });
        Ok(())
    }

    /// Sets `path` to a cheapest one, from the path and the multiplier so far.
    pub(crate) fn finish(&mut self, costs: &mut dyn Costs) -> Result<(), Error> {
        let pieces = finer_pieces(costs.shape().last, self.passes.edges);
        self.solve_thinned(costs, pieces)?;
        let multiplier = self.multiplier.unwrap_or_else(|| guess_multiplier(costs, &self.path));
        self.multiplier = Some(self.passes.search(costs, multiplier)?.0.multiplier);
        core::mem::swap(&mut self.path, &mut self.passes.found);
        debug_assert_eq!(self.path.edges().count(), self.passes.edges);
        Ok(())
    }
}

impl Passes<'_> {
    #[inline(never)]
    fn probe(&mut self, costs: &mut dyn Costs, mut multiplier: f64) -> Result<Probe, Error> {
        if multiplier.abs() < self.quantum * EXACT {
            let whole = (multiplier / self.quantum) as i64 as f64 * self.quantum;
            multiplier = if whole < multiplier { whole + self.quantum } else { whole };
        }
        let way = costs.pass(multiplier, &mut self.queues)?;
        Ok(Probe { multiplier, edges: way.edges.into(), total: way.sum })
    }

    /// Sets `found` to a cheapest path, and returns the last probe.
    fn search(&mut self, costs: &mut dyn Costs, mut multiplier: f64) -> Result<(Probe, Bracket), Error> {
        let mut bracket = Bracket::new(self.edges, costs.power());
        loop {
            let probe = self.probe(costs, multiplier)?;
            if probe.edges == self.edges as f64 {
                self.queues.trace(costs.shape().last, &mut self.found);
                return Ok((probe, bracket));
            }
            if let Some(side) = bracket.narrow(probe) {
                self.queues.trace(costs.shape().last, &mut self.sides[side]);
            }
            let Some(next) = bracket.next_multiplier() else {
                match bracket.sides {
                    [Some(few), Some(_)] => self.splice(self.edges - few.edges as usize),
                    _ => return Err(Error::NoPath),
                }
                return Ok((probe, bracket));
            };
            multiplier = next;
        }
    }

    /// Ties can skip a number of edges at every multiplier. Of two cheapest paths for one multiplier, the longer has an
    /// edge inside an edge of the shorter, `extra` places further on. Swapping the ends of those two edges costs
    /// nothing, by the Monge inequality, and gives sizes between theirs.
    fn splice(&mut self, extra: usize) {
        let [few, many] = &self.sides;
        let (mut few, mut many) = (few.nodes().skip(1).peekable(), many.nodes());
        self.found.clear();
        many.by_ref().take(extra + 1).for_each(|node| self.found.insert(node));
        for node in many {
            if few.next_if(|&end| end < node).is_none() {
                break;
            }
            self.found.insert(node);
        }
        few.for_each(|node| self.found.insert(node));
    }

    /// The middle of the range of multipliers that give the edges of `hit`: the safest guess for the whole graph.
    fn middle(&mut self, costs: &mut dyn Costs, hit: Probe, bracket: Bracket) -> Result<f64, Error> {
        if hit.edges != self.edges as f64 {
            return Ok(hit.multiplier);
        }
        let (mut ends, step) = ([hit.multiplier; 2], costs.shape().layers as f64);
        for ((end, mut side), aim) in ends.iter_mut().zip(bracket.sides).zip([hit.edges - step, hit.edges + step]) {
            // Two tries at a probe just past this end of the range, the second bolder.
            for power in [costs.power(), 3 * costs.power()] {
                if side.is_some_and(|side| side.edges == aim) {
                    break;
                }
                let guess = hit.extrapolate(aim.max(0.5), power);
                // Of the chord and the guess, whichever is closer.
                *end = side.map_or(guess, |side| {
                    side.chord(hit).max(guess.min(hit.multiplier)).min(guess.max(hit.multiplier))
                });
                let probe = self.probe(costs, *end)?;
                side = if probe.edges == hit.edges { side } else { Some(probe) };
            }
            *end = side.map_or(*end, |side| side.chord(hit));
        }
        Ok(bracket::between(ends[0], ends[1], 0.5))
    }
}
