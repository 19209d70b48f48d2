//! Encoding and decoding symbols.

use super::engines::engine_of;
use super::handle;
use super::pointers::{input, output, single};
use super::status::{Failure, Status, run};
use crate::coder::{Slots, Symbols, count_any};
use crate::{Coder, Error, Flags};
use core::ffi::c_void;
use core::ptr::null_mut;

/// Encodes and decodes symbols. It owns all the scratch memory: at most 128 KiB for up to 256 symbols, and 6 MiB for
/// 65536. Make one and reuse it; only the engine and the code that was set carry over. A new coder has the code with no
/// codewords.
///
/// In its calls, `symbols` is an array of `count` unsigned integers of `width` bytes, 1 or 2, in the machine's byte
/// order and at any alignment. No buffer needs padding. The calls stream, so a failure may leave anything in the
/// `bytes` or `symbols` that they write; `*position` and every other output stay untouched. Since 0.1.2.
pub struct CoderHandle {
    coder: Coder<'static>,
    /// What to `free`; NULL in the caller's memory.
    allocation: *mut c_void,
}

/// Makes a coder for symbols below `max_symbols`. Returns NULL past 65536, or with no memory. Since 0.1.2.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_coder_new(max_symbols: usize) -> *mut CoderHandle {
    handle::allocate(llhc_coder_size(max_symbols), |allocation, scratch| make(scratch, max_symbols, allocation))
}

/// Frees a coder. Does nothing for NULL, or for a coder from llhc_coder_init. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_coder_free(coder: *mut CoderHandle) {
    if !coder.is_null() {
        // SAFETY: the handle is live, and its allocation is NULL or from `handle::allocate`.
        unsafe { handle::release((*coder).allocation) }
    }
}

/// Returns the bytes that llhc_coder_init needs, or 0 past 65536 symbols. Since 0.1.2.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_coder_size(max_symbols: usize) -> usize {
    handle::block_size(Coder::memory_size(max_symbols))
}

/// Makes a coder in `size` bytes of your own `memory`, as llhc_builder_init does. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_coder_init(memory: *mut c_void, size: usize, max_symbols: usize) -> *mut CoderHandle {
    // SAFETY: the caller gives `size` bytes to the handle.
    unsafe {
        handle::init(memory, size, llhc_coder_size(max_symbols), |scratch| make(scratch, max_symbols, null_mut()))
    }
}

/// Chooses one of the LLHC_ENGINE_ values for later calls, and keeps the code. Here SMAWK is the same as PORTABLE.
///
/// Errors: NULL_POINTER, UNKNOWN_ENGINE, UNSUPPORTED_ENGINE. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_coder_set_engine(coder: *mut CoderHandle, engine: u32) -> Status {
    // SAFETY: the header's contract.
    run(|| Ok(unsafe { single(coder)? }.coder.set_engine(engine_of(engine)?)?))
}

/// Sets `n` `counts` to how often each symbol occurs. A symbol of `n` or more is an error, and so is a `count` past
/// 2^32 - 1.
///
/// Errors: NULL_POINTER, BAD_WIDTH, OVERFLOW, BAD_SYMBOL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_count(
    symbols: *const c_void,
    count: usize,
    width: usize,
    counts: *mut u32,
    n: usize,
) -> Status {
    run(|| {
        u32::try_from(count).map_err(|_| Error::Overflow)?;
        // SAFETY: the header's contract.
        Ok(unsafe { count_any(symbols_in(symbols, count, width)?, output(counts, n)?) }?)
    })
}

/// Sets the code for llhc_encode and llhc_decode: that which llhc_codes gives for `n` `lengths` and `flags`. The
/// lengths may come from anyone, and may be incomplete. LLHC_FIRST_FREE counts as an unknown flag. A failure keeps the
/// old code.
///
/// A stream is the codewords, one after another, and nothing else. With LLHC_REVERSE_BITS it fills bytes from the low
/// bit, as in DEFLATE; otherwise from the high bit, as in bzip2 and HPACK.
///
/// Errors: NULL_POINTER, CAPACITY, UNKNOWN_FLAGS, CONFLICTING_FLAGS, CODEWORD_TOO_WIDE, OVERSUBSCRIBED. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_coder_set_code(
    coder: *mut CoderHandle,
    lengths: *const u8,
    n: usize,
    flags: u32,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe { Ok(single(coder)?.coder.set_code(input(lengths, n)?, Flags::from_bits(flags)?)?) })
}

/// Writes the codewords of `symbols` from bit `*position` of `bytes`, and advances it. So a call can follow a table, or
/// another call.
///
/// It keeps the bits before the position, and pads its last byte with zeros. It may overwrite later bytes within
/// `capacity`. An exact fit works.
///
/// Errors: NULL_POINTER, BAD_WIDTH, MISSING_CODE, OUTPUT_FULL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_encode(
    coder: *mut CoderHandle,
    symbols: *const c_void,
    count: usize,
    width: usize,
    bytes: *mut u8,
    capacity: usize,
    position: *mut u64,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (coder, position) = (&mut single(coder)?.coder, single(position)?);
        Ok(coder.encode_any(symbols_in(symbols, count, width)?, output(bytes, capacity)?, position)?)
    })
}

