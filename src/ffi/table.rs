//! Building codes with their stored tables.

use super::engines::engine_of;
use super::handle;
use super::pointers::{input, optional_output, output, single};
use super::status::{Status, run};
use crate::{Error, Format, TableBuilder};
use core::ffi::c_void;
use core::ptr::null_mut;

/// Format: `n` is 320, for 288 literals and lengths and then 32 distances; the last two counts of each must be 0.
/// The table is a dynamic block's header from HLIT on, without the block's first three bits. Symbol 256 and at least
/// two distances always get codes. No run crosses into the distances, and code 16 neither starts them nor follows a 17
/// or an 18: some decoders refuse those. The limit is 15. Since 0.1.1.
pub const LLHC_FORMAT_DEFLATE: u32 = 0;
/// Format: `n` is the whole alphabet, 1 to 1128, which sets a simple code's field width. The table is one prefix code,
/// simple or complex. A lone symbol has length 0. The limit is 15. Since 0.1.1.
pub const LLHC_FORMAT_BROTLI: u32 = 1;
/// Format: `n` is the whole alphabet, 1 to 2328. The table is one prefix code of lossless WebP. A lone symbol has
/// length 0. The limit is 15. Since 0.1.1.
pub const LLHC_FORMAT_WEBP: u32 = 2;
/// Format: `n` is up to 256, with at least two used symbols. The table is a Huffman tree description, direct or FSE,
/// in whole bytes. The limit is 11. Since 0.1.1.
pub const LLHC_FORMAT_ZSTD: u32 = 3;
/// Format: `n` is 3 to 258, and every symbol gets a code. The table is the first length in five bits, then each
/// symbol's steps, from the high bit of each byte. The limit is 20. Since 0.1.1.
pub const LLHC_FORMAT_BZIP2: u32 = 4;
/// Format: `n` is up to 256. The table is a DHT segment's 16 counts, then its symbols. If no symbol is used,
/// symbol 0 gets a code, since some decoders refuse an empty table. Effort changes nothing. The limit is 16.
/// Since 0.1.1.
pub const LLHC_FORMAT_JPEG: u32 = 5;

/// The highest effort. Since 0.1.1.
pub const LLHC_MAX_EFFORT: u32 = 3;
/// No table is longer, in any format. Since 0.1.1.
pub const LLHC_MAX_TABLE_BYTES: usize = 2048;

const _: () = assert!(LLHC_MAX_EFFORT == crate::MAX_EFFORT && LLHC_MAX_TABLE_BYTES == crate::MAX_TABLE_BYTES);

/// Chooses codes together with their stored tables, for one format and effort. It owns all the scratch memory: at most
/// 64 KiB up to effort 2, and 4 MiB at effort 3. Make one and reuse it; nothing carries over but the engine.
/// Since 0.1.1.
pub struct TableBuilderHandle {
    pub(super) builder: TableBuilder<'static>,
    /// What to `free`; NULL in the caller's memory.
    allocation: *mut c_void,
}

/// The exact bits of a block's table and codewords. The whole block is longer: add the extra bits that follow some
/// symbols, such as DEFLATE's lengths and distances, and the block's own header. Since 0.1.1.
#[repr(C)]
pub struct CBits {
    /// The bits of the stored table.
    pub table: u64,
    /// The sum of count x length.
    pub data: u64,
}

/// Makes a builder for one of the LLHC_FORMAT_ values. Returns NULL for another, past LLHC_MAX_EFFORT, or with no
/// memory. `effort` is one of:
///
///  - 0: no search, for fast encoders and for pricing a block
///  - 1: a short search, for ordinary encoders
///  - 2: a longer one, for strong encoders
///  - 3: a search of milliseconds, for optimisers
///
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_table_builder_new(format: u32, effort: u32) -> *mut TableBuilderHandle {
    handle::allocate(llhc_table_builder_size(format, effort), |allocation, scratch| {
        make(scratch, format, effort, allocation)
    })
}

/// Frees a builder. Does nothing for NULL, or for a builder from llhc_table_builder_init. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_table_builder_free(builder: *mut TableBuilderHandle) {
    if !builder.is_null() {
        // SAFETY: the handle is live, and its allocation is NULL or from `handle::allocate`.
        unsafe { handle::release((*builder).allocation) }
    }
}

