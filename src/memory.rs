//! A handle's scratch memory, and the typed slices that a call carves from it.
//!
//! The memory may hold anything when a call starts, so every stage writes a slot before it depends on it.

use crate::error::{Error, require};
use bytemuck::Pod;

/// Every slice starts on a cache line, which also suits the widest vector.
const LINE: usize = 64;

/// The most that an arena loses to aligning its start.
pub(crate) const ALIGNMENT_LOSS: usize = LINE - 1;

/// What `Arena::take` takes for `len` values of `T`.
#[inline(always)]
pub(crate) const fn bytes_for<T>(len: usize) -> usize {
    (len * size_of::<T>()).next_multiple_of(LINE)
}

/// `fixed + items * per_item` bytes, if `items` is within `limit` and the size fits an allocation.
pub(crate) const fn size_for(items: usize, limit: usize, per_item: usize, fixed: usize) -> Option<usize> {
    if items <= limit && items <= (isize::MAX as usize - 2 * fixed) / per_item {
        Some(fixed + items * per_item)
    } else {
        None
    }
}

/// Sets every byte of `to`, which is mostly short.
#[inline(always)]
pub(crate) fn fill_bytes<T: Pod>(to: &mut [T], byte: u8) {
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(to);
    // In wasm, anything that the compiler knows for a fill is a call to the host, which costs a hundred stores.
    if cfg!(target_family = "wasm") && (16..=2048).contains(&bytes.len()) {
        let pattern: [u8; 16] = bytemuck::cast([core::hint::black_box(u64::from_ne_bytes([byte; 8])); 2]);
        let last = bytes.len() - 16;
        bytes.as_chunks_mut().0.iter_mut().for_each(|chunk| *chunk = pattern);
        bytes[last..].copy_from_slice(&pattern);
    } else {
        bytes.fill(byte);
    }
}

pub(crate) enum Memory<'m> {
    Borrowed(&'m mut [u8]),
    #[cfg(feature = "alloc")]
    Owned(alloc::boxed::Box<[u8]>),
}

impl<'m> Memory<'m> {
    /// Zeroed memory comes straight from the system, so pages that no call touches cost nothing.
    #[cfg(feature = "alloc")]
    pub(crate) fn allocate(size: Option<usize>) -> Result<Self, Error> {
        let size = size.ok_or(Error::Capacity)?;
        bytemuck::try_zeroed_slice_box(size).map(Self::Owned).map_err(|()| Error::OutOfMemory)
    }

    /// Keeps exactly `size` bytes, so that a handle behaves the same however much it was offered.
    pub(crate) fn borrow(bytes: &'m mut [u8], size: Option<usize>) -> Result<Self, Error> {
        let size = size.ok_or(Error::Capacity)?;
        require(bytes.len() >= size, Error::OutOfMemory)?;
        Ok(Self::Borrowed(&mut bytes[..size]))
    }

    #[inline]
    pub(crate) fn arena(&mut self) -> Arena<'_> {
        let bytes: &mut [u8] = match self {
            Self::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Owned(bytes) => bytes,
        };
        let skip = bytes.as_ptr().addr().wrapping_neg() % LINE;
        Arena(&mut bytes[skip..])
    }
}

/// The part of the memory that is not in use. Each handle's size covers the most that its calls take.
pub(crate) struct Arena<'a>(&'a mut [u8]);

impl<'a> Arena<'a> {
    #[inline(always)]
    pub(crate) fn take<T: Pod>(&mut self, len: usize) -> &'a mut [T] {
        let size = len * size_of::<T>();
        let (taken, rest) = core::mem::take(&mut self.0).split_at_mut(bytes_for::<T>(len));
        self.0 = rest;
        bytemuck::cast_slice_mut(&mut taken[..size])
    }

    /// How many `T` one more `take` could give.
    pub(crate) fn room<T>(&self) -> usize {
        self.0.len() / LINE * LINE / size_of::<T>()
    }

    /// An arena whose slices come back to this one when they go out of use.
    #[inline(always)]
    pub(crate) fn scope(&mut self) -> Arena<'_> {
        Arena(self.0)
    }
}
