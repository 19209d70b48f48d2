//! Solves the general Monge problems, each in O(nodes × steps) time. It owns all the scratch memory: at most 84 bytes
//! a node plus 8 KiB, whatever the number of steps.

const Solver = @This();

const c = @import("c.zig");
const errors = @import("errors.zig");
const monge = @import("monge.zig");
const slices = @import("slices.zig");
const Error = errors.Error;

/// Private. Null while a call is running callbacks.
handle: ?*c.Solver,

/// The most nodes, points or cells that a solver can be made for.
pub const max_capacity: usize = 1 << 30;

/// Makes a solver for up to `max_nodes` nodes, points or cells, in memory from the C library's `malloc`.
pub fn init(max_nodes: usize) Error!Solver {
    if (max_nodes > max_capacity) return error.Capacity;
    return .{ .handle = c.llhc_solver_new(max_nodes) orelse return error.OutOfMemory };
}

/// Frees the solver, which must not be in a call.
pub fn deinit(solver: *Solver) void {
    c.llhc_solver_free(solver.handle.?);
    solver.* = undefined;
}

/// Finds the cheapest path of exactly `steps` edges from node 0 to node `nodes - 1`, and returns its cost. Sums are
/// exact, so only that cost has to fit.
///
/// `cost(context, step, from, to)` prices an edge, for `step` counted from 1 and `from <= to`. It is called for allowed
/// edges only, in no set order, and may be negative. If it is not Monge, the path may not be the cheapest.
///
/// `window(context, step, to)` gives the allowed `from`. Neither end may fall as `to` grows. Null allows every edge.
///
/// `path` takes `steps + 1` nodes: of several cheapest paths, the pointwise smallest. Null takes less time.
pub fn mongeI64(
    solver: *Solver,
    nodes: usize,
    steps: usize,
    context: anytype,
    comptime cost: monge.CostFn(@TypeOf(context), i64),
    comptime window: ?monge.WindowFn(@TypeOf(context)),
    path: ?[]usize,
) Error!i64 {
    return solver.solve(i64, c.llhc_monge_i64, nodes, steps, context, cost, window, path);
}

/// Like `mongeI64`. A cost that is NaN or infinite is an error: use `window` to forbid edges.
pub fn mongeF64(
    solver: *Solver,
    nodes: usize,
    steps: usize,
    context: anytype,
    comptime cost: monge.CostFn(@TypeOf(context), f64),
    comptime window: ?monge.WindowFn(@TypeOf(context)),
    path: ?[]usize,
) Error!f64 {
    return solver.solve(f64, c.llhc_monge_f64, nodes, steps, context, cost, window, path);
}

/// Picks `centers.len` of the points as centres, for the least sum of weight × distance to the serving centre, and
/// returns that sum.
///
/// `positions` may be unsorted or repeated. `weights` has one element a point, or is null for all 1. `centers` gets
/// distinct indices into `positions`, by rising position.
pub fn medians(
    solver: *Solver,
    positions: []const f64,
    weights: ?[]const f64,
    service: c.Service,
    centers: []usize,
) Error!f64 {
    try slices.checkLength(f64, weights, positions.len);
    var total: f64 = undefined;
    try errors.check(c.llhc_medians(
        try solver.idleHandle(),
        positions.ptr,
        if (weights) |slice| slice.ptr else null,
        positions.len,
        centers.len,
        service,
        centers.ptr,
        &total,
    ));
    return total;
}

/// Plans the search for a user who is in one of several cells, in 1 to `probabilities.len` rounds, and returns the
/// least expected number of cells paged.
///
/// `round_of_cell` gets each cell's round, counted from 0. Probabilities are used as given, not rescaled.
pub fn paging(solver: *Solver, probabilities: []const f64, rounds: usize, round_of_cell: []u32) Error!f64 {
    try slices.checkLength(u32, round_of_cell, probabilities.len);
    const handle = try solver.idleHandle();
    var total: f64 = undefined;
    try errors.check(c.llhc_paging(handle, probabilities.ptr, probabilities.len, rounds, round_of_cell.ptr, &total));
    return total;
}

fn idleHandle(solver: *Solver) Error!*c.Solver {
    return solver.handle orelse error.Busy;
}

fn solve(
    solver: *Solver,
    comptime T: type,
    comptime function: anytype,
    nodes: usize,
    steps: usize,
    context: anytype,
    comptime cost: anytype,
    comptime window: anytype,
    path: ?[]usize,
) Error!T {
    try slices.checkLength(usize, path, steps +| 1);
    const handle = try solver.idleHandle();
    solver.handle = null;
    defer solver.handle = handle;
    var total: T = undefined;
    const outputs = .{ slices.optionalPointer(usize, path), &total };
    try monge.call(function, .{ handle, nodes, steps }, T, context, cost, window, outputs);
    return total;
}
