//! Has llhc choose the ends of a stretch's blocks, for its symbols as a plan spells them.
use super::plan::Plan;
use crate::Error;
use crate::deflate::alphabet::{Match, SYMBOLS, Visitor};
use crate::deflate::memory::TryGrow;
use crate::deflate::stretch::Stretch;
use llhc::TableBuilder;

#[derive(Default)]
pub struct Splitter {
    spelled: Symbols,
    ends: Vec<usize>,
}

impl Splitter {
    /// Gives `plan` new blocks.
    pub fn split(&mut self, stretch: &Stretch, plan: &mut Plan, builder: &mut TableBuilder) -> Result<(), Error> {
        let symbols = if plan.is_spelled.contains(&true) {
            self.spelled.0.clear();
            stretch.walk(&(0..stretch.symbols.len()), &plan.is_spelled, &mut self.spelled)?;
            &self.spelled.0
        } else {
            &stretch.symbols
        };
        // llhc asks for this much room.
        self.ends.try_refill(symbols.len() / 16 + 1, 0)?;
        let found = builder.split(symbols, SYMBOLS, usize::MAX, 0, &mut self.ends)?;

        // Turn the ends into places. Spelling has added `added` symbols before the next spelled match.
        let mut spelled = stretch.matches.iter().zip(&plan.is_spelled).filter(|pair| *pair.1).peekable();
        let (mut added, mut least) = (0, 0);
        for end in &mut self.ends[..found] {
            while let Some((placed, _)) = spelled.next_if(|(placed, _)| placed.place() + added < *end) {
                added += stretch.spelling(placed).len() - 2;
                least = placed.place() + 2;
            }
            // An end among a match's literals moves past them.
            *end = end.saturating_sub(added).max(least);
        }
        // An empty stretch has one block, and the first of the ends is still 0.
        plan.set_ends(&self.ends[..found.max(1)])
    }
}

#[derive(Default)]
struct Symbols(Vec<u16>);

impl Visitor for Symbols {
    #[inline(always)]
    fn literal(&mut self, byte: u8) -> Result<(), Error> {
        self.0.try_push(byte.into())
    }

    #[inline(always)]
    fn matched(&mut self, token: Match) -> Result<(), Error> {
        token.symbols.into_iter().try_for_each(|symbol| self.0.try_push(symbol))
    }
}
