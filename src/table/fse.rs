//! Finite State Entropy, as zstd uses it for a code's weights: RFC 8878, 4.1 and 4.2.1.2.

use super::units::log2;
use super::writer::Writer;

/// Weights are below this.
const WEIGHTS: usize = 12;
/// The least and the most bits of a state.
const ACCURACIES: [u32; 2] = [5, 6];
const MAX_STATES: usize = 1 << ACCURACIES[1];

/// How many of the decoder's states each weight has: its *probability*, in the RFC's word.
#[derive(Clone, Copy)]
pub(super) struct Distribution {
    accuracy: u32,
    of: [u32; WEIGHTS],
}

impl Distribution {
    /// One for `weights`, of which `uses` counts each. If `thorough`, tries many, and leaves `out` as it was.
    pub(super) fn choose(uses: &[u32; 32], weights: &[u8], thorough: bool, out: &mut Writer<'_>) -> Self {
        let mut best = Self::fit(uses, weights.len() as u32, ACCURACIES[0]);
        if !thorough {
            return best;
        }
        let mut measure = |distribution: &Self| -> u32 { out.rehearse(|out| distribution.encode(weights, out)) };
        let mut least = measure(&best);
        let mut offer = |best: &mut Self, distribution: Self| {
            let bits = measure(&distribution);
            if bits < least {
                (*best, least) = (distribution, bits);
            }
        };
        offer(&mut best, Self::fit(uses, weights.len() as u32, ACCURACIES[1]));
        // The size is rounded to bytes, and depends on where the states fall, so a worse fit may still be smaller.
        let richest = (0..WEIGHTS).max_by_key(|&weight| best.of[weight]).unwrap_or(0);
        for other in (0..WEIGHTS).filter(|&other| other != richest && uses[other] > 0) {
            for (from, to) in [(richest, other), (other, richest)] {
                let mut distribution = best;
                if distribution.of[from] > 1 {
                    distribution.of[from] -= 1;
                    distribution.of[to] += 1;
                    offer(&mut best, distribution);
                }
            }
        }
        best
    }

