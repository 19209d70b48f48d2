// What llhc.hpp adds to the C API: ownership, container lengths, the order of arguments, and callables.
#include <llhc.hpp>

#include <array>
#include <cstdio>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <vector>
#if __cplusplus >= 202002L
#include <span>
#endif

namespace {

using std::int64_t, std::size_t, std::uint32_t, std::uint64_t, std::uint8_t, std::vector;

int passed = 0;
int failed = 0;

void check(bool holds, const char *text, int line) {
    ++(holds ? passed : failed);
    if (!holds) {
        std::fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, line, text);
    }
}

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __LINE__)

bool wrong_length(llhc::Status status) { return status.code() == llhc::error_wrong_length; }

template <class Handle>
constexpr bool move_only = std::is_nothrow_move_constructible_v<Handle> && std::is_nothrow_move_assignable_v<Handle> &&
                           !std::is_copy_constructible_v<Handle> && !std::is_copy_assignable_v<Handle>;
static_assert(move_only<llhc::Builder> && move_only<llhc::TableBuilder> && move_only<llhc::Solver>);
static_assert(move_only<llhc::Coder>);
static_assert(!std::is_convertible_v<const vector<uint16_t> &, llhc::Symbols<void>>, "an output must be writable");
static_assert(!std::is_convertible_v<vector<uint32_t> &, llhc::Symbols<const void>>, "a symbol has 1 or 2 bytes");
static_assert(!std::is_convertible_v<const vector<uint8_t> &, llhc::Span<uint8_t>>, "an output must be writable");
static_assert(!std::is_convertible_v<vector<int> &, llhc::Span<const uint32_t>>, "elements are not reinterpreted");
static_assert(!std::is_convertible_v<uint32_t *, llhc::Span<uint32_t>>, "a pointer needs a length");

// The example of Golin and Zhang's paper, which costs 54 at a limit of 4.
const vector<uint32_t> paper_counts{1, 1, 2, 2, 2, 5, 9};
const vector<uint8_t> paper_lengths{4, 4, 3, 3, 3, 2, 2};
const vector<uint32_t> paper_codes{0b1110, 0b1111, 0b100, 0b101, 0b110, 0b00, 0b01};

int64_t square(size_t, size_t from, size_t to) { return static_cast<int64_t>((to - from) * (to - from)); }

// The sanitizer's leak check shows that each handle is freed once.
template <class Handle>
void test_ownership(size_t limit) {
    Handle first(8);
    const auto *handle = first.get();
    Handle second(std::move(first));
    CHECK(handle != nullptr && second.get() == handle && !first);
    Handle third(8);
    third = std::move(second);
    CHECK(third && third.get() == handle && !second);
    CHECK(!Handle() && !Handle(limit + 1));
}

void test_status() {
    CHECK(llhc::version() == LLHC_VERSION_NUMBER);
    CHECK(llhc::Status().ok() && !llhc::Status(LLHC_ERROR_NO_PATH).ok());
    CHECK(llhc::Status(LLHC_ERROR_NO_PATH).message() == llhc_status_message(LLHC_ERROR_NO_PATH));
    CHECK(std::strstr(llhc::Status(llhc::error_wrong_length).message(), "length") != nullptr);
}

