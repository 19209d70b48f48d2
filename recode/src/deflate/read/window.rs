//! The latest content, from which a match's bytes are known.
use crate::Error;
use crate::deflate::alphabet::{MAX_DISTANCE, MAX_MATCH};
use crate::deflate::memory::zeros;

/// The content slides back once it is this long, so each byte is moved a third of a time.
const FULL: usize = 4 * MAX_DISTANCE;
/// A match of up to this many bytes is one copy of constant size, which takes no call.
const SHORT: usize = 32;

/// It needs no clearing between streams, since no match may start before its own stream's content.
pub struct Window {
    bytes: Vec<u8>,
    /// Under `FULL` between calls.
    end: usize,
}

impl Window {
    pub fn new() -> Result<Self, Error> {
        Ok(Self { bytes: zeros(FULL + MAX_MATCH)?, end: 0 })
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.bytes[self.end] = byte;
        self.advance(1);
    }

    /// Appends a match that starts within the content, and returns its bytes.
    #[inline(always)]
    pub fn repeat(&mut self, distance: usize, size: usize) -> &[u8] {
        let start = self.end - distance;
        if size <= distance.min(SHORT) {
            self.bytes.copy_within(start..start + SHORT, self.end);
        } else {
            // `done` is a multiple of the period, `distance`, so all from `start` on can be copied again.
            let mut done = 0;
            while done < size {
                let step = (distance + done).min(size - done);
                self.bytes.copy_within(start..start + step, self.end + done);
                done += step;
            }
        }
        self.advance(size);
        &self.bytes[self.end - size..self.end]
    }

    #[inline(always)]
    fn advance(&mut self, size: usize) {
        self.end += size;
        if self.end >= FULL {
            self.bytes.copy_within(self.end - MAX_DISTANCE..self.end, 0);
            self.end = MAX_DISTANCE;
        }
    }
}
