//! The whole public surface, with its types. Programs rely on every line: add to this file, but change nothing in it.

const std = @import("std");
const llhc = @import("../llhc.zig");
const Allocator = std.mem.Allocator;
const Builder = llhc.Builder;
const Error = llhc.Error;
const Flags = llhc.Flags;
const Solver = llhc.Solver;

fn is(comptime T: type, _: T) void {}

fn integerCost(_: u8, _: usize, _: usize, _: usize) i64 {
    return 0;
}

fn floatCost(_: u8, _: usize, _: usize, _: usize) f64 {
    return 0;
}

fn window(_: u8, _: usize, to: usize) llhc.Window {
    return .{ .begin = 0, .end = to };
}

fn useFunctions() void {
    is(*const fn () std.SemanticVersion, llhc.version);
    is(*const fn (Error) [:0]const u8, llhc.errorMessage);
    is(*const fn ([]const u8, Flags, []u32) Error!void, llhc.canonicalCodes);
    is(*const fn ([]const u8) llhc.Completeness, llhc.completeness);
    is(*const fn ([]const u32, []const u8) Error!u64, llhc.cost);

    is(*const fn (Allocator, usize) Error!Builder, Builder.init);
    is(*const fn ([]u8, usize) Error!Builder, Builder.initBuffer);
    is(*const fn (*Builder, Allocator) void, Builder.deinit);
    is(*const fn (usize) Error!usize, Builder.bufferSize);
    is(*const fn (*Builder, llhc.Engine) Error!void, Builder.setEngine);
    is(*const fn (*Builder, []const u32, u32, Flags, []u8, ?[]u32) Error!void, Builder.build);
    is(*const fn (*Builder, []const u64, u32, Flags, []u8, ?[]u64) Error!void, Builder.buildU64);
    is(*const fn (*Builder, []const f64, u32, Flags, []u8, ?[]u64) Error!void, Builder.buildF64);
    is(*const fn (*Builder, []const u64, u32, u32, []u8, ?[]u64) Error!void, Builder.buildRadix);

    is(*const fn (usize) Error!Solver, Solver.init);
    is(*const fn (*Solver) void, Solver.deinit);
    is(*const fn (*Solver, []const f64, ?[]const f64, llhc.Service, []usize) Error!f64, Solver.medians);
    is(*const fn (*Solver, []const f64, usize, []u32) Error!f64, Solver.paging);
}

fn useGenerics(solver: *Solver, size: usize, context: u8, path: ?[]usize, buffer: *Builder.Buffer(288)) void {
    is([]u8, buffer);
    is(Error!i64, Solver.mongeI64(solver, size, size, context, integerCost, window, path));
    is(Error!f64, Solver.mongeF64(solver, size, size, context, floatCost, null, path));
    is(Error!?llhc.Violation, llhc.findViolationI64(size, size, context, integerCost, null));
    is(Error!?llhc.Violation, llhc.findViolationF64(size, size, context, floatCost, window, 0.5));
}

fn useValues(on: bool, size: usize) void {
    is(*const u32, &llhc.no_limit);
    is([2]*const usize, .{ &Builder.max_capacity, &Solver.max_capacity });
    is(Flags, .{ .reverse_bits = on, .longest_first = on, .at_least_two = on });
    is(Flags, .{ .reserve_all_ones = on, .code_unused = on });
    is([5]Flags, .{ Flags.deflate, Flags.jpeg, Flags.zstd, Flags.bzip2, Flags.brotli });
    is([5]llhc.Engine, .{ .auto, .smawk, .portable, .avx2, .avx512 });
    is([3]llhc.Completeness, .{ .incomplete, .complete, .oversubscribed });
    is([2]llhc.Service, .{ .nearest, .from_left });
    is(llhc.Violation, .{ .step = size, .from = size, .to = size });
    is([]const Error, &.{
        error.Capacity,      error.ZeroLimit,         error.LimitTooSmall,    error.CodewordTooWide,
        error.UnknownFlags,  error.ConflictingFlags,  error.AlphabetTooSmall, error.Oversubscribed,
        error.UnknownEngine, error.UnsupportedEngine, error.BadRadix,         error.NotANumber,
        error.Infinite,      error.Negative,          error.OutOfRange,       error.NoPath,
        error.Overflow,      error.BadWindow,         error.SliceLength,      error.Overlap,
        error.OutOfMemory,   error.Busy,              error.Unexpected,
    });
}

