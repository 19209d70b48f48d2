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
