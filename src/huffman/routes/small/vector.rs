//! The whole build for a small alphabet, with its symbols in four vectors of 8 lanes.
//!
//! Keys are distinct and sort in rank order, so a symbol's length follows from comparing its key with the first key
//! that stays at each depth, and nothing is scattered.

use super::narrow;
use super::path::{MAX_COUNT, MAX_DEPTH, MAX_SMALL, SYMBOL_BITS, ShortPath, UNUSED, ones_below, short_pass};
use super::rows::{self, merge_rows};
use crate::huffman::flags::Flags;
use crate::huffman::shortcut::Shortcut;
use crate::huffman::stages::canonical::vector::{take_short, write};
use crate::simd::numbering::Counters;
use crate::simd::{Block, GROUP, Simd, kernel, table};
use crate::sort::network::sort_block;

/// Room for the sentinels.
const SLOTS: usize = MAX_SMALL + 2;

kernel! {
    /// Builds the whole code, without `RESERVE_ALL_ONES`. Returns `false`, with no output written, if fewer than two
    /// symbols are used or a count is too large for its key; and may do so if the
    /// unlimited code is longer than `max_length` or 16.
    pub(crate) fn build(
        s,
        counts: &[u32],
        max_length: u32,
        flags: Flags,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
    ) -> bool {
        if const { S::BYTES > MAX_SMALL } {
            return build(s.eight_lanes(), counts, max_length, flags, lengths, codes);
        }
        let Some((found, path)) = solve(s, counts, max_length, flags) else { return false };
        let found = s.collect(found);
        s.store_some(lengths, found);
        if let Some(codes) = codes {
            let mut next = first_codewords(s, path, flags);
            write(s, take_short(s, &mut next, found, flags.contains(Flags::REVERSE_BITS)), codes);
        }
        true
    }
}

/// Returns the lengths, as bytes before `Simd::collect`, and the path.
#[inline(always)]
fn solve<S: Simd>(s: S, counts: &[u32], max_length: u32, flags: Flags) -> Option<(S::Vector, ShortPath)> {
    let zeros_coded = if flags.contains(Flags::CODE_UNUSED) { counts.len() as u16 } else { 0 };
    let (counts, limit) = (load(s, counts), max_length as usize);
    let largest = s.max(s.max(counts[0], counts[1]), s.max(counts[2], counts[3]));
    if limit <= narrow::MAX_ROWS
        && s.all_below(largest, narrow::MAX_COUNT + 1)
        && let Some(solved) = narrow::solve(s, counts, zeros_coded, limit)
    {
        Shortcut::SmallNarrow.note();
        return Some(solved);
    }
    let alphabet = Alphabet::new(s, counts, zeros_coded.into());
    if alphabet.used < 2 || !s.all_below(largest, MAX_COUNT + 1) {
        return None;
    }

    let (mut ranked, mut taken_by) = ([UNUSED; SLOTS], [0; MAX_SMALL]);
    let mut weights = sort_block::<u32, S>(s, alphabet.keys);
    for (vector, weights) in weights.iter_mut().enumerate() {
        s.store(&mut ranked[vector * S::LANES..], *weights);
        *weights = s.or(s.shift_right(*weights, SYMBOL_BITS), s.equal_as::<u32>(*weights, s.splat(UNUSED)));
    }
    let mut leaves = [u32::MAX; SLOTS];
    for (vector, weights) in weights.into_iter().enumerate() {
        s.store(&mut leaves[vector * S::LANES..], weights);
    }
    short_pass(&leaves, alphabet.used, &mut taken_by);
    let mut may_merge = limit <= rows::MAX_ROWS && alphabet.used <= 1 << limit;
    loop {
        let (lengths, path) = alphabet.walk(&ranked, &taken_by);
        if path.is_within(max_length) {
            Shortcut::SmallVector.note();
            return Some((lengths, path));
        }
        if !core::mem::take(&mut may_merge) || !s.all_below(largest, rows::MAX_COUNT + 1) {
            return None;
        }
        Shortcut::SmallRows.note();
        // No node is on a path twice, so the limited path can take the other's place.
        let mut node = alphabet.used - 2;
        for &[a, b] in &merge_rows(s, weights, limit)[1..] {
            let next = ones_below(a, node) + ones_below(b, node);
            (taken_by[node % MAX_SMALL], node) = (next as u8, next);
        }
        taken_by[node % MAX_SMALL] = 0;
    }
}

