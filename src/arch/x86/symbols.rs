//! The kernels that walk the alphabet: counts to keys, keys to lengths, lengths to codewords.
//!
//! They touch no byte outside the caller's arrays: the last, partial vector is loaded and stored in part.

use super::simd::Simd;
use crate::arch::Keys;

/// Makes the keys of one vector of counts after another.
struct KeyMaker<S: Simd> {
    symbols: S::Vector,
    symbol_bits: S::Vector,
    least_count: S::Vector,
}

impl<S: Simd> KeyMaker<S> {
    #[inline(always)]
    fn new(s: S, source: &Keys<'_>) -> Self {
        Self {
            symbols: s.lane_numbers(),
            symbol_bits: s.splat(source.symbol_bits),
            least_count: s.splat(source.least_count),
        }
    }

    /// The keys, and which of them get a code.
    #[inline(always)]
    fn next(&mut self, s: S, counts: S::Vector) -> (S::Vector, S::Mask) {
        let keys = s.add(s.shift_left(counts, self.symbol_bits), self.symbols);
        self.symbols = s.add(self.symbols, s.splat(S::LANES as u32));
        (keys, s.at_most(self.least_count, counts))
    }
}

/// Runs `$body` on each whole vector's `$range` of `0..$len`, then on the rest. With its own copy of the body, the
/// loop knows that its ranges are whole.
macro_rules! for_each_vector {
    ($range:ident in $len:expr, $lanes:expr, $body:block) => {
        let (len, mut start): (usize, usize) = ($len, 0);
        while len - start >= $lanes {
            let $range = start..start + $lanes;
            $body
            start += $lanes;
        }
        if start < len {
            let $range = start..len;
            $body
        }
    };
}

/// Lists the keys in symbol order and returns how many there are, unless a count is too large for its key.
#[inline(always)]
pub(super) fn pack<S: Simd>(s: S, source: &Keys<'_>, keys: &mut [u32]) -> Option<usize> {
    let counts = source.counts;
    let mut maker = KeyMaker::new(s, source);
    let (mut used, mut largest) = (0, s.splat(0));
    for_each_vector!(range in counts.len(), S::LANES, {
        let counts = s.load_some(&counts[range]);
        let (all, keep) = maker.next(s, counts);
        let (kept, count) = s.compress(keep, all);
        s.store(&mut keys[used..], kept);
        used += count;
        largest = s.max(largest, counts);
    });
    // The top count is left out, so that no key is `u32::MAX`.
    let too_large = s.at_most(s.splat(u32::MAX >> source.symbol_bits), largest);
    // Where zero counts are kept, so were the lanes past the end.
    (s.count(too_large) == 0).then_some(used.min(counts.len()))
}

/// Writes the counts of the first `used` keys.
#[inline(always)]
pub(super) fn unpack<S: Simd>(s: S, source: &Keys<'_>, keys: &[u32], used: usize, weights: &mut [u32]) {
    let whole = used.next_multiple_of(S::LANES);
    for (keys, weights) in keys[..whole].chunks_exact(S::LANES).zip(weights.chunks_exact_mut(S::LANES)) {
        s.store(weights, s.shift_right(s.load(keys), s.splat(source.symbol_bits)));
    }
}

/// Finds each key's length by a binary search among the keys at which the length drops.
#[inline(always)]
pub(super) fn lengths<S: Simd>(s: S, source: &Keys<'_>, keys: &[u32], longer_than: &[u32], lengths: &mut [u8]) {
    // A search tree in heap order: node `k` has children `2k` and `2k + 1`, and holds the `DROPS[k]`-th such key.
    const DROPS: [usize; 16] = [0, 8, 4, 12, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15];
    let longest = longer_than.len() - 1;
    let mut tree = [0; 16];
    for (node, drops) in tree.iter_mut().zip(DROPS).skip(1) {
        *node = keys[longer_than[longest.saturating_sub(drops)] as usize];
    }
    let (upper, lowest) = (s.load(&tree), s.load(&tree[16 - S::LANES..]));

    let counts = source.counts;
    let lengths = &mut lengths[..counts.len()];
    let mut maker = KeyMaker::new(s, source);
    for_each_vector!(range in counts.len(), S::LANES, {
        let (keys, coded) = maker.next(s, s.load_some(&counts[range.clone()]));
        let mut node = s.increment(s.at_most(s.splat(tree[1]), keys), s.splat(2));
        for level in [upper, upper, lowest] {
            node = s.increment(s.at_most(s.lookup(level, node), keys), s.add(node, node));
        }
        let length = s.sub(s.splat(longest as u32 + 16), node);
        s.store_some_bytes(&mut lengths[range], s.select(coded, length, s.splat(0)));
    });
}

#[inline(always)]
pub(super) fn codewords<S: Simd>(s: S, lengths: &[u8], first: &[u32; 16], reverse: bool, codes: &mut [u32]) {
    let codes = &mut codes[..lengths.len()];
    let mut next = s.counters(first);
    for_each_vector!(range in lengths.len(), S::LANES, {
        let length = s.load_some_bytes(&lengths[range.clone()]);
        let mut code = s.take_numbers(&mut next, length);
        if reverse {
            code = s.shift_right(s.reverse_bits(code), s.sub(s.splat(32), length));
        }
        s.store_some(&mut codes[range], code);
    });
}

/// For `reverse_bits`, as tables of 16 bytes: each nibble reversed, and the bytes of each `u32` in reverse order.
pub(super) const REVERSED_NIBBLES: [u32; 4] = [0x0c04_0800, 0x0e06_0a02, 0x0d05_0901, 0x0f07_0b03];
pub(super) const REVERSED_BYTES: [u32; 4] = [0x0001_0203, 0x0405_0607, 0x0809_0a0b, 0x0c0d_0e0f];
