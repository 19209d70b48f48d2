//! The part of a table builder's memory that the search for block ends keeps for itself.

use super::formats::Format;

/// The bytes that the search holds while it builds tables in the rest.
pub(crate) const fn for_split(_format: Format, _effort: u32) -> usize {
    0
}
