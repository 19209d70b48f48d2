//! Placing a handle and its scratch memory in one block.
//!
//! Rust may not read uninitialised bytes, even to discard them, as a vector load past an array's end does. So a block
//! is zeroed before it becomes a slice. No result depends on the zeros: later calls find what earlier ones left.

use crate::error::Error;
use core::ffi::c_void;
use core::ptr::null_mut;

/// cbindgen:ignore
#[cfg(not(any(target_os = "none", target_os = "unknown")))]
mod heap {
    pub(super) use libc::free;

    /// A large block comes zeroed from the system, so pages that no call touches cost nothing.
    pub(super) fn zeroed(size: usize) -> *mut core::ffi::c_void {
        // SAFETY: `calloc` has no preconditions.
        unsafe { libc::calloc(1, size) }
    }
}

/// With no operating system, `malloc` and `free` are the program's, and it may have neither. So a block starts with
/// the address of `free`: only the `_new` functions then name the two, and a program that calls none links without.
///
/// cbindgen:ignore
#[cfg(any(target_os = "none", target_os = "unknown"))]
mod heap {
    use core::ffi::c_void;

    type Free = unsafe extern "C" fn(*mut c_void);

    unsafe extern "C" {
        #[link_name = "malloc"]
        fn program_malloc(size: usize) -> *mut Free;
        #[link_name = "free"]
        fn program_free(block: *mut c_void);
    }

    /// The program need not have `calloc`.
    pub(super) fn zeroed(size: usize) -> *mut c_void {
        // SAFETY: a block from `malloc` is aligned for a pointer, and this one has room for it and `size` bytes.
        unsafe {
            let block = program_malloc(size.saturating_add(size_of::<Free>()));
            if block.is_null() {
                return block.cast();
            }
            block.write(program_free);
            block.add(1).cast::<u8>().write_bytes(0, size);
            block.add(1).cast()
        }
    }

    /// # Safety
    /// `block` is NULL, or from `zeroed` and not yet freed.
    pub(super) unsafe fn free(block: *mut c_void) {
        if !block.is_null() {
            // SAFETY: `zeroed` wrote the function just before the block.
            unsafe {
                let start = block.cast::<Free>().sub(1);
                start.read()(start.cast());
            }
        }
    }
}

/// The start of a block, which has room for a handle at any alignment.
const HEADER: usize = 128;

pub(super) fn block_size(scratch: Option<usize>) -> usize {
    scratch.map_or(0, |scratch| HEADER + scratch)
}

/// Makes a handle in the first `needed` bytes of the caller's `memory`, or returns NULL and leaves it untouched.
/// `needed` is from [`block_size`], and `make` gets the scratch memory.
///
/// # Safety
/// `memory` is NULL, or `offered` bytes that only the handle uses for as long as it lives.
pub(super) unsafe fn init<T>(
    memory: *mut c_void,
    offered: usize,
    needed: usize,
    make: impl FnOnce(&'static mut [u8]) -> Result<T, Error>,
) -> *mut T {
    if memory.is_null() || offered < needed {
        return null_mut();
    }
    // SAFETY: the caller's contract, and the bytes are initialised before they are placed.
    unsafe {
        memory.cast::<u8>().write_bytes(0, needed);
        place(memory, needed, make)
    }
}

/// Makes a handle in `block`, or returns NULL. `make` gets the scratch memory.
///
/// # Safety
/// `block` is NULL, or `size` initialised bytes that only the handle uses for as long as it lives.
unsafe fn place<T>(
    block: *mut c_void,
    size: usize,
    make: impl FnOnce(&'static mut [u8]) -> Result<T, Error>,
) -> *mut T {
    const { assert!(size_of::<T>() + align_of::<T>() <= HEADER) };
    if block.is_null() || size < HEADER {
        return null_mut();
    }
    let block: *mut u8 = block.cast();
    // SAFETY: the header and the scratch memory are disjoint parts of the block, and the handle fits the header.
    unsafe {
        let Ok(value) = make(core::slice::from_raw_parts_mut(block.add(HEADER), size - HEADER)) else {
            return null_mut();
        };
        let handle: *mut T = block.add(block.addr().wrapping_neg() % align_of::<T>()).cast();
        handle.write(value);
        handle
    }
}

/// Makes a handle in a new block of `size` bytes, or returns NULL. `make` gets the block, to `free` later, and the
/// scratch memory.
pub(super) fn allocate<T>(
    size: usize,
    make: impl FnOnce(*mut c_void, &'static mut [u8]) -> Result<T, Error>,
) -> *mut T {
    if size == 0 {
        return null_mut();
    }
    // SAFETY: the block is fresh and zeroed, and is freed only if no handle lives in it.
    unsafe {
        let block = heap::zeroed(size);
        let handle = place(block, size, |scratch| make(block, scratch));
        if handle.is_null() {
            heap::free(block);
        }
        handle
    }
}

/// # Safety
/// `block` is NULL, or from `allocate` and no longer in use.
pub(super) unsafe fn release(block: *mut c_void) {
    // SAFETY: the caller's contract.
    unsafe { heap::free(block) }
}
