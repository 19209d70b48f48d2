//! llhc's benchmarks, through the C API of the shared library. `docs/performance.md` explains the output.

mod blocks;
mod bounded;
mod chart;
mod cliffs;
mod coder;
mod formats;
mod large;
mod library;
mod peers;
mod scaling;
mod sets;
mod split;
mod tables;
mod timing;

use library::Library;
use std::process::ExitCode;

const USAGE: &str = "usage: llhc-bench LIBRARY PARTS CHART.svg (--histograms FOLDER | --files FILE...)
       llhc-bench LIBRARY --tables ONLY CHART.svg FOLDER...
       llhc-bench --record FOLDER FILE...
PARTS is one argument, with any of: blocks bounded large cliffs scaling
ONLY is one argument, empty or with any of: formats, efforts, and the sections sets engines worst";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).map_or_else(
        |message| {
            eprintln!("llhc-bench: {message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(arguments: &[String]) -> Result<(), String> {
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let (library_path, parts, chart_path, sets) = match words[..] {
        [library, "--scaling-case", problem, nodes, steps] => {
            let (nodes, steps) = nodes.parse().ok().zip(steps.parse().ok()).ok_or(USAGE)?;
            scaling::run_case(&Library::open(library)?, problem, nodes, steps);
            return Ok(());
        }
        [library, "--split", ref rest @ ..] => return split::run(&Library::open(library)?, rest),
        [library, "--coder", ref rest @ ..] => return coder::run(&Library::open(library)?, rest),
        ["--record", folder, ref files @ ..] => return tables::record(folder, files),
        [library, "--tables", only, chart, ref folders @ ..] => {
            return tables::run(&Library::open(library)?, only, chart, folders);
        }
        [library, parts, chart, "--histograms", folder] => (library, parts, chart, sets::recorded(folder)?),
        [library, parts, chart, "--files", _, ..] => (library, parts, chart, sets::from_files(&arguments[4..])?),
        _ => return Err(USAGE.into()),
    };
    let library = Library::open(library_path)?;
    for part in parts.split_whitespace() {
        match part {
            "blocks" => {
                let speedups = blocks::run(&library, sets.iter().filter(|set| !set.is_large()));
                std::fs::write(chart_path, chart::draw(&speedups)).map_err(|error| format!("{chart_path}: {error}"))?;
                println!("The chart is in {chart_path}");
            }
            "bounded" => bounded::run(&library, sets.iter().filter(|set| !set.is_large())),
            "large" => large::run(&library, sets.iter().filter(|set| set.is_large())),
            "cliffs" => cliffs::run(&library),
            "scaling" => scaling::run(library_path)?,
            _ => return Err(format!("unknown part {part}\n{USAGE}")),
        }
    }
    Ok(())
}
