//! Compressors' histograms: each engine beside the peers.

use crate::library::{AUTO, DEFLATE, JPEG, Library, SMAWK, TUNED_ENGINES};
use crate::peers;
use crate::sets::Set;
use crate::timing::{Contestant, race};
use std::time::Duration;

/// The sets that are measured against their own encoder's builder, and not against libdeflate and zstd.
const OWN_ENCODERS: [(&str, &str); 3] = [("brotli-commands", "brotli"), ("bzip2", "bzip2"), ("jpeg", "jpeg")];

/// How much faster each tuned engine is than the faster of libdeflate and zstd, on one set.
pub struct Speedups {
    pub set: String,
    pub engines: Vec<(&'static str, f64)>,
}

pub fn run<'a>(library: &Library, sets: impl Iterator<Item = &'a Set>) -> Vec<Speedups> {
    println!("\nNanoseconds a histogram. llhc, libdeflate and zstd write codewords too; the other peers lengths only.");
    let speedups: Vec<Speedups> = sets.filter_map(|set| run_set(library, set)).collect();
    let Some(first) = speedups.first() else { return speedups };
    println!("\nSpeed against the faster of libdeflate and zstd, over {} sets", speedups.len());
    for (index, (engine, _)) in first.engines.iter().enumerate() {
        let ratios = speedups.iter().map(|set| set.engines[index].1);
        let mean = (ratios.clone().map(f64::ln).sum::<f64>() / speedups.len() as f64).exp();
        println!("  {engine:<10} geometric mean {mean:.2}x, slowest set {:.2}x", ratios.fold(f64::INFINITY, f64::min));
    }
    for (engine, _) in TUNED_ENGINES.iter().filter(|(_, id)| library.builder(2, *id).is_none()) {
        println!("  {engine:<10} not measured: this CPU lacks it");
    }
    speedups
}

fn run_set(library: &Library, set: &Set) -> Option<Speedups> {
    let histograms = &set.histograms;
    let flags = if set.name == "jpeg" { JPEG } else { DEFLATE };
    let mut exact = library.builder(set.max_symbols(), AUTO).expect("every CPU has this engine");
    let optimum: u64 = histograms.iter().map(|histogram| exact.cost(histogram, flags)).sum();

    let mut names: Vec<&'static str> = Vec::new();
    let mut contestants: Vec<Contestant<'_>> = Vec::new();
    let tuned = TUNED_ENGINES.map(|(name, engine)| (name, engine, true));
    for (name, engine, with_codes) in tuned.into_iter().chain([("lengths only", AUTO, false), ("SMAWK", SMAWK, true)]) {
        let Some(mut builder) = library.builder(set.max_symbols(), engine) else { continue };
        for histogram in histograms.iter().filter(|histogram| histogram.optimum.is_some()) {
            assert_eq!(Some(builder.cost(histogram, 0)), histogram.optimum, "{name} is not optimal on {}", set.name);
        }
        names.push(name);
        contestants.push(Box::new(move |item| builder.build(&histograms[item], flags, with_codes)));
    }
    let ours = names.len();
    let mut excess: Vec<u64> = Vec::new();
    for peer in peers::for_set(set) {
        names.push(peer.name());
        excess.push(histograms.iter().map(|histogram| peer.cost(histogram)).sum::<u64>() - optimum);
        contestants.push(Box::new(|item| peer.build(&histograms[item])));
    }
    let times = race(histograms.len(), Duration::from_secs(3), &mut contestants);

    let own_encoder = OWN_ENCODERS.iter().find(|(name, _)| *name == set.name).map(|&(_, peer)| peer);
    let is_baseline =
        |name: &str| -> bool { own_encoder.map_or(["libdeflate", "zstd"].contains(&name), |own| own == name) };
    let baseline = names.iter().zip(&times).filter(|(name, _)| is_baseline(name)).min_by(|a, b| a.1.total_cmp(b.1));
    let (baseline_name, &baseline) = baseline.unwrap_or((&names[0], &times[0]));

    println!("\n{} ({} histograms), speed against {baseline_name}", set.name, histograms.len());
    for (index, (name, time)) in names.iter().zip(&times).enumerate() {
        let ratio = baseline / time;
        match index.checked_sub(ours).map(|peer| excess[peer]) {
            None => println!("  llhc {name:<13} {time:>8.0} ns {ratio:>6.2}x"),
            Some(bits) => {
                let percent = 100.0 * bits as f64 / optimum as f64;
                println!("  {name:<18} {time:>8.0} ns {ratio:>6.2}x {bits:>9} excess bits ({percent:.4}%)");
            }
        }
    }
    let engines = names.iter().zip(&times).filter(|(name, _)| TUNED_ENGINES.iter().any(|(tuned, _)| tuned == *name));
    ["libdeflate", "zstd"].contains(baseline_name).then(|| Speedups {
        set: set.name.clone(),
        engines: engines.map(|(&name, time)| (name, baseline / time)).collect(),
    })
}
