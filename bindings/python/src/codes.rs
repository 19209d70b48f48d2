//! Huffman codes.
use crate::{Error, each_row, raise, span};
use llhc::{Builder, Completeness, Flags, Format, MAX_TABLE_BYTES, TableBuilder};
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

/// Rows of counts, with room for their codewords.
#[derive(FromPyObject)]
pub enum Rows<'py> {
    Narrow(PyReadonlyArray2<'py, u32>, PyReadwriteArray2<'py, u32>),
    Wide(PyReadonlyArray2<'py, u64>, PyReadwriteArray2<'py, u64>),
    Weights(PyReadonlyArray2<'py, f64>, PyReadwriteArray2<'py, u64>),
}

/// A `radix` other than 2 comes with wide counts and no flags.
#[pyfunction]
pub fn build(rows: Rows, limit: u32, flags: u32, radix: u32, lengths: PyReadwriteArray2<u8>) -> PyResult<()> {
    let flags = Flags::from_bits(flags).map_err(raise)?;
    match rows {
        Rows::Narrow(counts, codes) => build_rows(counts, lengths, codes, |builder, counts, lengths, codes| {
            builder.build(counts, limit, flags, lengths, Some(codes))
        }),
        Rows::Wide(counts, codes) => {
            build_rows(counts, lengths, codes, |builder, counts, lengths, codes| match radix {
                2 => builder.build_u64(counts, limit, flags, lengths, Some(codes)),
                _ => builder.build_radix(counts, radix, limit, lengths, Some(codes)),
            })
        }
        Rows::Weights(weights, codes) => build_rows(weights, lengths, codes, |builder, weights, lengths, codes| {
            builder.build_f64(weights, limit, flags, lengths, Some(codes))
        }),
    }
}

fn build_rows<C: numpy::Element, W: numpy::Element>(
    counts: PyReadonlyArray2<C>,
    mut lengths: PyReadwriteArray2<u8>,
    mut codes: PyReadwriteArray2<W>,
    build: impl Fn(&mut Builder, &[C], &mut [u8], &mut [W]) -> Result<(), llhc::Error> + Sync,
) -> PyResult<()> {
    let (py, rows, symbols) = (counts.py(), counts.shape()[0], counts.shape()[1]);
    let (counts, lengths, codes) = (counts.as_slice()?, lengths.as_slice_mut()?, codes.as_slice_mut()?);
    py.detach(|| {
        let mut builder = Builder::new(symbols).map_err(raise)?;
        each_row(rows, |row| {
            let at = || span(row, symbols);
            build(&mut builder, &counts[at()], &mut lengths[at()], &mut codes[at()])
        })
    })
}

#[pyfunction]
pub fn build_bounded(
    counts: PyReadonlyArray1<u32>,
    least: PyReadonlyArray1<u8>,
    greatest: PyReadonlyArray1<u8>,
    flags: u32,
    mut lengths: PyReadwriteArray1<u8>,
    mut codes: PyReadwriteArray1<u32>,
) -> PyResult<()> {
    let py = counts.py();
    let (counts, least, greatest) = (counts.as_slice()?, least.as_slice()?, greatest.as_slice()?);
    let (lengths, codes) = (lengths.as_slice_mut()?, codes.as_slice_mut()?);
    py.detach(|| {
        let flags = Flags::from_bits(flags)?;
        Builder::new(counts.len())?.build_bounded(counts, Some(least), greatest, flags, lengths, Some(codes))
    })
    .map_err(raise)
}

pub fn format_of(name: &str) -> PyResult<Format> {
    Ok(match name {
        "deflate" => Format::Deflate,
        "brotli" => Format::Brotli,
        "webp" => Format::Webp,
        "zstd" => Format::Zstd,
        "bzip2" => Format::Bzip2,
        "jpeg" => Format::Jpeg,
        _ => return Err(Error::new_err("format must be deflate, brotli, webp, zstd, bzip2 or jpeg")),
    })
}

/// Returns the table, its bits and the data's bits.
#[pyfunction]
pub fn build_table(
    counts: PyReadonlyArray1<u32>,
    format: &str,
    effort: u32,
    limit: u32,
    mut lengths: PyReadwriteArray1<u8>,
    mut codes: PyReadwriteArray1<u32>,
) -> PyResult<(Vec<u8>, u64, u64)> {
    let format = format_of(format)?;
    let (py, counts, lengths, codes) =
        (counts.py(), counts.as_slice()?, lengths.as_slice_mut()?, codes.as_slice_mut()?);
    let mut table = vec![0; MAX_TABLE_BYTES];
    let bits = py
        .detach(|| TableBuilder::new(format, effort)?.build(counts, limit, lengths, Some(codes), Some(&mut table)))
        .map_err(raise)?;
    table.truncate(bits.table.div_ceil(8) as usize);
    Ok((table, bits.table, bits.data))
}

#[pyfunction]
pub fn codewords(lengths: PyReadonlyArray1<u8>, flags: u32, mut codes: PyReadwriteArray1<u32>) -> PyResult<()> {
    let (py, lengths, codes) = (lengths.py(), lengths.as_slice()?, codes.as_slice_mut()?);
    py.detach(|| llhc::codes(lengths, Flags::from_bits(flags)?, codes)).map_err(raise)
}

#[pyfunction]
pub fn cost(counts: PyReadonlyArray1<u32>, lengths: PyReadonlyArray1<u8>, checked: bool) -> PyResult<u64> {
    let (py, counts, lengths) = (counts.py(), counts.as_slice()?, lengths.as_slice()?);
    py.detach(|| if checked { llhc::cost_checked(counts, lengths) } else { llhc::cost(counts, lengths) }).map_err(raise)
}

#[pyfunction]
pub fn completeness(lengths: PyReadonlyArray1<u8>) -> PyResult<&'static str> {
    let (py, lengths) = (lengths.py(), lengths.as_slice()?);
    Ok(match py.detach(|| llhc::completeness(lengths)) {
        Completeness::Incomplete => "incomplete",
        Completeness::Complete => "complete",
        Completeness::Oversubscribed => "oversubscribed",
    })
}
