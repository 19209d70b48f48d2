//! The handle for building codes with their tables.

use super::code::Block;
use super::draft::Draft;
use super::formats::Format;
use super::grammar::Grammar;
use super::room::for_split;
use super::search::{self, Storing};
use super::spec::Lone;
use super::units::larger;
use crate::engine::Engine;
use crate::error::{Error, require};
use crate::memory::{ALIGNMENT_LOSS, Arena, Memory, bytes_for};
use crate::simd::Isa;

/// The highest effort of a [`TableBuilder`].
pub const MAX_EFFORT: u32 = 3;

/// The promised bounds on a builder's memory, less the C handle that must fit within them too.
const MOST_MEMORY: usize = (64 << 10) - HANDLE_BYTES;
const MOST_MEMORY_AT_MAX_EFFORT: usize = (4 << 20) - HANDLE_BYTES;
const HANDLE_BYTES: usize = 128;

// Running out of scratch memory would abort the host. Every need grows with the alphabet, so the largest decides.
const _: () = {
    let mut case = 0;
    while case < Format::ALL.len() * (MAX_EFFORT as usize + 1) {
        let (format, effort) = (Format::ALL[case % Format::ALL.len()], (case / Format::ALL.len()) as u32);
        let size = TableBuilder::memory_size(format, effort).unwrap();
        assert!(ALIGNMENT_LOSS + for_split(format, effort) + Setup::scratch(format, effort) <= size);
        case += 1;
    }
};

/// The exact bits of a block's table and codewords. The whole block is longer: add the extra bits that follow some
/// symbols, such as DEFLATE's lengths and distances, and the block's own header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// The bits of the stored table.
    pub table: u64,
    /// The sum of count × length.
    pub data: u64,
}

/// Scratch memory for choosing codes together with their stored tables. Make one and reuse it.
///
/// At effort 0 the code is [`Builder::build`](crate::Builder::build)'s. Higher efforts search for lengths that make the
/// table and the data smaller together, and never give more bits than lower ones. The output is the same on every
/// engine and CPU, but a later release may find another.
///
/// ```
/// use llhc::{Format, MAX_TABLE_BYTES, NO_LIMIT, TableBuilder};
///
/// let mut counts = [0; 320];
/// counts[97..105].copy_from_slice(&[5, 9, 4, 6, 3, 7, 4, 5]);
/// counts[256] = 1;
/// let (mut lengths, mut codes, mut table) = ([0; 320], [0; 320], [0; MAX_TABLE_BYTES]);
/// let mut builder = TableBuilder::new(Format::Deflate, 3)?;
/// let bits = builder.build(&counts, NO_LIMIT, &mut lengths, Some(&mut codes), Some(&mut table))?;
/// assert!(bits.table + bits.data <= 249);
/// # Ok::<(), llhc::Error>(())
/// ```
pub struct TableBuilder<'m> {
    memory: Memory<'m>,
    setup: Setup,
}

/// A builder without its memory.
#[derive(Clone, Copy)]
pub(crate) struct Setup {
    pub(crate) format: Format,
    pub(crate) effort: u32,
    pub(crate) isa: Option<Isa>,
}

#[cfg(feature = "alloc")]
impl TableBuilder<'static> {
    /// Makes a builder for one format and effort.
    ///
    /// # Errors
    /// [`Error::BadEffort`] past [`MAX_EFFORT`], or [`Error::OutOfMemory`].
    pub fn new(format: Format, effort: u32) -> Result<Self, Error> {
        let size = Self::memory_size(format, effort).ok_or(Error::BadEffort)?;
        Ok(Self::with(Memory::allocate(Some(size))?, format, effort))
    }
}

impl<'m> TableBuilder<'m> {
    /// The bytes that [`in_memory`](Self::in_memory) needs, or `None` past [`MAX_EFFORT`]. They are at most 64 KiB up
    /// to effort 2, and 4 MiB at effort 3.
    pub const fn memory_size(format: Format, effort: u32) -> Option<usize> {
        let symbols = format.spec().alphabet[1];
        // Round figures above `Setup::scratch`. The plain builder is faster with some room to spare.
        let size = match (format.spec().grammar, effort) {
            (_, 4..) => return None,
            (Grammar::Fixed, _) | (_, 0) => (12 << 10) + 24 * symbols,
            (_, 1 | 2) => (30 << 10) + 16 * symbols,
            (_, MAX_EFFORT) => return Some(MOST_MEMORY_AT_MAX_EFFORT),
        };
        let size = size + for_split(format, effort);
        Some(if size < MOST_MEMORY { size } else { MOST_MEMORY })
    }

