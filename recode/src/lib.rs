//! The inside of the `llhc-recode` program, a library only so that its tests and its fuzzer can call it. It is no
//! stable interface.
//!
//! `gzip`, `png` and `zip` find a file's DEFLATE streams, `deflate` rewrites them, and `verify` has a decoder that
//! shares no code with this one read both files.
mod deflate;
mod error;
mod gzip;
mod kind;
mod memory;
mod parallel;
mod png;
mod signature;
mod task;
mod verify;
mod zip;

pub use error::{Error, Obstacle};
pub use kind::Kind;
pub use task::{Outcome, Progress};

use task::{Rewriters, Task};

/// Recodes files at one effort. Any number of threads may share it.
pub struct Recoder {
    rewriters: Rewriters,
    is_forced: bool,
}

impl Recoder {
    /// `effort` is that of llhc's table search.
    pub fn new(effort: u32) -> Result<Self, Error> {
        Ok(Self { rewriters: Rewriters::new(effort)?, is_forced: false })
    }

    /// Whether to recode a file in spite of an [`Obstacle`], where that can be done. Its content is checked as ever.
    #[must_use]
    pub fn forced(self, is_forced: bool) -> Self {
        Self { is_forced, ..self }
    }

    /// Recodes a whole file. An archive's entries and a picture's frames are spread over the caller's rayon pool.
    pub fn recode(&self, file: &[u8], progress: Progress) -> Result<Outcome, Error> {
        let task = Task { rewriters: &self.rewriters, is_forced: self.is_forced, progress };
        let kind = Kind::of(file, file)?;
        let outcome = match kind {
            Kind::Gzip => gzip::recode(file, &task)?,
            Kind::Png => png::recode(file, &task)?,
            // It has its checksums tested first.
            Kind::Zip => return zip::recode(file, &task),
        };
        // The checking decoder tests the checksums, so it also runs on a file that stays.
        let result = if let Outcome::Smaller(smaller) = &outcome { smaller } else { file };
        match (kind, &outcome) {
            (Kind::Gzip, _) => verify::gzip(file, result)?,
            // Such a chunk may change what the image data means. Each chunk's CRC has been tested.
            (_, Outcome::LeftAlone(obstacle)) if !matches!(obstacle, Obstacle::Trailing | Obstacle::Polyglot) => {}
            _ => verify::png(file, result)?,
        }
        Ok(outcome)
    }
}
