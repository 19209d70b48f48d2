//! Reading and writing bits, from each byte's lowest.
use crate::Error;

/// The low `width` bits of `bits`, for a `width` of at most 32.
#[inline]
pub fn low(bits: u64, width: u32) -> u32 {
    (bits & ((1 << width) - 1)) as u32
}

/// A place in a stream. A copy reads on from the same place.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: u64,
}

impl<'a> Reader<'a> {
    const TRUNCATED: Error = Error::Truncated("the compressed data");

    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The bits read so far.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The bytes read so far, in whole or in part.
    pub fn bytes_read(&self) -> usize {
        self.position.div_ceil(8) as usize
    }

    /// At least the next 57 bits, with zeros past the end.
    #[inline]
    pub fn peek(&self) -> u64 {
        let rest = &self.bytes[(self.position / 8) as usize..];
        let word = match rest.first_chunk() {
            Some(&word) => u64::from_le_bytes(word),
            None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        word >> (self.position % 8)
    }

    #[inline]
    pub fn skip(&mut self, width: u32) -> Result<(), Error> {
        let position = self.position + u64::from(width);
        if position > self.bytes.len() as u64 * 8 {
            return Err(Self::TRUNCATED);
        }
        self.position = position;
        Ok(())
    }

    /// Reads up to 32 bits.
    #[inline]
    pub fn take(&mut self, width: u32) -> Result<u32, Error> {
        let value = low(self.peek(), width);
        self.skip(width).map(|()| value)
    }

    /// Moves to a byte's boundary, and reads `count` bytes.
    pub fn take_bytes(&mut self, count: usize) -> Result<&'a [u8], Error> {
        let start = self.bytes_read();
        let bytes = self.bytes[start..].get(..count).ok_or(Self::TRUNCATED)?;
        self.position = (start + count) as u64 * 8;
        Ok(bytes)
    }
}

/// Appends to a vector, which is whole only after [`align`](Self::align).
///
/// Only [`reserve`](Self::reserve) may allocate, so it must come before what is written.
pub struct Writer<'a> {
    bytes: &'a mut Vec<u8>,
    pending: u64,
    /// Under 32 between calls.
    pending_width: u32,
}

/// A place that a writer has been.
#[derive(Clone, Copy)]
pub struct Mark {
    size: usize,
    pending: u64,
    pending_width: u32,
}

impl<'a> Writer<'a> {
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, pending: 0, pending_width: 0 }
    }

    /// Writes to `scratch` another way to go on from `mark`, for [`take_if_shorter`](Self::take_if_shorter).
    pub fn branch(mark: Mark, scratch: &'a mut Vec<u8>) -> Self {
        scratch.clear();
        Self { bytes: scratch, pending: mark.pending, pending_width: mark.pending_width }
    }

    /// Replaces what follows `mark` with `branch`, if that ends no later.
    pub fn take_if_shorter(&mut self, mark: Mark, branch: &Writer) {
        if 8 * mark.size as u64 + branch.position() <= self.position() {
            self.bytes.truncate(mark.size);
            self.bytes.extend_from_slice(branch.bytes);
            (self.pending, self.pending_width) = (branch.pending, branch.pending_width);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { size: self.bytes.len(), pending: self.pending, pending_width: self.pending_width }
    }

    /// The bits in the vector and on their way to it.
    pub fn position(&self) -> u64 {
        8 * self.bytes.len() as u64 + u64::from(self.pending_width)
    }

    /// Makes room for `count` more bits, and for filling their last byte.
    pub fn reserve(&mut self, count: u64) -> Result<(), Error> {
        let size = usize::try_from((u64::from(self.pending_width) + count).div_ceil(8)).or(Err(Error::OutOfMemory))?;
        if size > self.bytes.capacity() - self.bytes.len() {
            // Callers make room for the old size, which is passed only briefly and by little: doubling would waste it.
            self.bytes.try_reserve_exact(size.max(self.bytes.len() / 8))?;
        }
        Ok(())
    }

    /// Writes `value`, which fits `width` bits, of at most 32.
    #[inline]
    pub fn put(&mut self, value: u32, width: u32) {
        self.pending |= u64::from(value) << self.pending_width;
        self.pending_width += width;
        if self.pending_width >= 32 {
            self.append(&(self.pending as u32).to_le_bytes());
            self.pending >>= 32;
            self.pending_width -= 32;
        }
    }

    /// Writes the next `count` bits of `source`.
    pub fn copy(&mut self, mut source: Reader, mut count: u64) -> Result<(), Error> {
        while count > 0 {
            let width = count.min(32) as u32;
            self.put(source.take(width)?, width);
            count -= u64::from(width);
        }
        Ok(())
    }

    /// Fills the last byte with zeros.
    pub fn align(&mut self) {
        self.append(&self.pending.to_le_bytes()[..self.pending_width.div_ceil(8) as usize]);
        (self.pending, self.pending_width) = (0, 0);
    }

    #[inline]
    fn append(&mut self, bytes: &[u8]) {
        debug_assert!(bytes.len() <= self.bytes.capacity() - self.bytes.len(), "no room was reserved");
        self.bytes.extend_from_slice(bytes);
    }
}
