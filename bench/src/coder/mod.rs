//! Encoding and decoding, beside huff0.

mod calls;
mod hard;
mod huff0;

use crate::library::Library;
use crate::timing::{Contestant, race, race_unequal};
use calls::{Coder, REVERSE_BITS, lengths_for};
use std::path::Path;
use std::time::Duration;

const USAGE: &str = "usage: llhc-bench LIBRARY --coder PARTS FILE...
PARTS is one argument, with any of: large small streams wide hard
A FILE whose name ends in .u16 holds two-byte symbols. The first of the others should be text.";

const BUDGET: Duration = Duration::from_millis(150);
/// How much of a file is used. A pass is then short enough to escape other programs now and then.
const MOST_BYTES: usize = 1 << 20;

struct File {
    name: String,
    bytes: Vec<u8>,
}

pub fn run(library: &Library, arguments: &[&str]) -> Result<(), String> {
    let (parts, paths) = arguments.split_first().ok_or(USAGE)?;
    let files = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?;
    let (wide, narrow): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| file.name.ends_with(".u16"));
    let text = narrow.first().ok_or(USAGE)?;
    println!("huff0 runs {} its assembly.", if huff0::start() { "with" } else { "WITHOUT" });
    for part in parts.split_whitespace() {
        match part {
            "large" => whole_calls(library, &narrow, huff0::MAX_BLOCK),
            "small" => whole_calls(library, &narrow, 4 << 10),
            "streams" => long_streams(library, &narrow),
            "wide" => wide_symbols(library, &narrow, &wide),
            "hard" => hard::run(library, &text.bytes),
            _ => return Err(format!("unknown part {part}\n{USAGE}")),
        }
    }
    Ok(())
}

fn read(path: &str) -> Result<File, String> {
    let mut bytes = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    bytes.truncate(MOST_BYTES.min(bytes.len() / huff0::MAX_BLOCK * huff0::MAX_BLOCK));
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy().into_owned();
    if bytes.is_empty() { Err(format!("{path} is under 128 KiB")) } else { Ok(File { name, bytes }) }
}

/// Prints rows of figures as they come, and then each column's geometric mean.
fn print_table<'a, const N: usize>(
    title: &str,
    columns: [(&str, usize); N],
    rows: impl Iterator<Item = (&'a str, [f64; N])>,
) {
    println!("\n{title}\n{:20}{}", "", columns.map(|(name, _)| format!("{name:>13}")).concat());
    let print = |name: &str, row: [f64; N]| {
        let cells = row.iter().zip(columns).map(|(figure, (_, decimals))| format!("{figure:13.decimals$}"));
        println!("{name:20}{}", cells.collect::<String>());
    };
    let rows: Vec<[f64; N]> = rows.inspect(|&(name, row)| print(name, row)).map(|(_, row)| row).collect();
    print("geometric mean", std::array::from_fn(|column| geometric_mean(rows.iter().map(|row| row[column]))));
}

fn geometric_mean(figures: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = figures.len() as f64;
    (figures.map(f64::ln).sum::<f64>() / count).exp()
}

/// A contestant that has an output buffer of its own.
fn writing<'a, R>(size: usize, work: impl Fn(usize, &mut [u8]) -> R + 'a) -> Contestant<'a> {
    let mut output = vec![0; size];
    Box::new(move |item| drop(work(item, &mut output)))
}

/// The blocks that huff0 codes, with its form of each.
fn coded_blocks(streams: i32, bytes: &[u8], size: usize) -> (Vec<&[u8]>, Vec<Vec<u8>>) {
    bytes.chunks_exact(size).filter_map(|block| Some((block, huff0::packed(streams, block)?))).unzip()
}

