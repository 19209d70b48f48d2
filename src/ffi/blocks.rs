//! Estimating a block's bits, and choosing where blocks end.

use super::pointers::{input, optional_input, output, single};
use super::status::{Status, run};
use super::table::{TableBuilderHandle, format_of};
use crate::Error;

/// Guesses the `table + data` that llhc_table_build would report for `n` `counts` at effort 2, in one of the
/// LLHC_FORMAT_ values. It needs no handle, and is several times faster than pricing at effort 0. Unless `more` is
/// NULL, its `n` counts are added first, without overflow, to price merging two histograms.
///
/// A ZSTD histogram of under two used symbols is no error here: it costs 8 bits. The result is the same on every CPU.
/// A later release may return another.
///
/// Errors: NULL_POINTER, CAPACITY, BAD_FORMAT, BAD_ALPHABET, FORBIDDEN_SYMBOL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_estimate(
    format: u32,
    counts: *const u32,
    more: *const u32,
    n: usize,
    bits: *mut u64,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (bits, format) = (single(bits)?, format_of(format).ok_or(Error::BadFormat)?);
        *bits = crate::estimate(format, input(counts, n)?, optional_input(more, n)?)?;
        Ok(())
    })
}

/// Chooses where the blocks of `count` `symbols` end, for few bits of tables and data in all, at the builder's effort.
/// It serves DEFLATE, ZSTD and BROTLI. `n` is the alphabet, as for llhc_table_build.
///
/// `ends` has room for `count / 16 + 1`, all of which may be overwritten. It gets `*found` rising ends, the last of
/// them `count`. No symbols give no blocks. No block has more than `max_block` symbols, which is at least 64, nor more
/// than 2^32 - 2; SIZE_MAX means no bound of your own. Each block also costs `block_bits`, for your own headers, or to
/// favour fewer blocks. A ZSTD block of one repeated symbol costs 8 bits.
///
/// For DEFLATE, `symbols` are in stream order: a literal, or a length symbol followed by 288 plus its distance symbol.
/// The end-of-block symbol is not passed, and is counted for each block. A match is never cut in two. A block costs its
/// three header bits and the least of its dynamic form, its fixed form and, if it has no match, its stored form.
///
/// It is a search in linear time, and need not find the best ends. From effort 1 they never cost more than one single
/// block, where `max_block` allows one. They are the same on every engine and CPU. A later release may return others.
///
/// Errors: NULL_POINTER, CAPACITY, BAD_FORMAT, BAD_ALPHABET, BAD_MAX_BLOCK, BAD_SYMBOL, and for DEFLATE
/// FORBIDDEN_SYMBOL (256, 286, 287, 318 or 319) and BROKEN_MATCH. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_split(
    builder: *mut TableBuilderHandle,
    symbols: *const u16,
    count: usize,
    n: usize,
    max_block: usize,
    block_bits: u32,
    ends: *mut usize,
    found: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    run(|| unsafe {
        let (builder, found) = (&mut single(builder)?.builder, single(found)?);
        *found = builder.split(input(symbols, count)?, n, max_block, block_bits, output(ends, count / 16 + 1)?)?;
        Ok(())
    })
}
