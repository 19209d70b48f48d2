//! Writing a message.

use super::frame::{Kind, MessageInfo, Output};
use super::swap_if_big_endian;
use super::table::Plan;
use crate::coder::code::census;
use crate::coder::count::{Table, add_bytes, add_bytes_in, add_each};
use crate::coder::encode::{Encoder, fill_entries};
use crate::coder::parts::Parts;
use crate::coder::symbol::{Symbols, value};
use crate::error::{Error, require};
use crate::huffman::{Flags, build_binary, build_binary_scratch};
use crate::memory::{Arena, bytes_for, fill_bytes};
use crate::simd::Isa;
use crate::simd::stream::compiled_for;
use core::ops::Range;

/// A block is counted and then encoded, and this much stays in the second cache between the two.
const BLOCK_BYTES: usize = 128 << 10;
/// The limit for up to 256 used symbols: every codeword is then in the decoder's packed table.
const SMALL_LIMIT: u32 = 11;
/// The limit for more: it has room for all 65,536.
const LARGE_LIMIT: u32 = 16;
/// A block stays raw unless coding saves one byte in so many. Codes that save less are the slowest to decode.
const LEAST_SAVING: usize = 1024;

/// From here on, more tables of counts repay clearing and summing them.
const MANY_BYTES: usize = 16 << 10;

/// What a block takes of the arena with an alphabet of at least 256: its used symbols with their counts and lengths,
/// and then in turn tables of counts, a build and a plan. Reading takes less.
pub(in crate::coder) const fn scratch(symbols: usize) -> usize {
    const fn max(a: usize, b: usize) -> usize {
        if a > b { a } else { b }
    }
    let lists = bytes_for::<u16>(symbols) + bytes_for::<u32>(symbols) + bytes_for::<u8>(symbols);
    lists + max(bytes_for::<[Table; 8]>(1), max(build_binary_scratch(symbols), Plan::scratch(symbols)))
}

/// Returns the message's size.
pub(in crate::coder) fn compress(
    mut parts: Parts<'_>,
    mut symbols: Symbols<'_>,
    bytes: &mut [u8],
) -> Result<usize, Error> {
    let (capacity, mut output) = (bytes.len(), Output(bytes));
    output.header(MessageInfo { count: symbols.count(), width: symbols.width })?;
    while !symbols.bytes.is_empty() {
        let block = symbols.take(BLOCK_BYTES);
        write_block(&mut parts, block, (!symbols.bytes.is_empty()).then_some(block.count()), &mut output)?;
    }
    Ok(capacity - output.0.len())
}

/// The last block has no `count`.
fn write_block(
    parts: &mut Parts<'_>,
    block: Symbols<'_>,
    count: Option<usize>,
    output: &mut Output<'_>,
) -> Result<(), Error> {
    let (isa, mut arena) = (parts.isa, parts.arena.scope());
    let (symbols, counts) = used_symbols(isa, block, parts.max_symbols, &mut arena)?;
    if symbols.len() == 1 {
        output.block_header(Kind::Repeated, count)?;
        return write_raw(Symbols { bytes: &block.bytes[..block.width], ..block }, output);
    }
    let lengths = arena.take(symbols.len());
    let limit = if symbols.len() <= 256 { SMALL_LIMIT } else { LARGE_LIMIT };
    build_binary(isa, counts, limit, Flags::NONE, lengths, None, arena.scope())?;
    let census = census(lengths);
    let table = Plan::new(isa, symbols, lengths, &census, arena)?;
    let data_bits: u32 = counts.iter().zip(&*lengths).map(|(&count, &length)| count * u32::from(length)).sum();
    let size = (table.bits + data_bits as usize).div_ceil(8);
    if size + block.bytes.len() / LEAST_SAVING >= block.bytes.len() {
        output.block_header(Kind::Raw, count)?;
        return write_raw(block, output);
    }

    output.block_header(Kind::Coded, count)?;
    if count.is_some() {
        output.number(size as u64)?;
    }
    let bytes = output.take(size)?;
    table.write(isa, bytes)?;
    parts.code.set(&census, Flags::NONE, symbols.iter().copied().zip(lengths.iter().copied()));
    fill_entries(&parts.code, parts.entries);
    let encoder = Encoder { isa, entries: parts.entries, code: &parts.code, flags: Flags::NONE };
    let end = encoder.encode(block, bytes, table.bits as u64)?;
    debug_assert_eq!(end, table.bits as u64 + u64::from(data_bits));
    Ok(())
}

