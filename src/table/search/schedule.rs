//! The rounds that each effort runs, and the prices that each starts from.
//!
//! Prices and tokens confirm each other: a token that is used gets cheap, and so stays in use. So most rounds *twist*
//! the prices that they start from, to leave the code that the last round settled on.

use super::outcome::{LEAST_PRICE, Outcome};
use super::part::Leeway;
use crate::table::grammar::Grammar;
use crate::table::tokens::{Prices, REPEAT, TOKENS};
use crate::table::units::BIT;

/// A repeat's price when runs are to be drawn out: that of a token with nearly a third of all uses. Without it, effort
/// 1 loses 10 bits.
const CHEAP_REPEAT: u8 = 7 * BIT as u8 / 4;
/// What a zero is charged for parting a run, which then needs another repeat and its two extra bits. Without it, effort
/// 2 loses 0.7 bits.
const ZERO_SURCHARGE: u8 = 2 * BIT as u8;
/// What a token that is used once is charged: the three bits of its place, and one for the room that it takes in the
/// tokens' code.
const RARE_SURCHARGE: u8 = 4 * BIT as u8;
/// Most rounds pin the heavy symbols of up to this length: each holds a sixteenth of the Kraft sum or more. At effort
/// 1, pinning none loses 0.5 bits, and 6 loses 1.3.
const PINNED: u8 = 4;

/// Whose tokens give the prices.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// Those of the last round, by their frequencies.
    Last,
    /// Those of the best code so far, by their frequencies.
    Best,
    /// The same, by the lengths of their codes.
    BestCode,
}

#[derive(Clone, Copy)]
pub(super) enum Twist {
    None,
    /// The plain code has few runs, so it overprices them.
    CheapRepeat,
    /// Gives codes to lone unused symbols, which joins the runs around them.
    DearZero,
    /// A token that is used once must pay for its own place in the table.
    DearRare,
    /// Draws lengths toward the commonest ones.
    Sharpen,
    Forbid(usize),
    /// Adds a `Price` to a token's.
    Add(usize, i8),
}

#[derive(Clone, Copy)]
pub(super) struct Round {
    pub(super) source: Source,
    pub(super) twist: Twist,
    /// `None` keeps the last round's, and its `lambda`.
    pub(super) leeway: Option<Leeway>,
}

const fn fresh(source: Source, twist: Twist, deeper: i8, pinned: u8) -> Round {
    Round { source, twist, leeway: Some(Leeway { deeper, pinned }) }
}

const fn again(twist: Twist) -> Round {
    Round { source: Source::Last, twist, leeway: None }
}

/// The first round must do most alone, so it makes runs. The next three join them across zeros, and the last two drop
/// rare tokens.
const RUNS: &[Round] = &[
    fresh(Source::Best, Twist::CheapRepeat, 1, PINNED),
    fresh(Source::BestCode, Twist::DearZero, 1, PINNED),
    again(Twist::None),
    again(Twist::DearZero),
    fresh(Source::BestCode, Twist::DearRare, 1, PINNED),
    fresh(Source::Best, Twist::DearRare, -1, PINNED),
];
/// Each length in use costs bits in the FSE header too, so a shallower code is often smaller.
const SINGLES: &[Round] = &[
    fresh(Source::Best, Twist::Sharpen, -1, PINNED),
    fresh(Source::Best, Twist::Sharpen, 0, PINNED),
    again(Twist::Sharpen),
    fresh(Source::Best, Twist::Sharpen, -1, PINNED),
];
/// The prices are fixed, so only the leeway can change.
const DELTAS: &[Round] = &[
    fresh(Source::Best, Twist::None, 2, 0),
    again(Twist::None),
    fresh(Source::Best, Twist::None, 2, PINNED),
    again(Twist::None),
];

/// The rounds of effort 2. Effort 1 runs the first.
pub(super) fn schedule(grammar: Grammar) -> &'static [Round] {
    match grammar {
        Grammar::Single => SINGLES,
        Grammar::Delta => DELTAS,
        _ => RUNS,
    }
}

impl Twist {
    /// The prices are from `outcome`.
    pub(super) fn apply(self, Prices(prices): &mut Prices, outcome: &Outcome) {
        match self {
            Self::None => {}
            Self::CheapRepeat => prices[REPEAT] = prices[REPEAT].min(CHEAP_REPEAT),
            Self::DearZero => prices[0] = prices[0].saturating_add(ZERO_SURCHARGE),
            Self::DearRare => {
                let rare = prices[..TOKENS - 1].iter_mut().zip(outcome.uses).filter(|(_, uses)| *uses <= 1);
                rare.for_each(|(price, _)| *price = price.saturating_add(RARE_SURCHARGE));
            }
            Self::Sharpen => {
                let least = prices[1..REPEAT].iter().copied().min().unwrap_or(0);
                prices[1..REPEAT].iter_mut().for_each(|price| *price = price.saturating_add((*price - least) / 2));
            }
            Self::Forbid(token) => prices[token] = Prices::FORBIDDEN,
            Self::Add(token, more) => prices[token] = prices[token].saturating_add_signed(more).max(LEAST_PRICE),
        }
    }
}

/// The restarts of effort 3. They are drawn from one fixed sequence, so the same counts give the same code.
#[derive(Default)]
pub(super) struct Restarts(u32);

impl Restarts {
    /// A linear congruential generator, with the constants of Numerical Recipes. Only its high bits are good.
    fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((self.0 >> 16) * bound) >> 16
    }

    /// Prices near those of `outcome`, and a leeway: one to four twists, of which a quarter are the schedule's own, and
    /// the rest forbid a token or move its price by half a bit to three bits. The odds aim at variety, and no more.
    pub(super) fn next(&mut self, outcome: &Outcome) -> (Prices, Leeway) {
        let mut prices = if self.below(2) == 0 { outcome.by_frequency() } else { outcome.by_code() };
        for _ in 0..=self.below(4) {
            // Mostly a token that is in use.
            let mut token = self.below(TOKENS as u32) as usize;
            while outcome.uses[token] == 0 && self.below(4) > 0 {
                token = self.below(TOKENS as u32) as usize;
            }
            let twist = match self.below(12) {
                0 => Twist::DearZero,
                1 => Twist::DearRare,
                2 => Twist::Sharpen,
                kind if kind % 3 == 0 => Twist::Forbid(token),
                kind if kind % 3 == 1 => Twist::Add(token, -4 - self.below(20) as i8),
                _ => Twist::Add(token, 4 + self.below(16) as i8),
            };
            twist.apply(&mut prices, outcome);
        }
        (prices, Leeway { deeper: self.below(4) as i8 - 1, pinned: self.below(6) as u8 })
    }
}
