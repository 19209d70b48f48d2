//! `llhc._native`: the Rust API on NumPy arrays.
//!
//! The Python half of the package converts the arguments to contiguous arrays of the right type, and allocates the
//! outputs. This half makes a handle, releases the GIL unless there is a callback, and converts the error.
mod blocks;
mod callbacks;
mod codes;
mod line;
mod symbols;

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(llhc, Error, PyValueError, "An argument that llhc cannot take. The message says why.");

fn raise(error: llhc::Error) -> PyErr {
    match error {
        llhc::Error::OutOfMemory => PyMemoryError::new_err(error.to_string()),
        _ => Error::new_err(error.to_string()),
    }
}

/// Calls `solve` with each row's number. An error names its row, if there are several.
fn each_row(rows: usize, mut solve: impl FnMut(usize) -> Result<(), llhc::Error>) -> PyResult<()> {
    (0..rows).try_for_each(|row| {
        solve(row).map_err(|error| if rows > 1 { Error::new_err(format!("row {row}: {error}")) } else { raise(error) })
    })
}

/// Where a row lies in a table of that `width`.
fn span(row: usize, width: usize) -> std::ops::Range<usize> {
    row * width..(row + 1) * width
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Error,
        blocks::{estimate, split},
        callbacks::{find_violation, monge, partition},
        codes::{build, build_bounded, build_table, codewords, completeness, cost},
        line::{edges, means, medians, paging},
        symbols::{compress, compressed_info, count, decode, decompress_bytes, decompress_words, encode},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
