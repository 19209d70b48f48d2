//! Sets of recorded blocks.

use crate::formats::{Block, Format};
use crate::sets::{Line, read_folder};
use std::path::Path;

pub struct Set {
    /// Its folder and its file.
    pub name: String,
    pub format: &'static Format,
    pub blocks: Vec<Block>,
    /// What its encoder spent on each block.
    pub encoder_bits: Vec<u64>,
    /// What a slow search needed for them all. It is the encoder's sum if there was no search.
    pub searched_bits: u64,
}

/// Reads each `NAME.txt` of `folders`: a block a line, as `encoder_bits searched_bits count0 count1 ...`.
pub fn read(folders: &[&str]) -> Result<Vec<Set>, String> {
    let mut sets = Vec::new();
    for folder in folders {
        let prefix = Path::new(folder).file_name().unwrap_or_default().to_string_lossy();
        for (stem, lines) in read_folder(folder)?.into_iter().filter(|(_, lines)| !lines.is_empty()) {
            let (name, format) = (format!("{prefix}/{stem}"), Format::of_set(&stem)?);
            let encoder_bits = lines.iter().map(|line| line.figures[0]).collect();
            let searched_bits = lines.iter().map(|line| line.figures[1]).sum();
            let block = |line: Line| Block::new(format, line.counts).map_err(|error| format!("{name}: {error}"));
            let blocks = lines.into_iter().map(block).collect::<Result<_, _>>()?;
            sets.push(Set { name, format, blocks, encoder_bits, searched_bits });
        }
    }
    sets.sort_by_key(|set| set.format.id);
    Ok(sets)
}
