//! The declarations of llhc.h, with stricter types. `tests/header.zig` holds them to the header.

pub const Builder = opaque {};
pub const TableBuilder = opaque {};
pub const Coder = opaque {};
pub const Solver = opaque {};

/// Each failure has the name of its Zig error.
pub const Status = enum(i32) {
    ok = 0,
    NullPointer = 1,
    Capacity = 2,
    ZeroLimit = 3,
    LimitTooSmall = 4,
    CodewordTooWide = 5,
    UnknownFlags = 6,
    ConflictingFlags = 7,
    AlphabetTooSmall = 8,
    UnknownEngine = 9,
    UnsupportedEngine = 10,
    Oversubscribed = 11,
    BadRadix = 12,
    NotANumber = 13,
    Infinite = 14,
    Negative = 15,
    OutOfRange = 16,
    NoPath = 17,
    Overflow = 18,
    BadWindow = 19,
    BadAlphabet = 20,
    ForbiddenSymbol = 21,
    TooFewSymbols = 22,
    TableCapacity = 23,
    BadBounds = 24,
    MissingCode = 25,
    BadFormat = 26,
    BadSymbol = 27,
    BrokenMatch = 28,
    BadMaxBlock = 29,
    BadWidth = 30,
    OutputFull = 31,
    Truncated = 32,
    BadCodeword = 33,
    BadMessage = 34,
    NewerMessage = 35,
    MessageMismatch = 36,
    _,
};

/// Changes the rules of a code: `.{}`, a preset such as `.deflate`, or any fields.
pub const Flags = packed struct(u32) {
    /// Each codeword's bits reversed, for writers that fill bytes from the low bit.
    reverse_bits: bool = false,
    /// The longest codewords are numerically first, then rising symbols.
    longest_first: bool = false,
    /// With fewer than two used symbols, the lowest unused ones join to make two codewords.
    at_least_two: bool = false,
    /// No codeword is all ones. An error with `longest_first`.
    reserve_all_ones: bool = false,
    /// Zero counts get codewords too, at their true weight of 0.
    code_unused: bool = false,
    _: u27 = 0,

    /// Each symbol in turn gets the lowest free codeword of its length, as in Vorbis. An error with `longest_first` or
    /// `reserve_all_ones`. Combine it by `with`: it is no field, as the fields' types are fixed.
    pub const first_free: Flags = @fromBackingInt(64);

    /// For DEFLATE, gzip, zlib and PNG. The limit is 15, and 7 for code lengths.
    pub const deflate: Flags = .{ .reverse_bits = true, .at_least_two = true };
    /// For JPEG. The limit is 16.
    pub const jpeg: Flags = .{ .reserve_all_ones = true };
    /// For zstd literals. The limit is 11.
    pub const zstd: Flags = .{ .longest_first = true };
    /// For bzip2. The limit is 20; the reference encoder uses 17.
    pub const bzip2: Flags = .{ .code_unused = true };
    /// For Brotli and lossless WebP. The limit is 15, and 5 for Brotli's code lengths. A lone symbol gets length 1 but
    /// is written with 0 bits, and Brotli must store it as a simple code. A `TableBuilder` sees to both.
    pub const brotli: Flags = .{ .reverse_bits = true };

    /// The flags of both sets.
    pub fn with(flags: Flags, more: Flags) Flags {
        return @fromBackingInt(@backingInt(flags) | @backingInt(more));
    }
};

/// A way to compute a code. Every engine returns the same bytes.
///
/// Further engines are declarations, so that a `switch` over the tags and `_` stays complete.
pub const Engine = enum(u32) {
    /// The fastest that the CPU has, and the default.
    auto = 0,
    /// The paper's algorithm as written. It is much slower, and serves as a cross-check.
    smawk = 1,
    /// The tuned algorithm without vector instructions.
    portable = 2,
    /// The tuned algorithm on x86-64 with AVX2.
    avx2 = 3,
    /// The tuned algorithm on x86-64 with AVX-512.
    avx512 = 4,
    _,

    /// The tuned algorithm on little-endian aarch64, with NEON.
    pub const neon: Engine = @fromBackingInt(5);
    /// The tuned algorithm on wasm, in a build with simd128.
    pub const simd128: Engine = @fromBackingInt(6);
};

