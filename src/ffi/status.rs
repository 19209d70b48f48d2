//! Statuses and their messages.

use crate::error::{C_MESSAGES, Error};
use core::ffi::c_char;

/// LLHC_OK, or one of the LLHC_ERROR_ values. Later versions may add more.
pub type Status = i32;

/// Status: success.
pub const LLHC_OK: Status = 0;
/// Status: a pointer that must not be NULL is NULL.
pub const LLHC_ERROR_NULL_POINTER: Status = 1;
/// Status: more symbols, nodes, points or cells than the handle was made for, or than any array could hold.
pub const LLHC_ERROR_CAPACITY: Status = 2;
/// Status: `max_length` is 0.
pub const LLHC_ERROR_ZERO_LIMIT: Status = 3;
/// Status: the code needs more codewords than `max_length` allows.
pub const LLHC_ERROR_LIMIT_TOO_SMALL: Status = 4;
/// Status: codewords were asked for, and the limit or a given length might not fit their type.
pub const LLHC_ERROR_CODEWORD_TOO_WIDE: Status = 5;
/// Status: a flag bit has no meaning for this call.
pub const LLHC_ERROR_UNKNOWN_FLAGS: Status = 6;
/// Status: two of LLHC_RESERVE_ALL_ONES, LLHC_LONGEST_FIRST and LLHC_FIRST_FREE were combined.
pub const LLHC_ERROR_CONFLICTING_FLAGS: Status = 7;
/// Status: LLHC_AT_LEAST_TWO was given with `n` below 2.
pub const LLHC_ERROR_ALPHABET_TOO_SMALL: Status = 8;
/// Status: the number is not one of the LLHC_ENGINE_ values.
pub const LLHC_ERROR_UNKNOWN_ENGINE: Status = 9;
/// Status: the CPU or the operating system lacks the engine's instructions.
pub const LLHC_ERROR_UNSUPPORTED_ENGINE: Status = 10;
/// Status: no prefix code has the given lengths.
pub const LLHC_ERROR_OVERSUBSCRIBED: Status = 11;
/// Status: the radix is below 2.
pub const LLHC_ERROR_BAD_RADIX: Status = 12;
/// Status: a weight, position, cost or tolerance is NaN.
pub const LLHC_ERROR_NOT_A_NUMBER: Status = 13;
/// Status: a weight, position or tolerance is infinite.
pub const LLHC_ERROR_INFINITE: Status = 14;
/// Status: a weight or tolerance is below zero.
pub const LLHC_ERROR_NEGATIVE: Status = 15;
/// Status: `k` or `rounds` is not from 1 to `n`, `nodes` is 0, or no array could hold a path of `steps`.
pub const LLHC_ERROR_OUT_OF_RANGE: Status = 16;
/// Status: no path of that many steps joins the first node to the last.
pub const LLHC_ERROR_NO_PATH: Status = 17;
/// Status: a sum does not fit its type, or a cost is infinite.
pub const LLHC_ERROR_OVERFLOW: Status = 18;
/// Status: an end of the window fell as `to` grew, or the window changed between calls.
pub const LLHC_ERROR_BAD_WINDOW: Status = 19;
/// Status: the format has no alphabet of `n` symbols. Since 0.1.1.
pub const LLHC_ERROR_BAD_ALPHABET: Status = 20;
/// Status: a symbol that the format forbids has a count. Since 0.1.1.
pub const LLHC_ERROR_FORBIDDEN_SYMBOL: Status = 21;
/// Status: the format cannot store a code of fewer than two used symbols. Since 0.1.1.
pub const LLHC_ERROR_TOO_FEW_SYMBOLS: Status = 22;
/// Status: the table does not fit in `capacity` bytes. Since 0.1.1.
pub const LLHC_ERROR_TABLE_CAPACITY: Status = 23;
/// Status: the bounds on the lengths are over 32, cross, or allow no prefix code. Since 0.1.1.
pub const LLHC_ERROR_BAD_BOUNDS: Status = 24;
/// Status: a symbol with a count has length 0. Since 0.1.1.
pub const LLHC_ERROR_MISSING_CODE: Status = 25;
/// Status: the call does not serve that format. Since 0.1.2.
pub const LLHC_ERROR_BAD_FORMAT: Status = 26;
/// Status: a symbol is outside the alphabet, or too large for its type. Since 0.1.2.
pub const LLHC_ERROR_BAD_SYMBOL: Status = 27;
/// Status: a length symbol and its distance symbol must come as a pair. Since 0.1.2.
pub const LLHC_ERROR_BROKEN_MATCH: Status = 28;
/// Status: `max_block` is below 64. Since 0.1.2.
pub const LLHC_ERROR_BAD_MAX_BLOCK: Status = 29;
/// Status: the width of a symbol must be 1 or 2. Since 0.1.2.
pub const LLHC_ERROR_BAD_WIDTH: Status = 30;
/// Status: the output does not fit its buffer. Since 0.1.2.
pub const LLHC_ERROR_OUTPUT_FULL: Status = 31;
/// Status: the bytes end too soon. Since 0.1.2.
pub const LLHC_ERROR_TRUNCATED: Status = 32;
/// Status: the stream has bits that start no codeword. Since 0.1.2.
pub const LLHC_ERROR_BAD_CODEWORD: Status = 33;
/// Status: the bytes are not exactly one sound message. Since 0.1.2.
pub const LLHC_ERROR_BAD_MESSAGE: Status = 34;
/// Status: the message has a version or a kind of block that this release lacks. Since 0.1.2.
pub const LLHC_ERROR_NEWER_MESSAGE: Status = 35;
/// Status: the message has another count or width. Since 0.1.2.
pub const LLHC_ERROR_MESSAGE_MISMATCH: Status = 36;

