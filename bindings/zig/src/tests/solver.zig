const std = @import("std");
const llhc = @import("../llhc.zig");
const tuples = @import("tuples.zig");
const testing = std.testing;

const nodes = 7;
const steps = 3;

/// Convex strides with a toll at each node, and one edge that may cost extra.
const Problem = struct {
    tolls: [nodes]i8 = @splat(0),
    reach: usize = nodes,
    bump: i64 = 0,

    fn cost(problem: Problem, step: usize, from: usize, to: usize) i64 {
        const stride: i64 = @intCast(step * (to - from) * (to - from));
        return stride + problem.tolls[to] + if (step == 2 and from == 1 and to == 5) problem.bump else 0;
    }

    fn floatCost(problem: Problem, step: usize, from: usize, to: usize) f64 {
        return @as(f64, @floatFromInt(problem.cost(step, from, to))) / 4;
    }

    fn window(problem: Problem, step: usize, to: usize) llhc.Window {
        return .{ .begin = to -| problem.reach, .end = to + step - 1 };
    }

    /// Tries every path, in lexicographic order.
    fn cheapest(problem: Problem, windowed: bool) ?struct { path: [steps + 1]usize, total: i64 } {
        var best: @TypeOf(problem.cheapest(windowed)) = null;
        var path: [steps + 1]usize = @splat(0);
        path[steps] = nodes - 1;
        while (true) {
            var total: i64 = 0;
            for (path[0..steps], path[1..], 1..) |from, to, step| {
                const allowed = problem.window(step, to);
                if (from > to or windowed and (from < allowed.begin or from >= allowed.end)) break;
                total += problem.cost(step, from, to);
            } else if (best == null or total < best.?.total) best = .{ .path = path, .total = total };
            if (!tuples.next(path[1..steps], nodes)) return best;
        }
    }
};

test "paths match brute force" {
    var solver: llhc.Solver = try .init(nodes);
    defer solver.deinit();
    var generator: std.Random.DefaultPrng = .init(testing.random_seed);
    for (0..200) |trial| {
        var problem: Problem = .{ .reach = 1 + trial % 4 };
        for (&problem.tolls) |*toll| toll.* = generator.random().int(i4);
        inline for (.{ false, true }) |windowed| {
            const window = if (windowed) Problem.window else null;
            var path: [steps + 1]usize = undefined;
            var float_path: [steps + 1]usize = undefined;
            const total = solver.mongeI64(nodes, steps, problem, Problem.cost, window, &path);
            const float_total = solver.mongeF64(nodes, steps, problem, Problem.floatCost, window, &float_path);
            if (problem.cheapest(windowed)) |best| {
                try testing.expectEqual(best.total, try total);
                try testing.expectEqual(best.total, solver.mongeI64(nodes, steps, problem, Problem.cost, window, null));
                try testing.expectEqual(@as(f64, @floatFromInt(best.total)) / 4, try float_total);
                try testing.expectEqual(best.path, path);
                try testing.expectEqual(best.path, float_path);
            } else {
                try testing.expectError(error.NoPath, total);
                try testing.expectError(error.NoPath, float_total);
            }
        }
    }
}

test "violations" {
    // Step 2 meets the inequality with 4 to spare, so this misses it by 1.
    const bumped: Problem = .{ .bump = 5, .reach = 3 };
    const first: llhc.Violation = .{ .step = 2, .from = 0, .to = 4 };
    try testing.expectEqual(first, try llhc.findViolationI64(nodes, steps, bumped, Problem.cost, null));
    try testing.expectEqual(null, try llhc.findViolationI64(nodes, steps, bumped, Problem.cost, Problem.window));
    try testing.expectEqual(first, try llhc.findViolationF64(nodes, steps, bumped, Problem.floatCost, null, 0.125));
    try testing.expectEqual(null, try llhc.findViolationF64(nodes, steps, bumped, Problem.floatCost, null, 0.25));
}

test "a callback cannot use its own solver" {
    const Intruder = struct {
        solver: *llhc.Solver,
        calls: usize = 0,
        refusals: usize = 0,

        fn cost(intruder: *@This(), _: usize, _: usize, _: usize) i64 {
            intruder.calls += 1;
            const result = intruder.solver.mongeI64(nodes, steps, Problem{}, Problem.cost, null, null);
            if (result == error.Busy) intruder.refusals += 1;
            return 1;
        }
    };
    var solver: llhc.Solver = try .init(nodes);
    defer solver.deinit();
    var intruder: Intruder = .{ .solver = &solver };
    try testing.expectEqual(steps, try solver.mongeI64(nodes, steps, &intruder, Intruder.cost, null, null));
    try testing.expect(intruder.calls > 0);
    try testing.expectEqual(intruder.calls, intruder.refusals);
}

fn servingCost(positions: [nodes]f64, weights: [nodes]f64, service: llhc.Service, centers: [steps]usize) f64 {
    var total: f64 = 0;
    for (positions, weights) |position, weight| {
        var nearest = std.math.inf(f64);
        for (centers) |center| {
            const distance = position - positions[center];
            if (service == .nearest or distance >= 0) nearest = @min(nearest, @abs(distance));
        }
        total += weight * nearest;
    }
    return total;
}

/// Multiples of 1/8 from 1/8 to 2, whose sums are exact.
fn randomEighths(random: std.Random) [nodes]f64 {
    var values: [nodes]f64 = undefined;
    for (&values) |*value| value.* = @as(f64, @floatFromInt(random.intRangeAtMost(u8, 1, 16))) / 8;
    return values;
}

test "medians match brute force" {
    var solver: llhc.Solver = try .init(nodes);
    defer solver.deinit();
    var generator: std.Random.DefaultPrng = .init(testing.random_seed);
    for (0..100) |trial| {
        const service: llhc.Service = if (trial % 2 == 0) .nearest else .from_left;
        const weighted = trial % 3 != 0;
        const positions = randomEighths(generator.random());
        const weights: [nodes]f64 = if (weighted) randomEighths(generator.random()) else @splat(1);
        var centers: [steps]usize = @splat(0);
        var best = servingCost(positions, weights, service, centers);
        while (tuples.next(&centers, nodes)) best = @min(best, servingCost(positions, weights, service, centers));
        const total = try solver.medians(&positions, if (weighted) &weights else null, service, &centers);
        try testing.expectEqual(best, total);
        try testing.expectEqual(best, servingCost(positions, weights, service, centers));
    }
}

fn pagingCost(probabilities: [nodes]f64, round_of_cell: anytype) f64 {
    var total: f64 = 0;
    for (probabilities, round_of_cell) |probability, found_in| {
        for (round_of_cell) |round| total += if (round <= found_in) probability else 0;
    }
    return total;
}

test "paging matches brute force" {
    var solver: llhc.Solver = try .init(nodes);
    defer solver.deinit();
    var generator: std.Random.DefaultPrng = .init(testing.random_seed);
    for (0..30) |trial| {
        const rounds = 1 + trial % 3;
        const probabilities = randomEighths(generator.random());
        var candidate: [nodes]usize = @splat(0);
        var best = pagingCost(probabilities, candidate);
        while (tuples.next(&candidate, rounds)) best = @min(best, pagingCost(probabilities, candidate));
        var round_of_cell: [nodes]u32 = undefined;
        try testing.expectEqual(best, try solver.paging(&probabilities, rounds, &round_of_cell));
        try testing.expectEqual(best, pagingCost(probabilities, round_of_cell));
    }
}
