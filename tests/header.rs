//! The committed header is what cbindgen makes of today's source.

use std::{env, fs, path::Path};

#[test]
fn committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/llhc.h"));
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("include/llhc.h");
    if env::var_os("LLHC_UPDATE_HEADER").is_some() {
        fs::write(&committed, generated).unwrap();
    }
    assert!(fs::read_to_string(committed).unwrap() == generated, "include/llhc.h is stale: run `make header`");
}

/// Any other name could clash with one of the user's.
#[test]
fn every_type_and_macro_has_the_prefix() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/llhc.h"));
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let mut names = Vec::new();
    for line in generated.lines() {
        // A pointer to a function is named before its parameters, and any other type at the end of its line.
        let declarator = line.split(")(").next().unwrap();
        let mut words = declarator.split(is_separator).filter(|word| !word.is_empty());
        if line.starts_with("#define ") {
            names.extend(words.nth(1));
        } else if line.starts_with("typedef ") {
            names.extend(words.next_back());
        } else if line.starts_with("} ") && line.ends_with(';') {
            names.extend(words.next());
        }
    }
    assert!(names.contains(&"llhc_status") && names.contains(&"llhc_bits") && names.contains(&"LLHC_OK"));
    names.retain(|name| !name.starts_with("llhc_") && !name.starts_with("LLHC_"));
    assert_eq!(names, [""; 0]);
}

/// Each of these is a package of its own, whose tool cannot read the version from `Cargo.toml`.
#[test]
fn every_package_has_the_headers_version() {
    for manifest in ["bindings/python/Cargo.toml", "bindings/zig/build.zig.zon", "build.zig.zon"] {
        let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(manifest)).unwrap();
        assert!(text.contains(concat!("version = \"", env!("CARGO_PKG_VERSION"), "\"")), "{manifest} has another");
    }
}
