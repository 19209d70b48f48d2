//! A stable sort of values by integer keys, in linear time and in the handle's memory.

pub(crate) mod network;

use crate::memory::{Arena, bytes_for};
use crate::simd::{Isa, SENTINELS, rolled};
use crate::word::{Word, bit_length, larger};

/// Up to this many keys, comparing every pair beats a pass over buckets.
const FEW: usize = 32;
/// More buckets than this fall out of the first-level cache.
const MAX_DIGIT_BITS: u32 = 11;

/// Keys, each with a value that moves with it.
pub(crate) struct Keyed<'a, K> {
    pub(crate) keys: &'a mut [K],
    pub(crate) values: &'a mut [u32],
}

impl<'a, K: Word> Keyed<'a, K> {
    /// What `new` takes.
    pub(crate) const fn scratch(len: usize) -> usize {
        bytes_for::<K>(len) + bytes_for::<u32>(len)
    }

    pub(crate) fn new(len: usize, arena: &mut Arena<'a>) -> Self {
        Self { keys: arena.take(len), values: arena.take(len) }
    }

    #[inline(always)]
    pub(crate) fn part(&mut self, range: core::ops::Range<usize>) -> Keyed<'_, K> {
        Keyed { keys: &mut self.keys[range.clone()], values: &mut self.values[range] }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, position: usize, key: K, value: u32) {
        self.keys[position] = key;
        self.values[position] = value;
    }

    fn copy_from(&mut self, other: &Keyed<'_, K>) {
        self.keys.copy_from_slice(other.keys);
        self.values.copy_from_slice(other.values);
    }
}

/// The most scratch that `sort` takes for `len` keys: its buckets, and the words of `sort_short`.
pub(crate) const fn scratch(len: usize) -> usize {
    let buckets = if len < 1 << MAX_DIGIT_BITS { 2 * len } else { 1 << MAX_DIGIT_BITS };
    let by_buckets = bytes_for::<u32>(buckets) + bytes_for::<u32>(FEW + SENTINELS);
    let by_network = bytes_for::<u32>(if len < network::MAX_KEYS { len } else { network::MAX_KEYS } + SENTINELS);
    larger(by_buckets, by_network)
}

/// Sorts `input` into `output`, which is as long. `input` is overwritten.
pub(crate) fn sort<K: Word>(mut input: Keyed<'_, K>, mut output: Keyed<'_, K>, isa: Option<Isa>, mut arena: Arena<'_>) {
    let len = input.keys.len();
    if len <= if isa.is_some() { network::MAX_KEYS } else { FEW } {
        return sort_short(input, output, isa, arena);
    }

    // Most counts in a histogram are small. One pass puts those in their final places, and the rest behind them.
    let digit_bits = bit_length(len as u64).min(MAX_DIGIT_BITS);
    let starts: &mut [u32] = arena.take(1 << digit_bits);
    let last_bucket = starts.len() - 1;
    by_buckets(&input, &mut output, starts, |key| key.min(last_bucket as u64) as usize);
    debug_assert!(output.keys[..starts[last_bucket - 1] as usize].is_sorted());
    let large = starts[last_bucket - 1] as usize..len;
    let (mut input, output) = (input.part(large.clone()), output.part(large));
    input.copy_from(&output);
    if input.keys.len() <= FEW {
        return sort_short(input, output, isa, arena);
    }
    by_digits(input, output, digit_bits, |from, to, digit| {
        by_buckets(from, to, &mut starts[..1 << digit.bits], |key| digit.of(key) as usize);
    });
}

#[derive(Clone, Copy)]
struct Digit {
    shift: u32,
    bits: u32,
}

impl Digit {
    #[inline(always)]
    fn of(self, key: u64) -> u32 {
        (key >> self.shift) as u32 & ((1 << self.bits) - 1)
    }
}