/// Returns the bytes that llhc_table_builder_init needs, or 0 for an unknown format or effort. They are at most 64 KiB
/// up to effort 2, and 4 MiB at effort 3. Since 0.1.1.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_table_builder_size(format: u32, effort: u32) -> usize {
    handle::block_size(format_of(format).and_then(|format| TableBuilder::memory_size(format, effort)))
}

/// Makes a builder in `size` bytes of your own `memory`, as llhc_builder_init does. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_table_builder_init(
    memory: *mut c_void,
    size: usize,
    format: u32,
    effort: u32,
) -> *mut TableBuilderHandle {
    let needed = llhc_table_builder_size(format, effort);
    // SAFETY: the caller gives `size` bytes to the handle, which claims no more than it needs.
    unsafe { handle::init(memory, size, needed, |scratch| make(scratch, format, effort, null_mut())) }
}

/// Chooses one of the LLHC_ENGINE_ values for later calls. Here SMAWK is the same as PORTABLE.
///
/// Errors: NULL_POINTER, UNKNOWN_ENGINE, UNSUPPORTED_ENGINE. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_table_builder_set_engine(builder: *mut TableBuilderHandle, engine: u32) -> Status {
    // SAFETY: the header's contract.
    run(|| Ok(unsafe { single(builder)? }.builder.set_engine(engine_of(engine)?)?))
}

/// Writes all that an encoder needs for a block of `n` `counts`: `n` `lengths`, `n` `codes` that are ready for the
/// format's bit writer, the `table` as the format stores it, and the exact `bits` of both. `codes` and `table` may be
/// NULL, to price a block.
///
/// It seeks the least `bits->table + bits->data`. At effort 0 the code is llhc_build's, with a count of 1 for an unused
/// symbol that must have a code. A higher effort never gives more bits, but is a search, and need not find the least.
/// The bytes are the same on every engine and CPU. A later release may return others.
///
/// A symbol of count 0 may get a code, where that makes the table cheaper; past the last used symbol, only in DEFLATE.
/// Every code of two or more symbols is complete, except for JPEG's reserved word.
///
/// A `max_length` above the format's limit, such as LLHC_NO_LIMIT, means that limit. Your bit writer may need a lower
/// one: libdeflate's takes literals and lengths of at most 14 bits, and writes corrupt output at 15.
///
/// The table starts at the first bit of `table[0]`, in the format's bit order. Its last byte is padded with zeros, and
/// the rest of the `capacity` bytes are left alone. LLHC_MAX_TABLE_BYTES always suffices.
///
/// Errors: NULL_POINTER, CAPACITY, BAD_ALPHABET, ZERO_LIMIT, FORBIDDEN_SYMBOL, TOO_FEW_SYMBOLS, LIMIT_TOO_SMALL,
/// TABLE_CAPACITY. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_table_build(
    builder: *mut TableBuilderHandle,
    counts: *const u32,
    n: usize,
    max_length: u32,
    lengths: *mut u8,
    codes: *mut u32,
    table: *mut u8,
    capacity: usize,
    bits: *mut CBits,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (builder, bits) = (&mut single(builder)?.builder, single(bits)?);
        let (codes, table) = (optional_output(codes, n)?, optional_output(table, capacity.min(LLHC_MAX_TABLE_BYTES))?);
        let found = builder.build(input(counts, n)?, max_length, output(lengths, n)?, codes, table)?;
        *bits = CBits { table: found.table, data: found.data };
        Ok(())
    })
}

fn make(
    scratch: &'static mut [u8],
    format: u32,
    effort: u32,
    allocation: *mut c_void,
) -> Result<TableBuilderHandle, Error> {
    let builder = TableBuilder::in_memory(scratch, format_of(format).ok_or(Error::OutOfRange)?, effort)?;
    Ok(TableBuilderHandle { builder, allocation })
}

pub(super) fn format_of(number: u32) -> Option<Format> {
    Some(match number {
        LLHC_FORMAT_DEFLATE => Format::Deflate,
        LLHC_FORMAT_BROTLI => Format::Brotli,
        LLHC_FORMAT_WEBP => Format::Webp,
        LLHC_FORMAT_ZSTD => Format::Zstd,
        LLHC_FORMAT_BZIP2 => Format::Bzip2,
        LLHC_FORMAT_JPEG => Format::Jpeg,
        _ => return None,
    })
}
