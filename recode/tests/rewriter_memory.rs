//! The rewriter under an allocator that refuses, and one that measures.
//!
//! It is compiled in from its sources, because around it the checking decoder allocates as it pleases.
#![allow(unsafe_code)]
#[path = "../src/deflate/mod.rs"]
mod deflate;
#[allow(dead_code)]
#[path = "../src/error.rs"]
mod error;

use deflate::{MAX_WINDOW, Rewriter};
use error::Error;
use miniz_oxide::deflate::compress_to_vec;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// How many more allocations succeed.
    static ALLOWED: Cell<usize> = const { Cell::new(usize::MAX) };
    /// The bytes that this thread has allocated and not freed, and the most that they have been.
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Rationed;

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

// SAFETY: it passes each call to the system's allocator, or refuses it.
unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(allowed) = ALLOWED.get().checked_sub(1) else { return std::ptr::null_mut() };
        ALLOWED.set(allowed);
        HELD.set(HELD.get() + layout.size() as isize);
        PEAK.set(PEAK.get().max(HELD.get()));
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn rewritten(stream: &[u8], effort: u32) -> Result<Vec<u8>, Error> {
    let mut output = Vec::new();
    Rewriter::new(effort)?.rewrite(stream, MAX_WINDOW, &mut output, |_| {})?;
    Ok(output)
}

#[test]
fn any_refused_allocation_is_an_error() {
    let text = include_bytes!("../../LICENSE-MIT");
    for (effort, level) in [(0, 0), (1, 0), (2, 6), (3, 6)] {
        let stream = compress_to_vec(text, level);
        let expected = rewritten(&stream, effort);
        let within = |allowed| {
            ALLOWED.set(allowed);
            let result = rewritten(&stream, effort);
            ALLOWED.set(usize::MAX);
            result
        };
        assert_eq!(within(0), Err(Error::OutOfMemory));
        assert_eq!((1..).map(within).find(|result| *result != Err(Error::OutOfMemory)), Some(expected));
    }
}

/// Its matches are just short enough that a stretch holds their bytes.
#[test]
fn memory_has_a_bound_on_a_stream_of_many_stretches() {
    let mut rng = fastrand::Rng::with_seed(1);
    let words: Vec<Vec<u8>> = (0..200).map(|_| (0..rng.usize(20..30)).map(|_| rng.u8(..2)).collect()).collect();
    let content: Vec<u8> = (0..400_000).flat_map(|_| &words[rng.usize(..words.len())]).copied().collect();
    let stream = compress_to_vec(&content, 1);
    let before = HELD.get();
    PEAK.set(before);
    assert!(rewritten(&stream, 2).unwrap().len() < stream.len());
    assert!(PEAK.get() - before < 14 << 20);
}