/// Runs a stable `pass` for each digit, lowest first, over just the bits in which the keys differ.
#[inline(always)]
fn by_digits<'a, K: Word>(
    input: Keyed<'a, K>,
    output: Keyed<'a, K>,
    max_digit_bits: u32,
    mut pass: impl FnMut(&Keyed<'_, K>, &mut Keyed<'_, K>, Digit),
) {
    let Some(first) = input.keys.first().map(|&key| key.into()) else { return };
    let differing: u64 = input.keys.iter().fold(0, |bits, &key| bits | (key.into() ^ first));
    let lowest = differing.trailing_zeros() % u64::BITS;
    let span = bit_length(differing) - lowest;
    let passes = if span <= max_digit_bits { 1 } else { span.div_ceil(max_digit_bits) };
    let (mut from, mut to) = (input, output);
    let bits = if passes == 1 { span } else { span.div_ceil(passes) };
    for index in 0..passes {
        pass(&from, &mut to, Digit { shift: lowest + index * bits, bits });
        core::mem::swap(&mut from, &mut to);
    }
    if passes.is_multiple_of(2) {
        to.copy_from(&from);
    }
}

/// A counting sort. It leaves each bucket's end in `starts`.
#[inline(always)]
fn by_buckets<K: Word>(from: &Keyed<'_, K>, to: &mut Keyed<'_, K>, starts: &mut [u32], bucket: impl Fn(u64) -> usize) {
    let mut to = to.part(0..from.keys.len());
    starts.fill(0);
    from.keys.iter().for_each(|&key| starts[bucket(key.into())] += 1);
    let mut total = 0;
    starts.iter_mut().for_each(|start| (*start, total) = (total, total + *start));
    let mut place = |key: K| {
        let start = &mut starts[bucket(key.into())];
        core::mem::replace(start, *start + 1) as usize
    };
    // A counter's load waits to learn where the stores before it go, so a batch finds its places before it moves.
    let ((keys, last_keys), (values, last_values)) = (from.keys.as_chunks::<4>(), from.values.as_chunks::<4>());
    for (keys, values) in keys.iter().zip(values) {
        let places = [place(keys[0]), place(keys[1]), place(keys[2]), place(keys[3])];
        places.into_iter().zip(keys).zip(values).for_each(|((place, &key), &value)| to.set(place, key, value));
    }
    for (&key, &value) in last_keys.iter().zip(last_values) {
        rolled();
        to.set(place(key), key, value);
    }
}

/// Sorts 31-bit words, each a digit above its key's position. That makes them distinct, and the passes stable.
fn sort_short<K: Word>(input: Keyed<'_, K>, output: Keyed<'_, K>, isa: Option<Isa>, mut arena: Arena<'_>) {
    let len = input.keys.len();
    let words: &mut [u32] = arena.take(len + SENTINELS);
    let position_bits = bit_length(len as u64);
    by_digits(input, output, 31 - position_bits, |from, to, digit| {
        for ((word, &key), position) in words.iter_mut().zip(&*from.keys).zip(0..) {
            *word = digit.of(key.into()) << position_bits | position;
        }
        let Some(isa) = isa else {
            words[len..][..FEW].fill(0);
            let ranks = ranks(words, len);
            for ((&key, &value), rank) in from.keys.iter().zip(&*from.values).zip(ranks) {
                to.set(rank as usize, key, value);
            }
            return;
        };
        network::sort(isa, words, len);
        for (rank, &word) in words[..len].iter().enumerate() {
            let position = (word & ((1 << position_bits) - 1)) as usize;
            to.set(rank, from.keys[position], from.values[position]);
        }
    });
}

/// For each of the first `len` of `FEW` 31-bit words, how many of those are below it.
#[inline(never)]
pub(crate) fn ranks(words: &[u32], len: usize) -> [u32; FEW] {
    // The fixed width and the signed comparison let compilers use whatever vectors there are.
    let (others, words, mut ranks) = (&words[..len], &words[..FEW], [0; FEW]);
    for &other in others {
        // Keeps the compiler from vectorising this outer loop, which would spill every rank.
        rolled();
        ranks.iter_mut().zip(words).for_each(|(rank, &word)| *rank += u32::from((other as i32) < word as i32));
    }
    ranks
}