/// Returns a description of `status`, as static text, for any value.
#[unsafe(no_mangle)]
pub extern "C" fn llhc_status_message(status: Status) -> *const c_char {
    let message = match status {
        LLHC_OK => "success\0",
        LLHC_ERROR_NULL_POINTER => "a required pointer is NULL\0",
        LLHC_ERROR_UNKNOWN_ENGINE => "unknown engine\0",
        _ => C_MESSAGES
            .iter()
            .find(|(error, _)| status_of(*error) == Some(status))
            .map_or("unknown status\0", |entry| entry.1),
    };
    message.as_ptr().cast()
}

/// A status other than `LLHC_OK`.
pub(super) struct Failure(pub(super) Status);

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        Self(status_of(error).unwrap_or(LLHC_ERROR_CAPACITY))
    }
}

/// Runs the body of an entry point.
#[inline(always)]
pub(super) fn run(body: impl FnOnce() -> Result<(), Failure>) -> Status {
    body().map_or_else(|failure| failure.0, |()| LLHC_OK)
}

fn status_of(error: Error) -> Option<Status> {
    Some(match error {
        // C arrays share one length argument, and constructors return NULL.
        Error::SliceLength | Error::OutOfMemory | Error::BadEffort => return None,
        Error::Capacity => LLHC_ERROR_CAPACITY,
        Error::ZeroLimit => LLHC_ERROR_ZERO_LIMIT,
        Error::LimitTooSmall => LLHC_ERROR_LIMIT_TOO_SMALL,
        Error::CodewordTooWide => LLHC_ERROR_CODEWORD_TOO_WIDE,
        Error::UnknownFlags => LLHC_ERROR_UNKNOWN_FLAGS,
        Error::ConflictingFlags => LLHC_ERROR_CONFLICTING_FLAGS,
        Error::AlphabetTooSmall => LLHC_ERROR_ALPHABET_TOO_SMALL,
        Error::UnsupportedEngine => LLHC_ERROR_UNSUPPORTED_ENGINE,
        Error::Oversubscribed => LLHC_ERROR_OVERSUBSCRIBED,
        Error::BadRadix => LLHC_ERROR_BAD_RADIX,
        Error::NotANumber => LLHC_ERROR_NOT_A_NUMBER,
        Error::Infinite => LLHC_ERROR_INFINITE,
        Error::Negative => LLHC_ERROR_NEGATIVE,
        Error::OutOfRange => LLHC_ERROR_OUT_OF_RANGE,
        Error::NoPath => LLHC_ERROR_NO_PATH,
        Error::Overflow => LLHC_ERROR_OVERFLOW,
        Error::BadWindow => LLHC_ERROR_BAD_WINDOW,
        Error::BadAlphabet => LLHC_ERROR_BAD_ALPHABET,
        Error::ForbiddenSymbol => LLHC_ERROR_FORBIDDEN_SYMBOL,
        Error::TooFewSymbols => LLHC_ERROR_TOO_FEW_SYMBOLS,
        Error::TableCapacity => LLHC_ERROR_TABLE_CAPACITY,
        Error::BadBounds => LLHC_ERROR_BAD_BOUNDS,
        Error::MissingCode => LLHC_ERROR_MISSING_CODE,
        Error::BadFormat => LLHC_ERROR_BAD_FORMAT,
        Error::BadSymbol => LLHC_ERROR_BAD_SYMBOL,
        Error::BrokenMatch => LLHC_ERROR_BROKEN_MATCH,
        Error::BadMaxBlock => LLHC_ERROR_BAD_MAX_BLOCK,
        Error::BadWidth => LLHC_ERROR_BAD_WIDTH,
        Error::OutputFull => LLHC_ERROR_OUTPUT_FULL,
        Error::Truncated => LLHC_ERROR_TRUNCATED,
        Error::BadCodeword => LLHC_ERROR_BAD_CODEWORD,
        Error::BadMessage => LLHC_ERROR_BAD_MESSAGE,
        Error::NewerMessage => LLHC_ERROR_NEWER_MESSAGE,
        Error::MessageMismatch => LLHC_ERROR_MESSAGE_MISMATCH,
    })
}
