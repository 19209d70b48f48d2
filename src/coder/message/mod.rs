//! The format of `compress` and `decompress`, which `docs/coder.md` specifies. What it says there holds for good.

mod frame;
mod read;
mod table;
mod write;

pub use frame::{MessageInfo, compress_bound, compressed_info};
pub(super) use read::decompress;
pub(super) use write::{compress, scratch};

/// Turns symbols in the machine's byte order into the message's, low byte first, or back.
fn swap_if_big_endian(symbols: &mut [u8], width: usize) {
    if cfg!(target_endian = "big") {
        symbols.chunks_exact_mut(width).for_each(<[u8]>::reverse);
    }
}
