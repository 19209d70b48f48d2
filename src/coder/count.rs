//! Histograms.

use super::symbol::{Symbol, Symbols, all_below, value};
use crate::error::{Error, require};

/// Sets each of `counts` to how often its symbol occurs.
///
/// ```
/// let mut counts = [0; 4];
/// llhc::count(&[3_u8, 1, 3], &mut counts)?;
/// assert_eq!(counts, [0, 1, 0, 2]);
/// # Ok::<(), llhc::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadSymbol`] for a symbol past the end of `counts`; [`Error::Overflow`] for over `u32::MAX` symbols.
pub fn count<S: Symbol>(symbols: &[S], counts: &mut [u32]) -> Result<(), Error> {
    count_any(Symbols::of(symbols), counts)
}

pub(crate) fn count_any(symbols: Symbols<'_>, counts: &mut [u32]) -> Result<(), Error> {
    match symbols {
        Symbols::Narrow(symbols) => {
            prepare(symbols, counts)?;
            add_bytes(symbols.as_flattened(), counts);
        }
        Symbols::Wide(symbols) => {
            prepare(symbols, counts)?;
            add_each(symbols, counts);
        }
    }
    Ok(())
}

fn prepare<const W: usize>(symbols: &[[u8; W]], counts: &mut [u32]) -> Result<(), Error> {
    require(u32::try_from(symbols.len()).is_ok(), Error::Overflow)?;
    require(all_below(symbols, counts.len()), Error::BadSymbol)?;
    counts.fill(0);
    Ok(())
}

/// Adds symbols that are all within `counts`.
#[inline(never)]
pub(super) fn add_each<const W: usize>(symbols: &[[u8; W]], counts: &mut [u32]) {
    let mut add = |symbol: &[u8; W]| counts[usize::from(value(*symbol))] += 1;
    let (groups, rest) = symbols.as_chunks::<4>();
    groups.iter().for_each(|group| group.iter().for_each(&mut add));
    rest.iter().for_each(add);
}

/// An increment waits for the last one of the same counter, so neighbouring bytes go to different tables.
const TABLES: usize = 8;
/// So many bytes cannot overflow a counter of 16 bits, which keeps the tables to 4 KiB of stack.
const BATCH: usize = TABLES << 15;
/// Fewer bytes do not repay clearing and summing the tables.
const FEW: usize = 256;

/// Adds bytes that are all within `counts`.
#[inline(never)]
pub(super) fn add_bytes(bytes: &[u8], counts: &mut [u32]) {
    let (batches, rest) = bytes.split_at(if bytes.len() < FEW { 0 } else { bytes.len() / 16 * 16 });
    for batch in batches.chunks(BATCH) {
        let mut tables = [[0_u16; 256]; TABLES];
        for group in batch.as_chunks::<16>().0 {
            for (index, &four) in group.as_chunks::<4>().0.iter().enumerate() {
                let four = u32::from_le_bytes(four);
                for place in 0..4 {
                    tables[(4 * index + place) % TABLES][usize::from((four >> (8 * place)) as u8)] += 1;
                }
            }
        }
        for (byte, count) in counts.iter_mut().take(256).enumerate() {
            *count += tables.iter().map(|table| u32::from(table[byte])).sum::<u32>();
        }
    }
    add_each(rest.as_chunks::<1>().0, counts);
}
