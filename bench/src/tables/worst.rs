//! The slowest of many awkward inputs, for each format and effort.

use super::bench::{Bench, unit};
use crate::cliffs::{SHAPES, Shape};
use crate::formats::Format;
use crate::library::{AUTO, TableBuilder};
use crate::sets::tightest_limit;
use crate::timing::{nanoseconds, race};
use fastrand::Rng;
use std::time::Duration;

/// Shapes that leave a sort or a table search many near ties, or many places for runs.
const TABLE_SHAPES: [(&str, Shape); 10] = [
    ("all ones", |n, _| vec![1; n]),
    ("0 to 3", |n, random| (0..n).map(|_| random.u32(..4)).collect()),
    ("1 to 40", |n, random| (0..n).map(|_| random.u32(1..=40)).collect()),
    ("every other unused", |n, random| (0..n).map(|i| i as u32 % 2 * random.u32(1..20)).collect()),
    ("sparse", |n, random| (0..n).map(|i| if i < 2 || random.u8(..5) == 0 { random.u32(1..9) } else { 0 }).collect()),
    ("between two lengths", |n, random| (0..n).map(|_| random.u32(20..=30) / 2).collect()),
    ("sawtooth", |n, _| (0..n).map(|i| 1 << (i % 12)).collect()),
    ("stairs", |n, random| (0..n).map(|i| (1 << (i / 7 % 9)) + random.u32(..2)).collect()),
    ("huge and close", |n, random| (0..n).map(|_| random.u32(1 << 20..1 << 22)).collect()),
    ("one huge", |n, random| (0..n).map(|i| if i == 1 { u32::MAX } else { random.u32(..3) }).collect()),
];

struct Case {
    shape: &'static str,
    counts: Vec<u32>,
    limit: u32,
}

pub fn run(bench: &Bench<'_>) {
    println!("\nThe slowest input of {} shapes, at several sizes and limits", SHAPES.len() + TABLE_SHAPES.len());
    println!("{:<8} {:>6} {:>9} {:>9} {:>8} {:>6}  shape", "", "effort", "us", "units", "symbols", "limit");
    for format in &bench.formats {
        let cases = cases(format);
        for &effort in &bench.efforts {
            let mut builder = bench.library.table_builder(format, effort, AUTO).expect("every CPU has this engine");
            let (Case { shape, counts, limit }, time) = slowest(&mut builder, &cases);
            let unit = race(bench.yardstick.blocks.len(), Duration::from_millis(30), &mut [unit(bench.yardstick)])[0];
            let (name, symbols) = (format.name, counts.len());
            let limit = if *limit == u32::MAX { "none".into() } else { limit.to_string() };
            println!("{name:<8} {effort:>6} {:>9.1} {:>9.1} {symbols:>8} {limit:>6}  {shape}", time / 1e3, time / unit);
        }
    }
}

fn cases(format: &Format) -> Vec<Case> {
    let mut random = Rng::with_seed(1);
    let largest = *format.alphabets.end();
    let mut cases = Vec::new();
    for n in [largest, largest * 5 / 8, 40].into_iter().filter(|n| format.alphabets.contains(n)) {
        // JPEG keeps one word free. DEFLATE's one size is drawn more often instead.
        let tightest = tightest_limit(n + usize::from(format.name == "jpeg"));
        let draws = if format.is_deflate() { 3 } else { 1 };
        for (shape, make) in SHAPES.into_iter().chain(TABLE_SHAPES) {
            for limit in [tightest, tightest + 2, u32::MAX].repeat(draws) {
                let mut counts = make(n, &mut random);
                if format.is_deflate() {
                    [286, 287, 318, 319].into_iter().for_each(|forbidden| counts[forbidden] = 0);
                }
                cases.push(Case { shape, counts, limit });
            }
        }
    }
    cases
}

/// The slowest case and its nanoseconds. Whichever seems slowest is timed again, so that an interruption cannot win.
fn slowest<'a>(builder: &mut TableBuilder, cases: &'a [Case]) -> (&'a Case, f64) {
    const TRIES: u32 = 3;
    let mut timings = vec![(f64::INFINITY, 0); cases.len()];
    loop {
        let slowest = cases.iter().zip(&mut timings).max_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let (case, (best, tries)) = slowest.expect("every format has cases");
        if *tries == TRIES {
            return (case, *best);
        }
        *best = best.min(nanoseconds(|| _ = builder.build(&case.counts, case.limit)));
        *tries += 1;
    }
}
