//! The cheapest lengths when the Kraft sum has a penalty and no bound, as one shortest path.
//!
//! The state after a site is the length that a repeat would copy, and each state has a lane. A site costs its count
//! times its length, plus that length's penalty; the edges are the table's tokens. With `to[i][l]` the cheapest way to
//! give the first `i` sites their lengths and be in state `l`:
//!
//! ```text
//! to[i][l] = the least of
//!     min(to[i - 1])  + price(l)      + site i at length l                 a single
//!     to[i - k][l]    + price(repeat) + the last k sites at length l       a repeat, for k from 3 to 6
//!     to[i - k][from] + price(zeros)  + the last k sites at length 0       a run of zeros, for k from 3
//! ```
//!
//! In DEFLATE a zero is a length like any other, so a run of zeros leads from any state to state 0. In a grammar that
//! remembers, zeros, single or in a run, leave the state as it was, and there is no state 0.

use super::part::{CLASSES, MARGIN, NEVER, Part, Site};
use crate::memory::{Arena, bytes_for};
use crate::simd::Isa;
use crate::simd::row::{LANES, Lanes, Rows, row_kernel};
use crate::table::grammar::{FIRST_REMEMBERED, Grammar};
use crate::table::run::RunParse;
use crate::table::tokens::{LONGEST, Prices, REPEAT, SHORTEST_RUN, STEP};
use crate::table::units::{BIT, Kraft, Price, kraft};

/// A `Price` times `TAGS`, so in 128ths of a bit, plus a *tag* in the low four bits. A minimum of these carries the
/// winner's tag, which tells the walk back where its path came from.
type Tagged = i16;
const TAGS: Tagged = 16;
/// No token is taken to cost more. It is above `Prices::FORBIDDEN`, and leaves room in a lane for the sum below.
const MAX_PRICE: Price = 24 * BIT;
/// Added at every site, since `Rows::least` takes no negative lanes. An open run is offered from its third site on, so
/// it can gain on the cheapest state for only two sites, by one token at each.
const BIAS: Tagged = 2 * MAX_PRICE as Tagged * TAGS;
/// A site costs at most this `Price` over its best length, which is five of the dearest tokens.
const MAX_COST: i16 = 5 * MAX_PRICE as i16;
const _: () = assert!((BIAS as i32) + (MAX_COST as i32 + MAX_PRICE + 1) * (TAGS as i32) < NEVER as i32);

/// The tags, which name a path's last token. A repeat's is one less than its sites; that of a run of zeros adds where
/// in its stretch it starts. Between equal costs, the lower tag wins.
const SINGLE: Tagged = 0;
const SINGLE_ZERO: Tagged = 1;
const FIRST_REPEAT: Tagged = SHORTEST_RUN as Tagged - 1;
const FIRST_ZEROS: Tagged = LONGEST[0] as Tagged;
const LONG_REPEAT: Tagged = TAGS - 1;
const _: () = assert!(FIRST_ZEROS + (MARGIN as Tagged) < LONG_REPEAT && LANES == TAGS as usize);

const NUMBERS: Lanes = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// A longer part is solved in pieces, so that its choices take no more memory than a repair. Only Brotli and WebP have
/// such parts.
const PIECE: usize = 512;
/// The walk back writes this many lengths at a time, so as many slots come before them.
pub(super) const LEAD: usize = 8;
const _: () = assert!(LONGEST[0] <= LEAD);

/// The `Tagged` costs of the tokens, by the state that they lead to.
struct Edges {
    single: Lanes,
    repeat: Lanes,
    /// A second repeat, which in Brotli makes the run as long as is needed.
    long_repeat: Lanes,
    single_zero: Tagged,
}

pub(super) struct Trellis<'a> {
    isa: Option<Isa>,
    edges: Edges,
    /// For each class of site, the `Price` of each length's Kraft sum.
    penalties: &'a mut [Lanes],
}

fn cost(price: Price) -> Tagged {
    price.min(MAX_PRICE) as Tagged * TAGS
}

/// The price of a run of zeros from `site`, if one may start there.
pub(super) fn zeros_price(site: &Site) -> Option<Price> {
    (site.enter != NEVER).then_some((site.enter / TAGS).into())
}

impl<'a> Trellis<'a> {
    /// What `new` takes, and the most that `solve` does.
    pub(super) const SCRATCH: usize = bytes_for::<Lanes>(CLASSES);
    pub(super) const SOLVE_SCRATCH: usize = bytes_for::<Lanes>(PIECE) + bytes_for::<u8>(PIECE + 1);

