//! Each engine's time, on a sample of each format's first set.

use super::bench::Bench;
use super::sets::Set;
use crate::library::TUNED_ENGINES;
use crate::timing::{Contestant, race};
use std::time::Duration;

pub fn run(bench: &Bench<'_>) {
    let engines: Vec<_> = TUNED_ENGINES.iter().filter(|(_, id)| bench.library.builder(2, *id).is_some()).collect();
    println!("\nMicroseconds a block on each engine. All gave the same bits.");
    let names: String = engines.iter().map(|(name, _)| format!("{name:>10}")).collect();
    println!("{:<28} {:>6} {:>11}{names}", "", "effort", "scratch KiB");
    for format in &bench.formats {
        let of_format = |set: &&Set| set.format.id == format.id;
        let Some(set) = [bench.yardstick].into_iter().chain(bench.sets.iter().copied()).find(of_format) else {
            continue;
        };
        for &effort in &bench.efforts {
            let sample = if effort < 3 { set.blocks.len() } else { 20 };
            let blocks: Vec<_> = set.blocks.iter().step_by(set.blocks.len().div_ceil(sample)).collect();
            let mut contestants: Vec<Contestant<'_>> = Vec::new();
            let (mut first_bits, mut scratch) = (None, 0);
            for (name, engine) in &engines {
                let mut builder = bench.library.table_builder(format, effort, *engine).expect("the CPU has it");
                let bits: Vec<u64> = blocks.iter().map(|block| builder.build(block.counts(), format.limit)).collect();
                assert!(*first_bits.get_or_insert_with(|| bits.clone()) == bits, "{name} differs on {}", set.name);
                scratch = builder.memory_size();
                let blocks = &blocks;
                contestants.push(Box::new(move |item| _ = builder.build(blocks[item].counts(), format.limit)));
            }
            let times = race(blocks.len(), Duration::from_millis(200), &mut contestants);
            let cells: String = times.iter().map(|time| format!("{:>10.2}", time / 1e3)).collect();
            println!("{:<28} {effort:>6} {:>11}{cells}", set.name, scratch.div_ceil(1024));
        }
    }
}