template <class Count, class Code>
void test_build() {
    const vector<Count> counts(paper_counts.begin(), paper_counts.end());
    llhc::Builder builder(7);
    vector<uint8_t> lengths(7), alone(7);
    vector<Code> codes(7);
    CHECK(builder.build(counts, 4, 0, lengths, codes).ok());
    CHECK(lengths == paper_lengths && codes == vector<Code>(paper_codes.begin(), paper_codes.end()));
    CHECK(builder.build(counts, 4, LLHC_REVERSE_BITS, lengths, codes).ok() && codes[0] == 0b0111);
    CHECK(builder.build(counts, 4, 0, alone).ok() && alone == paper_lengths);

    vector<uint8_t> untouched(7, 99), too_short(6, 99), too_long(8, 99);
    vector<Code> empty;
    CHECK(wrong_length(builder.build(counts, 4, 0, too_short)) && wrong_length(builder.build(counts, 4, 0, too_long)));
    CHECK(wrong_length(builder.build(counts, 4, 0, untouched, empty)));
    CHECK(builder.build(counts, 2, 0, untouched).code() == LLHC_ERROR_LIMIT_TOO_SMALL);
    CHECK(llhc::Builder().build(counts, 4, 0, untouched).code() == LLHC_ERROR_NULL_POINTER);
    CHECK(untouched == vector<uint8_t>(7, 99) && too_short == vector<uint8_t>(6, 99));
    CHECK(builder.build(vector<Count>(), 4, 0, nullptr, empty).ok());
}

void test_containers() {
    vector<unsigned char> memory(llhc::Builder::memory_size(3));
    CHECK(!llhc::Builder(memory.data(), memory.size() - 1, 3));
    llhc::Builder builder(memory.data(), memory.size(), 3);
    CHECK(builder.set_engine(LLHC_ENGINE_SMAWK).ok() && builder.set_engine(99).code() == LLHC_ERROR_UNKNOWN_ENGINE);

    const uint32_t counts[] = {5, 1, 1};
    std::array<uint8_t, 3> lengths{};
    uint32_t codes[4] = {9, 9, 9, 9};
    CHECK(builder.build(counts, 7, 0, lengths, {codes, 3}).ok());
    CHECK(lengths == std::array<uint8_t, 3>{1, 2, 2} && codes[2] == 3 && codes[3] == 9);

    // A copy of a span that was left out is left out too.
    llhc::Span<uint32_t> none = nullptr;
    CHECK(builder.build({counts, 2}, 7, 0, {lengths.data(), 2}, none).ok() && lengths[1] == 1);
#if __cplusplus >= 202002L
    CHECK(builder.build(std::span(counts), 7, 0, std::span(lengths)).ok() && lengths[1] == 2);
#endif
}

void test_constraints() {
    const vector<uint32_t> counts{40, 20, 9, 5, 2, 1, 1};
    const vector<uint8_t> least{1, 1, 1, 1, 4, 4, 3}, greatest{3, 3, 3, 3, 4, 4, 5}, none;
    vector<uint8_t> lengths(7), too_short(6);
    vector<uint32_t> codes(7);
    llhc::Builder builder(7);
    CHECK(builder.build_bounded(counts, nullptr, greatest, 0, lengths).ok());
    CHECK(lengths == vector<uint8_t>{2, 2, 3, 3, 3, 4, 4});
    CHECK(builder.build_bounded(counts, least, greatest, LLHC_FIRST_FREE, lengths, codes).ok());
    CHECK(builder.build_bounded(counts, greatest, least, 0, lengths).code() == LLHC_ERROR_BAD_BOUNDS);
    CHECK(wrong_length(builder.build_bounded(counts, none, greatest, 0, lengths)));
    CHECK(wrong_length(builder.build_bounded(counts, least, too_short, 0, lengths)));
    CHECK(wrong_length(builder.build_bounded(counts, least, greatest, 0, too_short)));
    CHECK(wrong_length(builder.build_bounded(counts, least, greatest, 0, lengths, {codes.data(), 6})));
    CHECK(lengths == vector<uint8_t>{2, 2, 3, 3, 4, 4, 3} && codes == vector<uint32_t>{0, 1, 4, 5, 12, 13, 7});

    uint64_t bits = 0;
    CHECK(llhc::cost_checked(counts, lengths, bits).ok() && bits == 177);
    lengths[6] = 0;
    CHECK(llhc::cost_checked(counts, lengths, bits).code() == LLHC_ERROR_MISSING_CODE);
    CHECK(wrong_length(llhc::cost_checked(counts, too_short, bits)) && bits == 177);
}

