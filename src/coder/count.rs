//! Histograms.

use super::symbol::{Symbol, Symbols, value};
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
    require(u32::try_from(symbols.count()).is_ok(), Error::Overflow)?;
    require(symbols.all_below(counts.len()), Error::BadSymbol)?;
    counts.fill(0);
    match symbols.width {
        1 => add_bytes(symbols.bytes, counts),
        _ => add_each(symbols.each::<2>(), counts),
    }
    Ok(())
}

/// Adds symbols that are all within `counts`.
#[inline(never)]
pub(super) fn add_each<const W: usize>(symbols: &[[u8; W]], counts: &mut [u32]) {
    let mut add = |symbol: &[u8; W]| counts[usize::from(value(*symbol))] += 1;
    let (groups, rest) = symbols.as_chunks::<8>();
    groups.iter().for_each(|group| group.iter().for_each(&mut add));
    rest.iter().for_each(add);
}

/// Counters for every byte. The spare ones keep a byte's counters in different tables from sharing a set of the cache,
/// or the low bits of their addresses, which makes a load wait for an unrelated store.
pub(super) type Table = [u32; 256 + 8];

/// Fewer bytes do not repay clearing and summing the tables.
const FEW: usize = 256;

/// Adds bytes that are all within `counts`, with 4 KiB of stack.
#[inline(never)]
pub(super) fn add_bytes(bytes: &[u8], counts: &mut [u32]) {
    if bytes.len() < FEW {
        return add_each(bytes.as_chunks::<1>().0, counts);
    }
    add_bytes_in(&mut [[0; _]; 4], bytes, counts);
}

/// An increment waits for the last one of the same counter, so neighbouring bytes go to different `tables`, of zeros.
#[inline(always)]
pub(super) fn add_bytes_in<const TABLES: usize>(tables: &mut [Table; TABLES], bytes: &[u8], counts: &mut [u32]) {
    let (groups, rest) = bytes.as_chunks::<32>();
    for group in groups {
        for (index, &[first, second, third, fourth]) in group.as_chunks().0.iter().enumerate() {
            // Half of the bytes share a load, which balances loads against arithmetic.
            let pair = usize::from(u16::from_le_bytes([first, second]));
            for (place, byte) in [pair % 256, pair / 256, third.into(), fourth.into()].into_iter().enumerate() {
                tables[(4 * index + place) % TABLES][byte] += 1;
            }
        }
    }
    for (byte, count) in counts.iter_mut().take(256).enumerate() {
        *count += tables.iter().map(|table| table[byte]).sum::<u32>();
    }
    add_each(rest.as_chunks::<1>().0, counts);
}
