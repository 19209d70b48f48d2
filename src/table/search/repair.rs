//! Brings a Kraft sum to exactly 1 by the cheapest set of moves.
//!
//! It is a knapsack, solved as one adds in binary: from the longest codewords up. The state is the *carry*, the
//! codewords of the current level that the moves so far have taken or freed. After a level's moves, the carry and
//! that bit of the excess must make an even number, whose half goes on. So the carry stays small, and fits a few rows.

use super::moves::{LEAST_COST, LONGEST_MOVE, Move, Moves};
use super::part::{NEVER, Part};
use crate::huffman::{Flags, build_binary, build_binary_scratch};
use crate::memory::{Arena, bytes_for};
use crate::simd::Isa;
use crate::simd::row::{LANES, Lanes, row_kernel};
use crate::table::tokens::Prices;
use crate::table::units::{BIT, KRAFT_BITS, KRAFT_ONE, Kraft, LOG_FRACTION_BITS, LOG2_E, kraft, larger};

/// The most moves, and the most sites of a code to build, that the scratch memory has room for beside WebP's largest
/// alphabet.
const MAX_MOVES: usize = 160;
const MAX_BUILT: usize = 512;
/// Each clash between moves takes another pass, up to this many. One pass loses 0.4 bits at effort 1, and eight gain
/// nothing.
const PASSES: usize = 4;
const LEVELS: usize = KRAFT_BITS as usize + 1;
/// The carries of a stage, with 0 in the middle. Padding follows, for a move to shift in.
const CARRIES: usize = 2 * LANES;
const STRIDE: usize = CARRIES + LANES;
const ZERO: usize = LANES + CARRIES / 2;
/// A dearer carry was not reached: `NEVER` less the savings of every move is still above this.
const REACHED: i16 = NEVER / 4;
const _: () = assert!(NEVER + LEAST_COST * MAX_MOVES as i16 > REACHED);
const _: () = assert!(LONGEST_MOVE <= LANES && MAX_MOVES <= u8::MAX as usize);

/// The most that either kind of repair takes.
pub(super) const SCRATCH: usize = larger(
    bytes_for::<Move>(MAX_MOVES)
        + bytes_for::<i16>(stage_slots(MAX_MOVES))
        + bytes_for::<u8>(MAX_MOVES + LEVELS)
        + bytes_for::<u8>(MAX_MOVES),
    bytes_for::<u32>(MAX_BUILT) + build_binary_scratch(MAX_BUILT),
);

/// There is a *stage* at the start, after each move, and after each level.
const fn stage_slots(moves: usize) -> usize {
    LANES + STRIDE * (moves + LEVELS)
}

/// Changes the sites' `lengths`, whose Kraft sum is `sum`. Tells whether the code is then complete; if not, the lengths
/// are as they were.
pub(super) fn by_moves(
    isa: Option<Isa>,
    part: &Part<'_>,
    prices: &Prices,
    lengths: &mut [u8],
    sum: Kraft,
    mut arena: Arena<'_>,
) -> bool {
    let moves = Moves::find(part, prices, lengths, arena.take(MAX_MOVES));
    let excess = sum - KRAFT_ONE;
    let deepest_move = moves.firsts.iter().rposition(|&first| first != 0).unwrap_or(0);
    let deepest = deepest_move.max(KRAFT_BITS.saturating_sub(excess.trailing_zeros()) as usize);
    let stages: &mut [i16] = arena.take(stage_slots(moves.count));
    let (order, chosen): (&mut [u8], &mut [u8]) = (arena.take(moves.count + LEVELS), arena.take(moves.count));

    // A move's number from 1, or 0 for the end of a level.
    let mut last_stage = 0;
    for level in (1..=deepest).rev() {
        let mut next = moves.firsts[level];
        loop {
            (order[last_stage], last_stage) = (next, last_stage + 1);
            let Some(number) = next.checked_sub(1) else { break };
            next = moves.list[usize::from(number)].next;
        }
    }
    let order = &order[..last_stage];
    let digit =
        |level: usize| -> isize { (excess.signum() * (excess.abs() >> (KRAFT_BITS as usize - level) & 1)) as isize };
    let digits: [isize; LEVELS] = core::array::from_fn(digit);

    // Two moves of one site exclude each other, which the knapsack does not know.
    for _ in 0..PASSES {
        fill(isa, order, moves.list, &digits[1..=deepest], stages);
        let mut slot = ZERO.wrapping_add_signed(-(excess / KRAFT_ONE) as isize);
        if !(LANES..STRIDE).contains(&slot) || stages[last_stage * STRIDE + slot] > REACHED {
            return false;
        }
        // Walks back from the root. `slot` is the carry after the stage, and a move was taken if it changed the cost.
        let (mut level, mut count) = (0, 0);
        for (stage, &number) in order.iter().enumerate().rev() {
            if number == 0 {
                level += 1;
                slot = (2 * slot - ZERO).wrapping_add_signed(-digits[level]);
            } else if stages[(stage + 1) * STRIDE + slot] != stages[stage * STRIDE + slot] {
                slot = slot.wrapping_add_signed(-isize::from(moves.list[usize::from(number - 1)].codewords));
                (chosen[count], count) = (number - 1, count + 1);
            }
        }
        debug_assert_eq!(slot, ZERO);
        let chosen = &chosen[..count];
        if let Some(clash) = dearer_of_a_clash(chosen, moves.list) {
            moves.list[clash].cost = NEVER;
            continue;
        }
        let chosen = chosen.iter().map(|&number| &moves.list[usize::from(number)]);
        let change = |one: &Move| -> Kraft {
            (kraft(one.length) - kraft(lengths[usize::from(one.start)])) * i32::from(one.sites)
        };
        debug_assert_eq!(chosen.clone().map(change).sum::<Kraft>(), -excess);
        chosen.for_each(|one| lengths[one.range()].fill(one.length));
        return true;
    }
    false
}

