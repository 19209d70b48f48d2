//! Fits the weights, for the least mean relative miss from effort 2. `make fit-estimate` runs it.

extern crate std;

use super::histogram::Histogram;
use super::model::{Model, TERMS, terms};
use crate::{Format, NO_LIMIT, TableBuilder};
use core::array::from_fn;
use std::prelude::rust_2024::*;
use std::{env, format, fs, println, vec};

/// The encoders' blocks are small. Large ones are the sums of this many, in turn.
const MERGED: [usize; 3] = [4, 16, 64];
/// The splitter also prices blocks that are tiny or have few symbols. Those keep one occurrence, or one
/// symbol, in this many.
const THINNED: u32 = 16;
/// Least squares, reweighted this often by the last misses, tends to the least mean miss.
const ROUNDS: usize = 20;
/// A smaller miss counts as this in the reweighting.
const SMALL_MISS: f64 = 1e-3;

/// A block's terms, and last the bits that they have to explain, all as shares of its true bits.
type Row = [f64; TERMS + 1];

/// The blocks of each `NAME*.txt` in the folders, as `llhc-bench --record` writes them, and others made of those.
fn blocks(folders: &str, name: &str) -> Vec<Vec<u32>> {
    let entries = folders.split_whitespace().flat_map(|folder| fs::read_dir(folder).expect(folder).flatten());
    let mut files: Vec<_> = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(name)).collect();
    files.sort_by_key(fs::DirEntry::path);
    let text: String = files.iter().map(|file| fs::read_to_string(file.path()).expect("it is text")).collect();
    let counts = |line: &str| line.split(' ').skip(2).map(|count| count.parse().expect("it is a count")).collect();
    let small: Vec<Vec<u32>> = text.lines().map(counts).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let large = (0..small.len()).step_by(2).zip(MERGED.iter().cycle()).map(|(first, &parts)| -> Vec<u32> {
        let alike = small[first..].iter().filter(|counts| counts.len() == small[first].len());
        let parts: Vec<&Vec<u32>> = alike.take(parts).collect();
        (0..small[first].len()).map(|symbol| parts.iter().map(|counts| counts[symbol]).sum()).collect()
    });
    let thin = small.iter().enumerate().step_by(3).map(|(index, counts)| -> Vec<u32> {
        let thinned = |count: &u32| -> u32 {
            let luck = random.u32(..THINNED);
            if index % 2 == 0 { (count + luck) / THINNED } else { count * u32::from(luck == 0) }
        };
        counts.iter().map(thinned).collect()
    });
    large.chain(thin).chain(small.iter().cloned()).collect()
}

/// `None` for a block that the weights do not price.
fn row(model: &Model, builder: &mut TableBuilder<'_>, counts: &[u32]) -> Option<Row> {
    let bits = builder.build(counts, NO_LIMIT, &mut vec![0; counts.len()], None, None).ok()?;
    let (first, second) = model.sketches(None, &Histogram { counts, more: &[], wraps: false });
    let (mut row, bits) = ([0.0; TERMS + 1], (bits.table + bits.data) as f64);
    row[TERMS] = 1.0;
    for sketch in second.iter().chain([&first]) {
        row.iter_mut().zip(terms(sketch, counts.len())).for_each(|(sum, term)| *sum += f64::from(term) / bits);
        row[TERMS] -= f64::from(sketch.data) / bits;
    }
    model.simple_bits(&first, counts.len()).is_none().then_some(row)
}

fn miss(row: &Row, weights: &[f64; TERMS]) -> f64 {
    (row.iter().zip(weights).map(|(term, weight)| term * weight).sum::<f64>() - row[TERMS]).abs()
}

/// One round of least squares, by Gauss-Jordan elimination of the normal equations, which need no pivoting.
fn refit(rows: &[Row], old: &[f64; TERMS]) -> [f64; TERMS] {
    let mut equations = [[0.0; TERMS + 1]; TERMS];
    for row in rows {
        let importance = 1.0 / miss(row, old).max(SMALL_MISS);
        for (equation, term) in equations.iter_mut().zip(row) {
            *equation = from_fn(|other| equation[other] + importance * term * row[other]);
        }
    }
    for term in (0..TERMS).filter(|&term| old[term] != 0.0) {
        let pivot = equations[term].map(|entry| entry / equations[term][term]);
        equations = equations.map(|equation| from_fn(|other| equation[other] - equation[term] * pivot[other]));
        equations[term] = pivot;
    }
    from_fn(|term| if old[term] == 0.0 { 0.0 } else { equations[term][TERMS] })
}

#[test]
#[ignore = "it needs the histograms that `make fit-estimate` records"]
fn print_weights() {
    let folders = env::var("FIT_FOLDERS").expect("FIT_FOLDERS lists the folders of recorded histograms");
    for format in [Format::Deflate, Format::Brotli, Format::Webp, Format::Zstd, Format::Bzip2, Format::Jpeg] {
        let (name, model) = (format!("{format:?}"), Model::of(format));
        let mut builder = TableBuilder::new(format, 2).expect("there is memory");
        let blocks = blocks(&folders, &name.to_lowercase());
        let rows: Vec<Row> = blocks.iter().filter_map(|counts| row(model, &mut builder, counts)).collect();
        let weights = (0..ROUNDS).fold(model.weights.map(f64::from), |weights, _| refit(&rows, &weights));
        assert!(rows.len() > 10 * TERMS && weights.iter().all(|weight| weight.is_finite()), "too few {name} blocks");
        let mean = 100.0 * rows.iter().map(|row| miss(row, &weights)).sum::<f64>() / rows.len() as f64;
        println!("// {name}: {} blocks, with a mean miss of {mean:.2}%", rows.len());
        println!("pub(super) const {}: Weights = {weights:.3?};", name.to_uppercase());
    }
}
