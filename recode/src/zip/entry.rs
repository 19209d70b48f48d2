//! One entry: its header in the central directory, and its local header, data and data descriptor.
use super::record::{CENTRAL_HEADER, DESCRIPTOR, Distance, Field, LOCAL_HEADER, Record, after, extra_blocks};
use crate::error::{Error, require};
use crate::memory;
use std::ops::Range;

const CENTRAL_HEADER_SIZE: usize = 46;
const LOCAL_HEADER_SIZE: usize = 30;
const ZIP64_BLOCK: usize = 1;

const IS_ENCRYPTED: usize = 1 << 0;
const HAS_DESCRIPTOR: usize = 1 << 3;

pub const STORED: usize = 0;
const DEFLATED: usize = 8;

/// A size or an offset. A header has it in a field of its own, in its Zip64 block, or in both.
#[derive(Clone, Copy)]
struct Number {
    value: u64,
    fields: [Option<Field>; 2],
}

impl Number {
    /// Completes a header's `narrow` fields from its extra field. They are in the Zip64 block's order.
    fn all<const N: usize>(file: &[u8], narrow: [Field; N], extra: Range<usize>) -> [Self; N] {
        let mut block = extra_blocks(file, extra).find(|(id, _)| *id == ZIP64_BLOCK).map_or(0..0, |(_, data)| data);
        // The block should hold just the numbers whose narrow field is full, but some tools repeat the others too.
        let mut repeats = (block.len() / 8).saturating_sub(narrow.iter().filter(|field| field.is_full()).count());
        narrow.map(|narrow| {
            let wide = Record::at(&file[..block.end], block.start, &[], 8).map(|record| record.field(0, 8));
            let number = match wide {
                Some(wide) if narrow.is_full() => Self { value: wide.value, fields: [None, Some(wide)] },
                Some(wide) if repeats > 0 && wide.value == narrow.value => {
                    repeats -= 1;
                    Self { value: wide.value, fields: [Some(narrow), Some(wide)] }
                }
                _ => return Self { value: narrow.value, fields: [Some(narrow), None] },
            };
            block.start += 8;
            number
        })
    }

    fn add_to(self, distances: &mut Vec<Distance>, span: &Range<usize>) -> Result<(), Error> {
        let mut fields = self.fields.into_iter().flatten();
        fields.try_for_each(|field| memory::push(distances, Distance { field, span: span.clone() }))
    }
}

/// An entry as the central directory lists it.
pub struct Listing<'a> {
    header: Record<'a>,
    pub name: &'a [u8],
    /// Where its local header starts.
    pub start: usize,
    /// Where the next listing starts.
    pub next: usize,
    extra: Range<usize>,
}

/// An entry whose local parts have been found, and agree with its listing.
pub struct Entry<'a> {
    pub name: &'a [u8],
    /// From its local header to the end of its data or its descriptor.
    pub whole: Range<usize>,
    pub data: Range<usize>,
    pub local_extra: Range<usize>,
    pub method: usize,
    /// Whether its data is a DEFLATE stream that may be rewritten.
    pub is_recodable: bool,
}

impl<'a> Listing<'a> {
    /// The listing at `at`, if there is a whole one. `file` ends with the directory.
    pub fn at(file: &'a [u8], at: usize, base: usize) -> Option<Self> {
        let header = Record::at(file, at, CENTRAL_HEADER, CENTRAL_HEADER_SIZE)?;
        let name_end = header.end() + header.short(28);
        let extra = name_end..name_end + header.short(30);
        let next = Some(extra.end + header.short(32)).filter(|&next| next <= file.len())?;
        let mut listing = Self { header, name: &file[header.end()..name_end], start: 0, next, extra };
        let [_, _, offset] = listing.numbers(file);
        listing.start = after(base, offset.value);
        Some(listing)
    }

    /// The content's size, the compressed size and the local header's offset.
    fn numbers(&self, file: &[u8]) -> [Number; 3] {
        Number::all(file, [24, 20, 42].map(|at| self.header.field(at, 4)), self.extra.clone())
    }

    /// Finds the local parts, which must end by `limit`, and adds the entry's fields to `distances`. `overlap` is the
    /// error for passing that limit.
    pub fn locate(
        &self,
        file: &'a [u8],
        base: usize,
        (limit, overlap): (usize, impl Fn() -> Error),
        distances: &mut Vec<Distance>,
    ) -> Result<Entry<'a>, Error> {
        let local = Record::at(file, self.start, LOCAL_HEADER, LOCAL_HEADER_SIZE)
            .ok_or_else(|| Error::corrupt("there is no local header at its offset"))?;
        let [size, compressed, offset] = self.numbers(file);
        let name_end = local.end() + local.short(26);
        let local_extra = name_end..name_end + local.short(28);
        let data = local_extra.end..after(local_extra.end, compressed.value);
        if data.end > limit {
            return Err(overlap());
        }
        let (method, flags) = (self.header.short(10), self.header.short(8) | local.short(6));
        require(local.short(8) == method, "its local header and the directory disagree on its method")?;

        let [local_size, local_compressed] =
            Number::all(file, [22, 18].map(|at| local.field(at, 4)), local_extra.clone());
        let facts = [self.header.field(16, 4).value, compressed.value, size.value];
        let descriptor =
            if flags & HAS_DESCRIPTOR == 0 { None } else { find_descriptor(&file[..limit], data.end, facts) };
        // With a descriptor, the local header's own numbers may be zeros or guesses.
        if descriptor.is_none() {
            let is_missing = flags & HAS_DESCRIPTOR == 0 || data.end == limit;
            require(is_missing, "its data descriptor and the directory disagree on its checksum or sizes")?;
            let [crc, sizes @ ..] = facts;
            require(local.field(14, 4).value == crc, "its local header and the directory disagree on its checksum")?;
            let agree = [local_compressed.value, local_size.value] == sizes;
            require(agree, "its local header and the directory disagree on its sizes")?;
        }

        offset.add_to(distances, &(base..self.start))?;
        compressed.add_to(distances, &data)?;
        if local_compressed.value == compressed.value {
            local_compressed.add_to(distances, &data)?;
        }
        if let Some((field, _)) = descriptor {
            memory::push(distances, Distance { field, span: data.clone() })?;
        }
        // Java reads a descriptor as wide just if a size needs it, so the compressed size must not stop needing it.
        let sets_width = descriptor.is_some() && (size.value..compressed.value).contains(&(u64::from(u32::MAX) - 1));
        let is_recodable = method == DEFLATED && flags & IS_ENCRYPTED == 0 && !data.is_empty() && !sets_width;
        let whole = self.start..descriptor.map_or(data.end, |(_, end)| end);
        Ok(Entry { name: self.name, whole, data, local_extra, method, is_recodable })
    }
}

/// The compressed size's field and the end of a data descriptor at `at` that holds `facts`: a checksum and two sizes.
///
/// Tools differ on whether it has a signature and on when its sizes are wide. So it is the longest form that fits in
/// `room` and has the right numbers.
fn find_descriptor(room: &[u8], at: usize, facts: [u64; 3]) -> Option<(Field, usize)> {
    [(DESCRIPTOR, 8), (&[], 8), (DESCRIPTOR, 4), (&[], 4)].into_iter().find_map(|(signature, width)| {
        let sizes = signature.len() + 4;
        let record = Record::at(room, at, signature, sizes + 2 * width)?;
        let fields = [record.field(signature.len(), 4), record.field(sizes, width), record.field(sizes + width, width)];
        (fields.map(|field| field.value) == facts).then(|| (fields[1], record.end()))
    })
}
