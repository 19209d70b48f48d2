//! The cheapest lengths when Kraft has a price and no limit, as one shortest path.
//!
//! The state after a site is the length that a repeat would copy, and each state has a lane. A site costs its count
//! times its length, plus its rent; the edges are the table's tokens. Costs are in 128ths of a bit and multiples of 16,
//! so that a minimum carries a *tag* in its low four bits, which tells the walk back where it came from. Each step
//! takes off the least cost of the step before, so nothing grows.

use super::part::{MARGIN, Part, ROWS, Site, kraft};
use crate::memory::Arena;
use crate::simd::Isa;
use crate::simd::row::{LANES, Lanes, Rows, row_kernel};
use crate::table::plan::Plan;
use crate::table::prices::{BIT, Prices, REPEAT};
use crate::table::spec::{FIRST_REMEMBERED, Grammar};

const TAGS: i16 = 16;
/// No token costs more, in eighths of a bit.
const MAX_PRICE: i32 = 24 * BIT;
/// Added at every site. A run that gets long enough for a token saves two tokens at most, so no cost is negative.
const BIAS: i16 = 2 * MAX_PRICE as i16 * TAGS;
/// A site costs at most this much over its best length, which is more than any tokens could make up for.
const MAX_COST: i16 = 5 * MAX_PRICE as i16;
const NEVER: i16 = i16::MAX;

/// The tags of runs' paths. A repeat's tag is one less than its sites; a run of zeros adds where in its stretch it
/// starts.
const SINGLE: i16 = 0;
const SINGLE_ZERO: i16 = 1;
const FIRST_REPEAT: i16 = 2;
const FIRST_ZEROS: i16 = 6;
const LONG_REPEAT: i16 = 15;

const NUMBERS: Lanes = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// A longer part is solved in pieces, to bound the memory.
const PIECE: usize = 512;
/// The walk back writes this many lengths at a time, so as many slots come before them.
pub(super) const LEAD: usize = 8;

/// The costs of the tokens.
struct Edges {
    single: Lanes,
    repeat: Lanes,
    /// A second repeat, which in Brotli makes the run as long as is needed.
    long_repeat: Lanes,
    single_zero: i16,
}

pub(super) struct Trellis<'a> {
    isa: Option<Isa>,
    edges: Edges,
    rents: &'a mut [Lanes],
}

fn cost(price: i32) -> i16 {
    price.min(MAX_PRICE) as i16 * TAGS
}

/// The price of a run of zeros from `site`, if one may start there.
pub(super) fn zeros_price(site: &Site) -> Option<i32> {
    (site.enter != NEVER).then_some((site.enter / TAGS).into())
}

impl<'a> Trellis<'a> {
    pub(super) fn new(isa: Option<Isa>, arena: &mut Arena<'a>) -> Self {
        let rents: &mut [Lanes] = arena.take(ROWS);
        for (pinned, rents) in rents[..LANES].iter_mut().enumerate() {
            *rents = [NEVER; LANES];
            rents[pinned] = 0;
        }
        let never = [NEVER; LANES];
        Self { isa, edges: Edges { single: never, repeat: never, long_repeat: never, single_zero: NEVER }, rents }
    }

    /// Sets the prices of later passes over `part`.
    pub(super) fn set_prices(&mut self, part: &mut Part<'_>, prices: &Prices) {
        let (grammar, edges) = (part.grammar, &mut self.edges);
        edges.single = core::array::from_fn(|length| cost(prices.of(length)) + SINGLE);
        edges.single_zero = edges.single[0] + SINGLE_ZERO;
        edges.repeat =
            [if grammar == Grammar::Single { NEVER } else { cost(prices.of(REPEAT)) + FIRST_REPEAT - 1 }; LANES];
        edges.long_repeat = [cost(prices.of(REPEAT)); LANES];
        if grammar.remembers() {
            (edges.single[0], edges.repeat[0]) = (NEVER, NEVER);
        }
        for &last in part.stretches {
            let last = usize::from(last);
            let first = last - usize::from(part.sites[last].offset);
            let stretch = &mut part.sites[first..=last];
            // A run over most of a stretch is priced as the whole. One that every path must take is free.
            let price = if stretch[MARGIN].must_be_zero() {
                0
            } else {
                Plan::cheapest(grammar, prices, 0, stretch.len(), false).price
            };
            let starts = (stretch.len() - 2).min(MARGIN + 1);
            stretch[..starts].iter_mut().zip(FIRST_ZEROS..).for_each(|(site, tag)| site.enter = cost(price) + tag);
        }
    }

