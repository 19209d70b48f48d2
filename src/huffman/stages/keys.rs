//! Ranking with vectors: each count becomes a *key* of 16 or 32 bits, and the keys are sorted alone.
//!
//! A key is the smaller of `count << symbol_bits | symbol` and `count + most_lift`. So small counts, which often tie,
//! carry their symbol to break the tie, and large ones need no more bits than they have. Both terms rise with the
//! count, so the keys sort as the ranks do, except that symbols with the same large count share a key.

use crate::simd::{Block, Isa, Simd, compress, rolled, table};
use crate::sort::network;
use bytemuck::Pod;

/// This module and `thresholds` are written for vectors of 8 lanes, and take so many symbols at a time: one vector of
/// lengths.
pub(crate) const BATCH: usize = 32;
const LANES: usize = BATCH / 4;

/// The largest count in a 16-bit key. It leaves half of the keys' range to the small counts and their symbols.
const NARROW_CEILING: u32 = 1 << 15;

/// `u16` or `u32`. A batch of keys is `size_of::<K>()` vectors.
pub(crate) trait Key: Pod + Eq + Into<u32> {
    const MAX: u32;

    /// The low bits of `value`.
    fn truncate(value: u32) -> Self;
    fn splat<S: Simd>(s: S, value: u32) -> S::Vector;
}

impl Key for u16 {
    const MAX: u32 = u16::MAX as u32;

    #[inline(always)]
    fn truncate(value: u32) -> Self {
        value as Self
    }

    #[inline(always)]
    fn splat<S: Simd>(s: S, value: u32) -> S::Vector {
        s.splat_u16(value as u16)
    }
}

impl Key for u32 {
    const MAX: u32 = u32::MAX;

    #[inline(always)]
    fn truncate(value: u32) -> Self {
        value
    }

    #[inline(always)]
    fn splat<S: Simd>(s: S, value: u32) -> S::Vector {
        s.splat(value)
    }
}

/// A histogram: its whole batches, the rest, and what a first look finds.
pub(crate) struct Histogram<'a> {
    whole: &'a [[u32; BATCH]],
    rest: &'a [u32],
    symbols: usize,
    /// Whether zero counts get codes.
    with_unused: bool,
    largest: u32,
    /// Whether 16-bit keys will do.
    pub(crate) is_narrow: bool,
}

impl<'a> Histogram<'a> {
    #[inline(always)]
    pub(crate) fn new<S: Simd>(s: S, counts: &'a [u32], with_unused: bool) -> Self {
        let (whole, rest) = counts.as_chunks();
        let (largest, is_narrow) = survey(s, counts);
        Self { whole, rest, symbols: counts.len(), with_unused, largest, is_narrow }
    }

    /// The number of symbols, with the padding.
    #[inline(always)]
    pub(crate) fn padded_len(&self) -> usize {
        self.symbols.next_multiple_of(BATCH)
    }
}

/// Returns the largest of `counts`, and whether 16-bit keys will do.
///
/// They do if no other count reaches the ceiling: one count that is clamped to it still ranks last.
#[inline(always)]
fn survey<S: Simd>(s: S, counts: &[u32]) -> (u32, bool) {
    let (batches, rest) = counts.as_chunks::<BATCH>();
    let mut most = s.splat(0);
    for batch in batches {
        rolled();
        let [a, b, c, d] = load::<u32, S>(s, batch, u32::MAX);
        most = s.max(most, s.max(s.max(a, b), s.max(c, d)));
    }
    for counts in rest.chunks(LANES) {
        rolled();
        most = s.max(most, s.load_some(counts));
    }
    for distance in [16, 8, 4] {
        most = s.max(most, s.flip(most, distance));
    }
    let mut lanes = [0_u32; LANES];
    s.store(&mut lanes, most);
    if lanes[0] < NARROW_CEILING {
        return (lanes[0], true);
    }
    let (vectors, rest) = counts.as_chunks::<LANES>();
    let mut heavy = 0;
    for counts in vectors {
        rolled();
        heavy += s.count(s.at_most(s.splat(NARROW_CEILING), s.load(counts)));
    }
    for &count in rest {
        rolled();
        heavy += usize::from(count >= NARROW_CEILING);
    }
    (lanes[0], heavy == 1)
}

/// The constants of the keys' formula.
#[derive(Clone, Copy)]
struct Format {
    symbol_bits: u32,
    /// Counts are clamped to this.
    ceiling: u32,
    /// The largest count that can be shifted past a symbol.
    most_shifted: u32,
    /// The most that a key is above its count. From `most_shifted` on, every key is that far above.
    most_lift: u32,
}

impl Format {
    #[inline(always)]
    fn new<K: Key>(histogram: &Histogram<'_>) -> Self {
        let symbol_bits = (histogram.padded_len() - 1).ilog2() + 1;
        let ceiling = if size_of::<K>() == 2 { histogram.largest.min(NARROW_CEILING) } else { histogram.largest };
        let most_shifted = K::MAX >> symbol_bits;
        let most_lift = (K::MAX - ceiling).min((most_shifted << symbol_bits) - most_shifted);
        Self { symbol_bits, ceiling, most_shifted, most_lift }
    }
}

/// The keys of a histogram.
pub(crate) struct Keys<'a, K> {
    /// Every symbol's key, and the padding's. Within a batch, they are in the order that `to_bytes` undoes.
    pub(crate) by_symbol: &'a [K],
    /// The keys of the symbols that get a code.
    pub(crate) by_rank: &'a [K],
    /// A symbol gets a code if its key is at least this.
    pub(crate) least_coded: K,
}

