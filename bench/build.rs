//! Compiles the peers: libdeflate and zstd from their crates' sources, the others from the system's libraries.

use std::path::{Path, PathBuf};

/// The macro that turns on each optional peer in `peers.c`, its libraries, and its Debian package.
const SYSTEM_PEERS: [(&str, &[&str], &str); 4] = [
    ("HAVE_BROTLI", &["brotlienc", "brotlicommon"], "libbrotli-dev"),
    ("HAVE_ZOPFLI", &["zopfli"], "libzopfli-dev"),
    ("HAVE_BZIP2", &["bz2"], "libbz2-dev"),
    ("HAVE_JPEG", &["jpeg"], "libjpeg-dev"),
];

fn main() {
    println!("cargo::rerun-if-changed=peers.c");
    let metadata = cargo_metadata::MetadataCommand::new().exec().expect("cargo metadata runs");
    let source = |name: &str| -> PathBuf {
        let package = metadata.packages.iter().find(|package| *package.name == name).expect("it is a dependency");
        package.manifest_path.with_file_name("").into()
    };
    let (libdeflate, zstd) = (source("libdeflate-sys").join("libdeflate/lib"), source("zstd-sys").join("zstd/lib"));

    let mut tuned = cc::Build::new();
    tuned.opt_level(3).flag_if_supported("-march=native").define("NDEBUG", None);
    let mut shim = tuned.clone();
    shim.file("peers.c").warnings_into_errors(true);
    for folder in [&libdeflate, &zstd] {
        shim.flag("-isystem").flag(folder);
    }
    for (feature, libraries, package) in SYSTEM_PEERS {
        let Some(folders) = libraries.iter().map(|name| archive_folder(&tuned, name)).collect::<Option<Vec<_>>>()
        else {
            println!("cargo::warning=a peer is left out: install {package}");
            continue;
        };
        shim.define(feature, None);
        for (name, folder) in libraries.iter().zip(folders) {
            println!("cargo::rustc-link-arg={}", folder.join(format!("lib{name}.a")).display());
        }
    }
    println!("cargo::rustc-link-arg=-lm");
    println!("cargo::rustc-link-arg=-lc");
    shim.compile("peers");

    let zstd_files = ["compress/huf_compress.c", "compress/fse_compress.c", "compress/hist.c"];
    let zstd_common = ["common/entropy_common.c", "common/error_private.c", "common/fse_decompress.c"];
    tuned.warnings(false).files(zstd_files.iter().chain(&zstd_common).map(|file| zstd.join(file)));
    tuned.files(["utils.c", "x86/cpu_features.c", "arm/cpu_features.c"].map(|file| libdeflate.join(file)));
    tuned.compile("peer_sources");
}

/// Where the C compiler finds the static library `name`, if anywhere.
fn archive_folder(build: &cc::Build, name: &str) -> Option<PathBuf> {
    let output = build.get_compiler().to_command().arg(format!("-print-file-name=lib{name}.a")).output().ok()?;
    let path = Path::new(std::str::from_utf8(&output.stdout).ok()?.trim());
    path.is_absolute().then(|| path.with_file_name(""))
}
