//! The version at run time. `build.rs` writes the header's macros, from the same place: `Cargo.toml`.

/// Returns the LLHC_VERSION_NUMBER of the library that is running.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_version() -> u32 {
    const {
        number(env!("CARGO_PKG_VERSION_MAJOR")) * 10000
            + number(env!("CARGO_PKG_VERSION_MINOR")) * 100
            + number(env!("CARGO_PKG_VERSION_PATCH"))
    }
}

const fn number(digits: &str) -> u32 {
    match u32::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => panic!("a part of a version is a number"),
    }
}
