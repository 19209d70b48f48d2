const std = @import("std");
const llhc = @import("../llhc.zig");
const testing = std.testing;
const expectError = testing.expectError;

test "unlike halves are cut apart, and cost more when merged" {
    var symbols: [8000]u16 = undefined;
    for (&symbols, 0..) |*symbol, i| symbol.* = @intCast(i % 16 + i / 4000 * 128);
    var counts: [3][256]u32 = undefined;
    try llhc.countSymbols(u16, symbols[0..4000], &counts[0]);
    try llhc.countSymbols(u16, symbols[4000..], &counts[1]);
    try llhc.countSymbols(u16, &symbols, &counts[2]);
    const merged = try llhc.estimate(.brotli, &counts[0], &counts[1]);
    try testing.expectEqual(try llhc.estimate(.brotli, &counts[2], null), merged);
    try testing.expectEqual(5, merged / 8000);

    var builder: llhc.TableBuilder = try .init(testing.allocator, .brotli, 2);
    defer builder.deinit(testing.allocator);
    var ends: [8000 / 16 + 1]usize = undefined;
    try testing.expectEqualSlices(usize, &.{ 4000, 8000 }, try builder.split(&symbols, 256, .{}, &ends));
    try testing.expectEqualSlices(usize, &.{8000}, try builder.split(&symbols, 256, .{ .block_bits = 100000 }, &ends));
}

test "bad input to the estimate and the split" {
    try expectError(error.BadFormat, llhc.estimate(@fromBackingInt(99), &.{1}, null));
    try expectError(error.BadAlphabet, llhc.estimate(.deflate, &.{1}, null));
    try expectError(error.SliceLength, llhc.estimate(.zstd, &.{1}, &.{}));

    var builder: llhc.TableBuilder = try .init(testing.allocator, .deflate, 0);
    defer builder.deinit(testing.allocator);
    var ends: [1]usize = .{9};
    try expectError(error.BadSymbol, builder.split(&.{320}, 320, .{}, &ends));
    try expectError(error.BrokenMatch, builder.split(&.{257}, 320, .{}, &ends));
    try expectError(error.BadMaxBlock, builder.split(&.{1}, 320, .{ .max_block = 63 }, &ends));
    try expectError(error.SliceLength, builder.split(&@as([16]u16, @splat(0)), 320, .{}, &ends));
    try testing.expectEqual(9, ends[0]);
}
