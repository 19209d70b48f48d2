//! The rows for up to 32 symbols, each merged whole in four vectors of 16-bit lanes.
//!
//! A symbol's *key* holds, from the top bit down, its doubled count in 16 bits, its number, and its greatest and least
//! length. It is 0 for a symbol with no code. An *item* is a doubled weight, plus 1 for a package or a filler. Rows are
//! padded with zeros, which pass for leaves of no weight that come after all others.
//!
//! Here the whole Kraft sum is on offer, and the greatest lengths take their share first: each of its binary digits is
//! a *filler*, an item heavier than all. That comes to the same as a gap.
//!
//! The deep rows seldom matter, so they are first *cut* off below the plain code and every least length. In their
//! place, the last row gets a package for each of its leaves, which weighs as much as that leaf and the next heavier
//! one. No true package of the same rank is lighter, so these *stand-ins* can only favour deeper codes. If the answer
//! takes them all, no symbol wants to be deeper, and the cut changed nothing.

use super::{Census, MAX_LENGTH, Problem};
use crate::huffman::flags::Flags;
use crate::memory::Arena;
use crate::simd::{Block, GROUP, Pair, SENTINELS, Simd, kernel, table};
use crate::sort::network::{self, order, reverse, split_into_twos};

const MAX_SYMBOLS: usize = 32;
/// The lanes of a vector of keys. A smaller alphabet would not fill one.
const LANES: usize = 8;

const COUNT_SHIFT: u32 = 17;
const SYMBOL_SHIFT: u32 = 11;
const GREATEST_SHIFT: u32 = 5;

/// From `k` on, the low bits of a row of `k` packages, lightest first.
static TAGS: [u16; 2 * MAX_SYMBOLS] = table!(lane in 2 * MAX_SYMBOLS => (lane / MAX_SYMBOLS) as u16);

/// A filler, the keys of a level's leaves, heaviest first, and zeros; and then the fields below.
type Row = [u32; 48];
const FILLERS: usize = 1 + MAX_SYMBOLS + LANES;
const LEAVES: usize = FILLERS + 1;
/// How many packages the row makes for the level above.
const SUMS: usize = FILLERS + 2;
/// How many symbols may be as long as its level.
const REACHING: usize = FILLERS + 3;
/// Two words with a bit for each item, the heaviest on top, that is no leaf.
const KINDS: usize = FILLERS + 4;

kernel! {
    /// Writes `lengths` and the zeroed `census`, for a problem that the small route takes. The `cut` is the limit, or
    /// over every least length. Returns `false`, with `lengths` untouched, if the bounds allow no code, the alphabet
    /// does not fill a vector, fewer than two symbols get a code, or a key or a row cannot hold its part.
    pub(super) fn solve(s, problem: &Problem<'_>, cut: usize, lengths: &mut [u8], census: &mut Census, arena: Arena<'_>) -> bool {
        if const { S::LANES > LANES } {
            return solve(s.eight_lanes(), problem, cut, lengths, census, arena);
        }
        solve_with(s, problem, cut, lengths, census, arena).is_some()
    }
}

#[inline(always)]
fn solve_with<S: Simd>(
    s: S,
    problem: &Problem<'_>,
    cut: usize,
    lengths: &mut [u8],
    census: &mut Census,
    mut arena: Arena<'_>,
) -> Option<()> {
    let (mut keys, mut ranked) = ([0; MAX_SYMBOLS], [0; MAX_SYMBOLS + SENTINELS]);
    let last_start = lengths.len().checked_sub(LANES)?;
    let coded = write_keys(s, problem, last_start, &mut keys, &mut ranked)?;
    network::sort(s, &mut ranked, MAX_SYMBOLS);
    let has_count = |rank: usize| !ranked[rank % MAX_SYMBOLS] >> COUNT_SHIFT > 0;
    // A filler pushes the last of 32 leaves out of its row, so the padding must be able to stand for it.
    if coded < 2 || has_count(MAX_SYMBOLS - 1) {
        return None;
    }

    let rows: &mut [Row] = arena.take(MAX_LENGTH - 1);
    // Symbols without weight would always go for the stand-ins.
    let mut depth = if has_count(coded - 1) { cut } else { problem.limit };
    let reached = loop {
        let (rows, is_cut) = (rows.get_mut(..depth - 1)?, depth < problem.limit);
        let (fitting, stand_ins) = list_leaves(s, &ranked, coded, is_cut, rows)?;
        merge_rows(s, stand_ins, rows);
        let (reached, taken) = walk(s, load_keys(s, &keys), coded, fitting, rows, census);
        if taken >= stand_ins {
            break reached;
        }
        depth = problem.limit;
    };

    let mut unbounded = [0_u32; MAX_SYMBOLS];
    for (vector, reached) in reached.into_iter().enumerate() {
        s.store(&mut unbounded[vector * LANES..], reached);
    }
    for first in starts() {
        let [least, greatest] = bounds_of(s, s.load(&keys[first..]));
        let length = s.min(s.max(s.load(&unbounded[first..]), least), greatest);
        s.store_some_bytes(&mut lengths[first.min(last_start)..][..LANES], length);
    }
    Some(())
}

