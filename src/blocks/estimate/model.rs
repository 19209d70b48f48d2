//! Each format's bits beyond a sketch's data, as a weighted sum of terms.

use super::histogram::Histogram;
use super::sketch::{MAX_SYMBOLS, Rules, Sketch, float, sketch};
use super::weights;
use crate::blocks::deflate::{DISTANCES, END_OF_BLOCK};
use crate::error::{Error, require};
use crate::simd::Isa;
use crate::table::{Format, room};
use crate::word::bit_length;

pub(super) const TERMS: usize = 11;
/// The bits for a unit of each of the `terms`.
pub(super) type Weights = [f32; TERMS];

/// A block of one repeated symbol has no table in zstd, but just that byte.
pub(in crate::blocks) const ZSTD_LONE_BITS: u64 = 8;

/// At about this mean count, half of the lengths are too dear to bend for the table's sake.
const FIRM_COUNT: f32 = 16.0;
/// At about this many used symbols, the code of the table's own tokens has half its full size.
const VARIED_SYMBOLS: f32 = 24.0;

#[inline(always)]
pub(super) fn terms(sketch: &Sketch, alphabet: usize) -> [f32; TERMS] {
    let shape = sketch.shape;
    let [alphabet, span, used, stretches, leaps, repeats] =
        [alphabet as u32, shape.span, shape.used, shape.stretches, shape.leaps, shape.repeats].map(|n| n as i32 as f32);
    // Both rise from 0 towards 1.
    let firmness = float(sketch.total) / (float(sketch.total + 1) + FIRM_COUNT * used);
    let variety = used / (used + VARIED_SYMBOLS);
    [1.0, alphabet, span, used, stretches, leaps, repeats, firmness * used, firmness * stretches, variety, sketch.slack]
}

/// What the estimate knows of a format.
pub(in crate::blocks) struct Model {
    format: Format,
    alphabets: [usize; 2],
    rules: Rules,
    pub(super) weights: Weights,
}

/// An estimate, and the totals that came with it.
pub(in crate::blocks) struct Guess {
    pub(in crate::blocks) bits: u64,
    pub(in crate::blocks) symbols: u64,
    /// DEFLATE's distance symbols.
    pub(in crate::blocks) matches: u64,
}

impl Model {
    const fn new(format: Format, weights: Weights) -> Self {
        assert!(room::alphabets(format)[1] <= MAX_SYMBOLS);
        let rules = Rules {
            limit: room::limit(format),
            has_shape: !matches!(format, Format::Jpeg),
            reserves: matches!(format, Format::Bzip2 | Format::Jpeg),
        };
        Self { format, alphabets: room::alphabets(format), rules, weights }
    }

    pub(in crate::blocks) fn of(format: Format) -> &'static Self {
        match format {
            Format::Deflate => &const { Self::new(Format::Deflate, weights::DEFLATE) },
            Format::Brotli => &const { Self::new(Format::Brotli, weights::BROTLI) },
            Format::Webp => &const { Self::new(Format::Webp, weights::WEBP) },
            Format::Zstd => &const { Self::new(Format::Zstd, weights::ZSTD) },
            Format::Bzip2 => &const { Self::new(Format::Bzip2, weights::BZIP2) },
            Format::Jpeg => &const { Self::new(Format::Jpeg, weights::JPEG) },
        }
    }

    pub(in crate::blocks) fn check(&self, alphabet: usize) -> Result<(), Error> {
        require((self.alphabets[0]..=self.alphabets[1]).contains(&alphabet), Error::BadAlphabet)
    }

    /// The sketch of the block's code, and for DEFLATE that of its distances.
    #[inline(always)]
    pub(super) fn sketches(&self, isa: Option<Isa>, histogram: &Histogram<'_>) -> (Sketch, Option<Sketch>) {
        if self.format != Format::Deflate {
            return (sketch(isa, histogram, self.rules), None);
        }
        let [literals, distances] = histogram.split_at(DISTANCES.start);
        let rules = Rules { reserves: histogram.count(END_OF_BLOCK) == 0, ..self.rules };
        (sketch(isa, &literals, rules), Some(sketch(isa, &distances, self.rules)))
    }

    /// The bits of a block with so few used symbols that its format has a form of its own for it.
    #[inline(always)]
    pub(super) fn simple_bits(&self, sketch: &Sketch, alphabet: usize) -> Option<u64> {
        let (used, span) = (sketch.shape.used, sketch.shape.span);
        let table = match (self.format, used) {
            (Format::Zstd, 0 | 1) => return Some(ZSTD_LONE_BITS),
            // RFC 7932, 3.4: two bits of kind, two of count, the symbols, and for four the tree's shape.
            (Format::Brotli, 0..=4) => 4 + used.max(1) * bit_length(alphabet as u64 - 1) + used / 4,
            // RFC 9649, 3.7.2.1.1: three bits, and a byte for each symbol, but just one bit for a first that is 0 or 1.
            (Format::Webp, 0..=2) if span <= 256 => 3 + 8 * used.max(1) - if span <= 2 { 7 } else { 0 },
            // A complex code, of a few runs of zeros and the lone symbol: typically this many bits.
            (Format::Webp, 1) => 56,
            _ => return None,
        };
        Some(u64::from(table) + if used < 2 { 0 } else { rounded(sketch.data) })
    }

    /// What the block takes at most, by a plain form of table.
    #[inline(always)]
    fn most_bits(&self, sketch: &Sketch) -> u64 {
        match (self.format, sketch.shape.span) {
            // RFC 8878, 4.2.1.1: a byte, and four bits for each symbol but the last, if those are up to 128.
            (Format::Zstd, span @ ..=129) => u64::from(8 + 8 * (span / 2)) + rounded(sketch.data),
            _ => u64::MAX,
        }
    }

    /// The histogram may go on past the `alphabet`, with zeros.
    #[inline(never)]
    pub(in crate::blocks) fn guess(&self, isa: Option<Isa>, histogram: &Histogram<'_>, alphabet: usize) -> Guess {
        let (first, second) = self.sketches(isa, histogram);
        let matches = second.map_or(0, |distances| distances.total);
        let symbols = first.total + matches;
        let bits = self.simple_bits(&first, alphabet).unwrap_or_else(|| {
            let bits = self.weigh(&first, alphabet) + second.map_or(0.0, |distances| self.weigh(&distances, alphabet));
            // No symbol takes less than a bit, and no table less than a byte, whatever the weights say.
            rounded(bits).min(self.most_bits(&first)).max(symbols + 8)
        });
        Guess { bits, symbols, matches }
    }

    #[inline(always)]
    fn weigh(&self, sketch: &Sketch, alphabet: usize) -> f32 {
        if !self.rules.has_shape {
            // The other terms would only take time.
            let [constant, _, _, each_used, .., slack] = self.weights;
            return sketch.data + (constant + each_used * sketch.shape.used as f32 + slack * sketch.slack);
        }
        // Four sums, so that each addition need not wait for the last.
        let mut sums = [0.0; 4];
        for (index, (term, weight)) in terms(sketch, alphabet).into_iter().zip(self.weights).enumerate() {
            sums[index % 4] += term * weight;
        }
        sketch.data + ((sums[0] + sums[1]) + (sums[2] + sums[3]))
    }
}

#[inline(always)]
fn rounded(bits: f32) -> u64 {
    ((bits + 0.5) as i64).max(0) as u64
}