    /// Writes each site's length to `lengths[LEAD..]`, and returns their Kraft sum.
    pub(super) fn solve(&mut self, part: &Part<'_>, lengths: &mut [u8], mut arena: Arena<'_>) -> i32 {
        part.write_rents(self.rents);
        let most = part.sites.len().min(PIECE);
        let (choices, bests): (&mut [Lanes], &mut [u8]) = (arena.take(most), arena.take(most + 1));
        let mut before = part.grammar.remembers().then_some(FIRST_REMEMBERED);
        let mut sum = 0;
        for (index, sites) in part.sites.chunks(PIECE).enumerate() {
            let (choices, bests) = (&mut choices[..sites.len()], &mut bests[..=sites.len()]);
            let lengths = &mut lengths[index * PIECE..][..LEAD + sites.len()];
            if part.grammar == Grammar::Steps {
                fill_steps(self.isa, sites, self.rents, choices, &mut bests[0]);
                sum += walk_steps(choices, bests[0], part.base, &mut lengths[LEAD..]);
                continue;
            }
            let mut start = [NEVER; LANES];
            before.inspect(|&length| start[usize::from(length) % LANES] = 0);
            fill_runs(self.isa, part.grammar, &self.edges, &start, sites, self.rents, choices, &mut bests[1..]);
            let earlier: [u8; LEAD] = core::array::from_fn(|slot| lengths[slot]);
            sum += walk_runs(part.grammar.remembers(), sites, choices, bests, lengths);
            lengths[..LEAD].copy_from_slice(&earlier);
            before = Some(bests[sites.len()]);
        }
        sum
    }
}

/// What each length costs at `site`.
#[inline(always)]
fn site_costs<R: Rows>(r: R, site: &Site, rents: &[Lanes]) -> R::Row {
    let costs = r.add(r.mul(r.splat(site.weight), r.load(&NUMBERS)), r.load(&rents[usize::from(site.row)]));
    r.mul(r.min(r.sub(costs, r.least(costs)), r.splat(MAX_COST)), r.splat(TAGS))
}

row_kernel! {
    /// For each site, writes every state's tag and the cheapest state.
    #[expect(clippy::too_many_arguments)]
    fn fill_runs(
        r,
        grammar: Grammar,
        edges: &Edges,
        start: &Lanes,
        sites: &[Site],
        rents: &[Lanes],
        choices: &mut [Lanes],
        bests: &mut [u8],
    ) {
        let (never, untag) = (r.splat(NEVER), r.splat(-TAGS));
        let mut only_zero = [NEVER; LANES];
        only_zero[0] = 0;
        let (mut states, mut least) = (r.load(start), r.splat(0));
        // The open repeats: of 1 site, of 2, and of 3 to at most 3, 4, 5 and 6. Likewise the open runs of zeros.
        let (mut repeats, mut long, mut zeros) = ([never; 6], never, [never; 3]);
        for ((site, choices), best) in sites.iter().zip(choices).zip(bests) {
            let costs = r.add(site_costs(r, site, rents), r.splat(BIAS));
            let (step, older) = (r.sub(costs, least), r.sub(r.add(costs, r.splat(1)), least));
            let (zero_step, enter) = (r.sub(r.add(r.splat(site.zero), r.splat(BIAS)), least), r.splat(site.enter));
            let mut tagged = r.add(costs, r.load(&edges.single));
            let mut long_tags = long;
            if grammar == Grammar::Brotli {
                long_tags = r.add(r.min(long, r.add(repeats[5], r.load(&edges.long_repeat))), step);
                long = r.and(long_tags, untag);
                tagged = r.min(tagged, r.or(long_tags, r.splat(LONG_REPEAT)));
            }
            let new_zeros = if grammar.remembers() {
                tagged = r.min(tagged, r.add(r.add(states, r.splat(edges.single_zero)), zero_step));
                r.add(r.add(states, enter), zero_step)
            } else {
                r.add(r.add(enter, r.splat(BIAS)), r.load(&only_zero))
            };
            zeros = [new_zeros, r.add(zeros[0], zero_step), r.add(r.min(zeros[1], zeros[2]), zero_step)];
            repeats = [
                r.add(r.add(states, r.load(&edges.repeat)), step),
                r.add(repeats[0], step),
                r.add(repeats[1], older),
                r.add(r.min(repeats[1], repeats[2]), older),
                r.add(r.min(repeats[1], repeats[3]), older),
                r.add(r.min(repeats[1], repeats[4]), older),
            ];
            tagged = r.min(r.min(tagged, zeros[2]), repeats[5]);

            states = r.and(tagged, untag);
            let cheapest = r.least(r.or(states, r.load(&NUMBERS)));
            least = r.and(cheapest, untag);
            *best = (r.lanes(cheapest)[0] & (TAGS - 1)) as u8;
            *choices = r.lanes(if grammar == Grammar::Brotli {
                r.or(r.and(tagged, r.splat(TAGS - 1)), r.mul(long_tags, r.splat(TAGS)))
            } else {
                tagged
            });
        }
    }
}

