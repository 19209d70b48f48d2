//! The other encoders, as `peers/peer.h` declares them.

use crate::formats::{Block, Format};
use crate::sets::{Histogram, Set};
use std::ffi::{CStr, c_char, c_int};

#[repr(C)]
pub struct Peer {
    name: *const c_char,
    max_symbols: usize,
    max_limit: u32,
    max_total: u64,
    build: unsafe extern "C" fn(*const u32, usize, u32),
    length: unsafe extern "C" fn(usize) -> u32,
}

#[repr(C)]
pub struct TablePeer {
    name: *const c_char,
    format: *const c_char,
    build: unsafe extern "C" fn(*const u32, usize, u32),
    bits: unsafe extern "C" fn(*const u32, usize) -> u64,
}

#[repr(C)]
pub struct Recorder {
    set: *const c_char,
    pub compress: Option<unsafe extern "C" fn(*const u8, usize) -> c_int>,
    pub compress_picture: Option<unsafe extern "C" fn(*const u8, u32, u32) -> c_int>,
}

#[repr(C)]
struct Encoder {
    peer: Option<&'static Peer>,
    tables: Option<&'static TablePeer>,
    recorder: Option<&'static Recorder>,
}

unsafe extern "C" {
    safe fn encoder_at(index: usize) -> Option<&'static Encoder>;
}

fn encoders() -> impl Iterator<Item = &'static Encoder> {
    (0..).map_while(|index| encoder_at(index))
}

fn text(literal: *const c_char) -> &'static str {
    // SAFETY: every pointer to text in the peers' structs is a C string literal.
    unsafe { CStr::from_ptr(literal) }.to_str().expect("names are ASCII")
}

pub fn for_format(format: &Format) -> impl Iterator<Item = &'static TablePeer> {
    encoders().filter_map(|encoder| encoder.tables).filter(|peer| text(peer.format) == format.name)
}

/// Each recorder, with the name of its set and its encoder's own tables.
pub fn recorders() -> impl Iterator<Item = (&'static str, &'static Recorder, &'static TablePeer)> {
    encoders().filter_map(|encoder| Some((text(encoder.recorder?.set), encoder.recorder?, encoder.tables?)))
}

/// The peers that can take every histogram of `set`. bzip2 and libjpeg have rules of their own, so they run only on
/// the sets that bear their names.
pub fn for_set(set: &Set) -> impl Iterator<Item = &'static Peer> {
    let fits = |peer: &Peer, histogram: &Histogram| -> bool {
        let total: u64 = histogram.counts.iter().copied().map(u64::from).sum();
        histogram.counts.len() <= peer.max_symbols && histogram.limit <= peer.max_limit && total <= peer.max_total
    };
    encoders().filter_map(|encoder| encoder.peer).filter(move |peer| {
        (!["bzip2", "jpeg"].contains(&peer.name()) || peer.name() == set.name)
            && set.histograms.iter().all(|histogram| fits(peer, histogram))
    })
}

impl Peer {
    pub fn name(&self) -> &'static str {
        text(self.name)
    }

    /// `histogram` is from the set that `for_set` gave this peer for.
    pub fn build(&self, histogram: &Histogram) {
        // SAFETY: the histogram is within the peer's bounds, and the benchmark has one thread.
        unsafe { (self.build)(histogram.counts.as_ptr(), histogram.counts.len(), histogram.limit) }
    }

    pub fn cost(&self, histogram: &Histogram) -> u64 {
        self.build(histogram);
        // SAFETY: the symbol is in the code just built.
        histogram.cost(|symbol| unsafe { (self.length)(symbol) })
    }
}

impl TablePeer {
    pub fn name(&self) -> &'static str {
        text(self.name)
    }

    /// `block` is of the format that `for_format` gave this peer for.
    pub fn build(&self, block: &Block) {
        // SAFETY: a block's alphabet is within its format's bounds, and the benchmark has one thread.
        unsafe { (self.build)(block.counts().as_ptr(), block.counts().len(), block.total()) }
    }

    /// The table and the data together, unless the encoder has no table for these counts.
    pub fn bits(&self, block: &Block) -> Option<u64> {
        self.build(block);
        // SAFETY: these are the counts of the table just built.
        Some(unsafe { (self.bits)(block.counts().as_ptr(), block.counts().len()) }).filter(|&bits| bits > 0)
    }
}
