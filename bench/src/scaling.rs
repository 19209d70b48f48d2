//! Time and peak memory as the nodes and the steps grow tenfold.

use crate::library::{Library, SMAWK};
use crate::sets::Histogram;
use std::ffi::c_void;
use std::process::Command;
use std::time::Instant;

const PROBLEMS: [&str; 3] = ["monge", "medians", "paging"];
const SIZES: [(usize, usize); 5] = [(10_000, 10), (100_000, 10), (1_000_000, 10), (100_000, 100), (100_000, 1000)];
/// A code's limit cannot grow tenfold and still bind.
const CODE_SIZES: [(usize, usize); 4] = [(10_000, 20), (100_000, 20), (1_000_000, 20), (100_000, 40)];

/// Measures each case in a process of its own, since a process's peak memory never falls.
pub fn run(library_path: &str) -> Result<(), String> {
    println!("\nScaling, with the path: time, and the growth of the process's peak memory\n");
    println!("  {:<12} {:>9} {:>6} {:>10} {:>12} {:>9}", "problem", "n", "D", "ms", "ns/(n x D)", "MB");
    let cases = PROBLEMS.into_iter().flat_map(|problem| SIZES.map(|size| (problem, size)));
    for (problem, (nodes, steps)) in cases.chain(CODE_SIZES.map(|size| ("smawk-code", size))) {
        let arguments = [library_path, "--scaling-case", problem, &nodes.to_string(), &steps.to_string()];
        let status = std::env::current_exe().and_then(|program| Command::new(program).args(arguments).status());
        if !status.map_err(|error| error.to_string())?.success() {
            return Err(format!("the scaling case {problem} failed"));
        }
    }
    Ok(())
}

pub fn run_case(library: &Library, problem: &str, nodes: usize, steps: usize) {
    extern "C" fn squared_stride(_: *mut c_void, step: usize, from: usize, to: usize) -> i64 {
        ((1 + step % 3) * (to - from) * (to - from)) as i64
    }
    let mut random = fastrand::Rng::with_seed(1);
    let values: Vec<f64> = (0..nodes).map(|_| (8.0 * random.f64()).exp()).collect();
    let histogram = Histogram::new(values.iter().map(|value| value.powf(2.5) as u32).collect(), steps as u32);
    let (mut path, mut rounds) = (vec![1; steps + 1], vec![1; nodes]);
    let mut builder = library.builder(nodes, SMAWK).expect("every CPU has this engine");

    let before = peak_megabytes();
    let mut best = f64::INFINITY;
    for _ in 0..if nodes * steps <= 1_000_000 { 5 } else { 1 } {
        let start = Instant::now();
        match problem {
            "monge" => library.monge(nodes, squared_stride, &mut path),
            "medians" => library.medians(&values, &mut path[..steps]),
            "paging" => library.paging(&values, steps, &mut rounds),
            _ => builder.build(&histogram, 0, false),
        }
        best = best.min(start.elapsed().as_secs_f64());
    }
    let memory =
        peak_megabytes().zip(before).map_or("unknown".into(), |(after, before)| format!("{:.1}", after - before));
    let per_cell = best * 1e9 / (nodes * steps) as f64;
    println!("  {problem:<12} {nodes:>9} {steps:>6} {:>10.1} {per_cell:>12.1} {memory:>9}", best * 1e3);
}

/// Linux only.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
