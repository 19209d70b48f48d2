//! Counting, encoding and decoding symbols, and the one-call format.
//!
//! `handle` holds a `code`, from which `encode` and `decode` build their tables when first used. `message` puts
//! `count`, a build and those two together. `symbol` sees to the symbols' width, and `bits` to the bits' order.

mod bits;
mod code;
mod count;
mod decode;
mod encode;
mod handle;
mod message;
mod parts;
mod symbol;

pub use count::count;
pub use handle::Coder;
pub use message::{MessageInfo, compress_bound, compressed_info};
pub use symbol::Symbol;
#[cfg(feature = "capi")]
pub(crate) use {
    count::count_any,
    symbol::{Slots, Symbols},
};
