//! The rows, merged only near the answer.
//!
//! A leaf's *price* is what it saves for its share of the Kraft sum: its weight times `2^level`. The answer takes the
//! leaves that are dearer than about one price, which the plain code tells. So a *window* of prices is chosen. Items
//! at or over its *ceiling* count as worth just that, and those under its *floor* as worth the floor. Such items pair
//! among themselves, so only an odd one out is listed, as a *pad*. A symbol is left with two or three leaves.
//!
//! If the answer takes every item that was undervalued and none that was overvalued, their true weights would change
//! no choice, and it is the answer of the whole rows. If not, the window widens on that side.

mod counts;
mod list;
mod pass;
mod prices;
mod spans;
mod walk;
mod weightless;

use super::bytes::{clamp, survey};
use super::trial::Plain;
use super::{Census, MAX_LENGTH, Problem};
use crate::huffman::flags::Flags;
use crate::huffman::runs;
use crate::memory::{Arena, fill_bytes};
use crate::simd::SENTINELS;
use counts::Counts;
use prices::{Levels, Window};
use weightless::Weightless;

/// How many windows are tried.
const TRIES: usize = 6;

/// A number for each level, and one past the last.
type ByLevel = [u32; MAX_LENGTH + 2];
const NONE: ByLevel = [0; MAX_LENGTH + 2];

/// The symbols that have weight, lightest first. Spare slots follow each list.
struct Ranks<'a> {
    weights: &'a [u32],
    least: &'a [u8],
    greatest: &'a [u8],
    weightless: Option<&'a Weightless<'a>>,
    /// The longest of the least lengths.
    longest_least: usize,
    /// How many codewords of the limit's length are set aside.
    reserved: u32,
}

/// The side of a window that was too near.
enum Miss {
    Ceiling,
    Floor,
    /// The window cannot fill the Kraft sum: the answer's price is about this many octaves under the ceiling.
    Under(usize),
    /// No wider window would do.
    Room,
}

/// Writes `lengths` and the zeroed `census`. Returns `false`, with `lengths` untouched, if the bounds allow no code,
/// fewer than two symbols have weight, or no window that fits 31 bits and the memory holds the answer.
#[inline(never)]
pub(super) fn solve(
    problem: &Problem<'_>,
    plain: &Plain<'_>,
    lengths: &mut [u8],
    census: &mut Census,
    mut arena: Arena<'_>,
) -> bool {
    let weights = &plain.weights[..plain.symbols.len()];
    let zeros = if weights.first() == Some(&0) { weights.partition_point(|&weight| weight == 0) } else { 0 };
    let (weights, symbols) = (&weights[zeros..], &plain.symbols[zeros..]);
    let survey = survey(problem.least, plain.lengths, problem.greatest);
    if weights.len() < 2 || !survey.has_room {
        return false;
    }
    let [least, greatest, by_rank]: [&mut [u8]; 3] = [(); 3].map(|()| arena.take(weights.len() + runs::SLACK));
    gather(problem, symbols, least, greatest);
    let weightless = (survey.adds_symbols || zeros > 0).then(|| Weightless::new(problem, plain.lengths, &mut arena));
    let reserved = u32::from(problem.flags.contains(Flags::RESERVE_ALL_ONES));
    let lowest = if reserved > 0 || weightless.is_some() { problem.limit } else { survey.longest.into() };
    let ranks = Ranks {
        weights: &plain.weights[zeros..plain.symbols.len() + SENTINELS],
        least,
        greatest,
        weightless: weightless.as_ref(),
        longest_least: survey.longest.into(),
        reserved,
    };

    let mut window = Window::around(weights, plain.reaching, zeros, problem.limit);
    for _ in 0..TRIES {
        let Some(levels) = Levels::new(weights, window, problem.limit) else { return false };
        let mut rows = Counts::new(levels.depth.max(lowest));
        let cuts = pass::run(&ranks, &levels, problem.isa, &mut rows, by_rank, arena.scope())
            .and_then(|merged| walk::run(&merged, &levels, &rows, ranks.weightless, census));
        match cuts {
            Ok(cuts) => {
                if let Some(weightless) = &weightless {
                    weightless.write_lengths(cuts.weightless, lengths);
                }
                write_lengths(problem, plain.lengths, symbols, &cuts.reaching[..=levels.depth], by_rank, lengths);
                return true;
            }
            Err(Miss::Ceiling) => window = window.raised(),
            Err(Miss::Floor) => window = window.lowered(),
            Err(Miss::Under(octaves)) => window = window.moved_down(octaves, weights[0]),
            Err(Miss::Room) => break,
        }
    }
    false
}

/// Lists the bounds of the `symbols`, and zeros after them.
#[inline(never)]
fn gather(problem: &Problem<'_>, symbols: &[u32], least: &mut [u8], greatest: &mut [u8]) {
    let from = [problem.least, &problem.greatest[..problem.least.len()]];
    fill_bytes(&mut least[symbols.len()..][..runs::SLACK], 0);
    fill_bytes(&mut greatest[symbols.len()..][..runs::SLACK], 0);
    let (least, greatest) = (&mut least[..symbols.len()], &mut greatest[..symbols.len()]);
    runs::in_eights(
        symbols.len(),
        #[inline(always)]
        |ranks| {
            for ((least, greatest), &symbol) in
                least[ranks.clone()].iter_mut().zip(&mut greatest[ranks.clone()]).zip(&symbols[ranks])
            {
                (*least, *greatest) = (from[0][symbol as usize], from[1][symbol as usize]);
            }
        },
    );
}

/// Gives the `symbols` the lengths that they reach, and brings all `lengths` within their bounds. `by_rank` is scratch.
#[inline(never)]
fn write_lengths(
    problem: &Problem<'_>,
    plain: &[u8],
    symbols: &[u32],
    reaching: &[u32],
    by_rank: &mut [u8],
    lengths: &mut [u8],
) {
    runs::fill(by_rank, reaching[1..].iter().rev().copied());
    runs::scatter(symbols, by_rank, lengths);
    clamp(problem.least, plain, problem.greatest, lengths);
}
