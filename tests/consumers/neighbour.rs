//! Another Rust static library, with std and unwinding, for llhc's archive to be linked beside.

/// Returns 1 if a panic can still be caught.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches_a_panic() -> i32 {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err().into()
}
