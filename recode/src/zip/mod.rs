//! The ZIP container, after PKWARE's APPNOTE 6.3.10.
//!
//! The new archive is a copy of the old in which two things change: DEFLATE streams shrink, and so do the fields that
//! count bytes across them. Those are compressed sizes and offsets. Since they only shrink, each keeps its width, and
//! every record keeps the form that its writer gave it.
mod end;
mod entry;
mod layout;
mod obstacle;
mod record;

pub use end::{TAIL_SIZE, ends};
pub use record::LOCAL_HEADER;

use crate::deflate::MAX_WINDOW;
use crate::error::{Error, Obstacle};
use crate::task::{Outcome, Task};
use crate::{memory, parallel, verify};
use entry::Entry;
use layout::Layout;
use record::{Distance, END, SPLIT_MARKS};

/// Whether `head` starts as an archive with no prefix does.
pub fn starts(head: &[u8]) -> bool {
    let unmarked = SPLIT_MARKS.iter().find_map(|mark| head.strip_prefix(*mark)).unwrap_or(head);
    unmarked.starts_with(LOCAL_HEADER) || head.starts_with(END)
}

/// The obstacle of a file in another format that is an archive too.
pub fn polyglot(file: &[u8]) -> Option<Obstacle> {
    end::has_absolute_directory(file).then_some(Obstacle::Polyglot)
}

/// Rewrites every DEFLATE entry's stream, and checks the result.
pub fn recode(file: &[u8], task: &Task) -> Result<Outcome, Error> {
    let Some(layout) = Layout::of(file)? else { return Ok(Outcome::LeftAlone(Obstacle::Split)) };
    let check = |new: &[u8]| verify::zip(layout.archive_in(file), layout.archive_in(new), layout.entries.len());
    // Decoding is far quicker than recoding, so a false size or checksum is looked for first.
    check(file)?;
    if let Some(outcome) = task.stopped_by(|| obstacle::find(&layout)) {
        return Ok(outcome);
    }
    let streams =
        parallel::map(&layout.entries, |entry| shrink(file, entry, task).map_err(|it| it.in_entry(entry.name)))?;
    if streams.iter().all(Option::is_none) {
        return Ok(Outcome::NoGain);
    }
    let new = assemble(&layout, streams)?;
    check(&new)?;
    Ok(Outcome::Smaller(new))
}

/// A shorter stream for the entry, if there is one.
fn shrink(file: &[u8], entry: &Entry, task: &Task) -> Result<Option<Vec<u8>>, Error> {
    let old = &file[entry.data.clone()];
    if !entry.is_recodable {
        (task.progress)(old.len());
        return Ok(None);
    }
    let mut new = memory::with_capacity(old.len())?;
    task.rewrite(old, MAX_WINDOW, &mut new)?;
    Ok((new.len() < old.len()).then_some(new))
}

/// The archive with `streams` in the place of its entries' data.
fn assemble(layout: &Layout, streams: Vec<Option<Vec<u8>>>) -> Result<Vec<u8>, Error> {
    let mut output = memory::with_capacity(layout.file.len())?;
    // From each of these old positions on, bytes have moved up by so much.
    let mut shifts: Vec<(usize, usize)> = memory::with_capacity(streams.len() + 1)?;
    shifts.push((0, 0));
    let mut copied = 0;
    for (entry, stream) in layout.entries.iter().zip(streams) {
        if let Some(stream) = stream {
            output.extend_from_slice(&layout.file[copied..entry.data.start]);
            output.extend_from_slice(&stream);
            copied = entry.data.end;
            shifts.push((copied, copied - output.len()));
        }
    }
    output.extend_from_slice(&layout.file[copied..]);

    let moved = |at: usize| at - shifts[shifts.partition_point(|&(from, _)| from <= at) - 1].1;
    for Distance { field, span } in &layout.distances {
        debug_assert_eq!(field.value, span.len() as u64);
        let value = (moved(span.end) - moved(span.start)) as u64;
        output[moved(field.at)..][..field.width].copy_from_slice(&value.to_le_bytes()[..field.width]);
    }
    Ok(output)
}