    pub(super) fn new(isa: Option<Isa>, arena: &mut Arena<'a>) -> Self {
        let penalties: &mut [Lanes] = arena.take(CLASSES);
        for (pinned, penalties) in penalties[..LANES].iter_mut().enumerate() {
            *penalties = [NEVER; LANES];
            penalties[pinned] = 0;
        }
        let never = [NEVER; LANES];
        Self { isa, edges: Edges { single: never, repeat: never, long_repeat: never, single_zero: NEVER }, penalties }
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
                RunParse::cheapest(grammar, prices, 0, stretch.len(), false).price
            };
            let starts = (stretch.len() + 1 - SHORTEST_RUN).min(MARGIN + 1);
            stretch[..starts].iter_mut().zip(FIRST_ZEROS..).for_each(|(site, tag)| site.enter = cost(price) + tag);
        }
    }

    /// Writes each site's length to `lengths[LEAD..]`, and returns their Kraft sum.
    pub(super) fn solve(&mut self, part: &Part<'_>, lengths: &mut [u8], mut arena: Arena<'_>) -> Kraft {
        part.write_penalties(self.penalties);
        let most = part.sites.len().min(PIECE);
        let (choices, bests): (&mut [Lanes], &mut [u8]) = (arena.take(most), arena.take(most + 1));
        let mut before = part.grammar.remembers().then_some(FIRST_REMEMBERED);
        let mut sum = 0;
        for (index, sites) in part.sites.chunks(PIECE).enumerate() {
            let (choices, bests) = (&mut choices[..sites.len()], &mut bests[..=sites.len()]);
            let lengths = &mut lengths[index * PIECE..][..LEAD + sites.len()];
            if part.grammar == Grammar::Delta {
                fill_deltas(self.isa, sites, self.penalties, choices, &mut bests[0]);
                debug_assert_eq!(index, 0);
                sum += walk_deltas(choices, bests[0], part.base, &mut lengths[LEAD..]);
                continue;
            }
            let mut start = [NEVER; LANES];
            before.inspect(|&length| start[usize::from(length) % LANES] = 0);
            fill_runs(self.isa, part.grammar, &self.edges, &start, sites, self.penalties, choices, &mut bests[1..]);
            let earlier: [u8; LEAD] = core::array::from_fn(|slot| lengths[slot]);
            sum += walk_runs(part.grammar.remembers(), sites, choices, bests, lengths);
            lengths[..LEAD].copy_from_slice(&earlier);
            before = Some(bests[sites.len()]);
        }
        sum
    }
}

/// What each length costs at `site` over the cheapest one, which changes no choice. The tags are 0.
#[inline(always)]
fn site_costs<R: Rows>(r: R, site: &Site, penalties: &[Lanes]) -> R::Row {
    let costs = r.add(r.mul(r.splat(site.slope), r.load(&NUMBERS)), r.load(&penalties[usize::from(site.class)]));
    r.mul(r.min(r.sub(costs, r.least(costs)), r.splat(MAX_COST)), r.splat(TAGS))
}

row_kernel! {
    /// For each site, writes every state's tag to `choices` and the cheapest state to `bests`.
    ///
    /// It keeps no earlier rows. Instead it carries along each *open* run: a path that has paid for a run's token and
    /// for its sites so far. At the top of the loop, every cost is counted from the same origin, and:
    ///
    /// | Row          | The cheapest path in each state that ends, at the last site, with | Tag                |
    /// |--------------|-------------------------------------------------------------------|--------------------|
    /// | `states`     | any whole token                                                   | 0                  |
    /// | `repeats[k]` | for `k` of 0 and 1, a repeat of `k + 1` sites, too short as yet   | 1                  |
    /// | `repeats[k]` | for `k` from 2, a repeat of 3 to `k + 1` sites                    | its sites, less 1  |
    /// | `zeros[k]`   | for `k` of 0 and 1, a run of `k + 1` zeros, too short as yet      | from `FIRST_ZEROS` |
    /// | `zeros[2]`   | a run of 3 or more zeros                                          | from `FIRST_ZEROS` |
    /// | `long`       | in Brotli, two or more repeats                                    | 0                  |
    ///
    /// `least` is the cheapest of `states`. Each site moves the origin to `BIAS` below that, so nothing grows. A path
    /// that saturates at `NEVER` may sink a little from there, but is too dear to be chosen.
    #[expect(clippy::too_many_arguments)]
    fn fill_runs(
        r,
        grammar: Grammar,
        edges: &Edges,
        start: &Lanes,
        sites: &[Site],
        penalties: &[Lanes],
        choices: &mut [Lanes],
        bests: &mut [u8],
    ) {
        let (never, untag) = (r.splat(NEVER), r.splat(-TAGS));
        let mut only_zero = [NEVER; LANES];
        only_zero[0] = 0;
        let (mut states, mut least) = (r.load(start), r.splat(0));
        let (mut repeats, mut long, mut zeros) = ([never; LONGEST[0]], never, [never; SHORTEST_RUN]);
        for ((site, choices), best) in sites.iter().zip(choices).zip(bests) {
            let costs = r.add(site_costs(r, site, penalties), r.splat(BIAS));
            // What a path adds to take in this site: at its state's length; the same, counted in its tag; and as a
            // zero.
            let (same, counted) = (r.sub(costs, least), r.sub(r.add(costs, r.splat(1)), least));
            let (zero, enter) = (r.sub(r.add(r.splat(site.zero), r.splat(BIAS)), least), r.splat(site.enter));
            // A single follows the cheapest state, which cancels against the origin.
            let mut tagged = r.add(costs, r.load(&edges.single));
            let mut long_tags = long;
            if grammar == Grammar::Brotli {
                // Only at the site where a long repeat opens does it have a tag: that of its first repeat.
                long_tags = r.add(r.min(long, r.add(repeats[5], r.load(&edges.long_repeat))), same);
                long = r.and(long_tags, untag);
                tagged = r.min(tagged, r.or(long_tags, r.splat(LONG_REPEAT)));
            }
            let new_zeros = if grammar.remembers() {
                tagged = r.min(tagged, r.add(r.add(states, r.splat(edges.single_zero)), zero));
                r.add(r.add(states, enter), zero)
            } else {
                r.add(r.add(enter, r.splat(BIAS)), r.load(&only_zero))
            };
            zeros = [new_zeros, r.add(zeros[0], zero), r.add(r.min(zeros[1], zeros[2]), zero)];
            // A repeat of 3 to k + 1 sites had 2 sites before this one, or 3 to k.
            repeats = [
                r.add(r.add(states, r.load(&edges.repeat)), same),
                r.add(repeats[0], same),
                r.add(repeats[1], counted),
                r.add(r.min(repeats[1], repeats[2]), counted),
                r.add(r.min(repeats[1], repeats[3]), counted),
                r.add(r.min(repeats[1], repeats[4]), counted),
            ];
            tagged = r.min(r.min(tagged, zeros[2]), repeats[5]);
            debug_assert!(r.lanes(tagged).iter().all(|&cost| cost >= 0));

            states = r.and(tagged, untag);
            let cheapest = r.least(r.or(states, r.load(&NUMBERS)));
            least = r.and(cheapest, untag);
            // One token gives this site its cheapest length.
            debug_assert!(r.lanes(least)[0] <= BIAS + cost(MAX_PRICE));
            *best = (r.lanes(cheapest)[0] & (TAGS - 1)) as u8;
            // Brotli keeps the long repeat's tag too, in the next four bits.
            *choices = r.lanes(if grammar == Grammar::Brotli {
                r.or(r.and(tagged, r.splat(TAGS - 1)), r.mul(long_tags, r.splat(TAGS)))
            } else {
                tagged
            });
        }
    }
}

