//! From the C library's statuses to errors, and from errors to messages.

const std = @import("std");
const c = @import("c.zig");

/// Why a call failed. The set never grows: a call with further causes has a larger set of its own.
pub const Error = error{
    /// More symbols, nodes, points or cells than the handle was made for, or than any can take.
    Capacity,
    /// `max_length` is 0.
    ZeroLimit,
    /// The code needs more codewords than `max_length` allows.
    LimitTooSmall,
    /// The limit, or a given length, allows codewords that do not fit their type.
    CodewordTooWide,
    /// A padding bit of `Flags` is set.
    UnknownFlags,
    /// Two of `reserve_all_ones`, `longest_first` and `first_free` were combined.
    ConflictingFlags,
    /// `at_least_two` was given with fewer than two symbols.
    AlphabetTooSmall,
    /// The `Engine` is none of the named ones.
    UnknownEngine,
    /// The CPU or the operating system lacks the engine's instructions.
    UnsupportedEngine,
    /// No prefix code has the given lengths.
    Oversubscribed,
    /// The radix is below 2.
    BadRadix,
    /// A weight, position, cost or tolerance is NaN.
    NotANumber,
    /// A weight, position or tolerance is infinite.
    Infinite,
    /// A weight or tolerance is below zero.
    Negative,
    /// There are no nodes, or a format, an effort, the sizes of runs or the number of centres or rounds is not allowed.
    OutOfRange,
    /// No path of that many steps joins the first node to the last, or no runs have the allowed sizes.
    NoPath,
    /// A sum does not fit its type, or a cost is infinite.
    Overflow,
    /// An end of the window fell as `to` grew, or the window changed between calls.
    BadWindow,
    /// A slice does not have the length that the other arguments call for.
    SliceLength,
    /// An output shares memory with another argument.
    Overlap,
    /// An allocation failed, or the caller's buffer is too small.
    OutOfMemory,
    /// A callback used the solver that called it.
    Busy,
    /// The C library returned a status that this package does not expect, as a newer one might.
    Unexpected,
};

/// Why `TableBuilder.build` failed.
pub const TableError = Error || error{
    /// The format has no alphabet of that size.
    BadAlphabet,
    /// A symbol that the format forbids has a count.
    ForbiddenSymbol,
    /// The format cannot store a code of fewer than two used symbols.
    TooFewSymbols,
    /// The table does not fit its slice.
    TableCapacity,
};

/// Why `Builder.buildBounded` failed.
pub const BoundsError = Error || error{
    /// The bounds on the lengths are over 32, cross, or allow no prefix code.
    BadBounds,
};

/// Why `costChecked` failed.
pub const ReuseError = Error || error{
    /// A symbol that is counted or encoded has length 0.
    MissingCode,
};

/// Why `estimate` or `TableBuilder.split` failed.
pub const BlockError = TableError || error{
    /// The call does not serve that format.
    BadFormat,
    /// A symbol is outside the alphabet, or too large for its type.
    BadSymbol,
    /// A length symbol and its distance symbol do not come as a pair.
    BrokenMatch,
    /// The bound on a block is below 64 symbols.
    BadMaxBlock,
};

/// Why `countSymbols`, `compressedInfo` or a call on a `Coder` failed.
pub const CoderError = ReuseError || error{
    /// A symbol is outside the alphabet, or too large for its type.
    BadSymbol,
    /// The output does not fit its slice.
    OutputFull,
    /// The bytes end too soon.
    Truncated,
    /// The stream has bits that start no codeword.
    BadCodeword,
    /// The bytes are not exactly one sound message.
    BadMessage,
    /// The message has a version or a kind of block that this release lacks.
    NewerMessage,
    /// The message has another count or width.
    MessageMismatch,
};

pub fn check(status: c.Status) Error!void {
    return checkFor(Error, status);
}

/// A status that has no member in `Set` is `Unexpected`. The types in `c.zig` rule out `NullPointer`, and
/// `slices.width` rules out `BadWidth`.
pub fn checkFor(comptime Set: type, status: c.Status) Set!void {
    if (status == .ok) return;
    inline for (@typeInfo(Set).error_set.error_names.?) |name| {
        if (@hasField(c.Status, name) and status == @field(c.Status, name)) return @field(Set, name);
    }
    return error.Unexpected;
}

/// Returns a description of `err`, as static text.
pub fn message(err: Error) [:0]const u8 {
    return describe(err);
}

/// Like `errorMessage`, for an error of any set. One that is not llhc's gets its name.
pub fn describe(err: anyerror) [:0]const u8 {
    return switch (err) {
        error.SliceLength => "a slice has the wrong length",
        error.Overlap => "an output overlaps an input",
        error.OutOfMemory => "not enough memory",
        error.Busy => "the solver is in use by another call",
        error.Unexpected => "unexpected status from the C library",
        else => {
            const status = std.meta.stringToEnum(c.Status, @errorName(err)) orelse return @errorName(err);
            return std.mem.span(c.llhc_status_message(status));
        },
    };
}
