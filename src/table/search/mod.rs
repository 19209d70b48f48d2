//! The search for lengths that make the table and the data smallest together.
//!
//! A *round* fixes a price for each token, and replaces the rule that the Kraft sum is 1 with a Lagrange multiplier,
//! `lambda`. The `trellis` then gives the cheapest lengths, whose sum is near 1, and `repair` makes it exactly 1. The
//! format stores the result, and that `outcome` has its true size and the prices for a later round. The `schedule` says
//! which rounds to run, and the highest effort ends with `exact` ones.
//!
//! Each effort starts with all the work of the one below, so it never ends with more bits. Everything is in integers,
//! and work is counted and not timed, so every CPU finds the same code.
//!
//! Where a constant's comment says what another value gains or loses, that is the mean for a table, over the sets that
//! `make bench-tables` records. To weigh a change, run the suite's `table_savings`.

mod exact;
mod moves;
mod outcome;
mod part;
mod repair;
mod schedule;
mod trellis;

use super::code::Block;
use super::draft::Draft;
use super::grammar::Grammar;
use super::spec::Spec;
use super::tokens::{Prices, TOKENS};
use super::units::{BIT, KRAFT_ONE, Kraft, kraft, larger};
use crate::memory::{Arena, bytes_for};
use core::ops::Range;
use moves::LONGEST_MOVE;
use outcome::Outcome;
use part::{Leeway, Part};
use schedule::{Restarts, Source, schedule};
use trellis::{LEAD, Trellis};

/// The sites that the rounds of effort 2 may visit, which bounds its time. Only WebP's largest alphabets get that far.
const SCHEDULE_SITES: usize = 7000;
/// Up to this many sites, an exact round takes so little of `EXACT_WORK` that a long shot may have one.
const FEW_SITES: usize = 80;
/// Effort 3 alternates restarts and exact rounds this often, since each gives the other new prices. One phase alone
/// loses 0.4 bits.
const PHASES: usize = 2;
/// The sites that the restarts of a phase visit, which sets about half of effort 3's time. Half loses 0.5 bits, and
/// twice gains 0.3.
const RESTART_SITES: usize = 35_000;
/// A round's fixed work, for its prices and its tokens' code, is taken to be that of this many sites.
const ROUND_SITES: usize = 100;
/// A tiny code has few prices to try, so it gets no more rounds than this for each site.
const RESTARTS_PER_SITE: usize = 10;
/// A restart within this many bits of the best code gets more rounds, which its twisted prices need. None loses 0.2
/// bits.
const PROMISING: u64 = 20;
/// One within this many is where the next restarts start from, so that they can cross a plateau. Both 0 and 10 lose 0.1
/// bits.
const AS_GOOD: u64 = 3;
/// The states that exact rounds may visit, which bounds the rest of effort 3's time. Half or twice changes nothing on
/// those sets, so only awkward counts get that far.
const EXACT_WORK: usize = 800_000;
/// The delta grammar has no restarts, and gives their time to its one exact round.
const DELTA_EXACT_WORK: usize = 3 * EXACT_WORK;
/// Before an exact round, `lambda` moves up or down by itself shifted right by each of these. The first two reach
/// about half of it either way, and the last is finer than the exact round's own choices of `lambda`.
const BISECTION_SHIFTS: [u32; 6] = [2, 2, 3, 4, 5, 6];
/// A complete code of DEFLATE's 30 distances has a length of at most this, so no table can do without all up to it.
const MOST_SHORTEST: u32 = 4;

/// How the best lengths are to be stored.
#[derive(Clone, Copy)]
pub(super) struct Storing {
    pub(super) prices: Prices,
    pub(super) thorough: bool,
    /// Whether the draft holds their table already.
    pub(super) is_stored: bool,
}

impl Storing {
    pub(super) const PLAIN: Self = Self { prices: Prices::USUAL, thorough: false, is_stored: false };
}

