//! The search for where blocks end.
//!
//! `path` finds the cheapest ends among those of equal *chunks*, by the estimate. From effort 1, `polish` moves, drops
//! and adds ends wherever the table builder's true price falls. `cost` has both measures of a block, and `plan`
//! says how much of this each effort does.

mod cost;
mod pair;
mod path;
mod plan;
mod polish;
mod stream;

use super::estimate::Model;
use crate::error::{Error, require};
use crate::memory::bytes_for;
use crate::simd::entropy::BATCH;
use crate::table::{Format, TableBuilder, room};
use cost::Costs;
use pair::Pair;
use plan::PLANS;
use stream::Stream;

/// `ends` has a slot for this many symbols.
const SYMBOLS_PER_SLOT: usize = 16;
const LEAST_MAX_BLOCK: usize = 64;
/// With DEFLATE's end-of-block symbol, a block's counts must sum within 32 bits.
const LONGEST_BLOCK: usize = u32::MAX as usize - 1;

/// Whether the builder's memory holds what the polish keeps while it builds tables. The path builds none, so it has all
/// the memory, and takes as many starts as fit: with this much, two at the least.
const fn has_room(format: Format) -> bool {
    let width = room::alphabets(format)[1].next_multiple_of(BATCH);
    bytes_for::<u32>(width) + Pair::bytes(width) <= room::for_split(format, 0)
}
const _: () = assert!(has_room(Format::Deflate) && has_room(Format::Brotli) && has_room(Format::Zstd));

impl TableBuilder<'_> {
    /// Chooses where the blocks of `symbols` end, for few bits of tables and data in all. It writes rising ends to the
    /// start of `ends`, the last of them `symbols.len()`, and returns how many they are. `ends` has at least
    /// `symbols.len() / 16 + 1` slots, and that many may be overwritten.
    ///
    /// `alphabet` is the number of counts that [`build`](Self::build) would get. No block has over `max_block` symbols,
    /// nor over 2^32 - 2. Each costs `block_bits` more, for your own headers.
    ///
    /// For DEFLATE, `symbols` are literals, and length symbols that are each followed by 288 plus a distance symbol.
    /// The end-of-block symbol is left out. A block costs three bits and the least of its dynamic, fixed and, with no
    /// match, stored forms. No match is cut in two.
    ///
    /// It is a search in linear time, and need not find the best ends. From effort 1 they never cost more than one
    /// block, where one is allowed. They are the same on every engine and CPU, but a later release may find others.
    ///
    /// ```
    /// use llhc::{Format, TableBuilder};
    ///
    /// // Digits, and then letters.
    /// let symbols: Vec<u16> = (0..3000).map(|at| if at < 1000 { 48 + at % 10 } else { 97 + at % 26 }).collect();
    /// let mut ends = vec![0; symbols.len() / 16 + 1];
    /// let found = TableBuilder::new(Format::Zstd, 1)?.split(&symbols, 256, usize::MAX, 24, &mut ends)?;
    /// assert_eq!(ends[..found], [1000, 3000]);
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// A format other than DEFLATE, Brotli and zstd; an alphabet that it lacks; a `max_block` under 64; too few `ends`;
    /// a symbol outside the alphabet, or one that DEFLATE forbids; half a match.
    pub fn split(
        &mut self,
        symbols: &[u16],
        alphabet: usize,
        max_block: usize,
        block_bits: u32,
        ends: &mut [usize],
    ) -> Result<usize, Error> {
        let (setup, mut arena) = self.parts();
        require(matches!(setup.format, Format::Deflate | Format::Brotli | Format::Zstd), Error::BadFormat)?;
        let model = Model::of(setup.format);
        model.check(alphabet)?;
        require(max_block >= LEAST_MAX_BLOCK, Error::BadMaxBlock)?;
        let ends = ends.get_mut(..=symbols.len() / SYMBOLS_PER_SLOT).ok_or(Error::SliceLength)?;
        let stream = Stream::checked(setup, symbols, alphabet, max_block.min(LONGEST_BLOCK))?;
        if symbols.is_empty() {
            return Ok(0);
        }
        let costs = Costs { setup, model, alphabet, block_bits: block_bits.into() };
        let (plan, whole) = (&PLANS[setup.effort as usize], arena.take(costs.width()));
        let found = path::cheapest(stream, &costs, plan, ends, whole, arena.scope());
        Ok(if plan.rounds == 0 { found } else { polish::improve(stream, &costs, plan, (ends, found), whole, arena) })
    }
}
