//! From counts to sorted keys, each a count above its symbol.
//!
//! Most counts are so small that their keys fit 16 bits. Those are sorted by themselves, in twice as many lanes.

use crate::huffman::flags::Flags;
use crate::memory::Arena;
use crate::simd::{SENTINELS, Simd, kernel};
use crate::sort::network;

/// Up to this many vectors of keys are sorted faster in one width than in two.
const FEW_VECTORS: usize = 4;

/// How a sort key holds a count above its symbol. A count too large for 32 bits is held roughly: its key is in the
/// upper half of the range, and rises with the count's top bits.
#[derive(Clone, Copy)]
pub(crate) struct KeyFormat {
    symbol_bits: u32,
}

impl KeyFormat {
    /// For an alphabet of 2 to `MAX_SORT` symbols.
    #[inline(always)]
    pub(crate) fn new(symbols: usize) -> Self {
        Self { symbol_bits: (symbols - 1).ilog2() + 1 }
    }

    #[inline(always)]
    pub(crate) fn exact_below(self) -> u32 {
        1 << (31 - self.symbol_bits)
    }

    #[inline(always)]
    pub(crate) fn symbol_mask(self) -> u32 {
        (1 << self.symbol_bits) - 1
    }

    /// Writes the counts as keys hold them.
    #[cold]
    #[inline(never)]
    fn roughen(self, counts: &[u32], rough: &mut [u32]) {
        for (rough, &count) in rough.iter_mut().zip(counts) {
            *rough = count.min(self.exact_below() + (count >> (self.symbol_bits + 1)));
        }
    }

    /// A key that sorts `symbol` among those whose count is roughly the same.
    #[inline(always)]
    pub(crate) fn fine(self, count: u32, symbol: u32) -> u32 {
        (count & (2 * self.symbol_mask() + 1)) << self.symbol_bits | symbol
    }

    /// Writes a vector of `keys` apart.
    #[inline(always)]
    fn unpack<S: Simd>(self, s: S, keys: S::Vector, symbols: &mut [u32], weights: &mut [u32]) {
        s.store(symbols, s.and(keys, s.splat(self.symbol_mask())));
        s.store(weights, s.shift_right(keys, s.varying(self.symbol_bits)));
    }
}

kernel! {
    /// Writes the symbols that get a code, in the order of their keys, and the counts as the keys hold them. Returns
    /// how many there are. Both outputs have `SENTINELS` slots beyond the number of symbols.
    pub(crate) fn rank(
        s,
        counts: &[u32],
        flags: Flags,
        symbols: &mut [u32],
        weights: &mut [u32],
        arena: Arena<'_>,
    ) -> usize {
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
) -> usize {
    let format = KeyFormat::new(counts.len());
    let (short_keys, long_keys) = (arena.take(counts.len() + 2 * SENTINELS), arena.take(counts.len() + SENTINELS));
    let [short, long] = pack(s, counts, flags, format, short_keys, long_keys, weights);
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
    short + long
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
    scratch: &mut [u32],
) -> [usize; 2] {
    // A first look tells which lists are needed. In so short a loop, all the counts' cache misses overlap.
    let (mut whole, mut rest) = counts.split_at(counts.len() / S::LANES * S::LANES);
    // The last vector overlaps the others. A shorter alphabet is taken for a rough one, which does no harm.
    let last = counts.len().checked_sub(S::LANES).map_or(s.splat(u32::MAX), |last| s.load(&counts[last..]));
    let (mut all_bits, mut not_zero) = (last, s.splat(0));
    for counts in whole.chunks_exact(S::LANES) {
        (all_bits, not_zero) = (s.or(all_bits, s.load(counts)), s.add(not_zero, s.min(s.load(counts), s.splat(1))));
    }
    if !s.all_below(all_bits, format.exact_below()) {
        format.roughen(counts, scratch);
        (whole, rest) = scratch[..counts.len()].split_at(whole.len());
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
        list!(s.load_some(rest), short: !few, long: true);
    }
    // Zeros past the end are listed last, if at all.
    [short.min(counts.len() - long), long]
}
