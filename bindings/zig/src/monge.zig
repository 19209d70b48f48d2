//! Zig functions as the costs and windows of Monge problems.

const c = @import("c.zig");
const errors = @import("errors.zig");

/// Allows the edges with `begin <= from < end`. It may be empty.
pub const Window = struct { begin: usize, end: usize };

pub fn CostFn(comptime Context: type, comptime T: type) type {
    return fn (context: Context, step: usize, from: usize, to: usize) T;
}

pub fn WindowFn(comptime Context: type) type {
    return fn (context: Context, step: usize, to: usize) Window;
}

/// Calls `function` with `before`, then `cost`, `window` and `context` in the form that C takes, then `after`.
pub fn call(
    comptime function: anytype,
    before: anytype,
    comptime T: type,
    context: anytype,
    comptime cost: CostFn(@TypeOf(context), T),
    comptime window: ?WindowFn(@TypeOf(context)),
    after: anytype,
) errors.Error!void {
    const User = struct {
        context: @TypeOf(context),

        fn unwrap(user: ?*anyopaque) @TypeOf(context) {
            return @as(*const @This(), @ptrCast(@alignCast(user))).context;
        }

        fn callCost(user: ?*anyopaque, step: usize, from: usize, to: usize) callconv(.c) T {
            return cost(unwrap(user), step, from, to);
        }

        fn callWindow(user: ?*anyopaque, step: usize, to: usize, begin: *usize, end: *usize) callconv(.c) void {
            const allowed = window.?(unwrap(user), step, to);
            begin.* = allowed.begin;
            end.* = allowed.end;
        }
    };
    var user: User = .{ .context = context };
    const callbacks = .{ &User.callCost, if (window == null) null else &User.callWindow, &user };
    try errors.check(@call(.auto, function, before ++ callbacks ++ after));
}

/// Returns the first place where the `cost` of a problem for `Solver.mongeI64` is not Monge, or null. It looks at every
/// allowed edge, O(nodes² × steps) of them, so it is for tests.
pub fn findViolationI64(
    nodes: usize,
    steps: usize,
    context: anytype,
    comptime cost: CostFn(@TypeOf(context), i64),
    comptime window: ?WindowFn(@TypeOf(context)),
) errors.Error!?c.Violation {
    var found: c.Violation = undefined;
    try call(c.llhc_monge_check_i64, .{ nodes, steps }, i64, context, cost, window, .{&found});
    return if (found.step == 0) null else found;
}

/// Like `findViolationI64`. A miss of at most `tolerance`, such as from rounding, is no violation.
pub fn findViolationF64(
    nodes: usize,
    steps: usize,
    context: anytype,
    comptime cost: CostFn(@TypeOf(context), f64),
    comptime window: ?WindowFn(@TypeOf(context)),
    tolerance: f64,
) errors.Error!?c.Violation {
    var found: c.Violation = undefined;
    try call(c.llhc_monge_check_f64, .{ nodes, steps }, f64, context, cost, window, .{ tolerance, &found });
    return if (found.step == 0) null else found;
}
