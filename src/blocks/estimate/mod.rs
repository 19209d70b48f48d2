//! A guess at the bits of a block's table and data: a `sketch` of its code, and a linear model of the rest.

mod sketch;

use super::deflate;
use crate::error::{Error, require};
use crate::simd::Isa;
use crate::table::{Format, room};
use crate::word::bit_length;
pub(super) use sketch::Histogram;
use sketch::Sketch;

const TERMS: usize = 6;

/// What the estimate knows of a format.
pub(super) struct Model {
    format: Format,
    alphabets: [usize; 2],
    limit: u32,
    weights: [f32; TERMS],
}

impl Model {
    const fn new(format: Format, weights: [f32; TERMS]) -> Self {
        assert!(room::alphabets(format)[1] <= sketch::MAX_SYMBOLS);
        Self { format, alphabets: room::alphabets(format), limit: room::limit(format), weights }
    }

    pub(super) fn of(format: Format) -> &'static Self {
        match format {
            Format::Deflate => &const { Self::new(Format::Deflate, [100.0, 1.9, 4.4, 0.0, -1.8, 0.05]) },
            Format::Brotli => &const { Self::new(Format::Brotli, [19.0, 1.8, 5.5, 0.0, -1.7, 0.05]) },
            Format::Webp => &const { Self::new(Format::Webp, [30.0, 2.1, 5.9, 0.0, -1.5, 0.05]) },
            Format::Zstd => &const { Self::new(Format::Zstd, [60.0, 2.5, 3.0, 0.0, -1.0, 0.05]) },
            Format::Bzip2 => &const { Self::new(Format::Bzip2, [6.0, 3.0, 4.0, 0.0, -2.0, 0.05]) },
            Format::Jpeg => &const { Self::new(Format::Jpeg, [128.0, 8.0, 0.0, 0.0, 0.0, 0.05]) },
        }
    }

    pub(super) fn check(&self, alphabet: usize) -> Result<(), Error> {
        require((self.alphabets[0]..=self.alphabets[1]).contains(&alphabet), Error::BadAlphabet)
    }

    /// The histogram may go on past the `alphabet`, with zeros.
    pub(super) fn guess(&self, isa: Option<Isa>, histogram: Histogram<'_>, alphabet: usize) -> Guess {
        if self.format == Format::Deflate {
            let [literals, distances] = histogram.split_at(deflate::DISTANCES.start);
            let (literals, distances) =
                (Sketch::new(isa, literals, self.limit), Sketch::new(isa, distances, self.limit));
            let bits = self.weigh(&literals) + self.weigh(&distances) - self.weights[0];
            return Guess { bits: bits as u64, symbols: literals.total + distances.total, matches: distances.total };
        }
        let sketch = Sketch::new(isa, histogram, self.limit);
        let data = if sketch.shape.used < 2 { 0 } else { sketch.data as u64 };
        let bits = match (self.format, sketch.shape.used) {
            (Format::Zstd, 0 | 1) => 8,
            (Format::Brotli, used @ 0..=4) => u64::from(4 + used.max(1) * bit_length(alphabet as u64 - 1)) + data,
            (Format::Webp, used @ 0..=2) => u64::from(3 + 8 * used) + data,
            _ => self.weigh(&sketch) as u64,
        };
        Guess { bits, symbols: sketch.total, matches: 0 }
    }

    fn weigh(&self, sketch: &Sketch) -> f32 {
        let shape = sketch.shape;
        let terms = [
            1.0,
            shape.used as f32,
            shape.stretches as f32,
            shape.leaps as f32,
            shape.repeats as f32,
            sketch.multiplier * sketch.excess.abs(),
        ];
        terms.into_iter().zip(self.weights).fold(sketch.data, |bits, (term, weight)| bits + term * weight)
    }
}

/// An estimate, and the totals that came with it.
pub(super) struct Guess {
    pub(super) bits: u64,
    pub(super) symbols: u64,
    /// DEFLATE's distance symbols.
    pub(super) matches: u64,
}

/// Guesses the `table + data` that [`TableBuilder::build`](crate::TableBuilder::build) would report for `counts` at
/// effort 2, several times faster than effort 0 prices them. The counts of `more` are added first, without overflow, to
/// price merging two histograms.
///
/// A zstd histogram of under two used symbols costs 8 bits. The result is the same on every CPU, but a later release
/// may return another.
///
/// ```
/// use llhc::{Format, estimate};
///
/// let (first, second) = ([90, 50, 20, 9, 5, 1], [80, 60, 25, 7, 4, 2]);
/// let apart = estimate(Format::Brotli, &first, None)? + estimate(Format::Brotli, &second, None)?;
/// assert!(estimate(Format::Brotli, &first, Some(&second))? < apart);
/// # Ok::<(), llhc::Error>(())
/// ```
///
/// # Errors
/// Counts that the [`Format`] does not allow; `more` of another length.
pub fn estimate(format: Format, counts: &[u32], more: Option<&[u32]>) -> Result<u64, Error> {
    let model = Model::of(format);
    model.check(counts.len())?;
    require(more.is_none_or(|more| more.len() == counts.len()), Error::SliceLength)?;
    let histogram = Histogram { more: more.unwrap_or(&[]), ..Histogram::of(counts) };
    if format == Format::Deflate {
        require(deflate::FORBIDDEN.iter().all(|&symbol| histogram.count(symbol) == 0), Error::ForbiddenSymbol)?;
    }
    Ok(model.guess(Isa::fastest(), histogram, counts.len()).bits)
}
