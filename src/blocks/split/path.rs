//! A shortest path over the ends of chunks, with the estimate as each block's cost.
//!
//! The cost is not Monge, so no start can be ruled out for good. Only the few that are cheapest so far stay alive.

use super::SYMBOLS_PER_SLOT;
use super::cost::Costs;
use super::plan::Plan;
use super::stream::Stream;
use crate::blocks::estimate::{Histogram, float};
use crate::memory::{Arena, fill_bytes};
use bytemuck::{Pod, Zeroable};

/// A chunk may lose a symbol to keep a match whole, and its end still needs a slot of its own.
const LEAST_CHUNK: usize = SYMBOLS_PER_SLOT + 1;

/// A block's discount is at most its bits divided by this, or tiny blocks would cost next to nothing.
const MOST_DISCOUNT: u64 = 16;

/// A place where the last block may start.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Start {
    place: u64,
    /// The least bits of the symbols before it.
    before: u64,
    /// Those, and the bits of one block from it to the latest end. `u64::MAX` once that block is too long.
    through: u64,
}

/// The start that is least likely ever to be the cheapest.
///
/// One that is `behind` a rival by some bits has only the symbols between the two to make that up with. Luck in those
/// grows as the root of how many they are. So a start next to a slightly better one goes before a recent one that has
/// yet to earn its table.
fn least_promising(starts: &[Start]) -> usize {
    let mut worst = (0.0, 0);
    for (index, start) in starts.iter().enumerate() {
        if start.through == u64::MAX {
            return index;
        }
        for rival in starts.iter().filter(|rival| rival.through < start.through) {
            let (behind, apart) = (float(start.through - rival.through), float(start.place.abs_diff(rival.place)));
            let score = behind * behind / apart;
            if score > worst.0 {
                worst = (score, index);
            }
        }
    }
    worst.1
}

/// Writes the ends of the blocks, and returns how many they are. `running` gets the counts of all the symbols, of
/// which there is at least one.
pub(super) fn cheapest(
    stream: Stream<'_>,
    costs: &Costs,
    plan: &Plan,
    ends: &mut [usize],
    running: &mut [u32],
    mut arena: Arena<'_>,
) -> usize {
    let width = running.len();
    let chunk = plan.chunk.min(stream.len() / plan.chunks).min(stream.max_block / 4).max(LEAST_CHUNK);
    // The longest block is a whole number of chunks, or nearly.
    let chunk = stream.max_block / (stream.max_block / chunk);

    let starts: &mut [Start] = arena.take(plan.starts);
    // `running` counts the symbols so far, modulo 2^32. With a start's `offsets` added, they are those of its block.
    let most = plan.starts.min(arena.room::<u32>() / width);
    let offsets: &mut [u32] = arena.take(most * width);
    fill_bytes(running, 0);

    let (mut alive, mut end, mut bits, mut last_start) = (0, 0, 0, 0);
    while end < stream.len() {
        // Each end's slot holds the start of the last block of its cheapest path.
        ends[end / SYMBOLS_PER_SLOT] = last_start;
        let index = if alive < most { alive } else { least_promising(&starts[..alive]) };
        alive = alive.max(index + 1);
        starts[index] = Start { place: end as u64, before: bits, through: bits };
        let offset = &mut offsets[index * width..][..width];
        offset.iter_mut().zip(&*running).for_each(|(offset, count)| *offset = count.wrapping_neg());
        costs.end_one_block(offset);

        let next = stream.end_by(end + chunk);
        stream.count(end..next, 1, running);
        (end, bits) = (next, u64::MAX);
        for (start, more) in starts[..alive].iter_mut().zip(offsets.chunks_exact(width)) {
            start.through = if end - start.place as usize > stream.max_block {
                u64::MAX
            } else {
                let guess = costs.guess(&Histogram { counts: running, more, wraps: true });
                start.before.saturating_add(guess - plan.discount.min(guess / MOST_DISCOUNT))
            };
            // Of equal paths, the one with the shortest last block leaves the earlier blocks as long as they may be.
            if start.through < bits || start.through == bits && start.place as usize > last_start {
                (bits, last_start) = (start.through, start.place as usize);
            }
        }
    }
    costs.end_one_block(running);
    trace(ends, end, last_start)
}

/// Follows the starts in the slots back from the last block, and lists the ends in order.
fn trace(ends: &mut [usize], mut end: usize, mut start: usize) -> usize {
    // The list grows down from the last slot. Starts are at least a slot apart, so it never passes one that is unread.
    let mut first = ends.len();
    while end > 0 {
        let earlier = ends[start / SYMBOLS_PER_SLOT];
        first -= 1;
        ends[first] = end;
        (end, start) = (start, earlier);
    }
    ends.copy_within(first.., 0);
    ends.len() - first
}
