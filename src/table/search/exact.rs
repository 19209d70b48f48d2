//! The cheapest complete code under fixed prices, by a dynamic program that has the Kraft sum in its state.
//!
//! A *node* is a number of sites and a lane of the trellis, or the *hub* that all its lanes lead to. Each node keeps
//! the least cost of every Kraft sum that reaches it. For any `lambda`, the trellis from a node to the end bounds what
//! is still to pay; a state is dropped if, at any of a few, it cannot finish within a ceiling. The ceiling starts at
//! the best such bound, and rises until a path ends at a sum of 1 or the work runs out.

use super::part::{MARGIN, Part};
use super::trellis::zeros_price;
use crate::memory::{Arena, bytes_for};
use crate::simd::row::LANES;
use crate::table::grammar::{FIRST_REMEMBERED, Grammar};
use crate::table::tokens::{LONGEST, Prices, REPEAT, SHORTEST_RUN, STEP};
use crate::table::units::{BIT, KRAFT_BITS, KRAFT_ONE, Kraft, Lambda, Price, kraft};

const HUB: usize = LANES;
const NODES_PER_SITE: usize = LANES + 1;
/// The multipliers to bound with, as factors of the part's `lambda`. The near ones catch a state whose Kraft sum is a
/// little off, and the far ones one that is far off.
const SCALES: [u64; 5] = [SCALE_ONE, 60, 68, 50, 80];
const SCALE_ONE: u64 = 64;
/// Below this total count, a path's `Price` fits its type. Tables hardly matter past it.
const MAX_TOTAL: u64 = 1 << 23;
const _: () = assert!(MAX_TOTAL * BIT as u64 * KRAFT_BITS as u64 <= Price::MAX as u64 / 4 * 3);
/// With nothing pinned, `lambda` starts near 1.44 times the total, and the bisection at most doubles it. That keeps
/// every `Fine` sum far from overflow.
const MAX_LAMBDA: Lambda = 4 * MAX_TOTAL * BIT as u64;
/// A site takes no length that costs this much over its best, unless it is next to that one. Twice gains nothing.
const FAR: u64 = 20 * BIT as u64;
/// The first ceiling is a bit over the bound. Then the slack grows by a quarter, since the states multiply with it, but
/// by at least `LEAST_RISE`. The work runs out long before `MOST_SLACK`, unless no path can end at a sum of 1.
const LEAST_RISE: i64 = 3 * BIT as i64 / 4;
const MOST_SLACK: i64 = 1000 * BIT as i64;
/// Bounding an edge at every multiplier counts as the work of this many states.
const EDGE_WORK: usize = 3;
/// Brotli's runs of one length from which it takes one, two and three repeats. Longer ones than `LONGEST_BROTLI_RUN`
/// would multiply the edges, and are priced as two runs.
const BROTLI_RUNS: [usize; 3] = [SHORTEST_RUN, 7, 23];
const LONGEST_BROTLI_RUN: usize = 40;
/// As many as a `u16` can index.
const SLOTS: usize = 1 << 16;
/// The bytes for nodes and states: what effort 3's memory has left. The states get all that the nodes do not take.
const MEMORY: usize = 3800 << 10;
const NODE_BYTES: usize = size_of::<Bounds>() + size_of::<Fine>() + size_of::<u32>();

/// A `Price` times `KRAFT_ONE`, in which any Kraft sum's penalty is whole.
type Fine = i64;
/// Two of these can be added.
const NEVER: Fine = Fine::MAX / 4;
/// A cost with the penalty of its Kraft sum, at each multiplier.
type Bounds = [Fine; SCALES.len()];
/// A `Kraft` sum and its `Price`.
type State = [i32; 2];

/// The most that `solve` takes.
pub(super) const fn scratch(sites: usize) -> usize {
    let nodes = (sites + 1) * NODES_PER_SITE;
    bytes_for::<u16>(sites)
        + bytes_for::<Bounds>(nodes)
        + bytes_for::<Fine>(nodes)
        + bytes_for::<u32>(nodes + 1)
        + bytes_for::<u16>(SLOTS)
        + bytes_for::<State>(most_states(nodes))
}

