//! From code lengths to canonical codewords.

pub(crate) mod vector;

use crate::huffman::flags::Flags;
use crate::huffman::shortcut::Shortcut;
use crate::simd::{Isa, rolled};
use crate::word::Word;

/// The first codeword of a length, in a code whose only gaps are its last codewords. There are `strings` of that
/// length, modulo 2^64; `internal` counts the internal nodes one level up and at that depth.
///
/// The nodes at a depth are the numerically last strings, leaves first. Longest first, they are the first strings,
/// leaves last.
#[inline(always)]
pub(crate) fn first_of_complete(strings: u64, radix: u32, internal: [u32; 2], longest_first: bool) -> u64 {
    if longest_first { internal[1].into() } else { strings.wrapping_sub(radix.wrapping_mul(internal[0]).into()) }
}

/// Writes the codewords of `lengths`, given the `first` codeword of each length from 1 to the longest, at most 32.
pub(crate) fn write_codewords(isa: Option<Isa>, first: &[u32], flags: Flags, lengths: &[u8], codes: &mut [u32]) {
    let mut padded = [[0; 16]; 2];
    padded.as_flattened_mut()[..first.len()].copy_from_slice(first);
    write(isa, &padded, first.len(), flags, lengths, codes);
}

/// Writes 32-bit codewords, given the `first` one of each length from 1 to 32, of which none past `longest` is used.
#[inline(always)]
pub(crate) fn write(
    isa: Option<Isa>,
    first: &[[u32; 16]],
    longest: usize,
    flags: Flags,
    lengths: &[u8],
    codes: &mut [u32],
) {
    #[inline(never)]
    fn portable(first: &[u32], flags: Flags, lengths: &[u8], codes: &mut [u32]) {
        assign(first.iter().map(|&code| code.into()), flags, lengths, codes);
    }
    let Some(isa) = isa else { return portable(&first.as_flattened()[..longest], flags, lengths, codes) };
    vector::codewords(isa, lengths, &first[..longest.div_ceil(16).max(1)], flags.contains(Flags::REVERSE_BITS), codes);
}

/// Writes the codewords of `lengths`, given the `first` codeword of each length from 1 to the longest.
#[inline(always)]
pub(crate) fn assign<W: Word>(
    first: impl ExactSizeIterator<Item = u64>,
    flags: Flags,
    lengths: &[u8],
    codes: &mut [W],
) {
    let reverse = flags.contains(Flags::REVERSE_BITS);
    if reverse && first.len() <= 16 {
        each_coded(lengths, codes, reversed_from(first));
    } else {
        let mut next = [0; 65];
        for (next, code) in next[1..].iter_mut().zip(first) {
            rolled();
            *next = code;
        }
        each_coded(lengths, codes, |length| {
            let code = next[usize::from(length)];
            next[usize::from(length)] = code.wrapping_add((length != 0).into());
            if reverse { code.reverse_bits().wrapping_shr(64 - u32::from(length)) } else { code }
        });
    }
}

/// Returns what takes the next codeword of a length, reversed, given the `first` of each length from 1 to at most 16.
#[inline(always)]
pub(crate) fn reversed_from(first: impl Iterator<Item = u64>) -> impl FnMut(u8) -> u64 {
    // Most CPUs cannot reverse bits. Counted at the top of 16 bits, a codeword takes two look-ups and no shift.
    let mut next = [0; 32];
    for ((next, code), step) in next[1..=16].iter_mut().zip(first).zip(&STEPS[1..]) {
        rolled();
        *next = code as u32 * step;
    }
    move |length| {
        let (next, step) = (&mut next[usize::from(length % 32)], STEPS[usize::from(length % 32)]);
        let [low, high, ..] = core::mem::replace(next, *next + step).to_le_bytes();
        u64::from(REVERSED[usize::from(low)]) << 8 | u64::from(REVERSED[usize::from(high)])
    }
}

/// For each length, its last bit's place among 16 bits.
static STEPS: [u32; 32] = {
    let (mut steps, mut length) = ([0; 32], 1);
    while length <= 16 {
        steps[length] = 1 << (16 - length);
        length += 1;
    }
    steps
};

/// Each byte with its bits reversed.
static REVERSED: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = (byte as u8).reverse_bits();
        byte += 1;
    }
    table
};

/// Sets each code in turn to `take(length)`, which gives 0 for length 0 and may be skipped there.
#[inline(always)]
fn each_coded<W: Word>(lengths: &[u8], codes: &mut [W], mut take: impl FnMut(u8) -> u64) {
    for (lengths, codes) in lengths.chunks(BATCH).zip(codes.chunks_mut(BATCH)) {
        let mut list;
        let coded = if lengths.len() > FEW {
            list = [0; BATCH + 1];
            list_coded(lengths, &mut list)
        } else {
            None
        };
        let Some(coded) = coded else {
            for (code, &length) in codes.iter_mut().zip(lengths) {
                rolled();
                *code = W::truncate(take(length));
            }
            continue;
        };
        Shortcut::ListedCodewords.note();
        codes.fill(W::ZERO);
        for symbol in coded.iter().map(|&symbol| usize::from(symbol)) {
            codes[symbol] = W::truncate(take(lengths[symbol]));
        }
    }
}

/// So many symbols have numbers that fit a byte.
const BATCH: usize = 255;

/// Up to so many symbols, setting up a list costs more than it saves.
const FEW: usize = 32;

/// With over a quarter of a batch unused, it pays to list the others first, which takes no branch.
#[inline(never)]
fn list_coded<'a>(lengths: &[u8], coded: &'a mut [u8; BATCH + 1]) -> Option<&'a [u8]> {
    let unused: u8 = lengths.iter().map(|&length| u8::from(length == 0)).sum();
    if 4 * usize::from(unused) <= lengths.len() {
        return None;
    }
    let mut count = 0_u8;
    for (&length, symbol) in lengths.iter().zip(0..BATCH as u8) {
        coded[usize::from(count)] = symbol;
        count += u8::from(length != 0);
    }
    Some(&coded[..count.into()])
}
