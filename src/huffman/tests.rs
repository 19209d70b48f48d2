//! Shows that each `Shortcut` is taken on ordinary input, and that the scratch budgets hold at run time.

extern crate std;

use super::shortcut::Shortcut;
use super::{Builder, Flags, build_binary, build_binary_scratch};
use crate::engine::Engine;
use crate::memory::{ALIGNMENT_LOSS, Memory};
use crate::simd::Isa;
use std::vec;
use std::vec::Vec;

/// Zipf's law from `largest` down to 1, in a scrambled order.
fn zipf(symbols: usize, largest: u32) -> Vec<u32> {
    (0..symbols).map(|symbol| (largest / (1 + (symbol * 7919 % symbols) as u32)).max(1)).collect()
}

/// Counts that grow evenly from 1 to almost 2^`bits`, on a logarithmic scale. They make a deep tree.
fn steep(symbols: usize, bits: u32) -> Vec<u32> {
    (0..symbols).map(|symbol| (f64::from(bits) * symbol as f64 / symbols as f64).exp2() as u32).collect()
}

fn builder(memory: &mut Vec<u8>, symbols: usize, engine: Engine) -> Option<Builder<'_>> {
    memory.resize(Builder::memory_size(symbols).unwrap(), 0xa5);
    let mut builder = Builder::in_memory(memory, symbols).unwrap();
    builder.set_engine(engine).ok().map(|()| builder)
}

fn code(engine: Engine, counts: &[u32], limit: u32) -> (Vec<u8>, Vec<u32>) {
    let (mut memory, mut lengths, mut codes) = (Vec::new(), vec![0; counts.len()], vec![0; counts.len()]);
    let mut builder = builder(&mut memory, counts.len(), engine).unwrap();
    builder.build(counts, limit, Flags::DEFLATE, &mut lengths, Some(&mut codes)).unwrap();
    (lengths, codes)
}

/// Those that this CPU has.
fn vector_engines() -> Vec<Engine> {
    let engines = [Engine::Avx2, Engine::Avx512, Engine::Neon, Engine::Simd128];
    engines.into_iter().filter(|engine| engine.isa().is_ok()).collect()
}

/// Each of the `engines` takes the `shortcut`, and gives the paper's code.
#[track_caller]
fn assert_takes(shortcut: Shortcut, engines: &[Engine], counts: &[u32], limit: u32) {
    let expected = code(Engine::Smawk, counts, limit);
    for &engine in engines {
        let is_taken = shortcut.is_taken_by(|| assert_eq!(code(engine, counts, limit), expected));
        assert!(is_taken, "{engine:?} does not take {shortcut:?}");
    }
}

#[test]
fn small_alphabets_take_the_small_route() {
    assert_takes(Shortcut::SmallPortable, &[Engine::Portable], &zipf(32, 5000), 15);
    assert_takes(Shortcut::SmallVector, &vector_engines(), &zipf(32, 5000), 15);
}

#[test]
fn a_small_alphabet_stays_in_registers_when_its_limit_binds() {
    assert_takes(Shortcut::SmallRows, &vector_engines(), &steep(30, 14), 7);
    assert_takes(Shortcut::SmallVector, &vector_engines(), &steep(30, 14), 7);
}

#[test]
fn a_code_of_code_lengths_takes_narrow_lanes() {
    let counts = [40, 0, 0, 1, 3, 9, 20, 35, 250, 60, 14, 6, 2, 1, 0, 0, 12, 4, 2];
    assert_takes(Shortcut::SmallNarrow, &vector_engines(), &counts, 7);
}

#[test]
fn a_block_takes_narrow_keys_even_with_one_huge_count() {
    for symbols in [33, 288, 4096] {
        let mut counts = zipf(symbols, 32767);
        assert_takes(Shortcut::NarrowKeys, &vector_engines(), &counts, 15);
        counts[5] = u32::MAX;
        assert_takes(Shortcut::NarrowKeys, &vector_engines(), &counts, 15);
    }
}

