//! Building codes.

use super::engines::engine_of;
use super::handle;
use super::pointers::{input, optional_input, optional_output, output, single};
use super::status::{Status, run};
use crate::{Builder, Error, Flags};
use core::ffi::c_void;
use core::ptr::null_mut;

/// Builds codes. It owns all the scratch memory: at most 64 bytes a symbol plus 8 KiB, whatever the length limit.
/// A call also uses at most 8 KiB of stack. Make one and reuse it; nothing carries over but the engine.
pub struct BuilderHandle {
    builder: Builder<'static>,
    /// What to `free`; NULL in the caller's memory.
    allocation: *mut c_void,
}

/// Makes a builder for alphabets of up to `max_symbols`. Returns NULL past LLHC_MAX_SYMBOLS, or with no memory.
///
/// With no operating system, as on a microcontroller or in wasm without WASI, the _new functions call the program's
/// malloc and free. A program that uses only _init handles needs neither.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_builder_new(max_symbols: usize) -> *mut BuilderHandle {
    handle::allocate(llhc_builder_size(max_symbols), |allocation, scratch| {
        Ok(BuilderHandle { builder: Builder::in_memory(scratch, max_symbols)?, allocation })
    })
}

/// Frees a builder. Does nothing for NULL, or for a builder from llhc_builder_init.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_builder_free(builder: *mut BuilderHandle) {
    if !builder.is_null() {
        // SAFETY: the handle is live, and its allocation is NULL or from `malloc`.
        unsafe { handle::release((*builder).allocation) }
    }
}

/// Returns the bytes that llhc_builder_init needs, or 0 past LLHC_MAX_SYMBOLS or the address space.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_builder_size(max_symbols: usize) -> usize {
    handle::block_size(Builder::memory_size(max_symbols))
}

/// Makes a builder in `size` bytes of your own `memory`, of any alignment and contents, with no malloc.
///
/// It clears the bytes that it needs. The builder lasts until you move, reuse or release that memory. Returns NULL if
/// `memory` is NULL, `size` is below llhc_builder_size(max_symbols), or that size is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_builder_init(memory: *mut c_void, size: usize, max_symbols: usize) -> *mut BuilderHandle {
    // SAFETY: the caller gives `size` bytes to the handle, which claims no more than it needs.
    unsafe {
        handle::init(memory, size, llhc_builder_size(max_symbols), |scratch| {
            Ok(BuilderHandle { builder: Builder::in_memory(scratch, max_symbols)?, allocation: null_mut() })
        })
    }
}

/// Chooses one of the LLHC_ENGINE_ values for later calls.
///
/// Errors: NULL_POINTER, UNKNOWN_ENGINE, UNSUPPORTED_ENGINE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_builder_set_engine(builder: *mut BuilderHandle, engine: u32) -> Status {
    run(|| {
        // SAFETY: the header's contract.
        let handle = unsafe { single(builder)? };
        Ok(handle.builder.set_engine(engine_of(engine)?)?)
    })
}

/// Writes the optimal prefix code for `n` `counts` to `n` `lengths` and, unless NULL, `n` `codes`.
///
/// Counts come in symbol order, with any values. The code has the least cost (the sum of count x length) with no length
/// over `max_length`. Of all such codes it is the one with the smallest sum of lengths, and of two symbols with equal
/// counts, the higher index never has the longer code. So the output is the same on every engine, CPU and release.
///
/// A zero count gets length 0 and code 0. A lone used symbol gets length 1 and code 0. A codeword sits in the low
/// `length` bits, first bit highest. Shorter codes come first, then rising symbols. `flags`, which is 0, a preset or
/// flags joined with |, changes these rules.
///
/// `max_length` is at least 1. With `codes` it is at most 32, whatever the data. Lengths alone take less time.
///
/// Errors: NULL_POINTER, CAPACITY, UNKNOWN_FLAGS, CONFLICTING_FLAGS, ZERO_LIMIT, CODEWORD_TOO_WIDE, ALPHABET_TOO_SMALL,
/// LIMIT_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_build(
    builder: *mut BuilderHandle,
    counts: *const u32,
    n: usize,
    max_length: u32,
    flags: u32,
    lengths: *mut u8,
    codes: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        build(builder, counts, n, lengths, codes, |builder, counts, lengths, codes| {
            builder.build(counts, max_length, Flags::from_bits(flags)?, lengths, codes)
        })
    }
}