/// Reads `count` symbols from bit `*position` of `size` `bytes`, which may come from anyone, and advances it.
///
/// If the bytes end first, that is TRUNCATED when `found` is NULL; otherwise it stops after the last whole codeword.
/// Unless NULL, `*found` gets how many it read, and the rest of the `count` may be overwritten. A position past the
/// bytes is always TRUNCATED. A symbol too large for `width` is BAD_SYMBOL.
///
/// Errors: NULL_POINTER, BAD_WIDTH, TRUNCATED, BAD_CODEWORD, BAD_SYMBOL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_decode(
    coder: *mut CoderHandle,
    bytes: *const u8,
    size: usize,
    position: *mut u64,
    symbols: *mut c_void,
    count: usize,
    width: usize,
    found: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (coder, position) = (&mut single(coder)?.coder, single(position)?);
        let read =
            coder.decode_any(input(bytes, size)?, position, slots_in(symbols, count, width)?, found.is_null())?;
        if let Some(found) = found.as_mut() {
            *found = read;
        }
        Ok(())
    })
}

/// Returns the most bytes that llhc_compress writes: the symbols' own size, plus 16 bytes, plus under 0.1%. Returns 0
/// if that overflows, or for a bad `width`. Since 0.1.2.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_compress_bound(count: usize, width: usize) -> usize {
    match width {
        1 => crate::compress_bound::<u8>(count).unwrap_or(0),
        2 => crate::compress_bound::<u16>(count).unwrap_or(0),
        _ => 0,
    }
}

/// Writes `symbols`, each below the coder's `max_symbols`, as one message, and sets `*size` to its bytes. It discards
/// the code that was set.
///
/// A message holds its count and width, and has no checksum. Its bytes are the same on every engine and CPU. A later
/// release may write others, and reads all that earlier ones wrote.
///
/// Errors: NULL_POINTER, BAD_WIDTH, BAD_SYMBOL, OUTPUT_FULL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_compress(
    coder: *mut CoderHandle,
    symbols: *const c_void,
    count: usize,
    width: usize,
    bytes: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (coder, size) = (&mut single(coder)?.coder, single(size)?);
        *size = coder.compress_any(symbols_in(symbols, count, width)?, output(bytes, capacity)?)?;
        Ok(())
    })
}

/// Sets `*count` and `*width` from a message's header, which is within its first 11 bytes. The rest is not checked.
///
/// `*count` x `*width` never overflows. But a message of a few bytes can hold any number of symbols, so set a limit
/// before you allocate for one from outside.
///
/// Errors: NULL_POINTER, TRUNCATED, BAD_MESSAGE, NEWER_MESSAGE, CAPACITY. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_compressed_info(
    bytes: *const u8,
    size: usize,
    count: *mut usize,
    width: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (count, width) = (single(count)?, single(width)?);
        let info = crate::compressed_info(input(bytes, size)?)?;
        (*count, *width) = (info.count, info.width);
        Ok(())
    })
}

/// Reads exactly one message of `size` `bytes`, which may come from anyone, into `symbols`. `count` and `width` must be
/// those that llhc_compressed_info gives, and each symbol below the coder's `max_symbols`. It discards the code that
/// was set. A damaged message gives an error or other symbols.
///
/// Errors: those of llhc_compressed_info; BAD_WIDTH, MESSAGE_MISMATCH, BAD_SYMBOL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_decompress(
    coder: *mut CoderHandle,
    bytes: *const u8,
    size: usize,
    symbols: *mut c_void,
    count: usize,
    width: usize,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe { Ok(single(coder)?.coder.decompress_any(input(bytes, size)?, slots_in(symbols, count, width)?)?) })
}

fn make(scratch: &'static mut [u8], max_symbols: usize, allocation: *mut c_void) -> Result<CoderHandle, Error> {
    Ok(CoderHandle { coder: Coder::in_memory(scratch, max_symbols)?, allocation })
}

/// # Safety
/// That of `input`, for `count` values of `width` bytes.
unsafe fn symbols_in<'a>(symbols: *const c_void, count: usize, width: usize) -> Result<Symbols<'a>, Failure> {
    // SAFETY: the caller's contract.
    Ok(Symbols { bytes: unsafe { input(symbols.cast(), size_of_symbols(count, width)?) }?, width })
}

/// # Safety
/// That of `output`, for `count` values of `width` bytes.
unsafe fn slots_in<'a>(symbols: *mut c_void, count: usize, width: usize) -> Result<Slots<'a>, Failure> {
    // SAFETY: the caller's contract.
    Ok(Slots { bytes: unsafe { output(symbols.cast(), size_of_symbols(count, width)?) }?, width })
}

fn size_of_symbols(count: usize, width: usize) -> Result<usize, Error> {
    if matches!(width, 1 | 2) { Ok(count.saturating_mul(width)) } else { Err(Error::BadWidth) }
}
