//! Writing: a block's header and tokens, in the form that was chosen.
use super::alphabet::{
    BLOCK_HEADER_BITS, Code, DYNAMIC, END_OF_BLOCK, FIXED, MAX_STORED, MEANINGS, Match, STORED, STORED_SIZE_BITS,
    Visitor,
};
use super::bits::{Reader, Writer};
use crate::Error;

/// A block's code, and the bits of the whole block under it.
pub struct Coded<'a> {
    pub code: &'a Code,
    /// A dynamic block's table, and its length in bits.
    pub table: Option<(&'a [u8], u64)>,
    pub bits: u64,
}

/// Writes a block whose tokens `walk` visits.
pub fn coded<'w>(
    writer: &mut Writer<'w>,
    Coded { code, table, bits }: Coded,
    is_last: bool,
    walk: impl FnOnce(&mut Encoder<'_, 'w>) -> Result<(), Error>,
) -> Result<(), Error> {
    writer.reserve(bits)?;
    let start = writer.position();
    put_header(writer, if table.is_some() { DYNAMIC } else { FIXED }, is_last);
    if let Some((table, width)) = table {
        writer.copy(Reader::new(table), width)?;
    }
    let mut encoder = Encoder { code, writer };
    walk(&mut encoder)?;
    encoder.put(END_OF_BLOCK, 0);
    debug_assert_eq!(writer.position() - start, bits);
    Ok(())
}

/// The bits that [`stored`] writes for `size` bytes, after `position` bits.
pub fn stored_bits(position: u64, size: usize) -> u64 {
    let padding = (position + BLOCK_HEADER_BITS).wrapping_neg() % 8;
    // Each later block starts on a byte's boundary, so its header and padding fill one byte.
    let later_blocks = (size.saturating_sub(1) / MAX_STORED) as u64;
    BLOCK_HEADER_BITS + padding + STORED_SIZE_BITS + later_blocks * (8 + STORED_SIZE_BITS) + 8 * size as u64
}

/// Writes the `size` literals that `walk` visits, as one stored block or as many as they need.
pub fn stored<'w>(
    writer: &mut Writer<'w>,
    size: usize,
    is_last: bool,
    walk: impl FnOnce(&mut Storer<'_, 'w>) -> Result<(), Error>,
) -> Result<(), Error> {
    writer.reserve(stored_bits(writer.position(), size))?;
    let mut storer = Storer { writer, room: 0, later: size, is_last };
    storer.start_block();
    walk(&mut storer)
}

/// Copies a block of `bits` bits, which is not stored and so has no padding.
pub fn copied(writer: &mut Writer, block: Reader, bits: u64) -> Result<(), Error> {
    writer.reserve(bits)?;
    writer.copy(block, bits)
}

fn put_header(writer: &mut Writer, block_type: u32, is_last: bool) {
    writer.put(u32::from(is_last) | block_type << 1, BLOCK_HEADER_BITS as u32);
}

pub struct Encoder<'a, 'w> {
    code: &'a Code,
    writer: &'a mut Writer<'w>,
}

impl Encoder<'_, '_> {
    #[inline(always)]
    fn put(&mut self, symbol: usize, extra: u16) {
        let length = u32::from(self.code.lengths[symbol]);
        let width = length + u32::from(MEANINGS[symbol].extra_bits);
        self.writer.put(self.code.words[symbol] | u32::from(extra) << length, width);
    }
}

impl Visitor for Encoder<'_, '_> {
    #[inline(always)]
    fn literal(&mut self, byte: u8) -> Result<(), Error> {
        self.put(byte.into(), 0);
        Ok(())
    }

    #[inline(always)]
    fn matched(&mut self, Match { symbols, extras }: Match) -> Result<(), Error> {
        self.put(symbols[0].into(), extras[0]);
        self.put(symbols[1].into(), extras[1]);
        Ok(())
    }
}

pub struct Storer<'a, 'w> {
    writer: &'a mut Writer<'w>,
    /// The bytes still to come in this block, and in later ones.
    room: usize,
    later: usize,
    is_last: bool,
}

impl Storer<'_, '_> {
    fn start_block(&mut self) {
        self.room = self.later.min(MAX_STORED);
        self.later -= self.room;
        put_header(self.writer, STORED, self.is_last && self.later == 0);
        self.writer.align();
        let size = self.room as u32;
        self.writer.put(size | !size << 16, STORED_SIZE_BITS as u32);
    }
}

impl Visitor for Storer<'_, '_> {
    #[inline(always)]
    fn literal(&mut self, byte: u8) -> Result<(), Error> {
        if self.room == 0 {
            self.start_block();
        }
        self.room -= 1;
        self.writer.put(byte.into(), 8);
        Ok(())
    }

    /// Only a block without matches is ever stored.
    fn matched(&mut self, _: Match) -> Result<(), Error> {
        Err(Error::Mismatch)
    }
}
