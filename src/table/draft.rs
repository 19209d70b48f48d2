//! A table in the making: its bits, its tokens, and the code that those are written in.

use super::parse::Parse;
use super::tokens::{EXTRA_BITS, FIRST_ITEMS, REPEAT, TOKENS};
use super::writer::{MAX_PUT, SPARE_BYTES, Writer};
use crate::huffman::{Flags, build_binary, build_binary_scratch};
use crate::memory::{Arena, Memory, bytes_for};
use crate::simd::Isa;

/// No table is longer, in any format.
pub const MAX_TABLE_BYTES: usize = 2048;

/// The longest codeword of a token, in any format.
pub(super) const TOKEN_LIMIT: u32 = 7;
/// For building the tokens' code.
const CODE_SCRATCH: usize = build_binary_scratch(TOKENS);

pub(super) struct Draft<'a> {
    pub(super) out: Writer<'a>,
    /// Whether only the number of bits is wanted.
    pub(super) dry: bool,
    /// Whether to try choices that seldom save more than a few bits.
    pub(super) thorough: bool,
    pub(super) parse: Parse<'a>,
    /// How often the table uses each token.
    pub(super) uses: [u32; TOKENS],
    /// The length of each token's code, as the table states it.
    pub(super) token_lengths: [u8; TOKENS],
    token_codes: [u32; TOKENS],
    pub(super) isa: Option<Isa>,
    scratch: Memory<'a>,
}

impl<'a> Draft<'a> {
    /// What `new` takes.
    pub(super) const fn scratch(symbols: usize) -> usize {
        bytes_for::<u8>(MAX_TABLE_BYTES + SPARE_BYTES) + Parse::scratch(symbols) + bytes_for::<u8>(CODE_SCRATCH)
    }

    pub(super) fn new(symbols: usize, isa: Option<Isa>, arena: &mut Arena<'a>) -> Self {
        Self {
            out: Writer::new(arena.take(MAX_TABLE_BYTES + SPARE_BYTES)),
            dry: false,
            thorough: false,
            parse: Parse::new(symbols, isa, arena),
            uses: [0; TOKENS],
            token_lengths: [0; TOKENS],
            token_codes: [0; TOKENS],
            isa,
            scratch: Memory::Borrowed(arena.take(CODE_SCRATCH)),
        }
    }

    /// Makes the optimal code for `uses`. The limit is at least 5, or has room for the tokens in use.
    pub(super) fn build_token_code(&mut self, limit: u32) {
        let (lengths, codes) = (&mut self.token_lengths, (!self.dry).then_some(&mut self.token_codes[..]));
        let built =
            build_binary(self.isa, &self.uses, limit, Flags::REVERSE_BITS, lengths, codes, self.scratch.arena());
        debug_assert!(built.is_ok());
    }

    /// Whether one token is all that the table uses. It then takes no bits.
    pub(super) fn has_lone_token(&self) -> bool {
        self.uses.iter().filter(|&&uses| uses > 0).count() == 1
    }

    /// How many tokens of `order` there are up to the last one with a code.
    pub(super) fn listed(&self, order: &[u8]) -> usize {
        order.iter().rposition(|&token| self.token_lengths[usize::from(token)] > 0).map_or(0, |last| last + 1)
    }

    /// Writes how many tokens of `order` are listed, from 4, and then three bits of length for each.
    pub(super) fn put_token_lengths(&mut self, order: &[u8; TOKENS]) {
        let listed = self.listed(order).max(4);
        let all =
            order.iter().rfold(0, |all: u64, &token| all << 3 | u64::from(self.token_lengths[usize::from(token)]));
        self.out.put((listed as u32 - 4) | (all as u32 & 0xfff) << 4, 16);
        self.out.put(all >> 12, 3 * (listed as u32 - 4));
    }

    /// Writes the first `count` items of the parse, which `uses` counts.
    pub(super) fn put_tokens(&mut self, count: usize) {
        let lengths = if self.has_lone_token() { [0; TOKENS] } else { self.token_lengths };
        if self.dry {
            let codes: u32 = self.uses.iter().zip(lengths).map(|(&uses, length)| uses * u32::from(length)).sum();
            let extras: u32 = self.uses[REPEAT..].iter().zip(EXTRA_BITS).map(|(&uses, bits)| uses * bits).sum();
            return self.out.skip(codes + extras);
        }
        // Each item's bits and their number.
        let (mut words, mut widths) = ([0_u16; 256], [0_u8; 256]);
        for token in 0..REPEAT {
            (words[token], widths[token]) = (self.token_codes[token] as u16, lengths[token]);
        }
        for (run, token) in (REPEAT..TOKENS).enumerate() {
            let items = usize::from(FIRST_ITEMS[run])..usize::from(FIRST_ITEMS[run]) + (1 << EXTRA_BITS[run]);
            widths[items.clone()].fill(lengths[token] + EXTRA_BITS[run] as u8);
            for (word, extra) in words[items].iter_mut().zip(0_u16..) {
                *word = self.token_codes[token] as u16 | extra << lengths[token];
            }
        }
        let look_up = |item: u8| -> (u64, u32) { (words[usize::from(item)].into(), widths[usize::from(item)].into()) };
        const AT_ONCE: usize = (MAX_PUT / (TOKEN_LIMIT + EXTRA_BITS[2])) as usize;
        let (groups, rest) = self.parse.items()[..count].as_chunks::<AT_ONCE>();
        self.out.in_registers(|out| {
            for group in groups {
                let (word, width) =
                    group.map(look_up).iter().fold((0, 0), |(all, at), (word, width)| (all | word << at, at + width));
                out.put(word, width);
            }
            rest.iter().map(|&item| look_up(item)).for_each(|(word, width)| out.put(word, width));
        });
    }
}
