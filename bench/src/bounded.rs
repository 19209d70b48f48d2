//! `llhc_build_bounded` against `llhc_build`, under several kinds of bounds.

use crate::library::{AUTO, Builder, DEFLATE, JPEG, Library, TUNED_ENGINES};
use crate::sets::{Histogram, Set};
use crate::timing::{Contestant, race};
use std::time::Duration;

/// What a kind of bounds is drawn from, for one symbol.
#[derive(Clone, Copy)]
struct Symbol {
    /// Its length in the plain code, and that code's limit.
    length: u8,
    limit: u8,
    /// Whether it is the one used symbol that was singled out, and whether it is in a random eighth of all symbols.
    is_chosen: bool,
    in_eighth: bool,
    /// A random number from 0 to 3.
    step: u8,
}

impl Symbol {
    /// Its length, one bit off.
    fn moved(self) -> u8 {
        if self.length < self.limit { self.length + 1 } else { self.length - 1 }
    }

    /// Its length and one bit to each side.
    fn around(self) -> (u8, u8) {
        if self.length == 0 { (0, 0) } else { (self.length - 1, self.limit.min(self.length + 1)) }
    }
}

/// A name, whether the bounds bind, and a symbol's least and greatest length.
type Kind = (&'static str, bool, fn(Symbol) -> (u8, u8));

const KINDS: [Kind; 10] = [
    ("limit", false, |symbol| (0, symbol.limit)),
    ("loose", false, Symbol::around),
    ("pin", true, |symbol| if symbol.is_chosen { (symbol.moved(), symbol.moved()) } else { (0, symbol.limit) }),
    ("caps", true, |symbol| (0, if symbol.in_eighth && symbol.length > 3 { symbol.length - 1 } else { symbol.limit })),
    ("floors", true, |symbol| (if symbol.in_eighth && symbol.length > 0 { symbol.moved() } else { 0 }, symbol.limit)),
    ("narrow", true, |symbol| if symbol.is_chosen { (symbol.moved(), symbol.moved()) } else { symbol.around() }),
    ("far", true, |symbol| match (symbol.length, symbol.in_eighth) {
        (0, _) => (0, symbol.limit),
        (length, true) => (0, length.saturating_sub(symbol.step).max(length.min(4))),
        (length, false) => (symbol.limit.min((length + symbol.step).saturating_sub(2)), symbol.limit),
    }),
    ("unused", true, |symbol| (symbol.in_eighth.into(), symbol.limit)),
    ("all", true, |symbol| (1, symbol.limit)),
    ("pin 32", true, |symbol| if symbol.is_chosen { (symbol.moved(), symbol.moved()) } else { (0, 32) }),
];

const LEGEND: &str = "
The time of llhc_build_bounded over that of llhc_build at the set's limit, both with codewords.
Bounds that do not bind: the limit for all; loose, within a bit of the plain code.
Bounds that bind: pin one symbol a bit off; caps or floors a bit off on an eighth of the symbols; narrow, which is loose
and pin; far, with caps up to three bits off on an eighth and floors on the rest; codes for an eighth of the unused
symbols, or for all; pin, with 32 bits for the rest. Histograms on which such bounds do not bind, or allow no code, are
left out.";

struct Case<'a> {
    histogram: &'a Histogram,
    least: Vec<u8>,
    greatest: Vec<u8>,
}

pub fn run<'a>(library: &Library, sets: impl Iterator<Item = &'a Set> + Clone) {
    println!("{LEGEND}");
    for (name, engine) in TUNED_ENGINES.into_iter().filter(|&(_, engine)| library.builder(2, engine).is_some()) {
        println!("\n{name:<18}{}", KINDS.map(|kind| format!("{:>8}", kind.0)).concat());
        let mut columns = KINDS.map(|_| Vec::new());
        for set in sets.clone() {
            print!("{:<18}", set.name);
            for (kind, column) in KINDS.iter().zip(&mut columns) {
                let ratio = measure(library, engine, set, kind);
                print!("{:>8}", ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")));
                column.extend(ratio);
            }
            println!();
        }
        let mean = |ratios: Vec<f64>| (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!("{:<18}{}", "geometric mean", columns.map(|ratios| format!("{:>8.2}", mean(ratios))).concat());
    }
}

/// Returns `None` if the kind fits too few of the histograms for the branch predictor not to learn them.
fn measure(library: &Library, engine: u32, set: &Set, kind: &Kind) -> Option<f64> {
    let flags = if set.name == "jpeg" { JPEG } else { DEFLATE };
    let new_builder = |engine| library.builder(set.max_symbols(), engine).expect("the CPU has the engine");
    let (mut judge, mut random) = (new_builder(AUTO), fastrand::Rng::with_seed(1));
    let cases: Vec<Case<'_>> =
        set.histograms.iter().filter_map(|histogram| draw(&mut judge, &mut random, histogram, flags, kind)).collect();
    if 4 * cases.len() < set.histograms.len() {
        return None;
    }
    let (mut plain, mut bounded) = (new_builder(engine), new_builder(engine));
    let mut contestants: [Contestant<'_>; 2] = [
        Box::new(|item| plain.build(cases[item].histogram, flags, true)),
        Box::new(|item| {
            let Case { histogram, least, greatest } = &cases[item];
            assert!(bounded.build_bounded(&histogram.counts, least, greatest, flags).is_some());
        }),
    ];
    let times = race(cases.len(), Duration::from_millis(300), &mut contestants);
    Some(times[1] / times[0])
}

fn draw<'a>(
    builder: &mut Builder,
    random: &mut fastrand::Rng,
    histogram: &'a Histogram,
    flags: u32,
    &(_, binds, bounds): &Kind,
) -> Option<Case<'a>> {
    let (counts, limit) = (&histogram.counts, histogram.limit.min(32) as u8);
    let plain = builder.build_bounded(counts, &vec![0; counts.len()], &vec![limit; counts.len()], flags)?.to_vec();
    let used: Vec<usize> = (0..counts.len()).filter(|&symbol| plain[symbol] > 0).collect();
    let chosen = *random.choice(&used)?;
    let describe = |(index, &length)| Symbol {
        length,
        limit,
        is_chosen: index == chosen,
        in_eighth: random.u8(..8) == 0,
        step: random.u8(..4),
    };
    let (least, greatest): (Vec<u8>, Vec<u8>) = plain.iter().enumerate().map(describe).map(bounds).unzip();
    let changed = builder.build_bounded(counts, &least, &greatest, flags)? != plain;
    (changed == binds).then_some(Case { histogram, least, greatest })
}
