//! A prefix code of Brotli: RFC 7932, 3.4 and 3.5.

use crate::huffman::Flags;
use crate::table::bytes::{first_coded, trimmed};
use crate::table::draft::Draft;
use crate::table::grammar::Grammar;
use crate::table::spec::{Lone, Spec, WHOLE};
use crate::table::tokens::{Prices, TOKENS};
use crate::word::bit_length;

const ORDER: [u8; 18] = [1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// The fixed code of the tokens' lengths: its bits, and how many they are.
const LENGTH_CODE: [(u8, u32); 6] = [(0, 2), (7, 4), (3, 3), (2, 2), (1, 2), (15, 4)];

pub(super) const SPEC: Spec = Spec {
    alphabet: [1, 1128],
    parts: WHOLE,
    required: 0..0,
    limit: 15,
    flags: Flags::BROTLI,
    lone: Lone::Free,
    grammar: Grammar::Brotli,
    store,
};

fn store(draft: &mut Draft<'_>, lengths: &[u8], prices: &Prices) {
    let (mut symbols, count) = first_coded::<4>(lengths);
    let width = bit_length(lengths.len() as u64 - 1);
    // A complex code must be complete, so it needs two symbols.
    if count >= 2 {
        store_complex(draft, lengths, prices);
        if count > 4 || draft.out.bits() < 4 + count as u32 * width + u32::from(count == 4) {
            return;
        }
    }
    // The decoder gives the shorter lengths to the symbols that come first.
    let symbols = &mut symbols[..count.max(1)];
    for _ in 1..symbols.len() {
        for next in 1..symbols.len() {
            if lengths[symbols[next]] < lengths[symbols[next - 1]] {
                symbols.swap(next - 1, next);
            }
        }
    }
    draft.uses = [0; TOKENS];
    draft.out.clear();
    draft.out.put(1 | (symbols.len() as u32 - 1) << 2, 4);
    symbols.iter().for_each(|&symbol| draft.out.put(symbol as u32, width));
    if count == 4 {
        draft.out.put(lengths[symbols[0]] == 1, 1);
    }
}

fn store_complex(draft: &mut Draft<'_>, lengths: &[u8], prices: &Prices) {
    draft.parse.clear();
    draft.parse.add(Grammar::Brotli, &lengths[..trimmed(lengths)], prices);
    draft.uses = draft.parse.uses(draft.parse.items().len());
    let bits = store_tokens(draft, 5);
    // Lengths of 1 and 5 are the dearest to state, so a flatter code may be smaller in all.
    let has_room = draft.token_lengths.contains(&5) && draft.uses.iter().filter(|&&uses| uses > 0).count() <= 16;
    if draft.thorough && has_room && store_tokens(draft, 4) > bits {
        store_tokens(draft, 5);
    }
}

/// Starts the table anew, and returns its bits.
fn store_tokens(draft: &mut Draft<'_>, limit: u32) -> u32 {
    draft.build_token_code(limit);
    // The list ends when the tokens' code is complete. A lone token's never is. It could state a cheaper length than 1,
    // but 1 is what decoders have met.
    let listed = if draft.has_lone_token() { ORDER.len() } else { draft.listed(&ORDER) };
    let stated = ORDER.map(|token| draft.token_lengths[usize::from(token)]);
    let skipped = match stated {
        [0, 0, 0, ..] => 3,
        [0, 0, ..] => 2,
        _ => 0,
    };
    draft.out.clear();
    draft.out.in_registers(|out| {
        out.put(skipped as u32, 2);
        stated[skipped..listed]
            .iter()
            .map(|&length| LENGTH_CODE[usize::from(length)])
            .for_each(|(word, width)| out.put(word, width));
    });
    draft.put_tokens(draft.parse.items().len());
    draft.out.bits()
}
