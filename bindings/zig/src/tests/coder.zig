const std = @import("std");
const llhc = @import("../llhc.zig");
const testing = std.testing;
const expectError = testing.expectError;

test "a stream is the codewords, after the bits that were there" {
    var coder: llhc.Coder = try .init(testing.allocator, 7);
    defer coder.deinit(testing.allocator);
    try coder.setEngine(.portable);
    try coder.setCode(&.{ 4, 4, 3, 3, 3, 2, 2 }, .{});
    inline for (.{ u8, u16 }) |Symbol| {
        var bytes: [2]u8 = .{ 0b1000_0000, 0 };
        var position: u64 = 1;
        try coder.encode(Symbol, &.{ 6, 0, 5, 2 }, &bytes, &position);
        try testing.expectEqualSlices(u8, &.{ 0b1_01_1110_0, 0b0_100_0000 }, &bytes);
        var spoilt = bytes;
        try expectError(error.OutputFull, coder.encode(Symbol, &.{ 0, 0 }, &spoilt, &position));
        try testing.expectEqual(12, position);

        var symbols: [4]Symbol = undefined;
        position = 1;
        try coder.decode(Symbol, &bytes, &position, &symbols);
        try testing.expectEqualSlices(Symbol, &.{ 6, 0, 5, 2 }, &symbols);
        try expectError(error.Truncated, coder.decode(Symbol, &bytes, &position, &symbols));
        try testing.expectEqualSlices(Symbol, &.{ 5, 5 }, try coder.decodeSome(Symbol, &bytes, &position, &symbols));
    }
}

test "a message comes back" {
    var coder: llhc.Coder = try .init(testing.allocator, 256);
    defer coder.deinit(testing.allocator);
    inline for (.{ u8, u16 }) |Symbol| {
        var symbols: [5000]Symbol = undefined;
        for (&symbols, 0..) |*symbol, i| symbol.* = @intCast(i % 4);
        const room = try testing.allocator.alloc(u8, try llhc.compressBound(Symbol, symbols.len));
        defer testing.allocator.free(room);
        const message = try coder.compress(Symbol, &symbols, room);
        try testing.expectEqual(5000 / 4 / 100, message.len / 100);
        const info = try llhc.compressedInfo(message);
        try testing.expectEqual(llhc.MessageInfo{ .count = 5000, .width = @sizeOf(Symbol) }, info);

        var back: [5000]Symbol = undefined;
        try coder.decompress(Symbol, message, &back);
        try testing.expectEqualSlices(Symbol, &symbols, &back);
        try expectError(error.MessageMismatch, coder.decompress(Symbol, message, back[1..]));
        try expectError(error.BadMessage, coder.decompress(Symbol, room[0 .. message.len + 1], &back));
    }
}

test "a coder refuses bad input" {
    var coder: llhc.Coder = try .init(testing.allocator, 256);
    defer coder.deinit(testing.allocator);
    var bytes: [2]u8 = .{ 0xFF, 0 };
    var one: [1]u8 = undefined;
    var counts: [2]u32 = undefined;
    var position: u64 = 0;
    try coder.setCode(&.{ 1, 0 }, .{});
    try expectError(error.Oversubscribed, coder.setCode(&.{ 1, 1, 1 }, .{}));
    try expectError(error.BadCodeword, coder.decode(u8, &bytes, &position, &one));
    try expectError(error.MissingCode, coder.encode(u8, &.{1}, &bytes, &position));
    try expectError(error.Overlap, coder.encode(u8, bytes[1..], &bytes, &position));
    try expectError(error.Overlap, coder.decode(u8, &bytes, &position, &bytes));
    try expectError(error.Overlap, coder.compress(u8, &bytes, &bytes));
    try expectError(error.Overlap, coder.decompress(u8, &bytes, &bytes));
    try expectError(error.BadSymbol, llhc.countSymbols(u8, &.{2}, &counts));
    try expectError(error.Overflow, llhc.compressBound(u16, std.math.maxInt(usize)));
    try expectError(error.Capacity, llhc.Coder.init(testing.allocator, 65537));
    try expectError(error.OutOfMemory, llhc.Coder.initBuffer(&bytes, 2));
}
