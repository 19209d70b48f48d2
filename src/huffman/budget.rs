//! Checks at compile time that the scratch memory promised covers what the routes take, as running out would abort.
//!
//! Each stage states its need beside its own `Arena::take` calls.

use super::bounded;
use super::builder::Builder;
use super::routes::{build_binary_scratch, general, packed};
use crate::memory::ALIGNMENT_LOSS;
use crate::sort::network::MAX_KEYS;

const fn check(symbols: usize) {
    let binary = build_binary_scratch(symbols);
    assert!(general::scratch::<u32>(symbols, 2, false) <= binary);
    assert!(symbols > MAX_KEYS || packed::scratch::<u16>(symbols) <= binary);

    let Some(memory) = Builder::memory_size(symbols) else { return };
    let arena = memory - ALIGNMENT_LOSS;
    assert!(binary <= arena && packed::scratch::<u32>(symbols) <= arena && bounded::scratch(symbols) <= arena);
    // Radix 2 has the most internal nodes, and the largest radix the most dummies.
    assert!(general_fits(symbols, 2, arena) && general_fits(symbols, symbols + 2, arena));
}

const fn general_fits(symbols: usize, radix: usize, arena: usize) -> bool {
    general::scratch::<u64>(symbols, radix, false) <= arena && general::scratch::<u64>(symbols, radix, true) <= arena
}

// The needs are linear but for rounding, so this tries every small size, and then dozens for each power of two. The
// largest keeps the sums within 32 bits.
const _: () = {
    let mut symbols = 0;
    while symbols <= 1 << 24 {
        check(symbols);
        symbols += 1 + symbols / 64;
    }
};