fn write_raw(symbols: Symbols<'_>, output: &mut Output<'_>) -> Result<(), Error> {
    let bytes = output.take(symbols.bytes.len())?;
    bytes.copy_from_slice(symbols.bytes);
    swap_if_big_endian(bytes, symbols.width);
    Ok(())
}

/// The symbols that occur in `block`, rising, and their counts.
fn used_symbols<'a>(
    isa: Option<Isa>,
    block: Symbols<'_>,
    max_symbols: usize,
    arena: &mut Arena<'a>,
) -> Result<(&'a [u16], &'a [u32]), Error> {
    let ranges = if block.width == 1 { [0..256, 256..256] } else { occupied(isa, block.each()) };
    let end = ranges[1].end;
    require(block.width == 1 || end <= max_symbols, Error::BadSymbol)?;
    let (symbols, counts): (&mut [u16], &mut [u32]) = (arena.take(end), arena.take(end));
    ranges.iter().for_each(|range| fill_bytes(&mut counts[range.clone()], 0));
    match block.width {
        1 if block.count() >= MANY_BYTES => add_many_bytes(block.bytes, counts, arena.scope()),
        1 => add_bytes(block.bytes, counts),
        _ => add_each(block.each::<2>(), counts),
    }

    // The used counts move to the front. Most of a sparse alphabet is passed a cache line at a time.
    const LINE: usize = 16;
    let mut used = 0;
    for range in ranges {
        for start in range.clone().step_by(LINE) {
            let line = start..range.end.min(start + LINE);
            if counts[line.clone()].first_chunk::<LINE>().is_some_and(|line| line.iter().fold(0, |a, b| a | b) == 0) {
                continue;
            }
            for symbol in line {
                let count = counts[symbol];
                (symbols[used], counts[used]) = (symbol as u16, count);
                used += usize::from(count > 0);
            }
        }
    }
    require(usize::from(symbols[used - 1]) < max_symbols, Error::BadSymbol)?;
    Ok((&symbols[..used], &counts[..used]))
}

/// With twice the tables that the stack has room for, which is quicker where one byte is common.
#[inline(never)]
fn add_many_bytes(bytes: &[u8], counts: &mut [u32], mut arena: Arena<'_>) {
    let tables: &mut [[Table; 8]] = arena.take(1);
    fill_bytes(tables, 0);
    add_bytes_in(&mut tables[0], bytes, counts);
}

/// Two rising ranges that hold every symbol, of which the second ends just past the largest. Small signed numbers lie
/// at both ends of the alphabet, and the middle then need not be cleared or searched.
fn occupied(isa: Option<Isa>, block: &[[u8; 2]]) -> [Range<usize>; 2] {
    let [least, most, least_signed, most_signed] = compiled_for(
        isa,
        #[inline(always)]
        move || {
            let (mut least, mut most, mut least_signed, mut most_signed) = (u16::MAX, 0, i16::MAX, i16::MIN);
            for value in block.iter().map(|&symbol| value(symbol)) {
                (least, most) = (least.min(value), most.max(value));
                (least_signed, most_signed) = (least_signed.min(value as i16), most_signed.max(value as i16));
            }
            [least.into(), most.into(), i32::from(least_signed), most_signed.into()]
        },
    );
    let (start, end) = (least as usize, most as usize + 1);
    match least_signed < 0 && most_signed >= 0 {
        true => [start..most_signed as usize + 1, usize::from(least_signed as u16)..end],
        false => [start..end, end..end],
    }
}
