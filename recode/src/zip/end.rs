//! The records at an archive's end, which lead to its central directory.
use super::record::{CENTRAL_HEADER, Distance, END, END64, Field, LOCATOR, Record, SPLIT_MARKS, after};
use crate::error::{Error, require};
use std::ops::Range;

const END_SIZE: usize = 22;
const END64_SIZE: usize = 56;
const LOCATOR_SIZE: usize = 20;
/// The end record is looked for in so many last bytes: itself, and the longest comment.
pub const TAIL_SIZE: usize = END_SIZE + u16::MAX as usize;

pub struct End {
    /// Where offsets count from: 0, or the end of a prefix that was simply put in front.
    pub base: usize,
    pub directory: Range<usize>,
    /// The number of entries.
    pub count: Field,
    /// Where the first of the end records starts.
    pub start: usize,
    pub comment: Range<usize>,
    pub distances: Vec<Distance>,
}

/// Whatever looks like an end record with all its comment, from the last to the first.
fn candidates(file: &[u8]) -> impl Iterator<Item = (Record<'_>, Range<usize>)> {
    let records = (file.len().saturating_sub(TAIL_SIZE)..file.len()).rev().filter(|&at| file[at] == END[0]);
    records
        .filter_map(|at| Record::at(file, at, END, END_SIZE))
        .map(|record| (record, record.end()..record.end() + record.short(20)))
        .filter(|(_, comment)| comment.end <= file.len())
}

/// Whether an archive ends exactly where `tail` does.
pub fn ends(tail: &[u8]) -> bool {
    candidates(tail).any(|(_, comment)| comment.end == tail.len())
}

/// Whether an end record has a directory at an offset that counts from the start of `file`.
pub fn has_absolute_directory(file: &[u8]) -> bool {
    candidates(file).any(|(record, _)| has_central_header(file, after(0, record.field(16, 4).value)))
}

fn has_central_header(file: &[u8], at: usize) -> bool {
    Record::at(file, at, CENTRAL_HEADER, CENTRAL_HEADER.len()).is_some()
}

/// Zip64's end record and its locator, if they come before the end record at `end`.
fn zip64_records(file: &[u8], end: usize) -> Option<(Record<'_>, Record<'_>)> {
    let locator = Record::at(file, end.checked_sub(LOCATOR_SIZE)?, LOCATOR, LOCATOR_SIZE)?;
    // The locator's offset may leave out a prefix, so the place of a record with no extensible data is tried first.
    let starts = [locator.start.checked_sub(END64_SIZE)?, after(0, locator.field(8, 8).value)];
    let mut records = starts.into_iter().filter_map(|start| Record::at(file, start, END64, END64_SIZE));
    // A record's size leaves out its first 12 bytes.
    let reaches_locator = |record: &Record| after(record.start + 12, record.field(4, 8).value) == locator.start;
    records.find(|record| record.end() <= locator.start && reaches_locator(record)).map(|record| (record, locator))
}

impl End {
    /// `None` for a part of a split archive.
    pub fn of(file: &[u8]) -> Result<Option<Self>, Error> {
        let exact = candidates(file).find(|(_, comment)| comment.end == file.len());
        let Some((classic, comment)) = exact.or_else(|| candidates(file).next()) else {
            let is_first_part = file.starts_with(SPLIT_MARKS[0]);
            return if is_first_part {
                Ok(None)
            } else {
                Err(Error::Truncated("a ZIP archive, before its end record"))
            };
        };
        let zip64 = zip64_records(file, classic.start);
        // This disk's number, that of the directory's disk, and the directory's entries, size and offset.
        let narrow = [(4, 2), (6, 2), (10, 2), (12, 4), (16, 4)].map(|(at, width)| classic.field(at, width));
        let wide =
            |record: Record| [(16, 4), (20, 4), (32, 8), (40, 8), (48, 8)].map(|(at, width)| record.field(at, width));
        let [disk, directory_disk, count, size, offset] = zip64.map_or(narrow, |(record, _)| wide(record));
        if disk.value != 0 || directory_disk.value != 0 {
            return Ok(None);
        }

        let start = zip64.map_or(classic.start, |(record, _)| record.start);
        let (size, stated) = (after(0, size.value), after(0, offset.value));
        require(stated.saturating_add(size) <= start, "the central directory's size or offset is false")?;
        // If it does not reach the end records, then either the offsets leave out a prefix, or a gap follows it.
        let has_gap = !has_central_header(file, start - size) && has_central_header(file, stated);
        let base = if has_gap { 0 } else { start - size - stated };
        let directory = base + stated..base + stated + size;

        let mut distances = vec![Distance { field: offset, span: base..directory.start }];
        if let Some((_, locator)) = zip64 {
            let [.., narrow_offset] = narrow;
            let agrees = narrow_offset.is_full() || narrow_offset.value == offset.value;
            require(agrees, "the two end records disagree on the central directory's offset")?;
            if !narrow_offset.is_full() {
                distances.push(Distance { field: narrow_offset, span: base..directory.start });
            }
            let field = locator.field(8, 8);
            require(after(base, field.value) == start, "the Zip64 locator's offset is false")?;
            distances.push(Distance { field, span: base..start });
        }
        Ok(Some(Self { base, directory, count, start, comment, distances }))
    }
}
