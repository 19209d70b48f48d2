//! Chooses codes together with their stored tables, for one format and effort. It owns all the scratch memory, so make
//! one and reuse it: building allocates nothing.

const TableBuilder = @This();

const std = @import("std");
const c = @import("c.zig");
const errors = @import("errors.zig");
const slices = @import("slices.zig");
const Error = errors.Error;

/// Private.
handle: *c.TableBuilder,
/// Private. What `deinit` frees; empty in the caller's buffer.
allocation: []u8 = &.{},

/// The highest effort.
pub const max_effort: u32 = 3;
/// No table is longer, in any format.
pub const max_table_bytes: usize = 2048;

/// Makes a builder in one allocation from `gpa`. At `effort` 0 there is no search; each higher one, up to
/// `max_effort`, takes longer and never gives more bits.
pub fn init(gpa: std.mem.Allocator, format: c.Format, effort: u32) Error!TableBuilder {
    const allocation = try gpa.alloc(u8, try bufferSize(format, effort));
    errdefer gpa.free(allocation);
    return .{ .handle = (try initBuffer(allocation, format, effort)).handle, .allocation = allocation };
}

/// Makes a builder in at least `bufferSize` bytes, as `Builder.initBuffer` does.
pub fn initBuffer(buffer: []u8, format: c.Format, effort: u32) Error!TableBuilder {
    _ = try bufferSize(format, effort);
    const handle = c.llhc_table_builder_init(buffer.ptr, buffer.len, format, effort);
    return .{ .handle = handle orelse return error.OutOfMemory };
}

/// Frees what `init` took from `gpa`.
pub fn deinit(builder: *TableBuilder, gpa: std.mem.Allocator) void {
    gpa.free(builder.allocation);
    builder.* = undefined;
}

/// Returns the bytes that `initBuffer` needs. An unknown format or effort is `OutOfRange`.
pub fn bufferSize(format: c.Format, effort: u32) Error!usize {
    const size = c.llhc_table_builder_size(format, effort);
    return if (size == 0) error.OutOfRange else size;
}

/// Chooses the engine for later calls.
pub fn setEngine(builder: *TableBuilder, engine: c.Engine) Error!void {
    try errors.check(c.llhc_table_builder_set_engine(builder.handle, engine));
}

/// Writes all that an encoder needs for a block: `lengths`, `codes` that are ready for the format's bit writer, and the
/// `table` as the format stores it. It seeks the least `table + data` bits. `codes` and `table` may be null, to price a
/// block.
///
/// `counts`, `lengths` and `codes` have one element a symbol. The table takes the first bytes of its slice, the last
/// one padded with zeros. A `max_length` above the format's limit, such as `no_limit`, means that limit. A symbol of
/// count 0 may get a code. The bytes are the same on every engine and CPU, but a later release may return others.
pub fn build(
    builder: *TableBuilder,
    counts: []const u32,
    max_length: u32,
    lengths: []u8,
    codes: ?[]u32,
    table: ?[]u8,
) errors.TableError!c.Bits {
    try slices.checkOutputs(counts, lengths, u32, codes);
    if (table) |slice| try slices.checkDisjoint(lengths, slice);
    var bits: c.Bits = undefined;
    try errors.checkFor(errors.TableError, c.llhc_table_build(
        builder.handle,
        counts.ptr,
        counts.len,
        max_length,
        lengths.ptr,
        slices.optionalPointer(u32, codes),
        slices.optionalPointer(u8, table),
        if (table) |slice| slice.len else 0,
        &bits,
    ));
    return bits;
}

/// What blocks `split` may make.
pub const Blocks = struct {
    /// The most symbols in one, at least 64.
    max_block: usize = std.math.maxInt(usize),
    /// What each costs besides its table and data.
    block_bits: u32 = 0,
};

/// Searches for the blocks with the fewest bits of tables and data in all. It serves `.deflate`, `.zstd` and `.brotli`.
/// For DEFLATE, a match is a length symbol followed by 288 plus its distance symbol, and the end-of-block symbol is
/// left out. `alphabet` is the number of counts that `build` would get.
///
/// `ends` has room for at least `symbols.len / 16 + 1`, all of which may be overwritten. Returns its start, which has
/// the blocks' rising ends.
pub fn split(
    builder: *TableBuilder,
    symbols: []const u16,
    alphabet: usize,
    blocks: Blocks,
    ends: []usize,
) errors.BlockError![]usize {
    if (ends.len <= symbols.len / 16) return error.SliceLength;
    var found: usize = undefined;
    try errors.checkFor(errors.BlockError, c.llhc_split(
        builder.handle,
        symbols.ptr,
        symbols.len,
        alphabet,
        blocks.max_block,
        blocks.block_bits,
        ends.ptr,
        &found,
    ));
    return ends[0..found];
}
