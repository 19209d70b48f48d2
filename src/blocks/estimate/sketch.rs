//! A sketch of a prefix code: nearly its lengths, in two passes over the counts, with no sort and no logarithm.
//!
//! Put a Lagrange multiplier `m` on the Kraft sum. Each symbol then picks the whole length that makes
//! `count * length + m / 2^length` least, whatever the others do. That `2^-length`, its *share*, is `2 * count / m`
//! rounded down to a power of two: a float without its fraction. The sum over the symbols, less `m`, is a lower bound
//! on the data's bits for any `m`. It is close for `m = total / ln 2`, where the Kraft sum comes out near 1.

use super::histogram::{Batch, Histogram, load_sums};
use crate::simd::entropy::{BATCH, FRACTION_BITS, Floats, LANES, float_kernel};
use crate::simd::rolled;
use core::array::from_fn;
use core::f32::consts::LOG2_E;

/// The largest alphabet, which is WebP's.
pub(super) const MAX_SYMBOLS: usize = 2328;
/// Counts up to this sum within 32 bits, over the largest alphabet.
const NARROW: u64 = u32::MAX as u64 / MAX_SYMBOLS as u64;
/// The biased exponent of the float 1. That of a share is its symbol's *level*: this less its length, or 0 if unused.
const BIAS: u32 = 127;

/// What a format asks of a sketch.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// The longest length.
    pub(super) limit: u32,
    /// Whether the order of the lengths matters to its table. If not, the shape has only `used`.
    pub(super) has_shape: bool,
    /// Whether the code has a codeword for something without a count, or in any case three.
    pub(super) reserves: bool,
}

/// What the model of a format needs to know of one code.
#[derive(Clone, Copy)]
pub(super) struct Sketch {
    pub(super) total: u64,
    /// The lower bound on the data's bits. A lone symbol takes one bit.
    pub(super) data: f32,
    /// The multiplier times the Kraft sum's distance from 1. The bound is looser where this is large.
    pub(super) slack: f32,
    pub(super) shape: Shape,
}

/// How the lengths follow each other, which sets the size of their table.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub(super) used: u32,
    /// The used symbols that follow an unused one, or nothing.
    pub(super) stretches: u32,
    /// Those of them that follow three or more unused ones, which a table can skip with one token.
    pub(super) leaps: u32,
    /// The used symbols that follow one of the same length.
    pub(super) repeats: u32,
    /// The symbols up to the last used one.
    pub(super) span: u32,
}

/// The second pass: the symbols pick their lengths, a batch at a time.
struct Picker<F: Floats> {
    total: u64,
    largest: u64,
    multiplier: f32,
    /// From a count to its share, before rounding.
    factor: F::Vector,
    /// The share of the longest length.
    least: F::Vector,
    /// Whether any share may be outside those of the lengths from 1 to the limit.
    clamps: bool,
    rules: Rules,
    /// The sums of count x level, and of the shares.
    weighted: F::Vector,
    kraft: F::Vector,
    /// The levels of the last batch, and a bit for each of its used symbols.
    levels: F::Bytes,
    used: u32,
    shape: Shape,
}

impl<F: Floats> Picker<F> {
    #[inline(always)]
    fn new(f: F, total: u64, largest: u64, rules: Rules) -> Self {
        // A symbol with over half the total still takes just half the Kraft sum, and the others share the rest. If
        // there are none, any multiplier will do that gives it one bit.
        let multiplier = float(total.min(2 * (total - largest)).max(1)) * LOG2_E;
        let (factor, least, zero) =
            (2.0 / multiplier, f32::from_bits((BIAS - rules.limit) << FRACTION_BITS), f.splat(0));
        Self {
            total,
            largest,
            multiplier,
            factor: f.splat(factor.to_bits()),
            least: f.splat(least.to_bits()),
            clamps: factor < least || float(largest) * factor >= 1.0,
            rules,
            weighted: zero,
            kraft: zero,
            levels: f.narrow([zero; 4]),
            used: 0,
            shape: Shape::default(),
        }
    }

    /// Takes the counts, as floats, of the symbols from `first` on. They start `skip` lanes into the batch.
    #[inline(always)]
    fn pick(&mut self, f: F, counts: Batch<F>, first: usize, skip: usize) {
        if f.is_zero(f.or(f.or(counts[0], counts[1]), f.or(counts[2], counts[3]))) {
            self.used = 0;
            return;
        }
        let mut shares = counts;
        for share in &mut shares {
            *share = f.multiply_floats(*share, self.factor);
        }
        if self.clamps {
            for (share, count) in shares.iter_mut().zip(counts) {
                // The limit lifts only the used symbols.
                *share =
                    f.max_floats(f.min_floats(*share, f.splat(0.5_f32.to_bits())), f.min_floats(count, self.least));
            }
        }
        let (mut levels, mut products) = (shares, counts);
        for vector in 0..4 {
            levels[vector] = f.exponent(shares[vector]);
            products[vector] = f.multiply_floats(counts[vector], f.to_float(levels[vector]));
            shares[vector] = f.and(shares[vector], f.splat(u32::MAX << FRACTION_BITS));
        }
        self.weighted = f.add_floats(self.weighted, sum_vectors(f, products));
        self.kraft = f.add_floats(self.kraft, sum_vectors(f, shares));

        let levels = f.narrow(levels);
        let used = !f.zeros(levels) >> skip;
        self.shape.used += used.count_ones();
        if !self.rules.has_shape {
            return;
        }
        let repeats = f.repeats(self.levels, levels) >> skip;
        // Whether the symbol is used that comes one, two and three before each.
        let both = u64::from(used) << BATCH | u64::from(self.used);
        let behind: [u32; 3] = from_fn(|back| (both >> (BATCH - 1 - back)) as u32);
        self.shape.stretches += (used & !behind[0]).count_ones();
        self.shape.leaps += (used & !(behind[0] | behind[1] | behind[2])).count_ones();
        self.shape.repeats += (used & behind[0] & repeats).count_ones();
        self.shape.span = (first + BATCH) as u32 - used.leading_zeros();
        (self.levels, self.used) = (levels, used);
    }

