//! DEFLATE's dynamic header: RFC 1951, 3.2.7.

use crate::huffman::Flags;
use crate::table::bytes::trimmed;
use crate::table::draft::Draft;
use crate::table::prices::{Prices, TOKENS};
use crate::table::spec::{Grammar, Lone, Spec};

const DISTANCES: usize = 288;
const ORDER: [u8; TOKENS] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

pub(super) const SPEC: Spec = Spec {
    alphabet: [320, 320],
    parts: &[0..286, DISTANCES..DISTANCES + 30],
    required: 256..257,
    limit: 15,
    flags: Flags::DEFLATE,
    lone: Lone::AsBuilt,
    grammar: Grammar::Deflate,
    store,
};

/// No complete code has over 256 symbols of one length, so there are two tokens, and their code is complete too.
fn store(draft: &mut Draft<'_>, lengths: &[u8], prices: &Prices) {
    let (literals, distances) = lengths.split_at(DISTANCES);
    let (literals, distances) = (&literals[..trimmed(literals)], &distances[..trimmed(distances)]);
    // The RFC lets a run cross into the distances. zlib writes no such run, and some decoders refuse one.
    draft.spelling.clear();
    draft.spelling.spell(Grammar::Deflate, literals, prices);
    draft.spelling.spell(Grammar::Deflate, distances, prices);
    let items = draft.spelling.items().len();
    draft.uses = draft.spelling.uses(items);
    draft.build_token_code(7);

    draft.out.put((literals.len() - 257) as u32 | (distances.len() as u32 - 1) << 5, 10);
    draft.put_token_lengths(&ORDER);
    draft.put_tokens(items);
}
