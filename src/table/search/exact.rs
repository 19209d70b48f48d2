//! The cheapest complete code under fixed prices, by a dynamic program that has the Kraft sum in its state.
//!
//! A *node* is a number of sites and a lane of the trellis, or the *hub* that all its lanes lead to. Each node keeps
//! the least cost of every Kraft sum that reaches it. For any price of Kraft, the trellis from a node to the end bounds
//! what is still to pay; a state is dropped if, at any of a few prices, it cannot finish within a ceiling. The ceiling
//! starts at the best such bound, and rises until a path ends at a sum of 1 or the work runs out.

use super::part::{DEEPEST, FULL, MARGIN, Part, kraft};
use super::trellis::zeros_price;
use crate::memory::Arena;
use crate::simd::row::LANES;
use crate::table::prices::{BIT, Prices, REPEAT};
use crate::table::spec::{FIRST_REMEMBERED, Grammar};

const HUB: usize = LANES;
const NODES_PER_SITE: usize = LANES + 1;
/// The prices of Kraft, in 64ths of the part's.
const SCALES: [u64; 5] = [64, 60, 68, 50, 80];
/// Costs are in eighths of a bit, and fit 32 bits below this total count. Tables hardly matter past it.
const MAX_TOTAL: u64 = 1 << 23;
/// A site takes no length that costs this much over its best, unless it is next to that one.
const FAR: u64 = 20 * BIT as u64;
const SLOTS: usize = 1 << 16;
/// The bytes for nodes and states.
const MEMORY: usize = 3800 << 10;
const NEVER: i64 = i64::MAX / 4;

/// A cost with the rent of a Kraft sum at each price, in units that make the rent whole.
type Bounds = [i64; SCALES.len()];
/// A Kraft sum and its cost.
type State = [i32; 2];

#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    length: u8,
    cost: i32,
    kraft: i32,
}

struct Graph<'a> {
    part: &'a Part<'a>,
    prices: &'a Prices,
    /// For each site, a bit for each lane that it may take.
    allowed: &'a [u16],
    lambdas: Bounds,
    /// The first node, besides its hub.
    start: Option<usize>,
}

struct Table<'a> {
    to_go: &'a [Bounds],
    /// Each node's states end where the next one's start.
    starts: &'a mut [u32],
    /// The cheapest way to each node, at the first price.
    so_far: &'a [i64],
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
    if *work == 0 || part.total(0..sites) >= MAX_TOTAL || part.lambda >= 1 << 32 {
        return false;
    }
    let allowed: &mut [u16] = arena.take(sites);
    allowed.iter_mut().enumerate().for_each(|(site, allowed)| *allowed = allowed_lanes(part, site));
    let start = part.grammar.remembers().then_some(FIRST_REMEMBERED.into());
    let graph = Graph { part, prices, allowed, lambdas: SCALES.map(|scale| (part.lambda * scale / 64) as i64), start };

    let nodes = (sites + 1) * NODES_PER_SITE;
    let to_go: &mut [Bounds] = arena.take(nodes);
    graph.fill_to_go(to_go, work);
    let so_far: &mut [i64] = arena.take(nodes);
    graph.fill_so_far(to_go, so_far);
    let (starts, slots) = (arena.take(nodes + 1), arena.take(SLOTS));
    let states = arena.take((MEMORY - nodes * (size_of::<Bounds>() + 8 + 4)) / size_of::<State>());
    let mut table = Table { to_go, so_far, starts, slots, states };
    table.slots.fill(0);

    let bound = |price: usize| -> i64 {
        let first = to_go[HUB][price].min(to_go[start.unwrap_or(HUB)][price]);
        (first >> DEEPEST) - graph.lambdas[price]
    };
    let floor = (0..SCALES.len()).map(bound).max().unwrap_or(0);
    let mut slack = i64::from(BIT);
    while floor < i32::MAX.into() && slack < 1000 * i64::from(BIT) {
        let Some(ends) = table.fill(&graph, floor + slack, work) else { break };
        if let Some(&state) = table.of(ends).iter().find(|state| state[0] == FULL) {
            table.walk_back(&graph, ends, state, lengths);
            return true;
        }
        slack += (slack / 4).max(3 * i64::from(BIT) / 4);
    }
    false
}

fn allowed_lanes(part: &Part<'_>, site: usize) -> u16 {
    if part.sites[site].must_be_zero() {
        return 1;
    }
    let (weight, first) = (u64::from(part.count(site)) * BIT as u64, part.base.max(1));
    let cost = |length: u8| -> u64 { weight * u64::from(length) + part.rent(length.into()) };
    let best = (first..=part.limit).min_by_key(|&length| cost(length)).unwrap_or(first);
    let near = (first..=part.limit).filter(|&length| length.abs_diff(best) <= 1 || cost(length) <= cost(best) + FAR);
    near.fold(part.sites[site].may_be_zero().into(), |lanes, length| lanes | 1 << (length - part.base))
}

