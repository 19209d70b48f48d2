//! The cheapest way to spell one run of equal lengths, in the tokens of DEFLATE, WebP or Brotli.

use super::prices::{EXTRA_BITS, FEW_ZEROS, MANY_ZEROS, Prices, REPEAT};
use super::spec::Grammar;

/// An *item* is a token with its extra bits, in a byte: a length, or one of these plus the extra bits.
pub(super) const FIRST_ITEMS: [u8; 3] = [16, 20, 28];
/// The shortest and the longest run of each token from `REPEAT` on.
pub(super) const SHORTEST: [usize; 3] = [3, 3, 11];
pub(super) const LONGEST: [usize; 3] = [6, 10, 138];

/// The tokens that spell one run of equal lengths.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) price: i32,
    singles: usize,
    /// How many of each token from `REPEAT` on.
    runs: [usize; 3],
}

impl Plan {
    /// For `count` lengths of `length`. It is `known` if a repeat would copy it already.
    pub(super) fn cheapest(grammar: Grammar, prices: &Prices, length: u8, count: usize, known: bool) -> Self {
        let single = prices.of(length.into());
        let singles = |count: usize| Self { price: single * count as i32, singles: count, runs: [0; 3] };
        let with = |mut plan: Self, token: usize, count: usize| -> Self {
            plan.price += prices.of(token) * count as i32;
            plan.runs[token - REPEAT] += count;
            plan
        };
        // A repeat needs a single before it, unless the length is known. That goes for DEFLATE's zeros too, even after
        // a run of them: there some decoders would copy the last length that is not zero.
        let lead = usize::from(!known);
        let repeated = |count: usize| -> Self {
            let rest = count.saturating_sub(lead);
            if rest < 3 || length == 0 && grammar != Grammar::Deflate {
                return singles(count);
            }
            singles(count).or(with(singles(lead + rest % 6), REPEAT, rest / 6)).or(with(
                singles(lead),
                REPEAT,
                rest.div_ceil(6),
            ))
        };
        match grammar {
            _ if count < 3 => singles(count),
            Grammar::Brotli => {
                let (token, rest) = if length == 0 { (FEW_ZEROS, count) } else { (REPEAT, count - lead) };
                let (mut best, mut tokens, mut reach) = (singles(count), 0, 2);
                while reach < rest {
                    (tokens, reach) = (tokens + 1, ((reach - 1) << EXTRA_BITS[token - REPEAT]) + 2);
                    best = best.or(with(singles(count - reach.min(rest)), token, tokens));
                }
                best
            }
            Grammar::Deflate | Grammar::Webp if length > 0 => repeated(count),
            Grammar::Deflate | Grammar::Webp => {
                let mut best = repeated(count).or(with(singles(0), FEW_ZEROS, count.div_ceil(10)));
                if count >= SHORTEST[2] {
                    best = best.or(with(repeated(count % 10), FEW_ZEROS, count / 10));
                    best = best.or(with(singles(0), MANY_ZEROS, count.div_ceil(138)));
                }
                if count > LONGEST[2] {
                    let rest = count % 138;
                    let tail = repeated(rest).or(with(singles(0), FEW_ZEROS, rest.div_ceil(10)));
                    best = best.or(with(tail, MANY_ZEROS, count / 138));
                }
                best
            }
            _ => singles(count),
        }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        if other.price < self.price { other } else { self }
    }

    /// Writes the items of the `count` lengths, and returns how many they are.
    pub(super) fn spell(self, grammar: Grammar, length: u8, count: usize, items: &mut [u8]) -> usize {
        let total = self.singles + self.runs.iter().sum::<usize>();
        let items = &mut items[..total];
        if grammar == Grammar::Brotli {
            // The extra bits are the digits of the count, highest first.
            let (run, mut rest) = (usize::from(length == 0), (count - self.singles).saturating_sub(2));
            items[..self.singles].fill(length);
            for item in items[self.singles..].iter_mut().rev() {
                *item = FIRST_ITEMS[run] + ((rest - 1) % (1 << EXTRA_BITS[run])) as u8;
                rest = (rest - 1) >> EXTRA_BITS[run];
            }
            return total;
        }
        let mut spare =
            count - self.singles - self.runs.iter().zip(SHORTEST).map(|(runs, least)| runs * least).sum::<usize>();
        let mut next = 0;
        for run in (0..3).rev() {
            if run == 0 {
                items[next..][..self.singles].fill(length);
                next += self.singles;
            }
            for _ in 0..self.runs[run] {
                let extra = spare.min(LONGEST[run] - SHORTEST[run]);
                items[next] = FIRST_ITEMS[run] + extra as u8;
                (spare, next) = (spare - extra, next + 1);
            }
        }
        total
    }
}
