//! The operations on vectors of `u32` that the kernels are written in.

/// A back end. Holding a value proves that the CPU has its instructions, so every method is safe.
///
/// Methods must be inlined into a function that enables those instructions, and so must their callers. That rules out
/// closures in the kernels: they cannot be made to inline.
pub(super) trait Simd: Copy {
    const LANES: usize;
    type Vector: Copy;
    /// A truth value for each lane.
    type Mask: Copy;
    /// A table of 16 counters.
    type Counters;

    fn splat(self, value: u32) -> Self::Vector;
    /// Each lane's number.
    fn lane_numbers(self) -> Self::Vector;

    /// Loads the first `LANES` values.
    fn load(self, from: &[u32]) -> Self::Vector;
    fn store(self, to: &mut [u32], vector: Self::Vector);
    /// Loads all of `from`, which has up to `LANES` values, and zeros after them.
    fn load_some(self, from: &[u32]) -> Self::Vector;
    /// Fills all of `to`, which has up to `LANES` values.
    fn store_some(self, to: &mut [u32], vector: Self::Vector);
    fn load_some_bytes(self, from: &[u8]) -> Self::Vector;
    fn store_some_bytes(self, to: &mut [u8], vector: Self::Vector);
    /// Moves the lanes of `keep` to the front, and also returns how many they are.
    fn compress(self, keep: Self::Mask, vector: Self::Vector) -> (Self::Vector, usize);

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts lane by lane; 32 or more gives 0.
    fn shift_left(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn reverse_bits(self, a: Self::Vector) -> Self::Vector;

    fn at_most(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn count(self, mask: Self::Mask) -> usize;
    fn select(self, mask: Self::Mask, if_true: Self::Vector, if_false: Self::Vector) -> Self::Vector;
    /// Adds 1 to the lanes of `mask`.
    fn increment(self, mask: Self::Mask, a: Self::Vector) -> Self::Vector;

    /// `table[index % LANES]`, lane by lane.
    fn lookup(self, table: Self::Vector, index: Self::Vector) -> Self::Vector;
    /// The even lanes and the odd lanes of `a` followed by `b`.
    fn deinterleave(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);

    fn counters(self, values: &[u32; 16]) -> Self::Counters;
    /// Lane by lane in order, reads and then increments the counter `index % 16`. An index of 0 reads 0 and counts
    /// nothing.
    fn take_numbers(self, counters: &mut Self::Counters, index: Self::Vector) -> Self::Vector;
}

/// Implements methods that touch registers only.
macro_rules! register_methods {
    ($($(#[$doc:meta])* fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name($this $(, $argument: $type)*) -> $result {
            // SAFETY: the body needs only the back end's instructions, and `self` proves that the CPU has them.
            unsafe { $body }
        }
    )*};
}
pub(super) use register_methods;
