//! Encodes and decodes symbols, whose type `Symbol` is `u8` or `u16`. Its calls allocate nothing. They work as they go,
//! so a failure may leave anything in the output slice.

const Coder = @This();

const std = @import("std");
const c = @import("c.zig");
const errors = @import("errors.zig");
const slices = @import("slices.zig");
const CoderError = errors.CoderError;
const Error = errors.Error;

/// Private.
handle: *c.Coder,
/// Private. What `deinit` frees; empty in the caller's buffer.
allocation: []u8 = &.{},

/// Makes a coder for the symbols below `max_symbols`, which is at most 65536, in one allocation from `gpa`.
pub fn init(gpa: std.mem.Allocator, max_symbols: usize) Error!Coder {
    const allocation = try gpa.alloc(u8, try bufferSize(max_symbols));
    errdefer gpa.free(allocation);
    return .{ .handle = (try initBuffer(allocation, max_symbols)).handle, .allocation = allocation };
}

/// Makes a coder in at least `bufferSize` bytes, as `Builder.initBuffer` does.
pub fn initBuffer(buffer: []u8, max_symbols: usize) Error!Coder {
    _ = try bufferSize(max_symbols);
    return .{ .handle = c.llhc_coder_init(buffer.ptr, buffer.len, max_symbols) orelse return error.OutOfMemory };
}

/// Frees what `init` took from `gpa`.
pub fn deinit(coder: *Coder, gpa: std.mem.Allocator) void {
    gpa.free(coder.allocation);
    coder.* = undefined;
}

/// Returns the bytes that `initBuffer` needs.
pub fn bufferSize(max_symbols: usize) Error!usize {
    const size = c.llhc_coder_size(max_symbols);
    return if (size == 0) error.Capacity else size;
}

/// Chooses the engine for later calls.
pub fn setEngine(coder: *Coder, engine: c.Engine) Error!void {
    try errors.check(c.llhc_coder_set_engine(coder.handle, engine));
}

/// Sets the code for `encode` and `decode`, from `lengths` of up to 32, trusted or not. The `flags` are those of
/// `canonicalCodes`, except `first_free`. With `reverse_bits` bytes fill from the low bit, and otherwise from the high
/// one. An incomplete code is accepted. After an error the old code stays.
pub fn setCode(coder: *Coder, lengths: []const u8, flags: c.Flags) Error!void {
    try errors.check(c.llhc_coder_set_code(coder.handle, lengths.ptr, lengths.len, flags));
}

/// Writes the symbols' codewords from bit `position` of `bytes` on, and advances that. It keeps the earlier bits, pads
/// the last byte with zeros, and may overwrite later bytes.
pub fn encode(
    coder: *Coder,
    comptime Symbol: type,
    symbols: []const Symbol,
    bytes: []u8,
    position: *u64,
) CoderError!void {
    try slices.checkDisjoint(symbols, bytes);
    const width = slices.width(Symbol);
    try check(c.llhc_encode(coder.handle, symbols.ptr, symbols.len, width, bytes.ptr, bytes.len, position));
}

/// Fills `symbols` from bit `position` of `bytes` on, and advances that. If the bytes end first, that is `Truncated`.
pub fn decode(
    coder: *Coder,
    comptime Symbol: type,
    bytes: []const u8,
    position: *u64,
    symbols: []Symbol,
) CoderError!void {
    try coder.read(Symbol, bytes, position, symbols, null);
}

/// Like `decode`, but if the bytes end first it stops after the last whole codeword. Returns the start of `symbols`
/// that it read. The rest may be overwritten.
pub fn decodeSome(
    coder: *Coder,
    comptime Symbol: type,
    bytes: []const u8,
    position: *u64,
    symbols: []Symbol,
) CoderError![]Symbol {
    var found: usize = undefined;
    try coder.read(Symbol, bytes, position, symbols, &found);
    return symbols[0..found];
}

/// Writes one message in llhc's own format, which has no checksum, and returns that start of `bytes`. It discards the
/// code.
pub fn compress(coder: *Coder, comptime Symbol: type, symbols: []const Symbol, bytes: []u8) CoderError![]u8 {
    try slices.checkDisjoint(symbols, bytes);
    var size: usize = undefined;
    try check(c.llhc_compress(coder.handle, symbols.ptr, symbols.len, slices.width(Symbol), bytes.ptr, bytes.len, &size));
    return bytes[0..size];
}

/// Reads exactly one message into `symbols`, which have the count and width that `compressedInfo` gives. It discards
/// the code.
pub fn decompress(coder: *Coder, comptime Symbol: type, message: []const u8, symbols: []Symbol) CoderError!void {
    try slices.checkDisjoint(symbols, message);
    try check(c.llhc_decompress(coder.handle, message.ptr, message.len, symbols.ptr, symbols.len, slices.width(Symbol)));
}

fn read(
    coder: *Coder,
    comptime Symbol: type,
    bytes: []const u8,
    position: *u64,
    symbols: []Symbol,
    found: ?*usize,
) CoderError!void {
    try slices.checkDisjoint(symbols, bytes);
    const width = slices.width(Symbol);
    try check(c.llhc_decode(coder.handle, bytes.ptr, bytes.len, position, symbols.ptr, symbols.len, width, found));
}

fn check(status: c.Status) CoderError!void {
    return errors.checkFor(CoderError, status);
}
