//! The vector operations that the kernels are written in.
//!
//! Holding a back end's value proves that the CPU has its instructions, so every method is safe. The methods are fast
//! only once inlined into a function that enables those instructions, so every function and closure on the way is
//! `#[inline(always)]`.

use super::constants::{GROUP, table, unrolled};
use super::partial;
use bytemuck::Pod;

pub(crate) type Pair<S> = [<S as Simd>::Vector; 2];
pub(crate) type Block<S> = [<S as Simd>::Vector; 4];

/// A little-endian back end. Lanes are `u32`, except where a method takes their type `T`, which is `u8`, `u16` or
/// `u32` unless it says otherwise. Distances and flips are constants.
///
/// # Safety
/// `Vector` is `BYTES` plain bytes.
pub(crate) unsafe trait Simd: Copy {
    /// 8 or 16.
    const LANES: usize;
    const BYTES: usize = 4 * Self::LANES;
    type Vector: Copy;
    /// A truth value for each lane.
    type Mask: Copy;

    fn isa(self) -> super::Isa;
    /// A back end of 8 lanes on the same CPU. The type is hidden: on a target with no back end, the compiler would
    /// warn that whatever follows an `Isa` is unreachable.
    #[inline(always)]
    fn eight_lanes(self) -> impl Into<super::Isa> {
        self.isa()
    }

    fn splat(self, value: u32) -> Self::Vector;
    fn splat_u16(self, value: u16) -> Self::Vector;
    /// These bytes in every group.
    fn splat_group(self, bytes: [u8; GROUP]) -> Self::Vector;
    /// Each lane's number.
    #[inline(always)]
    fn lane_numbers(self) -> Self::Vector {
        self.load(&[0_u32, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
    }

    /// Loads the start of `from`.
    #[inline(always)]
    fn load<T: Pod>(self, from: &[T]) -> Self::Vector {
        // SAFETY: the slice is as large as a vector, for which any bytes will do.
        unsafe { from[..Self::BYTES / size_of::<T>()].as_ptr().cast::<Self::Vector>().read_unaligned() }
    }
    #[inline(always)]
    fn store<T: Pod>(self, to: &mut [T], vector: Self::Vector) {
        // SAFETY: the slice is as large as a vector, and any bytes will do for it.
        unsafe { to[..Self::BYTES / size_of::<T>()].as_mut_ptr().cast::<Self::Vector>().write_unaligned(vector) }
    }
    /// Loads the start of `from`, last lane first.
    #[inline(always)]
    fn load_reversed(self, from: &[u32]) -> Self::Vector {
        self.flip(self.load(from), Self::BYTES - 4)
    }
    /// Loads the start of `from`, and zeros if that is smaller than a vector.
    #[inline(always)]
    fn load_some<T: Pod>(self, from: &[T]) -> Self::Vector {
        if size_of_val(from) >= Self::BYTES { self.load(from) } else { self.load(&partial::load(from)) }
    }
    /// Fills all of `to`, which is no larger than a vector.
    #[inline(always)]
    fn store_some<T: Pod>(self, to: &mut [T], vector: Self::Vector) {
        if size_of_val(to) >= Self::BYTES {
            return self.store(to, vector);
        }
        let mut bytes = [0; 2 * GROUP];
        self.store(&mut bytes, vector);
        partial::store(to, &bytes);
    }

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_as<T>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub_as<T>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// For `u16` and `u32`, as is `max_as`.
    fn min_as<T>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max_as<T>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones where the lanes are equal, and zero elsewhere.
    fn equal_as<T>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The same where `a` is below `b`, both taken as signed.
    fn less_as<T>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// For `u16`, `u32` and `u64`, by fewer bits than a lane has.
    fn shift_left_as<T>(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// Wraps the bits of a shift in a loop, if they are no constant.
    #[inline(always)]
    fn varying(self, bits: u32) -> u32 {
        bits
    }
    /// Shifts lane by lane, by up to 32 bits.
    fn shift_each_left(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn saturating_add_u16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn multiply_u16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each lane plus all the lanes before it.
    fn running_sum(self, a: Self::Vector) -> Self::Vector;
    /// Reverses the bits of each byte.
    #[inline(always)]
    fn reverse_bits_u8(self, a: Self::Vector) -> Self::Vector {
        let (nibbles, low) = (self.splat_group(REVERSED_NIBBLES), self.splat(0x0f0f_0f0f));
        let from_low = self.lookup_u8(self.shift_left(nibbles, 4), self.and(a, low));
        self.or(from_low, self.lookup_u8(nibbles, self.and(self.shift_right(a, 4), low)))
    }
    #[inline(always)]
    fn count_ones_u8(self, a: Self::Vector) -> Self::Vector {
        let (ones, low) =
            (self.splat_group(table!(nibble in GROUP => (nibble as u8).count_ones() as u8)), self.splat(0x0f0f_0f0f));
        self.add(self.lookup_u8(ones, self.and(a, low)), self.lookup_u8(ones, self.and(self.shift_right(a, 4), low)))
    }
    /// For each byte, 16 bits of which its `index` sets one: the low bytes, and the high ones.
    #[inline(always)]
    fn one_hot(self, index: Self::Vector) -> Pair<Self> {
        let low = self.splat_group(table!(index in GROUP => (1_u16 << index) as u8));
        let high = self.splat_group(table!(index in GROUP => (1_u16 << index >> 8) as u8));
        [self.lookup_u8(low, index), self.lookup_u8(high, index)]
    }
    /// For each half of a group, a table for `lookup_u8`: the set of its 8 bytes that hold each `index`.
    #[inline(always)]
    fn sets_by_index(self, index: Self::Vector) -> Pair<Self> {
        // This transposes the bits of `one_hot`. Interleaving brings one bit of a byte's number to choose the vector,
        // and a swap trades that for one bit of a bit's place in its byte.
        let halves_in_turn = self.splat_group(table!(byte in GROUP => (byte % 2 * 8 + byte / 2) as u8));
        let mut pair = self.one_hot(self.lookup_u8(index, halves_in_turn));
        unrolled!(bits in [4, 2, 1] {
            let ([a, b], lower_bits) = (self.interleave_near::<u8>(pair), self.splat(u32::MAX / ((1 << bits) + 1)));
            let differing = self.and(self.xor(self.shift_right(a, bits as u32), b), lower_bits);
            pair = [self.xor(a, self.shift_left(differing, bits as u32)), self.xor(b, differing)];
        });
        self.interleave_near::<u8>(pair)
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add_as::<u32>(a, b)
    }
    #[inline(always)]
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add(self.min(a, self.xor(b, self.splat(u32::MAX))), b)
    }
    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.sub_as::<u32>(a, b)
    }
    #[inline(always)]
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.min_as::<u32>(a, b)
    }
    #[inline(always)]
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.max_as::<u32>(a, b)
    }
    #[inline(always)]
    fn shift_left(self, a: Self::Vector, bits: u32) -> Self::Vector {
        self.shift_left_as::<u32>(a, bits)
    }

