//! The search for lengths that make the table and the data smallest together.
//!
//! A *round* fixes a price for each token and one for the Kraft sum. The `trellis` then gives the cheapest lengths,
//! whose sum is near 1, and `repair` makes it exactly 1. The format stores the result, which tells its true size and
//! the prices for a later round. `steps` says which rounds to run, and the highest effort ends with `exact`.
//!
//! Each effort starts with all the work of the one below, so it never ends with more bits. Everything is in integers,
//! and work is counted and not timed, so every CPU finds the same code.

mod exact;
mod moves;
mod part;
mod repair;
mod steps;
mod trellis;

use super::code::Block;
use super::draft::Draft;
use super::prices::{BIT, Prices, TOKENS, log2};
use super::spec::Grammar;
use crate::memory::Arena;
use core::ops::Range;
use moves::MAX_SHIFT;
use part::{FULL, Frame, Part};
use steps::{Restarts, Source, schedule};
use trellis::{LEAD, Trellis};

/// The sites that the rounds of effort 2 may visit. Only the largest alphabets of WebP get that far.
const SCHEDULE_SITES: usize = 7000;
/// Up to this many sites, an exact round costs little.
const FEW_SITES: usize = 80;
/// Effort 3 alternates restarts and exact rounds this often.
const PHASES: usize = 2;
/// The sites that the restarts of a phase visit. A round also costs as much as `ROUND_SITES` more.
const RESTART_SITES: usize = 35_000;
const ROUND_SITES: usize = 100;
/// A restart within this many bits of the best code gets more rounds.
const PROMISING: u64 = 20;
/// One within this many is where the next restarts start from.
const AS_GOOD: u64 = 3;
/// The states that exact rounds may visit.
const EXACT_WORK: usize = 800_000;

/// How the best lengths are to be stored.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    pub(super) prices: Prices,
    pub(super) thorough: bool,
    /// Whether the draft holds their table already.
    pub(super) is_stored: bool,
}

impl Recipe {
    pub(super) const PLAIN: Self = Self { prices: Prices::USUAL, thorough: false, is_stored: false };
}

/// What was learnt from storing a code.
#[derive(Clone, Copy)]
struct Outcome {
    bits: u64,
    uses: [u32; TOKENS],
    token_lengths: [u8; TOKENS],
}

impl Outcome {
    /// What a token that is not in use costs over the rarest: its place in the table.
    const NEW: u8 = 3 * BIT as u8;

    /// Each token's information, and its share of its place in the table.
    #[inline(never)]
    fn by_frequency(&self) -> Prices {
        let all = log2(self.uses.iter().sum::<u32>().max(1));
        Prices(self.uses.map(|uses| {
            let price = ((all - log2(uses.max(1)) + 16) / 32) as u8;
            (price + [Self::NEW, 16, 8, 5, 4, 3, 2, 2].get(uses as usize).copied().unwrap_or(0)).max(BIT as u8 / 2)
        }))
    }

    #[inline(never)]
    fn by_code(&self) -> Prices {
        match self.token_lengths.iter().copied().max().unwrap_or(0) * BIT as u8 {
            0 => self.by_frequency(),
            most => {
                Prices(self.token_lengths.map(|length| if length == 0 { most + Self::NEW } else { length * BIT as u8 }))
            }
        }
    }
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
    recipe: Recipe,
    arena: Arena<'a>,
}

/// Replaces the plain `lengths` of `block` with the best that an `effort` of 1 or more finds.
pub(super) fn improve<'a>(
    block: Block<'a>,
    effort: u32,
    draft: &mut Draft<'a>,
    lengths: &mut [u8],
    mut arena: Arena<'a>,
) -> Recipe {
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
        of_sites: arena.take(LEAD + lengths.len() + MAX_SHIFT),
        trial,
        best_lengths: lengths,
        best: Outcome { bits: u64::MAX, uses: [0; TOKENS], token_lengths: [0; TOKENS] },
        recipe: Recipe::PLAIN,
        arena,
    };
    search.run(effort);
    search.recipe
}

