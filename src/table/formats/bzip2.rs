//! One coding table of a bzip2 block.

use crate::huffman::Flags;
use crate::table::draft::Draft;
use crate::table::grammar::Grammar;
use crate::table::spec::{Lone, Spec, WHOLE};
use crate::table::tokens::Prices;

pub(super) const SPEC: Spec = Spec {
    alphabet: [3, 258],
    parts: WHOLE,
    required: 0..usize::MAX,
    limit: 20,
    flags: Flags::NONE,
    lone: Lone::AsBuilt,
    grammar: Grammar::Delta,
    store,
};

/// Each symbol is 10 for a step up or 11 for a step down, as often as needed, and then 0.
fn store(draft: &mut Draft<'_>, lengths: &[u8], _: &Prices) {
    let neighbours = lengths.iter().zip(&lengths[1..]);
    if draft.dry {
        return draft.out.skip(6 + neighbours.map(|(&from, &to)| 2 * u32::from(from.abs_diff(to)) + 1).sum::<u32>());
    }
    draft.out.in_registers(|out| {
        out.put(lengths[0].reverse_bits() >> 3, 6);
        for (&from, &to) in neighbours {
            let width = 2 * u32::from(from.abs_diff(to));
            out.put(if to > from { u64::MAX / 3 } else { u64::MAX } & ((1 << width) - 1), width + 1);
        }
    });
    // This format fills its bytes from the high bit.
    draft.out.bytes().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
}
