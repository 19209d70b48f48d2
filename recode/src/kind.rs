//! Tells the formats apart by their content.
use crate::error::Error;
use crate::signature::{begins_like, contains};
use crate::{gzip, png, zip};

/// A format that can be recoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// RFC 1952.
    Gzip,
    /// PNG, still or animated.
    Png,
    /// ZIP, and all that is built on it.
    Zip,
}

impl Kind {
    /// How many of a file's first bytes [`Kind::of`] needs.
    pub const HEAD_SIZE: usize = png::SIGNATURE.len();
    /// How many of its last bytes.
    pub const TAIL_SIZE: usize = zip::TAIL_SIZE;

    /// Tells the format from a file's first and last bytes. The last matter only to a ZIP with a prefix.
    pub fn of(head: &[u8], tail: &[u8]) -> Result<Self, Error> {
        match head {
            [] => Err(Error::Empty),
            _ if gzip::starts(head) => Ok(Self::Gzip),
            _ if begins_like(head, png::SIGNATURE) => Ok(Self::Png),
            _ if zip::starts(head) || zip::ends(tail) => Ok(Self::Zip),
            _ => Err(Error::Foreign),
        }
    }

    /// Whether a ZIP entry may start somewhere in these bytes, for an input whose end cannot be seen yet.
    pub fn may_hold_zip(bytes: &[u8]) -> bool {
        contains(bytes, zip::LOCAL_HEADER)
    }
}
