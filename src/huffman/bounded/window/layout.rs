//! Counts the items of every row, and lists their leaves and pads.

use super::prices::Levels;
use super::weightless::Weightless;
use super::{ByLevel, Miss, NONE};
use crate::huffman::bounded::MAX_LENGTH;
use crate::huffman::runs;
use crate::simd::{Isa, kernel, table, unrolled};
use crate::word::bit_length;
use core::ops::Range;

/// So many ranks are worked on at once.
pub(super) const CHUNK: usize = 32;

/// The symbols that have weight, lightest first. Spare slots follow each list.
pub(super) struct Ranks<'a> {
    pub(super) weights: &'a [u32],
    pub(super) least: &'a [u8],
    pub(super) greatest: &'a [u8],
    pub(super) weightless: Option<&'a Weightless<'a>>,
    /// The longest of the least lengths.
    pub(super) longest_least: usize,
    /// How many codewords of the limit's length are set aside.
    pub(super) reserved: u32,
}

/// For each level down to the `lowest` that a codeword may have, how many items of each kind its row has.
pub(super) struct Counts {
    pub(super) lowest: usize,
    /// The items with weight, which are the window's leaves, the packages, and a pad at the ceiling or none.
    pub(super) items: ByLevel,
    pub(super) leaves: ByLevel,
    /// How many symbols may be as long as the level.
    pub(super) reaching: ByLevel,
    /// Where its leaves end in the list, before that pad.
    pub(super) leaves_end: ByLevel,
    /// How many nodes the deeper rows make.
    pub(super) nodes_before: ByLevel,
}

impl Counts {
    #[inline(always)]
    pub(super) fn new(lowest: usize) -> Self {
        Self { lowest, items: NONE, leaves: NONE, reaching: NONE, leaves_end: NONE, nodes_before: NONE }
    }

    #[inline(always)]
    pub(super) fn packages(&self, level: usize) -> u32 {
        self.items[level + 1].div_ceil(2)
    }
}

/// The length of each rank if it takes all of its leaves in the window, and if it takes none. Zeros follow.
pub(super) struct Spans<'a> {
    pub(super) shortest: &'a mut [u8],
    pub(super) longest: &'a mut [u8],
}

impl Spans<'_> {
    #[inline(always)]
    pub(super) fn write(&mut self, ranks: &Ranks<'_>, levels: &Levels) {
        runs::fill(self.longest, levels.under[1..=levels.last].iter().rev().copied());
        let whole = ..(levels.under[1] as usize + CHUNK / 2).next_multiple_of(CHUNK);
        let (span, above_deep) = (levels.span as u8, levels.first_deep as u8 - 1);
        let lengths = self.shortest[whole].iter_mut().zip(&mut self.longest[whole]);
        for ((shortest, longest), (&least, &greatest)) in
            lengths.zip(ranks.least[whole].iter().zip(&ranks.greatest[whole]))
        {
            *shortest = longest.saturating_sub(span).min(above_deep).max(least).min(greatest);
            *longest = (*longest).max(least).min(greatest);
        }
    }
}

/// Writes the `leaves` and `reaching` of the `rows`, for the first `count` of the `spans`, of which none is longer than
/// `deepest`.
#[inline(always)]
pub(super) fn tally(isa: Option<Isa>, spans: &Spans<'_>, count: usize, deepest: usize, rows: &mut Counts) {
    match isa {
        Some(isa) => tally_vectors(isa.eight_lanes(), spans, count, deepest, rows),
        None => tally_words(spans, count, rows),
    }
}

kernel! {
    /// For eight lanes.
    fn tally_vectors(s, spans: &Spans<'_>, count: usize, deepest: usize, rows: &mut Counts) {
        let whole = ..count.next_multiple_of(CHUNK);
        let (shortest, longest) = (spans.shortest[whole].as_chunks::<CHUNK>().0, spans.longest[whole].as_chunks::<CHUNK>().0);
        let mut above = s.splat(0);
        for (leaves, reaching) in rows.leaves[1..=deepest].iter_mut().zip(&mut rows.reaching[1..]) {
            let reach = |lengths: &[u8; CHUNK]| s.signs_u8(s.sub_as::<u8>(above, s.load(lengths))).count_ones();
            let (mut fixed, mut all) = (0, 0);
            for (shortest, longest) in shortest.iter().zip(longest) {
                (fixed, all) = (fixed + reach(shortest), all + reach(longest));
            }
            (*leaves, *reaching, above) = (all - fixed, all, s.add(above, s.splat(0x0101_0101)));
        }
    }
}

