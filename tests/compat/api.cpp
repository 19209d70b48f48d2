// The C++ API as released. This file must compile and link, for good; tests/cpp checks the behaviour.
// Add lines for each addition to the API. Never change or remove one.
#include <llhc.hpp>

#include <array>
#include <vector>

using std::int64_t, std::size_t, std::uint32_t, std::uint64_t, std::uint8_t, std::vector;

#define GIVES(type, ...) \
    static_assert(std::is_same_v<decltype(__VA_ARGS__), type>); \
    static_cast<void>(__VA_ARGS__)

#define GIVES_NOEXCEPT(type, ...) \
    static_assert(noexcept(__VA_ARGS__)); \
    GIVES(type, __VA_ARGS__)

static_assert(llhc::error_wrong_length == -1);
static_assert(llhc::Status().ok() && llhc::Status(LLHC_ERROR_NO_PATH).code() == LLHC_ERROR_NO_PATH);
static_assert(std::is_convertible_v<llhc_status, llhc::Status>);
static_assert(llhc::Span<double>(nullptr).size() == 0 && llhc::Span<double>(nullptr).data() == nullptr);

template <class Handle, class Raw>
void handle() {
    static_assert(std::is_nothrow_default_constructible_v<Handle> && std::is_nothrow_constructible_v<Handle, size_t>);
    static_assert(std::is_nothrow_move_constructible_v<Handle> && std::is_nothrow_move_assignable_v<Handle>);
    const Handle made(1);
    GIVES_NOEXCEPT(bool, static_cast<bool>(made));
    GIVES_NOEXCEPT(Raw *, made.get());
}

template <class Count, class Code>
void build(llhc::Builder &builder, const vector<Count> &counts, std::array<uint8_t, 2> &lengths, Code (&codes)[2]) {
    GIVES_NOEXCEPT(llhc::Status, builder.build(counts, 15, LLHC_DEFLATE, lengths));
    GIVES_NOEXCEPT(llhc::Status, builder.build(counts, 15, LLHC_DEFLATE, lengths, nullptr));
    GIVES_NOEXCEPT(llhc::Status, builder.build(counts, 15, LLHC_DEFLATE, lengths, codes));
    GIVES_NOEXCEPT(llhc::Status, builder.build({counts.data(), 2}, 15, LLHC_DEFLATE, {lengths.data(), 2}, {codes, 2}));
}

void codes(const vector<uint32_t> &counts, const vector<uint64_t> &wide_counts, const vector<double> &weights) {
    std::array<uint8_t, 2> lengths{};
    uint32_t codes[2], completeness;
    uint64_t wide_codes[2], bits;
    vector<char> memory(llhc::Builder::memory_size(2));
    llhc::Builder builder(memory.data(), memory.size(), 2);

    GIVES_NOEXCEPT(size_t, llhc::Builder::memory_size(2));
    GIVES_NOEXCEPT(llhc::Status, builder.set_engine(LLHC_ENGINE_PORTABLE));
    build(builder, counts, lengths, codes);
    build(builder, wide_counts, lengths, wide_codes);
    build(builder, weights, lengths, wide_codes);
    GIVES_NOEXCEPT(llhc::Status, builder.build_radix(wide_counts, 3, 15, lengths));
    GIVES_NOEXCEPT(llhc::Status, builder.build_radix(wide_counts, 3, 15, lengths, wide_codes));
    GIVES_NOEXCEPT(llhc::Status, llhc::codes(std::as_const(lengths), LLHC_DEFLATE, codes));
    GIVES_NOEXCEPT(llhc::Status, llhc::completeness(std::as_const(lengths), completeness));
    GIVES_NOEXCEPT(llhc::Status, llhc::cost(counts, std::as_const(lengths), bits));
}

void problems(llhc::Solver &solver, const vector<double> &values, vector<size_t> &indices, vector<uint32_t> &rounds) {
    auto integer = [calls = int64_t{0}](size_t, size_t, size_t) mutable { return ++calls; };
    const auto real = [](size_t, size_t, size_t) { return 0.5; };
    const auto window = [](size_t, size_t to) { return std::pair<size_t, size_t>(0, to + 1); };
    int64_t exact;
    double total;
    llhc_violation violation;

    GIVES(llhc::Status, solver.monge(2, 1, integer, window, indices, exact));
    GIVES(llhc::Status, solver.monge(2, 1, real, nullptr, nullptr, total));
    GIVES(llhc::Status, llhc::monge_check(2, 1, integer, window, violation));
    GIVES(llhc::Status, llhc::monge_check(2, 1, real, nullptr, 1e-9, violation));
    GIVES_NOEXCEPT(llhc::Status, solver.medians(values, values, LLHC_SERVE_FROM_LEFT, indices, total));
    GIVES_NOEXCEPT(llhc::Status, solver.medians(values, nullptr, 0, indices, total));
    GIVES_NOEXCEPT(llhc::Status, solver.paging(values, 1, rounds, total));
}

