//! Estimates, and where blocks end.
use crate::codes::format_of;
use crate::raise;
use llhc::TableBuilder;
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

#[pyfunction]
pub fn estimate(counts: PyReadonlyArray1<u32>, format: &str, more: Option<PyReadonlyArray1<u32>>) -> PyResult<u64> {
    let more = more.as_ref().map(PyReadonlyArray1::as_slice).transpose()?;
    let (py, format, counts) = (counts.py(), format_of(format)?, counts.as_slice()?);
    py.detach(|| llhc::estimate(format, counts, more)).map_err(raise)
}

/// Returns how many ends there are.
#[pyfunction]
pub fn split(
    symbols: PyReadonlyArray1<u16>,
    format: &str,
    effort: u32,
    alphabet: usize,
    max_block: usize,
    block_bits: u32,
    mut ends: PyReadwriteArray1<usize>,
) -> PyResult<usize> {
    let (py, format, symbols, ends) = (symbols.py(), format_of(format)?, symbols.as_slice()?, ends.as_slice_mut()?);
    py.detach(|| TableBuilder::new(format, effort)?.split(symbols, alphabet, max_block, block_bits, ends))
        .map_err(raise)
}
