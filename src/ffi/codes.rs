//! Calls on given lengths, which need no handle.

use super::pointers::{input, output, single};
use super::status::{Status, run};
use crate::{Completeness, Flags};

/// From llhc_completeness: some bit strings start with no codeword. So it is with one codeword, or none.
pub const LLHC_INCOMPLETE: u32 = 0;
/// From llhc_completeness: every long enough bit string starts with a codeword.
pub const LLHC_COMPLETE: u32 = 1;
/// From llhc_completeness: no prefix code has these lengths.
pub const LLHC_OVERSUBSCRIBED: u32 = 2;

/// Turns `n` binary code `lengths`, each at most 32, into `n` canonical `codes`, as llhc_build would.
///
/// An incomplete code is accepted. Any preset may be passed: flags that only shape the lengths are ignored, except that
/// with LLHC_RESERVE_ALL_ONES a complete code counts as over-subscribed.
///
/// Errors: NULL_POINTER, UNKNOWN_FLAGS, CONFLICTING_FLAGS, CODEWORD_TOO_WIDE, OVERSUBSCRIBED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_codes(lengths: *const u8, n: usize, flags: u32, codes: *mut u32) -> Status {
    run(|| {
        // SAFETY: the header's contract.
        let (lengths, codes) = unsafe { (input(lengths, n)?, output(codes, n)?) };
        Ok(crate::codes(lengths, Flags::from_bits(flags)?, codes)?)
    })
}

/// Sets `*completeness` to LLHC_INCOMPLETE, LLHC_COMPLETE or LLHC_OVERSUBSCRIBED for `n` binary code `lengths`.
///
/// Errors: NULL_POINTER.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_completeness(lengths: *const u8, n: usize, completeness: *mut u32) -> Status {
    run(|| {
        // SAFETY: the header's contract.
        let (lengths, completeness) = unsafe { (input(lengths, n)?, single(completeness)?) };
        *completeness = match crate::completeness(lengths) {
            Completeness::Incomplete => LLHC_INCOMPLETE,
            Completeness::Complete => LLHC_COMPLETE,
            Completeness::Oversubscribed => LLHC_OVERSUBSCRIBED,
        };
        Ok(())
    })
}

/// Sets `*bits` to the sum of count x length over `n` symbols.
///
/// Errors: NULL_POINTER, OVERFLOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn llhc_cost(counts: *const u32, lengths: *const u8, n: usize, bits: *mut u64) -> Status {
    run(|| {
        // SAFETY: the header's contract.
        let (counts, lengths, bits) = unsafe { (input(counts, n)?, input(lengths, n)?, single(bits)?) };
        *bits = crate::cost(counts, lengths)?;
        Ok(())
    })
}
