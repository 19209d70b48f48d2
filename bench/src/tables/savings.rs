//! The bits that each effort saves on each set, and the time that it takes.

use super::bench::{Bench, unit};
use super::plot::Point;
use super::sets::Set;
use crate::library::AUTO;
use crate::peers;
use crate::timing::{Contestant, nanoseconds, race_unequal};
use std::time::Duration;

/// One contestant on one set.
struct Row {
    name: String,
    effort: Option<u32>,
    /// For each block.
    bits: Vec<u64>,
    /// For a block, on average.
    nanoseconds: f64,
}

/// Prints the table, and returns the points of the yardstick's set if it was run.
pub fn run(bench: &Bench<'_>) -> Vec<Point> {
    println!(
        "\nSavings against the encoder that each set was recorded from, in table and data together. \"Share\" is of"
    );
    println!(
        "what a slow search saved, and \"larger\" counts the blocks that lose. llhc writes codewords and the table."
    );
    println!(
        "{:<42} {:>10} {:>8} {:>6} {:>6} {:>9} {:>8}",
        "", "bits/block", "saving", "share", "larger", "us/block", "units"
    );
    let mut points = Vec::new();
    for set in &bench.sets {
        let (rows, unit) = measure(bench, set);
        let (blocks, encoder) = (set.blocks.len() as f64, set.encoder_bits.iter().sum::<u64>() as f64);
        println!("{} ({} blocks)", set.name, set.blocks.len());
        for (index, row) in rows.iter().enumerate() {
            let saved = encoder - row.bits.iter().sum::<u64>() as f64;
            let possible = encoder - set.searched_bits as f64;
            let share = if possible > 0.0 { format!("{:.3}", saved / possible) } else { String::new() };
            let larger = row.bits.iter().zip(&set.encoder_bits).filter(|(bits, encoder)| bits > encoder).count();
            let (microseconds, units) = (row.nanoseconds / 1e3, row.nanoseconds / unit);
            let idle = index > 0 && rows[index - 1].effort.is_some() && rows[index - 1].bits == row.bits;
            println!(
                "  {:<40} {:>10.2} {:>7.3}% {share:>6} {larger:>6} {microseconds:>9.2} {units:>8.2}{}",
                row.name,
                saved / blocks,
                100.0 * saved / encoder,
                if idle { "  gains nothing" } else { "" },
            );
            if set.name == bench.yardstick.name {
                points.push(Point {
                    name: row.name.clone(),
                    ours: row.effort.is_some(),
                    microseconds,
                    saved: saved / blocks,
                });
            }
        }
    }
    points
}

/// The peers' rows, then llhc's, and the nanoseconds of a unit.
fn measure(bench: &Bench<'_>, set: &Set) -> (Vec<Row>, f64) {
    /// A contestant that takes longer than this for a block is timed once, while its bits are counted.
    const SLOW: f64 = 500e3;
    let blocks = &set.blocks;
    let mut rows: Vec<Row> = Vec::new();
    let mut contestants: Vec<Contestant<'_>> = Vec::new();
    let mut raced: Vec<usize> = Vec::new();

    for peer in peers::for_format(set.format) {
        let Some(bits) = blocks.iter().map(|block| peer.bits(block)).collect() else {
            println!("({} has no table for some blocks of {})", peer.name(), set.name);
            continue;
        };
        raced.push(rows.len());
        rows.push(Row { name: peer.name().into(), effort: None, bits, nanoseconds: 0.0 });
        contestants.push(Box::new(|item| peer.build(&blocks[item])));
    }
    for &effort in &bench.efforts {
        let mut builder = bench.library.table_builder(set.format, effort, AUTO).expect("every CPU has this engine");
        let mut bits = Vec::new();
        let pass = || bits.extend(blocks.iter().map(|block| builder.build(block.counts(), set.format.limit)));
        let nanoseconds = nanoseconds(pass) / blocks.len() as f64;
        if nanoseconds < SLOW {
            raced.push(rows.len());
            contestants.push(Box::new(move |item| _ = builder.build(blocks[item].counts(), set.format.limit)));
        }
        rows.push(Row { name: format!("llhc, effort {effort}"), effort: Some(effort), bits, nanoseconds });
    }

    let mut items = vec![blocks.len(); contestants.len()];
    if !set.format.is_deflate() {
        items.push(bench.yardstick.blocks.len());
        contestants.push(unit(bench.yardstick));
    }
    let times = race_unequal(&items, Duration::from_millis(700), &mut contestants);
    raced.iter().zip(&times).for_each(|(&row, &time)| rows[row].nanoseconds = time);
    // On DEFLATE's sets, libdeflate is the first contestant.
    (rows, times[if set.format.is_deflate() { 0 } else { raced.len() }])
}
