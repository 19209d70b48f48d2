//! The handle for building codes.

use super::bounded::Bounded;
use super::request::{MAX_SYMBOLS, Method, Request};
use super::routes::{self, general};
use super::stages::first_free;
use crate::engine::Engine;
use crate::error::{Error, require};
use crate::float;
use crate::huffman::flags::Flags;
use crate::memory::{Memory, size_for};
use crate::simd::Isa;
use crate::word::Word;

/// As `max_length`, asks for plain Huffman lengths. They always fit a byte; their codewords might fit no integer.
pub const NO_LIMIT: u32 = u32::MAX;

/// Scratch memory for building optimal length-limited codes. Make one and reuse it.
///
/// A code has the least sum of count × length within its limit. Of all such codes it is the one with the smallest sum
/// of lengths, and of two symbols with equal counts, the higher index never has the longer code. So the output is the
/// same on every engine, CPU and release.
pub struct Builder<'m> {
    memory: Memory<'m>,
    max_symbols: usize,
    method: Method,
}

#[cfg(feature = "alloc")]
impl Builder<'static> {
    /// Makes a builder for alphabets of up to `max_symbols`.
    ///
    /// # Errors
    /// [`Error::Capacity`] past [`MAX_SYMBOLS`], or [`Error::OutOfMemory`].
    pub fn new(max_symbols: usize) -> Result<Self, Error> {
        Ok(Self::with(Memory::allocate(Self::memory_size(max_symbols))?, max_symbols))
    }
}

impl<'m> Builder<'m> {
    /// The bytes that [`in_memory`](Self::in_memory) needs, or `None` past [`MAX_SYMBOLS`] or the address space.
    pub const fn memory_size(max_symbols: usize) -> Option<usize> {
        // The SMAWK engine takes the most, at under 62 bytes a symbol: see `budget`.
        // The C handle must fit in the rest of 8 KiB.
        size_for(max_symbols, MAX_SYMBOLS, 64, 8192 - 128)
    }

    /// Makes a builder in the caller's memory, which may have any alignment and contents.
    ///
    /// ```
    /// use llhc::{Builder, Flags};
    ///
    /// let mut memory = [0; Builder::memory_size(19).unwrap()];
    /// let mut lengths = [0; 3];
    /// Builder::in_memory(&mut memory, 19)?.build(&[5, 1, 1], 7, Flags::DEFLATE, &mut lengths, None)?;
    /// assert_eq!(lengths, [1, 2, 2]);
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Capacity`] past [`MAX_SYMBOLS`]; [`Error::OutOfMemory`] below [`memory_size`](Self::memory_size).
    pub fn in_memory(memory: &'m mut [u8], max_symbols: usize) -> Result<Self, Error> {
        Ok(Self::with(Memory::borrow(memory, Self::memory_size(max_symbols))?, max_symbols))
    }

    fn with(memory: Memory<'m>, max_symbols: usize) -> Self {
        Self { memory, max_symbols, method: Method::Merge(Isa::fastest()) }
    }

    /// Chooses the engine for later calls.
    ///
    /// # Errors
    /// [`Error::UnsupportedEngine`] if the CPU lacks it.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), Error> {
        self.method = Method::of(engine)?;
        Ok(())
    }

    /// Writes the optimal code for `counts` to `lengths` and, if given, `codes`, which are as long as `counts`.
    ///
    /// A zero count gets length 0 and code 0; a lone used symbol gets length 1 and code 0. A codeword sits in the low
    /// `length` bits, first bit highest. Shorter codes come first, then rising symbols. [`Flags`] change these rules.
    ///
    /// # Errors
    /// More symbols than the builder was made for; outputs of the wrong length; a `max_length` of 0, or too small for
    /// the used symbols, or, with `codes`, over 32; conflicting flags; [`Flags::AT_LEAST_TWO`] with fewer than two
    /// symbols in the alphabet.
    #[inline]
    pub fn build(
        &mut self,
        counts: &[u32],
        max_length: u32,
        flags: Flags,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        let request = Request { radix: 2, max_length, flags, method: self.method };
        self.check(&request, counts.len(), lengths, codes.as_deref())?;
        in_order(flags, lengths, codes, |lengths, codes| {
            routes::build(counts, &request, lengths, codes, self.memory.arena())
        })
    }

    /// Like [`build`](Self::build), with a least and a greatest length for each symbol, of at most 32.
    ///
    /// A symbol gets a code if its count or its least length is above 0; `None` makes every least length 0. So a least
    /// length of 1 asks for a code, a greatest length of 0 forbids one, and equal bounds pin a length.
    ///
    /// The code has the least cost within the bounds; of those, the smallest sum of lengths. If
    /// [`build`](Self::build)'s code for the largest bound keeps all the bounds, it is that code. Least lengths above 1
    /// can leave it incomplete, but only if every complete code has a greater cost or sum of lengths: see
    /// [`completeness`](crate::completeness).
    ///
    /// ```
    /// use llhc::{Builder, Flags};
    ///
    /// let (counts, greatest) = ([40, 20, 9, 5, 2, 1, 1], [3, 3, 3, 3, 3, 5, 5]);
    /// let mut lengths = [0; 7];
    /// Builder::new(7)?.build_bounded(&counts, None, &greatest, Flags::NONE, &mut lengths, None)?;
    /// assert_eq!(lengths, [2, 2, 3, 3, 3, 4, 4]);
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// More symbols than the builder was made for; slices of different lengths; conflicting flags;
    /// [`Flags::AT_LEAST_TWO`] with fewer than two symbols in the alphabet; [`Error::BadBounds`] if a bound is over 32,
    /// a least length is over its greatest, or no prefix code keeps the bounds.
    #[inline]
    pub fn build_bounded(
        &mut self,
        counts: &[u32],
        min_lengths: Option<&[u8]>,
        max_lengths: &[u8],
        flags: Flags,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        let request = Request { radix: 2, max_length: u32::BITS, flags, method: self.method };
        self.check(&request, counts.len(), lengths, codes.as_deref())?;
        let fits = |bounds: &[u8]| bounds.len() == counts.len();
        require(fits(max_lengths) && min_lengths.is_none_or(fits), Error::SliceLength)?;
        let bounded = Bounded { counts, least: min_lengths, greatest: max_lengths, flags, isa: request.isa() };
        in_order(flags, lengths, codes, |lengths, codes| bounded.build(lengths, codes, self.memory.arena()))
    }

