//! Choosing the next multiplier to try. Only IEEE operations are used, so every CPU tries the same multipliers.

/// What a pass found.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub(super) multiplier: f64,
    pub(super) edges: f64,
    pub(super) total: f64,
}

impl Probe {
    /// The multiplier at which both paths pay the same.
    pub(super) fn chord(self, other: Self) -> f64 {
        ((self.total - other.total) / (other.edges - self.edges)).clamp(-f64::MAX, f64::MAX)
    }

    /// A multiplier that may give `edges`, if the multiplier falls as the `power` of the edges.
    #[inline(never)]
    pub(super) fn extrapolate(self, edges: f64, power: u32) -> f64 {
        let ratio = if self.multiplier < 0.0 { edges / self.edges } else { self.edges / edges };
        (0..power).fold(self.multiplier, |multiplier, _| multiplier * ratio).clamp(-f64::MAX, f64::MAX)
    }
}

/// A scale on which doubles are evenly spaced: close to the logarithm for either sign, and 0 for 0.
fn rank(value: f64) -> f64 {
    (value.abs().to_bits() as i64 as f64).copysign(value)
}

/// The multiplier at a `share` of the way from `from` to `to`, on the scale of `rank`.
#[inline(never)]
pub(super) fn between(from: f64, to: f64, share: f64) -> f64 {
    let middle = rank(from) + (rank(to) - rank(from)) * share;
    f64::from_bits(middle.abs() as u64).copysign(middle).max(from.min(to)).min(from.max(to))
}

/// The closest probes on either side of the goal.
pub(super) struct Bracket {
    goal: f64,
    /// As `Costs::power`.
    power: u32,
    /// With fewer edges than the goal, and with more.
    pub(super) sides: [Option<Probe>; 2],
    probes: u32,
    /// The probes that came no closer than one before.
    stalls: u32,
    /// Whether the latest multiplier was the chord's.
    on_chord: bool,
}

/// Guesses end after this many probes, and chords take over. On smooth costs they have hit by then, so a miss means
/// ties or kinks, which only chords can settle.
const GUESSES: u32 = 10;
/// After this many, every other probe halves the range of multipliers. Chords are slow only where the multiplier
/// changes by a large factor from one edge to the next.
const CHORDS: u32 = 24;
/// By now, halving has left no multiplier between the two sides, as a double has 64 bits. Only a cost that is not Monge
/// gets this far, and it could otherwise go on for ever.
const MOST_PROBES: u32 = CHORDS + 2 * u64::BITS;
/// While all probes miss on one side, the power doubles, this many times at most.
const MOST_DOUBLINGS: u32 = 5;
/// Sides that are this few edges apart are too close for a smooth curve to say more than their chord.
const CLOSE: f64 = 3.0;
/// Guesses that came no closer this often have met a kink or a tie.
const MOST_STALLS: u32 = 2;

impl Bracket {
    pub(super) fn new(goal: usize, power: u32) -> Self {
        Self { goal: goal as f64, power, sides: [None; 2], probes: 0, stalls: 0, on_chord: false }
    }

    /// Takes a probe that missed the goal, and returns the side that it now stands for, if any.
    pub(super) fn narrow(&mut self, probe: Probe) -> Option<usize> {
        let side = usize::from(probe.edges > self.goal);
        let distance = |probe: Probe| -> f64 { (probe.edges - self.goal).abs() };
        let gain = self.sides[side].map_or(1.0, |old| distance(old) - distance(probe));
        self.probes += 1;
        self.stalls += u32::from(gain <= 0.0);
        self.on_chord &= gain <= 0.0;
        // Only rounding, or a cost that is not Monge, can lead further away.
        (gain >= 0.0).then(|| {
            self.sides[side] = Some(probe);
            side
        })
    }

    /// `None` when no multiplier gives a path between the two sides, which are then both cheapest at the latest
    /// multiplier.
    pub(super) fn next_multiplier(&mut self) -> Option<f64> {
        if self.on_chord || self.probes >= MOST_PROBES {
            return None;
        }
        let (few, many) = match self.sides {
            [Some(few), Some(many)] => (few, many),
            [Some(only), _] | [_, Some(only)] => {
                let extreme = f64::MAX.copysign(only.edges - self.goal);
                let guess =
                    only.extrapolate(self.goal, self.power << self.probes.saturating_sub(2).min(MOST_DOUBLINGS));
                // The last two guesses are kept for when there are two sides.
                let guessing = self.probes < GUESSES - 2 && guess != only.multiplier;
                return (only.multiplier != extreme).then_some(if guessing { guess } else { extreme });
            }
            _ => return None,
        };
        debug_assert!(few.edges < self.goal && self.goal < many.edges);
        let smooth = (few.multiplier > 0.0) == (many.multiplier > 0.0)
            && [few, many].iter().all(|side| side.multiplier != 0.0 && side.multiplier.abs() < f64::MAX);
        if smooth && many.edges - few.edges > CLOSE && self.stalls < MOST_STALLS && self.probes < GUESSES {
            let share = (rank(self.goal) - rank(few.edges)) / (rank(many.edges) - rank(few.edges));
            return Some(between(few.multiplier, many.multiplier, share));
        }
        self.on_chord = self.probes < CHORDS || self.probes.is_multiple_of(2);
        Some(if self.on_chord { few.chord(many) } else { between(few.multiplier, many.multiplier, 0.5) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The probes until the bracket gives up, when the pass of each number finds that many `edges`.
    fn probes(goal: usize, edges: impl Fn(u32) -> u32) -> Option<u32> {
        let (mut bracket, mut multiplier) = (Bracket::new(goal, 3), 1.0);
        (1..1000).find(|&number| {
            bracket.narrow(Probe { multiplier, edges: edges(number).into(), total: 1e6 / f64::from(edges(number)) });
            bracket.next_multiplier().map(|next| multiplier = next).is_none()
        })
    }

    #[test]
    fn costs_that_are_not_monge_cannot_keep_the_search_going() {
        // Ever further from the goal, and then closer by one edge at a time.
        assert_eq!(probes(5, |number| 10 + number), Some(MOST_PROBES));
        assert_eq!(probes(5000, |number| if number == 1 { 9000 } else { number }), Some(MOST_PROBES));
    }

    #[test]
    fn a_tie_ends_the_search_at_the_first_chord() {
        assert_eq!(probes(50, |number| if number == 1 { 10 } else { 90 }), Some(2 + MOST_STALLS + 1));
    }
}
