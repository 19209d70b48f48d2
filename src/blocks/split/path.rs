//! A shortest path over the ends of chunks, with the estimate as each block's cost.
//!
//! The cost is not Monge, so no start can be ruled out for good. Only the few that are cheapest so far stay alive.

use super::SYMBOLS_PER_SLOT;
use super::cost::Costs;
use super::stream::Stream;
use crate::blocks::estimate::Histogram;
use crate::memory::{Arena, fill_bytes};
use bytemuck::{Pod, Zeroable};

/// A chunk may lose a symbol to keep a match whole, and its end still needs a slot of its own.
const LEAST_CHUNK: usize = SYMBOLS_PER_SLOT + 1;

/// For each effort: the symbols of a chunk, the chunks of a short stream, and the starts that stay alive.
const BREADTH: [[usize; 3]; 4] = [[768, 16, 4], [512, 32, 6], [256, 64, 12], [64, 256, 48]];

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

/// Writes the ends of the blocks, and returns how many they are. The stream is not empty.
pub(super) fn cheapest(stream: Stream<'_>, costs: &Costs, ends: &mut [usize], mut arena: Arena<'_>) -> usize {
    let ([chunk, chunks, most], width) = (BREADTH[costs.setup.effort as usize], costs.width());
    let chunk = chunk.min(stream.len() / chunks).min(stream.max_block / 4).max(LEAST_CHUNK);
    // The longest block is a whole number of chunks, or nearly.
    let chunk = stream.max_block / (stream.max_block / chunk);

    let starts: &mut [Start] = arena.take(most);
    // The counts of all symbols so far, modulo 2^32. With a start's `offsets` added, they are those of its block.
    let running: &mut [u32] = arena.take(width);
    let most = most.min(arena.room::<u32>() / width);
    let offsets: &mut [u32] = arena.take(most * width);
    fill_bytes(running, 0);

    let (mut alive, mut end, mut bits, mut last_start) = (0, 0, 0, 0);
    while end < stream.len() {
        // Each end's slot holds the start of the last block of its cheapest path.
        ends[end / SYMBOLS_PER_SLOT] = last_start;
        let dearest = (0..alive).max_by_key(|&index| starts[index].through);
        let index = dearest.filter(|&index| alive == most || starts[index].through == u64::MAX).unwrap_or(alive);
        alive = alive.max(index + 1);
        starts[index] = Start { place: end as u64, before: bits, through: bits };
        let offset = &mut offsets[index * width..][..width];
        offset.iter_mut().zip(&*running).for_each(|(offset, count)| *offset = count.wrapping_neg());
        costs.end_blocks(offset, 1);

        let next = stream.end_by(end + chunk);
        stream.count(end..next, 1, running);
        (end, bits) = (next, u64::MAX);
        for (start, more) in starts[..alive].iter_mut().zip(offsets.chunks_exact(width)) {
            start.through = if end - start.place as usize > stream.max_block {
                u64::MAX
            } else {
                start.before.saturating_add(costs.guess(Histogram { counts: running, more, wraps: true }))
            };
            if start.through < bits || start.through == bits && start.place as usize > last_start {
                (bits, last_start) = (start.through, start.place as usize);
            }
        }
    }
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
