//! The route for small alphabets, which needs no scratch memory.
//!
//! `portable` and `vector` are its two forms. The second merges all `rows` if the limit binds, and hands the codes of
//! code lengths to `narrow`.

mod narrow;
mod path;
mod portable;
mod rows;
mod vector;

use crate::huffman::flags::Flags;
use crate::huffman::request::{Method, Request};
use path::MAX_SMALL;

/// Returns `false`, with no output written, if the input needs another route.
#[inline(always)]
pub(crate) fn build(counts: &[u32], request: &Request, lengths: &mut [u8], codes: Option<&mut [u32]>) -> bool {
    let Request { max_length, flags, .. } = *request;
    counts.len() <= MAX_SMALL
        && !flags.contains(Flags::RESERVE_ALL_ONES)
        && match request.method {
            Method::Smawk => false,
            Method::Merge(None) => portable::build(counts, max_length, flags, lengths, codes),
            Method::Merge(Some(isa)) => vector::build(isa, counts, max_length, flags, lengths, codes),
        }
}
