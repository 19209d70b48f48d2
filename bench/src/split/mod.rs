//! The estimate and the search for block ends. `docs/blocks.md` explains the output.

mod calls;
mod estimate;
mod exact;
mod files;
mod gzip;
mod picture;

use crate::library::Library;

const USAGE: &str = "usage: llhc-bench LIBRARY --split estimate FOLDER...
       llhc-bench LIBRARY --split (files | bytes | exact) FILE.gz...
       llhc-bench LIBRARY --split picture FILE.gz PICTURE.svg";

const EFFORTS: [u32; 4] = [0, 1, 2, 3];

struct File {
    path: String,
    parsed: gzip::Parsed,
}

impl File {
    fn read(path: &str) -> Result<Self, String> {
        let bytes = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
        let parsed = gzip::parse(&bytes).filter(|parsed| !parsed.symbols.is_empty());
        Ok(Self { path: path.into(), parsed: parsed.ok_or_else(|| format!("{path}: no gzip file, or an empty one"))? })
    }

    fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

pub fn run(library: &Library, arguments: &[&str]) -> Result<(), String> {
    let read_all = || arguments[1..].iter().map(|path| File::read(path)).collect::<Result<Vec<_>, _>>();
    match *arguments {
        ["estimate", _, ..] => estimate::run(library, &arguments[1..]),
        ["files", _, ..] => files::run(library, &read_all()?),
        ["bytes", _, ..] => files::run_bytes(library, &read_all()?),
        ["exact", _, ..] => exact::run(library, &read_all()?),
        ["picture", file, to] => {
            std::fs::write(to, picture::draw(library, &File::read(file)?)?).map_err(|error| format!("{to}: {error}"))
        }
        _ => Err(USAGE.into()),
    }
}
