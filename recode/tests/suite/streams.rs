//! DEFLATE streams: what is kept, what is chosen, and what is refused.
use crate::model::{self, Bits, Block, END, Form, Token};
use crate::property::{self, GZIP_HEADER, member};
use crate::{TEXT, assert_refused, gzip};
use fastrand::Rng;
use llhc::{Format, TableBuilder};
use llhc_recode::{Outcome, Recoder};
use miniz_oxide::deflate::compress_to_vec;
use std::collections::HashSet;

/// The bits of `block` in the better of the fixed code and a new one, with no shortcut taken.
fn least_coded_bits(block: &Block, builder: &mut TableBuilder) -> usize {
    let counts = model::counts(&block.tokens);
    let dynamic = builder.build(&counts, 15, &mut [0; 320], None, None).unwrap();
    let fixed = llhc::cost(&counts, &model::fixed_lengths()).unwrap();
    let extra: u32 = block.tokens.iter().map(|token| model::extra_bits(token.0)).sum();
    3 + extra as usize + fixed.min(dynamic.table + dynamic.data) as usize
}

type Spans = Vec<(Block, std::ops::Range<usize>)>;

/// Where each block would end if it kept its symbols, in its smallest form at `effort`.
fn kept_ends(blocks: &Spans, effort: u32) -> Vec<usize> {
    let (mut builder, mut end) = (TableBuilder::new(Format::Deflate, effort).unwrap(), 0_usize);
    let next_end = |(block, span): &(Block, std::ops::Range<usize>)| {
        let given = match block.form {
            Form::Stored => (end + 3).next_multiple_of(8) + 24 + 8 * block.tokens.len(),
            _ => end + span.len(),
        };
        end = given.min(end + least_coded_bits(block, &mut builder));
        end
    };
    blocks.iter().map(next_end).collect()
}

fn kept_size(stream: &[u8], effort: u32) -> usize {
    kept_ends(&model::read(stream), effort).pop().unwrap().div_ceil(8)
}

/// What becomes of a stream. A decoder other than the program's own checker must find the same content in it.
fn rewritten(stream: &[u8], effort: u32) -> Vec<u8> {
    let file = gzip(stream);
    let outcome = Recoder::new(effort).unwrap().recode(&file, &|_| {}).unwrap();
    let Outcome::Smaller(result) = outcome else { return stream.to_vec() };
    let new = &result[GZIP_HEADER.len()..result.len() - 8];
    assert!(gzip(new) == result);
    new.to_vec()
}

fn literals(bytes: impl IntoIterator<Item = usize>) -> Vec<Token> {
    bytes.into_iter().map(|byte| (byte, 0)).chain([END]).collect()
}

fn dynamic_block(tokens: Vec<Token>) -> Block {
    Block { form: model::dynamic_form(&model::counts(&tokens)), tokens }
}

fn matches(blocks: &Spans) -> HashSet<[usize; 3]> {
    model::matches(blocks.iter().map(|(block, _)| block))
}

#[test]
fn effort_0_keeps_every_block_in_its_smallest_form() {
    let (mut rng, mut changes) = (Rng::with_seed(1), HashSet::new());
    for _ in 0..200 {
        let stream = model::write(&model::random_blocks(&mut rng));
        let (old, result) = (model::read(&stream), rewritten(&stream, 0));
        let (ends, new) = (kept_ends(&old, 0), model::read(&result));
        assert_eq!(result.len(), ends[old.len() - 1].div_ceil(8));
        if result.len() < stream.len() {
            assert_eq!(new.iter().map(|(_, span)| span.end).collect::<Vec<_>>(), ends);
            assert_eq!(rewritten(&result, 0), result);
        }
        for ((old, _), (new, _)) in old.iter().zip(&new) {
            assert_eq!(old.tokens, new.tokens);
            changes.insert([&old.form, &new.form].map(std::mem::discriminant));
        }
    }
    assert_eq!(changes.len(), 7, "every change of form, but to a stored block");
}

#[test]
fn higher_efforts_never_lose_to_keeping_the_blocks_and_find_no_new_match() {
    let mut rng = Rng::with_seed(5);
    for (effort, trials) in [(1, 150), (2, 80), (3, 20)] {
        for _ in 0..trials {
            let stream = model::write(&model::random_blocks(&mut rng));
            let result = rewritten(&stream, effort);
            assert!(result.len() <= kept_size(&stream, effort));
            assert!(matches(&model::read(&result)).is_subset(&matches(&model::read(&stream))));
        }
    }
}

