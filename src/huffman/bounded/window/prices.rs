//! Choosing a window, and finding the ranks that it holds at each level.
//!
//! Prices drift where few symbols are left. The *deep* levels, at which no more than `FEW` would be under the floor,
//! have none.

use super::{ByLevel, NONE};
use crate::huffman::bounded::MAX_LENGTH;
use crate::word::bit_length;

const FEW: usize = 4;

/// Prices from `ceiling / 2^span` to below `ceiling`.
#[derive(Clone, Copy)]
pub(super) struct Window {
    ceiling: u64,
    span: usize,
}

impl Window {
    /// Leaves a margin around the prices at which the plain code's rows end. Its `reaching` counts the ranks of so many
    /// `zeros` before the `weights`.
    #[inline(always)]
    pub(super) fn around(weights: &[u32], reaching: &[u32], zeros: usize, limit: usize) -> Self {
        let (mut dearest, mut cheapest) = (4 * u64::from(weights[0]), u64::MAX);
        let price = |rank: usize, level: usize| u64::from(weights[rank.min(weights.len() - 1)]) << level;
        for (&reaching, level) in reaching.iter().zip(1..).skip(1) {
            let reaching = (reaching as usize).saturating_sub(zeros);
            dearest = dearest.max(price(reaching.saturating_sub(1), level));
            let is_telling = (FEW..weights.len()).contains(&reaching);
            cheapest = cheapest.min(if is_telling { price(reaching, level) } else { u64::MAX });
        }
        if reaching.len() < limit && reaching.last().is_some_and(|&last| last as usize > zeros + FEW) {
            cheapest = cheapest.min(price(FEW, reaching.len() + 1));
        }
        let dearest = dearest.min(1 << 40);
        let (ceiling, floor) = (dearest * 3 / 2, cheapest.min(dearest) * 3 / 4);
        let span = bit_length(ceiling / floor) as usize;
        // Each side gets half of what a whole span adds.
        Self { ceiling: ceiling.midpoint(floor << span), span }
    }

    #[inline(always)]
    pub(super) fn raised(self) -> Self {
        Self { ceiling: self.ceiling * 4, span: self.span + 2 }
    }

    #[inline(always)]
    pub(super) fn lowered(self) -> Self {
        Self { span: (2 * self.span).min(MAX_LENGTH), ..self }
    }

    /// Goes around the price that is so many `octaves` under the ceiling, with one more octave above it.
    #[inline(always)]
    pub(super) fn moved_down(self, octaves: usize, lightest: u32) -> Self {
        let ceiling = self.ceiling >> octaves.saturating_sub(self.span / 2 + 1);
        Self { ceiling: ceiling.max(4 * u64::from(lightest) + 1), span: (self.span + 1).min(MAX_LENGTH) }
    }
}

/// A window, laid over the ranks.
pub(super) struct Levels {
    /// Weights are shifted up by `shift`, and then the ceiling is `top`, which halves exactly down to the last row.
    pub(super) shift: u32,
    pub(super) top: u32,
    pub(super) span: usize,
    /// How many ranks are under the ceiling at each level, down to the `last` that has any or that matters.
    pub(super) under: ByLevel,
    pub(super) last: usize,
    /// The deepest level with a row, and the first deep one.
    pub(super) depth: usize,
    pub(super) first_deep: usize,
}

impl Levels {
    /// Returns `None` if the ceiling is too high for the keys.
    #[inline(always)]
    pub(super) fn new(weights: &[u32], Window { ceiling, span }: Window, limit: usize) -> Option<Self> {
        let shift = 31_u32.checked_sub(bit_length(ceiling))?;
        let last_under = |weight: u32| bit_length(((ceiling as u32 - 1) / weight.max(1) / 2).into()) as usize;
        let top = ((ceiling as u32) << shift).next_multiple_of(1 << last_under(weights[0]));
        let (last, mut under) = (last_under(weights[0]).min(limit + span), NONE);
        let (mut floored_levels, whole) = (0, weights.len() as u32);
        under[1] = whole;
        for (level, under) in under[..=last].iter_mut().enumerate().skip(2) {
            let least_over = ((top >> level) + (1 << shift) - 1) >> shift;
            let rank = if weights[weights.len() - 1] < least_over {
                weights.len()
            } else {
                weights.partition_point(|&weight| weight < least_over)
            };
            *under = rank as u32;
            floored_levels += usize::from(rank > FEW);
        }
        let first_deep = 2 + floored_levels.saturating_sub(span);
        Some(Self { shift, top, span, under, last, depth: last.min(limit), first_deep })
    }

    /// How many ranks are under the floor at `level`, and the floor's key.
    #[inline(always)]
    pub(super) fn floor(&self, level: usize) -> (usize, u32) {
        let ceiling = self.top >> level;
        if level < self.first_deep {
            (self.under[level + self.span] as usize, ceiling + (ceiling >> self.span))
        } else {
            (0, ceiling)
        }
    }
}
