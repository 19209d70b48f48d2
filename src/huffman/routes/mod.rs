//! The three routes from counts to a code. Counts of 32 bits try them in this order, and all others take the last.
//!
//! | Route | Takes |
//! |---|---|
//! | `small` | Up to 32 symbols, in registers and on the stack |
//! | `packed` | Up to 4096 symbols, with vectors |
//! | `general` | Anything |
//!
//! The first two decline, before they write anything, the input that they cannot take.

pub(super) mod general;
pub(super) mod packed;
mod small;

use crate::error::Error;
use crate::huffman::flags::Flags;
use crate::huffman::request::{Method, Request};
use crate::memory::Arena;
use crate::simd::Isa;

/// Takes a `request` that has passed the builder's checks.
#[inline(always)]
pub(super) fn build(
    counts: &[u32],
    request: &Request,
    lengths: &mut [u8],
    mut codes: Option<&mut [u32]>,
    mut arena: Arena<'_>,
) -> Result<(), Error> {
    if small::build(counts, request, lengths, codes.as_deref_mut()) {
        return Ok(());
    }
    packed::build(counts, request, lengths, codes.as_deref_mut(), arena.scope())
        .unwrap_or_else(|| general::build(counts, request, lengths, codes, arena))
}

/// The most of its arena that `build_binary` needs. `budget` checks this against the routes.
pub(crate) const fn build_binary_scratch(symbols: usize) -> usize {
    24 * symbols + 4096
}

/// `Builder::build` for callers within the crate, whose arguments are sound.
pub(crate) fn build_binary(
    isa: Option<Isa>,
    counts: &[u32],
    max_length: u32,
    flags: Flags,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
    arena: Arena<'_>,
) -> Result<(), Error> {
    build(counts, &Request { radix: 2, max_length, flags, method: Method::Merge(isa) }, lengths, codes, arena)
}
