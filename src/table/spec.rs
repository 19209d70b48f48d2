//! What the builder and the search need to know of a format.

use super::draft::Draft;
use super::grammar::Grammar;
use super::tokens::Prices;
use crate::huffman::Flags;
use core::ops::Range;

/// What becomes of a code with fewer than two used symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lone {
    /// What the flags make of it.
    AsBuilt,
    /// Likewise, but with no used symbol, symbol 0 gets a code: some decoders refuse a file for one empty table.
    NeverEmpty,
    /// It is stored, and then takes no bits.
    Free,
    Refused,
}

pub(super) struct Spec {
    /// The least and the most symbols.
    pub(super) alphabet: [usize; 2],
    /// The symbols of each code that the table holds; any others are forbidden. Ends are cut to the alphabet.
    pub(super) parts: &'static [Range<usize>],
    /// The symbols that get a code even if their count is 0.
    pub(super) required: Range<usize>,
    pub(super) limit: u32,
    pub(super) flags: Flags,
    pub(super) lone: Lone,
    pub(super) grammar: Grammar,
    /// Writes the table of the lengths to the draft, choosing among tokens by the prices.
    pub(super) store: fn(&mut Draft<'_>, &[u8], &Prices),
}

/// As `Spec::parts`: one code for the whole alphabet.
#[expect(clippy::single_range_in_vec_init, reason = "it is a list of one range")]
pub(super) const WHOLE: &[Range<usize>] = &[0..usize::MAX];

impl Spec {
    pub(super) fn parts(&self, symbols: usize) -> impl Iterator<Item = Range<usize>> {
        self.parts.iter().map(move |part| part.start..part.end.min(symbols))
    }
}