#[test]
fn a_result_does_not_depend_on_earlier_streams_or_errors() {
    let (mut rng, used) = (Rng::with_seed(6), Recoder::new(2).unwrap());
    for _ in 0..30 {
        let file = gzip(&model::write(&model::random_blocks(&mut rng)));
        assert!(used.recode(&file[..file.len() - 9], &|_| {}).is_err());
        assert_eq!(used.recode(&file, &|_| {}), Recoder::new(2).unwrap().recode(&file, &|_| {}));
    }
}

#[test]
fn a_stored_block_is_aligned_from_any_bit() {
    let mut rng = Rng::with_seed(2);
    let noise = literals((0..3000).map(|_| rng.usize(..256)));
    for (effort, nine_bit_literals) in (0..2).flat_map(|effort| (0..8).map(move |count| (effort, count))) {
        let tokens = [vec![(200, 0); 1 + nine_bit_literals], vec![(285, 0), (288, 0), END]].concat();
        let flush = Block { form: Form::Stored, tokens: vec![END] };
        let stored = Block { form: Form::Stored, tokens: noise.clone() };
        let stream = model::write(&[flush, Block { form: Form::Fixed, tokens }, stored]);
        let result = rewritten(&stream, effort);
        assert!(result.len() < stream.len());
        assert_eq!(model::read(&result).pop().unwrap().0.form, Form::Stored);
    }
}

#[test]
fn two_unlike_halves_get_a_block_each() {
    let mut rng = Rng::with_seed(7);
    let stream = model::write(&[dynamic_block(literals((0..16_000).map(|at| at / 8000 * 128 + rng.usize(..16))))]);
    for effort in 1..=3 {
        assert!(gzip(&rewritten(&stream, effort)).len() <= 8200);
    }
}

#[test]
fn the_longest_match_gets_its_own_symbol() {
    let tokens = [vec![(97, 0)], [(284, 31), (288, 0)].repeat(400), vec![END]].concat();
    let stream = model::write(&[Block { form: Form::Fixed, tokens }]);
    for effort in 1..=3 {
        assert!(gzip(&rewritten(&stream, effort)).len() <= 135);
    }
}

#[test]
fn a_log_flushed_at_every_line_is_joined() {
    let mut rng = Rng::with_seed(8);
    let line = |_| Block { form: Form::Fixed, tokens: literals((0..40).map(|_| 97 + rng.usize(..16))) };
    let flushed = |line| [line, Block { form: Form::Stored, tokens: vec![END] }];
    let stream = model::write(&(0..8000).map(line).flat_map(flushed).collect::<Vec<_>>());
    for effort in 1..=3 {
        // Fifteen of the letters get four bits, and one shares its codeword's place with the block's end.
        assert!(rewritten(&stream, effort).len() < 8000 * 40 * 65 / 16 / 8 + 200);
    }
}

/// Such matches are most of what an encoder finds in a photograph's rows.
#[test]
fn chance_matches_in_noise_are_spelled_and_true_ones_stay() {
    let mut rng = Rng::with_seed(9);
    let noise: Vec<u8> = (0..30_000).map(|_| (rng.u8(..8) + rng.u8(..8)).wrapping_sub(7)).collect();
    let stream = compress_to_vec(&[&noise[..], &noise].concat(), 6);
    // The sum of two such dice has 3.70 bits of entropy.
    let entropy = 30_000 * 370 / 800;
    assert!(kept_size(&stream, 1) > entropy * 115 / 100);
    for effort in 1..=3 {
        let size = rewritten(&stream, effort).len();
        assert!(size < entropy * 107 / 100, "{size} bytes at effort {effort}");
    }
}

#[test]
fn each_effort_gains_on_the_last_in_an_archive_of_unlike_files() {
    let numbers = (0..2000_u32).flat_map(|number| (number * number).to_le_bytes()).collect::<Vec<_>>();
    let table = (0..700).flat_map(|row| format!("{row},{:x}\n", row * 2_654_435_761_u64 % 65_521).into_bytes());
    let content = [include_bytes!("../../../LICENSE-APACHE"), &numbers[..], &table.collect::<Vec<_>>(), TEXT].concat();
    let stream = compress_to_vec(&content, 6);
    let sizes = [0, 1, 2, 3].map(|effort| rewritten(&stream, effort).len());
    assert!(sizes.is_sorted_by(|lower, higher| lower > higher), "{sizes:?}");
    assert!(sizes[1] < kept_size(&stream, 3) * 90 / 100, "{sizes:?}");
}

#[test]
fn a_small_text_gains_more_than_its_table_can_give() {
    let stream = compress_to_vec(&include_bytes!("../../../LICENSE-APACHE")[..6000], 9);
    for effort in 1..=3 {
        assert!(rewritten(&stream, effort).len() + 4 <= kept_size(&stream, effort));
    }
}

/// More symbols than the program holds at once.
const LONG: usize = 500_000;

