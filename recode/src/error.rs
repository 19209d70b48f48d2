//! Why a file is refused, and why a sound one is left alone.

/// Why a file could not be recoded.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// It has no bytes.
    #[error("not a gzip or PNG file: it is empty")]
    Empty,
    /// It has neither signature.
    #[error("not a gzip or PNG file")]
    Foreign,
    /// It ends inside the named part.
    #[error("truncated: it ends inside {0}")]
    Truncated(&'static str),
    /// It breaks the stated rule of its format.
    #[error("corrupt: {0}")]
    Corrupt(String),
    /// The checking decoder did not find the old content in the new file.
    #[error("the recoded file failed its check, which is a bug in llhc-recode")]
    Mismatch,
    /// The allocator refused memory for this file.
    #[error("not enough memory")]
    OutOfMemory,
    /// llhc refused a call.
    #[error(transparent)]
    Library(#[from] llhc::Error),
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

impl Error {
    #[cold]
    pub(crate) fn corrupt(cause: &str) -> Self {
        Self::Corrupt(cause.to_owned())
    }
}

/// Fails with [`Error::Corrupt`] unless `condition` holds.
#[inline]
pub(crate) fn require(condition: bool, cause: &str) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::corrupt(cause)) }
}

/// A part of a file that may depend on the exact compressed bytes.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    /// A gzip member has an extra field.
    #[error("it has a gzip extra field, which may index the data by offset, as in BGZF and dictzip")]
    ExtraField,
    /// A PNG has Apple's `iDOT`.
    #[error("its iDOT chunk indexes the image data by offset, and is unsafe to copy")]
    Offsets,
    /// A PNG has Apple's `CgBI`.
    #[error("its CgBI chunk marks Apple's own variant of PNG")]
    AppleVariant,
    /// A PNG has the named chunk, which holds a signature.
    #[error("its {0} chunk signs the file's bytes, and is unsafe to copy")]
    Signed(String),
    /// A PNG has the named chunk, which is critical or marked as depending on the image data.
    #[error("its {0} chunk is unknown and unsafe to copy")]
    UnknownChunk(String),
}
