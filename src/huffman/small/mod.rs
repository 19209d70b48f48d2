//! The route for small alphabets, which needs no scratch memory.

pub(super) mod path;
mod pool;
pub(super) mod portable;
mod rows;
pub(super) mod vector;
mod words;

use super::flags::Flags;
use super::request::{Method, Request};
use path::MAX_SMALL;

/// Whether this route is worth trying.
#[inline(always)]
pub(super) fn suits(symbols: usize, flags: Flags) -> bool {
    symbols <= MAX_SMALL && !flags.contains(Flags::RESERVE_ALL_ONES)
}

/// Returns `false`, with no output written, if the input needs another route.
#[inline(always)]
pub(crate) fn build(counts: &[u32], request: &Request, lengths: &mut [u8], codes: Option<&mut [u32]>) -> bool {
    let Request { max_length, flags, .. } = *request;
    suits(counts.len(), flags)
        && match request.method {
            Method::Smawk => false,
            Method::Merge(None) => portable::build(counts, max_length, flags, lengths, codes, None),
            Method::Merge(Some(isa)) => vector::build(isa, counts, max_length, flags, lengths, codes, None),
        }
}
