//! From the C library's statuses to errors, and from errors to messages.

const std = @import("std");
const c = @import("c.zig");

/// Why a call failed. Later versions may add more, so give a `switch` an `else`.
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
    /// `reserve_all_ones` was combined with `longest_first`.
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
    /// There are no nodes, or the number of centres or rounds is not from 1 to the number of points or cells.
    OutOfRange,
    /// No path of that many steps joins the first node to the last.
    NoPath,
    /// A sum does not fit its type, or a cost is infinite.
    Overflow,
    /// An end of the window fell as `to` grew, or the window changed between calls.
    BadWindow,
    /// A slice does not have the length that the other arguments call for.
    SliceLength,
    /// `codes` shares memory with `counts`.
    Overlap,
    /// An allocation failed, or the caller's buffer is too small.
    OutOfMemory,
    /// A callback used the solver that called it.
    Busy,
    /// The C library returned a status that this package does not expect, as a newer one might.
    Unexpected,
};

pub fn check(status: c.Status) Error!void {
    switch (status) {
        .ok => {},
        // The types in `c.zig` rule out a null pointer.
        .NullPointer, _ => return error.Unexpected,
        inline else => |failure| return @field(Error, @tagName(failure)),
    }
}

/// Returns a description of `err`, as static text.
pub fn message(err: Error) [:0]const u8 {
    return switch (err) {
        error.SliceLength => "a slice has the wrong length",
        error.Overlap => "an output overlaps an input",
        error.OutOfMemory => "not enough memory",
        error.Busy => "the solver is in use by another call",
        error.Unexpected => "unexpected status from the C library",
        inline else => |failure| std.mem.span(c.llhc_status_message(@field(c.Status, @errorName(failure)))),
    };
}