#[test]
fn large_counts_take_wide_keys() {
    assert_takes(Shortcut::WideKeys, &vector_engines(), &zipf(288, 65536), 15);
    assert_takes(Shortcut::WideKeys, &vector_engines(), &zipf(4096, u32::MAX), 15);
}

#[test]
fn wide_levels_take_vector_steps() {
    assert_takes(Shortcut::VectorPass, &vector_engines(), &zipf(288, 9000), 15);
}

#[test]
fn a_band_is_kept() {
    assert_takes(Shortcut::VectorBand, &vector_engines(), &steep(256, 14), 11);
    assert_takes(Shortcut::ScalarBand, &[Engine::Portable], &steep(256, 14), 11);
}

#[test]
fn a_huge_total_with_a_tight_limit_takes_whole_rows_in_two_halves() {
    assert_takes(Shortcut::WholeRows, &vector_engines(), &steep(2048, 32), 13);
    assert_takes(Shortcut::TwoHalves, &vector_engines(), &steep(2048, 32), 13);
}

#[test]
fn codewords_are_numbered_with_vectors_or_from_a_list() {
    let counts: Vec<u32> = zipf(288, 900).iter().map(|count| count / 8).collect();
    assert_takes(Shortcut::VectorCodewords, &vector_engines(), &counts, 15);
    assert_takes(Shortcut::ListedCodewords, &[Engine::Portable], &counts, 15);
}

#[test]
fn counts_of_64_bits_that_fit_32_are_solved_in_32() {
    let counts = zipf(288, u32::MAX);
    let wide: Vec<u64> = counts.iter().map(|&count| count.into()).collect();
    for engine in vector_engines() {
        let (mut memory, mut lengths) = (Vec::new(), vec![0; counts.len()]);
        let mut builder = builder(&mut memory, counts.len(), engine).unwrap();
        let build = || builder.build_u64(&wide, 15, Flags::NONE, &mut lengths, None).unwrap();
        assert!(Shortcut::NarrowWeights.is_taken_by(build));
        assert_eq!(lengths, code(Engine::Smawk, &counts, 15).0);
    }
}

#[test]
fn only_bounds_that_do_not_bind_take_the_plain_code() {
    let (counts, mut memory, mut lengths) = (zipf(288, 9000), Vec::new(), [0; 288]);
    let mut builder = builder(&mut memory, counts.len(), Engine::Auto).unwrap();
    let mut takes_plain = |greatest: &[u8]| {
        let build = || builder.build_bounded(&counts, None, greatest, Flags::NONE, &mut lengths, None).unwrap();
        Shortcut::PlainCode.is_taken_by(build)
    };
    let mut greatest = code(Engine::Smawk, &counts, 15).0;
    assert!(takes_plain(&greatest));
    greatest.fill(15);
    greatest[1] = 2;
    assert!(!takes_plain(&greatest));
}

/// A deep tree under a limit has a band too large to keep, and halving that takes the most scratch.
#[test]
fn build_binary_runs_in_the_scratch_that_it_states() {
    for (symbols, bits) in [(33, 15), (300, 32), (2328, 15), (2328, 20), (2328, 32), (5000, 32)] {
        let (counts, size) = (steep(symbols, bits), build_binary_scratch(symbols));
        let expected = code(Engine::Smawk, &counts, 17).0;
        for isa in [None, Isa::fastest()] {
            let (mut bytes, mut lengths) = (vec![0xa5; size + ALIGNMENT_LOSS], vec![0; symbols]);
            let aligned = bytes.as_ptr().align_offset(ALIGNMENT_LOSS + 1);
            let mut memory = Memory::borrow(&mut bytes[aligned..], Some(size)).unwrap();
            build_binary(isa, &counts, 17, Flags::NONE, &mut lengths, None, memory.arena()).unwrap();
            assert_eq!(lengths, expected);
        }
    }
}
