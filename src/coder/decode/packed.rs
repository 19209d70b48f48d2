//! The packed table, which gives all the symbols that a prefix holds, up to four bytes of them.
//!
//! An entry has the symbols' bytes in its high half, and in its low half the `Cursor` step over their bits and bytes.
//! It is 0 if the prefix holds no whole codeword, or starts with a symbol too large for the width.
//!
//! The entries that start with a given codeword are a smaller table, for the bits after it, plus a constant. So the
//! table is built from the last symbol of an entry to the first, with one addition an entry.

use super::cursor::Cursor;
use super::lookup::{PREFIX_BITS, in_memory};
use crate::coder::bits::WORD_BITS;
use crate::coder::code::{Code, MEAN_UNIT, WHOLE, share};
use crate::memory::fill_bytes;
use crate::simd::stream::compiled_for;
use crate::simd::{Isa, rolled};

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
    code.shape.mean_length <= PREFIX_BITS * MEAN_UNIT
        && long.map(|(length, level)| share(level.count, length)).sum::<u64>() <= WHOLE / 64
}

/// The codewords of one length that the table takes.
#[derive(Clone, Copy, Default)]
struct Run<'a> {
    length: u32,
    first: usize,
    symbols: &'a [u16],
}

pub(super) fn fill(
    isa: Option<Isa>,
    code: &Code<'_>,
    longest_first: bool,
    width: usize,
    table: &mut Packed,
    scratch: &mut [u64],
) {
    let (mut runs, mut used) = ([Run::default(); PREFIX_BITS as usize], 0);
    for (length, level) in code.shape.levels().take_while(|&(length, _)| length <= PREFIX_BITS) {
        let symbols = code.symbols_within(level, width);
        runs[used] = Run { length, first: level.first_codeword as usize, symbols };
        used += 1;
    }
    let runs = &mut runs[..used];
    if longest_first {
        runs.reverse();
    }
    let runs = &*runs;

    // For each place in an entry, the set of how many bits can be left for it and the later ones.
    let mut sizes = [1_u32 << PREFIX_BITS; ENTRY_BYTES];
    for place in 1..ENTRY_BYTES {
        sizes[place] = runs.iter().inspect(|_| rolled()).fold(0, |set, run| set | sizes[place - 1] >> run.length);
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

/// Fills the `table` of `bits` bits for the symbols from `place` on, given the tables of the next place. The
/// `runs` are in the order of their codewords.
#[inline(always)]
fn fill_place(runs: &[Run<'_>], width: usize, place: usize, bits: u32, later: Option<&[u64]>, table: &mut [u64]) {
    let shift = 32 + 8 * width * place;
    let mut filled = 0;
    for run in runs.iter().filter(|run| run.length <= bits) {
        let rest = bits - run.length;
        let step = u64::from(Cursor::step(run.length, width));
        let heads =
            run.symbols.iter().map(|&symbol| u64::from(u16::from_le_bytes(in_memory(symbol, width))) << shift | step);
        let start = run.first << rest;
        if filled < start {
            fill_bytes(&mut table[filled..start], 0);
        }
        filled = start + (run.symbols.len() << rest);
        let (entries, tails) = (&mut table[start..filled], later.map(|later| &later[1 << rest..2 << rest]));
        match rest {
            0 => spread::<1>(heads, None, entries),
            1 => spread::<2>(heads, tails, entries),
            2 => spread::<4>(heads, tails, entries),
            _ => {
                let tails: &[[u64; 8]] = tails.map_or(&[[0; 8]], |tails| tails.as_chunks().0);
                let mut rows = entries.as_chunks_mut::<8>().0.iter_mut();
                for head in heads {
                    for (index, row) in rows.by_ref().take(1 << (rest - 3)).enumerate() {
                        let tails = &tails[index & (tails.len() - 1)];
                        *row = core::array::from_fn(|index| head + tails[index]);
                    }
                }
            }
        }
    }
    fill_bytes(&mut table[filled..], 0);
}

/// Writes `N` entries for each head.
#[inline(always)]
fn spread<const N: usize>(heads: impl Iterator<Item = u64>, tails: Option<&[u64]>, entries: &mut [u64]) {
    let tails: [u64; N] = tails.and_then(|tails| tails.first_chunk().copied()).unwrap_or([0; N]);
    for (row, head) in entries.as_chunks_mut::<N>().0.iter_mut().zip(heads) {
        rolled();
        row.iter_mut().zip(tails).for_each(|(entry, tail)| *entry = head + tail);
    }
}