/// Programs may switch over these with no `else`, and set every field of `Flags`. So none of them can grow.
fn useClosedSets(err: Error, engine: llhc.Engine, format: llhc.Format) void {
    switch (err) {
        error.Capacity, error.ZeroLimit, error.LimitTooSmall, error.CodewordTooWide, error.UnknownFlags => {},
        error.ConflictingFlags, error.AlphabetTooSmall, error.Oversubscribed, error.UnknownEngine => {},
        error.UnsupportedEngine, error.BadRadix, error.NotANumber, error.Infinite, error.Negative => {},
        error.OutOfRange, error.NoPath, error.Overflow, error.BadWindow, error.SliceLength, error.Overlap => {},
        error.OutOfMemory, error.Busy, error.Unexpected => {},
    }
    switch (engine) {
        .auto, .smawk, .portable, .avx2, .avx512 => {},
        _ => {},
    }
    switch (format) {
        .deflate, .brotli, .webp, .zstd, .bzip2, .jpeg => {},
        _ => {},
    }
    is(Flags, .{ ._ = std.math.maxInt(u27) });
    comptime std.debug.assert(llhc.BoundsError == Error || error{BadBounds});
    comptime std.debug.assert(llhc.ReuseError == Error || error{MissingCode});
    const OfTables = error{ BadAlphabet, ForbiddenSymbol, TooFewSymbols, TableCapacity };
    comptime std.debug.assert(llhc.TableError == Error || OfTables);
}

fn runCost(_: u8, _: usize, _: usize) f64 {
    return 0;
}

/// Since 0.1.1.
fn useAdditions(solver: *Solver, size: usize, context: u8, ends: []usize) void {
    const TableBuilder = llhc.TableBuilder;
    const Format = llhc.Format;
    const Bytes = []const u8;
    is(*const fn (anyerror) [:0]const u8, llhc.anyErrorMessage);
    is(*const fn (Flags, Flags) Flags, Flags.with);
    is(Flags, Flags.first_free);
    is([2]llhc.Engine, .{ .neon, .simd128 });
    is(*const fn ([]const u32, Bytes) llhc.ReuseError!u64, llhc.costChecked);
    const Bounded = fn (*Builder, []const u32, ?Bytes, Bytes, Flags, []u8, ?[]u32) llhc.BoundsError!void;
    is(*const Bounded, Builder.buildBounded);

    is(*const fn (Allocator, Format, u32) Error!TableBuilder, TableBuilder.init);
    is(*const fn ([]u8, Format, u32) Error!TableBuilder, TableBuilder.initBuffer);
    is(*const fn (*TableBuilder, Allocator) void, TableBuilder.deinit);
    is(*const fn (Format, u32) Error!usize, TableBuilder.bufferSize);
    is(*const fn (*TableBuilder, llhc.Engine) Error!void, TableBuilder.setEngine);
    is(*const fn (*TableBuilder, []const u32, u32, []u8, ?[]u32, ?[]u8) llhc.TableError!llhc.Bits, TableBuilder.build);
    is(*const u32, &TableBuilder.max_effort);
    is(*const usize, &TableBuilder.max_table_bytes);
    is(llhc.Bits, .{ .table = size, .data = size });

    is([2]Solver.Runs, .{ .{}, .{ .parts = size, .min_size = size, .max_size = size } });
    is(Solver.Runs, .{ .parts = null });
    is(Solver.Parts, .{ .found = size, .total = 0.5 });
    is(Error!Solver.Parts, Solver.partition(solver, size, .{}, context, runCost, ends));
    is(*const fn (*Solver, []const f64, ?[]const f64, []u32, []f64) Error!Solver.Parts, Solver.means);
}

