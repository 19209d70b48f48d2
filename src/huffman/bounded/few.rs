//! The rows for up to 32 symbols, without vectors. A row's leaves are a set of bits, so nothing is listed.
//!
//! Each symbol is *cut* off a little below its plain length. At that last level it also offers a *stand-in* of its own
//! weight, and if that is left, the symbol takes no share of the Kraft sum at all. No deeper codeword is as cheap or as
//! small. So if the answer takes every stand-in, the cuts changed nothing.
//!
//! The lightest symbol needs no stand-in, and reaches the deepest row instead: a code that goes deeper still has a node
//! there to give it.

use super::bytes::longest;
use super::{Census, MAX_LENGTH, Problem};
use crate::huffman::small::path::MAX_SMALL;
use crate::huffman::small::portable::Solved;
use crate::memory::Arena;
use crate::simd::rolled;
use core::hint::select_unpredictable;

/// How far below the plain code each try cuts. The last cuts nothing.
const MARGINS: [u8; 3] = [2, 4, MAX_LENGTH as u8];
/// A package holds each count at most 32 times, so with this total its item fits 32 bits.
const MAX_TOTAL: u32 = 1 << 25;

/// Two bits for each *place*, which counts symbols from the heaviest: one for its stand-in, then one for its leaf.
type Set = u64;
const STAND_INS: Set = Set::MAX / 3;

/// A byte for each symbol, and zeros.
type Bytes = [u8; MAX_SMALL];

/// After each number of pairs: how many packages they hold, and the bit of the first leaf that they leave.
type Row = [[u8; 2]; 48];

/// Room for a gap, a package for each symbol, and the zeros that the merge may read after them.
const SLOTS: usize = 1 + MAX_SMALL + 3;

/// The knapsack of one try.
struct Offer {
    /// The item of each bit of a set, and a zero. An item is a doubled weight, plus 1 for a package.
    items: [u32; Set::BITS as usize + 1],
    places: Bytes,
    /// Each symbol's least length and its last level, or 0 if it gets no code.
    least: Bytes,
    last: Bytes,
    /// For each level, the stand-ins and the leaves that differ from the level below; after the merge, all its leaves.
    sets: [Set; MAX_LENGTH + 1],
    /// How many pairs each level's row has.
    pairs: [u8; MAX_LENGTH + 1],
    /// The share of the Kraft sum that is free, in 2^-32.
    free: u64,
    depth: usize,
}

/// Writes `lengths` and the zeroed `census`. Returns `false`, with both untouched, if the bounds allow no code or the
/// counts are too heavy.
#[inline(never)]
pub(super) fn solve(
    problem: &Problem<'_>,
    plain: &Solved,
    lengths: &mut [u8],
    census: &mut Census,
    mut arena: Arena<'_>,
) -> bool {
    let rows: &mut [Row] = arena.take(MAX_LENGTH - 1);
    for margin in MARGINS {
        let mut offer = Offer::EMPTY;
        if !offer.fill(problem, plain, margin) {
            break;
        }
        let rows = &mut rows[..offer.depth - 1];
        offer.merge(rows);
        if let Some(found) = offer.walk(rows) {
            lengths.copy_from_slice(&found[..lengths.len()]);
            for &length in &*lengths {
                rolled();
                census[usize::from(length)] += 1;
            }
            return true;
        }
    }
    false
}

impl Offer {
    const EMPTY: Self = Self {
        items: [0; _],
        places: [0; _],
        least: [0; _],
        last: [0; _],
        sets: [0; _],
        pairs: [0; _],
        free: 0,
        depth: 0,
    };

    /// Returns `false` where `solve` declines.
    #[inline(never)]
    fn fill(&mut self, problem: &Problem<'_>, plain: &Solved, margin: u8) -> bool {
        let symbols = problem.counts.len().min(MAX_SMALL);
        let (counts, greatest) = (&problem.counts[..symbols], &problem.greatest[..symbols]);
        let (mut faults, mut total) = (0, 0);
        for (symbol, &least) in problem.least[..symbols].iter().enumerate() {
            let length = plain.lengths[symbol];
            let least = least.max(length.min(1));
            faults |= least.saturating_sub(greatest[symbol]);
            total += counts[symbol];
            // A stand-in without weight would never be taken.
            let cut = (length + margin).max(least) | u8::from(counts[symbol] == 0).wrapping_neg();
            self.least[symbol] = least;
            self.last[symbol] = cut.min(greatest[symbol]) & u8::from(least > 0).wrapping_neg();
        }
        if faults > 0 || total > MAX_TOTAL {
            return false;
        }
        let (depth, used) = (longest(&self.last), plain.used as u32);
        let (mut taken, mut next_place) = (0, used);
        for symbol in (0..symbols).rev() {
            rolled();
            let (rank, least, mut is_cut) =
                (plain.ranks[symbol], self.least[symbol], self.last[symbol] < greatest[symbol]);
            if rank == 0 {
                (self.last[symbol], is_cut) = (greatest[symbol].min(depth), false);
            }
            // A symbol that the plain code lacks comes after the others. Without a code, it leaves no trace.
            let place =
                select_unpredictable(rank < used, (used - 1).wrapping_sub(rank), next_place) as usize % MAX_SMALL;
            next_place += u32::from((rank >= used) & (least > 0));
            let (bit, last) = (2 * place, self.last[symbol]);
            self.places[symbol] = place as u8;
            self.items[bit..][..2].fill(2 * counts[symbol]);
            self.sets[usize::from(last)] ^= (2 + Set::from(is_cut)) << bit;
            self.sets[usize::from(least)] ^= 2 << bit;
            taken += u64::from((u64::from(!is_cut) << MAX_LENGTH >> last) as u32);
        }
        (self.free, self.depth) = ((1_u64 << MAX_LENGTH).wrapping_sub(taken), depth.into());
        taken <= 1 << MAX_LENGTH
    }

