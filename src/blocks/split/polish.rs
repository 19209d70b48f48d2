//! Moves, drops and adds ends, wherever the true price falls.

use super::cost::Costs;
use super::pair::Pair;
use super::plan::Plan;
use super::stream::Stream;
use crate::memory::Arena;

/// Improves the first `found` of `ends`, and returns how many they are then. `whole` counts all the symbols, if
/// one block may have that many.
pub(super) fn improve<'a>(
    stream: Stream<'a>,
    costs: &'a Costs,
    plan: &Plan,
    (ends, mut found): (&mut [usize], usize),
    whole: &'a mut [u32],
    mut arena: Arena<'a>,
) -> usize {
    if found == 1 && !plan.cuts {
        return found;
    }
    let floor = if stream.len() <= stream.max_block { costs.floor(whole, arena.scope()) } else { u64::MAX };
    let mut polisher =
        Polisher { pair: Pair::new(stream, costs, plan.table_effort, whole, arena), stream, plan, bits: 0 };
    for round in 0..plan.rounds {
        if round > 0 && plan.cuts {
            found = polisher.cut(ends, found, round);
        }
        found = polisher.settle(&mut ends[..found], round + 1 == plan.rounds);
    }
    if found > 1 && polisher.bits >= floor && polisher.is_one_block_as_cheap(costs, &ends[..found]) {
        (ends[0], found) = (stream.len(), 1);
    }
    found
}

struct Polisher<'a, 'p> {
    pair: Pair<'a>,
    stream: Stream<'a>,
    plan: &'p Plan,
    /// The bits of all the blocks, after `settle`.
    bits: u64,
}

impl Polisher<'_, '_> {
    fn slide(&mut self) {
        for _ in 0..self.plan.slides {
            if !self.pair.slide(self.plan.reach) {
                break;
            }
        }
    }

    /// Moves or drops each end in turn. Returns how many are left.
    fn settle(&mut self, ends: &mut [usize], is_last: bool) -> usize {
        let mut kept = 0;
        self.bits = 0;
        self.pair.push(0..ends[0]);
        for next in 1..ends.len() {
            self.pair.push(ends[next - 1]..ends[next]);
            self.slide();
            if is_last {
                self.pair.step(self.plan.longest_step);
            }
            if !self.pair.join() {
                (ends[kept], self.bits) = (self.pair.middle(), self.bits + self.pair.bits()[0]);
                kept += 1;
            }
        }
        (ends[kept], self.bits) = (self.stream.len(), self.bits + self.pair.bits()[1]);
        kept + 1
    }

    /// Tries a new end in each block, from another place in each round. Returns how many ends there are then.
    fn cut(&mut self, ends: &mut [usize], found: usize, round: u32) -> usize {
        let (mut written, mut start, first) = (0, 0, ends.len() - found);
        ends.copy_within(..found, first);
        for read in first..ends.len() {
            let end = ends[read];
            // A half, a quarter, three quarters, an eighth, and so on.
            let middle =
                self.stream.end_by(start + (((end - start) as u64 * u64::from(round.reverse_bits())) >> 32) as usize);
            // The new list grows from the first slot, and must not reach the ends that are still to be read.
            if middle > start && written < read {
                self.pair.push(start..middle);
                self.pair.push(middle..end);
                self.slide();
                if !self.pair.join() {
                    ends[written] = self.pair.middle();
                    written += 1;
                }
            }
            ends[written] = end;
            (written, start) = (written + 1, end);
        }
        written
    }

    /// Compares at each effort from that of the polish to the builder's. A higher one never gives a block more bits, so
    /// the blocks are priced again only if that could matter.
    fn is_one_block_as_cheap(&mut self, costs: &Costs, ends: &[usize]) -> bool {
        (self.plan.table_effort..=costs.setup.effort).any(|effort| {
            self.pair.effort = effort;
            let single = costs.with_least_padding(self.pair.push(0..self.stream.len()), self.stream.len());
            if single <= self.bits && effort > self.plan.table_effort {
                let starts = core::iter::once(&0).chain(ends);
                self.bits = starts.zip(ends).map(|(&start, &end)| self.pair.push(start..end)).sum();
            }
            single <= self.bits
        })
    }
}
