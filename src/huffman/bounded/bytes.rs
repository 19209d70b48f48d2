//! Passes over arrays of lengths. With no early exit, compilers use whatever vectors there are.

use crate::simd::{GROUP, rolled};

/// The largest of `bytes`, or 0.
#[inline(never)]
pub(super) fn longest(bytes: &[u8]) -> u8 {
    // The last group overlaps the one before it, which spares a small alphabet a bytewise loop for the rest.
    let Some(last) = bytes.last_chunk::<GROUP>() else {
        return bytes.iter().fold(0, |most, &byte| {
            rolled();
            most.max(byte)
        });
    };
    let mut most = *last;
    for group in bytes.as_chunks::<GROUP>().0 {
        rolled();
        most = core::array::from_fn(|lane| most[lane].max(group[lane]));
    }
    most.into_iter().fold(0, u8::max)
}

/// Whether each of `lengths` is within its bounds.
#[inline(always)]
pub(super) fn hold(least: &[u8], lengths: &[u8], greatest: &[u8]) -> bool {
    let excess = |((&least, &length), &greatest): ((&u8, &u8), &u8)| {
        least.saturating_sub(length) | length.saturating_sub(greatest)
    };
    least.iter().zip(lengths).zip(greatest).map(excess).fold(0, |all, excess| all | excess) == 0
}

/// What a look at every symbol's least length finds.
pub(super) struct Survey {
    /// Whether the bounds leave each symbol a length, and one above 0 if the plain code has the symbol.
    pub(super) has_room: bool,
    /// Whether they ask for a symbol that the plain code lacks.
    pub(super) adds_symbols: bool,
    pub(super) longest: u8,
}

#[inline(always)]
pub(super) fn survey(least: &[u8], plain: &[u8], greatest: &[u8]) -> Survey {
    let (mut excess, mut added, mut longest) = (0, 0, 0);
    for ((&least, &plain), &greatest) in least.iter().zip(plain).zip(greatest) {
        excess |= least.max(plain.min(1)).saturating_sub(greatest);
        added |= least & u8::from(plain == 0).wrapping_neg();
        longest = least.max(longest);
    }
    Survey { has_room: excess == 0, adds_symbols: added > 0, longest }
}

/// Brings `lengths` within their bounds, and to 0 where neither those nor the `plain` code ask for a codeword.
#[inline(always)]
pub(super) fn clamp(least: &[u8], plain: &[u8], greatest: &[u8], lengths: &mut [u8]) {
    for (((length, &least), &plain), &greatest) in lengths.iter_mut().zip(least).zip(plain).zip(greatest) {
        *length = (*length).max(least).min(greatest) & u8::from(least | plain > 0).wrapping_neg();
    }
}