/// A way to store a code. It sets the alphabet, the length limit and the order of codewords; llhc.h has the rules.
pub const Format = enum(u32) {
    /// 320 counts: 288 literals and lengths, then 32 distances. The table is a dynamic block's header from HLIT on.
    deflate = 0,
    /// The whole alphabet, of up to 1128. The table is one prefix code. A lone symbol has length 0.
    brotli = 1,
    /// The same for lossless WebP, and up to 2328 symbols.
    webp = 2,
    /// Up to 256 counts, at least two of them used. The table is a Huffman tree description.
    zstd = 3,
    /// 3 to 258 counts, which all get codes. The table is the first length, then the steps.
    bzip2 = 4,
    /// Up to 256 counts. The table is a DHT segment's 16 counts, then its symbols.
    jpeg = 5,
    _,
};

/// The size of a block's table and codewords. It leaves out extra bits, and the block's own header.
pub const Bits = extern struct {
    /// The bits of the stored table.
    table: u64,
    /// The sum of count × length.
    data: u64,
};

pub const any_parts: usize = 0;

/// How code lengths fill the space of codewords.
pub const Completeness = enum(u32) {
    /// Some bit strings start with no codeword. So it is with one codeword, or none.
    incomplete = 0,
    /// Every long enough bit string starts with a codeword.
    complete = 1,
    /// No prefix code has these lengths.
    oversubscribed = 2,
};

/// Which centre serves a point in `Solver.medians`.
pub const Service = enum(u32) {
    /// The nearest centre.
    nearest = 0,
    /// The nearest centre at or left of the point, so the leftmost point is a centre.
    from_left = 32,
};

/// Four allowed edges of one step that break the Monge inequality:
/// `cost(from, to) + cost(from + 1, to + 1) > cost(from, to + 1) + cost(from + 1, to)`.
pub const Violation = extern struct {
    /// Counted from 1.
    step: usize,
    from: usize,
    to: usize,
};

fn CostFn(comptime T: type) type {
    return fn (user: ?*anyopaque, step: usize, from: usize, to: usize) callconv(.c) T;
}
const WindowFn = fn (user: ?*anyopaque, step: usize, to: usize, begin: *usize, end: *usize) callconv(.c) void;

pub extern fn llhc_version() u32;
pub extern fn llhc_status_message(status: Status) [*:0]const u8;

pub extern fn llhc_builder_new(max_symbols: usize) ?*Builder;
pub extern fn llhc_builder_free(builder: ?*Builder) void;
pub extern fn llhc_builder_size(max_symbols: usize) usize;
pub extern fn llhc_builder_init(memory: *anyopaque, size: usize, max_symbols: usize) ?*Builder;
pub extern fn llhc_builder_set_engine(builder: *Builder, engine: Engine) Status;
pub extern fn llhc_build(
    builder: *Builder,
    counts: [*]const u32,
    n: usize,
    max_length: u32,
    flags: Flags,
    lengths: [*]u8,
    codes: ?[*]u32,
) Status;
pub extern fn llhc_build_bounded(
    builder: *Builder,
    counts: [*]const u32,
    n: usize,
    min_lengths: ?[*]const u8,
    max_lengths: [*]const u8,
    flags: Flags,
    lengths: [*]u8,
    codes: ?[*]u32,
) Status;
pub extern fn llhc_build_u64(
    builder: *Builder,
    counts: [*]const u64,
    n: usize,
    max_length: u32,
    flags: Flags,
    lengths: [*]u8,
    codes: ?[*]u64,
) Status;
pub extern fn llhc_build_f64(
    builder: *Builder,
    weights: [*]const f64,
    n: usize,
    max_length: u32,
    flags: Flags,
    lengths: [*]u8,
    codes: ?[*]u64,
) Status;
pub extern fn llhc_build_radix(
    builder: *Builder,
    counts: [*]const u64,
    n: usize,
    radix: u32,
    max_length: u32,
    lengths: [*]u8,
    codes: ?[*]u64,
) Status;

pub extern fn llhc_table_builder_new(format: Format, effort: u32) ?*TableBuilder;
pub extern fn llhc_table_builder_free(builder: ?*TableBuilder) void;
pub extern fn llhc_table_builder_size(format: Format, effort: u32) usize;
pub extern fn llhc_table_builder_init(memory: *anyopaque, size: usize, format: Format, effort: u32) ?*TableBuilder;
pub extern fn llhc_table_builder_set_engine(builder: *TableBuilder, engine: Engine) Status;
pub extern fn llhc_table_build(
    builder: *TableBuilder,
    counts: [*]const u32,
    n: usize,
    max_length: u32,
    lengths: [*]u8,
    codes: ?[*]u32,
    table: ?[*]u8,
    capacity: usize,
    bits: *Bits,
) Status;

pub extern fn llhc_estimate(format: Format, counts: [*]const u32, more: ?[*]const u32, n: usize, bits: *u64) Status;
pub extern fn llhc_split(
    builder: *TableBuilder,
    symbols: [*]const u16,
    count: usize,
    n: usize,
    max_block: usize,
    block_bits: u32,
    ends: [*]usize,
    found: *usize,
) Status;

