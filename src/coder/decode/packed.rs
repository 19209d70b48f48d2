//! The packed table, which gives all the symbols that a prefix holds, up to four bytes of them.
//!
//! An entry has the symbols' bytes in its high half, and in its low half the `Cursor` step over their bits and bytes.
//! It is 0 if the prefix holds no whole codeword, or starts with a symbol too large for the width.
//!
//! The entries that start with a given codeword are a smaller table, for the bits after it, plus a constant. So the
//! table is built from the last symbol of an entry to the first, with one addition an entry.

use super::cursor::Cursor;
use super::lookup::PREFIX_BITS;
use crate::coder::bits::WORD_BITS;
use crate::coder::code::{Code, WHOLE, share};
use crate::memory::fill_bytes;
use crate::simd::Isa;
use crate::simd::stream::compiled_for;

pub(super) type Packed = [u64; 1 << PREFIX_BITS];

/// How many lookups one word serves.
pub(super) const PACKED_STEPS: usize = (WORD_BITS / PREFIX_BITS) as usize;
pub(super) const ENTRY_BYTES: usize = 4;
/// The smaller tables for an entry's second symbol on take up to 2^11 entries, and those for its third half as many.
pub(super) const SCRATCH_ENTRIES: usize = 3 << (PREFIX_BITS - 1);

#[inline(always)]
pub(super) fn entry(table: &Packed, word: u64) -> ([u8; ENTRY_BYTES], u32) {
    let entry = table[(word >> (64 - PREFIX_BITS)) as usize];
    (((entry >> 32) as u32).to_le_bytes(), entry as u32)
}

/// Whether the table will beat one lookup a symbol. A codeword that it lacks costs as much as 64 such lookups gain.
pub(super) fn suits(code: &Code<'_>) -> bool {
    let long = code.shape.levels().filter(|&(length, _)| length > PREFIX_BITS);
    code.shape.mean_length <= PREFIX_BITS * crate::coder::code::MEAN_UNIT
        && long.map(|(length, level)| share(level.count, length)).sum::<u64>() <= WHOLE / 64
}

/// The codewords of one length that the table takes.
#[derive(Clone, Copy, Default)]
struct Run<'a> {
    length: u32,
    first: usize,
    symbols: &'a [u16],
}

pub(super) fn fill(isa: Option<Isa>, code: &Code<'_>, width: usize, table: &mut Packed, scratch: &mut [u64]) {
    let (mut runs, mut used) = ([Run::default(); PREFIX_BITS as usize], 0);
    for (length, level) in code.shape.levels().take_while(|&(length, _)| length <= PREFIX_BITS) {
        let mut symbols = code.symbols(level);
        if width == 1 && symbols.last().is_some_and(|&last| last > 255) {
            symbols = &symbols[..symbols.partition_point(|&symbol| symbol <= 255)];
        }
        runs[used] = Run { length, first: level.first_codeword as usize, symbols };
        used += 1;
    }
    let runs = &runs[..used];

    // For each place in an entry, the set of how many bits can be left for it and the later ones.
    let mut sizes = [1_u32 << PREFIX_BITS; ENTRY_BYTES];
    for place in 1..ENTRY_BYTES {
        sizes[place] = runs.iter().fold(0, |set, run| set | sizes[place - 1] >> run.length);
    }
    compiled_for(
        isa,
        #[inline(always)]
        move || {
            // Each holds the tables of one place: that for `bits` bits starts at `1 << bits`.
            let (odd, even) = scratch.split_at_mut(1 << PREFIX_BITS);
            let places = ENTRY_BYTES / width;
            for place in (0..places).rev() {
                let (own, later) = if place % 2 == 1 { (&mut *odd, &*even) } else { (&mut *even, &*odd) };
                let later = if place + 1 == places { None } else { Some(later) };
                let mut left = sizes[place];
                while left != 0 {
                    let bits = left.trailing_zeros();
                    left &= left - 1;
                    let table = if place == 0 { &mut table[..] } else { &mut own[1 << bits..2 << bits] };
                    fill_place(runs, width, place, bits, later, table);
                }
            }
        },
    );
}

/// Fills the `table` of `bits` bits for the symbols from `place` on, given the tables of the next place.
#[inline(always)]
fn fill_place(runs: &[Run<'_>], width: usize, place: usize, bits: u32, later: Option<&[u64]>, table: &mut [u64]) {
    fill_bytes(table, 0);
    let shift = 32 + 8 * width * place;
    // On a big-endian CPU, the bytes of a wide symbol change places.
    let in_memory_order = |symbol: u16| if width == 2 { symbol.to_le() } else { symbol };
    for run in runs.iter().take_while(|run| run.length <= bits) {
        let rest = bits - run.length;
        let step = u64::from(Cursor::step(run.length, width));
        let heads = run.symbols.iter().map(|&symbol| u64::from(in_memory_order(symbol)) << shift | step);
        let entries = &mut table[run.first << rest..][..run.symbols.len() << rest];
        let tails = later.map(|later| &later[1 << rest..2 << rest]);
        match rest {
            0 => spread::<1>(heads, None, entries),
            1 => spread::<2>(heads, tails, entries),
            2 => spread::<4>(heads, tails, entries),
            _ => {
                let rows = entries.as_chunks_mut::<8>().0;
                let tails = tails.map_or(&[[0; 8]][..], |tails| tails.as_chunks().0);
                let last = tails.len() - 1;
                for (index, row) in rows.iter_mut().enumerate() {
                    let head = u64::from(in_memory_order(run.symbols[index >> (rest - 3)])) << shift | step;
                    *row = tails[index & last].map(|tail| head + tail);
                }
            }
        }
    }
}

/// Writes `N` entries for each head.
#[inline(always)]
fn spread<const N: usize>(heads: impl Iterator<Item = u64>, tails: Option<&[u64]>, entries: &mut [u64]) {
    let tails: [u64; N] = tails.and_then(|tails| tails.first_chunk().copied()).unwrap_or([0; N]);
    entries.as_chunks_mut().0.iter_mut().zip(heads).for_each(|(row, head)| *row = tails.map(|tail| head + tail));
}
