//! What a container's code is given for one file, and what it gives back.
use crate::deflate::Rewriter;
use crate::error::{Error, Obstacle};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Is told, from any thread, that so many more of a file's bytes are done.
pub type Progress<'a> = &'a (dyn Fn(usize) + Sync);

/// What came of a sound file.
#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A smaller file, in which the checking decoder found the same content.
    Smaller(Vec<u8>),
    /// New codes would not save a byte.
    NoGain,
    /// Recoding would break something.
    LeftAlone(Obstacle),
}

impl Outcome {
    pub(crate) fn of(old: &[u8], new: Vec<u8>) -> Self {
        if new.len() < old.len() { Self::Smaller(new) } else { Self::NoGain }
    }
}

/// The rewriters that no thread is using. There are never more than there were streams in work at once.
pub struct Rewriters {
    effort: u32,
    idle: Mutex<Vec<Rewriter>>,
}

impl Rewriters {
    pub fn new(effort: u32) -> Result<Self, Error> {
        Ok(Self { effort, idle: Mutex::new(vec![Rewriter::new(effort)?]) })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Rewriter>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Task<'a> {
    pub rewriters: &'a Rewriters,
    pub is_forced: bool,
    pub progress: Progress<'a>,
}

impl Task<'_> {
    /// The outcome for a file in which `find` finds an obstacle, unless obstacles are to be ignored.
    pub fn stopped_by(&self, find: impl FnOnce() -> Option<Obstacle>) -> Option<Outcome> {
        if self.is_forced { None } else { find().map(Outcome::LeftAlone) }
    }

    /// Appends to `output` the DEFLATE stream that `input` starts with, and returns how many bytes of `input` that was.
    pub fn rewrite(&self, input: &[u8], window: u32, output: &mut Vec<u8>) -> Result<usize, Error> {
        let idle = self.rewriters.idle().pop();
        let mut rewriter = idle.map_or_else(|| Rewriter::new(self.rewriters.effort), Ok)?;
        let mut reported = 0;
        let result = rewriter.rewrite(input, window, output, |done: usize| {
            (self.progress)(done.saturating_sub(reported));
            reported = reported.max(done);
        });
        // What it had taken when memory ran out goes back, for the other files.
        if result != Err(Error::OutOfMemory) {
            self.rewriters.idle().push(rewriter);
        }
        result
    }
}
