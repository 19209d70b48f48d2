//! huff0, from `peers/huff0.c`. It keeps its tables in statics, and the benchmark has one thread.

use std::ffi::c_int;

unsafe extern "C" {
    safe fn huff0_start() -> c_int;
    fn huff0_compress(streams: c_int, symbols: *const u8, count: usize, bytes: *mut u8, capacity: usize) -> usize;
    fn huff0_decompress(streams: c_int, bytes: *const u8, size: usize, symbols: *mut u8, count: usize) -> c_int;
}

/// The most symbols that it takes at once.
pub const MAX_BLOCK: usize = 128 << 10;

/// Returns whether the decoder will run its assembly.
pub fn start() -> bool {
    huff0_start() != 0
}

/// Writes 1 or 4 `streams`. Returns their size, or `None` if zstd would store the block raw or as a run.
pub fn compress(streams: c_int, symbols: &[u8], bytes: &mut [u8]) -> Option<usize> {
    // SAFETY: the sizes are the slices'.
    let size = unsafe { huff0_compress(streams, symbols.as_ptr(), symbols.len(), bytes.as_mut_ptr(), bytes.len()) };
    (size > 1).then_some(size)
}

pub fn decompress(streams: c_int, bytes: &[u8], symbols: &mut [u8]) {
    // SAFETY: the sizes are the slices'.
    let done = unsafe { huff0_decompress(streams, bytes.as_ptr(), bytes.len(), symbols.as_mut_ptr(), symbols.len()) };
    assert!(done != 0, "huff0 failed");
}

/// A block as huff0 writes it, checked by reading it back.
pub fn packed(streams: c_int, symbols: &[u8]) -> Option<Vec<u8>> {
    let (mut bytes, mut back) = (vec![0; 2 * symbols.len()], vec![0; symbols.len()]);
    let size = compress(streams, symbols, &mut bytes)?;
    bytes.truncate(size);
    decompress(streams, &bytes, &mut back);
    assert!(back == symbols, "huff0 gave other symbols");
    Some(bytes)
}