    /// How many items of `level` fit, and how many gaps it has.
    #[inline(always)]
    fn room(&self, level: usize) -> (u64, usize) {
        let fitting = self.free >> (MAX_LENGTH - level);
        (fitting, fitting as usize % 2)
    }

    /// Fills the `rows`, which start at level 2. A gap counts as a package heavier than all.
    #[inline(never)]
    fn merge(&mut self, rows: &mut [Row]) {
        let mut lists = [[0_u32; SLOTS + 2]; 2];
        let [mut below, mut sums] = lists.each_mut();
        // The packages are `below[start..][..count]`, and a slot for a gap comes before them.
        let (mut leaves, mut start, mut count) = (0, 1, 0);
        for (row, level) in rows.iter_mut().zip(2..MAX_LENGTH + 1).rev() {
            leaves = leaves & !STAND_INS ^ self.sets[level];
            let (fitting, gap) = self.room(level);
            let pairs = (fitting.min(u64::from(leaves.count_ones()) + count as u64) as usize + gap).div_ceil(2);
            (self.sets[level], self.pairs[level], row[0]) = (leaves, pairs as u8, [0; 2]);
            below[start - 1] = u32::MAX;
            below[start + count..][..2].fill(0);

            let (packages, mut left, mut taken) = (&below[start - gap..][..SLOTS], leaves, 0);
            let mut bit = left.trailing_zeros();
            for (sum, entry) in sums[1..][..pairs].iter_mut().zip(&mut row[1..]) {
                rolled();
                let next = left & left.wrapping_sub(1);
                let (first_leaf, second_leaf) = (self.items[bit as usize], self.items[next.trailing_zeros() as usize]);
                let (first_package, second_package) = (packages[..SLOTS - 1][taken], packages[1..][taken]);
                let (one, both) = (first_package > second_leaf, second_package > first_leaf);
                left = select_unpredictable(both, left, select_unpredictable(one, next, next & next.wrapping_sub(1)));
                taken = select_unpredictable(both, taken + 2, select_unpredictable(one, taken + 1, taken));
                bit = left.trailing_zeros();
                *sum = (first_leaf.max(second_package) | 1).wrapping_add(second_leaf.max(first_package) & !1);
                *entry = [taken as u8, bit as u8];
            }
            (start, count) = (1 + gap, pairs - gap);
            core::mem::swap(&mut below, &mut sums);
        }
    }

    /// Opens the packages that fit, from the top level down. Returns the lengths, or `None` if a stand-in is left.
    #[inline(always)]
    fn walk(&self, rows: &[Row]) -> Option<Bytes> {
        let (mut packages, mut shortened, mut all_left) = (self.room(1).0 as usize, 0, 0);
        let mut lengths = [1; MAX_SMALL];
        for (row, level) in rows.iter().zip(2..MAX_LENGTH + 1) {
            let gap = self.room(level).1;
            let [taken, bit] = row[(packages + gap).min(self.pairs[level].into())];
            let left = self.sets[level] & Set::MAX.unbounded_shl(bit.into());
            (packages, all_left) = (usize::from(taken) - gap, all_left | left);
            // A level without some leaf may stop short of it, but would have taken it if a level above did.
            shortened = shortened.max((Set::BITS - (self.sets[level] ^ left).leading_zeros()) as i8 / 2);
            lengths
                .iter_mut()
                .zip(self.places)
                .for_each(|(length, place)| *length += u8::from(place as i8 >= shortened));
        }
        for ((length, least), last) in lengths.iter_mut().zip(self.least).zip(self.last) {
            *length = (*length).max(least).min(last);
        }
        (all_left & STAND_INS == 0).then_some(lengths)
    }
}
