//! The fixed-point units of the search. It uses no floating point, so that every CPU finds the same code.

/// A cost in eighths of a bit. Whole bits could not tell a token used five times from one used seven times; a finer
/// unit would not let a token's price fit a byte, nor a path's cost fit the trellis's 16-bit lanes.
pub(super) type Price = i32;
pub(super) const BIT: Price = 8;

/// A binary logarithm, in 256ths of a bit: fine enough to take the difference of two, and round that to a `Price`.
pub(super) type Log = u32;
pub(super) const LOG_FRACTION_BITS: u32 = 8;
const LOG_BIT: Log = 1 << LOG_FRACTION_BITS;
/// The logarithm of e, 1.44.
pub(super) const LOG2_E: Log = 369;

/// A Kraft sum: the sum of 2^-length over some codewords. It counts codewords of `KRAFT_BITS`, the longest that any
/// format has, so it is exact.
pub(super) type Kraft = i32;
pub(super) const KRAFT_BITS: u32 = 20;
/// The Kraft sum of a complete code.
pub(super) const KRAFT_ONE: Kraft = 1 << KRAFT_BITS;

/// A Lagrange multiplier: what a Kraft sum of 1 is charged, in the unit of a `Price`. A codeword's part of that is its
/// *penalty*.
pub(super) type Lambda = u64;

/// The Kraft sum of one codeword, and 0 for a length of 0.
#[inline(always)]
pub(super) fn kraft(length: u8) -> Kraft {
    (KRAFT_ONE >> (length % 32)) & (KRAFT_ONE - 1)
}

/// The logarithm of `value`, which is not 0, to within 2 units.
#[inline(always)]
pub(super) fn log2(value: u32) -> Log {
    // Between powers of two, log2(1 + x) is near x + 0.348 x (1 - x).
    const BULGE: Log = 89;
    let x = (value << value.leading_zeros() >> (31 - LOG_FRACTION_BITS)) % LOG_BIT;
    value.ilog2() * LOG_BIT + x + x * (LOG_BIT - x) * BULGE / (LOG_BIT * LOG_BIT)
}

/// The nearest price.
#[inline(always)]
pub(super) fn price_of(log: Log) -> Price {
    const PER_PRICE: Log = LOG_BIT / BIT as Log;
    ((log + PER_PRICE / 2) / PER_PRICE) as Price
}

/// `usize::max`, which constants cannot call.
pub(super) const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
