//! The estimate and the search for block ends.

use crate::library::Library;

pub fn run(_library: &Library, _arguments: &[&str]) -> Result<(), String> {
    Ok(())
}
