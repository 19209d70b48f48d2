//! ZIP's records, and the little-endian numbers in them.
use std::ops::Range;

pub const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
pub const CENTRAL_HEADER: &[u8] = b"PK\x01\x02";
pub const DIGITAL_SIGNATURE: &[u8] = b"PK\x05\x05";
pub const END: &[u8] = b"PK\x05\x06";
pub const END64: &[u8] = b"PK\x06\x06";
pub const LOCATOR: &[u8] = b"PK\x06\x07";
pub const DESCRIPTOR: &[u8] = b"PK\x07\x08";
/// The first bytes of a split archive, and of one that was to be split but fitted in one file.
pub const SPLIT_MARKS: [&[u8]; 2] = [DESCRIPTOR, b"PK00"];

/// A number, and where the file has it.
#[derive(Clone, Copy)]
pub struct Field {
    pub at: usize,
    pub width: usize,
    pub value: u64,
}

impl Field {
    /// Whether it is all ones, which sends a reader to Zip64's wider field.
    pub fn is_full(self) -> bool {
        self.value == u64::MAX >> (64 - 8 * self.width)
    }
}

/// A field that counts the bytes in a span of the file: a compressed size, or an offset.
pub struct Distance {
    pub field: Field,
    pub span: Range<usize>,
}

/// The fixed part of a record, which is known to lie inside the file.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    bytes: &'a [u8],
    pub start: usize,
}

impl<'a> Record<'a> {
    /// The `size` bytes at `start`, if they are there and begin with `signature`.
    pub fn at(file: &'a [u8], start: usize, signature: &[u8], size: usize) -> Option<Self> {
        let bytes = file.get(start..)?.get(..size)?;
        bytes.starts_with(signature).then_some(Self { bytes, start })
    }

    pub fn end(self) -> usize {
        self.start + self.bytes.len()
    }

    pub fn field(self, offset: usize, width: usize) -> Field {
        let value = self.bytes[offset..offset + width].iter().rfold(0, |value, &byte| value << 8 | u64::from(byte));
        Field { at: self.start + offset, width, value }
    }

    /// A field of two bytes.
    pub fn short(self, offset: usize) -> usize {
        self.field(offset, 2).value as usize
    }
}

/// The position `distance` bytes after `start`. One that no file could have is clamped, and so fails its next test.
pub fn after(start: usize, distance: u64) -> usize {
    start.saturating_add(distance.try_into().unwrap_or(usize::MAX))
}

/// The blocks of an extra field, as each one's ID and the range of its data. It stops at one that does not fit.
pub fn extra_blocks(file: &[u8], extra: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    let (file, mut at) = (&file[..extra.end], extra.start);
    std::iter::from_fn(move || {
        let head = Record::at(file, at, &[], 4)?;
        at = head.end() + head.short(2);
        (at <= file.len()).then(|| (head.short(0), head.end()..at))
    })
}
