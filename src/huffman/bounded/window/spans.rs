//! The levels at which each symbol has a leaf in the window, and their tally.

use super::Ranks;
use super::counts::Counts;
use super::prices::Levels;
use crate::huffman::bounded::MAX_LENGTH;
use crate::huffman::runs;
use crate::simd::{Isa, kernel, table};

/// So many ranks are worked on at once.
pub(super) const CHUNK: usize = 32;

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
        let shortest = spans.shortest[whole].as_chunks::<CHUNK>().0;
        let longest = spans.longest[whole].as_chunks::<CHUNK>().0;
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