impl Search<'_, '_> {
    fn run(&mut self, effort: u32) {
        let dry = core::mem::replace(&mut self.draft.dry, true);
        let mut last = self.measure(&Prices::USUAL);
        // A single round nearly always wins, so its table may as well be written.
        self.draft.dry = dry || effort > 1;
        for step in schedule(self.block.spec.grammar).iter().take(SCHEDULE_SITES / self.sites().max(1)) {
            let source = if let Source::Last = step.source { &last } else { &self.best };
            let mut prices = if let Source::BestCode = step.source { source.by_code() } else { source.by_frequency() };
            step.twist.apply(&mut prices, source);
            last = self.round(&prices, step.frame);
            if effort == 1 {
                return;
            }
        }
        self.polish();
        if effort == 2 {
            return;
        }
        // With fixed prices, an exact round is the whole answer.
        if self.block.spec.grammar == Grammar::Steps {
            self.exact_round(&Prices::USUAL, i8::MAX, &mut (3 * EXACT_WORK));
            return;
        }
        let (mut restarts, mut work) = (Restarts::default(), EXACT_WORK);
        (2..=self.block.limit.min(4)).for_each(|shortest| self.try_no_shorter_than(shortest, &mut work));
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
        prices.0[shortest as usize] = prices.0[shortest as usize].min(2 * BIT as u8);
        self.trial.copy_from_slice(self.best_lengths);
        let second = self.block.spec.parts(self.trial.len()).nth(1);
        let is_flat = second.is_some_and(|symbols| self.set_flat_code(symbols, shortest));
        let set_aside = self.parts[1].take_if(|_| is_flat);

        let last = self.round(&prices, Some(Frame { deeper: 1, pinned: 0 }));
        self.round(&last.by_code(), None);
        if self.sites() <= FEW_SITES {
            self.exact_round(&prices, 1, work);
        }
        self.parts[1] = self.parts[1].take().or(set_aside);
    }

    /// Runs rounds from many prices near the best ones, and follows up those that come close.
    fn restart(&mut self, restarts: &mut Restarts) {
        let sites = self.sites();
        let mut rounds = (RESTART_SITES / (sites + ROUND_SITES)).min(10 * sites);
        let mut home = self.best;
        self.trial.copy_from_slice(self.best_lengths);
        while rounds > 0 {
            let (prices, frame) = restarts.next(&home);
            let mut last = self.round(&prices, Some(frame));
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

    fn round(&mut self, prices: &Prices, frame: Option<Frame>) -> Outcome {
        for part in self.parts.iter_mut().flatten() {
            frame.inspect(|&frame| part.set_frame(frame, self.best_lengths));
            self.trellis.set_prices(part, prices);
            let sum = self.trellis.solve(part, self.of_sites, self.arena.scope());
            let (lengths, isa) = (&mut self.of_sites[LEAD..][..part.sites.len() + MAX_SHIFT], self.block.isa);
            lengths[part.sites.len()..].fill(0);
            if sum == FULL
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
            part.set_frame(Frame { deeper, pinned: 0 }, self.best_lengths);
            self.trellis.set_prices(part, prices);
            // The bounds are tightest at the price where the Kraft sum crosses 1.
            for halvings in [2, 2, 3, 4, 5, 6] {
                let sum = self.trellis.solve(part, self.of_sites, self.arena.scope());
                let step = part.lambda >> halvings;
                part.lambda = if sum > FULL { part.lambda + step } else { part.lambda - step };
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
        if self.block.spec.grammar == Grammar::Steps {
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
        let longest = symbols.len().min((2 * needed).max(16)).ilog2().min(self.block.limit);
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

    /// Stores the trial lengths, and keeps them if they are the best yet.
    #[inline(never)]
    fn measure(&mut self, prices: &Prices) -> Outcome {
        self.draft.out.clear();
        (self.block.spec.store)(self.draft, self.trial, prices);
        let bits = u64::from(self.draft.out.bits()) + self.block.data_bits(self.trial);
        let outcome = Outcome { bits, uses: self.draft.uses, token_lengths: self.draft.token_lengths };
        let is_best = bits < self.best.bits;
        if is_best {
            self.best_lengths.copy_from_slice(self.trial);
            (self.best, self.recipe) =
                (outcome, Recipe { prices: *prices, thorough: self.draft.thorough, is_stored: false });
        }
        self.recipe.is_stored = is_best && !self.draft.dry;
        outcome
    }
}
