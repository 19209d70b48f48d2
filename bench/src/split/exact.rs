//! How near `llhc_split` comes to the best ends, on pieces that are short enough to try every end.

use super::calls::Splitter;
use super::{EFFORTS, File};
use crate::formats::Format;
use crate::library::Library;

/// The search prices the square of this, halved, for each piece.
const PIECE: usize = 400;
const PIECES: usize = 24;
/// Effort 2 would take ten times as long.
const JUDGE: u32 = 1;

fn least_bits(judge: &mut Splitter, symbols: &[u16]) -> u64 {
    let mut least: Vec<(usize, u64)> = vec![(0, 0)];
    for end in (1..=symbols.len()).filter(|&end| can_end(symbols, end)) {
        let bits = least.iter().map(|&(start, before)| before + judge.block_bits(&symbols[start..end])).min();
        least.push((end, bits.unwrap_or(0)));
    }
    least[least.len() - 1].1
}

fn can_end(symbols: &[u16], end: usize) -> bool {
    symbols.get(end).is_none_or(|&next| next < 288)
}

/// A piece joins two stretches from anywhere in the files, so that many are worth cutting.
fn piece(files: &[&File], random: &mut fastrand::Rng) -> Vec<u16> {
    let first = random.usize(..PIECE);
    let stretch = |length: usize| -> &[u16] {
        let symbols = &files[random.usize(..files.len())].parsed.symbols;
        let start = random.usize(..symbols.len() - PIECE);
        let [start, end] = [start, start + length].map(|place| place + usize::from(!can_end(symbols, place)));
        &symbols[start..end]
    };
    [first, PIECE - first].map(stretch).concat()
}

pub fn run(library: &Library, files: &[File]) -> Result<(), String> {
    let files: Vec<&File> = files.iter().filter(|file| file.parsed.symbols.len() > PIECE).collect();
    if files.is_empty() {
        return Err(format!("no file has over {PIECE} symbols"));
    }
    let (deflate, mut random) = (Format::of_set("deflate")?, fastrand::Rng::with_seed(1));
    let mut judge = Splitter::new(library, deflate, JUDGE);
    let pieces: Vec<Vec<u16>> = (0..PIECES).map(|_| piece(&files, &mut random)).collect();
    let least: Vec<u64> = pieces.iter().map(|piece| least_bits(&mut judge, piece)).collect();
    let report = |name: &str, bits: Vec<u64>| {
        let over: Vec<f64> = bits.iter().zip(&least).map(|(&bits, &least)| bits as f64 / least as f64 - 1.0).collect();
        let (mean, worst) = (over.iter().sum::<f64>() / PIECES as f64, over.iter().copied().fold(0.0, f64::max));
        println!("{name:<12}{:>9.2}%{:>9.2}%", 100.0 * mean, 100.0 * worst);
    };
    println!("Bits over the best of all ends, on {PIECES} pieces of {PIECE} symbols, with tables of effort {JUDGE}");
    println!("{:<12}{:>10}{:>10}", "", "mean", "worst");
    report("one block", pieces.iter().map(|piece| judge.block_bits(piece)).collect());
    for effort in EFFORTS {
        let mut splitter = Splitter::new(library, deflate, effort);
        let bits = pieces.iter().map(|piece| judge.bits(piece, splitter.split(piece, usize::MAX, 0)));
        report(&format!("effort {effort}"), bits.collect());
    }
    Ok(())
}