impl<'a, K: Key> Keys<'a, K> {
    /// Makes the keys, sorts them with `isa`, and writes their counts to `weights`, by rank.
    ///
    /// Each slice has `padded_len` slots, and `by_rank` also the spare ones that `network::sort` needs.
    #[inline(always)]
    pub(crate) fn new<S: Simd>(
        s: S,
        isa: Isa,
        histogram: &Histogram<'_>,
        [by_symbol, by_rank]: [&'a mut [K]; 2],
        weights: &mut [u32],
    ) -> Self {
        let format = Format::new::<K>(histogram);
        let listed = pack(s, histogram, format, by_symbol, by_rank);
        network::sort(isa, by_rank, listed);
        unpack(s, format, &by_rank[..listed.next_multiple_of(2 * LANES)], weights);
        let used = listed.min(histogram.symbols);
        // This count alone may have been clamped.
        weights[used.saturating_sub(1)] = histogram.largest;
        debug_assert!(weights[..used].is_sorted());

        let least_coded =
            if histogram.with_unused { 0 } else { 1 + format.most_lift.min((1 << format.symbol_bits) - 1) };
        Self { by_symbol, by_rank: &by_rank[..used], least_coded: K::truncate(least_coded) }
    }
}

/// Writes every key to `by_symbol`, and lists those that get a code in `coded`. Returns how many it listed.
#[inline(always)]
fn pack<K: Key, S: Simd>(
    s: S,
    histogram: &Histogram<'_>,
    format: Format,
    by_symbol: &mut [K],
    coded: &mut [K],
) -> usize {
    let (vectors, lanes) = (size_of::<K>(), BATCH / size_of::<K>());
    let mut symbols = if vectors == 2 { s.load(&NARROWED_ORDER) } else { s.lane_numbers() };
    let (always_coded, mut listed) = (if histogram.with_unused { u32::MAX } else { 0 }, 0);
    // The padding is unused, or else ranks above every symbol.
    let mut last = [histogram.largest & always_coded; BATCH];
    if !histogram.rest.is_empty() {
        last[..histogram.rest.len()].copy_from_slice(histogram.rest);
    }
    for (batch, by_symbol) in by_symbol.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
        let counts = load::<K, S>(s, histogram.whole.get(batch).unwrap_or(&last), format.ceiling);
        let set = compress::not_zero::<K, S>(s, counts) | always_coded;
        // Alphabets often have long stretches that are not used. Zeros serve as their keys.
        if set == 0 {
            by_symbol.fill(K::zeroed());
            symbols = s.add(symbols, K::splat(s, BATCH as u32));
            continue;
        }
        let mut keys = counts;
        for (keys, by_symbol) in keys.iter_mut().zip(by_symbol.chunks_exact_mut(lanes)) {
            let small = s.min_as::<K>(*keys, K::splat(s, format.most_shifted));
            // Neither step carries out of a 16-bit lane, so 32-bit lanes serve both widths.
            let lift = s.add(s.sub(s.shift_left(small, s.varying(format.symbol_bits)), small), symbols);
            *keys = s.add(*keys, s.min_as::<K>(lift, K::splat(s, format.most_lift)));
            s.store(by_symbol, *keys);
            symbols = s.add(symbols, K::splat(s, lanes as u32));
        }
        let coded = &mut coded[listed..listed + BATCH];
        listed += compress::list::<K, S>(s, keys, set, coded);
    }
    listed
}

/// Which of 16 symbols each lane holds, after `Simd::narrow_near`.
pub(crate) const NARROWED_ORDER: [u16; 16] = table!(lane in 16 => (lane % 4 + lane / 4 % 2 * 8 + lane / 8 * 4) as u16);

/// A batch of counts in lanes of `K`, clamped to the `ceiling`.
#[inline(always)]
fn load<K, S: Simd>(s: S, counts: &[u32; BATCH], ceiling: u32) -> Block<S> {
    let mut block = [s.splat(ceiling); 4];
    for (vector, counts) in block.iter_mut().zip(counts.as_chunks::<LANES>().0) {
        *vector = s.min(*vector, s.load(counts));
    }
    let [a, b, c, d] = block;
    if size_of::<K>() == 2 { [s.narrow_near::<u32>([a, b]), s.narrow_near::<u32>([c, d]), c, d] } else { block }
}

/// A byte for each symbol of a batch, in symbol order, from lanes of `K` that fit a byte.
#[inline(always)]
pub(crate) fn to_bytes<K, S: Simd>(s: S, [a, b, c, d]: Block<S>) -> S::Vector {
    let pair = if size_of::<K>() == 2 { [a, b] } else { [s.narrow_near::<u32>([a, b]), s.narrow_near::<u32>([c, d])] };
    s.collect(s.narrow_near::<u16>(pair))
}

/// Turns whole pairs of vectors of `keys` back into counts. Undoing the wrong term never gives the larger count.
#[inline(always)]
fn unpack<K: Key, S: Simd>(s: S, format: Format, keys: &[K], weights: &mut [u32]) {
    let (most_lift, weights) = (s.splat(format.most_lift), &mut weights[..keys.len()]);
    for (keys, weights) in keys.chunks_exact(2 * LANES).zip(weights.chunks_exact_mut(2 * LANES)) {
        let pair = if size_of::<K>() == 2 {
            s.interleave::<u16>([s.load(keys), s.splat(0)])
        } else {
            network::load_pair(s, keys)
        };
        for (keys, weights) in pair.into_iter().zip(weights.chunks_exact_mut(LANES)) {
            let if_small = s.shift_right(keys, s.varying(format.symbol_bits));
            s.store(weights, s.max(if_small, s.sub(s.max(keys, most_lift), most_lift)));
        }
    }
}