#[test]
fn a_block_longer_than_a_stretch_is_cut_where_that_pays_and_else_stays_whole() {
    let mut rng = Rng::with_seed(10);
    let changing = model::write(&[dynamic_block(literals((0..LONG).map(|at| at / 50_000 * 16 + rng.usize(..15))))]);
    assert!(rewritten(&changing, 1).len() < LONG / 2 + 400);

    // A second table would be wasted here. The blocks around it show that the stream goes on from the right bit.
    let even = dynamic_block(literals((0..LONG).map(|at| at % 15)));
    let short = Block { form: Form::Fixed, tokens: vec![(200, 0), (285, 0), (288, 0), END] };
    let result = rewritten(&model::write(&[short.clone(), even.clone(), short]), 1);
    assert!(model::read(&result).iter().any(|(block, _)| block.tokens == even.tokens));
}

#[test]
fn spelled_matches_have_the_right_bytes_from_any_distance_in_a_long_stream() {
    let mut rng = Rng::with_seed(11);
    let mut tokens: Vec<Token> = (0..1 << 15).map(|_| (rng.usize(..4), 0)).collect();
    while tokens.len() < LONG {
        let length = if rng.u8(..30) == 0 { rng.usize(257..286) } else { rng.usize(257..262) };
        let symbols = [rng.usize(..4), rng.usize(..4), length, rng.usize(288..318)];
        tokens.extend(symbols.map(|symbol| (symbol, rng.u32(..1 << model::extra_bits(symbol)))));
    }
    tokens.push(END);
    let stream = model::write(&[dynamic_block(tokens)]);
    assert!(rewritten(&stream, 1).len() < stream.len() * 90 / 100);
}

#[test]
fn noise_becomes_stored_blocks_of_the_greatest_size() {
    let mut rng = Rng::with_seed(12);
    let stream = model::write(&[Block { form: Form::Fixed, tokens: literals((0..140_000).map(|_| rng.usize(..256))) }]);
    for effort in 1..=2 {
        assert_eq!(rewritten(&stream, effort).len(), 140_000 + 3 * 5);
    }
}

#[test]
fn each_fault_of_a_stream_is_named() {
    let refused = |stream: &[u8], cause| assert_refused(&member(&[stream, &[0; 40]].concat(), b""), cause);
    let fixed = |tokens: &[Token]| model::write(&[Block { form: Form::Fixed, tokens: tokens.to_vec() }]);
    let dynamic = |given: &[(usize, u8)], tokens: &[Token]| {
        let mut lengths = vec![0; 320];
        given.iter().for_each(|&(symbol, length)| lengths[symbol] = length);
        model::write(&[Block { form: Form::Dynamic(lengths), tokens: tokens.to_vec() }])
    };
    // A header whose precode gives one bit to each of two tokens, of 16, 17, 18 and 0.
    let header = |literals, precode| std::mem::take(Bits::default().put(5, 3).put(literals, 14).put(precode, 12));

    refused(&[7], "reserved type");
    refused(&[1, 0, 0, 0, 0], "two lengths disagree");
    refused(&fixed(&[(286, 0)]), "invalid codeword");
    refused(&fixed(&[(0, 0), (257, 0), (318, 0)]), "invalid codeword");
    refused(&fixed(&[(0, 0), (257, 0), (289, 0), END]), "starts before the content");
    refused(&dynamic(&[(0, 1), (1, 1), (256, 1)], &[]), "over-subscribed");
    refused(&dynamic(&[(0, 2), (256, 1)], &[]), "incomplete");
    refused(&dynamic(&[(0, 1), (1, 1)], &[]), "cannot end the block");
    refused(&dynamic(&[(256, 1), (257, 1)], &[(257, 0)]), "invalid codeword");
    refused(&header(30, 0o1001).bytes(), "too many symbols");
    refused(&header(0, 0o1001).put(1, 1).bytes(), "header holds an invalid codeword");
    refused(&header(0, 0o1100).put(0xffff, 16).bytes(), "passes the last symbol");
}

#[test]
fn damaged_streams_are_judged_as_zlib_judges_them() {
    let (mut rng, recoders) = (Rng::with_seed(3), [0, 1].map(|effort| Recoder::new(effort).unwrap()));
    let real = compress_to_vec(TEXT, 9);
    for trial in 0..100 {
        let stream = if trial % 2 == 0 { real.clone() } else { model::write(&model::random_blocks(&mut rng)) };
        for effort in [0, 1].repeat(5) {
            let mut damaged = stream.clone();
            let reach = damaged.len().min([60, usize::MAX][rng.usize(..2)]);
            damaged[rng.usize(..reach)] ^= 1 << rng.u8(..8);
            property::any_stream(&recoders[effort], &damaged);
        }
    }
}