/// Writes the `keys` in symbol order, where no vector starts past `last_start`, and the same `inverted` with no symbol
/// twice. Returns how many symbols get a code, or `None` if bounds cross or a key overflows.
#[inline(always)]
fn write_keys<S: Simd>(
    s: S,
    problem: &Problem<'_>,
    last_start: usize,
    keys: &mut [u32],
    inverted: &mut [u32],
) -> Option<usize> {
    let symbols = ..last_start + LANES;
    let (counts, least) = (problem.counts.get(symbols)?, problem.least.get(symbols)?);
    let greatest = problem.greatest.get(symbols)?;
    let (zero, one, unused) = (s.splat(0), s.splat(1), s.splat(problem.flags.contains(Flags::CODE_UNUSED).into()));
    let (mut faults, mut coded) = (zero, 0);
    for first in starts() {
        let start = first.min(last_start);
        let piece = start..start + LANES;
        let (counts, greatest) = (s.load(counts.get(piece.clone())?), s.load_some_bytes(greatest.get(piece.clone())?));
        let least = s.max(s.load_some_bytes(least.get(piece)?), s.min(s.or(counts, unused), one));
        let overflow = s.or(s.shift_right(counts, 32 - COUNT_SHIFT), s.shift_right(least, GREATEST_SHIFT));
        faults = s.or(s.or(faults, overflow), s.less_as::<u32>(greatest, least));

        let numbers = s.add(s.lane_numbers(), s.splat(start as u32));
        let rank = s.or(s.shift_left(counts, COUNT_SHIFT), s.shift_left(numbers, SYMBOL_SHIFT));
        let key = s.and(s.or(rank, s.or(s.shift_left(greatest, GREATEST_SHIFT), least)), s.less_as::<u32>(zero, least));
        s.store(&mut keys[first..], key);
        let once = s.and(key, s.less_as::<u32>(s.splat((first as u32).wrapping_sub(1)), numbers));
        s.store(&mut inverted[first..], s.xor(once, s.splat(u32::MAX)));
        coded += s.count(s.at_most(one, once));
    }
    s.all_below(faults, 1).then_some(coded)
}

/// The first lane of each vector of keys. Their number is hidden, as unrolling a loop over them only takes room.
#[inline(always)]
fn starts() -> impl Iterator<Item = usize> {
    (0..core::hint::black_box(MAX_SYMBOLS / LANES)).map(|vector| vector * LANES % MAX_SYMBOLS)
}

#[inline(always)]
fn load_keys<S: Simd>(s: S, keys: &[u32]) -> Block<S> {
    [s.load(keys), s.load(&keys[LANES..]), s.load(&keys[2 * LANES..]), s.load(&keys[3 * LANES..])]
}

/// The least and the greatest lengths.
#[inline(always)]
fn bounds_of<S: Simd>(s: S, keys: S::Vector) -> Pair<S> {
    let greatest = s.shift_right(s.and(keys, s.splat((1 << SYMBOL_SHIFT) - 1)), GREATEST_SHIFT);
    [s.and(keys, s.splat((1 << GREATEST_SHIFT) - 1)), greatest]
}

/// Fills the `rows`, which start at level 2, but for their `KINDS`. Returns how many packages fit at level 1, and how many
/// stand-ins there are; or `None` if the greatest lengths are over-subscribed or a row is too long.
#[inline(always)]
fn list_leaves<S: Simd>(s: S, ranked: &[u32], coded: usize, is_cut: bool, rows: &mut [Row]) -> Option<(u32, u32)> {
    let (depth, one) = (rows.len() as u32 + 1, s.splat(1));
    // The top bit of `levels` tells whether a symbol has a leaf at the level in hand.
    let (mut keys, mut levels, mut greatest) = (load_keys(s, ranked), [one; 4], [one; 4]);
    for ((keys, levels), greatest) in keys.iter_mut().zip(&mut levels).zip(&mut greatest) {
        *keys = s.xor(*keys, s.splat(u32::MAX));
        let least;
        [least, *greatest] = bounds_of(s, *keys);
        let between = s.sub(s.shift_each_left(one, *greatest), s.shift_each_left(one, least));
        *levels = s.shift_each_left(between, s.splat(32 - depth));
    }
    let [a, b, c, d] = greatest;
    let greatest = s.narrow_near::<u16>([s.narrow_near::<u32>([a, b]), s.narrow_near::<u32>([c, d])]);
    let mut shorter = s.splat(0x0101_0101 * (depth - 1));
    let count_reaching = |shorter| s.signs_u8(s.sub_as::<u8>(shorter, greatest)).count_ones();

    // The symbols with a stand-in take no share of the Kraft sum.
    let stand_ins = if is_cut { count_reaching(shorter) } else { 0 };
    let (mut codewords, mut has_part, mut below, mut sums) = (0, 0, stand_ins, stand_ins);
    for row in rows.iter_mut().rev() {
        row[0] = u32::MAX;
        row[1 + LANES..=MAX_SYMBOLS].fill(0);
        let mut leaves = 0;
        for (keys, levels) in keys.into_iter().zip(&mut levels) {
            leaves += s.store_kept(&mut row[1 + leaves..], s.at_most(s.splat(1 << 31), *levels), keys);
            *levels = s.add(*levels, *levels);
        }
        s.store(&mut row[1 + leaves..], s.splat(0));
        let reaching = count_reaching(shorter);
        shorter = s.add_as::<u8>(shorter, s.splat(u32::MAX));
        (codewords, below) = (codewords / 2 + reaching - below, reaching);
        has_part |= codewords % 2;
        sums = (sums + leaves as u32 + codewords % 2).div_ceil(2);
        if sums > MAX_SYMBOLS as u32 {
            return None;
        }
        (row[FILLERS], row[LEAVES], row[SUMS], row[REACHING]) = (codewords % 2, leaves as u32, sums, reaching);
    }
    codewords = codewords / 2 + coded as u32 - below;
    (codewords + has_part <= 2).then(|| (2 - codewords, stand_ins))
}