struct Search<'s, 'a> {
    block: Block<'a>,
    draft: &'s mut Draft<'a>,
    /// The codes that have two or more symbols to choose lengths for.
    parts: [Option<Part<'a>>; 2],
    trellis: Trellis<'a>,
    /// The lengths of a part's sites, from `LEAD` on.
    of_sites: &'a mut [u8],
    /// The code to be measured. It is always a sound one.
    trial: &'a mut [u8],
    best_lengths: &'s mut [u8],
    best: Outcome,
    storing: Storing,
    arena: Arena<'a>,
}

/// The most that `improve` takes.
pub(super) const fn scratch(spec: &Spec, symbols: usize, effort: u32) -> usize {
    let mut held = bytes_for::<u8>(symbols) + Trellis::SCRATCH + bytes_for::<u8>(LEAD + symbols + LONGEST_MOVE);
    let mut index = 0;
    while index < spec.parts.len() {
        let Range { start, end } = spec.parts[index];
        held += Part::scratch(if end < symbols { end } else { symbols } - start);
        index += 1;
    }
    let round = larger(Trellis::SOLVE_SCRATCH, repair::SCRATCH);
    held + if effort < 3 { round } else { larger(round, exact::scratch(symbols)) }
}

/// Replaces the plain `lengths` of `block` with the best that an `effort` of 1 or more finds.
pub(super) fn improve<'a>(
    block: Block<'a>,
    effort: u32,
    draft: &mut Draft<'a>,
    lengths: &mut [u8],
    mut arena: Arena<'a>,
) -> Storing {
    let mut parts = [None, None];
    for (part, symbols) in parts.iter_mut().zip(block.spec.parts(lengths.len())) {
        *part = Part::new(&block, symbols, lengths, &mut arena);
    }
    let trial: &mut [u8] = arena.take(lengths.len());
    trial.copy_from_slice(lengths);
    let mut search = Search {
        block,
        draft,
        parts,
        trellis: Trellis::new(block.isa, &mut arena),
        of_sites: arena.take(LEAD + lengths.len() + LONGEST_MOVE),
        trial,
        best_lengths: lengths,
        best: Outcome { bits: u64::MAX, uses: [0; TOKENS], token_lengths: [0; TOKENS] },
        storing: Storing::PLAIN,
        arena,
    };
    search.run(effort);
    search.storing
}

impl Search<'_, '_> {
    fn run(&mut self, effort: u32) {
        let dry = core::mem::replace(&mut self.draft.dry, true);
        let mut last = self.measure(&Prices::USUAL);
        // A single round nearly always wins, so its table may as well be written.
        self.draft.dry = dry || effort > 1;
        for round in schedule(self.block.spec.grammar).iter().take(SCHEDULE_SITES / self.sites().max(1)) {
            let source = if let Source::Last = round.source { &last } else { &self.best };
            let mut prices = if let Source::BestCode = round.source { source.by_code() } else { source.by_frequency() };
            round.twist.apply(&mut prices, source);
            last = self.round(&prices, round.leeway);
            if effort == 1 {
                return;
            }
        }
        self.polish();
        if effort == 2 {
            return;
        }
        // With fixed prices, an exact round is the whole answer.
        if self.block.spec.grammar == Grammar::Delta {
            self.exact_round(&Prices::USUAL, i8::MAX, &mut { DELTA_EXACT_WORK });
            return;
        }
        let (mut restarts, mut work) = (Restarts::default(), EXACT_WORK);
        (2..=self.block.limit.min(MOST_SHORTEST)).for_each(|shortest| self.try_no_shorter_than(shortest, &mut work));
        for _ in 0..PHASES {
            self.restart(&mut restarts);
            while self.exact_round(&self.best.by_code(), 1, &mut work) {}
        }
        self.polish();
    }

    fn sites(&self) -> usize {
        self.parts.iter().flatten().map(|part| part.sites.len()).sum()
    }

