//! Codes and streams chosen to be slow, beside text.

use super::calls::{Coder, REVERSE_BITS, lengths_for};
use super::{BUDGET, print_table, writing};
use crate::library::Library;
use crate::timing::{Contestant, race};

const COUNT: usize = 128 << 10;

/// A name; the code, as runs of (count, first length, step); and how many of its last symbols the stream draws from.
type Case = (&'static str, &'static [(usize, u8, u8)], usize);

const CASES: [Case; 14] = [
    ("8 bits", &[(256, 8, 0)], 256),
    ("7 and 8", &[(1, 7, 0), (254, 8, 0)], 255),
    ("7, 8 and 9", &[(1, 7, 0), (253, 8, 0), (2, 9, 0)], 256),
    ("7 to 9, fewer 8", &[(16, 7, 0), (208, 8, 0), (32, 9, 0)], 256),
    ("1 to 11, only 11", &[(3, 1, 1), (2, 10, 0), (251, 11, 0)], 251),
    ("1 to 15, only 15", &[(8, 1, 1), (128, 15, 0)], 128),
    ("1 to 32, one of 32", &[(32, 1, 1), (1, 32, 0)], 1),
    ("1 to 32, only 32", &[(32, 1, 1), (1, 32, 0)], 2),
    ("1 to 32, 25 up", &[(32, 1, 1), (1, 32, 0)], 9),
    ("1 to 32, evenly", &[(32, 1, 1), (1, 32, 0)], 33),
    ("31 and 32, sparse", &[(128, 31, 0), (128, 32, 0)], 256),
    ("16 bits", &[(65536, 16, 0)], 65536),
    ("15, 16 and 17", &[(64, 15, 0), (65344, 16, 0), (128, 17, 0)], 65536),
    ("1 to 32, many of 32", &[(17, 1, 1), (32768, 32, 0)], 32768),
];

pub fn run(library: &Library, text: &[u8]) {
    let text = &text[..COUNT];
    let text_coder = Coder::new(library, 1);
    text_coder.set_code(&lengths_for(library, text), 0);
    let mut random = fastrand::Rng::with_seed(1);
    let rows = CASES.iter().map(|&(name, runs, drawn)| {
        let run = |&(count, first, step): &(usize, u8, u8)| (0..count).map(move |index| first + index as u8 * step);
        let lengths: Vec<u8> = runs.iter().flat_map(run).collect();
        let width = if lengths.len() > 256 { 2 } else { 1 };
        let draws = (0..COUNT).map(|_| (lengths.len() - 1 - random.usize(..drawn)) as u16);
        let symbols: Vec<u8> = if width == 1 {
            draws.map(|symbol| symbol as u8).collect()
        } else {
            draws.flat_map(u16::to_ne_bytes).collect()
        };
        let coders = [0, REVERSE_BITS].map(|flags| {
            let coder = Coder::new(library, width);
            coder.set_code(&lengths, flags);
            coder
        });
        let pairs = [both_ways(&text_coder, text), both_ways(&coders[0], &symbols), both_ways(&coders[1], &symbols)];
        let times = race(1, BUDGET, &mut pairs.into_iter().flatten().collect::<Vec<_>>());
        (name, [0, 1].map(|way| times[2 + way].max(times[4 + way]) / times[way]))
    });
    print_table(
        "The time of a symbol over that of text's, in the slower bit order",
        [("encode", 1), ("decode", 1)],
        rows,
    );
}

fn both_ways<'a>(coder: &'a Coder, symbols: &'a [u8]) -> [Contestant<'a>; 2] {
    let stream = coder.stream(symbols);
    [
        writing(stream.len(), move |_, to| coder.encode(symbols, to)),
        writing(symbols.len(), move |_, to| coder.decode(&stream, to)),
    ]
}
