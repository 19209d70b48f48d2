//! The window of input that the decoder works in, and a lane's place in it.

use crate::coder::bits::mirror;
use crate::simd::Isa;
use bytemuck::{Pod, Zeroable};

/// With the lanes' output and the packed table, about what the fastest cache holds.
pub(super) const WINDOW_BYTES: usize = 8 << 10;
/// A lane may run past the window's last bit, so its position has a bit to spare.
const POSITION_BITS: u32 = (8 * WINDOW_BYTES).ilog2() + 1;
pub(super) const MAX_POSITION: usize = (1 << POSITION_BITS) - 1;
/// The bytes of output that a cursor can point to.
pub(super) const OUTPUT_BYTES: usize = 1 << (u32::BITS - POSITION_BITS);

/// A copy of the next bytes of the stream, high bit first. A word of zeros follows them, and then older bytes.
///
/// Any position can be read, so the loops check no bound. They only discard what they made of bits past the copy.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Window([u8; WINDOW_BYTES + 64]);

impl Window {
    /// The most bytes to `load`: the position after them must not wrap around.
    pub(super) const CAPACITY: usize = WINDOW_BYTES - 8;

    pub(super) fn load(&mut self, isa: Option<Isa>, bytes: &[u8], low_bit_first: bool) {
        self.0[..bytes.len()].copy_from_slice(bytes);
        self.0[bytes.len()..][..32].fill(0);
        if low_bit_first {
            // Whole vectors are quicker than the odd bytes.
            mirror(isa, &mut self.0[..bytes.len().next_multiple_of(32)]);
        }
    }

    #[inline(always)]
    pub(super) fn word(&self, position: usize) -> u64 {
        let mut eight = [0; 8];
        eight.copy_from_slice(&self.0[position / 8 % WINDOW_BYTES..][..8]);
        u64::from_be_bytes(eight) << (position % 8)
    }
}

/// A position in the window, in the low bits, and one in the lanes' output. One addition advances both, and a lane
/// takes a register less.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Cursor(u32);

impl Cursor {
    #[inline(always)]
    pub(super) fn new(position: usize, output: usize) -> Self {
        Self(Self::step(position as u32, output))
    }

    /// What to `advance` by, to pass `bits` of input and `bytes` of output. As a shift's count, it is `bits`.
    #[inline(always)]
    pub(super) fn step(bits: u32, bytes: usize) -> u32 {
        bits | (bytes as u32) << POSITION_BITS
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, step: u32) {
        self.0 += step;
    }

    #[inline(always)]
    pub(super) fn position(self) -> usize {
        self.0 as usize & MAX_POSITION
    }

    #[inline(always)]
    pub(super) fn output(self) -> usize {
        (self.0 >> POSITION_BITS) as usize
    }
}