fn whole_calls(library: &Library, files: &[File], size: usize) {
    let coder = Coder::new(library, 1);
    let rows = files.iter().filter_map(|file| {
        let (blocks, theirs) = coded_blocks(4, &file.bytes, size);
        let ours: Vec<Vec<u8>> = blocks.iter().map(|block| coder.message(block)).collect();
        let contestants = &mut [
            writing(2 * size, |item, to| coder.compress(blocks[item], to)),
            writing(2 * size, |item, to| huff0::compress(4, blocks[item], to)),
            writing(size, |item, to| coder.decompress(&ours[item], to)),
            writing(size, |item, to| huff0::decompress(4, &theirs[item], to)),
        ];
        let times = (!blocks.is_empty()).then(|| race(blocks.len(), 2 * BUDGET, contestants))?;
        let total = |packed: &[Vec<u8>]| packed.iter().map(Vec::len).sum::<usize>() as f64;
        let speed = |time: f64| size as f64 / time * 1e3;
        let sizes = total(&ours) / total(&theirs);
        Some((&*file.name, [speed(times[0]), times[1] / times[0], speed(times[2]), times[3] / times[2], sizes]))
    });
    let title = format!("Whole calls on the blocks of {} KiB that huff0 codes, beside its four streams", size >> 10);
    print_table(&title, [("write, MB/s", 0), ("x huff0", 2), ("read, MB/s", 0), ("x huff0", 2), ("size", 5)], rows);
}

fn long_streams(library: &Library, files: &[File]) {
    let coder = Coder::new(library, 1);
    let rows = files.iter().filter_map(|file| {
        let (blocks, theirs) = coded_blocks(1, &file.bytes, huff0::MAX_BLOCK);
        let lengths: Vec<Vec<u8>> = blocks.iter().map(|block| lengths_for(library, block)).collect();
        let (coder, lengths) = (&coder, &lengths);
        let decoding = |flags: u32| {
            let stream = |(block, lengths): (&&[u8], &Vec<u8>)| {
                coder.set_code(lengths, flags);
                coder.stream(block)
            };
            let streams: Vec<Vec<u8>> = blocks.iter().zip(lengths).map(stream).collect();
            writing(huff0::MAX_BLOCK, move |item, to| {
                coder.set_code(&lengths[item], flags);
                coder.decode(&streams[item], to);
            })
        };
        let peer = writing(huff0::MAX_BLOCK, |item, to| huff0::decompress(1, &theirs[item], to));
        let contestants = &mut [decoding(0), decoding(REVERSE_BITS), peer];
        let times = (!blocks.is_empty()).then(|| race(blocks.len(), 2 * BUDGET, contestants))?;
        Some((&*file.name, [huff0::MAX_BLOCK as f64 / times[0] * 1e3, times[2] / times[0], times[2] / times[1]]))
    });
    let title = "llhc_coder_set_code and llhc_decode on streams of 128 KiB of symbols, beside huff0's one stream";
    print_table(title, [("MB/s", 0), ("high bit, x", 2), ("low bit, x", 2)], rows);
}

fn wide_symbols(library: &Library, narrow: &[File], wide: &[File]) {
    const SIZE: usize = huff0::MAX_BLOCK;
    let coders = [1, 2].map(|width| Coder::new(library, width));
    let (mut contestants, mut items) = (Vec::new(), Vec::new());
    for (files, coder) in [narrow, wide].into_iter().zip(&coders) {
        for file in files {
            let blocks: Vec<&[u8]> = file.bytes.chunks(SIZE).collect();
            let messages: Vec<Vec<u8>> = blocks.iter().map(|block| coder.message(block)).collect();
            items.extend([blocks.len(); 2]);
            contestants.push(writing(2 * SIZE, move |item, to| coder.compress(blocks[item], to)));
            contestants.push(writing(SIZE, move |item, to| coder.decompress(&messages[item], to)));
        }
    }
    let times = race_unequal(&items, BUDGET * items.len() as u32 / 2, &mut contestants);
    let (narrow_times, wide_times) = times.as_chunks::<2>().0.split_at(narrow.len());
    let of_bytes = [0, 1].map(|way| geometric_mean(narrow_times.iter().map(|times| SIZE as f64 / times[way] * 1e3)));
    let rows = wide.iter().zip(wide_times).map(|(file, times)| {
        let values: std::collections::HashSet<_> = file.bytes[..SIZE].chunks(2).collect();
        let [write, read] = times.map(|time| (SIZE / 2) as f64 / time * 1e3);
        (&*file.name, [values.len() as f64, write, write / of_bytes[0], read, read / of_bytes[1]])
    });
    let title =
        "Whole calls on 128 KiB of two-byte symbols, in millions a second, beside the mean of the files of bytes";
    print_table(title, [("values", 0), ("write", 0), ("x bytes", 2), ("read", 0), ("x bytes", 2)], rows);
}