// Since 0.1.2.
fn useBlocksAndStreams(coder: *llhc.Coder, size: usize, bytes: []u8, words: []u16, counts: []u32, position: *u64) void {
    const Coder = llhc.Coder;
    const CoderError = llhc.CoderError;
    const TableBuilder = llhc.TableBuilder;
    is(*const fn (llhc.Format, []const u32, ?[]const u32) llhc.BlockError!u64, llhc.estimate);
    const Split = fn (*TableBuilder, []const u16, usize, TableBuilder.Blocks, []usize) llhc.BlockError![]usize;
    is(*const Split, TableBuilder.split);
    is([2]TableBuilder.Blocks, .{ .{}, .{ .max_block = size, .block_bits = counts[0] } });

    is(*const fn (Allocator, usize) Error!Coder, Coder.init);
    is(*const fn ([]u8, usize) Error!Coder, Coder.initBuffer);
    is(*const fn (*Coder, Allocator) void, Coder.deinit);
    is(*const fn (usize) Error!usize, Coder.bufferSize);
    is(*const fn (*Coder, llhc.Engine) Error!void, Coder.setEngine);
    is(*const fn (*Coder, []const u8, Flags) Error!void, Coder.setCode);
    is(*const fn ([]const u8) CoderError!llhc.MessageInfo, llhc.compressedInfo);
    is(llhc.MessageInfo, .{ .count = size, .width = size });
    inline for (.{ u8, u16 }, .{ bytes, words }) |Symbol, symbols| {
        is(CoderError!void, llhc.countSymbols(Symbol, symbols, counts));
        is(error{Overflow}!usize, llhc.compressBound(Symbol, size));
        is(CoderError!void, Coder.encode(coder, Symbol, symbols, bytes, position));
        is(CoderError!void, Coder.decode(coder, Symbol, bytes, position, symbols));
        is(CoderError![]Symbol, Coder.decodeSome(coder, Symbol, bytes, position, symbols));
        is(CoderError![]u8, Coder.compress(coder, Symbol, symbols, bytes));
        is(CoderError!void, Coder.decompress(coder, Symbol, bytes, symbols));
    }

    // Each set converts both ways, so it has just these members.
    const Blocks = llhc.TableError || error{ BadFormat, BadSymbol, BrokenMatch, BadMaxBlock };
    const Streams = llhc.ReuseError || error{ BadSymbol, OutputFull, Truncated, BadCodeword };
    const Messages = error{ BadMessage, NewerMessage, MessageMismatch };
    inline for (.{ llhc.BlockError, CoderError }, .{ Blocks, Streams || Messages }) |Set, Frozen| {
        var failure: Set = error.Capacity;
        is(*Set, &failure);
        is(Set, @as(Frozen, failure));
    }
}

// Zig compiles only what is referenced.
comptime {
    _ = &useFunctions;
    _ = &useGenerics;
    _ = &useValues;
    _ = &useClosedSets;
    _ = &useAdditions;
    _ = &useBlocksAndStreams;
}

fn expectUsed(comptime qualified: []const u8) !void {
    inline for (" ,;()") |terminator| {
        if (std.mem.find(u8, @embedFile("frozen.zig"), qualified ++ .{terminator}) != null) return;
    }
    std.debug.print("frozen.zig does not use {s}\n", .{qualified});
    return error.NotFrozen;
}

test "every public declaration is frozen" {
    inline for (.{ llhc, Builder, Solver, Flags }, .{ "llhc.", "Builder.", "Solver.", "Flags." }) |Namespace, prefix| {
        inline for (comptime std.meta.declarations(Namespace)) |name| try expectUsed(prefix ++ name);
    }
    inline for (comptime std.meta.declarations(llhc.TableBuilder)) |name| try expectUsed("TableBuilder." ++ name);
    inline for (comptime std.meta.declarations(llhc.Coder)) |name| try expectUsed("Coder." ++ name);
    inline for (@typeInfo(Error).error_set.error_names.?) |name| try expectUsed("error." ++ name);
}