/// `bests` has a slot before the first site's, and `lengths` has `LEAD`, which it overwrites. Returns the Kraft sum.
fn walk_runs(remembers: bool, sites: &[Site], choices: &[Lanes], bests: &mut [u8], lengths: &mut [u8]) -> i32 {
    lengths.fill(0);
    bests[0] = 0;
    let (mut end, mut sum) = (sites.len(), 0);
    let mut state = bests[end];
    while end > 0 {
        let lane = usize::from(state) % LANES;
        let tag = choices[end - 1][lane] & (TAGS - 1);
        if tag == LONG_REPEAT {
            let opened = |site: &usize| -> i16 { choices[*site][lane] >> 4 & (TAGS - 1) };
            let site = (0..end).rfind(|site| opened(site) != 0).unwrap_or(0);
            let start = site.saturating_sub(opened(&site) as usize + 1);
            lengths[start..LEAD + end].fill(state);
            (sum, end) = (sum + (end - start) as i32 * kraft(state), start);
            continue;
        }
        let is_zeros = tag >= FIRST_ZEROS;
        let length = if is_zeros | (tag == SINGLE_ZERO) { 0 } else { state };
        let in_stretch = i16::from(sites[end - 1].offset) + FIRST_ZEROS - tag;
        let span =
            (1 + if is_zeros { in_stretch.max(0) } else { tag - i16::from(tag == SINGLE_ZERO) } as usize).min(end);
        // Earlier tokens overwrite the excess, and a long run of zeros needs to clear no more than that.
        lengths[end..][..LEAD].fill(length);
        (sum, end) = (sum + span as i32 * kraft(length), end - span);
        state = core::hint::select_unpredictable((tag == SINGLE) | (is_zeros & !remembers), bests[end], state);
    }
    sum
}

row_kernel! {
    /// For each site, writes the state that each of its states comes from. Also writes the cheapest last state.
    fn fill_steps(r, sites: &[Site], rents: &[Lanes], choices: &mut [Lanes], best: &mut u8) {
        let (untag, numbers) = (r.splat(-TAGS), r.load(&NUMBERS));
        let mut states = r.splat(0);
        for (site, choices) in sites.iter().zip(choices) {
            let costs = r.sub(site_costs(r, site, rents), r.least(states));
            let mut tagged = r.or(states, numbers);
            for distance in [1, 2, 4, 8] {
                let steps = r.splat(2 * BIT as i16 * TAGS * distance as i16);
                tagged = r.min(tagged, r.add(r.least_neighbour(tagged, distance), steps));
            }
            *choices = r.lanes(tagged);
            states = r.add(r.and(tagged, untag), costs);
        }
        *best = (r.lanes(r.least(r.or(states, numbers)))[0] & (TAGS - 1)) as u8;
    }
}

fn walk_steps(choices: &[Lanes], mut state: u8, base: u8, lengths: &mut [u8]) -> i32 {
    let mut sum = 0;
    for (choices, length) in choices.iter().zip(lengths).rev() {
        *length = base + state;
        sum += kraft(*length);
        state = (choices[usize::from(state) % LANES] & (TAGS - 1)) as u8;
    }
    sum
}
