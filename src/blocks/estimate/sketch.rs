//! A sketch of a prefix code: nearly its lengths, in two passes over the counts, with no sort and no logarithm.
//!
//! Put a Lagrange multiplier `m` on the Kraft sum. Each symbol then picks the whole length that makes
//! `count * length + m / 2^length` least, whatever the others do. That `2^-length` is `2 * count / m` rounded down to a
//! power of two, which is a float without its fraction. The sum over the symbols, less `m`, is a lower bound on the
//! data's bits for any `m`. It is close for `m = total / ln 2`, where the Kraft sum comes out near 1.

use crate::simd::Isa;
use crate::simd::entropy::{BATCH, FRACTION_BITS, Floats, LANES, Portable, float_kernel};
use core::array::from_fn;
use core::f32::consts::LOG2_E;

/// The largest alphabet, which is WebP's.
pub(super) const MAX_SYMBOLS: usize = 2328;
const MAX_BATCHES: usize = MAX_SYMBOLS.div_ceil(BATCH);

/// Counts below this sum within 32 bits, over the largest alphabet.
const NARROW: u32 = 1 << 20;
const _: () = assert!(NARROW as u64 * MAX_SYMBOLS as u64 <= u32::MAX as u64);

/// The biased exponent of the float 1. A *level* is that of `2^-length`, or 0 for an unused symbol.
const BIAS: u32 = 127;

/// Counts, as the sums of two slices of one length, or as one slice.
#[derive(Clone, Copy)]
pub(in crate::blocks) struct Histogram<'a> {
    pub(in crate::blocks) counts: &'a [u32],
    /// Empty, if there are none.
    pub(in crate::blocks) more: &'a [u32],
    /// Whether sums are taken modulo 2^32, so that `more` can subtract.
    pub(in crate::blocks) wraps: bool,
}

impl<'a> Histogram<'a> {
    pub(in crate::blocks) fn of(counts: &'a [u32]) -> Self {
        Self { counts, more: &[], wraps: false }
    }

    #[inline(always)]
    pub(in crate::blocks) fn count(self, symbol: usize) -> u64 {
        let sum = u64::from(self.counts[symbol]) + u64::from(self.more.get(symbol).copied().unwrap_or(0));
        if self.wraps { sum & u64::from(u32::MAX) } else { sum }
    }

    pub(super) fn split_at(self, symbol: usize) -> [Self; 2] {
        let (counts, more) = (self.counts.split_at(symbol), self.more.split_at(symbol.min(self.more.len())));
        [Self { counts: counts.0, more: more.0, ..self }, Self { counts: counts.1, more: more.1, ..self }]
    }
}

/// What the model of a format needs to know of one code.
#[derive(Clone, Copy, Default)]
pub(super) struct Sketch {
    pub(super) total: u64,
    /// The lower bound on the data's bits. A lone symbol takes one bit.
    pub(super) data: f32,
    /// The Lagrange multiplier.
    pub(super) multiplier: f32,
    /// The Kraft sum, less 1.
    pub(super) excess: f32,
    pub(super) shape: Shape,
}

/// How the lengths follow each other.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub(super) used: u32,
    /// The used symbols that follow an unused one, or nothing.
    pub(super) stretches: u32,
    /// Those of them that follow three or more unused ones, which a table can skip with one token.
    pub(super) leaps: u32,
    /// The used symbols that follow one of the same length.
    pub(super) repeats: u32,
}

/// The sums over the lengths that the symbols pick.
struct Sums<F: Floats> {
    /// Of count x level.
    levels: F::Vector,
    kraft: F::Vector,
}

/// How a count picks its length.
struct Scale<F: Floats> {
    multiplier: f32,
    factor: F::Vector,
    least: F::Vector,
}

impl<F: Floats> Scale<F> {
    /// For two or more used symbols.
    #[inline(always)]
    fn new(f: F, total: u64, largest: u64, limit: u32) -> Self {
        // A symbol of over half the total still takes just half the Kraft sum, and the others share the rest.
        let multiplier = total.min(2 * (total - largest)) as i64 as f32 * LOG2_E;
        let factor = f.splat((2.0 / multiplier).to_bits());
        Self { multiplier, factor, least: f.splat((BIAS - limit) << FRACTION_BITS) }
    }