pub extern fn llhc_coder_new(max_symbols: usize) ?*Coder;
pub extern fn llhc_coder_free(coder: ?*Coder) void;
pub extern fn llhc_coder_size(max_symbols: usize) usize;
pub extern fn llhc_coder_init(memory: *anyopaque, size: usize, max_symbols: usize) ?*Coder;
pub extern fn llhc_coder_set_engine(coder: *Coder, engine: Engine) Status;
pub extern fn llhc_coder_set_code(coder: *Coder, lengths: [*]const u8, n: usize, flags: Flags) Status;
pub extern fn llhc_count(symbols: *const anyopaque, count: usize, width: usize, counts: [*]u32, n: usize) Status;
pub extern fn llhc_encode(
    coder: *Coder,
    symbols: *const anyopaque,
    count: usize,
    width: usize,
    bytes: [*]u8,
    capacity: usize,
    position: *u64,
) Status;
pub extern fn llhc_decode(
    coder: *Coder,
    bytes: [*]const u8,
    size: usize,
    position: *u64,
    symbols: *anyopaque,
    count: usize,
    width: usize,
    found: ?*usize,
) Status;
pub extern fn llhc_compress_bound(count: usize, width: usize) usize;
pub extern fn llhc_compress(
    coder: *Coder,
    symbols: *const anyopaque,
    count: usize,
    width: usize,
    bytes: [*]u8,
    capacity: usize,
    size: *usize,
) Status;
pub extern fn llhc_compressed_info(bytes: [*]const u8, size: usize, count: *usize, width: *usize) Status;
pub extern fn llhc_decompress(
    coder: *Coder,
    bytes: [*]const u8,
    size: usize,
    symbols: *anyopaque,
    count: usize,
    width: usize,
) Status;

pub extern fn llhc_codes(lengths: [*]const u8, n: usize, flags: Flags, codes: [*]u32) Status;
pub extern fn llhc_completeness(lengths: [*]const u8, n: usize, completeness: *Completeness) Status;
pub extern fn llhc_cost(counts: [*]const u32, lengths: [*]const u8, n: usize, bits: *u64) Status;
pub extern fn llhc_cost_checked(counts: [*]const u32, lengths: [*]const u8, n: usize, bits: *u64) Status;

pub extern fn llhc_solver_new(max_nodes: usize) ?*Solver;
pub extern fn llhc_solver_free(solver: ?*Solver) void;
pub extern fn llhc_monge_i64(
    solver: *Solver,
    nodes: usize,
    steps: usize,
    cost: *const CostFn(i64),
    window: ?*const WindowFn,
    user: ?*anyopaque,
    path: ?[*]usize,
    total: *i64,
) Status;
pub extern fn llhc_monge_f64(
    solver: *Solver,
    nodes: usize,
    steps: usize,
    cost: *const CostFn(f64),
    window: ?*const WindowFn,
    user: ?*anyopaque,
    path: ?[*]usize,
    total: *f64,
) Status;
pub extern fn llhc_monge_check_i64(
    nodes: usize,
    steps: usize,
    cost: *const CostFn(i64),
    window: ?*const WindowFn,
    user: ?*anyopaque,
    violation: *Violation,
) Status;
pub extern fn llhc_monge_check_f64(
    nodes: usize,
    steps: usize,
    cost: *const CostFn(f64),
    window: ?*const WindowFn,
    user: ?*anyopaque,
    tolerance: f64,
    violation: *Violation,
) Status;
pub extern fn llhc_partition_f64(
    solver: *Solver,
    n: usize,
    parts: usize,
    min_size: usize,
    max_size: usize,
    cost: *const fn (user: ?*anyopaque, from: usize, to: usize) callconv(.c) f64,
    user: ?*anyopaque,
    ends: [*]usize,
    found: *usize,
    total: *f64,
) Status;
pub extern fn llhc_means(
    solver: *Solver,
    positions: [*]const f64,
    weights: ?[*]const f64,
    n: usize,
    k: usize,
    cluster_of_point: [*]u32,
    centers: [*]f64,
    found: *usize,
    total: *f64,
) Status;
pub extern fn llhc_medians(
    solver: *Solver,
    positions: [*]const f64,
    weights: ?[*]const f64,
    n: usize,
    k: usize,
    flags: Service,
    centers: [*]usize,
    total: *f64,
) Status;
pub extern fn llhc_paging(
    solver: *Solver,
    probabilities: [*]const f64,
    n: usize,
    rounds: usize,
    round_of_cell: [*]u32,
    total: *f64,
) Status;