void test_tables() {
    // JPEG stores how many codes have each of 16 lengths, and then their symbols.
    const vector<uint32_t> counts{2, 0, 8, 4};
    const vector<uint8_t> stored{1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 3, 0, 99};
    vector<uint8_t> lengths(4), table(20, 99), empty;
    vector<uint32_t> codes(4);
    llhc_bits bits{};
    llhc::TableBuilder made(LLHC_FORMAT_JPEG, 1), builder(std::move(made));
    CHECK(!made && builder.get() != nullptr && !llhc::TableBuilder(LLHC_FORMAT_JPEG, LLHC_MAX_EFFORT + 1));
    CHECK(builder.set_engine(LLHC_ENGINE_PORTABLE).ok() && builder.set_engine(99).code() == LLHC_ERROR_UNKNOWN_ENGINE);
    CHECK(builder.build(counts, LLHC_NO_LIMIT, lengths, codes, table, bits).ok());
    CHECK(builder.build(counts, 2, lengths, codes, empty, bits).code() == LLHC_ERROR_TABLE_CAPACITY);
    CHECK(builder.build(counts, 2, lengths, codes, {table.data(), 18}, bits).code() == LLHC_ERROR_TABLE_CAPACITY);
    CHECK(made.build(counts, 2, lengths, codes, table, bits).code() == LLHC_ERROR_NULL_POINTER);
    CHECK(wrong_length(builder.build(counts, 2, empty, codes, table, bits)));
    CHECK(wrong_length(builder.build(counts, 2, lengths, {codes.data(), 3}, table, bits)));
    CHECK(lengths == vector<uint8_t>{3, 0, 1, 2} && codes == vector<uint32_t>{6, 0, 0, 2} && table == stored);
    CHECK(bits.table == 8 * 19 && bits.data == 22);

    vector<unsigned char> memory(llhc::TableBuilder::memory_size(LLHC_FORMAT_JPEG, 0));
    CHECK(!llhc::TableBuilder(memory.data(), memory.size() - 1, LLHC_FORMAT_JPEG, 0));
    llhc::TableBuilder placed(memory.data(), memory.size(), LLHC_FORMAT_JPEG, 0);
    CHECK(placed.build(counts, 2, lengths, nullptr, nullptr, bits).ok() && bits.data == 28);
}

void test_partition_and_means() {
    llhc::Solver solver(9);
    const auto cost = [](size_t from, size_t to) { return (to - from) * (to - from) + 9; };
    vector<size_t> ends(4, 99);
    size_t found = 0;
    double total = 0;
    CHECK(solver.partition(8, 4, 1, 8, cost, ends, found, total).ok() && found == 4 && total == 52);
    CHECK(solver.partition(9, LLHC_ANY_PARTS, 2, 5, cost, ends, found, total).ok());
    CHECK(solver.partition(9, 2, 1, 4, cost, ends, found, total).code() == LLHC_ERROR_NO_PATH);
    CHECK(wrong_length(solver.partition(9, 5, 1, 9, cost, ends, found, total)));
    CHECK(wrong_length(solver.partition(9, LLHC_ANY_PARTS, 0, 9, cost, ends, found, total)));
    CHECK(found == 3 && total == 54 && ends == vector<size_t>{3, 6, 9, 8});

    const vector<double> positions{10, 0, 14, 2}, weights{3, 1, 1, 1};
    vector<double> centers(2);
    vector<uint32_t> clusters(4);
    CHECK(solver.means(positions, nullptr, clusters, centers, found, total).ok() && total == 10);
    CHECK(solver.means(positions, weights, clusters, centers, found, total).ok() && found == 2 && total == 14);
    CHECK(centers == vector<double>{1, 11} && clusters == vector<uint32_t>{1, 0, 1, 0});
    CHECK(wrong_length(solver.means(positions, vector<double>(), clusters, centers, found, total)));
    CHECK(wrong_length(solver.means(positions, weights, {clusters.data(), 3}, centers, found, total)));
}