/// Like llhc_build, with a least and a greatest length for each symbol: `n` `min_lengths` and `n` `max_lengths`, each
/// at most 32. NULL `min_lengths` are all 0.
///
/// A symbol gets a code if its count or its least length is above 0. So a least length of 1 asks for a code, a greatest
/// length of 0 forbids one, and equal bounds pin a length. LLHC_AT_LEAST_TWO passes over symbols that may have no code.
///
/// The code has the least cost within the bounds; of those, the smallest sum of lengths. If llhc_build's code for the
/// largest bound keeps all the bounds, it is that code. The output is the same on every engine and CPU.
///
/// Least lengths above 1 can leave the code incomplete, but only if every complete code has a greater cost or sum of
/// lengths. If your format forbids that, ask llhc_completeness.
///
/// Errors: NULL_POINTER, CAPACITY, UNKNOWN_FLAGS, CONFLICTING_FLAGS, ALPHABET_TOO_SMALL, BAD_BOUNDS. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_build_bounded(
    builder: *mut BuilderHandle,
    counts: *const u32,
    n: usize,
    min_lengths: *const u8,
    max_lengths: *const u8,
    flags: u32,
    lengths: *mut u8,
    codes: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (builder, counts) = (&mut single(builder)?.builder, input(counts, n)?);
        let (least, greatest) = (optional_input(min_lengths, n)?, input(max_lengths, n)?);
        let (lengths, codes) = (output(lengths, n)?, optional_output(codes, n)?);
        Ok(builder.build_bounded(counts, least, greatest, Flags::from_bits(flags)?, lengths, codes)?)
    })
}

/// Like llhc_build, for 64-bit counts and codewords. With `codes`, `max_length` is at most 64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_build_u64(
    builder: *mut BuilderHandle,
    counts: *const u64,
    n: usize,
    max_length: u32,
    flags: u32,
    lengths: *mut u8,
    codes: *mut u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        build(builder, counts, n, lengths, codes, |builder, counts, lengths, codes| {
            builder.build_u64(counts, max_length, Flags::from_bits(flags)?, lengths, codes)
        })
    }
}

/// Like llhc_build_u64, for weights of any scale.
///
/// A positive weight always gets a code, and the cost is within 1e-9 of the optimum, relatively: weights are ranked
/// exactly, then cut to 64-bit fixed point below the heaviest one, and the tie rule applies to that problem.
///
/// More errors: NOT_A_NUMBER, INFINITE, NEGATIVE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_build_f64(
    builder: *mut BuilderHandle,
    weights: *const f64,
    n: usize,
    max_length: u32,
    flags: u32,
    lengths: *mut u8,
    codes: *mut u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        build(builder, weights, n, lengths, codes, |builder, weights, lengths, codes| {
            builder.build_f64(weights, max_length, Flags::from_bits(flags)?, lengths, codes)
        })
    }
}

/// Like llhc_build_u64, for a code with `radix` letters, from 2 up.
///
/// A codeword is its number's `length` digits in base `radix`. With `codes`, `radix` to the power `max_length` is at
/// most 2^64.
///
/// More errors: BAD_RADIX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_build_radix(
    builder: *mut BuilderHandle,
    counts: *const u64,
    n: usize,
    radix: u32,
    max_length: u32,
    lengths: *mut u8,
    codes: *mut u64,
) -> Status {
    // SAFETY: the header's contract.
    unsafe {
        build(builder, counts, n, lengths, codes, |builder, counts, lengths, codes| {
            builder.build_radix(counts, radix, max_length, lengths, codes)
        })
    }
}

/// # Safety
/// The contract of `llhc_build`.
#[inline(always)]
unsafe fn build<C, W>(
    builder: *mut BuilderHandle,
    counts: *const C,
    n: usize,
    lengths: *mut u8,
    codes: *mut W,
    call: impl FnOnce(&mut Builder<'static>, &[C], &mut [u8], Option<&mut [W]>) -> Result<(), Error>,
) -> Status {
    // SAFETY: the caller's contract.
    run(|| unsafe {
        Ok(call(&mut single(builder)?.builder, input(counts, n)?, output(lengths, n)?, optional_output(codes, n)?)?)
    })
}