const fn most_states(nodes: usize) -> usize {
    (MEMORY - nodes * NODE_BYTES) / size_of::<State>()
}

#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    length: u8,
    cost: Price,
    kraft: Kraft,
}

struct Graph<'a> {
    part: &'a Part<'a>,
    prices: &'a Prices,
    /// For each site, a bit for each lane that it may take.
    allowed: &'a [u16],
    lambdas: [i64; SCALES.len()],
    /// The first node, besides its hub.
    start: Option<usize>,
}

/// The states of every node, under one ceiling.
struct Reached<'a> {
    /// The cheapest way from each node to the last.
    to_go: &'a [Bounds],
    /// Each node's states end where the next one's start.
    starts: &'a mut [u32],
    /// The cheapest way to each node, at the first multiplier.
    so_far: &'a [Fine],
    states: &'a mut [State],
    /// Where among its node's states a Kraft sum was last put.
    slots: &'a mut [u16],
}

/// Writes the sites' `lengths` if it finds them within `work`, from which it takes the states that it has visited.
pub(super) fn solve(
    part: &Part<'_>,
    prices: &Prices,
    lengths: &mut [u8],
    work: &mut usize,
    mut arena: Arena<'_>,
) -> bool {
    let sites = part.sites.len();
    if *work == 0 || part.total(0..sites) >= MAX_TOTAL {
        return false;
    }
    debug_assert!(part.lambda <= MAX_LAMBDA);
    let allowed: &mut [u16] = arena.take(sites);
    allowed.iter_mut().enumerate().for_each(|(site, allowed)| *allowed = allowed_lanes(part, site));
    let start = part.grammar.remembers().then_some(FIRST_REMEMBERED.into());
    let graph =
        Graph { part, prices, allowed, lambdas: SCALES.map(|scale| (part.lambda * scale / SCALE_ONE) as i64), start };

    let nodes = (sites + 1) * NODES_PER_SITE;
    let to_go: &mut [Bounds] = arena.take(nodes);
    graph.fill_to_go(to_go, work);
    let so_far: &mut [Fine] = arena.take(nodes);
    graph.fill_so_far(to_go, so_far);
    let (starts, slots) = (arena.take(nodes + 1), arena.take(SLOTS));
    let states = arena.take(most_states(nodes));
    let mut reached = Reached { to_go, so_far, starts, slots, states };
    reached.slots.fill(0);

    let bound = |scale: usize| -> i64 {
        let first = to_go[HUB][scale].min(to_go[start.unwrap_or(HUB)][scale]);
        (first >> KRAFT_BITS) - graph.lambdas[scale]
    };
    let floor = (0..SCALES.len()).map(bound).max().unwrap_or(0);
    let mut slack = i64::from(BIT);
    while floor < Price::MAX.into() && slack < MOST_SLACK {
        let Some(ends) = reached.fill(&graph, floor + slack, work) else { break };
        if let Some(&state) = reached.of(ends).iter().find(|state| state[0] == KRAFT_ONE) {
            reached.walk_back(&graph, ends, state, lengths);
            return true;
        }
        slack += (slack / 4).max(LEAST_RISE);
    }
    false
}

fn allowed_lanes(part: &Part<'_>, site: usize) -> u16 {
    if part.sites[site].must_be_zero() {
        return 1;
    }
    let (slope, first) = (u64::from(part.count(site)) * BIT as u64, part.base.max(1));
    let cost = |length: u8| -> u64 { slope * u64::from(length) + part.penalty(length.into()) };
    let best = (first..=part.limit).min_by_key(|&length| cost(length)).unwrap_or(first);
    let near = (first..=part.limit).filter(|&length| length.abs_diff(best) <= 1 || cost(length) <= cost(best) + FAR);
    near.fold(part.sites[site].may_be_zero().into(), |lanes, length| lanes | 1 << (length - part.base))
}

