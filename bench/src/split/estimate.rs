//! How near the estimate comes to effort 2, and how much faster it is than pricing at effort 0.

use super::calls::{DEFLATE_SYMBOLS, Splitter, estimator};
use crate::formats::Format;
use crate::library::Library;
use crate::sets::read_folder;
use crate::timing::{Contestant, race};
use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

type Sets = Vec<(String, Vec<Vec<u32>>)>;

/// A large block is made of this many recorded ones, as when an encoder merges histograms.
const MERGED: usize = 24;

/// Each set of a folder whose name starts with a format's. DEFLATE's two codes may come as a set each.
fn read(folder: &str) -> Result<Sets, String> {
    let mut sets: Sets = Vec::new();
    for (name, lines) in read_folder(folder)? {
        sets.push((name, lines.into_iter().map(|line| line.counts).collect()));
    }
    let distances = sets.iter().find(|(name, _)| name == "deflate-distance").map(|(_, blocks)| blocks.clone());
    for (_, blocks) in sets.iter_mut().filter(|(name, _)| name == "deflate-litlen") {
        blocks.iter_mut().zip(distances.iter().flatten()).for_each(|(counts, distances)| counts.extend(distances));
    }
    for (name, blocks) in &mut sets {
        blocks
            .retain(|counts| Format::of_set(name).is_ok_and(|it| !it.is_deflate() || counts.len() == DEFLATE_SYMBOLS));
    }
    sets.retain(|(_, blocks)| !blocks.is_empty());
    Ok(sets)
}

/// For each block, its sum with the next ones of the same alphabet, where there are enough.
fn merged(blocks: &[Vec<u32>]) -> Vec<Vec<u32>> {
    let sum_from = |first: usize| -> Option<Vec<u32>> {
        let alike = blocks[first..].iter().filter(|counts| counts.len() == blocks[first].len());
        let parts: Vec<&Vec<u32>> = alike.take(MERGED).collect();
        let sum = |symbol: usize| parts.iter().fold(0, |sum: u32, counts| sum.saturating_add(counts[symbol]));
        (parts.len() == MERGED).then(|| (0..blocks[first].len()).map(sum).collect())
    };
    (0..blocks.len()).filter_map(sum_from).collect()
}

pub fn run(library: &Library, folders: &[&str]) -> Result<(), String> {
    println!("llhc_estimate: its mean miss from effort 2, and its time beside that of pricing at effort 0");
    println!(
        "{:<32}{:>7}{:>13}{:>8}{:>14}{:>8}{:>11}{:>9}",
        "set", "blocks", "median bits", "miss", "24 merged", "ns", "effort 0", "faster"
    );
    for folder in folders {
        for (name, blocks) in read(folder)? {
            let prefix = Path::new(folder).file_name().unwrap_or_default().to_string_lossy();
            print!("{:<32}", format!("{prefix}/{name}"));
            measure(library, Format::of_set(&name)?, blocks);
        }
    }
    Ok(())
}

fn measure(library: &Library, format: &Format, mut blocks: Vec<Vec<u32>>) {
    let estimate = estimator(library, format);
    let (mut plain, mut searched) = (Splitter::new(library, format, 0), Splitter::new(library, format, 2));
    blocks.retain(|counts| plain.price(counts).is_some());
    let mut sizes: Vec<u64> = blocks.iter().filter_map(|counts| searched.price(counts)).collect();
    sizes.sort_unstable();
    let mut miss = |blocks: &[Vec<u32>]| -> String {
        let of = |counts: &Vec<u32>| Some((estimate(counts) as f64 / searched.price(counts)? as f64 - 1.0).abs());
        let sum: f64 = blocks.iter().filter_map(of).sum();
        if blocks.is_empty() { "-".into() } else { format!("{:.2}%", 100.0 * sum / blocks.len() as f64) }
    };
    let median = sizes.get(sizes.len() / 2).copied().unwrap_or(0);
    print!("{:>7}{median:>13}{:>8}{:>14}", blocks.len(), miss(&blocks), miss(&merged(&blocks)));

    let mut contestants: [Contestant<'_>; 2] = [
        Box::new(|block| _ = black_box(estimate(&blocks[block]))),
        Box::new(|block| _ = black_box(plain.price(&blocks[block]))),
    ];
    let times = race(blocks.len(), Duration::from_millis(60), &mut contestants);
    println!("{:>8.0}{:>11.0}{:>8.1}x", times[0], times[1], times[1] / times[0]);
}
