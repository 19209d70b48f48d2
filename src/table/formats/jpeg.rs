//! The table of a DHT segment: ITU-T T.81, B.2.4.2.

use crate::huffman::Flags;
use crate::table::bytes::tally;
use crate::table::draft::Draft;
use crate::table::grammar::Grammar;
use crate::table::spec::{Lone, Spec, WHOLE};
use crate::table::tokens::Prices;

const LIMIT: usize = 16;

pub(super) const SPEC: Spec = Spec {
    alphabet: [0, 256],
    parts: WHOLE,
    required: 0..0,
    limit: LIMIT as u32,
    flags: Flags::JPEG,
    lone: Lone::NeverEmpty,
    grammar: Grammar::Fixed,
    store,
};

/// With the reserved codeword the code is complete, so no length has all 256 symbols, and each count fits its byte.
fn store(draft: &mut Draft<'_>, lengths: &[u8], _: &Prices) {
    // Even the table of no alphabet must not be empty.
    let lengths = if lengths.is_empty() { &[1] } else { lengths };
    let of_length = tally(draft.isa, lengths);
    draft.out.skip(8 * ((LIMIT + lengths.len()) as u32 - of_length[0]));
    let (counts, symbols) = draft.out.bytes().split_at_mut(LIMIT);
    let mut next = [0; LIMIT + 1];
    for (shorter, count) in counts.iter_mut().enumerate() {
        *count = of_length[shorter + 1] as u8;
        next[shorter + 1] = next[shorter] + usize::from(*count);
    }
    for (symbol, &length) in lengths.iter().enumerate().filter(|(_, length)| **length > 0) {
        let next = &mut next[usize::from(length) - 1];
        symbols[*next] = symbol as u8;
        *next += 1;
    }
}
