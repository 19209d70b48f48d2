//! Builds the C libraries as a user would, and runs the suite in `c_tests/` against each of them.
#![cfg(unix)]

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A target folder of its own, so that the nested cargo neither waits for the outer one nor disturbs its output.
static WORK: LazyLock<PathBuf> = LazyLock::new(|| Path::new(env!("CARGO_TARGET_TMPDIR")).join("c-suite"));

static LIBRARIES: LazyLock<PathBuf> = LazyLock::new(|| {
    run(Command::new(env!("CARGO")).args(["build", "--release", "-p", "llhc-capi", "--target-dir"]).arg(&*WORK));
    WORK.join("release")
});

/// Each test compiles into a folder of its own, since some runners give each test a process.
fn compile_suite(name: &str) -> Vec<PathBuf> {
    let files = ["c_tests", "c_tests/support"].map(|folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap());
    let paths = files.into_iter().flatten().map(|file| file.unwrap().path());
    let sources = paths.filter(|path| path.extension().is_some_and(|extension| extension == "c"));
    compiler().std("gnu11").files(sources).out_dir(WORK.join("objects").join(name)).compile_intermediates()
}

/// Outside a build script, the cc crate has to be told what cargo would have told it.
fn compiler() -> cc::Build {
    static HOST: LazyLock<String> = LazyLock::new(|| {
        let version = run(Command::new(env!("CARGO")).arg("-vV"));
        version.lines().find_map(|line| line.strip_prefix("host: ")).expect("cargo names its host").to_owned()
    });
    let mut build = cc::Build::new();
    build.host(&HOST).target(&HOST).opt_level(2).debug(false).out_dir(&*WORK).cargo_metadata(false);
    build.include(Path::new(ROOT).join("include")).warnings(true).extra_warnings(true).warnings_into_errors(true);
    build
}

/// Runs `command` in the repository's root and returns what it printed, or fails with that.
fn run(command: &mut Command) -> String {
    let output = command.current_dir(ROOT).output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

#[expect(clippy::explicit_write, reason = "the harness would hide `eprintln!` in a test that passes")]
fn announce(line: &str) {
    writeln!(io::stderr(), "{line}").unwrap();
}

fn run_suite(name: &str, link: impl FnOnce(&mut Command) -> &mut Command, arguments: &[&str]) {
    let program = WORK.join(name);
    fs::create_dir_all(&*WORK).unwrap();
    let mut linker = compiler().get_compiler().to_command();
    run(link(linker.args(compile_suite(name))).args(["-pthread", "-lm", "-o"]).arg(&program));
    // Cargo's search path for tests holds its own debug build of the shared library.
    let report = run(Command::new(program).args(arguments).env_remove("LD_LIBRARY_PATH"));
    report.lines().filter(|line| line.contains("skipped")).for_each(|line| announce(&format!("{name}: {line}")));
}

#[test]
fn linked_statically() {
    // The Rust standard library needs libdl where that is not yet part of the C library.
    let system: &[&str] = if env::consts::OS == "linux" { &["-ldl"] } else { &[] };
    run_suite("static", |linker| linker.arg(LIBRARIES.join("libllhc.a")).args(system), &[]);
}

/// The code is the same, so this run is shorter and takes other seeds.
#[test]
fn linked_dynamically() {
    let library = LIBRARIES.join(format!("libllhc{}", env::consts::DLL_SUFFIX));
    let search = format!("-Wl,-rpath,{}", LIBRARIES.display());
    run_suite("dynamic", |linker| linker.arg(library).arg(search), &["--effort=30", "--seed=1", "-real_histograms"]);
}

fn compile_header(compiler: &cc::Tool, language: &str, standard: &str) {
    let strict = ["-pedantic", "-Wconversion", "-Wshadow", "-fsyntax-only"];
    run(compiler.to_command().args(strict).args([standard, "-x", language, "include/llhc.h"]));
}

#[test]
fn header_compiles_as_c99() {
    compile_header(&compiler().flag("-Wstrict-prototypes").get_compiler(), "c", "-std=c99");
}

#[test]
fn header_compiles_as_cpp11() {
    match compiler().cpp(true).cargo_warnings(false).try_get_compiler() {
        Ok(tool) if tool.to_command().arg("--version").output().is_ok() => compile_header(&tool, "c++", "-std=c++11"),
        _ => announce("header_compiles_as_cpp11: skipped, as there is no C++ compiler"),
    }
}
