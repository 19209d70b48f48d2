//! Lists the leaves and pads of all rows as keys.

use super::counts::Counts;
use super::prices::Levels;
use super::spans::Spans;
use crate::huffman::bounded::MAX_LENGTH;
use crate::simd::{Isa, Simd, kernel, unrolled};
use core::ops::Range;

/// The leaves and pads of all rows, from the deepest and lightest on, and spare slots.
pub(super) struct List<'a> {
    pub(super) keys: &'a mut [u32],
    /// The rank of each leaf.
    pub(super) ranks: &'a mut [u32],
}

/// Fills the `list`.
#[inline(always)]
pub(super) fn write(
    isa: Option<Isa>,
    weights: &[u32],
    levels: &Levels,
    spans: &Spans<'_>,
    rows: &Counts,
    list: &mut List<'_>,
) {
    let Some(isa) = isa else {
        let listed_ranks = &mut list.ranks[..list.keys.len()];
        return each_level(weights[0], levels, rows, list.keys, |level, ranks, mut place, keys| {
            let lengths = spans.shortest[ranks.clone()].iter().zip(&spans.longest[ranks.clone()]);
            for ((&weight, (&shortest, &longest)), rank) in weights[ranks.clone()].iter().zip(lengths).zip(ranks) {
                (keys[place], listed_ranks[place]) = ((levels.top >> level) + (weight << levels.shift), rank as u32);
                place += usize::from((shortest < level as u8) & (level as u8 <= longest));
            }
        });
    };
    list_vectors(isa.eight_lanes(), weights, levels, spans, rows, list);
}

kernel! {
    /// For eight lanes.
    fn list_vectors(s, weights: &[u32], levels: &Levels, spans: &Spans<'_>, rows: &Counts, list: &mut List<'_>) {
        list_with(s, weights, levels, spans, rows, list);
    }
}

/// It may look past a level's ranks, as the spans leave those out.
#[inline(always)]
fn list_with<S: Simd>(s: S, weights: &[u32], levels: &Levels, spans: &Spans<'_>, rows: &Counts, list: &mut List<'_>) {
    let (shift, listed_ranks) = (s.varying(levels.shift), &mut list.ranks[..list.keys.len()]);
    let (shortest, longest) = (&spans.shortest[..weights.len()], &spans.longest[..weights.len()]);
    each_level(
        weights[0],
        levels,
        rows,
        list.keys,
        #[inline(always)]
        |level, ranks, mut place, keys| {
            let (ceiling, level, mut first) = (s.splat(levels.top >> level), s.splat(level as u32), ranks.start);
            loop {
                let piece = first..first + 2 * S::LANES;
                let (weights, shortest, longest) = (&weights[piece.clone()], &shortest[piece.clone()], &longest[piece]);
                unrolled!(vector in [0, 1] {
                    let (lanes, slots) = (vector * S::LANES..(vector + 1) * S::LANES, place..place + S::LANES);
                    let may_shrink = s.less_as::<u32>(s.load_some_bytes(&shortest[lanes.clone()]), level);
                    let has_leaf = s.at_most(level, s.and(s.load_some_bytes(&longest[lanes.clone()]), may_shrink));
                    let numbers = s.add(s.lane_numbers(), s.splat((first + lanes.start) as u32));
                    let leaves = s.add(ceiling, s.shift_left(s.load(&weights[lanes]), shift));
                    s.store_kept(&mut keys[slots.clone()], has_leaf, leaves);
                    place += s.store_kept(&mut listed_ranks[slots], has_leaf, numbers);
                });
                first += 2 * S::LANES;
                if first >= ranks.end {
                    break;
                }
            }
        },
    );
}

/// Writes the pads. `list_leaves` takes a level, the ranks in its window, and where their leaves start in the `keys`.
#[inline(always)]
fn each_level(
    lightest: u32,
    levels: &Levels,
    rows: &Counts,
    keys: &mut [u32],
    mut list_leaves: impl FnMut(usize, Range<usize>, usize, &mut [u32]),
) {
    // The package from the deeper levels holds at least one leaf, or a share of the Kraft sum that cannot be had.
    let package = (levels.top >> levels.depth) + (lightest << levels.shift);
    (keys[0], keys[1]) = (package / 2, package.div_ceil(2));
    for level in (2..levels.depth.min(MAX_LENGTH) + 1).rev() {
        let ((floored, floor), end) = (levels.floor(level), rows.leaves_end[level] as usize);
        let start = end - rows.leaves[level] as usize;
        keys[start - rows.items[level] as usize % 2] = floor;
        list_leaves(level, floored..levels.under[level] as usize, start, keys);
        keys[end] = levels.top >> (level - 1);
    }
}
