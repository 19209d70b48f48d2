//! Turns the arguments into the list of inputs, before any file is changed.
use crate::input::{is_foreign, is_standard};
use crate::job::{Done, Failure};
use crate::replace::TEMPORARY_PREFIX;
use llhc_recode::Kind;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// Version control keeps copies of files in these folders, under the hash of their bytes.
const STORES: [&str; 3] = [".git", ".hg", ".svn"];

pub struct Input {
    pub path: PathBuf,
    /// `None` for a pipe or a device.
    pub size: Option<u64>,
    /// Its result, if that is known without reading it.
    pub settled: Option<Result<Done, Failure>>,
}

/// The inputs in the arguments' order, and within a directory in that of their names. `show` gets how many there are
/// so far.
pub fn list(arguments: &[PathBuf], is_recursive: bool, mut show: impl FnMut(usize)) -> Vec<Input> {
    let (mut inputs, mut seen) = (Vec::new(), HashSet::new());
    let mut is_new = |path: &Path| fs::canonicalize(path).map_or(true, |path| seen.insert(path));
    let settled = |path: &Path, result| Input { path: path.to_owned(), size: Some(0), settled: Some(result) };
    for path in arguments {
        let metadata = if is_standard(path) { None } else { fs::metadata(path).ok() };
        if is_recursive && metadata.as_ref().is_some_and(|metadata| metadata.is_dir()) {
            for (path, size) in search(path) {
                match size {
                    Ok(Some(size)) if is_new(&path) => inputs.push(Input { path, size: Some(size), settled: None }),
                    Ok(_) => {}
                    Err(error) => inputs.push(settled(&path, Err(Failure::Read(error)))),
                }
                show(inputs.len());
            }
        } else {
            let size = metadata.filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
            let is_repeated = size.is_some() && !is_new(path);
            let input = Input { path: path.clone(), size, settled: None };
            inputs.push(if is_repeated { settled(path, Ok(Done::Repeated)) } else { input });
        }
    }
    inputs
}

/// Everything under `root`, with its size if it is a file to recode.
fn search(root: &Path) -> impl Iterator<Item = (PathBuf, io::Result<Option<u64>>)> {
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(STORES.contains(&&*name) || name.starts_with(TEMPORARY_PREFIX))
    };
    WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_wanted).map(move |entry| match entry {
        Ok(entry) => (entry.path().to_owned(), size_to_recode(&entry)),
        Err(error) => {
            let path = error.path().unwrap_or(root).to_owned();
            (path, Err(error.into_io_error().unwrap_or_else(|| io::Error::other("it is inside itself"))))
        }
    })
}

fn size_to_recode(entry: &DirEntry) -> io::Result<Option<u64>> {
    if !entry.file_type().is_file() {
        return Ok(None);
    }
    let mut file = File::open(entry.path())?;
    let size = file.metadata()?.len();
    // A shorter file would match a signature's start by chance.
    Ok((size >= Kind::HEAD_SIZE as u64 && !is_foreign(&mut file, size)?).then_some(size))
}
