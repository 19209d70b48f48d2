//! The peers of `peers.c`.

use crate::sets::{Histogram, Set};
use std::ffi::{CStr, c_char};

#[repr(C)]
pub struct Peer {
    name: *const c_char,
    max_symbols: usize,
    max_limit: u32,
    max_total: u64,
    build: unsafe extern "C" fn(*const u32, usize, u32),
    length: unsafe extern "C" fn(usize) -> u32,
}

unsafe extern "C" {
    safe fn peer_at(index: usize) -> Option<&'static Peer>;
}

/// The peers that can take every histogram of `set`. bzip2 and libjpeg have rules of their own, so they run only on
/// the sets that bear their names.
pub fn for_set(set: &Set) -> impl Iterator<Item = &'static Peer> {
    let fits = |peer: &Peer, histogram: &Histogram| -> bool {
        let total: u64 = histogram.counts.iter().copied().map(u64::from).sum();
        histogram.counts.len() <= peer.max_symbols && histogram.limit <= peer.max_limit && total <= peer.max_total
    };
    (0..).map_while(|index| peer_at(index)).filter(move |peer| {
        (!["bzip2", "jpeg"].contains(&peer.name()) || peer.name() == set.name)
            && set.histograms.iter().all(|histogram| fits(peer, histogram))
    })
}

impl Peer {
    pub fn name(&self) -> &'static str {
        // SAFETY: the name is a C string literal.
        unsafe { CStr::from_ptr(self.name) }.to_str().expect("names are ASCII")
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
