//! Why a file is refused, and why a sound one is left alone.

/// Why a file could not be recoded.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// It has no bytes.
    #[error("not a gzip, PNG or ZIP file: it is empty")]
    Empty,
    /// It has no known signature.
    #[error("not a gzip, PNG or ZIP file")]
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

    /// Names the ZIP entry that has this fault.
    #[cold]
    pub(crate) fn in_entry(self, name: &[u8]) -> Self {
        match self {
            Self::Corrupt(cause) => Self::Corrupt(format!("entry {}: {cause}", quoted(name))),
            Self::Truncated(_) => Self::corrupt("its stream runs past its compressed size").in_entry(name),
            other => other,
        }
    }
}

/// A name from an archive, in a form that cannot act on a terminal or fill it.
pub(crate) fn quoted(name: &[u8]) -> String {
    const MOST_BYTES: usize = 200;
    let (shown, mark) = if name.len() > MOST_BYTES { (&name[..MOST_BYTES], "...") } else { (name, "") };
    let parts =
        shown.utf8_chunks().map(|part| format!("{}{}", part.valid().escape_debug(), part.invalid().escape_ascii()));
    format!("\"{}{mark}\"", parts.collect::<String>())
}

/// Fails with [`Error::Corrupt`] unless `condition` holds.
#[inline]
pub(crate) fn require(condition: bool, cause: &str) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::corrupt(cause)) }
}

/// A part of a file that may depend on the exact compressed bytes.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    /// Bytes other than zeros follow the file's own end.
    #[error("it has trailing bytes, which may hold offsets or a signature")]
    Trailing,
    /// A gzip or PNG file can also be opened as a ZIP.
    #[error("it is also a ZIP archive, whose offsets count from the file's start")]
    Polyglot,
    /// A gzip member's or a ZIP's comment looks like a signature.
    #[error("its comment seems to hold a signature of the file's bytes")]
    SignedComment,
    /// A gzip file starts as Alpine's packages and their indexes do.
    #[error("it is an Alpine package or index, whose signature and checksums cover the compressed bytes")]
    AlpinePackage,
    /// A gzip file holds WARC or ARC records.
    #[error("it is a web archive (WARC or ARC), whose records are indexed by offset")]
    WebArchive,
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
    /// A ZIP is one of several files.
    #[error("it is part of a split archive")]
    Split,
    /// A ZIP has Android's signatures before its directory.
    #[error("its APK signing block signs the file's bytes")]
    SigningBlock,
    /// A ZIP has PKWARE's digital signature.
    #[error("its central directory has a digital signature")]
    SignedDirectory,
    /// A ZIP has the named entry, which describes the archive's bytes.
    #[error("its entry {0} signs or indexes the compressed bytes")]
    SigningEntry(String),
    /// A ZIP has the named stored entry at a chosen offset.
    #[error("its stored entry {0} is aligned on purpose, and would move")]
    Aligned(String),
    /// A ZIP has bytes that belong to no record, from this offset on.
    #[error("nothing accounts for the bytes between its entries or records, at offset {0}")]
    Gap(usize),
    /// A ZIP follows something other than a launcher.
    #[error("the bytes before its first entry may sign the archive or record its size")]
    Prefix,
}