    /// Rounds the frequencies, and mends their sum where that costs least.
    fn fit(uses: &[u32; 32], total: u32, accuracy: u32) -> Self {
        // One division serves all the weights, with this many bits after the point.
        const FRACTION_BITS: u32 = 16;
        let (states, scale) = (1 << accuracy, (1 << (FRACTION_BITS + accuracy)) / total);
        let mut of: [u32; WEIGHTS] = core::array::from_fn(|weight| {
            ((uses[weight] * scale + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS).max(uses[weight].min(1))
        });
        // The stream ends when a state reads past it, and the states of a lone weight would read nothing.
        if let Some(lone) = uses.iter().position(|&uses| uses == total) {
            (of[lone], of[usize::from(lone == 0)]) = (states - 1, 1);
        }
        let gain =
            |weight: usize, probability: u32| -> u32 { uses[weight] * (log2(probability + 1) - log2(probability)) };
        let sum: u32 = of.iter().sum();
        for _ in sum..states {
            let neediest = (0..WEIGHTS).filter(|&weight| of[weight] > 0).max_by_key(|&weight| gain(weight, of[weight]));
            of[neediest.unwrap_or(0)] += 1;
        }
        for _ in states..sum {
            let idlest =
                (0..WEIGHTS).filter(|&weight| of[weight] > 1).min_by_key(|&weight| gain(weight, of[weight] - 1));
            of[idlest.unwrap_or(0)] -= 1;
        }
        Self { accuracy, of }
    }

    /// Writes the distribution, and then two or more `weights`, each part in whole bytes.
    pub(super) fn encode(&self, weights: &[u8], out: &mut Writer<'_>) {
        out.in_registers(|out| {
            self.describe(out);
            self.put_stream(weights, out);
        });
    }

    #[inline(always)]
    fn describe(&self, out: &mut Writer<'_>) {
        out.put(self.accuracy - ACCURACIES[0], 4);
        let (mut weight, mut left) = (0, 1 << self.accuracy);
        while left > 0 {
            // A probability plus 1 is at most `left + 1`. The codes that this leaves over make the least values a
            // bit shorter.
            let (value, bits) = (self.of[weight] + 1, u32::ilog2(left + 1));
            let short = (2 << bits) - 2 - left;
            out.put(if value >> bits == 0 { value } else { value + short }, bits + u32::from(value >= short));
            left -= self.of[weight];
            weight += 1;
            if value == 1 {
                let zeros = self.of[weight..].iter().take_while(|&&probability| probability == 0).count() as u32;
                out.put(((zeros % 3 + 1) << (zeros / 3 * 2)) - 1, zeros / 3 * 2 + 2);
                weight += zeros as usize;
            }
        }
        out.pad();
    }

    /// Two states take turns, and the decoder reads backwards. A state is held with the number of states added.
    ///
    /// A weight's states, in rising order, have the numbers from its probability up. The one that leads to a given
    /// state is that state shifted right until it is such a number, and the bits shifted out are those to write.
    #[inline(always)]
    fn put_stream(&self, weights: &[u8], out: &mut Writer<'_>) {
        let states: usize = 1 << self.accuracy;
        // For each weight: what to add to a state for its shift, above bit 8; and from a number to its place in
        // `sorted`.
        let (mut rules, mut next, mut owners) = ([(0_u32, 0_usize); 16], [0_usize; 16], [0_u8; MAX_STATES]);
        let mut listed = [0_u8; 2 * MAX_STATES];
        let mut first = 0;
        for (weight, &probability) in self.of.iter().enumerate().filter(|(_, probability)| **probability > 0) {
            let most_bits = self.accuracy - probability.ilog2();
            rules[weight] = ((most_bits << 8) - (probability << most_bits), first + MAX_STATES - probability as usize);
            next[weight] = first;
            listed[first..][..MAX_STATES].fill(weight as u8);
            first += probability as usize;
        }
        let stride = states / 2 + states / 8 + 3;
        for (turn, &weight) in listed[..states].iter().enumerate() {
            owners[(turn * stride) & (states - 1) & (MAX_STATES - 1)] = weight;
        }
        let mut sorted = [0_u8; MAX_STATES];
        for (state, &weight) in owners[..states].iter().enumerate() {
            let next = &mut next[usize::from(weight % 16)];
            sorted[*next % MAX_STATES] = (states + state) as u8;
            *next += 1;
        }
        let state_of = |weight: u8, number: u32| -> u32 {
            sorted[(rules[usize::from(weight % 16)].1 + number as usize) % MAX_STATES].into()
        };
        let step = |state: &mut u32, weight: u8| -> (u32, u32) {
            let bits = (*state + rules[usize::from(weight % 16)].0) >> 8;
            let word = *state & ((1 << bits) - 1);
            *state = state_of(weight, *state >> bits);
            (word, bits)
        };

        // A weight's first state reads the most bits, so at least one.
        let Some((rest, &[earlier, later])) = weights.split_last_chunk() else { return };
        let [mut earlier, mut later] = [earlier, later].map(|weight| state_of(weight, self.of[usize::from(weight)]));
        let (odd, pairs) = rest.as_rchunks::<2>();
        for pair in pairs.iter().rev() {
            let ((low, low_bits), (high, high_bits)) = (step(&mut later, pair[1]), step(&mut earlier, pair[0]));
            out.put(low | high << low_bits, low_bits + high_bits);
        }
        if let &[weight] = odd {
            let (word, bits) = step(&mut later, weight);
            out.put(word, bits);
            (earlier, later) = (later, earlier);
        }
        // The top bit of the first state marks the end.
        out.put((later - states as u32) | earlier << self.accuracy, 2 * self.accuracy + 1);
        out.pad();
    }
}
