//! Vector kernels, chosen at run time.
//!
//! Each algorithm is written once, over the traits of `x86::simd`; each instruction set is a thin file.

#![cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), allow(dead_code))]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use crate::flags::Flags;

/// The lanes of the widest vector.
pub(crate) const MAX_LANES: usize = 16;

/// How many top values follow each input of a merge, and how many spare slots follow the keys of a sort.
pub(crate) const SENTINELS: usize = 2 * MAX_LANES;

/// `Kernels::unlimited` takes leaves that weigh less than this in all.
pub(crate) const LIGHT: u32 = (1 << 31) - 1;

/// The most keys that the sorting network takes. Past that, counting sorts win.
pub(crate) const MAX_SORT: usize = 4096;

/// How a 32-bit sort key holds a count above its symbol. A count too large for that is held roughly: its key is in the
/// upper half of the range, and rises with the count's top bits.
#[derive(Clone, Copy)]
pub(crate) struct KeyFormat {
    symbol_bits: u32,
}

impl KeyFormat {
    /// For an alphabet of 2 to `MAX_SORT` symbols.
    #[inline(always)]
    pub(crate) fn new(symbols: usize) -> Self {
        Self { symbol_bits: (symbols - 1).ilog2() + 1 }
    }

    #[inline(always)]
    pub(crate) fn exact_below(self) -> u32 {
        1 << (31 - self.symbol_bits)
    }
}

/// The kernels of one instruction set. Holding a reference proves that the CPU has it.
#[expect(clippy::type_complexity, reason = "each field has the signature of the method of its name")]
pub(crate) struct Kernels {
    rank: unsafe fn(&[u32], Flags, &mut [u32], &mut [u32]) -> usize,
    sort: unsafe fn(&mut [u32], usize),
    unlimited: unsafe fn(&[u32], &mut [u32], &mut [u32]),
    merge_row: unsafe fn(&[u32], &[u32], &mut [u32]),
    small: unsafe fn(&[u32], u32, Flags, &mut [u8], Option<&mut [u32]>) -> bool,
    codewords: unsafe fn(&[u8], &[[u32; 16]], bool, &mut [u32]),
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
impl Kernels {
    pub(crate) fn avx2() -> Option<&'static Self> {
        None
    }

    pub(crate) fn avx512() -> Option<&'static Self> {
        None
    }
}

impl Kernels {
    pub(crate) fn fastest() -> Option<&'static Self> {
        Self::avx512().or_else(Self::avx2)
    }

    /// Writes the symbols that get a code, in the order of their keys, and the counts as the keys hold them. Returns
    /// how many there are. Both outputs have `SENTINELS` slots beyond the number of symbols.
    #[inline(always)]
    pub(crate) fn rank(&self, counts: &[u32], flags: Flags, symbols: &mut [u32], weights: &mut [u32]) -> usize {
        // SAFETY: the kernel needs only its instructions, and `self` proves that the CPU has them.
        unsafe { (self.rank)(counts, flags, symbols, weights) }
    }

    /// Sorts `keys[..len]`, which `SENTINELS` slots follow.
    #[inline(always)]
    pub(crate) fn sort(&self, keys: &mut [u32], len: usize) {
        // SAFETY: as in `rank`.
        unsafe { (self.sort)(keys, len) }
    }

    /// The unlimited pass for radix 2. For each node from 1, writes to `below` how many packages it and the nodes
    /// before it take. `leaves` ends in sentinels; the scratch `packages` is as long, and `below` one longer.
    #[inline(always)]
    pub(crate) fn unlimited(&self, leaves: &[u32], packages: &mut [u32], below: &mut [u32]) {
        // SAFETY: as in `rank`.
        unsafe { (self.unlimited)(leaves, packages, below) }
    }

    /// Fills `row` with the saturating sums of consecutive pairs of the merge of `leaves` and `packages`.
    ///
    /// Both inputs end in sentinels, and `row` is whole vectors of sums and then sentinels.
    #[inline(always)]
    pub(crate) fn merge_row(&self, leaves: &[u32], packages: &[u32], row: &mut [u32]) {
        // SAFETY: as in `rank`.
        unsafe { (self.merge_row)(leaves, packages, row) }
    }

    /// Builds the whole code of a small alphabet, without `RESERVE_ALL_ONES`. Returns `false`, with no output written,
    /// if fewer than two symbols are used or a count is too large for its key; and may do so if the unlimited code is
    /// longer than `max_length` or 16.
    #[inline(always)]
    pub(crate) fn small(
        &self,
        counts: &[u32],
        max_length: u32,
        flags: Flags,
        lengths: &mut [u8],
        codes: Option<&mut [u32]>,
    ) -> bool {
        // SAFETY: as in `rank`.
        unsafe { (self.small)(counts, max_length, flags, lengths, codes) }
    }

    /// Writes canonical codewords. `first` has the first codeword of each length from 1 to 16, or to 32.
    #[inline(always)]
    pub(crate) fn codewords(&self, lengths: &[u8], first: &[[u32; 16]], reverse: bool, codes: &mut [u32]) {
        // SAFETY: as in `rank`.
        unsafe { (self.codewords)(lengths, first, reverse, codes) }
    }
}
