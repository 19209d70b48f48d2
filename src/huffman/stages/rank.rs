//! From counts in symbol order to the symbols that get a code, by rising count and then by rising index.

use crate::float::Scale;
use crate::huffman::flags::Flags;
use crate::huffman::request::Request;
use crate::memory::Arena;
use crate::sort::{self, Keyed, sort};
use crate::word::Word;

/// A type that counts can come in.
pub(crate) trait Count: Copy {
    type Key: Word;

    /// An integer that sorts as the count does, and is 0 only for a zero count.
    fn key(self) -> Self::Key;

    /// Turns sorted keys into integer weights.
    fn weigh(_keys: &mut [Self::Key]) {}
}

impl<W: Word> Count for W {
    type Key = W;

    fn key(self) -> W {
        self
    }
}

impl Count for f64 {
    type Key = u64;

    fn key(self) -> u64 {
        self.abs().to_bits()
    }

    /// Fixed point with the heaviest weight in the top bit, so that every engine solves the same exact problem.
    ///
    /// Truncation takes less than 2^-63 of the total from each of at most 2^26 weights. Beside a total of 2^63 no code
    /// is 128 bits long, so the cost is within 2^-30 of the optimum.
    fn weigh(keys: &mut [u64]) {
        let Some(&heaviest) = keys.last() else { return };
        // Subnormal weights stop short of the top bit, but all become whole numbers.
        let scale = Scale::new(f64::from_bits(heaviest), 63);
        keys.iter_mut().for_each(|key| *key = scale.apply(f64::from_bits(*key)) as u64);
    }
}

/// The most scratch that `rank` takes.
pub(crate) const fn scratch<W: Word>(symbols: usize) -> usize {
    Keyed::<W>::scratch(symbols) + sort::scratch(symbols)
}

/// Fills the start of `ranked` with the weights and symbols that get a code, and returns how many there are.
pub(crate) fn rank<C: Count>(
    counts: &[C],
    request: &Request,
    mut ranked: Keyed<'_, C::Key>,
    mut arena: Arena<'_>,
) -> usize {
    let mut unsorted = Keyed::new(counts.len(), &mut arena);
    let mut used = select(counts, request.flags.contains(Flags::CODE_UNUSED), &mut unsorted);
    if used < 2 && request.flags.contains(Flags::AT_LEAST_TWO) {
        for symbol in (0..2).filter(|&symbol| counts[symbol].key() == C::Key::ZERO).take(2 - used) {
            unsorted.set(used, C::Key::ZERO, symbol as u32);
            used += 1;
        }
    }
    sort(unsorted.part(0..used), ranked.part(0..used), request.isa(), arena);
    C::weigh(&mut ranked.keys[..used]);
    used
}

/// Lists the symbols that get a code, and returns how many there are.
fn select<C: Count>(counts: &[C], with_unused: bool, selected: &mut Keyed<'_, C::Key>) -> usize {
    let (mut selected, least, mut used) = (selected.part(0..counts.len()), C::Key::truncate((!with_unused).into()), 0);
    for (symbol, count) in counts.iter().enumerate() {
        selected.set(used, count.key(), symbol as u32);
        used += usize::from(count.key() >= least);
    }
    used
}
