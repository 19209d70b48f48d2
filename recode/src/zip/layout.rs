//! A whole archive: where each entry lies, and every field that depends on that.
use super::end::End;
use super::entry::{Entry, Listing};
use super::record::{DIGITAL_SIGNATURE, Distance, LOCAL_HEADER};
use crate::error::{Error, quoted, require};
use crate::memory;

pub struct Layout<'a> {
    pub file: &'a [u8],
    pub end: End,
    /// In the order of their data, which need not be the directory's. They do not overlap.
    pub entries: Vec<Entry<'a>>,
    pub distances: Vec<Distance>,
    pub has_signed_directory: bool,
}

impl<'a> Layout<'a> {
    /// `None` for a part of a split archive.
    pub fn of(file: &'a [u8]) -> Result<Option<Self>, Error> {
        let Some(mut end) = End::of(file)? else { return Ok(None) };
        // That end record is of an archive stored inside this one, whose own is lost.
        if file.starts_with(LOCAL_HEADER) && end.base > 0 && end.comment.end < file.len() {
            return Err(Error::Truncated("a ZIP archive, before its end record"));
        }
        let (mut listings, mut at) = (Vec::new(), end.directory.start);
        while let Some(listing) = Listing::at(&file[..end.directory.end], at, end.base) {
            at = listing.next;
            memory::push(&mut listings, listing)?;
        }
        let has_signed_directory = file[at..].starts_with(DIGITAL_SIGNATURE);
        require(at == end.directory.end || has_signed_directory, "the central directory is damaged")?;
        // Before Zip64, tools let a count of over 65,535 wrap around, or stop there.
        let (stated, count) = (end.count, listings.len() as u64);
        let has_overflowed =
            stated.width == 2 && count > 0xffff && (stated.is_full() || stated.value == count & 0xffff);
        require(stated.value == count || has_overflowed, "the end record's count of entries is false")?;

        listings.sort_unstable_by_key(|listing| (listing.start, listing.next));
        let mut distances = std::mem::take(&mut end.distances);
        let mut entries = memory::with_capacity(listings.len())?;
        for (index, listing) in listings.iter().enumerate() {
            let next = listings.get(index + 1).filter(|next| next.start < end.directory.start);
            let overlap = || {
                let other =
                    next.map_or("the central directory".to_owned(), |next| format!("entry {}", quoted(next.name)));
                Error::Corrupt(format!("by its offset and compressed size, it overlaps {other}"))
            };
            let limit = next.map_or(end.directory.start, |next| next.start);
            let entry = listing.locate(file, end.base, (limit, overlap), &mut distances);
            entries.push(entry.map_err(|error| error.in_entry(listing.name))?);
        }
        Ok(Some(Self { file, end, entries, distances, has_signed_directory }))
    }

    /// Where the first entry starts, and so any prefix ends.
    pub fn start(&self) -> usize {
        self.entries.first().map_or(self.end.directory.start, |entry| entry.whole.start)
    }

    /// The part of `file`, this one or its recoded form, from where offsets count to the comment's end.
    pub fn archive_in<'f>(&self, file: &'f [u8]) -> &'f [u8] {
        &file[self.end.base..file.len() - (self.file.len() - self.end.comment.end)]
    }
}
