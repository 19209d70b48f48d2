//! Writing a message.

use super::frame::{Kind, MessageInfo, Output};
use super::swap_if_big_endian;
use super::table::Plan;
use crate::coder::code::census;
use crate::coder::count::{Table, add_bytes, add_bytes_in, add_each};
use crate::coder::encode::{Encoder, fill_entries};
use crate::coder::parts::Parts;
use crate::coder::symbol::value;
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
pub(in crate::coder) fn compress<const W: usize>(
    mut parts: Parts<'_>,
    mut symbols: &[[u8; W]],
    bytes: &mut [u8],
) -> Result<usize, Error> {
    let (capacity, mut output) = (bytes.len(), Output(bytes));
    output.header(MessageInfo { count: symbols.len(), width: W })?;
    while !symbols.is_empty() {
        let block;
        (block, symbols) = symbols.split_at(symbols.len().min(BLOCK_BYTES / W));
        write_block(&mut parts, block, (!symbols.is_empty()).then_some(block.len()), &mut output)?;
    }
    Ok(capacity - output.0.len())
}

/// The last block has no `count`.
fn write_block<const W: usize>(
    parts: &mut Parts<'_>,
    block: &[[u8; W]],
    count: Option<usize>,
    output: &mut Output<'_>,
) -> Result<(), Error> {
    let (isa, mut arena) = (parts.isa, parts.arena.scope());
    let (symbols, counts) = used_symbols(isa, block, parts.max_symbols, &mut arena)?;
    if symbols.len() == 1 {
        output.block_header(Kind::Repeated, count)?;
        return write_raw(&block[..1], output);
    }
    let lengths = arena.take(symbols.len());
    let limit = if symbols.len() <= 256 { SMALL_LIMIT } else { LARGE_LIMIT };
    build_binary(isa, counts, limit, Flags::NONE, lengths, None, arena.scope())?;
    let census = census(lengths);
    let table = Plan::new(isa, symbols, lengths, &census, arena)?;
    let data_bits: u32 = counts.iter().zip(&*lengths).map(|(&count, &length)| count * u32::from(length)).sum();
    let size = (table.bits + data_bits as usize).div_ceil(8);
    if size + size_of_val(block) / LEAST_SAVING >= size_of_val(block) {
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

fn write_raw<const W: usize>(symbols: &[[u8; W]], output: &mut Output<'_>) -> Result<(), Error> {
    let bytes = output.take(size_of_val(symbols))?;
    bytes.copy_from_slice(symbols.as_flattened());
    swap_if_big_endian(bytes.as_chunks_mut::<W>().0);
    Ok(())
}

/// The symbols that occur in `block`, rising, and their counts.
fn used_symbols<'a, const W: usize>(
    isa: Option<Isa>,
    block: &[[u8; W]],
    max_symbols: usize,
    arena: &mut Arena<'a>,
) -> Result<(&'a [u16], &'a [u32]), Error> {
    let ranges = if W == 1 { [0..256, 256..256] } else { occupied(isa, block) };
    let end = ranges[1].end;
    require(W == 1 || end <= max_symbols, Error::BadSymbol)?;
    let (symbols, counts): (&mut [u16], &mut [u32]) = (arena.take(end), arena.take(end));
    ranges.iter().for_each(|range| fill_bytes(&mut counts[range.clone()], 0));
    match W {
        1 if block.len() >= MANY_BYTES => add_many_bytes(block.as_flattened(), counts, arena.scope()),
        1 => add_bytes(block.as_flattened(), counts),
        _ => add_each(block, counts),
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
fn occupied<const W: usize>(isa: Option<Isa>, block: &[[u8; W]]) -> [Range<usize>; 2] {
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
