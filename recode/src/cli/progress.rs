//! A line of progress on standard error, if that is a terminal and the work lasts.
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Progress {
    /// When to draw next; `None` for never.
    due: Option<Instant>,
    /// The width of the line that is showing.
    width: usize,
    /// Whether a report has taken the line's place, so that it should come back at once.
    is_displaced: bool,
}

impl Progress {
    pub fn new(is_quiet: bool) -> Self {
        let due = (!is_quiet && stderr().is_terminal()).then(|| Instant::now() + DELAY);
        Self { due, width: 0, is_displaced: false }
    }

    pub fn is_shown(&self) -> bool {
        self.due.is_some()
    }

    pub fn show_search(&mut self, found: usize) {
        self.draw(|| format!("looking for files: {found} found"));
    }

    /// The run is at this file, counted from 1, and has done `done` of all the files' `size` bytes.
    pub fn show(&mut self, file: usize, files: usize, done: u64, size: u64) {
        self.draw(|| format!("recoding file {file} of {files}: {:3}%", done.min(size) * 100 / size.max(1)));
    }

    fn draw(&mut self, line: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| self.is_displaced || Instant::now() >= due) {
            let line = format!("\r{:1$}", line(), self.width);
            let _ = stderr().write_all(line.as_bytes());
            *self = Self { due: Some(Instant::now() + INTERVAL), width: line.len() - 1, is_displaced: false };
        }
    }

    pub fn clear(&mut self) {
        if self.width > 0 {
            let _ = stderr().write_all(format!("\r{:1$}\r", "", self.width).as_bytes());
            (self.width, self.is_displaced) = (0, true);
        }
    }
}