    /// Like [`build`](Self::build), for 64-bit counts and codewords.
    ///
    /// # Errors
    /// Those of [`build`](Self::build), except that with `codes` the limit may be up to 64.
    pub fn build_u64(
        &mut self,
        counts: &[u64],
        max_length: u32,
        flags: Flags,
        lengths: &mut [u8],
        codes: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        let request = Request { radix: 2, max_length, flags, method: self.method };
        self.check(&request, counts.len(), lengths, codes.as_deref())?;
        in_order(flags, lengths, codes, |lengths, codes| {
            general::build(counts, &request, lengths, codes, self.memory.arena())
        })
    }

    /// Like [`build_u64`](Self::build_u64), for weights of any scale.
    ///
    /// A positive weight always gets a code, and the cost is within 1e-9 of the optimum, relatively.
    ///
    /// # Errors
    /// Those of [`build_u64`](Self::build_u64); a NaN, infinite or negative weight.
    pub fn build_f64(
        &mut self,
        weights: &[f64],
        max_length: u32,
        flags: Flags,
        lengths: &mut [u8],
        codes: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        let request = Request { radix: 2, max_length, flags, method: self.method };
        self.check(&request, weights.len(), lengths, codes.as_deref())?;
        float::check_weights(weights)?;
        in_order(flags, lengths, codes, |lengths, codes| {
            general::build(weights, &request, lengths, codes, self.memory.arena())
        })
    }

    /// Like [`build_u64`](Self::build_u64), for a code with `radix` letters. A codeword is its number's `length`
    /// digits in that base.
    ///
    /// ```
    /// let (mut lengths, mut codes) = ([0; 4], [0; 4]);
    /// llhc::Builder::new(4)?.build_radix(&[1, 2, 3, 4], 3, 8, &mut lengths, Some(&mut codes))?;
    /// assert_eq!((lengths, codes), ([2, 2, 1, 1], [6, 7, 0, 1]));
    /// # Ok::<(), llhc::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`build_u64`](Self::build_u64); a radix below 2; with `codes`, `radix.pow(max_length)` over 2^64.
    pub fn build_radix(
        &mut self,
        counts: &[u64],
        radix: u32,
        max_length: u32,
        lengths: &mut [u8],
        codes: Option<&mut [u64]>,
    ) -> Result<(), Error> {
        require(radix >= 2, Error::BadRadix)?;
        let request = Request { radix, max_length, flags: Flags::NONE, method: self.method };
        self.check(&request, counts.len(), lengths, codes.as_deref())?;
        general::build(counts, &request, lengths, codes, self.memory.arena())
    }

    /// Every check that does not depend on the counts.
    #[inline(always)]
    fn check<W: Word>(
        &self,
        request: &Request,
        symbols: usize,
        lengths: &[u8],
        codes: Option<&[W]>,
    ) -> Result<(), Error> {
        require(symbols <= self.max_symbols, Error::Capacity)?;
        require(lengths.len() == symbols && codes.is_none_or(|codes| codes.len() == symbols), Error::SliceLength)?;
        request.flags.check()?;
        require(request.max_length > 0, Error::ZeroLimit)?;
        require(codes.is_none() || request.codewords() <= 1 << W::BITS, Error::CodewordTooWide)?;
        require(symbols >= 2 || !request.flags.contains(Flags::AT_LEAST_TWO), Error::AlphabetTooSmall)
    }
}

/// Runs `build`, which knows only the canonical orders, and adds the codewords itself for `FIRST_FREE`.
#[inline(always)]
fn in_order<W: Word>(
    flags: Flags,
    lengths: &mut [u8],
    codes: Option<&mut [W]>,
    build: impl FnOnce(&mut [u8], Option<&mut [W]>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (canonical, first_free) = if flags.contains(Flags::FIRST_FREE) { (None, codes) } else { (codes, None) };
    build(lengths, canonical)?;
    if let Some(codes) = first_free {
        first_free::assign(lengths, flags, codes);
    }
    Ok(())
}

impl core::fmt::Debug for Builder<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Builder").field("max_symbols", &self.max_symbols).finish_non_exhaustive()
    }
}