impl Graph<'_> {
    #[inline(always)]
    fn with_penalties(&self, cost: Price, kraft: Kraft) -> Bounds {
        self.lambdas.map(|lambda| (i64::from(cost) << KRAFT_BITS) + lambda * i64::from(kraft))
    }

    /// Calls `visit` on each edge into `node`: the trellis's tokens, each with the cost of the data that it covers.
    #[inline(never)]
    fn edges_into(&self, node: usize, visit: &mut dyn FnMut(Edge)) {
        let (end, lane, grammar) = (node / NODES_PER_SITE, node % NODES_PER_SITE, self.part.grammar);
        let mut edge = |sites: usize, lane: usize, length: u8, cost: Price| {
            visit(Edge {
                from: (end - sites) * NODES_PER_SITE + lane,
                length,
                cost,
                kraft: sites as i32 * kraft(length),
            });
        };
        if lane == HUB {
            return (0..LANES).for_each(|lane| edge(0, lane, 0, 0));
        }
        let Some(last) = end.checked_sub(1) else { return };
        let length = self.part.base + lane as u8;
        let data = |site: usize| -> Price { self.part.count(site) as i32 * BIT * i32::from(length) };
        let allows = |site: usize| -> bool { self.allowed[site] >> lane & 1 != 0 };

        if grammar == Grammar::Delta {
            if last == 0 && allows(0) {
                edge(1, HUB, length, data(0));
            } else if allows(last) {
                let earlier = (0..LANES).filter(|earlier| self.allowed[last - 1] >> earlier & 1 != 0);
                earlier.for_each(|earlier| edge(1, earlier, length, data(last) + STEP * earlier.abs_diff(lane) as i32));
            }
            return;
        }
        if grammar.remembers() && lane == 0 {
            return;
        }
        if allows(last) {
            edge(1, HUB, length, data(last) + self.prices.of(lane));
            let longest = match grammar {
                Grammar::Single => 0,
                Grammar::Brotli => LONGEST_BROTLI_RUN,
                _ => LONGEST[0],
            };
            let mut cost = 0;
            for sites in (1..=end.min(longest)).take_while(|sites| allows(end - sites)) {
                cost += data(end - sites) + i32::from(BROTLI_RUNS.contains(&sites)) * self.prices.of(REPEAT);
                if sites >= SHORTEST_RUN {
                    edge(sites, lane, length, cost);
                }
            }
        }
        if self.part.sites[last].may_be_zero() && (grammar.remembers() || lane == 0) {
            if grammar.remembers() {
                edge(1, lane, 0, self.prices.of(0));
            }
            let stretch = usize::from(self.part.sites[last].offset) + 1;
            for sites in (stretch.saturating_sub(MARGIN).max(SHORTEST_RUN)..=stretch).rev() {
                if let Some(price) = zeros_price(&self.part.sites[end - sites]) {
                    edge(sites, if grammar.remembers() { lane } else { HUB }, 0, price);
                }
            }
        }
    }

    fn is_first(&self, node: usize) -> bool {
        node == HUB || Some(node) == self.start
    }

    fn fill_so_far(&self, to_go: &[Bounds], so_far: &mut [Fine]) {
        for node in 0..so_far.len() {
            let mut least = if self.is_first(node) { 0 } else { NEVER };
            if to_go[node][0] < NEVER {
                self.edges_into(node, &mut |edge| {
                    least = least.min(so_far[edge.from] + self.with_penalties(edge.cost, edge.kraft)[0])
                });
            }
            so_far[node] = least;
        }
    }

    /// The cheapest way from each node to the last, at each multiplier.
    fn fill_to_go(&self, to_go: &mut [Bounds], work: &mut usize) {
        to_go.fill([NEVER; SCALES.len()]);
        to_go[to_go.len() - 1] = [0; SCALES.len()];
        for node in (0..to_go.len()).rev() {
            let rest = to_go[node];
            if rest[0] < NEVER {
                self.edges_into(node, &mut |edge| {
                    let (costs, from) = (self.with_penalties(edge.cost, edge.kraft), &mut to_go[edge.from]);
                    *from = core::array::from_fn(|scale| from[scale].min(costs[scale] + rest[scale]));
                    *work = work.saturating_sub(EDGE_WORK);
                });
            }
        }
    }
}

