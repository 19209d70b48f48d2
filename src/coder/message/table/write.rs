//! Writing a table.

use super::{GAP_CLASSES, HEADER_BITS, Header, TOKEN_LENGTH_BITS, TOKEN_LIMIT};
use crate::coder::bits::Writer;
use crate::coder::code::{Census, MAX_LENGTH, MEAN_UNIT, census};
use crate::coder::encode::{Appender, entry};
use crate::coder::symbol::Symbols;
use crate::error::Error;
use crate::huffman::{Flags, build_binary, build_binary_scratch};
use crate::memory::{Arena, bytes_for};
use crate::simd::{Isa, rolled};

const MAX_TOKENS: usize = MAX_LENGTH + GAP_CLASSES;
/// With fewer symbols, relative lengths seldom save enough to be worth the look.
const RELATIVE_FROM: usize = 257;

/// A table that is ready to write.
pub(in crate::coder::message) struct Plan<'a> {
    header: Header,
    token_lengths: [u8; MAX_TOKENS],
    /// The encoder writes the tokens: for each used symbol, the index of an entry. The first entries are the lengths'
    /// tokens, from 1. Each gap has an entry of its own, with its token, its number and the next length's token.
    indices: &'a [u16],
    entries: &'a [u64],
    pub(in crate::coder::message) bits: usize,
}

impl<'a> Plan<'a> {
    /// The most of its arena that a plan for so many used symbols takes.
    pub(in crate::coder::message) const fn scratch(symbols: usize) -> usize {
        let lists = bytes_for::<u8>(symbols) + 2 * bytes_for::<u16>(symbols);
        lists + bytes_for::<u64>(1 + MAX_LENGTH + symbols) + build_binary_scratch(MAX_TOKENS)
    }

    /// Takes the used `symbols`, rising, and their `lengths`: a complete code with that `census`.
    pub(in crate::coder::message) fn new(
        isa: Option<Isa>,
        symbols: &[u16],
        lengths: &[u8],
        census: &Census,
        mut arena: Arena<'a>,
    ) -> Result<Self, Error> {
        let longest = census.iter().rposition(|&count| count > 0).unwrap_or(0);
        let relative = relative_lengths(lengths, census, longest, &mut arena);
        let (lengths, census) = relative.as_ref().map_or((lengths, census), |(lengths, census)| (lengths, census));
        let (mut uses, mut classes) = ([0; MAX_TOKENS], 0);
        uses.iter_mut().zip(&census[1..]).for_each(|(uses, &count)| *uses = count as u32);
        let gap_before = |index: usize| {
            u32::from(symbols[index]) - index.checked_sub(1).map_or(0, |before| u32::from(symbols[before]) + 1)
        };
        let after_gaps = list_after_gaps(symbols, arena.take(symbols.len()));
        for &index in after_gaps {
            let class = gap_before(index.into()).ilog2() as usize;
            uses[longest + class] += 1;
            classes = classes.max(class + 1);
        }

        let header = Header { longest, classes, relative: relative.is_some() };
        let (tokens, mut token_lengths, mut codes) = (header.tokens(), [0; MAX_TOKENS], [0; MAX_TOKENS]);
        let (own_lengths, own_codes) = (&mut token_lengths[..tokens], Some(&mut codes[..tokens]));
        build_binary(isa, &uses[..tokens], TOKEN_LIMIT, Flags::NONE, own_lengths, own_codes, arena.scope())?;

        let (indices, entries): (&mut [u16], _) =
            (arena.take(symbols.len()), arena.take(1 + longest + after_gaps.len()));
        indices.iter_mut().zip(lengths).for_each(|(index, &length)| *index = length.into());
        let mut bits = Header::position_of(tokens);
        for token in 0..longest {
            rolled();
            entries[1 + token] = entry(codes[token], token_lengths[token].max(1).into());
            bits += uses[token] as usize * usize::from(token_lengths[token]);
        }
        for (slot, &index) in (1 + longest..).zip(after_gaps) {
            let (gap, next) = (gap_before(index.into()), usize::from(lengths[usize::from(index)]) - 1);
            let (class, next_length) = (gap.ilog2(), u32::from(token_lengths[next]));
            let token = longest + class as usize;
            let (both, length) =
                (codes[token] << class | (gap - (1 << class)), u32::from(token_lengths[token]) + class);
            entries[slot] = entry(both << next_length | codes[next], length + next_length);
            indices[usize::from(index)] = slot as u16;
            bits += length as usize;
        }
        Ok(Self { header, token_lengths, indices, entries, bits })
    }

    pub(in crate::coder::message) fn write(&self, isa: Option<Isa>, bytes: &mut [u8]) -> Result<(), Error> {
        let mut writer = Writer::new(bytes, 0);
        writer.put_number(self.header.bits(), HEADER_BITS);
        for lengths in self.token_lengths[..self.header.tokens()].chunks(8) {
            let joined = lengths.iter().fold(0, |joined, &length| joined << TOKEN_LENGTH_BITS | u32::from(length));
            writer.put_number(joined, TOKEN_LENGTH_BITS * lengths.len() as u32);
        }
        let start = writer.position()?;
        let mean_length = (self.bits - start) as u32 * MEAN_UNIT / self.indices.len() as u32;
        let appender = Appender { isa, entries: self.entries, mean_length };
        let end = appender.append(Symbols::of(self.indices), bytes, start)?;
        debug_assert_eq!(end, self.bits);
        Ok(())
    }
}

/// How far each length is past the one before, from 1 to the `longest`, and their census; if that looks cheaper.
fn relative_lengths<'a>(
    lengths: &[u8],
    plain: &Census,
    longest: usize,
    arena: &mut Arena<'a>,
) -> Option<(&'a [u8], Census)> {
    if lengths.len() < RELATIVE_FROM {
        return None;
    }
    let steps: &mut [u8] = arena.take(lengths.len());
    steps[0] = lengths[0];
    for (step, (&before, &length)) in steps[1..].iter_mut().zip(lengths.iter().zip(&lengths[1..])) {
        *step = length + if length > before { 0 } else { longest as u8 } - before;
    }
    // The tokens that are more often alike are nearly always the cheaper.
    let alike = |census: &Census| {
        census[1..=longest].iter().inspect(|_| rolled()).map(|&count| (count as u64).pow(2)).sum::<u64>()
    };
    let census = census(steps);
    (alike(&census) > alike(plain)).then_some((steps, census))
}

/// The indices of the symbols that follow a gap. `list` is as long as `symbols`.
fn list_after_gaps<'a>(symbols: &[u16], list: &'a mut [u16]) -> &'a [u16] {
    let (mut listed, mut next) = (0, 0);
    for (index, &symbol) in symbols.iter().enumerate() {
        rolled();
        list[listed] = index as u16;
        listed += usize::from(symbol != next);
        next = symbol.wrapping_add(1);
    }
    &list[..listed]
}
