//! A guess at the bits of a block's table and data: a `sketch` of its code, and a linear `model` of the rest.

#[cfg(test)]
mod fit;
mod histogram;
mod model;
mod sketch;
mod weights;

use super::deflate;
use crate::error::{Error, require};
use crate::simd::Isa;
use crate::table::Format;
pub(super) use histogram::Histogram;
pub(super) use model::{Model, ZSTD_LONE_BITS};
pub(super) use sketch::float;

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
    let histogram = Histogram { counts, more: more.unwrap_or(&[]), wraps: false };
    if format == Format::Deflate {
        require(deflate::FORBIDDEN.iter().all(|&symbol| histogram.count(symbol) == 0), Error::ForbiddenSymbol)?;
    }
    Ok(model.guess(Isa::fastest(), &histogram, counts.len()).bits)
}