impl Graph<'_> {
    #[inline(always)]
    fn with_rents(&self, cost: i32, kraft: i32) -> Bounds {
        self.lambdas.map(|lambda| (i64::from(cost) << DEEPEST) + lambda * i64::from(kraft))
    }

    /// Calls `visit` on each edge into `node`.
    #[inline(never)]
    fn edges_into(&self, node: usize, visit: &mut dyn FnMut(Edge)) {
        let (end, lane, grammar) = (node / NODES_PER_SITE, node % NODES_PER_SITE, self.part.grammar);
        let mut edge = |sites: usize, lane: usize, length: u8, cost: i32| {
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
        let data = |site: usize| -> i32 { self.part.count(site) as i32 * BIT * i32::from(length) };
        let allows = |site: usize| -> bool { self.allowed[site] >> lane & 1 != 0 };

        if grammar == Grammar::Steps {
            if last == 0 && allows(0) {
                edge(1, HUB, length, data(0));
            } else if allows(last) {
                let earlier = (0..LANES).filter(|earlier| self.allowed[last - 1] >> earlier & 1 != 0);
                earlier
                    .for_each(|earlier| edge(1, earlier, length, data(last) + 2 * BIT * earlier.abs_diff(lane) as i32));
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
                Grammar::Brotli => 40,
                _ => 6,
            };
            let mut cost = 0;
            for sites in (1..=end.min(longest)).take_while(|sites| allows(end - sites)) {
                cost += data(end - sites) + i32::from(matches!(sites, 3 | 7 | 23)) * self.prices.of(REPEAT);
                if sites >= 3 {
                    edge(sites, lane, length, cost);
                }
            }
        }
        if self.part.sites[last].may_be_zero() && (grammar.remembers() || lane == 0) {
            if grammar.remembers() {
                edge(1, lane, 0, self.prices.of(0));
            }
            let stretch = usize::from(self.part.sites[last].offset) + 1;
            for sites in (stretch.saturating_sub(MARGIN).max(3)..=stretch).rev() {
                if let Some(price) = zeros_price(&self.part.sites[end - sites]) {
                    edge(sites, if grammar.remembers() { lane } else { HUB }, 0, price);
                }
            }
        }
    }

    fn is_first(&self, node: usize) -> bool {
        node == HUB || Some(node) == self.start
    }

    fn fill_so_far(&self, to_go: &[Bounds], so_far: &mut [i64]) {
        for node in 0..so_far.len() {
            let mut least = if self.is_first(node) { 0 } else { NEVER };
            if to_go[node][0] < NEVER {
                self.edges_into(node, &mut |edge| {
                    least = least.min(so_far[edge.from] + self.with_rents(edge.cost, edge.kraft)[0])
                });
            }
            so_far[node] = least;
        }
    }

    /// The cheapest way from each node to the last, at each price.
    fn fill_to_go(&self, to_go: &mut [Bounds], work: &mut usize) {
        to_go.fill([NEVER; SCALES.len()]);
        to_go[to_go.len() - 1] = [0; SCALES.len()];
        for node in (0..to_go.len()).rev() {
            let rest = to_go[node];
            if rest[0] < NEVER {
                self.edges_into(node, &mut |edge| {
                    let (costs, from) = (self.with_rents(edge.cost, edge.kraft), &mut to_go[edge.from]);
                    *from = core::array::from_fn(|price| from[price].min(costs[price] + rest[price]));
                    *work = work.saturating_sub(3);
                });
            }
        }
    }
}

impl Table<'_> {
    fn of(&self, node: usize) -> &[State] {
        &self.states[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// Finds the states of all paths that may end within `ceiling`. Returns the last node, unless work or room ran out.
    fn fill(&mut self, graph: &Graph<'_>, ceiling: i64, work: &mut usize) -> Option<usize> {
        let limits = graph.lambdas.map(|lambda| (ceiling + lambda) << DEEPEST);
        let finest = DEEPEST - u32::from(graph.part.limit);
        let (mut count, mut is_full) = (0, false);
        *work = work.saturating_sub(self.to_go.len());
        for node in 0..self.to_go.len() {
            let first = count;
            self.starts[node] = first as u32;
            let room: Bounds = core::array::from_fn(|price| limits[price] - self.to_go[node][price]);
            if graph.is_first(node) {
                (self.states[count], count) = ([0, 0], count + 1);
            } else if self.so_far[node] <= room[0] {
                graph.edges_into(node, &mut |edge| {
                    *work = work.saturating_sub(1);
                    if self.so_far[edge.from] + graph.with_rents(edge.cost, edge.kraft)[0] > room[0] {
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
                        let costs = graph.with_rents(state[1], state[0]);
                        let fits =
                            costs.iter().zip(&room).fold(state[0] <= FULL, |fits, (cost, room)| fits & (cost <= room));
                        // A new state goes at the end, and stays if it fits. None of this can be predicted.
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

    fn walk_back(&self, graph: &Graph<'_>, mut node: usize, mut state: State, lengths: &mut [u8]) {
        while node >= NODES_PER_SITE {
            let mut found = None;
            graph.edges_into(node, &mut |edge| {
                let earlier = [state[0] - edge.kraft, state[1] - edge.cost];
                if found.is_none() && self.of(edge.from).contains(&earlier) {
                    found = Some((edge, earlier));
                }
            });
            let Some((edge, earlier)) = found else { return };
            lengths[edge.from / NODES_PER_SITE..node / NODES_PER_SITE].fill(edge.length);
            (node, state) = (edge.from, earlier);
        }
    }
}
