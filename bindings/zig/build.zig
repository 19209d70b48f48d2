const std = @import("std");
const LazyPath = std.Build.LazyPath;

pub fn build(b: *std.Build) void {
    const target = b.standardTargetOptions(.{});
    const optimize = b.standardOptimizeOption(.{});
    const library: Library = .find(b, target.result);

    library.link(b.addModule("llhc", .{
        .root_source_file = b.path("src/llhc.zig"),
        .target = target,
        .optimize = optimize,
    }));

    // Only the tests read llhc.h, so that users never wait for the C translator to be compiled.
    const header = b.addTranslateC(.{
        .root_source_file = b.addWriteFiles().add("header.h", "#include <llhc.h>\n"),
        .target = target,
        .optimize = optimize,
    });
    library.include(header);

    const tests = b.createModule(.{
        .root_source_file = b.path("src/tests.zig"),
        .target = target,
        .optimize = optimize,
    });
    tests.addAnonymousImport("llhc.h", .{ .root_source_file = header.getOutput() });
    tests.addAnonymousImport("build.zig.zon", .{ .root_source_file = b.path("build.zig.zon") });
    library.link(tests);
    b.step("test", "Run the tests").dependOn(&b.addRunArtifact(b.addTest(.{ .root_module = tests })).step);
}

/// Where the C library comes from.
const Library = union(enum) {
    files: struct { archive: LazyPath, include_dir: LazyPath },
    /// Found by pkg-config, or else on the linker's search path.
    system,

    /// The root of the repository, if this package is still inside it.
    const checkout = "../..";

    fn find(b: *std.Build, target: std.Target) Library {
        const system = b.systemIntegrationOption("llhc", .{});
        if (b.option([]const u8, "prefix", "The PREFIX that llhc was installed with")) |prefix| return .{ .files = .{
            .archive = b.graph.cwdRelativePath(b.pathJoin(&.{ prefix, "lib/libllhc.a" })),
            .include_dir = b.graph.cwdRelativePath(b.pathJoin(&.{ prefix, "include" })),
        } };

        const host = b.graph.host.result;
        if (system or target.cpu.arch != host.cpu.arch or target.os.tag != host.os.tag) return .system;
        b.root.access(b.graph.io, checkout ++ "/packaging/llhc.pc.in", .{}) catch return .system;

        // Make runs every time, because only it knows whether the archive is stale. The copy waits for it.
        const make = b.addSystemCommand(&.{ "make", "--silent", "BUILD=build", "libs" });
        make.setCwd(b.path(checkout));
        const copy = b.addWriteFiles();
        copy.step.dependOn(&make.step);
        return .{ .files = .{
            .archive = copy.addCopyFile(b.path(checkout ++ "/build/lib/libllhc.a"), "libllhc.a"),
            .include_dir = b.path(checkout ++ "/include"),
        } };
    }

    fn link(library: Library, module: *std.Build.Module) void {
        module.link_libc = true;
        switch (library) {
            .files => |files| module.addObjectFile(files.archive),
            .system => module.linkSystemLibrary("llhc", .{ .preferred_link_mode = .static }),
        }
    }

    fn include(library: Library, header: *std.Build.Step.TranslateC) void {
        switch (library) {
            .files => |files| header.addIncludePath(files.include_dir),
            .system => header.linkSystemLibrary("llhc", .{}),
        }
    }
};