/// Makes the sites' `lengths` complete where no moves do, as the optimal code of weights that nearly give them.
///
/// A run has one weight, so the tie rule cuts it in one place at most. Fails only if the limit has too few codewords.
pub(super) fn by_building(isa: Option<Isa>, part: &Part<'_>, lengths: &mut [u8], mut arena: Arena<'_>) -> bool {
    let lengths = &mut lengths[..part.sites.len()];
    if lengths.len() > MAX_BUILT {
        return false;
    }
    let weights: &mut [u32] = arena.take(lengths.len());
    let mut start = 0;
    for run in lengths.chunk_by(|a, b| a == b) {
        let sites = start..start + run.len();
        let (own, count) = (kraft(run[0]) as u64, part.total(sites.clone()));
        let wanted = ((count * BIT as u64 * u64::from(LOG2_E) / run.len() as u64) << (KRAFT_BITS - LOG_FRACTION_BITS))
            / part.lambda;
        // Mostly the Kraft sum that its counts call for, so that the right runs give way; but near enough to the run's
        // own for the others to keep their lengths.
        weights[sites].fill((own + 3 * wanted.min(2 * own)) as u32);
        start += run.len();
    }
    let limit = part.limit.into();
    build_binary(isa, weights, limit, Flags::NONE, lengths, None, arena).is_ok()
}

fn dearer_of_a_clash(chosen: &[u8], list: &[Move]) -> Option<usize> {
    chosen.iter().enumerate().find_map(|(index, &first)| {
        let one = &list[usize::from(first)];
        chosen[..index].iter().find_map(|&second| {
            let other = &list[usize::from(second)];
            let clash = (one.range().start < other.range().end) & (other.range().start < one.range().end);
            clash.then_some(usize::from(if one.cost > other.cost { first } else { second }))
        })
    })
}

row_kernel! {
    /// Writes the least cost of each carry, before the first entry of `order` and after each.
    fn fill(r, order: &[u8], list: &[Move], digits: &[isize], stages: &mut [i16]) {
        stages[..STRIDE + LANES].fill(NEVER);
        stages[ZERO] = 0;
        let mut digits = digits.iter().rev();
        for (stage, &number) in order.iter().enumerate() {
            let (before, after) = stages[stage * STRIDE..][..2 * STRIDE + LANES].split_at_mut(STRIDE + LANES);
            after.fill(NEVER);
            if number == 0 {
                // The carries that make an even number with this level's digit go on, halved.
                let first = LANES.wrapping_add_signed(-digits.next().copied().unwrap_or(0));
                let evens = before[first..][..CARRIES].as_chunks::<2>().0;
                after[CARRIES / 4..].iter_mut().zip(evens).for_each(|(after, even)| *after = even[0]);
                continue;
            }
            let Move { codewords, cost, .. } = list[usize::from(number - 1)];
            let stay: &[Lanes] = before[LANES..STRIDE].as_chunks().0;
            let moved: &[Lanes] = before[LANES.wrapping_add_signed(-isize::from(codewords))..][..CARRIES].as_chunks().0;
            for ((after, stay), moved) in after.as_chunks_mut().0.iter_mut().zip(stay).zip(moved) {
                *after = r.lanes(r.min(r.load(stay), r.add(r.load(moved), r.splat(cost))));
            }
        }
    }
}
