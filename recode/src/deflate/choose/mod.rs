//! Choosing: where blocks end, which matches are spelled, and each block's form.
//!
//! The best ends depend on the spelling, and the best spelling on the ends, so the two take turns:
//!
//! | Effort | Steps |
//! |---|---|
//! | 1 | Split, and spell briefly. |
//! | 2 | Split again, now that the symbols have changed, and spell at length. Try the input's own ends too. |
//! | 3 | Polish and spell once more, pricing with better tables. The dearest blocks get the full search for a table. |
//!
//! Shortening a match by a few literals could save about 0.01% more, and prices in fractions of a bit save nothing.
mod form;
mod plan;
mod polish;
mod price;
mod spell;
mod split;

pub use form::{Depth, Forms};
pub use plan::Block;

use super::memory::{TryGrow, table_builder};
use super::stretch::Stretch;
use crate::Error;
use llhc::{MAX_EFFORT, TableBuilder};
use plan::Plan;
use polish::polish;
use price::Pricer;
use spell::{Speller, Starts};
use split::Splitter;

const PRICE_ONLY: Starts = Starts { surcharges: &[], rounds: 0 };
/// Text does best with a small surcharge, and a photograph's rows with one that spells nearly every short match.
const BRIEFLY: Starts = Starts { surcharges: &[2, 12], rounds: 2 };
/// More starts and rounds save under 0.05% on most kinds of file.
const AT_LENGTH: Starts = Starts { surcharges: &[0, 3, 12], rounds: 4 };

/// A full search takes milliseconds and saves about two bytes. A stretch gets two, and one more for each this many
/// symbols. That is about as many as keeping an ordinary encoder's blocks would take.
const SYMBOLS_PER_FULL_SEARCH: usize = 1 << 15;
/// The input's own ends are not tried if they are this many times as many as the new ones: they are flushes.
const FLUSHED: usize = 8;
/// Nor if they cost more by one part in this many, which polishing does not make up.
const HOPELESS: u64 = 300;

pub struct Planner {
    /// For the first split. Where a second follows, it need only part unlike contents.
    first: TableBuilder<'static>,
    /// From effort 2.
    second: Option<TableBuilder<'static>>,
    rough: Pricer,
    /// At effort 3.
    fine: Option<Pricer>,
    splitter: Splitter,
    speller: Speller,
    plan: Plan,
    given: Plan,
}

impl Planner {
    /// For an `effort` of 1 or more.
    pub fn new(effort: u32) -> Result<Self, Error> {
        Ok(Self {
            first: table_builder(if effort == 1 { 1 } else { 0 })?,
            // The splitter's own effort 3 takes ten times as long, and saves 0.02 to 0.08% more.
            second: (effort >= 2).then(|| table_builder(2)).transpose()?,
            // Tables of effort 0 are overpriced by so much that they misjudge which of two plans is better.
            rough: Pricer::new(if effort == 1 { 0 } else { 1 })?,
            fine: (effort == MAX_EFFORT).then(|| Pricer::new(2)).transpose()?,
            splitter: Splitter::default(),
            speller: Speller::default(),
            plan: Plan::default(),
            given: Plan::default(),
        })
    }

    pub fn plan(&mut self, stretch: &Stretch) -> Result<&Plan, Error> {
        self.plan.is_spelled.try_refill(stretch.matches.len(), false)?;
        self.splitter.split(stretch, &mut self.plan, &mut self.first)?;
        self.speller.improve(stretch, &mut self.plan, BRIEFLY, &mut self.rough)?;
        if let Some(second) = &mut self.second {
            self.splitter.split(stretch, &mut self.plan, second)?;
            self.speller.improve(stretch, &mut self.plan, AT_LENGTH, &mut self.rough)?;
            self.try_given_ends(stretch)?;
        }
        if let Some(fine) = &mut self.fine {
            polish(stretch, &mut self.plan, fine)?;
            self.speller.improve(stretch, &mut self.plan, AT_LENGTH, fine)?;
            self.plan.deepen(2 + stretch.symbols.len() / SYMBOLS_PER_FULL_SEARCH);
        }
        Ok(&self.plan)
    }

    /// The strongest encoders fit their matches to their blocks, so new ends can lose to theirs.
    fn try_given_ends(&mut self, stretch: &Stretch) -> Result<(), Error> {
        let Self { plan, given, speller, rough, .. } = self;
        if !(1..FLUSHED * plan.blocks.len()).contains(&stretch.given_ends.len()) {
            return Ok(());
        }
        given.set_ends(&stretch.given_ends)?;
        given.is_spelled.try_refill(stretch.matches.len(), false)?;
        speller.improve(stretch, given, PRICE_ONLY, rough)?;
        if given.bits() <= plan.bits() + plan.bits() / HOPELESS {
            polish(stretch, given, rough)?;
            speller.improve(stretch, given, AT_LENGTH, rough)?;
            if given.bits() < plan.bits() {
                std::mem::swap(plan, given);
            }
        }
        Ok(())
    }
}
