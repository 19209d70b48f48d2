//! llhc's coder, through the C API. Symbols are passed as their bytes.

use crate::library::Library;
use std::ffi::c_void;
use std::ptr::null_mut;

type Handle = *mut c_void;

pub const REVERSE_BITS: u32 = 1;

pub struct Coder {
    handle: Handle,
    width: usize,
    free: unsafe extern "C" fn(Handle),
    set_code: unsafe extern "C" fn(Handle, *const u8, usize, u32) -> i32,
    encode: unsafe extern "C" fn(Handle, *const u8, usize, usize, *mut u8, usize, &mut u64) -> i32,
    decode: unsafe extern "C" fn(Handle, *const u8, usize, &mut u64, *mut u8, usize, usize, *mut usize) -> i32,
    compress: unsafe extern "C" fn(Handle, *const u8, usize, usize, *mut u8, usize, &mut usize) -> i32,
    decompress: unsafe extern "C" fn(Handle, *const u8, usize, *mut u8, usize, usize) -> i32,
}

impl Coder {
    /// A coder for every symbol of `width` bytes.
    pub fn new(library: &Library, width: usize) -> Self {
        // SAFETY: the signatures are those of `llhc.h`.
        unsafe {
            Self {
                handle: library.function::<extern "C" fn(usize) -> Handle>("llhc_coder_new")(1 << (8 * width)),
                width,
                free: library.function("llhc_coder_free"),
                set_code: library.function("llhc_coder_set_code"),
                encode: library.function("llhc_encode"),
                decode: library.function("llhc_decode"),
                compress: library.function("llhc_compress"),
                decompress: library.function("llhc_decompress"),
            }
        }
    }

    pub fn set_code(&self, lengths: &[u8], flags: u32) {
        // SAFETY: the handle is live, and the size is the slice's.
        assert_eq!(unsafe { (self.set_code)(self.handle, lengths.as_ptr(), lengths.len(), flags) }, 0);
    }

    /// Returns the stream's bytes.
    pub fn encode(&self, symbols: &[u8], bytes: &mut [u8]) -> usize {
        let (count, to, mut end) = (symbols.len() / self.width, bytes.as_mut_ptr(), 0);
        // SAFETY: the handle is live, and the sizes are the slices'.
        let status =
            unsafe { (self.encode)(self.handle, symbols.as_ptr(), count, self.width, to, bytes.len(), &mut end) };
        assert_eq!(status, 0);
        end.div_ceil(8) as usize
    }

    pub fn decode(&self, bytes: &[u8], symbols: &mut [u8]) {
        let (count, to) = (symbols.len() / self.width, symbols.as_mut_ptr());
        // SAFETY: the handle is live, and the sizes are the slices'.
        let status = unsafe {
            (self.decode)(self.handle, bytes.as_ptr(), bytes.len(), &mut 0, to, count, self.width, null_mut())
        };
        assert_eq!(status, 0);
    }

    pub fn compress(&self, symbols: &[u8], bytes: &mut [u8]) -> usize {
        let (count, to, mut size) = (symbols.len() / self.width, bytes.as_mut_ptr(), 0);
        // SAFETY: the handle is live, and the sizes are the slices'.
        let status =
            unsafe { (self.compress)(self.handle, symbols.as_ptr(), count, self.width, to, bytes.len(), &mut size) };
        assert_eq!(status, 0);
        size
    }

    pub fn decompress(&self, bytes: &[u8], symbols: &mut [u8]) {
        let (count, to) = (symbols.len() / self.width, symbols.as_mut_ptr());
        // SAFETY: the handle is live, and the sizes are the slices'.
        assert_eq!(unsafe { (self.decompress)(self.handle, bytes.as_ptr(), bytes.len(), to, count, self.width) }, 0);
    }

    /// The message of `symbols`, checked by reading it back.
    pub fn message(&self, symbols: &[u8]) -> Vec<u8> {
        round_trip(symbols, |bytes| self.compress(symbols, bytes), |bytes, back| self.decompress(bytes, back))
    }

    /// The stream of `symbols` under the code that is set, checked by reading it back.
    pub fn stream(&self, symbols: &[u8]) -> Vec<u8> {
        round_trip(symbols, |bytes| self.encode(symbols, bytes), |bytes, back| self.decode(bytes, back))
    }
}

fn round_trip(symbols: &[u8], write: impl Fn(&mut [u8]) -> usize, read: impl Fn(&[u8], &mut [u8])) -> Vec<u8> {
    let (mut bytes, mut back) = (vec![0; 4 * symbols.len() + 16], vec![0; symbols.len()]);
    let size = write(&mut bytes);
    read(&bytes[..size], &mut back);
    assert!(back == symbols, "llhc gave other symbols");
    bytes[..size].to_vec()
}

impl Drop for Coder {
    fn drop(&mut self) {
        // SAFETY: the handle is live.
        unsafe { (self.free)(self.handle) }
    }
}

/// The optimal code of `bytes` within 11 bits, as huff0's are.
pub fn lengths_for(library: &Library, bytes: &[u8]) -> Vec<u8> {
    type Build = unsafe extern "C" fn(Handle, *const u32, usize, u32, u32, *mut u8, *mut u32) -> i32;
    let (mut counts, mut lengths) = ([0; 256], vec![0; 256]);
    bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    // SAFETY: the signatures are those of `llhc.h`, and both arrays have 256 slots.
    unsafe {
        let builder = library.function::<extern "C" fn(usize) -> Handle>("llhc_builder_new")(256);
        let build: Build = library.function("llhc_build");
        assert_eq!(build(builder, counts.as_ptr(), 256, 11, 0, lengths.as_mut_ptr(), null_mut()), 0);
        library.function::<unsafe extern "C" fn(Handle)>("llhc_builder_free")(builder);
    }
    lengths
}