/// The items of the first 32 `keys`.
#[inline(always)]
fn items_of<S: Simd>(s: S, keys: &[u32]) -> Pair<S> {
    let mut keys = load_keys(s, keys);
    for keys in &mut keys {
        *keys = s.shift_right(*keys, 16);
    }
    let [a, b, c, d] = keys;
    [s.narrow_near::<u32>(s.transpose([a, b], GROUP)), s.narrow_near::<u32>(s.transpose([c, d], GROUP))]
}

/// Writes the `KINDS` of the `rows`.
#[inline(always)]
fn merge_rows<S: Simd>(s: S, stand_ins: u32, rows: &mut [Row]) {
    let (one, not_one) = (s.splat_u16(1), s.splat_u16(!1));
    // The weights of the packages, lightest first.
    let (mut sums, mut count) = ([s.splat(0); 2], stand_ins);
    if let Some(row) = rows.last().filter(|_| stand_ins > 0) {
        let (leaves, heavier) = (items_of(s, &row[1..]), items_of(s, row));
        let are_packages = network::load_pair(s, &TAGS[MAX_SYMBOLS.min(count as usize)..]);
        for half in 0..2 {
            let pairs = s.saturating_add_u16(leaves[1 - half], heavier[1 - half]);
            sums[half] = s.multiply_u16(reverse::<u16, S>(s, pairs), are_packages[half]);
        }
    }
    for row in rows.iter_mut().rev() {
        let leaves = items_of(s, &row[(!row[FILLERS] % 2) as usize..]);
        let tags = network::load_pair(s, &TAGS[MAX_SYMBOLS.min(count as usize)..]);
        let [a, c] = order::<u16, S>(s, [s.or(sums[0], tags[0]), leaves[0]]);
        let [b, d] = order::<u16, S>(s, [s.or(sums[1], tags[1]), leaves[1]]);
        for ((half, sums), tags) in [[a, b], [c, d]].into_iter().zip(&mut sums).zip(&mut row[KINDS..]) {
            let [a, b] = split_into_twos::<u16, S>(s, half, 2 * LANES);
            *tags = s.signs_u8(s.or(s.shift_left_as::<u16>(a, 15), s.shift_left_as::<u16>(s.and(b, one), 7))) as u32;
            *sums = s.saturating_add_u16(s.and(a, not_one), s.and(b, not_one));
        }
        count = row[SUMS];
    }
}

/// Opens the `packages` that fit, from the top level down, and writes the `census`. Returns the lengths that the `keys`
/// reach before their bounds apply, and how many packages the last row takes.
#[inline(always)]
fn walk<S: Simd>(
    s: S,
    mut keys: Block<S>,
    coded: usize,
    mut packages: u32,
    rows: &[Row],
    census: &mut Census,
) -> (Block<S>, u32) {
    // With their top bits flipped, keys compare as signed numbers.
    for keys in &mut keys {
        *keys = s.xor(*keys, s.splat(1 << 31));
    }
    let (mut reached, mut threshold, mut this_long) = ([s.splat(1); 4], u32::MAX, coded);
    for (row, many) in rows.iter().zip(&mut census[1..]) {
        let tags = u64::from(row[KINDS + 1]) << 32 | u64::from(row[KINDS]);
        let with_filler = (tags >> (32 - packages) >> (32 - packages)).count_ones();
        let leaves = (2 * packages - with_filler).min(row[LEAVES]);
        packages = with_filler.saturating_sub(row[FILLERS]);
        // A level without some leaf may stop short of it, but would have taken it if a level above did.
        threshold = threshold.min(row[MAX_SYMBOLS.min(leaves as usize)]);
        for (reached, keys) in reached.iter_mut().zip(keys) {
            *reached = s.sub(*reached, s.less_as::<u32>(keys, s.splat(threshold ^ 1 << 31)));
        }
        let longer = (row[REACHING] - leaves) as usize;
        (*many, this_long) = (this_long - longer, longer);
    }
    census[rows.len() + 1] = this_long;
    (reached, packages)
}