    /// Adds a vector of counts, as floats, to the sums. Returns their levels.
    #[inline(always)]
    fn pick(&self, f: F, counts: F::Vector, sums: &mut Sums<F>) -> F::Vector {
        let share = f.min_floats(f.multiply_floats(counts, self.factor), f.splat(0.5_f32.to_bits()));
        // The limit lifts only the used symbols.
        let share = f.max_floats(share, f.min_floats(counts, self.least));
        let levels = f.exponent(share);
        sums.kraft = f.add_floats(sums.kraft, f.and(share, f.splat(u32::MAX << FRACTION_BITS)));
        sums.levels = f.add_floats(sums.levels, f.multiply_floats(counts, f.to_float(levels)));
        levels
    }

    #[inline(always)]
    fn finish(&self, f: F, total: u64, sums: &Sums<F>, levels: &[[u8; BATCH]]) -> Sketch {
        let excess = sum_floats(f.lanes(sums.kraft)) - 1.0;
        let bits = (u64::from(BIAS) * total) as i64 as f32 - sum_floats(f.lanes(sums.levels));
        Sketch {
            total,
            data: bits + self.multiplier * excess,
            multiplier: self.multiplier,
            excess,
            shape: shape(levels),
        }
    }
}

#[inline(always)]
fn sum_floats(lanes: [u32; LANES]) -> f32 {
    let halves: [f32; 4] = from_fn(|lane| f32::from_bits(lanes[lane]) + f32::from_bits(lanes[lane + 4]));
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}

/// A batch of zeros comes before the symbols' `levels`.
#[inline(always)]
fn shape(levels: &[[u8; BATCH]]) -> Shape {
    let mut tallies = [[0_u8; BATCH]; 4];
    for pair in levels.windows(2) {
        let pair = pair.as_flattened();
        for lane in 0..BATCH {
            let [level, first, second, third]: [u8; 4] = from_fn(|back| pair[BATCH + lane - back]);
            let is_used = level != 0;
            tallies[0][lane] += u8::from(is_used);
            tallies[1][lane] += u8::from(is_used & (first == 0));
            tallies[2][lane] += u8::from(is_used & (first | second | third == 0));
            tallies[3][lane] += u8::from(is_used & (first == level));
        }
    }
    let sum = |tally: usize| -> u32 { tallies[tally].iter().map(|&lane| u32::from(lane)).sum() };
    Shape { used: sum(0), stretches: sum(1), leaps: sum(2), repeats: sum(3) }
}

impl Sketch {
    /// For up to `MAX_SYMBOLS` counts, and lengths of at most `limit`.
    #[inline(always)]
    pub(super) fn new(isa: Option<Isa>, histogram: Histogram<'_>, limit: u32) -> Self {
        sketch(isa, &histogram, limit)
    }

    fn lone(total: u64) -> Self {
        let used = u32::from(total > 0);
        let shape = Shape { used, stretches: used, leaps: used, repeats: 0 };
        Self { total, data: total as i64 as f32, shape, ..Self::default() }
    }
}

type Batch = [u32; BATCH];

/// The last counts of a slice, with zeros after them.
#[inline(always)]
fn padded(rest: &[u32]) -> Batch {
    let mut batch = [0; BATCH];
    if !rest.is_empty() {
        batch[..rest.len()].copy_from_slice(rest);
    }
    batch
}

#[inline(always)]
fn load<F: Floats>(f: F, batch: &Batch) -> [F::Vector; 4] {
    let vectors = batch.as_chunks().0;
    [f.load(&vectors[0]), f.load(&vectors[1]), f.load(&vectors[2]), f.load(&vectors[3])]
}

#[inline(always)]
fn any<F: Floats>(f: F, [a, b, c, d]: [F::Vector; 4]) -> F::Vector {
    f.or(f.or(a, b), f.or(c, d))
}

