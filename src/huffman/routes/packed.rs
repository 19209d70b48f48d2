//! The vector route for the alphabets of block compressors, which packs each count into a key and sorts those alone.

use crate::error::Error;
use crate::huffman::flags::Flags;
use crate::huffman::request::Request;
use crate::huffman::shortcut::Shortcut;
use crate::huffman::stages::keys::{BATCH, Histogram, Key, Keys};
use crate::huffman::stages::thresholds;
use crate::huffman::stages::tree::Tree;
use crate::memory::{Arena, bytes_for};
use crate::simd::{SENTINELS, Simd, kernel};
use crate::sort::network::{MAX_KEYS, spare_slots};
use crate::word::larger;

/// The scratch that the route needs with keys of type `K`.
pub(crate) const fn scratch<K>(symbols: usize) -> usize {
    let len = symbols.next_multiple_of(BATCH);
    let lists = bytes_for::<K>(len) + bytes_for::<K>(len + spare_slots::<K>()) + bytes_for::<u32>(1 + len + SENTINELS);
    lists + Tree::PATH_SCRATCH + larger(Tree::solve_scratch::<u32>(symbols), thresholds::scratch::<K>(len))
}

/// Returns `None`, with no output written, if the input needs the general route.
#[inline(always)]
pub(super) fn build(
    counts: &[u32],
    request: &Request,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
    arena: Arena<'_>,
) -> Option<Result<(), Error>> {
    let isa = request.isa().filter(|_| (1..=MAX_KEYS).contains(&counts.len()))?;
    in_eight_lanes(isa.eight_lanes(), counts, request, lengths, codes, arena)
}

kernel! {
    /// The stages that are kernels of their own still run on the `request`'s instruction set.
    fn in_eight_lanes(
        s,
        counts: &[u32],
        request: &Request,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
        arena: Arena<'_>,
    ) -> Option<Result<(), Error>> {
        if const { S::BYTES > BATCH } {
            return in_eight_lanes(s.eight_lanes(), counts, request, lengths, codes, arena);
        }
        let histogram = &Histogram::new(s, counts, request.flags.contains(Flags::CODE_UNUSED));
        if histogram.is_narrow {
            build_with::<u16, S>(s, histogram, request, lengths, codes, arena)
        } else if scratch::<u32>(counts.len()) <= arena.room::<u8>() {
            build_with::<u32, S>(s, histogram, request, lengths, codes, arena)
        } else {
            // Wide keys need more than `build_binary_scratch`, though less than a builder has.
            None
        }
    }
}

#[inline(always)]
fn build_with<K: Key, S: Simd>(
    s: S,
    histogram: &Histogram<'_>,
    request: &Request,
    lengths: &mut [u8],
    codes: Option<&mut [u32]>,
    mut arena: Arena<'_>,
) -> Option<Result<(), Error>> {
    let (len, dummies) = (histogram.padded_len(), request.reserved());
    let lists: [&mut [K]; 2] = [arena.take(len), arena.take(len + spare_slots::<K>())];
    let weights: &mut [u32] = arena.take(1 + len + SENTINELS);
    weights[0] = 0;
    let keys = Keys::new(s, request.isa()?, histogram, lists, &mut weights[dummies..]);
    let used = keys.by_rank.len();
    if used < 2 {
        return None;
    }
    let tree =
        request.check_room(used).and_then(|()| Tree::solve(weights, used + dummies, dummies, request, &mut arena));
    let tree = match tree {
        Ok(tree) => tree,
        Err(error) => return Some(Err(error)),
    };
    thresholds::write_lengths(s, &keys, &tree, lengths, arena.scope());
    if let Some(codes) = codes {
        tree.write_codes(lengths, request, codes);
    }
    (if size_of::<K>() == 2 { Shortcut::NarrowKeys } else { Shortcut::WideKeys }).note();
    Some(Ok(()))
}