    #[inline(always)]
    fn finish(self, f: F) -> Sketch {
        let (total, shape) = (self.total, self.shape);
        if shape.used < 2 {
            return Sketch { total, data: float(total), slack: 0.0, shape };
        }
        let excess = self.multiplier * (sum_lanes(f.lanes(self.kraft)) - 1.0);
        let bits = float(u64::from(BIAS) * total) - sum_lanes(f.lanes(self.weighted));
        // The bound lets two symbols have one bit each, however many others there are. Only the largest really can.
        let least = if shape.used > 2 || self.rules.reserves { 2 * total - self.largest } else { total };
        Sketch { total, data: (bits + excess).max(float(least)), slack: excess.abs(), shape }
    }
}

/// For values below 2^63, which convert in one instruction.
#[inline(always)]
pub(in crate::blocks) fn float(value: u64) -> f32 {
    value as i64 as f32
}

#[inline(always)]
fn sum_vectors<F: Floats>(f: F, [a, b, c, d]: Batch<F>) -> F::Vector {
    f.add_floats(f.add_floats(a, b), f.add_floats(c, d))
}

#[inline(always)]
fn sum_lanes(lanes: [u32; LANES]) -> f32 {
    let halves: [f32; 4] = from_fn(|lane| f32::from_bits(lanes[lane]) + f32::from_bits(lanes[lane + 4]));
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}

/// Adds a batch to the sums and the largest counts so far, lane by lane.
#[inline(always)]
fn tally<F: Floats>(f: F, [sums, largest]: [F::Vector; 2], [a, b, c, d]: Batch<F>) -> [F::Vector; 2] {
    [f.add(sums, f.add(f.add(a, b), f.add(c, d))), f.max(largest, f.max(f.max(a, b), f.max(c, d)))]
}

float_kernel! {
    /// For up to `MAX_SYMBOLS` counts.
    pub(super) fn sketch(f, histogram: &Histogram<'_>, rules: Rules) -> Sketch {
        let (symbols, mut spare) = (histogram.counts.len(), [0; BATCH]);
        let (whole, more) = (histogram.counts.as_chunks::<BATCH>().0, histogram.more.as_chunks::<BATCH>().0);
        let mut tallies = [f.splat(0); 2];
        if symbols % BATCH > 0 {
            let rest = histogram.rest(f);
            spare = bytemuck::cast([f.lanes(rest[0]), f.lanes(rest[1]), f.lanes(rest[2]), f.lanes(rest[3])]);
            tallies = tally(f, tallies, rest);
        }
        for (index, counts) in whole.iter().enumerate() {
            tallies = tally(f, tallies, load_sums(f, counts, more.get(index)));
        }
        let mut total = u64::from(f.lanes(tallies[0]).into_iter().fold(0, u32::wrapping_add));
        let mut largest = u64::from(f.lanes(tallies[1]).into_iter().fold(0, u32::max));
        let is_wide = largest > NARROW || histogram.might_overflow();
        if is_wide {
            (total, largest) = wide_totals(histogram);
        }

        let mut picker = Picker::new(f, total, largest, rules);
        for index in 0..symbols.div_ceil(BATCH) {
            let (counts, skip) = if is_wide {
                (load_sums(f, &wide_floats(histogram, index), None), 0)
            } else {
                let [a, b, c, d] = load_sums(f, whole.get(index).unwrap_or(&spare), more.get(index));
                let skip = if index < whole.len() { 0 } else { BATCH - symbols % BATCH };
                ([f.to_float(a), f.to_float(b), f.to_float(c), f.to_float(d)], skip)
            };
            picker.pick(f, counts, index * BATCH, skip);
        }
        picker.finish(f)
    }
}

/// The sum and the largest of counts of any size.
#[cold]
#[inline(never)]
fn wide_totals(histogram: &Histogram<'_>) -> (u64, u64) {
    let counts = (0..histogram.counts.len()).map(|symbol| histogram.count(symbol));
    counts.inspect(|_| rolled()).fold((0, 0), |(total, largest), count| (total + count, count.max(largest)))
}

/// A batch of such counts, as floats, with zeros after the last.
#[cold]
#[inline(never)]
fn wide_floats(histogram: &Histogram<'_>, index: usize) -> [u32; BATCH] {
    let mut floats = [0; BATCH];
    for (lane, symbol) in floats.iter_mut().zip(index * BATCH..histogram.counts.len()) {
        rolled();
        *lane = float(histogram.count(symbol)).to_bits();
    }
    floats
}
