//! Checking, ordering, scaling and summing floating-point input.

use crate::error::{Error, require};

const BIAS: i32 = 1023;
/// A double holds every whole number up to this, and so every multiple of a power of two up to this many times it.
pub(crate) const EXACT: f64 = power_of_two(f64::MANTISSA_DIGITS as i32);

pub(crate) fn check_finite(value: f64) -> Result<(), Error> {
    require(!value.is_nan(), Error::NotANumber)?;
    require(value.is_finite(), Error::Infinite)
}

pub(crate) fn check_weight(weight: f64) -> Result<(), Error> {
    check_finite(weight)?;
    require(weight >= 0.0, Error::Negative)
}

pub(crate) fn check_weights(weights: &[f64]) -> Result<(), Error> {
    weights.iter().copied().try_for_each(check_weight)
}

/// An integer that sorts as `value` does, with both zeros equal.
pub(crate) fn sort_key(value: f64) -> u64 {
    const SIGN: u64 = 1 << 63;
    let magnitude = value.abs().to_bits();
    if value < 0.0 { SIGN - magnitude } else { SIGN + magnitude }
}

/// For an `exponent` from -1022 to 1023. One of -1023 gives 0.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + BIAS) as u64) << 52)
}

/// The greatest power of two that divides all of `values`, up to 2^500. It may come out as 0 for subnormal ones.
pub(crate) fn quantum(values: impl Iterator<Item = f64>) -> f64 {
    let lowest_bit = |bits: u64| -> i32 { (bits >> 52) as i32 - BIAS - 52 + (bits | 1 << 52).trailing_zeros() as i32 };
    let lowest =
        values.filter(|&value| value != 0.0).map(|value| lowest_bit(value.abs().to_bits())).fold(500, i32::min);
    power_of_two(lowest.max(-BIAS))
}

/// Multiplication by a power of two, which is exact. It is held as two factors, as one could overflow.
#[derive(Clone, Copy)]
pub(crate) struct Scale([f64; 2]);

impl Scale {
    /// The scale that brings `largest` into `2^exponent..2^(exponent + 1)`, or below that if it is subnormal.
    pub(crate) fn new(largest: f64, exponent: i32) -> Self {
        let shift = exponent - ((largest.abs().to_bits() >> 52) as i32 - BIAS);
        Self([shift / 2, shift - shift / 2].map(power_of_two))
    }

    pub(crate) fn apply(self, value: f64) -> f64 {
        value * self.0[0] * self.0[1]
    }
}

/// A number of about 106 bits, as the unevaluated sum of two doubles.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wide {
    pub(crate) high: f64,
    pub(crate) low: f64,
}

impl Wide {
    /// The exact sum (Knuth).
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// The exact product (Dekker), for factors far from overflow.
    pub(crate) fn product(a: f64, b: f64) -> Self {
        let halves = |value: f64| -> (f64, f64) {
            let spread = value * ((1 << 27) + 1) as f64;
            let upper = spread - (spread - value);
            (upper, value - upper)
        };
        let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
        let high = a * b;
        Self { high, low: ((a1 * b1 - high) + a1 * b0 + a0 * b1) + a0 * b0 }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let highs = Self::sum(self.high, other.high);
        Self::sum(highs.high, highs.low + (self.low + other.low))
    }

    /// Leaves the halves overlapping, which is as accurate and takes less time.
    #[inline(always)]
    pub(crate) fn minus(self, other: Self) -> Self {
        let highs = Self::sum(self.high, -other.high);
        Self { high: highs.high, low: highs.low + (self.low - other.low) }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        let product = Self::product(self.high, factor);
        Self { high: product.high, low: product.low + self.low * factor }
    }
}

impl From<f64> for Wide {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

/// A sum that keeps its rounding errors aside. Unlike with `Wide::plus`, a term waits for only one addition.
#[derive(Clone, Copy, Default)]
pub(crate) struct Running(Wide);

impl Running {
    #[inline(always)]
    pub(crate) fn add(&mut self, term: f64) {
        let sum = Wide::sum(self.0.high, term);
        self.0 = Wide { high: sum.high, low: self.0.low + sum.low };
    }

    /// What plain additions would have given.
    #[inline(always)]
    pub(crate) fn plain_sum(self) -> f64 {
        self.0.high
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        self.0.high + self.0.low
    }
}

impl From<f64> for Running {
    fn from(value: f64) -> Self {
        Self(value.into())
    }
}

/// The sum of `terms`, rounded once.
pub(crate) fn total(terms: impl Iterator<Item = f64>) -> Result<f64, Error> {
    let sum = terms.fold(Wide::default(), |sum, term| sum.plus(term.into())).high;
    require(sum.is_finite(), Error::Overflow)?;
    Ok(sum)
}