    fn at_most(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// A bit for each lane, the first lane lowest.
    fn bits(self, mask: Self::Mask) -> u32;
    #[inline(always)]
    fn count(self, mask: Self::Mask) -> usize {
        self.bits(mask).count_ones() as usize
    }
    #[inline(always)]
    fn all_below(self, a: Self::Vector, bound: u32) -> bool {
        self.bits(self.at_most(self.splat(bound), a)) == 0
    }
    /// The top bit of each byte, the first byte lowest.
    fn signs_u8(self, a: Self::Vector) -> u64;

    /// `table[index]` within each group. An index is below 16, or else all ones, which gives 0.
    fn lookup_u8(self, table: Self::Vector, index: Self::Vector) -> Self::Vector;
    /// Swaps each byte with the one whose number differs in `bits`, which is even.
    fn flip(self, a: Self::Vector, bits: usize) -> Self::Vector;
    /// Swaps the first vector's bytes whose number has the bit `distance` with the second's that lack it.
    /// `distance` is 2, 4, or whole groups.
    fn transpose(self, pair: Pair<Self>, distance: usize) -> Pair<Self>;
    /// Within each group: a lane of the first vector, a lane of the second, and so on. `T` may be `u64`.
    fn interleave_near<T>(self, pair: Pair<Self>) -> Pair<Self>;
    /// The same across the whole vectors, for `u16` and `u32`.
    #[inline(always)]
    fn interleave<T>(self, pair: Pair<Self>) -> Pair<Self> {
        self.transpose(self.interleave_near::<T>(pair), GROUP)
    }
    /// Within each group: the first vector's lanes and then the second's, which all fit half of `T`, in that width.
    fn narrow_near<T>(self, pair: Pair<Self>) -> Self::Vector;
    /// Deals the lanes out to the groups in turn. Widening the bytes with `interleave_near` then keeps their order.
    fn deal(self, a: Self::Vector) -> Self::Vector;
    /// Undoes `deal`, and so brings back the order after narrowing four vectors to bytes.
    fn collect(self, a: Self::Vector) -> Self::Vector;
}

/// Implements methods that touch registers only.
macro_rules! register_methods {
    ($(
        $(#[$doc:meta])*
        fn $name:ident$(<$lane:ident>)?($this:ident $(, $argument:ident: $type:ty)*) -> $result:ty $body:block
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name$(<$lane>)?($this $(, $argument: $type)*) -> $result {
            // SAFETY: the body needs only the back end's instructions, and `self` proves that the CPU has them.
            unsafe { $body }
        }
    )*};
}
pub(crate) use register_methods;

/// The expression for the bytes that `$lane` has. The last one serves for every other size.
macro_rules! by_size {
    ($lane:ty: $($size:literal => $value:expr,)* _ => $last:expr $(,)?) => {
        match const { size_of::<$lane>() } {
            $($size => $value,)*
            _ => $last,
        }
    };
}
pub(super) use by_size;

const REVERSED_NIBBLES: [u8; GROUP] = table!(nibble in GROUP => (nibble as u8).reverse_bits() >> 4);
