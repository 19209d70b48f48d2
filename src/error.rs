//! Every cause of failure.

/// Declares the errors from one list, so that Rust and C show the same messages.
macro_rules! errors {
    ($($(#[$doc:meta])* $name:ident: $message:tt,)*) => {
        /// Why a call failed. The call wrote no output but a coder's bytes or symbols, and its handle is still usable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
        #[non_exhaustive]
        pub enum Error {
            $($(#[$doc])* #[error($message)] $name,)*
        }

        /// Each error with its message, ending in NUL.
        #[cfg(feature = "capi")]
        pub(crate) const C_MESSAGES: &[(Error, &str)] = &[$((Error::$name, concat!($message, "\0")),)*];
    };
}

errors! {
    /// A slice does not have the length that the other arguments call for.
    SliceLength: "an array has the wrong length",
    /// The allocator failed, or the caller's memory is too small.
    OutOfMemory: "not enough memory",
    /// There are more symbols, nodes, points or cells than the handle was made for, or than the stated limit.
    Capacity: "more symbols or nodes than the handle can take",
    /// `max_length` is 0.
    ZeroLimit: "max_length must be at least 1",
    /// The code needs more codewords than `max_length` allows.
    LimitTooSmall: "more symbols than codewords within max_length",
    /// Codewords were asked for, and the limit or a given length might not fit their type.
    CodewordTooWide: "codewords of that length might not fit their integer type",
    /// A flag bit has no meaning.
    UnknownFlags: "unknown flag bits",
    /// Two of `RESERVE_ALL_ONES`, `LONGEST_FIRST` and `FIRST_FREE` were combined.
    ConflictingFlags: "RESERVE_ALL_ONES, LONGEST_FIRST and FIRST_FREE exclude each other",
    /// `AT_LEAST_TWO` was given for an alphabet of fewer than two symbols.
    AlphabetTooSmall: "AT_LEAST_TWO needs an alphabet of at least two symbols",
    /// The CPU or the operating system lacks the engine's instructions.
    UnsupportedEngine: "this CPU cannot run that engine",
    /// No prefix code has the given lengths.
    Oversubscribed: "the code lengths are over-subscribed",
    /// The radix is below 2.
    BadRadix: "the radix must be at least 2",
    /// A weight, position, cost or tolerance is NaN.
    NotANumber: "a weight, position, cost or tolerance is NaN",
    /// A weight, position or tolerance is infinite.
    Infinite: "a weight, position or tolerance is infinite",
    /// A weight or tolerance is below zero.
    Negative: "a weight or tolerance is negative",
    /// The number of centres or rounds is not in `1..=n`, or there are no nodes.
    OutOfRange: "the number of centres, rounds, nodes or steps is out of range",
    /// No path of that many steps joins the first node to the last.
    NoPath: "no path of that many steps reaches the last node",
    /// A sum does not fit its type, or a cost is infinite.
    Overflow: "a sum overflows",
    /// An end of the window fell as `to` grew, or the window changed between calls.
    BadWindow: "the window must not move left as `to` grows, nor change between calls",
    /// The format has no alphabet of that size.
    BadAlphabet: "the format has no alphabet of that size",
    /// A symbol that the format forbids has a count.
    ForbiddenSymbol: "a symbol that the format forbids has a count",
    /// The format cannot store a code of fewer than two used symbols.
    TooFewSymbols: "the format needs at least two used symbols",
    /// The table does not fit the bytes given for it.
    TableCapacity: "the table does not fit its buffer",
    /// The bounds on the lengths are over 32, cross, or allow no prefix code.
    BadBounds: "the bounds on the lengths allow no code",
    /// A symbol with a count has length 0.
    MissingCode: "a used symbol has no code",
    /// The effort is over 3.
    BadEffort: "the effort must be from 0 to 3",
    /// The call does not serve that format.
    BadFormat: "the call does not serve that format",
    /// A symbol is outside the alphabet, or too large for its type.
    BadSymbol: "a symbol is outside the alphabet, or too large for its type",
    /// A length symbol and its distance symbol must come as a pair.
    BrokenMatch: "a length symbol and its distance symbol must come as a pair",
    /// `max_block` is below 64.
    BadMaxBlock: "max_block must be at least 64",
    /// The width of a symbol must be 1 or 2.
    BadWidth: "the width of a symbol must be 1 or 2",
    /// The output does not fit its buffer.
    OutputFull: "the output does not fit its buffer",
    /// The bytes end too soon.
    Truncated: "the bytes end too soon",
    /// The stream has bits that start no codeword.
    BadCodeword: "the stream has bits that start no codeword",
    /// The bytes are not exactly one sound message.
    BadMessage: "the bytes are not exactly one sound message",
    /// The message has a version or a kind of block that this release lacks.
    NewerMessage: "the message has a version or a kind of block that this release lacks",
    /// The message has another count or width.
    MessageMismatch: "the message has another count or width",
}

/// Fails with `error` unless `condition` holds.
#[inline(always)]
pub(crate) fn require(condition: bool, error: Error) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(error) }
}
