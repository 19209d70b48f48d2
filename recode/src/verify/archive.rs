//! Has the rawzip crate list two ZIP archives, and compares all that it finds in them.
use super::content::{Framing, of_new, same, same_content};
use crate::error::{Error, require};
use crate::{memory, parallel};
use rawzip::extra_fields::{ExtraFieldId, ExtraFields};
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord, ZipSliceArchive, ZipSliceEntry};

/// An entry's data in both archives, and what the old directory says of it.
struct Pair<'a> {
    name: &'a [u8],
    old: &'a [u8],
    new: &'a [u8],
    /// `None` if it is encrypted.
    method: Option<CompressionMethod>,
    crc: u32,
    size: u64,
}

/// Compares two archives of `count` entries, each given from where its offsets count to its comment's end. Given the
/// same slice twice, it only tests the sizes and checksums.
pub fn zip(old: &[u8], new: &[u8], count: usize) -> Result<(), Error> {
    let old = ZipArchive::from_slice(old).map_err(fault)?;
    let new = ZipArchive::from_slice(new).or(Err(Error::Mismatch))?;
    same((old.entries_hint(), old.comment()), (new.entries_hint(), new.comment()))?;
    let (mut old_records, mut new_records) = (old.entries(), new.entries());
    let mut pairs = memory::with_capacity(count)?;
    for _ in 0..count {
        let (old, new) = (Entry::of(&old, old_records.next())?, Entry::of(&new, new_records.next()).map_err(of_new)?);
        old.same_but_for_compressed_size(&new)?;
        let is_encrypted = old.record.flags().is_encrypted() || old.local.local_header().flags().is_encrypted();
        pairs.push(Pair {
            name: old.record.file_path().as_bytes(),
            old: old.local.data(),
            new: new.local.data(),
            method: (!is_encrypted).then(|| old.record.compression_method()),
            crc: old.record.crc32(),
            size: old.record.uncompressed_size_hint(),
        });
    }
    parallel::map(&pairs, |pair| pair.check().map_err(|error| error.in_entry(pair.name))).map(drop)
}

fn fault(error: rawzip::Error) -> Error {
    Error::Corrupt(format!("the checking reader cannot follow it: {error}"))
}

struct Entry<'a> {
    record: ZipFileHeaderRecord<'a>,
    local: ZipSliceEntry<'a>,
}

impl<'a> Entry<'a> {
    fn of(
        archive: &'a ZipSliceArchive<&[u8]>,
        record: Option<Result<ZipFileHeaderRecord<'a>, rawzip::Error>>,
    ) -> Result<Self, Error> {
        let record = record.ok_or_else(|| Error::corrupt("the checking reader finds fewer entries"))?.map_err(fault)?;
        Ok(Self { local: archive.get_entry(record.wayfinder()).map_err(fault)?, record })
    }

    fn same_but_for_compressed_size(&self, new: &Self) -> Result<(), Error> {
        let listed = |Self { record, .. }: &Self| {
            let content = (record.compression_method(), record.crc32(), record.uncompressed_size_hint());
            (
                content,
                record.flags(),
                record.last_modified_dos(),
                record.version_made_by(),
                record.external_attributes(),
            )
        };
        same(listed(self), listed(new))?;
        same(self.record.file_path().as_bytes(), new.record.file_path().as_bytes())?;
        same(self.record.comment(), new.record.comment())?;
        same_extra(self.record.extra_fields(), new.record.extra_fields())?;

        let [old_header, new_header] = [self, new].map(|entry| entry.local.local_header());
        let [old_facts, new_facts] = [&old_header, &new_header].map(|header| {
            let content = (header.compression_method(), header.crc32(), header.uncompressed_size_hint());
            (content, header.flags(), header.last_modified_dos(), header.file_path().as_bytes())
        });
        same(old_facts, new_facts)?;
        same_extra(old_header.extra_fields(), new_header.extra_fields())?;

        // Wherever the old entry gave its compressed size, the new one must give its own.
        let mut copies = self.gives_compressed_size().into_iter().zip(new.gives_compressed_size());
        same(copies.all(|(old, new)| new || !old), true)
    }

    /// Whether the local header does, and whether a data descriptor does. rawzip guesses a descriptor's width from the
    /// directory, so only the low half of its size is sure.
    fn gives_compressed_size(&self) -> [bool; 2] {
        let size = self.record.compressed_size_hint();
        let descriptor = self.local.data_descriptor().ok().flatten().filter(|it| it.crc32() == self.record.crc32());
        [
            self.local.local_header().compressed_size_hint() == size,
            descriptor.is_some_and(|descriptor| descriptor.compressed_size() as u32 == size as u32),
        ]
    }
}

/// Zip64's field holds sizes and offsets, which change.
fn same_extra(old: ExtraFields, new: ExtraFields) -> Result<(), Error> {
    let lasting = |(id, data)| (id, if id == ExtraFieldId::ZIP64 { None } else { Some(data) });
    same(old.map(lasting).eq(new.map(lasting)), true)
}

impl Pair<'_> {
    fn check(&self) -> Result<(), Error> {
        let (mut crc, mut size) = (crc32fast::Hasher::new(), 0);
        let mut see = |piece: &[u8]| {
            crc.update(piece);
            size += piece.len() as u64;
            require(size <= self.size, "its content is longer than its stated size")
        };
        match self.method {
            // Some tools write no stream at all for an empty file.
            Some(CompressionMethod::DEFLATE) if !self.old.is_empty() => {
                let (old_rest, new_rest) = same_content(Framing::Raw, self.old, self.new, see)?;
                require(old_rest.is_empty(), "its stream ends before its compressed size")?;
                same(old_rest, new_rest)?;
            }
            Some(CompressionMethod::DEFLATE | CompressionMethod::STORE) => {
                same(self.old, self.new)?;
                see(self.old)?;
            }
            _ => return same(self.old, self.new),
        }
        require(size == self.size, "its content is shorter than its stated size")?;
        require(crc.finalize() == self.crc, "its content does not match its CRC checksum")
    }
}
