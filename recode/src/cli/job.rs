//! One input, from its reading to its result's writing.
use crate::input::{self, is_standard};
use crate::{replace, system};
use llhc_recode::{Outcome, Recoder};
use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination<'a> {
    InPlace,
    Stdout,
    File(&'a Path),
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("cannot read it: {0}")]
    Read(io::Error),
    #[error("it is a directory: use --recursive")]
    Directory,
    #[error("it is not a regular file, so it cannot be replaced: use --output")]
    Irregular,
    #[error(transparent)]
    Content(#[from] llhc_recode::Error),
    #[error("cannot replace it: {0}")]
    Replace(io::Error),
    #[error("cannot write {0}: {1}")]
    Write(String, io::Error),
}

/// What became of a sound input.
pub enum Done {
    Recoded {
        before: u64,
        after: u64,
    },
    LeftAlone {
        size: u64,
        reason: String,
    },
    /// An earlier argument named the same file.
    Repeated,
}

/// Is told, from any thread, how many more of an input's bytes are done, and how many it has.
type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// What is to be done with every input.
pub struct Job<'a> {
    pub recoder: Recoder,
    pub destination: Destination<'a>,
    pub dry_run: bool,
    pub force: bool,
}

impl Job<'_> {
    pub fn run(&self, path: &Path, progress: Progress) -> Result<Done, Failure> {
        let is_stream = is_standard(path) || system::is_device_name(path);
        let metadata = (!is_stream).then(|| fs::metadata(path)).transpose().map_err(Failure::Read)?;
        match (metadata, self.destination) {
            (Some(metadata), _) if metadata.is_dir() => Err(Failure::Directory),
            (Some(metadata), Destination::InPlace) if metadata.is_file() => self.in_place(path, &metadata, progress),
            (_, Destination::InPlace) => Err(Failure::Irregular),
            (metadata, _) => self.elsewhere(path, metadata.filter(Metadata::is_file), progress),
        }
    }

    fn in_place(&self, path: &Path, metadata: &Metadata, progress: Progress) -> Result<Done, Failure> {
        // A symbolic link stays, and its target is replaced.
        let path = fs::canonicalize(path).map_err(Failure::Read)?;
        let (done, new) = self.recode(&input::read(&path, Some(metadata))?, progress)?;
        match new {
            Some(_) if !self.force && system::has_other_names(&path, metadata) => {
                let reason = "it has other hard links, which would keep the old copy".to_owned();
                return Ok(Done::LeftAlone { size: metadata.len(), reason });
            }
            Some(new) if !self.dry_run => replace::in_place(&path, metadata, &new).map_err(Failure::Replace)?,
            _ => {}
        }
        Ok(done)
    }

    /// An input that does not get smaller is copied.
    fn elsewhere(&self, path: &Path, metadata: Option<Metadata>, progress: Progress) -> Result<Done, Failure> {
        let old = input::read(path, metadata.as_ref())?;
        let (done, new) = self.recode(&old, progress)?;
        let bytes = new.unwrap_or(old);
        match self.destination {
            _ if self.dry_run => {}
            Destination::File(out) => replace::output(out, metadata.as_ref(), &bytes)
                .map_err(|error| Failure::Write(out.display().to_string(), error))?,
            _ => {
                let mut stdout = io::stdout().lock();
                let written = stdout.write_all(&bytes).and_then(|()| stdout.flush());
                written.map_err(|error| Failure::Write("standard output".to_owned(), error))?;
            }
        }
        Ok(done)
    }

    fn recode(&self, old: &[u8], progress: Progress) -> Result<(Done, Option<Vec<u8>>), Failure> {
        let size = old.len() as u64;
        Ok(match self.recoder.recode(old, &|more| progress(more, old.len()))? {
            Outcome::Smaller(new) => (Done::Recoded { before: size, after: new.len() as u64 }, Some(new)),
            Outcome::NoGain => (Done::Recoded { before: size, after: size }, None),
            Outcome::LeftAlone(obstacle) => (Done::LeftAlone { size, reason: obstacle.to_string() }, None),
        })
    }
}
