//! The version, as macros and at run time.

/// The version of this header. A program keeps working with every later library, and gets the same codes from it,
/// except from the search of llhc_table_build.
pub const LLHC_VERSION_MAJOR: u32 = 0;
pub const LLHC_VERSION_MINOR: u32 = 1;
pub const LLHC_VERSION_PATCH: u32 = 2;

/// The version as one number, for comparisons. What is marked "Since 0.1.2" needs 102 or more.
pub const LLHC_VERSION_NUMBER: u32 = LLHC_VERSION_MAJOR * 10000 + LLHC_VERSION_MINOR * 100 + LLHC_VERSION_PATCH;

const _: () = {
    assert!(matches!(u32::from_str_radix(env!("CARGO_PKG_VERSION_MAJOR"), 10), Ok(LLHC_VERSION_MAJOR)));
    assert!(matches!(u32::from_str_radix(env!("CARGO_PKG_VERSION_MINOR"), 10), Ok(LLHC_VERSION_MINOR)));
    assert!(matches!(u32::from_str_radix(env!("CARGO_PKG_VERSION_PATCH"), 10), Ok(LLHC_VERSION_PATCH)));
};

/// Returns the LLHC_VERSION_NUMBER of the library that is running.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_version() -> u32 {
    LLHC_VERSION_NUMBER
}
