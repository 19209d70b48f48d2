//! A prefix code of lossless WebP: RFC 9649, 3.7.2.1.

use crate::huffman::Flags;
use crate::table::bytes::first_coded;
use crate::table::draft::{Draft, TOKEN_LIMIT};
use crate::table::grammar::Grammar;
use crate::table::spec::{Lone, Spec, WHOLE};
use crate::table::tokens::{FIRST_ITEMS, Prices, TOKENS};
use crate::word::bit_length;

const ORDER: [u8; TOKENS] = [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

pub(super) const SPEC: Spec = Spec {
    alphabet: [1, 2328],
    parts: WHOLE,
    required: 0..0,
    limit: 15,
    flags: Flags::BROTLI,
    lone: Lone::Free,
    grammar: Grammar::Webp,
    store,
};

fn store(draft: &mut Draft<'_>, lengths: &[u8], prices: &Prices) {
    let (symbols, count) = first_coded::<2>(lengths);
    if count <= 2 && symbols.iter().all(|&symbol| symbol < 256) {
        return store_simple(draft, symbols.map(|symbol| symbol as u32), count == 2);
    }
    draft.parse.clear();
    draft.parse.add(Grammar::Webp, lengths, prices);
    let items = draft.parse.items();
    // The table may say how many items it has, from 2, and leave out the zeros at the end.
    let zeros = items.iter().rev().take_while(|&&item| item == 0 || item >= FIRST_ITEMS[1]).count();
    let (all, needed) = (items.len(), (items.len() - zeros).max(2));
    let dry = core::mem::replace(&mut draft.dry, true);
    let says_how_many = needed < all && store_normal(draft, needed, true) < store_normal(draft, all, false);
    draft.dry = dry;
    if says_how_many || !dry || needed >= all {
        store_normal(draft, if says_how_many { needed } else { all }, says_how_many);
    }
}

fn store_simple(draft: &mut Draft<'_>, [first, second]: [u32; 2], has_second: bool) {
    let is_wide = first > 1;
    draft.uses = [0; TOKENS];
    draft.out.put(1 | u32::from(has_second) << 1 | u32::from(is_wide) << 2 | first << 3, if is_wide { 11 } else { 4 });
    if has_second {
        draft.out.put(second, 8);
    }
}

/// Starts the table anew, and returns its bits.
fn store_normal(draft: &mut Draft<'_>, items: usize, says_how_many: bool) -> u32 {
    draft.uses = draft.parse.uses(items);
    draft.build_token_code(TOKEN_LIMIT);
    draft.out.clear();
    draft.out.put(0_u8, 1);
    draft.put_token_lengths(&ORDER);
    draft.out.put(says_how_many, 1);
    if says_how_many {
        let pairs = bit_length(items as u64 - 2).div_ceil(2).max(1);
        draft.out.put((pairs - 1) | (items as u32 - 2) << 3, 3 + 2 * pairs);
    }
    draft.put_tokens(items);
    draft.out.bits()
}
