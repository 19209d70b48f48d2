//! The cheapest tokens for one run of equal lengths, in DEFLATE, WebP or Brotli.

use super::grammar::Grammar;
use super::tokens::{EXTRA_BITS, FEW_ZEROS, FIRST_ITEMS, LONGEST, MANY_ZEROS, Prices, REPEAT, SHORTEST, SHORTEST_RUN};
use super::units::Price;

/// How many of each token stand for the run. A *single* is the token of its length.
#[derive(Clone, Copy)]
pub(super) struct RunParse {
    pub(super) price: Price,
    singles: usize,
    /// How many of each token from `REPEAT` on.
    runs: [usize; 3],
}

impl RunParse {
    /// For `count` lengths of `length`. It is `known` if a repeat would copy it already.
    pub(super) fn cheapest(grammar: Grammar, prices: &Prices, length: u8, count: usize, known: bool) -> Self {
        let [most_repeated, few_zeros, many_zeros] = LONGEST;
        let single = prices.of(length.into());
        let singles = |count: usize| Self { price: single * count as Price, singles: count, runs: [0; 3] };
        let with = |mut parse: Self, token: usize, count: usize| -> Self {
            parse.price += prices.of(token) * count as Price;
            parse.runs[token - REPEAT] += count;
            parse
        };
        // A repeat needs a single before it, unless the length is known. That goes for DEFLATE's zeros too, even after
        // a run of them: there some decoders would copy the last length that is not zero.
        let lead = usize::from(!known);
        let repeated = |count: usize| -> Self {
            let rest = count.saturating_sub(lead);
            if rest < SHORTEST_RUN || length == 0 && grammar != Grammar::Deflate {
                return singles(count);
            }
            singles(count).or(with(singles(lead + rest % most_repeated), REPEAT, rest / most_repeated)).or(with(
                singles(lead),
                REPEAT,
                rest.div_ceil(most_repeated),
            ))
        };
        match grammar {
            _ if count < SHORTEST_RUN => singles(count),
            Grammar::Brotli => {
                let (token, rest) = if length == 0 { (FEW_ZEROS, count) } else { (REPEAT, count - lead) };
                // `reach` is the longest run of that many `tokens`.
                let (mut best, mut tokens, mut reach) = (singles(count), 0, 2);
                while reach < rest {
                    (tokens, reach) = (tokens + 1, ((reach - 1) << EXTRA_BITS[token - REPEAT]) + 2);
                    best = best.or(with(singles(count - reach.min(rest)), token, tokens));
                }
                best
            }
            Grammar::Deflate | Grammar::Webp if length > 0 => repeated(count),
            Grammar::Deflate | Grammar::Webp => {
                let mut best = repeated(count).or(with(singles(0), FEW_ZEROS, count.div_ceil(few_zeros)));
                if count >= SHORTEST[2] {
                    best = best.or(with(repeated(count % few_zeros), FEW_ZEROS, count / few_zeros));
                    best = best.or(with(singles(0), MANY_ZEROS, count.div_ceil(many_zeros)));
                }
                if count > many_zeros {
                    let rest = count % many_zeros;
                    let tail = repeated(rest).or(with(singles(0), FEW_ZEROS, rest.div_ceil(few_zeros)));
                    best = best.or(with(tail, MANY_ZEROS, count / many_zeros));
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
    pub(super) fn write(self, grammar: Grammar, length: u8, count: usize, items: &mut [u8]) -> usize {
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
        // Runs of zeros come first, then the singles, and then the repeats, which copy the last single.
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
        debug_assert_eq!(spare, 0);
        total
    }
}
