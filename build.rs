//! Names the target's vector back end, as `cfg(vectors = "...")`. With the `header` feature, also generates `llhc.h`
//! from `src/ffi` into `OUT_DIR`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!(r#"cargo::rustc-check-cfg=cfg(vectors, values("x86", "neon", "simd128"))"#);
    if let Some(name) = back_end() {
        println!(r#"cargo::rustc-cfg=vectors="{name}""#);
    }
    #[cfg(feature = "header")]
    generate_header();
}

/// The small build has none, and neither has a target that forbids vector registers, such as a kernel.
fn back_end() -> Option<&'static str> {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |feature: &str| target("FEATURE").split(',').any(|name| name == feature);
    match target("ARCH").as_str() {
        _ if cfg!(feature = "small") => None,
        "x86_64" if has("sse2") => Some("x86"),
        "aarch64" if has("neon") && target("ENDIAN") == "little" => Some("neon"),
        "wasm32" if has("simd128") => Some("simd128"),
        _ => None,
    }
}

#[cfg(feature = "header")]
fn generate_header() {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    config.after_includes = config.after_includes.map(|text| {
        text.replace("@MAJOR@", env!("CARGO_PKG_VERSION_MAJOR"))
            .replace("@MINOR@", env!("CARGO_PKG_VERSION_MINOR"))
            .replace("@PATCH@", env!("CARGO_PKG_VERSION_PATCH"))
    });
    let out_dir = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("cbindgen can read src/ffi")
        .write_to_file(std::path::Path::new(&out_dir).join("llhc.h"));
}