#[inline(always)]
fn add<F: Floats>(f: F, a: [F::Vector; 4], b: [F::Vector; 4]) -> [F::Vector; 4] {
    [f.add(a[0], b[0]), f.add(a[1], b[1]), f.add(a[2], b[2]), f.add(a[3], b[3])]
}

float_kernel! {
    fn sketch(f, histogram: &Histogram<'_>, limit: u32) -> Sketch {
        let (counts, more) = (histogram.counts.as_chunks::<BATCH>(), histogram.more.as_chunks::<BATCH>());
        let (last, last_more, has_more) = (padded(counts.1), padded(more.1), !histogram.more.is_empty());
        let batches = histogram.counts.len().div_ceil(BATCH);

        let (mut total, mut largest, mut summed, mut unsummed) = (f.splat(0), f.splat(0), f.splat(0), f.splat(0));
        for batch in 0..batches {
            let mut vectors = load(f, counts.0.get(batch).unwrap_or(&last));
            if has_more {
                // If a sum wraps, then one of its terms is large; and if that is not the first, the sum is smaller.
                unsummed = f.or(unsummed, any(f, vectors));
                vectors = add(f, vectors, load(f, more.0.get(batch).unwrap_or(&last_more)));
            }
            let [a, b, c, d] = vectors;
            total = f.add(total, f.add(f.add(a, b), f.add(c, d)));
            largest = f.max(largest, f.max(f.max(a, b), f.max(c, d)));
            summed = f.or(summed, any(f, vectors));
        }
        let _ = unsummed;
        let mut bits = summed;
        if has_more && !histogram.wraps {
            bits = f.or(bits, unsummed);
            for batch in 0..batches {
                bits = f.or(bits, any(f, load(f, more.0.get(batch).unwrap_or(&last_more))));
            }
        }
        if !f.is_zero(f.and(bits, f.splat(!(NARROW - 1)))) {
            return sketch_wide(histogram, limit);
        }
        let total = u64::from(f.lanes(total).into_iter().sum::<u32>());
        let largest = u64::from(f.lanes(largest).into_iter().fold(0, u32::max));
        if largest == total {
            return Sketch::lone(total);
        }

        let scale = Scale::new(f, total, largest, limit);
        let mut sums = Sums { levels: f.splat(0), kraft: f.splat(0) };
        let mut levels = [[0; BATCH]; 1 + MAX_BATCHES];
        for (batch, levels) in levels[1..=batches].iter_mut().enumerate() {
            let mut vectors = load(f, counts.0.get(batch).unwrap_or(&last));
            if has_more {
                vectors = add(f, vectors, load(f, more.0.get(batch).unwrap_or(&last_more)));
            }
            if !f.is_zero(any(f, vectors)) {
                for vector in &mut vectors {
                    *vector = scale.pick(f, f.to_float(*vector), &mut sums);
                }
                *levels = f.narrow(vectors);
            }
        }
        scale.finish(f, total, &sums, &levels[..=batches])
    }
}

/// For counts of any size.
#[cold]
#[inline(never)]
fn sketch_wide(histogram: &Histogram<'_>, limit: u32) -> Sketch {
    let (f, symbols) = (Portable, histogram.counts.len());
    let counts = (0..symbols).map(|symbol| histogram.count(symbol));
    let (total, largest) = counts.fold((0, 0), |(total, largest), count| (total + count, count.max(largest)));
    if largest == total {
        return Sketch::lone(total);
    }
    let scale = Scale::new(f, total, largest, limit);
    let mut sums = Sums { levels: f.splat(0), kraft: f.splat(0) };
    let mut levels = [[0; BATCH]; 1 + MAX_BATCHES];
    for (symbol, level) in levels[1..].as_flattened_mut()[..symbols].iter_mut().enumerate() {
        let mut counts = [0; LANES];
        counts[0] = (histogram.count(symbol) as i64 as f32).to_bits();
        *level = scale.pick(f, counts, &mut sums)[0] as u8;
    }
    scale.finish(f, total, &sums, &levels[..=symbols.div_ceil(BATCH)])
}
