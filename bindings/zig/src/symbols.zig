//! The calls on symbols and their counts that need no handle. `Symbol` is `u8` or `u16`.

const c = @import("c.zig");
const errors = @import("errors.zig");
const slices = @import("slices.zig");

/// Sets `counts` to how often each symbol occurs. A symbol of `counts.len` or more is `BadSymbol`.
pub fn countSymbols(comptime Symbol: type, symbols: []const Symbol, counts: []u32) errors.CoderError!void {
    const status = c.llhc_count(symbols.ptr, symbols.len, slices.width(Symbol), counts.ptr, counts.len);
    try errors.checkFor(errors.CoderError, status);
}

/// Guesses the `table + data` bits that `TableBuilder.build` would report at effort 2, in a fraction of the time.
///
/// `more` is null, or as long as `counts`. It is then added to them first, to price merging two histograms.
pub fn estimate(format: c.Format, counts: []const u32, more: ?[]const u32) errors.BlockError!u64 {
    try slices.checkLength(u32, more, counts.len);
    var bits: u64 = undefined;
    const status = c.llhc_estimate(format, counts.ptr, if (more) |slice| slice.ptr else null, counts.len, &bits);
    try errors.checkFor(errors.BlockError, status);
    return bits;
}

/// Returns a size that is enough for any message of `count` symbols.
pub fn compressBound(comptime Symbol: type, count: usize) error{Overflow}!usize {
    const bound = c.llhc_compress_bound(count, slices.width(Symbol));
    return if (bound == 0) error.Overflow else bound;
}

/// What a message claims to hold.
pub const MessageInfo = struct {
    /// The number of symbols. A short message can claim a huge one: check it against your own limit.
    count: usize,
    /// The bytes of each.
    width: usize,
};

/// Reads the start of a message.
pub fn compressedInfo(message: []const u8) errors.CoderError!MessageInfo {
    var info: MessageInfo = undefined;
    try errors.checkFor(errors.CoderError, c.llhc_compressed_info(message.ptr, message.len, &info.count, &info.width));
    return info;
}
