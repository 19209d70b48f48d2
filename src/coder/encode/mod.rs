//! From symbols to codewords.

mod scalar;
#[cfg(vectors = "x86")]
mod vector;

use super::bits::mirror;
use super::code::Code;
use super::symbol::Symbols;
use crate::error::{Error, require};
use crate::huffman::Flags;
use crate::simd::Isa;
pub(super) use scalar::{Appender, NO_CODE, entry, fill_entries};

/// The symbols are taken so many at a time. Their bytes are then mirrored while still in the fastest cache, their bits
/// can be counted in any `usize`, and a full output is soon noticed. Every size of group divides it.
const BATCH: usize = 24_000;

pub(super) struct Encoder<'a> {
    pub(super) isa: Option<Isa>,
    pub(super) code: &'a Code<'a>,
    pub(super) flags: Flags,
    /// At least 256.
    pub(super) entries: &'a [u64],
}

impl Encoder<'_> {
    /// Returns the position after the last codeword.
    #[inline(never)]
    pub(super) fn encode(&self, mut symbols: Symbols<'_>, bytes: &mut [u8], mut position: u64) -> Result<u64, Error> {
        require(position.div_ceil(8) <= bytes.len() as u64, Error::OutputFull)?;
        let low_bit_first = self.flags.contains(Flags::REVERSE_BITS);
        let appender = Appender { isa: self.isa, entries: self.entries, mean_length: self.code.shape.mean_length };
        #[cfg(vectors = "x86")]
        let tables = vector::Tables::new(self.isa, self.code, self.flags, symbols);
        let append = |batch: Symbols<'_>, bytes: &mut [u8], start: usize| {
            #[cfg(vectors = "x86")]
            if let Some(tables) = &tables {
                return tables.append(&appender, batch.bytes, bytes, start);
            }
            appender.append(batch, bytes, start)
        };
        loop {
            let batch = symbols.take(BATCH * symbols.width);
            let (bytes, start) = (&mut bytes[(position / 8) as usize..], (position % 8) as usize);
            if low_bit_first && start > 0 {
                bytes[0] = bytes[0].reverse_bits();
            }
            let end = append(batch, bytes, start);
            if low_bit_first {
                // After a failure too, the bits before the position are as they were.
                mirror(self.isa, &mut bytes[..end.unwrap_or(start).div_ceil(8)]);
            }
            position += (end? - start) as u64;
            if symbols.bytes.is_empty() {
                return Ok(position);
            }
        }
    }
}
