test {
    _ = @import("tests/blocks.zig");
    _ = @import("tests/builder.zig");
    _ = @import("tests/coder.zig");
    _ = @import("tests/constraints.zig");
    _ = @import("tests/errors.zig");
    _ = @import("tests/frozen.zig");
    _ = @import("tests/header.zig");
    _ = @import("tests/partitions.zig");
    _ = @import("tests/solver.zig");
    _ = @import("tests/tables.zig");
}
