//! The calls that this part measures, and the price of a block as `llhc.h` defines it.

use crate::formats::Format;
use crate::library::Library;
use std::ffi::c_void;
use std::ptr::null_mut;

pub const DEFLATE_SYMBOLS: usize = 320;

type Handle = *mut c_void;
type Price =
    unsafe extern "C" fn(Handle, *const u32, usize, u32, *mut u8, *mut u32, *mut u8, usize, &mut [u64; 2]) -> i32;
type Split = unsafe extern "C" fn(Handle, *const u16, usize, usize, usize, u32, *mut usize, &mut usize) -> i32;

pub fn fixed_lengths() -> Vec<u8> {
    [(144, 8), (112, 9), (24, 7), (8, 8), (32, 5)].into_iter().flat_map(|(run, length)| vec![length; run]).collect()
}

/// `llhc_estimate`, for one histogram.
pub fn estimator(library: &Library, format: &Format) -> impl Fn(&[u32]) -> u64 {
    type Estimate = unsafe extern "C" fn(u32, *const u32, *const u32, usize, &mut u64) -> i32;
    // SAFETY: the signature is that of `llhc.h`.
    let estimate: Estimate = unsafe { library.function("llhc_estimate") };
    move |counts| {
        let mut bits = 0;
        // SAFETY: the length is the slice's.
        assert_eq!(unsafe { estimate(format.id, counts.as_ptr(), std::ptr::null(), counts.len(), &mut bits) }, 0);
        bits
    }
}

/// A table builder that prices and splits. It must not outlive its library.
pub struct Splitter {
    handle: Handle,
    price: Price,
    split: Split,
    free: unsafe extern "C" fn(Handle),
    is_deflate: bool,
    lengths: Vec<u8>,
    ends: Vec<usize>,
}

impl Splitter {
    pub fn new(library: &Library, format: &Format, effort: u32) -> Self {
        // SAFETY: the signatures are those of `llhc.h`.
        unsafe {
            Self {
                handle: library.function::<extern "C" fn(u32, u32) -> Handle>("llhc_table_builder_new")(
                    format.id, effort,
                ),
                price: library.function("llhc_table_build"),
                split: library.function("llhc_split"),
                free: library.function("llhc_table_builder_free"),
                is_deflate: format.is_deflate(),
                lengths: vec![0; *format.alphabets.end()],
                ends: Vec::new(),
            }
        }
    }

    /// The table and the data together, or `None` if the format refuses the counts.
    pub fn price(&mut self, counts: &[u32]) -> Option<u64> {
        let (mut bits, lengths) = ([0; 2], self.lengths.as_mut_ptr());
        // SAFETY: the lengths have room for the format's largest alphabet, and the library refuses longer counts.
        let status = unsafe {
            (self.price)(
                self.handle,
                counts.as_ptr(),
                counts.len(),
                u32::MAX,
                lengths,
                null_mut(),
                null_mut(),
                0,
                &mut bits,
            )
        };
        (status == 0).then_some(bits[0] + bits[1])
    }

    /// The symbols of a stream: DEFLATE's, or else bytes.
    fn alphabet(&self) -> usize {
        if self.is_deflate { DEFLATE_SYMBOLS } else { 256 }
    }

    /// The bits of a block in its cheapest form. A stored one is taken to need five bits of padding.
    pub fn block_bits(&mut self, symbols: &[u16]) -> u64 {
        let mut counts = vec![0; self.alphabet()];
        symbols.iter().for_each(|&symbol| counts[usize::from(symbol)] += 1);
        if !self.is_deflate {
            return self.price(&counts).unwrap_or(8);
        }
        counts[256] = 1;
        let fixed = counts.iter().zip(fixed_lengths()).map(|(&count, length)| u64::from(count) * u64::from(length));
        let coded = 3 + self.price(&counts).expect("the symbols are DEFLATE's").min(fixed.sum());
        let stored = 8 * (symbols.len() + 5 * symbols.len().div_ceil(65535)) as u64;
        if symbols.iter().all(|&symbol| symbol < 256) { coded.min(stored) } else { coded }
    }

    /// The bits of all the blocks that `ends` mark.
    pub fn bits(&mut self, symbols: &[u16], ends: &[usize]) -> u64 {
        let starts = std::iter::once(&0).chain(ends);
        starts.zip(ends).map(|(&start, &end)| self.block_bits(&symbols[start..end])).sum()
    }

    pub fn split(&mut self, symbols: &[u16], max_block: usize, block_bits: u32) -> &[usize] {
        self.ends.resize(self.ends.len().max(symbols.len() / 16 + 1), 0);
        let (mut found, alphabet, ends) = (0, self.alphabet(), self.ends.as_mut_ptr());
        // SAFETY: the count is the slice's, and the ends have the room that it calls for.
        let status = unsafe {
            (self.split)(
                self.handle,
                symbols.as_ptr(),
                symbols.len(),
                alphabet,
                max_block,
                block_bits,
                ends,
                &mut found,
            )
        };
        assert_eq!(status, 0, "llhc_split failed");
        &self.ends[..found]
    }
}

impl Drop for Splitter {
    fn drop(&mut self) {
        // SAFETY: the handle is from `llhc_table_builder_new`, and is not used again.
        unsafe { (self.free)(self.handle) }
    }
}