/// Follows the cheapest path back, a token at a time, and returns its Kraft sum. `bests` has a slot before the first
/// site's, and `lengths` has `LEAD`, which it overwrites.
fn walk_runs(remembers: bool, sites: &[Site], choices: &[Lanes], bests: &mut [u8], lengths: &mut [u8]) -> Kraft {
    lengths.fill(0);
    bests[0] = 0;
    let (mut end, mut sum) = (sites.len(), 0);
    let mut state = bests[end];
    // The sites from `end` on have their lengths, and the path is in `state` after those before.
    while end > 0 {
        let lane = usize::from(state) % LANES;
        let tag = choices[end - 1][lane] & (TAGS - 1);
        if tag == LONG_REPEAT {
            let opened = |site: &usize| -> i16 { choices[*site][lane] >> TAGS.ilog2() & (TAGS - 1) };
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
        // These tokens follow the cheapest state. The others left the state as it was.
        state = core::hint::select_unpredictable((tag == SINGLE) | (is_zeros & !remembers), bests[end], state);
    }
    sum
}

row_kernel! {
    /// For each site, writes the state that each of its states comes from. Also writes the cheapest last state.
    fn fill_deltas(r, sites: &[Site], penalties: &[Lanes], choices: &mut [Lanes], best: &mut u8) {
        let (untag, numbers) = (r.splat(-TAGS), r.load(&NUMBERS));
        let mut states = r.splat(0);
        for (site, choices) in sites.iter().zip(choices) {
            let costs = r.sub(site_costs(r, site, penalties), r.least(states));
            let mut tagged = r.or(states, numbers);
            // After each pass, a lane has the cheapest of the states that are under twice that distance away.
            for distance in [1, 2, 4, 8] {
                let steps = r.splat(cost(STEP) * distance as Tagged);
                tagged = r.min(tagged, r.add(r.least_neighbour(tagged, distance), steps));
            }
            debug_assert!(r.lanes(tagged).iter().all(|&cost| cost >= 0));
            *choices = r.lanes(tagged);
            states = r.add(r.and(tagged, untag), costs);
        }
        *best = (r.lanes(r.least(r.or(states, numbers)))[0] & (TAGS - 1)) as u8;
    }
}

fn walk_deltas(choices: &[Lanes], mut state: u8, base: u8, lengths: &mut [u8]) -> Kraft {
    let mut sum = 0;
    for (choices, length) in choices.iter().zip(lengths).rev() {
        *length = base + state;
        sum += kraft(*length);
        state = (choices[usize::from(state) % LANES] & (TAGS - 1)) as u8;
    }
    sum
}
