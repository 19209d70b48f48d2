//! Large alphabets: the whole build beside a mere sort of the same symbols.

use crate::library::{AUTO, DEFLATE, Library, TUNED_ENGINES};
use crate::sets::{Histogram, Set, tightest_limit};
use crate::timing::{Contestant, race};
use std::time::Duration;

pub fn run<'a>(library: &Library, sets: impl Iterator<Item = &'a Set>) {
    println!("\nLarge alphabets: nanoseconds a symbol, with codewords, beside sort_unstable on 64-bit keys");
    for set in sets {
        set.histograms.iter().for_each(|histogram| run_one(library, &set.name, histogram));
    }
    const SYMBOLS: usize = 10_000_000;
    let mut counts: Vec<u32> = (1..=SYMBOLS as u32).map(|rank| 2 * SYMBOLS as u32 / rank).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut counts);
    run_one(library, "generated Zipf", &Histogram::new(counts, tightest_limit(SYMBOLS) + 1));
}

fn run_one(library: &Library, name: &str, histogram: &Histogram) {
    let symbols = histogram.counts.len();
    let keys: Vec<u64> =
        histogram.counts.iter().zip(0..).map(|(&count, symbol)| u64::from(count) << 32 | symbol).collect();
    let (mut copied, mut sorted) = (keys.clone(), keys.clone());
    let mut contestants: Vec<Contestant<'_>> = vec![
        Box::new(|_| std::hint::black_box(&mut copied).copy_from_slice(&keys)),
        Box::new(|_| {
            sorted.copy_from_slice(&keys);
            std::hint::black_box(&mut sorted).sort_unstable();
        }),
    ];
    let mut names: Vec<&str> = Vec::new();
    for (name, engine) in TUNED_ENGINES {
        let Some(mut builder) = library.builder(symbols, engine) else { continue };
        names.push(name);
        contestants.push(Box::new(move |_| builder.build(histogram, DEFLATE, true)));
    }
    let times = race(1, Duration::from_secs(1), &mut contestants);
    let sort = times[1] - times[0];

    let mut fresh = library.builder(symbols, AUTO).expect("every CPU has this engine");
    let cost = fresh.cost(histogram, DEFLATE);
    assert!(histogram.optimum.is_none_or(|optimum| cost == optimum), "not optimal on {name}");
    let scratch = fresh.touched_bytes() as f64 / symbols as f64;
    println!("\n{name} ({symbols} symbols, limit {}): {scratch:.1} bytes a symbol of scratch touched", histogram.limit);
    for (name, time) in names.iter().zip(&times[2..]) {
        println!("  llhc {name:<13} {:>8.1} ns {:>6.2}x", time / symbols as f64, sort / time);
    }
    println!("  sort_unstable      {:>8.1} ns", sort / symbols as f64);
}
