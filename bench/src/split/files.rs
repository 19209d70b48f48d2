//! What `llhc_split` saves on the tokens of gzip files, and its time beside libdeflate's for their content.

use super::calls::Splitter;
use super::{EFFORTS, File};
use crate::formats::Format;
use crate::library::Library;
use crate::timing::{Contestant, race};
use std::ffi::{c_int, c_void};
use std::path::Path;
use std::time::Duration;

/// Blocks are priced with tables of this effort, whatever effort chose them.
pub const JUDGE: u32 = 2;
/// zstd's longest block, and the three bytes of its header.
const ZSTD_BLOCK: usize = 128 << 10;
const ZSTD_HEADER_BITS: u32 = 24;

unsafe extern "C" {
    safe fn libdeflate_alloc_compressor(level: c_int) -> *mut c_void;
    fn libdeflate_deflate_compress(state: *mut c_void, from: *const u8, size: usize, to: *mut u8, room: usize)
    -> usize;
    fn libdeflate_free_compressor(state: *mut c_void);
}

/// What a reference search saved, if a `bits.txt` beside the file has `NAME given_bits same_bits searched_bits`.
fn reference(file: &File) -> Option<[f64; 2]> {
    let text = std::fs::read_to_string(Path::new(&file.path).with_file_name("bits.txt")).ok()?;
    let mut lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let line = lines.find(|line| line.first() == Some(&file.name()))?;
    Some([line.get(2)?.parse().ok()?, line.get(3)?.parse().ok()?])
}

pub fn run(library: &Library, files: &[File]) -> Result<(), String> {
    let deflate = Format::of_set("deflate")?;
    let mut judge = Splitter::new(library, deflate, JUDGE);
    let mut splitters = EFFORTS.map(|effort| Splitter::new(library, deflate, effort));
    println!("llhc_split: the bits saved over each file's own blocks, all with tables of effort {JUDGE}");
    print!("{:<16}{:>10}{:>8}", "file", "bits", "blocks");
    EFFORTS.iter().for_each(|effort| print!("{:>12}{:>8}", format!("effort {effort}"), "blocks"));
    let (mut same, mut results) = (0.0, [0.0; EFFORTS.len()]);
    for file in files {
        let (symbols, extra_bits) = (&file.parsed.symbols, file.parsed.extra_bits);
        let before = (judge.bits(symbols, &file.parsed.ends) + extra_bits) as f64;
        print!("\n{:<16}{before:>10}{:>8}", file.name(), file.parsed.ends.len());
        same += before;
        for (splitter, result) in splitters.iter_mut().zip(&mut results) {
            let ends = splitter.split(symbols, usize::MAX, 0);
            let after = (judge.bits(symbols, ends) + extra_bits) as f64;
            print!("{:>11.3}%{:>8}", 100.0 * (1.0 - after / before), ends.len());
            *result += after;
        }
    }

    let times = time(files, &mut splitters);
    let references: Option<Vec<[f64; 2]>> = files.iter().map(reference).collect();
    let searched_saving: Option<f64> = references.map(|all| all.iter().map(|[same, searched]| same - searched).sum());
    let symbols = files.iter().map(|file| file.parsed.symbols.len()).sum::<usize>() as f64 / files.len() as f64;
    println!("\n\n{:<8}{:>9}{:>8}{:>13}{:>24}", "effort", "saved", "share", "ns a symbol", "time of libdeflate -6");
    for (effort, (result, time)) in results.iter().zip(&times).enumerate() {
        let share = searched_saving.map_or("-".into(), |saving| format!("{:.3}", (same - result) / saving));
        let saved = 100.0 * (1.0 - result / same);
        println!("{effort:<8}{saved:>8.3}%{share:>8}{:>13.1}{:>24.3}", time / symbols, time / times[EFFORTS.len()]);
    }
    Ok(())
}

/// The mean nanoseconds a file of each effort, and then of libdeflate.
fn time(files: &[File], splitters: &mut [Splitter]) -> Vec<f64> {
    let compressor = libdeflate_alloc_compressor(6);
    let mut out = vec![0; 2 * files.iter().map(|file| file.parsed.content.len()).max().unwrap_or(0) + 64];
    let mut contestants: Vec<Contestant<'_>> = Vec::new();
    for splitter in splitters {
        contestants.push(Box::new(|file| _ = splitter.split(&files[file].parsed.symbols, usize::MAX, 0)));
    }
    contestants.push(Box::new(|file| {
        let content = &files[file].parsed.content;
        // SAFETY: the compressor is live, and the sizes are the slices'.
        let size = unsafe {
            libdeflate_deflate_compress(compressor, content.as_ptr(), content.len(), out.as_mut_ptr(), out.len())
        };
        assert!(size > 0, "libdeflate failed");
    }));
    let times = race(files.len(), Duration::from_secs(2), &mut contestants);
    // SAFETY: its last use is over.
    unsafe { libdeflate_free_compressor(compressor) };
    times
}

/// The other formats, on the files' content as plain bytes, against blocks of equal size.
pub fn run_bytes(library: &Library, files: &[File]) -> Result<(), String> {
    println!("llhc_split on the content's bytes: saved over blocks of 128 KiB, with {ZSTD_HEADER_BITS} bits a block");
    for name in ["zstd", "brotli"] {
        let format = Format::of_set(name)?;
        let mut judge = Splitter::new(library, format, JUDGE);
        let mut bits = |symbols: &[u16], ends: &[usize]| -> f64 {
            (judge.bits(symbols, ends) + ends.len() as u64 * u64::from(ZSTD_HEADER_BITS)) as f64
        };
        let (mut before, mut results) = (0.0, [0.0; EFFORTS.len()]);
        for file in files {
            let symbols: Vec<u16> = file.parsed.content.iter().take(2 * ZSTD_BLOCK).map(|&byte| byte.into()).collect();
            let equal = (1..=symbols.len().div_ceil(ZSTD_BLOCK)).map(|block| symbols.len().min(block * ZSTD_BLOCK));
            before += bits(&symbols, &equal.collect::<Vec<_>>());
            for (effort, result) in EFFORTS.into_iter().zip(&mut results) {
                let mut splitter = Splitter::new(library, format, effort);
                *result += bits(&symbols, splitter.split(&symbols, ZSTD_BLOCK, ZSTD_HEADER_BITS));
            }
        }
        print!("{name:<8}");
        (0..).zip(results).for_each(|(effort, bits)| print!("  effort {effort} {:.3}%", 100.0 * (1.0 - bits / before)));
        println!();
    }
    Ok(())
}