// Since 0.1.1.
void constraints(llhc::Builder &builder, const vector<uint32_t> &counts, const vector<uint8_t> &bounds) {
    uint8_t lengths[2];
    uint32_t codes[2];
    uint64_t bits;
    GIVES_NOEXCEPT(llhc::Status, builder.build_bounded(counts, nullptr, bounds, LLHC_FIRST_FREE, lengths));
    GIVES_NOEXCEPT(llhc::Status, builder.build_bounded(counts, bounds, bounds, 0, lengths, codes));
    GIVES_NOEXCEPT(llhc::Status, llhc::cost_checked(counts, bounds, bits));
}

void tables(const vector<uint32_t> &counts, vector<uint8_t> &bytes, vector<uint32_t> &codes, llhc_bits &bits) {
    using llhc::TableBuilder;
    static_assert(std::is_nothrow_default_constructible_v<TableBuilder>);
    static_assert(std::is_nothrow_move_constructible_v<TableBuilder>);
    static_assert(std::is_nothrow_move_assignable_v<TableBuilder>);
    const TableBuilder made(LLHC_FORMAT_DEFLATE, 1);
    TableBuilder builder(bytes.data(), bytes.size(), LLHC_FORMAT_DEFLATE, 1);
    GIVES_NOEXCEPT(bool, static_cast<bool>(made));
    GIVES_NOEXCEPT(llhc_table_builder *, made.get());
    GIVES_NOEXCEPT(size_t, TableBuilder::memory_size(LLHC_FORMAT_DEFLATE, 1));
    GIVES_NOEXCEPT(llhc::Status, builder.set_engine(LLHC_ENGINE_NEON));
    GIVES_NOEXCEPT(llhc::Status, builder.build(counts, 15, bytes, codes, bytes, bits));
    GIVES_NOEXCEPT(llhc::Status, builder.build(counts, 15, bytes, nullptr, nullptr, bits));
}

void parts(llhc::Solver &solver, const vector<double> &values, vector<size_t> &ends, vector<uint32_t> &clusters) {
    auto cost = [calls = 0.0](size_t, size_t) mutable { return ++calls; };
    double centers[2], total;
    size_t found;
    GIVES(llhc::Status, solver.partition(2, LLHC_ANY_PARTS, 1, 2, cost, ends, found, total));
    GIVES_NOEXCEPT(llhc::Status, solver.means(values, values, clusters, centers, found, total));
    GIVES_NOEXCEPT(llhc::Status, solver.means(values, nullptr, clusters, centers, found, total));
}

// Since 0.1.2.
void blocks(llhc::TableBuilder &builder, const vector<uint32_t> &counts, const vector<std::uint16_t> &symbols) {
    size_t ends[2], found;
    uint64_t bits;
    GIVES_NOEXCEPT(llhc::Status, llhc::estimate(LLHC_FORMAT_ZSTD, counts, nullptr, bits));
    GIVES_NOEXCEPT(llhc::Status, llhc::estimate(LLHC_FORMAT_ZSTD, counts, counts, bits));
    GIVES_NOEXCEPT(llhc::Status, builder.split(symbols, 256, SIZE_MAX, 0, ends, found));
}

template <class Symbol>
void streams(const vector<Symbol> &input, vector<Symbol> &output, const vector<uint8_t> &given, vector<uint8_t> &bytes) {
    uint32_t counts[2];
    uint64_t position = 0;
    size_t size, width;
    const llhc::Symbols<const void> symbols(input.data(), input.size());
    llhc::Coder coder(bytes.data(), bytes.size(), 2);
    GIVES_NOEXCEPT(const void *, symbols.data());
    GIVES_NOEXCEPT(size_t, symbols.size() * symbols.width());
    GIVES_NOEXCEPT(size_t, llhc::Coder::memory_size(2));
    GIVES_NOEXCEPT(size_t, llhc::compress_bound(2, 1));
    GIVES_NOEXCEPT(llhc::Status, llhc::count(input, counts));
    GIVES_NOEXCEPT(llhc::Status, llhc::compressed_info(given, size, width));
    GIVES_NOEXCEPT(llhc::Status, coder.set_engine(LLHC_ENGINE_PORTABLE));
    GIVES_NOEXCEPT(llhc::Status, coder.set_code(given, LLHC_DEFLATE));
    GIVES_NOEXCEPT(llhc::Status, coder.encode(input, bytes, position));
    GIVES_NOEXCEPT(llhc::Status, coder.decode(given, position, output));
    GIVES_NOEXCEPT(llhc::Status, coder.decode(given, position, {output.data(), 2}, &size));
    GIVES_NOEXCEPT(llhc::Status, coder.compress(symbols, bytes, size));
    GIVES_NOEXCEPT(llhc::Status, coder.decompress(given, output));
}

auto *const byte_streams = streams<uint8_t>;
auto *const word_streams = streams<std::uint16_t>;

int main() {
    const llhc::Status status;
    GIVES_NOEXCEPT(bool, status.ok());
    GIVES_NOEXCEPT(llhc_status, status.code());
    GIVES_NOEXCEPT(const char *, status.message());
    GIVES_NOEXCEPT(uint32_t, llhc::version());
    handle<llhc::Builder, llhc_builder>();
    handle<llhc::Solver, llhc_solver>();
    handle<llhc::Coder, llhc_coder>();
}
