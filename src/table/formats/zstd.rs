//! zstd's Huffman tree description: RFC 8878, 4.2.1.

use crate::huffman::Flags;
use crate::table::bytes::{tally, trimmed};
use crate::table::draft::Draft;
use crate::table::fse::Distribution;
use crate::table::grammar::Grammar;
use crate::table::spec::{Lone, Spec, WHOLE};
use crate::table::tokens::{Prices, TOKENS};

/// The most weights of the direct form.
const MAX_DIRECT: usize = 128;

pub(super) const SPEC: Spec = Spec {
    alphabet: [0, 256],
    parts: WHOLE,
    required: 0..0,
    limit: 11,
    flags: Flags::ZSTD,
    lone: Lone::Refused,
    grammar: Grammar::Single,
    store,
};

/// A weight is 1 for the longest code, one more for each bit less, and 0 for no code. The last one is left out.
fn store(draft: &mut Draft<'_>, lengths: &[u8], _: &Prices) {
    let (count, longest) = (trimmed(lengths) - 1, lengths.iter().copied().max().unwrap_or(0));
    let weight_of = |length: u8| -> u8 { if length == 0 { 0 } else { longest + 1 - length } };
    let mut weights = [0; 256];
    weights.iter_mut().zip(&lengths[..count]).for_each(|(weight, &length)| *weight = weight_of(length));
    let uses = tally(draft.isa, &weights[..count]);
    draft.uses = [0; TOKENS];
    (0..=longest).for_each(|length| draft.uses[usize::from(length)] = uses[usize::from(weight_of(length))]);

    // Few weights of a complete code are large, so their entropy is low enough for the size to fit its seven bits.
    if count >= 2 {
        draft.out.put(0_u8, 8);
        Distribution::choose(&uses, &weights[..count], draft.thorough, &mut draft.out)
            .encode(&weights[..count], &mut draft.out);
        let bytes = draft.out.bytes();
        bytes[0] = bytes.len() as u8 - 1;
        if count > MAX_DIRECT || usize::from(bytes[0]) < count.div_ceil(2) {
            return;
        }
    }
    draft.out.clear();
    draft.out.put(127 + count as u8, 8);
    weights.as_chunks::<2>().0[..count.div_ceil(2)].iter().for_each(|&[high, low]| draft.out.put(high << 4 | low, 8));
}
