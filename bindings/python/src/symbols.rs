//! Counting, encoding and decoding symbols, and messages.
use crate::raise;
use llhc::{Coder, Error, Flags, Symbol};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

#[derive(FromPyObject)]
pub enum Input<'py> {
    Bytes(PyReadonlyArray1<'py, u8>),
    Words(PyReadonlyArray1<'py, u16>),
}

#[derive(FromPyObject)]
pub enum Output<'py> {
    Bytes(PyReadwriteArray1<'py, u8>),
    Words(PyReadwriteArray1<'py, u16>),
}

/// Runs `$body` without the GIL, with `$symbols` as a slice of either width.
macro_rules! on_input {
    ($py:ident, $symbols:ident, $body:expr) => {
        match $symbols {
            Input::Bytes(array) => array.as_slice().map(|$symbols| $py.detach(|| $body))?,
            Input::Words(array) => array.as_slice().map(|$symbols| $py.detach(|| $body))?,
        }
        .map_err(raise)
    };
}

#[pyfunction]
pub fn count(py: Python, symbols: Input, mut counts: PyReadwriteArray1<u32>) -> PyResult<()> {
    let counts = counts.as_slice_mut()?;
    on_input!(py, symbols, llhc::count(symbols, counts))
}

#[pyfunction]
pub fn encode(py: Python, lengths: PyReadonlyArray1<u8>, flags: u32, symbols: Input) -> PyResult<Py<PyBytes>> {
    fn run<S: Symbol>(lengths: &[u8], flags: u32, symbols: &[S]) -> Result<Vec<u8>, Error> {
        let mut coder = coder_with(lengths, flags)?;
        let longest = usize::from(lengths.iter().copied().max().unwrap_or(0));
        let mut bytes = zeros(symbols.len().div_ceil(8).checked_mul(longest))?;
        let mut position = 0;
        coder.encode(symbols, &mut bytes, &mut position)?;
        bytes.truncate(position.div_ceil(8) as usize);
        Ok(bytes)
    }
    let lengths = lengths.as_slice()?;
    to_python(py, &on_input!(py, symbols, run(lengths, flags, symbols))?)
}

/// Returns how many symbols it read, which with `exactly` must be all.
#[pyfunction]
pub fn decode(
    lengths: PyReadonlyArray1<u8>,
    flags: u32,
    stream: PyReadonlyArray1<u8>,
    start: u64,
    symbols: Output,
    exactly: bool,
) -> PyResult<usize> {
    let (py, lengths, stream) = (lengths.py(), lengths.as_slice()?, stream.as_slice()?);
    let (mut coder, mut position) = (py.detach(|| coder_with(lengths, flags)).map_err(raise)?, start);
    let (found, wanted) = match symbols {
        Output::Bytes(mut array) => {
            let symbols = array.as_slice_mut()?;
            (py.detach(|| coder.decode_some(stream, &mut position, symbols)).map_err(raise)?, symbols.len())
        }
        Output::Words(mut array) => {
            let symbols = array.as_slice_mut()?;
            (py.detach(|| coder.decode_some(stream, &mut position, symbols)).map_err(raise)?, symbols.len())
        }
    };
    if exactly && found < wanted { Err(raise(Error::Truncated)) } else { Ok(found) }
}

#[pyfunction]
pub fn compress(py: Python, symbols: Input) -> PyResult<Py<PyBytes>> {
    fn run<S: Symbol>(symbols: &[S]) -> Result<Vec<u8>, Error> {
        let mut bytes = zeros(llhc::compress_bound::<S>(symbols.len()))?;
        let size = coder_for::<S>()?.compress(symbols, &mut bytes)?;
        bytes.truncate(size);
        Ok(bytes)
    }
    to_python(py, &on_input!(py, symbols, run(symbols))?)
}

/// Returns the count and the width.
#[pyfunction]
pub fn compressed_info(message: PyReadonlyArray1<u8>) -> PyResult<(usize, usize)> {
    llhc::compressed_info(message.as_slice()?).map(|info| (info.count, info.width)).map_err(raise)
}

#[pyfunction]
pub fn decompress_bytes(message: PyReadonlyArray1<u8>, count: usize) -> PyResult<Py<PyBytes>> {
    let (py, message) = (message.py(), message.as_slice()?);
    let fill = |symbols: &mut [u8]| py.detach(|| coder_for::<u8>()?.decompress(message, symbols)).map_err(raise);
    PyBytes::new_with(py, count, fill).map(Bound::unbind)
}

#[pyfunction]
pub fn decompress_words(message: PyReadonlyArray1<u8>, mut symbols: PyReadwriteArray1<u16>) -> PyResult<()> {
    let (py, message, symbols) = (message.py(), message.as_slice()?, symbols.as_slice_mut()?);
    py.detach(|| coder_for::<u16>()?.decompress(message, symbols)).map_err(raise)
}

/// A coder for every value of the type.
fn coder_for<S: Symbol>() -> Result<Coder<'static>, Error> {
    Coder::new(1 << (8 * size_of::<S>()))
}

fn coder_with(lengths: &[u8], flags: u32) -> Result<Coder<'static>, Error> {
    let mut coder = Coder::new(lengths.len())?;
    coder.set_code(lengths, Flags::from_bits(flags)?)?;
    Ok(coder)
}

/// Unlike `vec!`, this does not abort the interpreter when memory runs out.
fn zeros(size: Option<usize>) -> Result<Vec<u8>, Error> {
    let (size, mut bytes) = (size.ok_or(Error::OutOfMemory)?, Vec::new());
    bytes.try_reserve_exact(size).map_err(|_| Error::OutOfMemory)?;
    bytes.resize(size, 0);
    Ok(bytes)
}

/// Unlike `PyBytes::new`, this raises `MemoryError` and does not panic.
fn to_python(py: Python, bytes: &[u8]) -> PyResult<Py<PyBytes>> {
    let copy = |to: &mut [u8]| {
        to.copy_from_slice(bytes);
        Ok(())
    };
    PyBytes::new_with(py, bytes.len(), copy).map(Bound::unbind)
}