impl Reached<'_> {
    fn of(&self, node: usize) -> &[State] {
        &self.states[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// Finds the states of all paths that may end within `ceiling`. Returns the last node, unless work or room ran out.
    fn fill(&mut self, graph: &Graph<'_>, ceiling: i64, work: &mut usize) -> Option<usize> {
        let limits = graph.lambdas.map(|lambda| (ceiling + lambda) << KRAFT_BITS);
        let finest = KRAFT_BITS - u32::from(graph.part.limit);
        let (mut count, mut is_full) = (0, false);
        *work = work.saturating_sub(self.to_go.len());
        // Edges only lead to later nodes. So the earlier nodes' states are final, and lie in `states[..count]`.
        for node in 0..self.to_go.len() {
            let first = count;
            self.starts[node] = first as u32;
            let room: Bounds = core::array::from_fn(|scale| limits[scale] - self.to_go[node][scale]);
            if graph.is_first(node) {
                (self.states[count], count) = ([0, 0], count + 1);
            } else if self.so_far[node] <= room[0] {
                graph.edges_into(node, &mut |edge| {
                    debug_assert!(edge.from < node);
                    *work = work.saturating_sub(1);
                    if self.so_far[edge.from] + graph.with_penalties(edge.cost, edge.kraft)[0] > room[0] {
                        return;
                    }
                    let (done, open) = self.states.split_at_mut(first);
                    let earlier = &done[self.starts[edge.from] as usize..self.starts[edge.from + 1] as usize];
                    *work = work.saturating_sub(earlier.len());
                    let mut found = count - first;
                    is_full |= found + earlier.len() >= open.len().min(SLOTS);
                    if is_full {
                        return;
                    }
                    for &[kraft, cost] in earlier {
                        let state = [kraft + edge.kraft, cost + edge.cost];
                        let costs = graph.with_penalties(state[1], state[0]);
                        let fits = costs
                            .iter()
                            .zip(&room)
                            .fold(state[0] <= KRAFT_ONE, |fits, (cost, room)| fits & (cost <= room));
                        // A new state goes at the end, and stays if it fits. None of this can be predicted.
                        // A slot may be stale, so its state is a twin only if it has the same Kraft sum.
                        open[found] = state;
                        let slot = &mut self.slots[(state[0] >> finest) as usize % SLOTS];
                        let twin = usize::from(*slot).min(found);
                        let place = core::hint::select_unpredictable(open[twin][0] == state[0], twin, found);
                        open[place][1] = open[place][1].min(state[1]);
                        *slot = place as u16;
                        found += usize::from(fits & (place == found));
                    }
                    count = first + found;
                });
            }
            self.starts[node + 1] = count as u32;
            if is_full || *work == 0 {
                return None;
            }
        }
        Some(self.to_go.len() - 1)
    }

    /// Follows `state` back to the start. Each state is an earlier one plus an edge, and none is ever removed.
    fn walk_back(&self, graph: &Graph<'_>, mut node: usize, mut state: State, lengths: &mut [u8]) {
        while node >= NODES_PER_SITE {
            let mut found = None;
            graph.edges_into(node, &mut |edge| {
                let earlier = [state[0] - edge.kraft, state[1] - edge.cost];
                if found.is_none() && self.of(edge.from).contains(&earlier) {
                    found = Some((edge, earlier));
                }
            });
            let (edge, earlier) = found.expect("`fill` made this state from an earlier one");
            lengths[edge.from / NODES_PER_SITE..node / NODES_PER_SITE].fill(edge.length);
            (node, state) = (edge.from, earlier);
        }
    }
}
