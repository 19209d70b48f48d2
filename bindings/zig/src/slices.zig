//! What the C library cannot see of its arrays.

const std = @import("std");

/// Fails unless `slice` is null or has `len` elements.
pub fn checkLength(comptime T: type, slice: ?[]const T, len: usize) error{SliceLength}!void {
    if ((slice orelse return).len != len) return error.SliceLength;
}

/// Fails if the slices share memory.
pub fn checkDisjoint(a: anytype, b: anytype) error{Overlap}!void {
    const x = std.mem.sliceAsBytes(a);
    const y = std.mem.sliceAsBytes(b);
    const begin = @max(@intFromPtr(x.ptr), @intFromPtr(y.ptr));
    const end = @min(@intFromPtr(x.ptr) +| x.len, @intFromPtr(y.ptr) +| y.len);
    if (begin < end) return error.Overlap;
}

/// Fails unless the outputs of a build have an element for each of `counts`, and leave those alone.
pub fn checkOutputs(counts: anytype, lengths: []u8, comptime Code: type, codes: ?[]Code) !void {
    try checkLength(u8, lengths, counts.len);
    try checkLength(Code, codes, counts.len);
    if (codes) |slice| try checkDisjoint(counts, slice);
}

pub fn optionalPointer(comptime T: type, slice: ?[]T) ?[*]T {
    return (slice orelse return null).ptr;
}

/// The bytes of a symbol, which is a `u8` or a `u16`.
pub fn width(comptime Symbol: type) usize {
    if (Symbol != u8 and Symbol != u16) @compileError("a symbol is a u8 or a u16, not " ++ @typeName(Symbol));
    return @sizeOf(Symbol);
}
