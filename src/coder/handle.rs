//! The handle for encoding and decoding.

use super::code::checked_census;
use super::decode::{Built, Decoder};
use super::encode::{Encoder, NO_CODE, fill_entries};
use super::message;
use super::parts::Parts;
use super::symbol::{Slots, Symbol, Symbols};
use crate::engine::Engine;
use crate::error::{Error, require};
use crate::huffman::Flags;
use crate::memory::Memory;
use crate::simd::Isa;

/// Encodes and decodes symbols of one or two bytes: in one call, in llhc's format, or as a plain stream in your own.
///
/// ```
/// let text = b"abracadabra, abracadabra, abracadabra";
/// let mut coder = llhc::Coder::new(256)?;
/// let mut message = [0; llhc::compress_bound::<u8>(37).unwrap()];
/// let size = coder.compress(text, &mut message)?;
///
/// let mut back = vec![0_u8; llhc::compressed_info(&message[..size])?.count];
/// coder.decompress(&message[..size], &mut back)?;
/// assert_eq!(back, text);
/// # Ok::<(), llhc::Error>(())
/// ```
///
/// These calls stream, so a failure may leave anything in the bytes or symbols that they write. It leaves a position
/// as it was. A new coder has the code with no codewords.
pub struct Coder<'m> {
    memory: Memory<'m>,
    max_symbols: usize,
    isa: Option<Isa>,
    state: State,
}

/// What the memory does not hold of the code that is set.
#[derive(Clone, Copy, Default)]
struct State {
    /// Whether the memory holds a code at all.
    has_code: bool,
    flags: Flags,
    /// How many lengths it was given.
    symbols: usize,
    has_entries: bool,
    decoder: Built,
}

#[cfg(feature = "alloc")]
impl Coder<'static> {
    /// Makes a coder for symbols below `max_symbols`.
    ///
    /// # Errors
    /// [`Error::Capacity`] past 65,536, or [`Error::OutOfMemory`].
    pub fn new(max_symbols: usize) -> Result<Self, Error> {
        Ok(Self::with(Memory::allocate(Self::memory_size(max_symbols))?, max_symbols))
    }
}

impl<'m> Coder<'m> {
    /// The bytes that [`in_memory`](Self::in_memory) needs, or `None` past 65,536 symbols. They are at most 128 KiB for
    /// up to 256 symbols, and 6 MiB for any.
    pub const fn memory_size(max_symbols: usize) -> Option<usize> {
        Parts::size(max_symbols)
    }

    /// Makes a coder in the caller's memory, which may have any alignment and contents.
    ///
    /// # Errors
    /// [`Error::Capacity`] past 65,536; [`Error::OutOfMemory`] below [`memory_size`](Self::memory_size).
    pub fn in_memory(memory: &'m mut [u8], max_symbols: usize) -> Result<Self, Error> {
        Ok(Self::with(Memory::borrow(memory, Self::memory_size(max_symbols))?, max_symbols))
    }

    fn with(memory: Memory<'m>, max_symbols: usize) -> Self {
        Self { memory, max_symbols, isa: Isa::fastest(), state: State::default() }
    }