    /// The shortest lengths are the dearest tokens to list, and to be rid of one, both parts must change at once. So a
    /// second part that fits a code of one length gets that.
    fn try_no_shorter_than(&mut self, shortest: u32, work: &mut usize) {
        let mut prices = self.best.by_code();
        prices.0[1..shortest as usize].fill(Prices::FORBIDDEN);
        // It takes over the uses of the shorter ones.
        prices.0[shortest as usize] = prices.0[shortest as usize].min(2 * BIT as u8);
        self.trial.copy_from_slice(self.best_lengths);
        let second = self.block.spec.parts(self.trial.len()).nth(1);
        let is_flat = second.is_some_and(|symbols| self.set_flat_code(symbols, shortest));
        let set_aside = self.parts[1].take_if(|_| is_flat);

        let last = self.round(&prices, Some(Leeway { deeper: 1, pinned: 0 }));
        self.round(&last.by_code(), None);
        if self.sites() <= FEW_SITES {
            self.exact_round(&prices, 1, work);
        }
        self.parts[1] = self.parts[1].take().or(set_aside);
    }

    /// Runs rounds from many prices near the best ones, and follows up those that come close.
    fn restart(&mut self, restarts: &mut Restarts) {
        let sites = self.sites();
        let mut rounds = (RESTART_SITES / (sites + ROUND_SITES)).min(RESTARTS_PER_SITE * sites);
        let mut home = self.best;
        self.trial.copy_from_slice(self.best_lengths);
        while rounds > 0 {
            let (prices, leeway) = restarts.next(&home);
            let mut last = self.round(&prices, Some(leeway));
            rounds -= 1;
            while last.bits <= self.best.bits + PROMISING && rounds > 0 {
                let next = self.round(&last.by_code(), None);
                rounds -= 1;
                if next.bits >= last.bits {
                    break;
                }
                last = next;
            }
            if last.bits <= self.best.bits + AS_GOOD {
                home = last;
            }
        }
    }

    fn round(&mut self, prices: &Prices, leeway: Option<Leeway>) -> Outcome {
        for part in self.parts.iter_mut().flatten() {
            leeway.inspect(|&leeway| part.set_leeway(leeway, self.best_lengths));
            self.trellis.set_prices(part, prices);
            let sum = self.trellis.solve(part, self.of_sites, self.arena.scope());
            let (lengths, isa) = (&mut self.of_sites[LEAD..][..part.sites.len() + LONGEST_MOVE], self.block.isa);
            lengths[part.sites.len()..].fill(0);
            if sum == KRAFT_ONE
                || repair::by_moves(isa, part, prices, lengths, sum, self.arena.scope())
                || repair::by_building(isa, part, lengths, self.arena.scope())
            {
                part.scatter(lengths, self.trial);
            }
            part.adjust_lambda(sum);
        }
        self.measure(prices)
    }

    /// Finds the cheapest code at `prices`, as far as `work` goes. Tells whether that is better.
    fn exact_round(&mut self, prices: &Prices, deeper: i8, work: &mut usize) -> bool {
        let bits = self.best.bits;
        for part in self.parts.iter_mut().flatten() {
            part.set_leeway(Leeway { deeper, pinned: 0 }, self.best_lengths);
            self.trellis.set_prices(part, prices);
            // The bounds are tightest at the `lambda` where the Kraft sum crosses 1.
            for shift in BISECTION_SHIFTS {
                let sum = self.trellis.solve(part, self.of_sites, self.arena.scope());
                let change = part.lambda >> shift;
                part.lambda = if sum > KRAFT_ONE { part.lambda + change } else { part.lambda - change };
            }
            let lengths = &mut self.of_sites[LEAD..][..part.sites.len()];
            if exact::solve(part, prices, lengths, work, self.arena.scope()) {
                part.scatter(lengths, self.trial);
            }
        }
        self.measure(prices).bits < bits
    }

