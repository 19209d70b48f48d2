//! The faster ways through a build. Each gives the same bytes as the way that it spares, so no output shows whether it
//! was taken. In unit tests, each leaves a note.

/// Each of these saves a tenth or more of a build where it applies.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(any(vectors = "x86", vectors = "neon", vectors = "simd128")), allow(dead_code))]
pub(super) enum Shortcut {
    /// The small route, without vectors.
    SmallPortable,
    /// The small route, in 32-bit lanes.
    SmallVector,
    /// The same, with every row merged in registers as the limit binds.
    SmallRows,
    /// The small route, in 16-bit lanes.
    SmallNarrow,
    /// The packed route, with 16-bit keys.
    NarrowKeys,
    /// The packed route, with 32-bit keys.
    WideKeys,
    /// Weights of 64 bits are solved in 32.
    NarrowWeights,
    /// The unlimited pass takes a vector step.
    VectorPass,
    /// Whole rows take the place of a scalar unlimited pass.
    WholeRows,
    /// The band is merged with vectors.
    VectorBand,
    /// A wide row is merged in two halves at once.
    TwoHalves,
    /// The band is kept and merged without vectors, not halved.
    ScalarBand,
    /// Codewords are numbered with vectors.
    VectorCodewords,
    /// Scalar code numbers only the used symbols.
    ListedCodewords,
    /// The plain code keeps a bounded build's bounds.
    PlainCode,
}

impl Shortcut {
    #[inline(always)]
    pub(super) fn note(self) {
        #[cfg(test)]
        notes::TAKEN.set(notes::TAKEN.get() | 1 << self as u32);
    }

    /// Whether `work` takes this shortcut.
    #[cfg(test)]
    pub(super) fn is_taken_by(self, work: impl FnOnce()) -> bool {
        notes::TAKEN.set(0);
        work();
        notes::TAKEN.get() >> self as u32 & 1 == 1
    }
}

#[cfg(test)]
mod notes {
    extern crate std;

    std::thread_local!(pub(super) static TAKEN: core::cell::Cell<u32> = const { core::cell::Cell::new(0) });
}
