//! What in a sound archive may depend on its exact bytes.
use super::entry::{Entry, STORED};
use super::layout::Layout;
use super::record::{SPLIT_MARKS, extra_blocks};
use crate::error::{Obstacle, quoted};
use crate::signature::{self, is_text, is_zeros};
use std::ops::Range;

/// Entries that describe the archive's bytes: NuGet's, two of MSIX's, PHP's and C2PA's. A jar's signature is not among
/// them, since it covers only content.
const SIGNING_ENTRIES: [&[u8]; 5] = [
    b".signature.p7s",
    b"AppxSignature.p7x",
    b"AppxBlockMap.xml",
    b".phar/signature.bin",
    b"META-INF/content_credential.c2pa",
];

/// The extra blocks that pad an entry: APPNOTE's, Android's, PyTorch's, USDZ's and the zip crate's.
const PADDING_BLOCKS: [usize; 5] = [0xa11e, 0xd935, 0x4246, 0x1986, 0x617a];
/// The extra blocks whose numbers may all be zeros: Zip64's sizes, and Unix's times and owners in three forms.
const NUMERIC_BLOCKS: [usize; 4] = [0x0001, 0x000d, 0x5855, 0x7855];
/// The fewest low bits of an offset that anyone clears: zipalign's multiples of 4.
const LEAST_ALIGNMENT_BITS: u32 = 2;
/// So many clear bits in all, which is one page's worth, come by chance in one archive of 4096.
const TELLING_BITS: usize = 12;

/// How launchers start that are not plain text: a script, Windows's and ELF's programs, and a Java module's header.
const LAUNCHERS: [&[u8]; 4] = [b"#!", b"MZ", b"\x7fELF", b"JM\x01\0"];

pub fn find(layout: &Layout) -> Option<Obstacle> {
    let Layout { file, end, entries, .. } = layout;
    let comment = &file[end.comment.clone()];
    let text_size = comment.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    if file[..end.directory.start].ends_with(b"APK Sig Block 42") && first_gap(layout).is_some() {
        Some(Obstacle::SigningBlock)
    } else if layout.has_signed_directory {
        Some(Obstacle::SignedDirectory)
    } else if !is_text(&comment[..text_size]) || signature::is_in_comment(comment) {
        Some(Obstacle::SignedComment)
    } else if let Some(entry) = entries.iter().find(|entry| SIGNING_ENTRIES.contains(&entry.name)) {
        Some(Obstacle::SigningEntry(quoted(entry.name)))
    } else if let Some(entry) = aligned_entry(layout) {
        Some(Obstacle::Aligned(quoted(entry.name)))
    } else if let Some(at) = first_gap(layout) {
        Some(Obstacle::Gap(at))
    } else if !is_zeros(&file[end.comment.end..]) {
        Some(Obstacle::Trailing)
    } else {
        (!is_harmless_prefix(&file[..layout.start()], file.len())).then_some(Obstacle::Prefix)
    }
}

fn first_gap(Layout { end, entries, .. }: &Layout) -> Option<usize> {
    let parts = || entries.iter().map(|entry| entry.whole.clone()).chain([end.directory.clone(), end.start..end.start]);
    parts().zip(parts().skip(1)).find(|(part, next)| part.end != next.start).map(|(part, _)| part.end)
}

/// A stored entry whose offset was chosen, as its padding shows, or as all the stored entries' offsets do together.
fn aligned_entry<'a>(Layout { file, end, entries, .. }: &'a Layout) -> Option<&'a Entry<'a>> {
    let is_stored = |entry: &&Entry| entry.method == STORED && !entry.data.is_empty();
    let clear_bits =
        |entry: &Entry| entry.data.start.trailing_zeros().max((entry.data.start - end.base).trailing_zeros());
    let is_padded = |entry: &&Entry| {
        let blocks = || extra_blocks(file, entry.local_extra.clone());
        // zipalign appends zeros, which read as blocks of ID 0 and a remainder. Others add a block of zeros.
        let is_filler = |(id, data): &(usize, Range<usize>)| {
            *id == 0 || !data.is_empty() && is_zeros(&file[data.clone()]) && !NUMERIC_BLOCKS.contains(id)
        };
        let last_named = blocks().take_while(|block| !is_filler(block)).last();
        let named_end = last_named.map_or(entry.local_extra.start, |(_, data)| data.end);
        let has_filler = named_end < entry.local_extra.end && clear_bits(entry) >= LEAST_ALIGNMENT_BITS;
        has_filler || blocks().any(|(id, _)| PADDING_BLOCKS.contains(&id))
    };
    let stored = || entries.iter().filter(is_stored);
    stored().find(is_padded).or_else(|| {
        let bits = stored().map(clear_bits).min().filter(|&bits| bits >= LEAST_ALIGNMENT_BITS)?;
        // Only an offset that follows a stream is a matter of chance.
        let trials = entries.windows(2).filter(|pair| pair[0].is_recodable && is_stored(&&pair[1])).count();
        let is_apk = entries.iter().any(|entry| entry.name == b"AndroidManifest.xml");
        stored().next().filter(|_| is_apk || trials * bits as usize >= TELLING_BITS)
    })
}

/// Whether `prefix` is a launcher that does not hold the archive's size or the file's. Anything else may be a
/// signature, as in Chrome's extensions, or a container that merely ends with this archive.
fn is_harmless_prefix(prefix: &[u8], file_size: usize) -> bool {
    let holds = |size: usize| {
        let decimal = size.to_string();
        let word = u32::try_from(size).map(u32::to_le_bytes);
        prefix.split(|byte| !byte.is_ascii_digit()).any(|digits| digits == decimal.as_bytes())
            || word.is_ok_and(|word| prefix.as_chunks().0.contains(&word))
    };
    let is_launcher =
        is_text(prefix) || SPLIT_MARKS.contains(&prefix) || LAUNCHERS.iter().any(|it| prefix.starts_with(it));
    is_launcher && !holds(file_size - prefix.len()) && !holds(file_size)
}
