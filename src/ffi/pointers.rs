//! From C's pointers to references and slices.
//!
//! Each function's contract is the same: a pointer that is not NULL is valid for that many values during the call, and
//! if it is written through, it is the only way to them.
//!
//! An output may be uninitialised, and cannot be cleared first, since a failure must leave it untouched. So the core
//! never reads an element of an output that it has not written.

use super::status::{Failure, LLHC_ERROR_CAPACITY, LLHC_ERROR_NULL_POINTER};

pub(super) const NULL_POINTER: Failure = Failure(LLHC_ERROR_NULL_POINTER);

/// The longest array of `T` that can exist.
pub(super) const fn max_len<T>() -> usize {
    isize::MAX as usize / size_of::<T>()
}

#[inline(always)]
fn array<T>(pointer: *mut T, len: usize) -> Result<*mut [T], Failure> {
    let start = match len {
        0 => core::ptr::dangling_mut(),
        _ if pointer.is_null() => return Err(NULL_POINTER),
        _ if len > max_len::<T>() => return Err(Failure(LLHC_ERROR_CAPACITY)),
        _ => pointer,
    };
    Ok(core::ptr::slice_from_raw_parts_mut(start, len))
}

#[inline(always)]
pub(super) unsafe fn input<'a, T>(pointer: *const T, len: usize) -> Result<&'a [T], Failure> {
    // SAFETY: the module's contract, and `array` rules out NULL and impossible lengths.
    Ok(unsafe { &*array(pointer.cast_mut(), len)? })
}

#[inline(always)]
pub(super) unsafe fn optional_input<'a, T>(pointer: *const T, len: usize) -> Result<Option<&'a [T]>, Failure> {
    // SAFETY: the module's contract.
    if pointer.is_null() { Ok(None) } else { unsafe { input(pointer, len) }.map(Some) }
}

#[inline(always)]
pub(super) unsafe fn output<'a, T>(pointer: *mut T, len: usize) -> Result<&'a mut [T], Failure> {
    // SAFETY: as in `input`.
    Ok(unsafe { &mut *array(pointer, len)? })
}

#[inline(always)]
pub(super) unsafe fn optional_output<'a, T>(pointer: *mut T, len: usize) -> Result<Option<&'a mut [T]>, Failure> {
    // SAFETY: the module's contract.
    if pointer.is_null() { Ok(None) } else { unsafe { output(pointer, len) }.map(Some) }
}

#[inline(always)]
pub(super) unsafe fn single<'a, T>(pointer: *mut T) -> Result<&'a mut T, Failure> {
    // SAFETY: the module's contract.
    unsafe { pointer.as_mut() }.ok_or(NULL_POINTER)
}
