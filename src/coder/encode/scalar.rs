//! Appending codewords from a table of entries.
//!
//! A symbol's *entry* has its codeword at the top and its length at the bottom, so it is both the bits to add and the
//! count to shift by. A group of symbols is joined in one word, last first, apart from the stream. Only appending the
//! word waits for the group before.

use crate::coder::bits::{MAX_PUT, Writer, clear_after};
use crate::coder::code::{Code, MEAN_UNIT};
use crate::coder::symbol::{Symbols, alphabet, value};
use crate::error::Error;
use crate::simd::Isa;
use crate::simd::stream::compiled_for;

/// The entry of a symbol with no code: a length that no group has room for.
pub(in crate::coder) const NO_CODE: u64 = 1 << 7;
/// The bits of a joined word that lengths spoil.
const LENGTH_BITS: u64 = u64::MAX >> MAX_PUT;
/// The most symbols in a group. After a group that failed, so many are appended one at a time.
const LARGEST_GROUP: usize = 8;
/// Groups that fail within so many symbols cost more than smaller ones would.
const SHORT_STREAK: usize = 384;

/// The entry for `length` bits, from 1 to 32.
#[inline(always)]
pub(in crate::coder) fn entry(codeword: u32, length: u32) -> u64 {
    u64::from(codeword) << (64 - length) | u64::from(length)
}

/// Sets the entries of the coded symbols, and no others.
pub(in crate::coder) fn fill_entries(code: &Code<'_>, entries: &mut [u64]) {
    for (length, level) in code.shape.levels() {
        let mut next = entry(level.first_codeword, length);
        for &symbol in code.symbols(level) {
            entries[usize::from(symbol)] = next;
            next = next.wrapping_add(1 << (64 - length));
        }
    }
}

#[derive(Clone, Copy)]
pub(in crate::coder) struct Appender<'a> {
    pub(in crate::coder) isa: Option<Isa>,
    /// For bytes, at least 256.
    pub(in crate::coder) entries: &'a [u64],
    /// A guess, as a `Shape` has it.
    pub(in crate::coder) mean_length: u32,
}

impl Appender<'_> {
    /// Appends from bit `position`, high bit first, and returns the position after that.
    #[inline(never)]
    pub(in crate::coder) fn append(
        &self,
        mut symbols: Symbols<'_>,
        bytes: &mut [u8],
        mut position: usize,
    ) -> Result<usize, Error> {
        clear_after(bytes, position);
        // The largest groups that will seldom pass `MAX_PUT` bits, by the mean and then by how they fare.
        let over = |quarters: u32| usize::from(4 * self.mean_length > quarters * MEAN_UNIT);
        let mut strikes = 2 * (over(21) + over(if symbols.width == 1 { 34 } else { 49 }));
        let mut singles = LARGEST_GROUP;
        while !symbols.bytes.is_empty() {
            let joined;
            (joined, position) = match (symbols.width, strikes / 2) {
                (1, 0) => self.append_groups::<1, LARGEST_GROUP>(symbols.each(), bytes, position),
                (1, 1) => self.append_groups::<1, 6>(symbols.each(), bytes, position),
                (1, _) => self.append_groups::<1, 5>(symbols.each(), bytes, position),
                (_, 0) => self.append_groups::<2, LARGEST_GROUP>(symbols.each(), bytes, position),
                (_, 1) => self.append_groups::<2, 4>(symbols.each(), bytes, position),
                _ => self.append_groups::<2, 3>(symbols.each(), bytes, position),
            };
            symbols.take(joined * symbols.width);
            strikes += usize::from(joined < SHORT_STREAK);
            // While even the smallest groups keep failing, they are tried ever more seldom.
            singles = if joined < LARGEST_GROUP && strikes > 4 { 2 * singles } else { LARGEST_GROUP };
            let batch = symbols.take(singles * symbols.width);
            position = match batch.width {
                1 => self.append_singles::<1>(batch.each(), bytes, position),
                _ => self.append_singles::<2>(batch.each(), bytes, position),
            }?;
        }
        Ok(position)
    }

    /// Appends groups until one is too long, lacks a code, or is within a word of the end of the bytes. Returns how
    /// many symbols they had, and the position after them.
    ///
    /// The byte at `position` has zeros after its bits. So has that at each group's end, and the next group reads it.
    #[inline(always)]
    fn append_groups<const W: usize, const GROUP: usize>(
        &self,
        symbols: &[[u8; W]],
        bytes: &mut [u8],
        position: usize,
    ) -> (usize, usize) {
        let entries = self.entries;
        compiled_for(
            self.isa,
            #[inline(always)]
            move || {
                let entries = if W == 1 { &entries[..alphabet(1)] } else { entries };
                let (mut position, mut rest) = (position, symbols);
                'groups: while let Some((group, after)) = rest.split_first_chunk::<GROUP>() {
                    let Some(to) = bytes.get_mut(position / 8..position / 8 + 8) else { break };
                    let (mut word, mut length) = (0_u64, 0);
                    for &symbol in group.iter().rev() {
                        let Some(&entry) = entries.get(usize::from(value(symbol))) else { break 'groups };
                        word = word.wrapping_shr(entry as u32) | entry;
                        length += entry as u32;
                    }
                    // A group that fails spoils only bits after the position. Storing before the check keeps the
                    // compiler from holding all the entries in registers until it.
                    let word = ((word & !LENGTH_BITS) >> (position % 8)).swap_bytes() | u64::from(to[0]);
                    to.copy_from_slice(&word.to_le_bytes());
                    if length > MAX_PUT {
                        break;
                    }
                    (position, rest) = (position + length as usize, after);
                }
                (symbols.len() - rest.len(), position)
            },
        )
    }

    #[inline(never)]
    fn append_singles<const W: usize>(
        &self,
        symbols: &[[u8; W]],
        bytes: &mut [u8],
        position: usize,
    ) -> Result<usize, Error> {
        let mut writer = Writer::new(bytes, position);
        for &symbol in symbols {
            let entry = self.entries.get(usize::from(value(symbol))).filter(|&&entry| entry != NO_CODE);
            let entry = *entry.ok_or(Error::MissingCode)?;
            writer.put(entry & !LENGTH_BITS, entry as u32);
        }
        writer.position()
    }
}
