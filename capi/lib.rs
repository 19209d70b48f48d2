//! Links the `llhc` crate's C API into `libllhc.so` and `libllhc.a`.
#![cfg_attr(feature = "lean", no_std)]

extern crate llhc_core;

#[cfg(feature = "lean")]
#[allow(unsafe_code)]
mod lean {
    // Without std, nothing else asks the linker for the C library.
    #[cfg_attr(unix, link(name = "c"))]
    unsafe extern "C" {}

    /// No input reaches a panic. A failed bounds check would mean a fault in llhc or a corrupted handle, and without
    /// unwinding there is no way back to the caller.
    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
        // SAFETY: `abort` has no preconditions.
        unsafe { libc::abort() }
    }
}
