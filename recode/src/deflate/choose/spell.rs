//! Chooses which of a block's matches to spell.
//!
//! Under a given code that is easy: those that cost more than their literals. But the best code depends on the choice, so
//! the two take turns. That settles near where it starts, for a symbol that is rare is dear, and so stays rare. Other
//! starts put a surcharge on every match for the first round.
use super::plan::Plan;
use super::price::{Pricer, Prices};
use crate::Error;
use crate::deflate::alphabet::Counts;
use crate::deflate::memory::TryGrow;
use crate::deflate::stretch::{Placed, Stretch};

/// What a symbol with no codeword costs, over the longest. Any value from 0 to 5 does about as well.
const PENALTY: u8 = 2;

/// How long to search. With no starts, blocks are only priced.
#[derive(Clone, Copy)]
pub struct Starts {
    /// For each start, in bits.
    pub surcharges: &'static [i32],
    /// The most rounds from each.
    pub rounds: usize,
}

#[derive(Default)]
pub struct Speller {
    trial: Vec<bool>,
}

impl Speller {
    /// Improves the spelling of each block, and prices it.
    pub fn improve(
        &mut self,
        stretch: &Stretch,
        plan: &mut Plan,
        starts: Starts,
        pricer: &mut Pricer,
    ) -> Result<(), Error> {
        for block in &mut plan.blocks {
            let indices = stretch.matches_in(&block.places);
            let (matches, is_spelled) = (&stretch.matches[indices.clone()], &mut plan.is_spelled[indices]);
            self.trial.try_refill(matches.len(), false)?;
            let unspelled = stretch.counts(&block.places);
            let mut counts = unspelled;
            for (placed, _) in matches.iter().zip(&*is_spelled).filter(|pair| *pair.1) {
                stretch.count_as_spelled(placed, &mut counts);
            }
            let first = pricer.price(counts)?;
            block.bits = first.bits;
            for &surcharge in starts.surcharges {
                let mut latest = None;
                for round in 0..starts.rounds {
                    let last = latest.as_ref().unwrap_or(&first);
                    let surcharge = if round == 0 { surcharge } else { 0 };
                    let counts = self.choose(stretch, matches, &last.prices(PENALTY), surcharge, unspelled);
                    if counts == last.counts {
                        break;
                    }
                    let priced = latest.insert(pricer.price(counts)?);
                    if priced.bits < block.bits {
                        block.bits = priced.bits;
                        is_spelled.copy_from_slice(&self.trial);
                    }
                }
            }
        }
        Ok(())
    }

    /// Sets the trial to spell the matches that save less than `surcharge`, and changes `counts` to suit.
    fn choose(
        &mut self,
        stretch: &Stretch,
        matches: &[Placed],
        prices: &Prices,
        surcharge: i32,
        mut counts: Counts,
    ) -> Counts {
        for (placed, is_spelled) in matches.iter().zip(&mut self.trial) {
            *is_spelled = prices.saving(placed.token, stretch.spelling(placed)) < surcharge;
            if *is_spelled {
                stretch.count_as_spelled(placed, &mut counts);
            }
        }
        counts
    }
}
