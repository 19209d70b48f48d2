//! Optimal length-limited Huffman codes, and a linear-space solver for Monge dynamic programs.
//!
//! The rules for every call:
//! - Results go into the caller's slices, which must have exactly the stated length.
//! - On failure nothing is written, and the `Builder` or `Solver` stays usable.
//! - A `Builder` or `Solver` serves one call at a time. Give each thread its own.

const std = @import("std");
const c = @import("c.zig");
const errors = @import("errors.zig");
const lengths = @import("lengths.zig");
const monge = @import("monge.zig");

pub const Error = errors.Error;
pub const errorMessage = errors.message;

pub const Builder = @import("Builder.zig");
pub const Engine = c.Engine;
pub const Flags = c.Flags;
/// As `max_length`, asks for plain Huffman lengths. `codes` must then be null.
pub const no_limit: u32 = std.math.maxInt(u32);

pub const Completeness = c.Completeness;
pub const canonicalCodes = lengths.canonicalCodes;
pub const completeness = lengths.completeness;
pub const cost = lengths.cost;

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
