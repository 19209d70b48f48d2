//! What the search for block ends needs of a table builder: each format's bounds, and a part of its memory.

use super::formats::Format;

/// The least and the most symbols. Called in a constant, this links none of the format's code.
pub(crate) const fn alphabets(format: Format) -> [usize; 2] {
    format.spec().alphabet
}

/// The longest codeword.
pub(crate) const fn limit(format: Format) -> u32 {
    format.spec().limit
}

/// The bytes that the search holds while it builds tables in the rest. `blocks` asserts that they suffice.
pub(crate) const fn for_split(format: Format, _effort: u32) -> usize {
    match format {
        // Three histograms and two sets of lengths, each rounded up to a cache line.
        Format::Deflate | Format::Brotli | Format::Zstd => 14 * alphabets(format)[1].next_multiple_of(64),
        _ => 0,
    }
}
