//! Optimal length-limited Huffman codes, and a linear-space solver for Monge dynamic programs.
//!
//! The rules for every call:
//! - Results go into the caller's slices, which must have the stated length.
//! - On failure nothing is written, except to a stream's bytes or symbols, and the handle stays usable.
//! - A `Builder`, `TableBuilder`, `Coder` or `Solver` serves one call at a time. Give each thread its own.

const std = @import("std");
const c = @import("c.zig");
const errors = @import("errors.zig");
const lengths = @import("lengths.zig");
const monge = @import("monge.zig");
const symbols = @import("symbols.zig");

pub const Error = errors.Error;
pub const TableError = errors.TableError;
pub const BoundsError = errors.BoundsError;
pub const ReuseError = errors.ReuseError;
pub const BlockError = errors.BlockError;
pub const CoderError = errors.CoderError;
pub const errorMessage = errors.message;
pub const anyErrorMessage = errors.describe;

pub const Builder = @import("Builder.zig");
pub const Engine = c.Engine;
pub const Flags = c.Flags;
/// As `max_length`, asks for plain Huffman lengths. `codes` must then be null.
pub const no_limit: u32 = std.math.maxInt(u32);

pub const TableBuilder = @import("TableBuilder.zig");
pub const Format = c.Format;
pub const Bits = c.Bits;
pub const estimate = symbols.estimate;

pub const Coder = @import("Coder.zig");
pub const MessageInfo = symbols.MessageInfo;
pub const countSymbols = symbols.countSymbols;
pub const compressBound = symbols.compressBound;
pub const compressedInfo = symbols.compressedInfo;

pub const Completeness = c.Completeness;
pub const canonicalCodes = lengths.canonicalCodes;
pub const completeness = lengths.completeness;
pub const cost = lengths.cost;
pub const costChecked = lengths.costChecked;

pub const Solver = @import("Solver.zig");
pub const Service = c.Service;
pub const Violation = c.Violation;
pub const Window = monge.Window;
pub const findViolationI64 = monge.findViolationI64;
pub const findViolationF64 = monge.findViolationF64;

/// Returns the version of the C library that is running.
pub fn version() std.SemanticVersion {
    const number = c.llhc_version();
    return .{ .major = number / 10000, .minor = number / 100 % 100, .patch = number % 100 };
}
