//! How a coder's memory is divided.

use super::code::{Code, Shape};
use super::{decode, message};
use crate::memory::{ALIGNMENT_LOSS, Arena, bytes_for};
use crate::simd::Isa;

/// The most symbols that two bytes can tell apart.
const MAX_ALPHABET: usize = 1 << 16;
/// Every byte has a slot in the tables that are indexed by symbol, so that a byte needs no check.
const MIN_SLOTS: usize = 256;

/// The parts keep their places from call to call, and all but the arena keep their contents.
pub(super) struct Parts<'a> {
    pub(super) isa: Option<Isa>,
    pub(super) max_symbols: usize,
    pub(super) code: Code<'a>,
    /// The encoder's, by symbol.
    pub(super) entries: &'a mut [u64],
    pub(super) decoder: &'a mut decode::Workspace,
    pub(super) arena: Arena<'a>,
}

impl<'a> Parts<'a> {
    pub(super) const fn size(max_symbols: usize) -> Option<usize> {
        if max_symbols > MAX_ALPHABET {
            return None;
        }
        let slots = Self::slots(max_symbols);
        let fixed = ALIGNMENT_LOSS + bytes_for::<decode::Workspace>(1) + bytes_for::<Shape>(1);
        Some(fixed + bytes_for::<u16>(slots) + bytes_for::<u64>(slots) + message::scratch(slots))
    }

    pub(super) const fn slots(max_symbols: usize) -> usize {
        if max_symbols < MIN_SLOTS { MIN_SLOTS } else { max_symbols }
    }

    #[inline(never)]
    pub(super) fn new(mut arena: Arena<'a>, isa: Option<Isa>, max_symbols: usize) -> Self {
        let (decoder, shape) = (&mut arena.take(1)[0], &mut arena.take(1)[0]);
        let (sorted, entries) = (arena.take(Self::slots(max_symbols)), arena.take(Self::slots(max_symbols)));
        Self { isa, max_symbols, code: Code { shape, sorted }, entries, decoder, arena }
    }
}