/// Counts eight levels in each word.
#[inline(never)]
fn tally_words(spans: &Spans<'_>, count: usize, rows: &mut Counts) {
    // From `MAX_LENGTH - length` on, a 1 for each level that the length reaches.
    static STAIRS: [u8; 2 * MAX_LENGTH] = table!(place in 2 * MAX_LENGTH => (place < MAX_LENGTH) as u8);
    let add_stairs = |sums: &mut [u64; 4], length: u8| {
        let stairs: [u64; 4] = bytemuck::pod_read_unaligned(&STAIRS[MAX_LENGTH - usize::from(length)..][..MAX_LENGTH]);
        sums.iter_mut().zip(stairs).for_each(|(sum, stairs)| *sum += stairs);
    };
    let batch = u8::MAX.into();
    for (shortest, longest) in spans.shortest[..count].chunks(batch).zip(spans.longest[..count].chunks(batch)) {
        let (mut fixed, mut reaching) = ([0; 4], [0; 4]);
        for (&shortest, &longest) in shortest.iter().zip(longest) {
            add_stairs(&mut fixed, shortest);
            add_stairs(&mut reaching, longest);
        }
        let [fixed, reaching]: [[u8; MAX_LENGTH]; 2] = bytemuck::cast([fixed, reaching]);
        for level in 0..MAX_LENGTH {
            rows.reaching[level + 1] += u32::from(reaching[level]);
            rows.leaves[level + 1] += u32::from(reaching[level] - fixed[level]);
        }
    }
}

/// Fills the rest of the `rows`. Returns how many packages fit at level 1, and how long the list is.
#[inline(always)]
pub(super) fn count(ranks: &Ranks<'_>, levels: &Levels, rows: &mut Counts) -> Result<(u32, usize), Miss> {
    let depth = levels.depth;
    if let Some(weightless) = ranks.weightless {
        rows.reaching.iter_mut().zip(weightless.reaching()).for_each(|(all, weightless)| *all += weightless);
    }
    // The Kraft sum of the longest lengths so far, in whole codewords of the level. Its digits are the pads.
    let (mut codewords, mut items, mut deeper) = (2 * ranks.reserved, 0_u32, 0);
    let mut step = |level: usize, rows: &mut Counts| {
        codewords = codewords / 2 + rows.reaching[level] - deeper;
        (items, deeper) = (items.div_ceil(2) + rows.leaves[level] + codewords % 2, rows.reaching[level]);
        rows.items[level] = items;
        (items, codewords)
    };
    for level in (depth + 1..=rows.lowest.min(MAX_LENGTH)).rev() {
        step(level, rows);
    }
    // The deeper levels leave one package at most, which is listed as two halves.
    let (mut nodes, mut listed) = (rows.packages(depth), 2 * rows.packages(depth));
    // The shares of the Kraft sum that the window's leaves and the pads take, in 2^-32.
    let (mut offered, mut padded) = (0, 0);
    for level in (2..depth.min(MAX_LENGTH) + 1).rev() {
        let (items, codewords) = step(level, rows);
        offered += u64::from(rows.leaves[level]) << (MAX_LENGTH - level);
        padded += u64::from(codewords % 2) << (MAX_LENGTH - level);
        listed += items % 2 + rows.leaves[level];
        (rows.leaves_end[level], rows.nodes_before[level]) = (listed, nodes);
        (listed, nodes) = (listed + codewords % 2, nodes + items.div_ceil(2));
    }
    rows.nodes_before[1] = nodes;
    let fitting = 2_u32.checked_sub(step(1, rows).1).ok_or(Miss::Ceiling)?;
    let free = (u64::from(fitting) << (MAX_LENGTH - 1)).checked_sub(padded).ok_or(Miss::Ceiling)?;
    if free > offered && levels.first_deep > 2 {
        // Each octave offers about twice as much as the one above it.
        return Err(Miss::Under(levels.span + bit_length(free / offered.max(free / 8 + 1)) as usize));
    }
    Ok((fitting, listed as usize))
}

/// The leaves and pads of all rows, from the deepest and lightest on, and spare slots.
pub(super) struct List<'a> {
    pub(super) keys: &'a mut [u32],
    pub(super) ranks: &'a mut [u32],
}

/// Fills the `list`.
#[inline(always)]
pub(super) fn list(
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
                        let lanes = vector * S::LANES..(vector + 1) * S::LANES;
                        let [shortest, longest] = [s.load_some_bytes(&shortest[lanes.clone()]), s.load_some_bytes(&longest[lanes.clone()])];
                        let has_leaf = s.at_most(level, s.and(longest, s.less_as::<u32>(shortest, level)));
                        let numbers = s.add(s.lane_numbers(), s.splat((first + lanes.start) as u32));
                        let slots = place..place + S::LANES;
                        s.store_kept(&mut keys[slots.clone()], has_leaf, s.add(ceiling, s.shift_left(s.load(&weights[lanes]), shift)));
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