    /// Makes a builder in the caller's memory, which may have any alignment and contents.
    ///
    /// # Errors
    /// [`Error::BadEffort`] past [`MAX_EFFORT`]; [`Error::OutOfMemory`] below [`memory_size`](Self::memory_size).
    pub fn in_memory(memory: &'m mut [u8], format: Format, effort: u32) -> Result<Self, Error> {
        let size = Self::memory_size(format, effort).ok_or(Error::BadEffort)?;
        Ok(Self::with(Memory::borrow(memory, Some(size))?, format, effort))
    }

    fn with(memory: Memory<'m>, format: Format, effort: u32) -> Self {
        Self { memory, setup: Setup { format, effort, isa: Isa::fastest() } }
    }

    /// For calls that work above the builder.
    pub(crate) fn parts(&mut self) -> (Setup, Arena<'_>) {
        (self.setup, self.memory.arena())
    }

    /// Chooses the engine for later calls. Here [`Engine::Smawk`] is the same as [`Engine::Portable`].
    ///
    /// # Errors
    /// [`Error::UnsupportedEngine`] if the CPU lacks it.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), Error> {
        self.setup.isa = engine.isa()?;
        Ok(())
    }

    /// Writes a code for `counts` to `lengths` and, if given, `codes`, which are as long as `counts`, and its stored
    /// form to the start of `table`. Without `codes` and `table` it prices a block.
    ///
    /// The codewords are ready for the format's bit writer. The table starts at the first bit of `table[0]`, in the
    /// format's bit order, and its last byte is padded with zeros. A symbol of count 0 may get a code; past the last
    /// used symbol, only in DEFLATE. A `max_length` above the format's limit means that limit. A bit writer may need a
    /// lower one: libdeflate's needs 14.
    ///
    /// # Errors
    /// Counts that the [`Format`] does not allow; outputs of the wrong length; a `max_length` of 0, or too small for
    /// the symbols that need a code; a table that does not fit.
    pub fn build(
        &mut self,
        counts: &[u32],
        max_length: u32,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
        table: Option<&mut [u8]>,
    ) -> Result<Bits, Error> {
        let (setup, arena) = self.parts();
        setup.build(arena, counts, max_length, lengths, codes, table)
    }
}

impl Setup {
    /// The most that `build` takes of its arena.
    pub(crate) const fn scratch(format: Format, effort: u32) -> usize {
        let (spec, symbols) = (format.spec(), format.spec().alphabet[1]);
        let searches = effort > 0 && !matches!(spec.grammar, Grammar::Fixed);
        let storing = Draft::scratch(symbols) + if searches { search::scratch(spec, symbols, effort) } else { 0 };
        bytes_for::<u8>(symbols) + larger(Block::scratch(spec, symbols), storing)
    }

    /// [`TableBuilder::build`], in `arena`.
    pub(crate) fn build(
        self,
        mut arena: Arena<'_>,
        counts: &[u32],
        max_length: u32,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
        table: Option<&mut [u8]>,
    ) -> Result<Bits, Error> {
        let (spec, symbols) = (self.format.spec(), counts.len());
        require((spec.alphabet[0]..=spec.alphabet[1]).contains(&symbols), Error::BadAlphabet)?;
        require(
            lengths.len() == symbols && codes.as_ref().is_none_or(|codes| codes.len() == symbols),
            Error::SliceLength,
        )?;
        require(max_length > 0, Error::ZeroLimit)?;
        let block = Block { spec, counts, limit: max_length.min(spec.limit), isa: self.isa };

        let chosen: &mut [u8] = arena.take(symbols);
        block.plain_lengths(chosen, arena.scope())?;
        let is_free = spec.lone == Lone::Free && block.is_lone();
        let mut draft = Draft::new(symbols, self.isa, &mut arena);
        draft.dry = table.is_none();
        let mut storing = Storing::PLAIN;
        if self.effort > 0 && spec.grammar != Grammar::Fixed && !is_free {
            storing = search::improve(block, self.effort, &mut draft, chosen, arena);
        }

        if !storing.is_stored {
            (draft.dry, draft.thorough) = (table.is_none(), storing.thorough);
            draft.out.clear();
            (spec.store)(&mut draft, chosen, &storing.prices);
        }
        if let Some(table) = table {
            let bytes = draft.out.bytes();
            table.get_mut(..bytes.len()).ok_or(Error::TableCapacity)?.copy_from_slice(bytes);
        }
        if is_free {
            chosen.fill(0);
        }
        lengths.copy_from_slice(chosen);
        if let Some(codes) = codes {
            block.codewords(chosen, codes);
        }
        Ok(Bits { table: draft.out.bits().into(), data: block.data_bits(chosen) })
    }
}

impl core::fmt::Debug for TableBuilder<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = formatter.debug_struct("TableBuilder");
        fields.field("format", &self.setup.format).field("effort", &self.setup.effort).finish_non_exhaustive()
    }
}
