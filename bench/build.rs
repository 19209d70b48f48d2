//! Compiles the peers: libdeflate, zstd and libwebp from their crates' sources, the others from the system's libraries.

use std::path::{Path, PathBuf};

/// An optional peer.
struct SystemPeer {
    /// Its file in `peers/`.
    name: &'static str,
    libraries: &'static [&'static str],
    /// The functions whose calls that file takes over.
    wrapped: &'static [&'static str],
    package: &'static str,
}

const SYSTEM_PEERS: [SystemPeer; 4] = [
    SystemPeer {
        name: "brotli",
        libraries: &["brotlienc", "brotlicommon"],
        wrapped: &["BrotliOptimizeHuffmanCountsForRle"],
        package: "libbrotli-dev",
    },
    SystemPeer {
        name: "zopfli",
        libraries: &["zopfli"],
        wrapped: &["ZopfliLZ77GetHistogram", "ZopfliLengthsToSymbols"],
        package: "libzopfli-dev",
    },
    SystemPeer { name: "bzip2", libraries: &["bz2"], wrapped: &["BZ2_hbMakeCodeLengths"], package: "libbz2-dev" },
    SystemPeer { name: "jpeg", libraries: &["jpeg"], wrapped: &["jpeg_gen_optimal_table"], package: "libjpeg-dev" },
];

fn main() {
    println!("cargo::rerun-if-changed=peers");
    // The linter links nothing.
    if cfg!(clippy) {
        return;
    }
    let metadata = cargo_metadata::MetadataCommand::new().exec().expect("cargo metadata runs");
    let source = |name: &str, folder: &str| -> PathBuf {
        let package = metadata.packages.iter().find(|package| *package.name == name).expect("it is a dependency");
        package.manifest_path.with_file_name(folder).into()
    };
    let (libdeflate, zstd) = (source("libdeflate-sys", "libdeflate/lib"), source("zstd-sys", "zstd/lib"));
    let webp = source("libwebp-sys", "vendor");

    let mut plain = cc::Build::new();
    plain.define("NDEBUG", None);
    for folder in [&libdeflate, &zstd, &webp] {
        plain.flag("-isystem").flag(folder);
    }
    let mut tuned = plain.clone();
    tuned.opt_level(3).flag_if_supported("-march=native");

    let mut shim = tuned.clone();
    shim.files(["list", "libdeflate", "zstd", "huff0", "webp"].map(|name| format!("peers/{name}.c")));
    SYSTEM_PEERS.iter().for_each(|peer| add_system_peer(&mut shim, peer));
    println!("cargo::rustc-link-arg=-lm");
    println!("cargo::rustc-link-arg=-lc");
    shim.warnings_into_errors(true).compile("peers");

    let mut timed =
        ["compress/huf_compress.c", "compress/fse_compress.c", "compress/hist.c"].map(|file| zstd.join(file)).to_vec();
    timed.extend(["common/entropy_common.c", "common/fse_decompress.c"].map(|file| zstd.join(file)));
    timed.extend(["huf_decompress.c", "huf_decompress_amd64.S"].map(|file| zstd.join("decompress").join(file)));
    timed.extend(["utils.c", "x86/cpu_features.c", "arm/cpu_features.c"].map(|file| libdeflate.join(file)));
    timed.extend(["huffman_encode_utils.c", "bit_writer_utils.c"].map(|file| webp.join("src/utils").join(file)));

    // The rest only records histograms, so it is built to compile quickly: zstd has just its fastest match finders.
    let webp_folders = ["src/enc", "src/dsp", "src/utils", "sharpyuv"].map(|folder| webp.join(folder));
    let folders = webp_folders.into_iter().chain([zstd.join("common"), zstd.join("compress")]);
    let untimed = folders.flat_map(c_files).filter(|file| !timed.contains(file) && !file.ends_with("vp8l_enc.c"));
    for finder in ["GREEDY", "LAZY", "LAZY2", "BTLAZY2", "BTOPT", "BTULTRA"] {
        plain.define(&format!("ZSTD_EXCLUDE_{finder}_BLOCK_COMPRESSOR"), None);
    }
    plain.opt_level(0).define("ZSTD_NO_INLINE", None).warnings(false).files(untimed);
    tuned.warnings(false).files(timed).objects(plain.compile_intermediates()).compile("peer_sources");
}

fn add_system_peer(shim: &mut cc::Build, peer: &SystemPeer) {
    let Some(archives) = peer.libraries.iter().map(|name| archive(shim, name)).collect::<Option<Vec<_>>>() else {
        println!("cargo::warning=a peer is left out: install {}", peer.package);
        return;
    };
    shim.file(format!("peers/{}.c", peer.name)).define(&format!("HAVE_{}", peer.name.to_uppercase()), None);
    archives.iter().for_each(|path| println!("cargo::rustc-link-arg={}", path.display()));
    peer.wrapped.iter().for_each(|function| println!("cargo::rustc-link-arg=-Wl,--wrap={function}"));
}

/// Where the C compiler finds the static library `name`, if anywhere.
fn archive(build: &cc::Build, name: &str) -> Option<PathBuf> {
    let output = build.get_compiler().to_command().arg(format!("-print-file-name=lib{name}.a")).output().ok()?;
    let path = Path::new(std::str::from_utf8(&output.stdout).ok()?.trim());
    path.is_absolute().then(|| path.to_owned())
}

fn c_files(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    let paths = folder.read_dir().expect("the crate has this folder").flatten().map(|entry| entry.path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "c"))
}