    /// Tries what no round would: codes of one length, and the best code's table with more care.
    fn polish(&mut self) {
        if self.block.spec.grammar == Grammar::Delta {
            return;
        }
        self.block.spec.parts(self.trial.len()).for_each(|symbols| self.try_flat_codes(symbols));
        self.trial.copy_from_slice(self.best_lengths);
        self.draft.thorough = true;
        self.measure(&self.best.by_code());
        self.draft.thorough = false;
    }

    /// Such a code may take one token, or for a part that is hardly used, the tokens that the other has already.
    fn try_flat_codes(&mut self, symbols: Range<usize>) {
        let needed = symbols.clone().filter(|&symbol| self.block.needs_code(symbol)).count();
        // Twice the codewords that are needed cost a bit for each symbol in the data, which only tiny parts can repay.
        let longest = symbols.len().min((2 * needed).max(1 << MOST_SHORTEST)).ilog2().min(self.block.limit);
        for length in needed.max(2).next_power_of_two().ilog2()..=longest {
            self.trial.copy_from_slice(self.best_lengths);
            if !self.set_flat_code(symbols.clone(), length) {
                continue;
            }
            self.measure(&self.best.by_code());
            if self.block.spec.grammar.remembers() {
                let mut singles = Prices([Prices::FORBIDDEN; TOKENS]);
                singles.0[length as usize] = 0;
                self.measure(&singles);
                self.measure(&Prices::USUAL);
            }
        }
    }

    /// Gives consecutive `symbols` a complete code of one `length`, if that can reach all that need a code.
    ///
    /// It goes past the last of those only in DEFLATE, whose parts hold just the symbols that every stream may have.
    /// Elsewhere the top of the alphabet can be forbidden, as the longest distances are in large-window Brotli.
    #[inline(never)]
    fn set_flat_code(&mut self, symbols: Range<usize>, length: u32) -> bool {
        let needs_code = |symbol: &usize| -> bool { self.block.needs_code(*symbol) };
        let end = symbols.clone().rfind(needs_code).map_or(0, |last| last + 1);
        let start = end.saturating_sub(1 << length).max(symbols.start);
        let may_end_there = start + (1 << length) == end || self.block.spec.grammar == Grammar::Deflate;
        let reaches = may_end_there && (symbols.start..start).find(needs_code).is_none();
        if reaches {
            self.trial[symbols].fill(0);
            self.trial[start..][..1 << length].fill(length as u8);
        }
        reaches
    }

    /// Whether the trial's codes are complete and within the limit, and leave out no symbol that needs a code.
    fn is_sound(&self) -> bool {
        let Self { block, trial, .. } = self;
        block.spec.parts(trial.len()).all(|mut symbols| {
            trial[symbols.clone()].iter().map(|&length| kraft(length)).sum::<Kraft>() == KRAFT_ONE
                && symbols.all(|symbol| {
                    (u32::from(block.needs_code(symbol))..=block.limit).contains(&u32::from(trial[symbol]))
                })
        })
    }

    /// Stores the trial lengths, and keeps them if they are the best yet.
    #[inline(never)]
    fn measure(&mut self, prices: &Prices) -> Outcome {
        debug_assert!(self.is_sound());
        self.draft.out.clear();
        (self.block.spec.store)(self.draft, self.trial, prices);
        let bits = u64::from(self.draft.out.bits()) + self.block.data_bits(self.trial);
        let outcome = Outcome { bits, uses: self.draft.uses, token_lengths: self.draft.token_lengths };
        let is_best = bits < self.best.bits;
        if is_best {
            self.best_lengths.copy_from_slice(self.trial);
            (self.best, self.storing) =
                (outcome, Storing { prices: *prices, thorough: self.draft.thorough, is_stored: false });
        }
        self.storing.is_stored = is_best && !self.draft.dry;
        outcome
    }
}
