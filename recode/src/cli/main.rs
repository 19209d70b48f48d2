//! The `llhc-recode` command. docs/recode.md is its manual.
mod batch;
mod input;
mod job;
mod progress;
mod replace;
mod report;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;
mod walk;

use clap::{CommandFactory, Parser, error::ErrorKind};
use input::is_standard;
use job::{Destination, Job};
use llhc_recode::Recoder;
use progress::Progress;
use report::Report;
use std::io::{IsTerminal, stdin, stdout};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  llhc-recode page.1.gz app.jar icons/*.png   Recode these files in place
  llhc-recode -r assets                       Recode every gzip, PNG and ZIP file in a folder
  llhc-recode -rn assets                      Only print what that would save
  llhc-recode icon.png -o small.png           Keep the original
  gzip -9 <page.1 | llhc-recode -q >page.1.gz";

/// Makes gzip, PNG and ZIP files smaller with better Huffman codes and blocks. Run it after any other optimiser.
///
/// Files are known by their content, so jars, wheels, EPUBs and office documents count as ZIP. A file is replaced only
/// if it got smaller and an independent decoder finds the same content in it. The exit status is 1 if any file could
/// not be read, decoded or written; the others are still done.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Arguments {
    /// Files to recode in place. With none, or with -, standard input goes to standard output
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write the one input's result to OUT, or to standard output for -
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// How hard to search, from 0, the fastest, to 3, the smallest
    #[arg(short, long, default_value_t = llhc::MAX_EFFORT)]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=i64::from(llhc::MAX_EFFORT)))]
    effort: u32,

    /// Print the savings, and write nothing
    #[arg(short = 'n', long)]
    dry_run: bool,

    /// Walk directories, following no links and passing over other kinds of file
    #[arg(short, long)]
    recursive: bool,

    /// Print only errors
    #[arg(short, long)]
    quiet: bool,

    /// Use N threads [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    /// Also recode files that would be left alone, though that may break their signatures, offsets or hard links
    #[arg(short, long)]
    force: bool,
}

impl Arguments {
    /// Where results go, or what is wrong with the arguments.
    fn destination(&self) -> Result<Destination<'_>, &'static str> {
        let reads_stdin = self.files.iter().any(|file| is_standard(file));
        let destination = match &self.output {
            Some(_) if self.files.len() > 1 => return Err("--output takes one input"),
            Some(_) if self.recursive && self.files[0].is_dir() => return Err("--output takes no directory"),
            _ if reads_stdin && self.files.len() > 1 => return Err("standard input cannot be one of several inputs"),
            _ if reads_stdin && stdin().is_terminal() => return Err("give a file, or pipe one to standard input"),
            Some(path) if is_standard(path) => Destination::Stdout,
            Some(path) if !reads_stdin && same_file(path, &self.files[0]) => Destination::InPlace,
            Some(path) if system::is_stdout(path) => Destination::Stdout,
            Some(path) => Destination::File(path),
            None if reads_stdin => Destination::Stdout,
            None => Destination::InPlace,
        };
        if destination == Destination::Stdout && !self.dry_run && stdout().is_terminal() {
            return Err("compressed data is not written to a terminal: redirect it, or use --output");
        }
        Ok(destination)
    }
}

/// Whether both paths lead to one name of a regular file.
fn same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b && a.is_file())
}

fn main() -> ExitCode {
    let mut arguments = Arguments::parse_from(system::arguments());
    if arguments.files.is_empty() {
        arguments.files.push("-".into());
    }
    let destination = arguments
        .destination()
        .unwrap_or_else(|message| Arguments::command().error(ErrorKind::ArgumentConflict, message).exit());
    system::survive_file_size_limit();
    run(&arguments, destination).unwrap_or_else(|error| {
        eprintln!("llhc-recode: {error}");
        ExitCode::FAILURE
    })
}

fn run(arguments: &Arguments, destination: Destination) -> Result<ExitCode, Box<dyn std::error::Error>> {
    let &Arguments { effort, dry_run, recursive, quiet, threads, force, .. } = arguments;
    let job = Job { recoder: Recoder::new(effort)?.forced(force), destination, dry_run, force };
    let mut progress = Progress::new(quiet);
    let inputs = walk::list(&arguments.files, recursive, |found| progress.show_search(found));
    let pool = batch::start_threads(threads, &inputs)?;
    let mut report = Report::new(destination == Destination::Stdout && !dry_run, quiet);
    batch::run(&pool, &job, inputs, &mut report, progress);
    Ok(report.finish(dry_run))
}
