//! Moves and drops the ends of a plan's blocks.
//!
//! llhc's splitter polishes its own ends, but takes none from outside, and knows nothing of spelling. Here a match that
//! changes sides is spelled or not as its new block's code has it.
use super::plan::Plan;
use super::price::{Priced, Pricer, Prices};
use crate::Error;
use crate::deflate::alphabet::{Counts, END_OF_BLOCK, FIRST_DISTANCE};
use crate::deflate::stretch::{Placed, Stretch};
use std::ops::Range;

/// The most symbols by which an end moves at once. It keeps the time linear while blocks are joined.
const REACH: usize = 2048;
/// What a symbol with no codeword costs, over the longest. The low price lets a few such symbols cross, which pays if
/// many of a kind follow. The high one finds the moves that add none.
const PENALTIES: [u8; 2] = [4, 12];

/// Makes one pass over the ends. The plan's price never rises.
pub fn polish(stretch: &Stretch, plan: &mut Plan, pricer: &mut Pricer) -> Result<(), Error> {
    let Plan { blocks, is_spelled } = plan;
    // `blocks[..=last]` are the new blocks so far, and `left` is the last one's price.
    let (mut last, mut left) = (0, pricer.price(stretch.spelled_counts(&blocks[0].places, is_spelled))?);
    blocks[0].bits = left.bits;
    for next in 1..blocks.len() {
        let right = pricer.price(stretch.spelled_counts(&blocks[next].places, is_spelled))?;
        let mut joined: Counts = std::array::from_fn(|symbol| left.counts[symbol] + right.counts[symbol]);
        joined[END_OF_BLOCK] = 1;
        let joined = pricer.price(joined)?;
        let places = blocks[last].places.start..blocks[next].places.end;
        let mut pair = Pair { stretch, places, end: blocks[last].places.end, sides: [left, right] };
        if joined.bits <= pair.bits() {
            (blocks[last].places, blocks[last].bits) = (pair.places, joined.bits);
            left = joined;
            continue;
        }
        for penalty in PENALTIES {
            pair.slide(penalty, is_spelled, pricer)?;
        }
        (blocks[last].places.end, blocks[last].bits) = (pair.end, pair.sides[0].bits);
        last += 1;
        (blocks[last].places, blocks[last].bits) = (pair.end..pair.places.end, pair.sides[1].bits);
        [_, left] = pair.sides;
    }
    blocks.truncate(last + 1);
    Ok(())
}

/// Two neighbouring blocks.
struct Pair<'a> {
    stretch: &'a Stretch,
    places: Range<usize>,
    /// Where the first ends.
    end: usize,
    sides: [Priced; 2],
}

impl Pair<'_> {
    fn bits(&self) -> u64 {
        self.sides[0].bits + self.sides[1].bits
    }

    /// Moves the end to its best place under the two present codes, if the blocks are then cheaper under new ones.
    fn slide(&mut self, penalty: u8, is_spelled: &mut [bool], pricer: &mut Pricer) -> Result<(), Error> {
        let stretch = self.stretch;
        let prices = [self.sides[0].prices(penalty), self.sides[1].prices(penalty)];
        let end = self.best_end(&prices);
        if end == self.end {
            return Ok(());
        }
        let (moved, gainer) = (end.min(self.end)..end.max(self.end), usize::from(end < self.end));
        let will_spell = |placed: &Placed| prices[gainer].saving(placed.token, stretch.spelling(placed)) < 0;
        let (lost, mut gained) = (stretch.spelled_counts(&moved, is_spelled), stretch.counts(&moved));
        let indices = stretch.matches_in(&moved);
        for placed in stretch.matches[indices.clone()].iter().filter(|placed| will_spell(placed)) {
            stretch.count_as_spelled(placed, &mut gained);
        }
        let mut counts = [self.sides[0].counts, self.sides[1].counts];
        for symbol in (0..lost.len()).filter(|&symbol| symbol != END_OF_BLOCK) {
            counts[gainer][symbol] += gained[symbol];
            counts[1 - gainer][symbol] -= lost[symbol];
        }
        let sides = [pricer.price(counts[0])?, pricer.price(counts[1])?];
        if sides[0].bits + sides[1].bits < self.bits() {
            (self.end, self.sides) = (end, sides);
            indices.for_each(|index| is_spelled[index] = will_spell(&stretch.matches[index]));
        }
        Ok(())
    }

    /// The place within reach where the tokens before it gain most from the first code. It leaves neither block empty.
    fn best_end(&self, prices: &[Prices; 2]) -> usize {
        let Stretch { symbols, matches, .. } = self.stretch;
        let mut place = self.end.saturating_sub(REACH).max(self.places.start);
        place -= usize::from(usize::from(symbols[place]) >= FIRST_DISTANCE);
        let limit = (self.end + REACH).min(self.places.end - 1);
        let mut next_match = self.stretch.matches_in(&(place..limit)).start;
        // `sum` is what the tokens from the first place to this one cost more on the left than on the right.
        let (mut sum, mut best) = (0, (i32::MAX, self.end));
        while place <= limit {
            if place > self.places.start && (sum < best.0 || sum == best.0 && place == self.end) {
                best = (sum, place);
            }
            if usize::from(symbols[place]) < END_OF_BLOCK {
                sum += prices[0].of_symbol(symbols[place]) - prices[1].of_symbol(symbols[place]);
                place += 1;
            } else {
                let placed = &matches[next_match];
                let spelling = self.stretch.spelling(placed);
                let cost =
                    |prices: &Prices| prices.of_match(placed.token) + prices.saving(placed.token, spelling).min(0);
                sum += cost(&prices[0]) - cost(&prices[1]);
                (place, next_match) = (place + 2, next_match + 1);
            }
        }
        best.1
    }
}
