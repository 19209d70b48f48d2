//! The ways in which formats store a sequence of lengths.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grammar {
    /// A token for each length, or for a run. A repeat copies the last length, zero or not, but never follows a run
    /// of zeros.
    Deflate,
    /// Likewise, but a repeat copies the last length that is not zero.
    Webp,
    /// As in WebP, but consecutive repeats multiply, and so do runs of zeros, which have one token.
    Brotli,
    /// A token for each length, and no runs.
    Single,
    /// Two bits for each step from one length to the next. No length is zero.
    Delta,
    /// The table's size does not depend on the lengths.
    Fixed,
}

impl Grammar {
    /// Whether a repeat skips back over zeros.
    pub(super) fn remembers(self) -> bool {
        matches!(self, Self::Webp | Self::Brotli)
    }
}

/// The length that a repeat copies before any has been given, in a grammar that remembers.
pub(super) const FIRST_REMEMBERED: u8 = 8;
