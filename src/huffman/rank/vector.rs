//! From counts to sorted keys, each a count above its symbol.
//!
//! Most counts are so small that their keys fit 16 bits. Those are sorted by themselves, in twice as many lanes.

use crate::huffman::flags::Flags;
use crate::memory::Arena;
use crate::simd::{SENTINELS, Simd, kernel};
use crate::sort::network;

/// Up to this many vectors of keys are sorted faster in one width than in two.
const FEW_VECTORS: usize = 4;

/// How a sort key holds a count above its symbol.
#[derive(Clone, Copy)]
struct KeyFormat {
    symbol_bits: u32,
}

impl KeyFormat {
    /// For an alphabet of 2 to `MAX_SORT` symbols.
    #[inline(always)]
    fn new(symbols: usize) -> Self {
        Self { symbol_bits: (symbols - 1).ilog2() + 1 }
    }

    /// The least count that no key holds.
    #[inline(always)]
    fn count_end(self) -> u32 {
        1 << (32 - self.symbol_bits)
    }

    #[inline(always)]
    fn symbol_mask(self) -> u32 {
        (1 << self.symbol_bits) - 1
    }

    /// Writes a vector of `keys` apart.
    #[inline(always)]
    fn unpack<S: Simd>(self, s: S, keys: S::Vector, symbols: &mut [u32], weights: &mut [u32]) {
        s.store(symbols, s.and(keys, s.splat(self.symbol_mask())));
        s.store(weights, s.shift_right(keys, s.varying(self.symbol_bits)));
    }
}

kernel! {
    /// Writes the symbols that get a code and their counts, by rank. Returns how many there are, or `None` if a count is
    /// too large for its key. Both outputs have `SENTINELS` slots beyond the number of symbols.
    pub(crate) fn rank(
        s,
        counts: &[u32],
        flags: Flags,
        symbols: &mut [u32],
        weights: &mut [u32],
        arena: Arena<'_>,
    ) -> Option<usize> {
        rank_with(s, counts, flags, symbols, weights, arena)
    }
}

#[inline(always)]
fn rank_with<S: Simd>(
    s: S,
    counts: &[u32],
    flags: Flags,
    symbols: &mut [u32],
    weights: &mut [u32],
    mut arena: Arena<'_>,
) -> Option<usize> {
    let format = KeyFormat::new(counts.len());
    let (short_keys, long_keys) = (arena.take(counts.len() + 2 * SENTINELS), arena.take(counts.len() + SENTINELS));
    let [short, long] = pack(s, counts, flags, format, short_keys, long_keys)?;
    if short > 0 {
        network::sort_u16(s, short_keys, short);
    }
    if long > 0 {
        network::sort(s, long_keys, long);
    }

    let (step, whole) = (2 * S::LANES, short.next_multiple_of(2 * S::LANES));
    let outputs = symbols[..whole].chunks_exact_mut(step).zip(weights[..whole].chunks_exact_mut(step));
    for (keys, (symbols, weights)) in short_keys[..whole].chunks_exact(step).zip(outputs) {
        let [lower, upper] = s.interleave::<u16>([s.load(keys), s.splat(0)]);
        format.unpack(s, lower, symbols, weights);
        format.unpack(s, upper, &mut symbols[S::LANES..], &mut weights[S::LANES..]);
    }
    let whole = long.next_multiple_of(step);
    let outputs =
        symbols[short..][..whole].chunks_exact_mut(step).zip(weights[short..][..whole].chunks_exact_mut(step));
    for (keys, (symbols, weights)) in long_keys[..whole].chunks_exact(step).zip(outputs) {
        format.unpack(s, s.load(keys), symbols, weights);
        format.unpack(s, s.load(&keys[S::LANES..]), &mut symbols[S::LANES..], &mut weights[S::LANES..]);
    }
    Some(short + long)
}

/// Lists the keys of each width in symbol order, and returns how many there are.
#[inline(always)]
fn pack<S: Simd>(
    s: S,
    counts: &[u32],
    flags: Flags,
    format: KeyFormat,
    short_keys: &mut [u16],
    long_keys: &mut [u32],
) -> Option<[usize; 2]> {
    // A first look tells which lists are needed. In so short a loop, all the counts' cache misses overlap.
    let (whole, rest) = counts.split_at(counts.len() / S::LANES * S::LANES);
    let last = s.load_some(rest);
    let (mut all_bits, mut not_zero) = (last, s.splat(0));
    for counts in whole.chunks_exact(S::LANES) {
        (all_bits, not_zero) = (s.or(all_bits, s.load(counts)), s.add(not_zero, s.min(s.load(counts), s.splat(1))));
    }
    if !s.all_below(all_bits, format.count_end()) {
        return None;
    }
    let (least, least_long) = (u32::from(!flags.contains(Flags::CODE_UNUSED)), 1 << (16 - format.symbol_bits));
    let few = least > 0 && s.all_below(s.running_sum(not_zero), (FEW_VECTORS * S::LANES) as u32);
    let least_long = if few { least } else { least_long };

    let step = s.splat(S::LANES as u32);
    let (mut symbols, mut short, mut long) = (s.sub(s.lane_numbers(), step), 0, 0);
    macro_rules! list {
        ($counts:expr, short: $with_short:expr, long: $with_long:expr) => {
            let counts = $counts;
            symbols = s.add(symbols, step);
            let keys = s.or(s.shift_left(counts, s.varying(format.symbol_bits)), symbols);
            if $with_short {
                let is_short = s.at_most(s.sub(counts, s.splat(least)), s.splat(least_long - 1 - least));
                short += s.store_kept(&mut short_keys[short..short + S::LANES], is_short, keys);
            }
            if $with_long {
                let is_long = s.at_most(s.splat(least_long), counts);
                long += s.store_kept(&mut long_keys[long..long + S::LANES], is_long, keys);
            }
        };
    }
    if few {
        for counts in whole.chunks_exact(S::LANES) {
            list!(s.load(counts), short: false, long: true);
        }
    } else if s.all_below(all_bits, least_long) {
        for counts in whole.chunks_exact(S::LANES) {
            list!(s.load(counts), short: true, long: false);
        }
    } else {
        for counts in whole.chunks_exact(S::LANES) {
            list!(s.load(counts), short: true, long: true);
        }
    }
    if !rest.is_empty() {
        list!(last, short: !few, long: true);
    }
    // Zeros past the end are listed last, if at all.
    Some([short.min(counts.len() - long), long])
}
