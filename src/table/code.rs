//! The plain optimal code of a format, and the codewords of any lengths.

use super::bytes::tally;
use super::spec::{Lone, Spec};
use crate::error::{Error, require};
use crate::huffman::{build_binary, build_binary_scratch, first_codewords, write_codewords};
use crate::memory::{Arena, bytes_for};
use crate::simd::Isa;
use crate::simd::row::row_kernel;

/// The counts of one call, which suit its format's alphabet.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub(super) spec: &'static Spec,
    pub(super) counts: &'a [u32],
    pub(super) limit: u32,
    pub(super) isa: Option<Isa>,
}

row_kernel! {
    /// It uses no rows, but the compiler's own vectors are wider where there are those.
    fn weigh(_r, counts: &[u32], lengths: &[u8], bits: &mut u64) {
        *bits = counts.iter().zip(lengths).map(|(&count, &length)| u64::from(count) * u64::from(length)).sum();
    }
}

impl Block<'_> {
    /// The most that `plain_lengths` takes.
    pub(super) const fn scratch(spec: &Spec, symbols: usize) -> usize {
        let may_raise = spec.required.start < spec.required.end || matches!(spec.lone, Lone::NeverEmpty);
        build_binary_scratch(symbols) + if may_raise { bytes_for::<u32>(symbols) } else { 0 }
    }

    /// Writes the lengths that make the data smallest, with a count of 1 for an unused symbol that needs a code.
    pub(super) fn plain_lengths(&self, lengths: &mut [u8], mut arena: Arena<'_>) -> Result<(), Error> {
        let (spec, mut counts) = (self.spec, self.counts);
        let is_empty = spec.lone == Lone::NeverEmpty && counts.iter().all(|&count| count == 0);
        let required = if is_empty { 0..1 } else { spec.required.clone() };
        let required = required.start..required.end.min(counts.len());
        if counts[required.clone()].contains(&0) {
            let raised: &mut [u32] = arena.take(counts.len());
            raised.copy_from_slice(counts);
            raised[required].iter_mut().for_each(|count| *count = (*count).max(1));
            counts = raised;
        }
        let mut end = 0;
        for part in spec.parts(counts.len()).chain(core::iter::once(counts.len()..counts.len())) {
            for forbidden in end..part.start {
                require(counts[forbidden] == 0, Error::ForbiddenSymbol)?;
                lengths[forbidden] = 0;
            }
            end = part.end;
        }
        require(spec.lone != Lone::Refused || !self.is_lone(), Error::TooFewSymbols)?;
        spec.parts(counts.len()).try_for_each(|part| {
            build_binary(
                self.isa,
                &counts[part.clone()],
                self.limit,
                spec.flags,
                &mut lengths[part],
                None,
                arena.scope(),
            )
        })
    }

    #[inline(always)]
    pub(super) fn needs_code(&self, symbol: usize) -> bool {
        (self.counts[symbol] > 0) | self.spec.required.contains(&symbol)
    }

    /// Whether fewer than two symbols are used.
    pub(super) fn is_lone(&self) -> bool {
        self.counts.iter().filter(|&&count| count > 0).nth(1).is_none()
    }

    pub(super) fn data_bits(&self, lengths: &[u8]) -> u64 {
        let mut bits = 0;
        weigh(self.isa, self.counts, lengths, &mut bits);
        bits
    }

    pub(super) fn codewords(&self, lengths: &[u8], codes: &mut [u32]) {
        let mut end = 0;
        for part in self.spec.parts(lengths.len()) {
            codes[end..part.start].fill(0);
            end = part.end;
            let of_length = tally(self.isa, &lengths[part.clone()]).map(|count| count as usize);
            let longest = of_length[..=self.limit as usize].iter().rposition(|&count| count > 0).unwrap_or(0);
            let first = first_codewords(&of_length[..=longest], self.spec.flags);
            write_codewords(self.isa, &first[..longest], self.spec.flags, &lengths[part.clone()], &mut codes[part]);
        }
        codes[end..].fill(0);
    }
}