void test_radix() {
    const vector<uint64_t> counts{1, 2, 3, 4};
    vector<uint8_t> lengths(4);
    vector<uint64_t> codes(4);
    CHECK(llhc::Builder(4).build_radix(counts, 3, 8, lengths, codes).ok());
    CHECK(lengths == vector<uint8_t>{2, 2, 1, 1} && codes == vector<uint64_t>{6, 7, 0, 1});
}

void test_given_lengths() {
    vector<uint32_t> codes(7), too_short(6);
    CHECK(llhc::codes(paper_lengths, 0, codes).ok() && codes == paper_codes);
    CHECK(llhc::codes(paper_lengths, LLHC_REVERSE_BITS, codes).ok() && codes[0] == 0b0111);
    CHECK(wrong_length(llhc::codes(paper_lengths, 0, too_short)));

    uint32_t completeness = 99;
    CHECK(llhc::completeness(paper_lengths, completeness).ok() && completeness == LLHC_COMPLETE);

    uint64_t bits = 0;
    CHECK(wrong_length(llhc::cost(too_short, paper_lengths, bits)) && bits == 0);
    CHECK(llhc::cost(paper_counts, paper_lengths, bits).ok() && bits == 54);
}

template <class Value>
void test_monge() {
    llhc::Solver solver(10);
    vector<size_t> path(4), empty;
    Value total = 0;
    CHECK(solver.monge(10, 3, square, nullptr, path, total).ok() && total == 27 && path == vector<size_t>{0, 3, 6, 9});

    // Strides of 1, 4 and 4 cost 4 + 16 + 16. A callable may have state, and need not be copyable.
    auto dear_start = [factor = std::make_unique<int64_t>(4)](size_t step, size_t from, size_t to) mutable {
        return (step == 1 ? *factor : 1) * square(step, from, to);
    };
    CHECK(solver.monge(10, 3, dear_start, nullptr, nullptr, total).ok() && total == 36);

    const auto stay_first = [](size_t step, size_t to) { return std::pair(step == 1 ? to : 0, to + 1); };
    const std::function<int64_t(size_t, size_t, size_t)> erased = square;
    CHECK(solver.monge(9, 3, erased, stay_first, path, total).ok() && total == 32);
    CHECK(path == vector<size_t>{0, 0, 4, 8});

    CHECK(solver.monge(9, 1, square, stay_first, nullptr, total).code() == LLHC_ERROR_NO_PATH);
    CHECK(wrong_length(solver.monge(10, 2, square, nullptr, path, total)));
    CHECK(wrong_length(solver.monge(10, 2, square, nullptr, empty, total)));
    CHECK(wrong_length(solver.monge(10, SIZE_MAX, square, nullptr, empty, total)));
    CHECK(total == 32 && path == vector<size_t>{0, 0, 4, 8});
}

void test_monge_check() {
    const auto concave = [](size_t step, size_t from, size_t to) { return -square(step, from, to); };
    const auto one_edge = [](size_t, size_t to) { return std::pair(to, to + 1); };
    llhc_violation violation{};
    CHECK(llhc::monge_check(9, 1, concave, nullptr, violation).ok());
    CHECK(violation.step == 1 && violation.from == 0 && violation.to == 1);
    CHECK(llhc::monge_check(9, 1, concave, one_edge, violation).ok() && violation.step == 0);

    // This cost misses the inequality by 0.5.
    const auto slight = [&](size_t step, size_t from, size_t to) {
        return 0.25 * static_cast<double>(concave(step, from, to));
    };
    CHECK(llhc::monge_check(9, 1, slight, nullptr, 0.6, violation).ok() && violation.step == 0);
    CHECK(llhc::monge_check(9, 1, slight, nullptr, 0.4, violation).ok() && violation.step == 1);
    CHECK(llhc::monge_check(9, 1, slight, nullptr, -1, violation).code() == LLHC_ERROR_NEGATIVE && violation.step == 1);
}

