//! Sixteen 16-bit lanes, for the codes that describe other codes' lengths.
//!
//! Those have few symbols, small counts and a low limit, which often binds. In lanes this narrow most shuffles take one
//! cycle, and merging every row outright is faster than the unlimited pass.

use super::path::{MAX_SMALL, SYMBOL_BITS, ShortPath, ones_below};
use crate::huffman::stages::keys::NARROWED_ORDER;
use crate::simd::{Block, GROUP, Simd, table, unrolled};
use crate::sort::network::{sort_pair, split_into_twos};

/// The highest limit that `solve` takes. DEFLATE's and WebP's codes of code lengths have 7, and Brotli's 5.
pub(super) const MAX_ROWS: usize = 8;
/// The most used symbols that it takes: one vector of leaves.
const MAX_USED: usize = 16;
/// The largest count that it takes. A package holds each leaf at most once for each row, and is doubled.
pub(super) const MAX_COUNT: u32 = (u16::MAX as u32 - 2) / (2 * (MAX_USED * (MAX_ROWS - 1)) as u32);

/// Returns the lengths, as bytes before `Simd::collect`, and the path; or `None` if the used symbols are too few or
/// too many. The first `zeros_coded` symbols are used even if their count is 0.
#[inline(always)]
pub(super) fn solve<S: Simd>(s: S, counts: Block<S>, zeros_coded: u16, limit: usize) -> Option<(S::Vector, ShortPath)> {
    // A key holds its count less the least count that gets a code. So unused symbols' keys are negative, and sort last.
    let least = u16::from(zeros_coded == 0);
    let mut keys = [s.narrow_near::<u32>([counts[0], counts[1]]), s.narrow_near::<u32>([counts[2], counts[3]])];
    for (keys, first) in keys.iter_mut().zip([0, 16]) {
        let symbols = s.load(&NARROWED_ORDER);
        let symbols = s.or(symbols, s.splat_u16(first));
        let minus_one = s.less_as::<u16>(s.splat_u16(zeros_coded.wrapping_sub(1)), symbols);
        let offsets = s.or(s.shift_left_as::<u16>(minus_one, SYMBOL_BITS), symbols);
        *keys = s.add_as::<u16>(s.shift_left_as::<u16>(*keys, SYMBOL_BITS), offsets);
    }
    let mut lengths = [s.less_as::<u16>(s.splat(u32::MAX), keys[0]), s.less_as::<u16>(s.splat(u32::MAX), keys[1])];
    let used = (s.signs_u8(lengths[0]) | s.signs_u8(lengths[1]) << 32).count_ones() as usize / 2;
    if !(2..=MAX_USED.min(1 << limit)).contains(&used) {
        return None;
    }

    let ([sorted, _], top_bit) = (sort_pair::<u16, S>(s, keys), s.splat_u16(1 << 15));
    let (mut ranked, keys) = ([0; MAX_SMALL], [s.xor(keys[0], top_bit), s.xor(keys[1], top_bit)]);
    s.store(&mut ranked, s.xor(sorted, top_bit));
    let tags = merge_rows(s, sorted, least, limit);
    // The lengths are counted downward, as a true comparison is -1.
    let path = ShortPath::walk::<{ MAX_ROWS - 1 }>(
        used,
        #[inline(always)]
        |depth, node| {
            let next = ones_below(tags[depth], 2 * node);
            let first_to_stay = s.splat_u16(ranked[(2 * node - next) % MAX_SMALL]);
            for (lengths, keys) in lengths.iter_mut().zip(keys) {
                *lengths = s.add_as::<u16>(*lengths, s.less_as::<u16>(keys, first_to_stay));
            }
            next
        },
    );
    let lengths = [s.sub_as::<u16>(s.splat(0), lengths[0]), s.sub_as::<u16>(s.splat(0), lengths[1])];
    Some((s.narrow_near::<u16>(lengths), path))
}

/// For each depth, two bits for each node from the lightest: which of its children are packages.
#[inline(always)]
fn merge_rows<S: Simd>(s: S, sorted_keys: S::Vector, least: u16, limit: usize) -> [u32; MAX_ROWS] {
    // Items are doubled, and their low bit tells a package from a leaf.
    let (one, not_one) = (s.splat_u16(1), s.splat_u16(!1));
    let doubled = s.shift_right(s.add_as::<u16>(sorted_keys, s.splat_u16(least << SYMBOL_BITS)), SYMBOL_BITS - 1);
    let doubled = s.and(doubled, s.splat_u16(u16::MAX >> SYMBOL_BITS << 1));
    let leaves = s.or(doubled, s.less_as::<u16>(sorted_keys, s.splat(0)));

    // The lowest row has only leaves to pair.
    let pairs = s.and(s.saturating_add_u16(leaves, s.shift_right(leaves, 16)), s.splat(0xffff));
    let tags_and_ends = s.load(&table!(lane in 32 => if lane < MAX_USED / 2 { 1 } else { u16::MAX }));
    let mut packages = s.or(s.narrow_near::<u32>([pairs, s.flip(pairs, GROUP)]), tags_and_ends);
    let (leaves, mut tags) = (s.flip(leaves, S::BYTES - 2), [0; MAX_ROWS]);
    unrolled!(depth in [6, 5, 4, 3, 2, 1] {
        if depth + 1 < limit {
            let [a, b] = split_into_twos::<u16, S>(s, [packages, leaves], MAX_USED);
            let tag_bits = s.or(s.shift_left_as::<u16>(a, 15), s.shift_left_as::<u16>(s.and(b, one), 7));
            tags[depth] = s.signs_u8(tag_bits) as u32;
            packages = s.saturating_add_u16(s.or(a, one), s.and(b, not_one));
        }
    });
    let _ = packages;
    tags
}
