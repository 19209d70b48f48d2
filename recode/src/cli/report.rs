//! A line for each file, the total, and the exit status.
use crate::input::is_standard;
use crate::job::{Done, Failure};
use std::io::{Write, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

#[derive(Default)]
pub struct Report {
    stdout_has_data: bool,
    is_quiet: bool,
    files: usize,
    before: u64,
    after: u64,
    failed: usize,
}

impl Report {
    pub fn new(stdout_has_data: bool, is_quiet: bool) -> Self {
        Self { stdout_has_data, is_quiet, ..Self::default() }
    }

    pub fn add(&mut self, path: &Path, result: Result<Done, Failure>) {
        self.files += 1;
        let name = if is_standard(path) { "standard input".into() } else { path.to_string_lossy() };
        // A name's control characters would act on the terminal.
        let name = name.replace(char::is_control, "?");
        let (before, after, text) = match result {
            Ok(Done::Recoded { before, after }) => (before, after, saving(before, after)),
            Ok(Done::LeftAlone { size, reason }) => (size, size, format!("left alone: {reason}")),
            Ok(Done::Repeated) => (0, 0, "already done under an earlier name".to_owned()),
            Err(failure) => {
                self.failed += 1;
                let _ = writeln!(stderr(), "llhc-recode: {name}: {failure}");
                return;
            }
        };
        self.before += before;
        self.after += after;
        self.print(&format!("{name}: {text}"));
    }

    pub fn finish(self, dry_run: bool) -> ExitCode {
        if self.before > 0 {
            let failed = if self.failed > 0 { format!("; {} failed", self.failed) } else { String::new() };
            let note = if dry_run { "; dry run, nothing written" } else { "" };
            self.print(&format!("total: {}{failed}{note}", saving(self.before, self.after)));
        } else if self.files == 0 {
            self.print("found no gzip, PNG or ZIP file");
        }
        if self.failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    /// A closed pipe, as after `| head`, does not stop the work.
    fn print(&self, line: &str) {
        if !self.is_quiet {
            let _ = if self.stdout_has_data { writeln!(stderr(), "{line}") } else { writeln!(stdout(), "{line}") };
        }
    }
}

fn saving(before: u64, after: u64) -> String {
    let saved = before - after;
    format!("{before} -> {after} bytes, saved {saved} ({:.2}%)", 100.0 * saved as f64 / before as f64)
}