void test_medians_and_paging() {
    llhc::Solver solver(6);
    const vector<double> positions{20, 1, 22, 2, 21, 4}, weights{1, 1, 1, 1, 1, 10};
    vector<size_t> centers(2);
    double total = 0;
    CHECK(solver.medians(positions, nullptr, 0, centers, total).ok() && total == 5 && centers == vector<size_t>{3, 4});
    CHECK(solver.medians(positions, weights, 0, centers, total).ok() && total == 7 && centers == vector<size_t>{5, 4});
    CHECK(solver.medians(positions, nullptr, LLHC_SERVE_FROM_LEFT, centers, total).ok());
    CHECK(total == 7 && centers == vector<size_t>{1, 0});
    CHECK(wrong_length(solver.medians(positions, vector<double>(), 0, centers, total)));

    const double probabilities[] = {0.125, 0.75, 0.0625, 0.0625};
    vector<uint32_t> rounds(4), too_short(3);
    CHECK(solver.paging(probabilities, 2, rounds, total).ok() && total == 1.75);
    CHECK(rounds == vector<uint32_t>{1, 0, 1, 1});
    CHECK(wrong_length(solver.paging(probabilities, 2, too_short, total)));
}

#ifdef __cpp_exceptions
// Makes each callback of `call(cost, window)` in turn the one that throws, until none is left and the call succeeds.
template <class Call, class Untouched>
void throw_at_every_callback(Call call, Untouched untouched) {
    for (int fatal = 1;; ++fatal) {
        int calls = 0;
        const auto count = [&] {
            if (++calls == fatal) {
                throw std::runtime_error("stop");
            }
        };
        const auto cost = [&](size_t step, size_t from, size_t to) { return count(), square(step, from, to); };
        const auto window = [&](size_t, size_t to) { return count(), std::pair(0, to + 1); };
        try {
            CHECK(call(cost, window).ok() && calls > 0 && calls < fatal && !untouched());
            return;
        } catch (const std::runtime_error &error) {
            CHECK(calls == fatal && untouched() && std::strcmp(error.what(), "stop") == 0);
        }
    }
}

template <class Value>
void test_monge_exceptions() {
    llhc::Solver solver(7);
    vector<size_t> path(4);
    Value total = -1;
    throw_at_every_callback([&](auto cost, auto window) { return solver.monge(7, 3, cost, window, path, total); },
                            [&] { return total == -1; });
    CHECK(total == 12 && path == vector<size_t>{0, 2, 4, 6});
}

void test_partition_exceptions() {
    llhc::Solver solver(6);
    vector<size_t> ends(3, 99);
    size_t found = 99;
    double total = -1;
    const auto call = [&](auto cost, auto) {
        const auto of_run = [&](size_t from, size_t to) { return cost(1, from, to); };
        return solver.partition(6, 3, 1, 6, of_run, ends, found, total);
    };
    throw_at_every_callback(call, [&] { return found == 99 && total == -1 && ends == vector<size_t>(3, 99); });
    CHECK(total == 12 && ends == vector<size_t>{2, 4, 6});
}

void test_monge_check_exceptions() {
    llhc_violation found{9, 9, 9};
    const auto untouched = [&] { return found.step == 9; };
    throw_at_every_callback([&](auto... both) { return llhc::monge_check(4, 1, both..., found); }, untouched);
    found.step = 9;
    throw_at_every_callback([&](auto... both) { return llhc::monge_check(4, 1, both..., 0.0, found); }, untouched);
}
#endif

