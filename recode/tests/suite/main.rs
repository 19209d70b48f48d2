//! llhc-recode's tests, in one program.
mod archives;
#[cfg(unix)]
mod batch;
#[cfg(unix)]
mod command;
mod containers;
#[cfg(unix)]
mod folder;
mod model;
#[path = "../fuzz/property.rs"]
mod property;
mod streams;
mod zip_writer;

use llhc_recode::{Error, Obstacle, Outcome, Recoder};

fn recode(file: &[u8]) -> Result<Outcome, Error> {
    property::any_file(&Recoder::new(1).unwrap(), file)
}

fn smaller(file: &[u8]) -> Vec<u8> {
    match recode(file) {
        Ok(Outcome::Smaller(new)) => new,
        other => panic!("not smaller: {other:?}"),
    }
}

#[track_caller]
fn assert_refused(file: &[u8], cause: &str) {
    let message = recode(file).unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} does not name {cause:?}");
}

/// The file is left alone for this reason, and is recoded by force. Returns what that gives.
#[track_caller]
fn forced(file: &[u8], reason: Obstacle) -> Vec<u8> {
    assert_eq!(recode(file), Ok(Outcome::LeftAlone(reason)));
    match Recoder::new(1).unwrap().forced(true).recode(file, &|_| {}) {
        Ok(Outcome::Smaller(new)) => new,
        other => panic!("not smaller by force: {other:?}"),
    }
}

fn gzip(stream: &[u8]) -> Vec<u8> {
    property::member(stream, &miniz_oxide::inflate::decompress_to_vec(stream).unwrap())
}

/// A real text.
const TEXT: &[u8] = include_bytes!("../../../LICENSE-MIT");

/// `TEXT` as a gzip file with room to shrink.
fn sample() -> Vec<u8> {
    gzip(&miniz_oxide::deflate::compress_to_vec(TEXT, 0))
}
