//! The six formats.

mod brotli;
mod bzip2;
mod deflate;
mod jpeg;
mod webp;
mod zstd;

use super::spec::Spec;

/// A format that stores its prefix codes as tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// 320 counts: 288 literals and lengths, then 32 distances. The table is a dynamic block's header from HLIT on.
    /// Symbol 256 and at least two distances always get codes. The last two of each list must be 0. The limit is 15.
    Deflate,
    /// 1 to 1128 counts: the whole alphabet, whose size sets a simple code's field width. The table is one prefix
    /// code. A lone symbol has length 0. The limit is 15.
    Brotli,
    /// 1 to 2328 counts: the whole alphabet. The table is one prefix code of lossless WebP. A lone symbol has length
    /// 0. The limit is 15.
    Webp,
    /// Up to 256 counts, at least two of them above 0. The table is a Huffman tree description, in whole bytes. The
    /// limit is 11.
    Zstd,
    /// 3 to 258 counts, which all get codes. The table is the first length and each symbol's steps, from the high bit
    /// of each byte. The limit is 20.
    Bzip2,
    /// Up to 256 counts. The table is a DHT segment's 16 counts and its symbols. If none is used, symbol 0 gets a
    /// code. Effort changes nothing. The limit is 16.
    Jpeg,
}

impl Format {
    pub(super) const ALL: [Self; 6] = [Self::Deflate, Self::Brotli, Self::Webp, Self::Zstd, Self::Bzip2, Self::Jpeg];

    pub(super) const fn spec(self) -> &'static Spec {
        match self {
            Self::Deflate => &deflate::SPEC,
            Self::Brotli => &brotli::SPEC,
            Self::Webp => &webp::SPEC,
            Self::Zstd => &zstd::SPEC,
            Self::Bzip2 => &bzip2::SPEC,
            Self::Jpeg => &jpeg::SPEC,
        }
    }
}
