//! What one call asks for.

use crate::engine::Engine;
use crate::error::{Error, require};
use crate::huffman::flags::Flags;
use crate::simd::Isa;

/// The largest alphabet that a [`Builder`](crate::Builder) can be made for.
pub const MAX_SYMBOLS: usize = 1 << 26;

/// How rows are filled.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    Smawk,
    /// By merging, with vector kernels or without.
    Merge(Option<Isa>),
}

impl Method {
    pub(crate) fn of(engine: Engine) -> Result<Self, Error> {
        Ok(if engine == Engine::Smawk { Self::Smawk } else { Self::Merge(engine.isa()?) })
    }
}

pub(crate) struct Request {
    pub(crate) radix: u32,
    pub(crate) max_length: u32,
    pub(crate) flags: Flags,
    pub(crate) method: Method,
}

impl Request {
    #[inline(always)]
    pub(crate) fn isa(&self) -> Option<Isa> {
        match self.method {
            Method::Smawk => None,
            Method::Merge(isa) => isa,
        }
    }

    /// How many codewords the limit allows, or at least 2^65.
    #[inline(always)]
    pub(crate) fn codewords(&self) -> u128 {
        let length = self.max_length.min(65);
        if self.radix == 2 { 1 << length } else { u128::from(self.radix).saturating_pow(length) }
    }

    /// How many codewords are set aside for no symbol.
    #[inline(always)]
    pub(crate) fn reserved(&self) -> usize {
        self.flags.contains(Flags::RESERVE_ALL_ONES).into()
    }

    /// Fails unless the limit has codewords for `used` symbols and the reserved ones.
    #[inline(always)]
    pub(crate) fn check_room(&self, used: usize) -> Result<(), Error> {
        require((used + self.reserved()) as u128 <= self.codewords(), Error::LimitTooSmall)
    }

    /// How many zero-weight leaves go below `used` symbols: the reserved codeword, or those that fill the lowest node.
    #[inline(always)]
    pub(crate) fn dummies(&self, used: usize) -> usize {
        if self.radix == 2 {
            return self.reserved();
        }
        let merged_away = self.radix as usize - 1;
        (merged_away - (used - 1) % merged_away) % merged_away
    }
}
