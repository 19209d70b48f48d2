//! From symbols to codewords.
//!
//! A symbol's *entry* has its codeword at the top and its length at the bottom, so it is both the bits to add and the
//! count to shift by. A group of symbols is joined in one word, last first, apart from the stream. Only appending the
//! word waits for the group before.

use super::bits::{MAX_PUT, Writer, mirror};
use super::code::{Code, MEAN_UNIT};
use super::symbol::{alphabet, value};
use crate::error::{Error, require};
use crate::simd::Isa;
use crate::simd::stream::compiled_for;

/// The entry of a symbol with no code: a length that no group has room for.
pub(super) const NO_CODE: u64 = 1 << 7;
/// The bits of a joined word that lengths spoil.
const LENGTH_BITS: u64 = u64::MAX >> MAX_PUT;
/// A full output is noticed after at most so many symbols. Every size of group divides it.
const BATCH: usize = 24 << 10;

/// Sets the entries of the coded symbols, and no others.
pub(super) fn fill_entries(code: &Code<'_>, entries: &mut [u64]) {
    for (length, level) in code.shape.levels() {
        let step = 1 << (64 - length);
        let mut entry = u64::from(level.first_codeword) * step + u64::from(length);
        for &symbol in code.symbols(level) {
            entries[usize::from(symbol)] = entry;
            entry = entry.wrapping_add(step);
        }
    }
}

pub(super) struct Encoder<'a> {
    pub(super) isa: Option<Isa>,
    /// At least 256.
    pub(super) entries: &'a [u64],
    pub(super) mean_length: u32,
    pub(super) low_bit_first: bool,
}

impl Encoder<'_> {
    /// Returns the position after the last codeword.
    pub(super) fn encode<const W: usize>(
        &self,
        symbols: &[[u8; W]],
        bytes: &mut [u8],
        mut position: u64,
    ) -> Result<u64, Error> {
        require(position.div_ceil(8) <= bytes.len() as u64, Error::OutputFull)?;
        let mut rest = symbols;
        loop {
            let batch;
            (batch, rest) = rest.split_at(rest.len().min(BATCH));
            let (bytes, used) = (&mut bytes[(position / 8) as usize..], (position % 8) as u32);
            if self.low_bit_first && used > 0 {
                bytes[0] = bytes[0].reverse_bits();
            }
            let end = self.append(batch, bytes, used);
            if self.low_bit_first {
                // After a failure too, the bits before the position are as they were.
                mirror(self.isa, &mut bytes[..end.unwrap_or(used.into()).div_ceil(8) as usize]);
            }
            position += end? - u64::from(used);
            if rest.is_empty() {
                return Ok(position);
            }
        }
    }

    /// Takes the largest groups that will seldom pass `MAX_PUT` bits.
    fn append<const W: usize>(&self, symbols: &[[u8; W]], bytes: &mut [u8], used: u32) -> Result<u64, Error> {
        let mean = self.mean_length;
        if mean <= 21 * MEAN_UNIT / 4 {
            self.in_groups::<W, 8>(symbols, bytes, used)
        } else if W == 1 {
            self.in_groups::<W, 6>(symbols, bytes, used)
        } else if mean <= 12 * MEAN_UNIT {
            self.in_groups::<W, 4>(symbols, bytes, used)
        } else {
            self.in_groups::<W, 3>(symbols, bytes, used)
        }
    }

    #[inline(always)]
    fn in_groups<const W: usize, const GROUP: usize>(
        &self,
        symbols: &[[u8; W]],
        bytes: &mut [u8],
        used: u32,
    ) -> Result<u64, Error> {
        let entries = self.entries;
        compiled_for(
            self.isa,
            #[inline(always)]
            move || {
                let entries = if W == 1 { &entries[..alphabet::<1>()] } else { entries };
                let entry = |symbol: [u8; W]| entries.get(usize::from(value(symbol))).copied();
                let (mut writer, mut rest) = (Writer::new(bytes, used), symbols);
                while !rest.is_empty() {
                    while let Some((group, after)) = rest.split_first_chunk::<GROUP>() {
                        let Some((word, length)) = join(group, entry) else { break };
                        writer.put(word, length);
                        rest = after;
                    }
                    let singles;
                    (singles, rest) = rest.split_at(rest.len().min(GROUP));
                    for &symbol in singles {
                        let entry = entry(symbol).filter(|&entry| entry != NO_CODE).ok_or(Error::MissingCode)?;
                        writer.put(entry & !LENGTH_BITS, entry as u32);
                    }
                }
                writer.position()
            },
        )
    }
}

/// The codewords of `group` in one word, and their length, if they all exist and fit.
#[inline(always)]
fn join<const W: usize>(group: &[[u8; W]], entry: impl Fn([u8; W]) -> Option<u64>) -> Option<(u64, u32)> {
    let (mut word, mut length) = (0_u64, 0);
    for &symbol in group.iter().rev() {
        let entry = entry(symbol)?;
        word = word.wrapping_shr(entry as u32) | entry;
        length += entry as u32;
    }
    (length <= MAX_PUT).then_some((word & !LENGTH_BITS, length))
}
