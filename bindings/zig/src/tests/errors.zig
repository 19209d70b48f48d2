const std = @import("std");
const errors = @import("../errors.zig");
const llhc = @import("../llhc.zig");
const testing = std.testing;
const expectError = testing.expectError;

test "a builder refuses bad input, writes nothing and stays usable" {
    var buffer: llhc.Builder.Buffer(3) = undefined;
    var builder: llhc.Builder = try .initBuffer(&buffer, 3);
    const counts: []const u32 = &.{ 1, 2, 3 };
    var room: [4]u8 = @splat(9);
    const lengths = room[0..3];
    var codes: [3]u32 = @splat(9);

    try expectError(error.Capacity, builder.build(&.{ 1, 2, 3, 4 }, 15, .{}, &room, null));
    try expectError(error.ZeroLimit, builder.build(counts, 0, .{}, lengths, &codes));
    try expectError(error.LimitTooSmall, builder.build(counts, 1, .{}, lengths, &codes));
    try expectError(error.CodewordTooWide, builder.build(counts, 33, .{}, lengths, &codes));
    try expectError(error.UnknownFlags, builder.build(counts, 15, .{ ._ = 1 << 26 }, lengths, &codes));
    const conflicting: llhc.Flags = .{ .reserve_all_ones = true, .longest_first = true };
    try expectError(error.ConflictingFlags, builder.build(counts, 15, conflicting, lengths, &codes));
    try expectError(error.AlphabetTooSmall, builder.build(&.{1}, 15, .deflate, room[0..1], null));
    try expectError(error.UnknownEngine, builder.setEngine(@fromBackingInt(99)));
    try expectError(error.Oversubscribed, llhc.canonicalCodes(&.{ 1, 1, 1 }, .{}, &codes));
    try expectError(error.BadRadix, builder.buildRadix(&.{ 1, 2, 3 }, 1, 15, lengths, null));
    try expectError(error.NotANumber, builder.buildF64(&.{ 1, 2, std.math.nan(f64) }, 15, .{}, lengths, null));
    try expectError(error.Infinite, builder.buildF64(&.{ 1, 2, std.math.inf(f64) }, 15, .{}, lengths, null));
    try expectError(error.Negative, builder.buildF64(&.{ 1, 2, -3 }, 15, .{}, lengths, null));
    try expectError(error.SliceLength, builder.build(counts, 15, .{}, &room, &codes));
    try expectError(error.SliceLength, builder.build(counts, 15, .{}, lengths, codes[0..2]));
    try expectError(error.SliceLength, llhc.canonicalCodes(&.{ 1, 1 }, .{}, &codes));
    try expectError(error.SliceLength, llhc.cost(counts, &room));
    try expectError(error.Overlap, builder.build(codes[0..2], 15, .{}, room[0..2], codes[1..]));
    try expectError(error.Overlap, builder.build(codes[1..], 15, .{}, room[0..2], codes[0..2]));
    try testing.expectEqualSlices(u8, &.{ 9, 9, 9, 9 }, &room);
    try testing.expectEqualSlices(u32, &.{ 9, 9, 9 }, &codes);

    try builder.build(codes[0..1], 15, .{}, room[0..1], codes[1..2]);
    try testing.expectEqualSlices(u32, &.{ 9, 0, 9 }, &codes);
}

fn huge(_: void, _: usize, _: usize, _: usize) i64 {
    return std.math.maxInt(i64);
}

fn zigzag(_: void, _: usize, to: usize) llhc.Window {
    return .{ .begin = to % 2, .end = to + 1 };
}

test "a solver refuses bad input, writes nothing and stays usable" {
    var solver: llhc.Solver = try .init(4);
    defer solver.deinit();
    var path: [3]usize = @splat(9);
    var round_of_cell: [2]u32 = @splat(9);

    try expectError(error.Capacity, solver.mongeI64(5, 2, {}, huge, null, &path));
    try expectError(error.OutOfRange, solver.mongeI64(0, 2, {}, huge, null, &path));
    try expectError(error.Overflow, solver.mongeI64(4, 2, {}, huge, null, &path));
    try expectError(error.BadWindow, solver.mongeI64(4, 2, {}, huge, zigzag, &path));
    try expectError(error.SliceLength, solver.mongeI64(4, 3, {}, huge, null, &path));
    try expectError(error.SliceLength, solver.mongeI64(4, std.math.maxInt(usize), {}, huge, null, path[0..0]));
    try expectError(error.OutOfRange, solver.medians(&.{ 1, 2 }, null, .nearest, &path));
    try expectError(error.SliceLength, solver.medians(&.{ 1, 2, 3 }, &.{ 1, 2 }, .nearest, &path));
    try expectError(error.OutOfRange, solver.paging(&.{ 1, 2 }, 0, &round_of_cell));
    try expectError(error.SliceLength, solver.paging(&.{ 1, 2, 3 }, 2, &round_of_cell));
    try testing.expectEqualSlices(usize, &.{ 9, 9, 9 }, &path);
    try testing.expectEqualSlices(u32, &.{ 9, 9 }, &round_of_cell);

    try testing.expectEqual(std.math.maxInt(i64), try solver.mongeI64(4, 1, {}, huge, null, null));
}

test "handles that cannot be made" {
    try expectError(error.Capacity, llhc.Builder.init(testing.allocator, llhc.Builder.max_capacity + 1));
    try expectError(error.Capacity, llhc.Builder.initBuffer(&.{}, llhc.Builder.max_capacity + 1));
    try expectError(error.Capacity, llhc.Solver.init(llhc.Solver.max_capacity + 1));
    try expectError(error.OutOfMemory, llhc.Builder.init(testing.failing_allocator, 1));
    try expectError(error.OutOfMemory, llhc.Builder.initBuffer(&.{}, 0));
}

test "a status from a newer library is an error" {
    try expectError(error.Unexpected, errors.check(@fromBackingInt(1000)));
}

test "each error has its own message" {
    var seen: std.BufSet = .init(testing.allocator);
    defer seen.deinit();
    const All = llhc.BlockError || llhc.BoundsError || llhc.CoderError;
    inline for (@typeInfo(All).error_set.error_names.?) |name| {
        const message = llhc.anyErrorMessage(@field(All, name));
        try testing.expect(!std.mem.eql(u8, message, name));
        try testing.expect(!seen.contains(message));
        try seen.insert(message);
    }
    try testing.expectEqualStrings("the radix must be at least 2", llhc.errorMessage(error.BadRadix));
    try testing.expectEqualStrings("FileNotFound", llhc.anyErrorMessage(error.FileNotFound));
}
