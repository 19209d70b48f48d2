//! Builds the C libraries as a user would, and runs the suite in `c_tests/` against each of them.
#![cfg(unix)]

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs, thread};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A target folder of its own, so that the nested cargo neither waits for the outer one nor disturbs its output.
static WORK: LazyLock<PathBuf> = LazyLock::new(|| Path::new(env!("CARGO_TARGET_TMPDIR")).join("c-suite"));

/// Returns the folder that has them.
fn build_libraries() -> PathBuf {
    run(Command::new(env!("CARGO")).args(["build", "--release", "-p", "llhc-capi", "--target-dir"]).arg(&*WORK));
    WORK.join("release")
}

fn compile_suite() -> Vec<PathBuf> {
    let files = ["c_tests", "c_tests/support"].map(|folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap());
    let paths = files.into_iter().flatten().map(|file| file.unwrap().path());
    let sources = paths.filter(|path| path.extension().is_some_and(|extension| extension == "c"));
    compiler().std("gnu11").files(sources).out_dir(WORK.join("objects")).compile_intermediates()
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

fn run_suite(name: &str, objects: &[PathBuf], link: impl FnOnce(&mut Command) -> &mut Command, arguments: &[&str]) {
    let program = WORK.join(name);
    let mut linker = compiler().get_compiler().to_command();
    run(link(linker.args(objects)).args(["-pthread", "-lm", "-o"]).arg(&program));
    // Cargo's search path for tests holds its own debug build of the shared library.
    let report = run(Command::new(program).args(arguments).env_remove("LD_LIBRARY_PATH"));
    report.lines().filter(|line| line.contains("skipped")).for_each(|line| announce(&format!("{name}: {line}")));
}

/// One test, so that both programs share their objects even under a runner that gives each test a process.
#[test]
fn linked_statically_and_dynamically() {
    let libraries = thread::spawn(build_libraries);
    let (objects, libraries) = (compile_suite(), libraries.join().unwrap());
    thread::scope(|scope| {
        scope.spawn(|| {
            // The Rust standard library needs libdl where that is not yet part of the C library.
            let system: &[&str] = if env::consts::OS == "linux" { &["-ldl"] } else { &[] };
            run_suite("static", &objects, |linker| linker.arg(libraries.join("libllhc.a")).args(system), &[]);
        });
        // The code is the same, so this run is shorter and takes other seeds.
        let library = libraries.join(format!("libllhc{}", env::consts::DLL_SUFFIX));
        let search = format!("-Wl,-rpath,{}", libraries.display());
        let arguments = ["--effort=30", "--seed=1", "-real_histograms"];
        run_suite("dynamic", &objects, |linker| linker.arg(library).arg(search), &arguments);
    });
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
