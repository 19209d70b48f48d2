//! DEFLATE's dynamic header: RFC 1951, 3.2.7.

use crate::huffman::Flags;
use crate::table::bytes::trimmed;
use crate::table::draft::{Draft, TOKEN_LIMIT};
use crate::table::grammar::Grammar;
use crate::table::spec::{Lone, Spec};
use crate::table::tokens::{Prices, TOKENS};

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
    draft.parse.clear();
    draft.parse.add(Grammar::Deflate, literals, prices);
    draft.parse.add(Grammar::Deflate, distances, prices);
    let items = draft.parse.items().len();
    draft.uses = draft.parse.uses(items);
    draft.build_token_code(TOKEN_LIMIT);

    draft.out.put((literals.len() - 257) as u32 | (distances.len() as u32 - 1) << 5, 10);
    draft.put_token_lengths(&ORDER);
    draft.put_tokens(items);
}