void test_blocks() {
    // Two halves with no symbol in common.
    vector<uint16_t> symbols(8000);
    vector<uint32_t> first(256), second(256), both(256);
    for (size_t i = 0; i < symbols.size(); ++i) {
        symbols[i] = static_cast<uint16_t>(i % 16 + i / 4000 * 128);
        ++(i < 4000 ? first : second)[symbols[i]];
        ++both[symbols[i]];
    }
    uint64_t merged = 0, whole = 1;
    CHECK(llhc::estimate(LLHC_FORMAT_BROTLI, first, second, merged).ok());
    CHECK(llhc::estimate(LLHC_FORMAT_BROTLI, both, nullptr, whole).ok() && whole == merged && whole >= 5 * 8000);
    CHECK(wrong_length(llhc::estimate(LLHC_FORMAT_BROTLI, both, vector<uint32_t>{}, whole)));

    llhc::TableBuilder builder(LLHC_FORMAT_BROTLI, 2);
    vector<size_t> ends(8000 / 16 + 1);
    size_t found = 0;
    CHECK(builder.split(symbols, 256, SIZE_MAX, 0, ends, found).ok() && found == 2 && ends[0] == 4000);
    CHECK(builder.split(symbols, 256, SIZE_MAX, 100000, ends, found).ok() && found == 1 && ends[0] == 8000);
    CHECK(builder.split(symbols, 128, SIZE_MAX, 0, ends, found).code() == LLHC_ERROR_BAD_SYMBOL);
    CHECK(wrong_length(builder.split(symbols, 256, SIZE_MAX, 0, {ends.data(), 8000 / 16}, found)));
}

template <class Symbol>
void test_coder() {
    const vector<Symbol> symbols{6, 0, 5, 2};
    vector<uint32_t> counts(7);
    CHECK(llhc::count(symbols, counts).ok() && counts == vector<uint32_t>{1, 0, 1, 0, 0, 1, 1});

    vector<char> memory(llhc::Coder::memory_size(7));
    llhc::Coder coder(memory.data(), memory.size(), 7);
    CHECK(coder.set_engine(LLHC_ENGINE_PORTABLE).ok() && coder.set_code(paper_lengths, 0).ok());
    vector<uint8_t> bytes{0b1000'0000, 0};
    uint64_t position = 1;
    CHECK(coder.encode(symbols, bytes, position).ok() && position == 12);
    CHECK(bytes == vector<uint8_t>{0b1'01'1110'0, 0b0'100'0000});
    vector<uint8_t> spoilt = bytes;
    CHECK(coder.encode(symbols, spoilt, position).code() == LLHC_ERROR_OUTPUT_FULL && position == 12);

    vector<Symbol> back(4), more(9);
    size_t found = 0, size = 0, width = 0;
    position = 1;
    CHECK(coder.decode(bytes, position, back).ok() && position == 12 && back == symbols);
    CHECK(coder.decode(bytes, position, more).code() == LLHC_ERROR_TRUNCATED);
    CHECK(coder.decode(bytes, position, more, &found).ok() && found == 2 && position == 16);

    vector<uint8_t> message(llhc::compress_bound(4, sizeof(Symbol)));
    CHECK(coder.compress(symbols, message, size).ok());
    message.resize(size);
    CHECK(llhc::compressed_info(message, found, width).ok() && found == 4 && width == sizeof(Symbol));
    back.assign(4, 1);
    CHECK(coder.decompress(message, {back.data(), back.size()}).ok() && back == symbols);
    CHECK(coder.decompress(message, more).code() == LLHC_ERROR_MESSAGE_MISMATCH);
}

}  // namespace

int main() {
    test_ownership<llhc::Builder>(LLHC_MAX_SYMBOLS);
    test_ownership<llhc::Solver>(LLHC_MAX_NODES);
    test_ownership<llhc::Coder>(65536);
    test_status();
    test_build<uint32_t, uint32_t>();
    test_build<uint64_t, uint64_t>();
    test_build<double, uint64_t>();
    test_containers();
    test_constraints();
    test_tables();
    test_blocks();
    test_coder<uint8_t>();
    test_coder<uint16_t>();
    test_partition_and_means();
    test_radix();
    test_given_lengths();
    test_monge<int64_t>();
    test_monge<double>();
    test_monge_check();
    test_medians_and_paging();
#ifdef __cpp_exceptions
    test_monge_exceptions<int64_t>();
    test_monge_exceptions<double>();
    test_partition_exceptions();
    test_monge_check_exceptions();
#endif
    std::printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