/// The counts, and zeros after them.
#[inline(always)]
fn load<S: Simd>(s: S, counts: &[u32]) -> Block<S> {
    let (whole, rest) = counts.split_at(counts.len() / S::LANES * S::LANES);
    let (rest, zero) = (s.load_some(rest), s.splat(0));
    let vector = |number: usize| -> S::Vector { s.load(&whole[number * S::LANES..]) };
    match whole.len() / S::LANES {
        0 => [rest, zero, zero, zero],
        1 => [vector(0), rest, zero, zero],
        2 => [vector(0), vector(1), rest, zero],
        3 => [vector(0), vector(1), vector(2), rest],
        _ => [vector(0), vector(1), vector(2), vector(3)],
    }
}

struct Alphabet<S: Simd> {
    s: S,
    used: usize,
    keys: Block<S>,
    /// All ones for each used symbol.
    coded: Block<S>,
}

impl<S: Simd> Alphabet<S> {
    /// Below `zeros_coded`, a symbol is used even if its count is 0.
    #[inline(always)]
    fn new(s: S, counts: Block<S>, zeros_coded: u32) -> Self {
        let mut this = Self { s, used: 0, keys: counts, coded: counts };
        for (vector, counts) in counts.into_iter().enumerate() {
            let symbols = s.add(s.lane_numbers(), s.splat((vector * S::LANES) as u32));
            let coded = s.or(s.less_as::<u32>(s.splat(0), counts), s.less_as::<u32>(symbols, s.splat(zeros_coded)));
            let if_unused = s.and(s.xor(coded, s.splat(u32::MAX)), s.splat(UNUSED));
            this.keys[vector] = s.or(s.or(s.shift_left(counts, SYMBOL_BITS), symbols), if_unused);
            this.coded[vector] = coded;
            this.used += s.count(s.at_most(s.splat(1), coded));
        }
        this
    }

    /// Walks the path by `taken_by`. Each step lengthens the symbols whose key is below that of the first
    /// leaf that stays at its depth.
    #[inline(always)]
    fn walk(&self, ranked: &[u32; SLOTS], taken_by: &[u8; MAX_SMALL]) -> (S::Vector, ShortPath) {
        let (s, mut lengths) = (self.s, self.coded);
        for lengths in &mut lengths {
            *lengths = s.shift_right(*lengths, 31);
        }
        let path = ShortPath::walk::<MAX_DEPTH>(
            self.used,
            #[inline(always)]
            |_, node| {
                let next = taken_by[node % MAX_SMALL] as usize;
                let first_to_stay = s.splat(ranked[2 * node - next]);
                for (lengths, keys) in lengths.iter_mut().zip(self.keys) {
                    *lengths = s.sub(*lengths, s.less_as::<u32>(keys, first_to_stay));
                }
                next
            },
        );
        let [a, b, c, d] = lengths;
        (s.narrow_near::<u16>([s.narrow_near::<u32>([a, b]), s.narrow_near::<u32>([c, d])]), path)
    }
}

/// `canonical::first_of_complete` for 16 lengths at once.
#[inline(always)]
fn first_codewords<S: Simd>(s: S, path: ShortPath, flags: Flags) -> Counters<S, 2> {
    if flags.contains(Flags::LONGEST_FIRST) {
        return Counters([s.splat_group(path.internal().to_le_bytes()), s.splat(0)]);
    }
    // Counters can only add. So they start from the number of strings less the most nodes that a depth can have.
    const fn start(index: usize) -> [u8; 4] {
        (2_u32 << index).wrapping_sub(MAX_SMALL as u32).to_le_bytes()
    }
    let [low, high] = [table!(index in GROUP => start(index)[0]), table!(index in GROUP => start(index)[1])];
    let mut first = Counters([s.splat_group(low), s.splat_group(high)]);
    let nodes = s.splat_group((path.internal() << 9 | 2).to_le_bytes());
    first.add(s, s.sub_as::<u8>(s.splat(0x0101_0101 * MAX_SMALL as u32), nodes));
    first
}