    /// Chooses the engine for later calls, and keeps the code. Here [`Engine::Smawk`] is the same as
    /// [`Engine::Portable`].
    ///
    /// # Errors
    /// [`Error::UnsupportedEngine`] if the CPU lacks it.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), Error> {
        self.isa = engine.isa()?;
        Ok(())
    }

    /// Sets the code for [`encode`](Self::encode) and [`decode`](Self::decode): that which [`codes`](crate::codes)
    /// gives for `lengths` and `flags`. The lengths may come from anyone, and may be incomplete.
    ///
    /// With [`Flags::REVERSE_BITS`] a stream fills bytes from the low bit, as in DEFLATE. Otherwise it fills them from
    /// the high bit, as in bzip2 and HPACK.
    ///
    /// ```
    /// let mut coder = llhc::Coder::new(3)?;
    /// coder.set_code(&[1, 2, 2], llhc::Flags::NONE)?;
    /// let (mut bytes, mut position) = ([0; 1], 0);
    /// coder.encode(&[2_u8, 0, 1], &mut bytes, &mut position)?;
    /// assert_eq!((bytes, position), ([0b1101_0000], 5));
    ///
    /// let mut symbols = [0_u16; 3];
    /// coder.decode(&bytes, &mut 0, &mut symbols)?;
    /// assert_eq!(symbols, [2, 0, 1]);
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// More lengths than the coder was made for; those of [`codes`](crate::codes); [`Error::UnknownFlags`] for
    /// [`Flags::FIRST_FREE`]. The old code then stays.
    pub fn set_code(&mut self, lengths: &[u8], flags: Flags) -> Result<(), Error> {
        require(lengths.len() <= self.max_symbols, Error::Capacity)?;
        require(!flags.contains(Flags::FIRST_FREE), Error::UnknownFlags)?;
        flags.check()?;
        let census = checked_census(lengths, flags)?;
        let symbols = lengths.iter().enumerate().map(|(symbol, &length)| (symbol as u16, length));
        self.parts().code.set(&census, flags, symbols);
        self.state = State { has_code: true, flags, symbols: lengths.len(), ..State::default() };
        Ok(())
    }

    /// Writes the codewords of `symbols` from bit `position` of `bytes`, and advances it.
    ///
    /// It keeps the bits before the position, and pads its last byte with zeros. It may overwrite later bytes.
    ///
    /// # Errors
    /// [`Error::MissingCode`] for a symbol with no code; [`Error::OutputFull`].
    pub fn encode<S: Symbol>(&mut self, symbols: &[S], bytes: &mut [u8], position: &mut u64) -> Result<(), Error> {
        self.encode_any(Symbols::of(symbols), bytes, position)
    }

    /// Fills `symbols` from the codewords at bit `position` of `bytes`, and advances it. The bytes may come from
    /// anyone.
    ///
    /// # Errors
    /// [`Error::Truncated`] if the bytes end first; [`Error::BadCodeword`] for bits that start no codeword;
    /// [`Error::BadSymbol`] for a symbol too large for `S`.
    pub fn decode<S: Symbol>(&mut self, bytes: &[u8], position: &mut u64, symbols: &mut [S]) -> Result<(), Error> {
        self.decode_any(bytes, position, Slots::of(symbols), true).map(|_| ())
    }

    /// Like [`decode`](Self::decode), but if the bytes end first, stops after the last whole codeword. Returns how many
    /// symbols it read, and may overwrite the rest.
    ///
    /// # Errors
    /// Those of [`decode`](Self::decode), but [`Error::Truncated`] only for a position past the bytes.
    pub fn decode_some<S: Symbol>(
        &mut self,
        bytes: &[u8],
        position: &mut u64,
        symbols: &mut [S],
    ) -> Result<usize, Error> {
        self.decode_any(bytes, position, Slots::of(symbols), false)
    }

    /// Writes `symbols` to `bytes` as one message, and returns its size. [`compress_bound`](crate::compress_bound)
    /// bytes always suffice. It discards the code that was set.
    ///
    /// A message has no checksum. Its bytes are the same on every CPU. A later release may write others, and reads all
    /// that earlier ones wrote.
    ///
    /// # Errors
    /// [`Error::BadSymbol`] for a symbol that the coder was not made for; [`Error::OutputFull`].
    pub fn compress<S: Symbol>(&mut self, symbols: &[S], bytes: &mut [u8]) -> Result<usize, Error> {
        self.compress_any(Symbols::of(symbols), bytes)
    }

    /// Reads exactly one message, from anyone, into `symbols` of the count and width that
    /// [`compressed_info`](crate::compressed_info) gives. It discards the code that was set.
    ///
    /// # Errors
    /// Those of [`compressed_info`](crate::compressed_info); [`Error::MessageMismatch`] for another count or width;
    /// [`Error::BadSymbol`] for a symbol that the coder was not made for.
    pub fn decompress<S: Symbol>(&mut self, bytes: &[u8], symbols: &mut [S]) -> Result<(), Error> {
        self.decompress_any(bytes, Slots::of(symbols))
    }

    pub(crate) fn encode_any(
        &mut self,
        symbols: Symbols<'_>,
        bytes: &mut [u8],
        position: &mut u64,
    ) -> Result<(), Error> {
        let (parts, state) = self.parts_with_code();
        let entries = &mut parts.entries[..Parts::slots(state.symbols)];
        if !state.has_entries {
            entries.fill(NO_CODE);
            fill_entries(&parts.code, entries);
            state.has_entries = true;
        }
        let encoder = Encoder { isa: parts.isa, entries, code: &parts.code, flags: state.flags };
        *position = encoder.encode(symbols, bytes, *position)?;
        Ok(())
    }

    /// With `all`, it is an error if the bytes end first.
    pub(crate) fn decode_any(
        &mut self,
        bytes: &[u8],
        position: &mut u64,
        slots: Slots<'_>,
        all: bool,
    ) -> Result<usize, Error> {
        let (parts, state) = self.parts_with_code();
        let decoder = Decoder {
            isa: parts.isa,
            code: &parts.code,
            longest_first: state.flags.contains(Flags::LONGEST_FIRST),
            low_bit_first: state.flags.contains(Flags::REVERSE_BITS),
            space: parts.decoder,
            built: &mut state.decoder,
        };
        let (found, end) = decoder.decode(bytes, *position, slots.bytes, slots.width)?;
        require(found * slots.width == slots.bytes.len() || !all, Error::Truncated)?;
        *position = end;
        Ok(found)
    }

    pub(crate) fn compress_any(&mut self, symbols: Symbols<'_>, bytes: &mut [u8]) -> Result<usize, Error> {
        self.state = State::default();
        message::compress(self.parts(), symbols, bytes)
    }

    pub(crate) fn decompress_any(&mut self, bytes: &[u8], slots: Slots<'_>) -> Result<(), Error> {
        self.state = State::default();
        message::decompress(self.parts(), bytes, slots)
    }

    fn parts(&mut self) -> Parts<'_> {
        Parts::new(self.memory.arena(), self.isa, self.max_symbols)
    }

    /// The parts, with the code that was set or else the one with no codewords.
    fn parts_with_code(&mut self) -> (Parts<'_>, &mut State) {
        let parts = Parts::new(self.memory.arena(), self.isa, self.max_symbols);
        if !core::mem::replace(&mut self.state.has_code, true) {
            bytemuck::write_zeroes(parts.code.shape);
        }
        (parts, &mut self.state)
    }
}

impl core::fmt::Debug for Coder<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Coder").field("max_symbols", &self.max_symbols).finish_non_exhaustive()
    }
}
