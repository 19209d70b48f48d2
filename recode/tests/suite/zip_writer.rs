//! Writes ZIP archives in every form that tools give them, from APPNOTE and with no code of the recoder's.
use crate::TEXT;
use miniz_oxide::deflate::compress_to_vec;

const FULL: usize = u32::MAX as usize;

/// Where Zip64 keeps a number.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Zip64 {
    #[default]
    Unused,
    /// The narrow field is all ones.
    Instead,
    /// The narrow field has it too.
    Also,
}

impl Zip64 {
    fn narrow(self, value: usize) -> usize {
        if self == Self::Instead { FULL } else { value }
    }

    fn block(self, values: &[usize]) -> Vec<u8> {
        let head = numbers(&[(1, 2), (8 * values.len(), 2)]);
        let block = head.into_iter().chain(values.iter().flat_map(|&value| numbers(&[(value, 8)])));
        if self == Self::Unused { Vec::new() } else { block.collect() }
    }
}

#[derive(Clone, Default)]
pub struct Entry {
    /// Bytes before the local header.
    pub gap: Vec<u8>,
    pub name: Vec<u8>,
    pub method: usize,
    pub is_encrypted: bool,
    pub data: Vec<u8>,
    pub crc: usize,
    pub size: usize,
    pub local_extra: Vec<u8>,
    pub local_zip64: Zip64,
    pub central_zip64: Zip64,
    /// A data descriptor's signature, which may be empty, and the width of its sizes.
    pub descriptor: Option<(&'static [u8], usize)>,
    /// Whether the local header has zeros for its numbers, given a descriptor.
    pub is_streamed: bool,
}

impl Entry {
    pub fn stored(name: &str, content: &[u8]) -> Self {
        let crc = crc32fast::hash(content) as usize;
        Self { name: name.into(), data: content.into(), crc, size: content.len(), ..Self::default() }
    }

    /// With room to shrink.
    pub fn deflated(name: &str, content: &[u8]) -> Self {
        Self { method: 8, data: compress_to_vec(content, 0), ..Self::stored(name, content) }
    }

    /// The fields that both headers have, from the version needed to the extra field's length.
    fn common(&self, [crc, compressed, size]: [usize; 3], zip64: Zip64, extra: &[u8]) -> Vec<u8> {
        let flags = usize::from(self.is_encrypted) | usize::from(self.descriptor.is_some()) << 3;
        let start = [(45, 2), (flags, 2), (self.method, 2), (0x5a21_6000, 4), (crc, 4)];
        let sizes = [(zip64.narrow(compressed), 4), (zip64.narrow(size), 4), (self.name.len(), 2), (extra.len(), 2)];
        [numbers(&start), numbers(&sizes)].concat()
    }

    fn local(&self) -> Vec<u8> {
        let is_blank = self.is_streamed && self.descriptor.is_some();
        let facts = if is_blank { [0; 3] } else { [self.crc, self.data.len(), self.size] };
        let extra = [&self.local_zip64.block(&[facts[2], facts[1]])[..], &self.local_extra].concat();
        let descriptor = self.descriptor.map_or(Vec::new(), |(signature, width)| {
            [signature, &numbers(&[(self.crc, 4), (self.data.len(), width), (self.size, width)])].concat()
        });
        let common = self.common(facts, self.local_zip64, &extra);
        [&b"PK\x03\x04"[..], &common, &self.name, &extra, &self.data, &descriptor].concat()
    }

    fn central(&self, offset: usize) -> Vec<u8> {
        const COMMENT: &[u8] = b"an entry's comment";
        let zip64 = self.central_zip64;
        let extra = [&b"UT\x05\0\x01time"[..], &zip64.block(&[self.size, self.data.len(), offset])].concat();
        let common = self.common([self.crc, self.data.len(), self.size], zip64, &extra);
        let rest = numbers(&[(COMMENT.len(), 2), (0, 2), (1, 2), (0o100644 << 16, 4), (zip64.narrow(offset), 4)]);
        [&b"PK\x01\x02\x1e\x03"[..], &common, &rest, &self.name, &extra, COMMENT].concat()
    }
}

#[derive(Clone, Default)]
pub struct Archive {
    pub prefix: Vec<u8>,
    /// Whether offsets count from the file's start, as after `zip -A`.
    pub counts_prefix: bool,
    pub entries: Vec<Entry>,
    pub before_directory: Vec<u8>,
    /// Whether the directory lists the entries from the last to the first.
    pub is_reversed: bool,
    /// Bytes after the last listing, which count as the directory's.
    pub in_directory: Vec<u8>,
    pub after_directory: Vec<u8>,
    pub zip64: Zip64,
    pub disk: usize,
    pub comment: Vec<u8>,
    pub trailing: Vec<u8>,
}

impl Archive {
    pub fn sample() -> Self {
        let entries = vec![Entry::deflated("a", &TEXT[..300]), Entry::deflated("b", &TEXT[300..700])];
        Self { entries, ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut file = self.prefix.clone();
        let base = if self.counts_prefix { 0 } else { file.len() };
        let mut listings = Vec::new();
        for entry in &self.entries {
            file.extend(&entry.gap);
            listings.push(entry.central(file.len() - base));
            file.extend(entry.local());
        }
        if self.is_reversed {
            listings.reverse();
        }
        file.extend(&self.before_directory);
        let directory = [listings.concat(), self.in_directory.clone()].concat();
        let (count, size, offset) = (listings.len(), directory.len(), file.len() - base);
        file.extend([directory, self.after_directory.clone()].concat());
        if self.zip64 != Zip64::Unused {
            let locator = [&b"PK\x06\x07"[..], &numbers(&[(0, 4), (file.len() - base, 8), (1, 4)])].concat();
            let head = [(44, 8), (45, 2), (45, 2), (self.disk, 4), (self.disk, 4)];
            let directory = [count, count, size, offset].map(|value| (value, 8));
            file.extend([&b"PK\x06\x06"[..], &numbers(&head), &numbers(&directory), &locator].concat());
        }
        let [count, size, offset] = [count, size, offset].map(|value| self.zip64.narrow(value));
        let end =
            [(self.disk, 2), (self.disk, 2), (count, 2), (count, 2), (size, 4), (offset, 4), (self.comment.len(), 2)];
        [&file[..], b"PK\x05\x06", &numbers(&end), &self.comment, &self.trailing].concat()
    }
}

/// Each value's low bytes, of the width beside it.
fn numbers(fields: &[(usize, usize)]) -> Vec<u8> {
    fields.iter().flat_map(|&(value, width)| (value as u64).to_le_bytes().into_iter().take(width)).collect()
}
