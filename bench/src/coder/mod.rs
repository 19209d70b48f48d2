//! Encoding and decoding, beside huff0.

use crate::library::Library;

pub fn run(_library: &Library, _arguments: &[&str]) -> Result<(), String> {
    Ok(())
}
