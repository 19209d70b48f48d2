//! Holds the package to llhc.h, as Zig's C translator reads it. A name that only one side has fails too.

const std = @import("std");
const header = @import("llhc.h");
const c = @import("../c.zig");
const llhc = @import("../llhc.zig");
const testing = std.testing;

/// The names in `Namespace` that start with `prefix`.
fn declared(comptime Namespace: type, comptime prefix: []const u8) []const []const u8 {
    @setEvalBranchQuota(1_000_000);
    var names: []const []const u8 = &.{};
    for (std.meta.declarations(Namespace)) |name| {
        if (std.mem.startsWith(u8, name, prefix)) names = names ++ .{name};
    }
    return names;
}

/// Spells out a type as the ABI sees it, so that a strict Zig type and its plain C twin read the same.
fn describe(comptime T: type) []const u8 {
    if (T == c.Builder or T == header.llhc_builder) return "builder";
    if (T == c.TableBuilder or T == header.llhc_table_builder) return "table builder";
    if (T == c.Coder or T == header.llhc_coder) return "coder";
    if (T == c.Solver or T == header.llhc_solver) return "solver";
    switch (@typeInfo(T)) {
        .optional => |info| return describe(info.child),
        .pointer => |info| return (if (info.attrs.@"const") "*const " else "*") ++ describe(info.child),
        .@"enum" => |info| return describe(info.tag_type),
        .@"struct" => |info| {
            if (info.backing_integer) |Integer| return describe(Integer);
            var text: []const u8 = @tagName(info.layout) ++ " struct {";
            for (info.field_names, info.field_types) |name, Field| {
                text = text ++ name ++ ": " ++ describe(Field) ++ ";";
            }
            return text ++ "}";
        },
        .@"fn" => |info| {
            var text: []const u8 = @tagName(info.attrs.@"callconv") ++ " fn (";
            for (info.param_types) |Parameter| text = text ++ describe(Parameter.?) ++ ",";
            return text ++ (if (info.attrs.varargs) "...) " else ") ") ++ describe(info.return_type.?);
        },
        else => return @typeName(T),
    }
}

fn describeDeclaration(comptime Namespace: type, comptime name: []const u8) []const u8 {
    @setEvalBranchQuota(100_000);
    if (!@hasDecl(Namespace, name)) return name ++ " is missing";
    return name ++ ": " ++ describe(@TypeOf(@field(Namespace, name)));
}

test "functions and their signatures match the header" {
    // The signatures spell out these types.
    const Typedef = enum {
        llhc_bits,
        llhc_builder,
        llhc_table_builder,
        llhc_coder,
        llhc_solver,
        llhc_status,
        llhc_violation,
    };
    inline for (comptime declared(header, "llhc_") ++ declared(c, "llhc_")) |name| {
        if (@hasField(Typedef, name)) continue;
        const expected = comptime describeDeclaration(header, name);
        try testing.expectEqualStrings(expected, comptime describeDeclaration(c, name));
    }
}

/// Macros by their C names.
const Macros = struct {
    arena: std.mem.Allocator,
    values: std.StringHashMapUnmanaged(u64) = .empty,

    /// Adds `name`, from snake_case or CamelCase.
    fn add(macros: *Macros, prefix: []const u8, name: []const u8, value: anytype) !void {
        var c_name: std.ArrayList(u8) = .empty;
        try c_name.appendSlice(macros.arena, prefix);
        for (name, 0..) |letter, i| {
            if (i > 0 and std.ascii.isUpper(letter)) try c_name.append(macros.arena, '_');
            try c_name.append(macros.arena, std.ascii.toUpper(letter));
        }
        try macros.values.put(macros.arena, c_name.items, @intCast(value));
    }

    fn addEnum(macros: *Macros, prefix: []const u8, comptime Enum: type, except: ?Enum) !void {
        for (std.enums.values(Enum)) |value| {
            if (value != except) try macros.add(prefix, @tagName(value), @backingInt(value));
        }
    }

    fn ofPackage(arena: std.mem.Allocator) !Macros {
        var macros: Macros = .{ .arena = arena };
        const version: std.SemanticVersion = try .parse(@import("build.zig.zon").version);
        try macros.add("LLHC_VERSION_", "major", version.major);
        try macros.add("LLHC_VERSION_", "minor", version.minor);
        try macros.add("LLHC_VERSION_", "patch", version.patch);
        try macros.add("LLHC_VERSION_", "number", version.major * 10000 + version.minor * 100 + version.patch);
        try macros.add("LLHC_", "max_symbols", llhc.Builder.max_capacity);
        try macros.add("LLHC_", "max_nodes", llhc.Solver.max_capacity);
        try macros.add("LLHC_", "no_limit", llhc.no_limit);
        try macros.add("LLHC_", "max_effort", llhc.TableBuilder.max_effort);
        try macros.add("LLHC_", "max_table_bytes", llhc.TableBuilder.max_table_bytes);
        try macros.add("LLHC_", "any_parts", c.any_parts);
        try macros.addEnum("LLHC_FORMAT_", llhc.Format, null);
        try macros.add("LLHC_", "ok", @backingInt(c.Status.ok));
        try macros.addEnum("LLHC_ERROR_", c.Status, .ok);
        try macros.addEnum("LLHC_ENGINE_", llhc.Engine, null);
        try macros.addEnum("LLHC_", llhc.Completeness, null);
        try macros.addEnum("LLHC_SERVE_", llhc.Service, .nearest);
        const flags = @typeInfo(llhc.Flags).@"struct";
        inline for (flags.field_names, flags.field_types) |name, Field| {
            if (Field == bool) try macros.add("LLHC_", name, 1 << @bitOffsetOf(llhc.Flags, name));
        }
        inline for (.{ llhc.Flags, llhc.Engine }, .{ "LLHC_", "LLHC_ENGINE_" }) |Type, prefix| {
            inline for (comptime std.meta.declarations(Type)) |name| {
                const value = @field(Type, name);
                if (@TypeOf(value) == Type) try macros.add(prefix, name, @backingInt(value));
            }
        }
        return macros;
    }
};

test "constants match the header" {
    var arena: std.heap.ArenaAllocator = .init(testing.allocator);
    defer arena.deinit();
    var macros: Macros = try .ofPackage(arena.allocator());
    inline for (comptime declared(header, "LLHC_")) |name| {
        if (comptime std.mem.eql(u8, name, "LLHC_H")) continue;
        errdefer std.debug.print("{s} differs or is missing\n", .{name});
        try testing.expectEqual(@as(u64, @field(header, name)), macros.values.get(name));
        _ = macros.values.remove(name);
    }
    var extra = macros.values.keyIterator();
    while (extra.next()) |name| std.debug.print("llhc.h has no {s}\n", .{name.*});
    try testing.expectEqual(0, macros.values.count());
}

test "the running library has the header's version" {
    try testing.expectEqual(std.SemanticVersion{
        .major = header.LLHC_VERSION_MAJOR,
        .minor = header.LLHC_VERSION_MINOR,
        .patch = header.LLHC_VERSION_PATCH,
    }, llhc.version());
}
