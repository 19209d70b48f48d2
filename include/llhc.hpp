// llhc for C++17: owning handles, containers in place of pointers, and any callable as a cost.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     llhc::Builder builder(counts.size());
//     llhc::Status status = builder.build(counts, 15, LLHC_DEFLATE, lengths, codes);
//
// llhc.h has the constants and each call's contract. The arguments here come in the same order, less the lengths of
// arrays. Nothing here throws an exception of its own, so the header also works under -fno-exceptions.

#ifndef LLHC_HPP
#define LLHC_HPP

#include "llhc.h"

#include <cstddef>
#include <cstdint>
#include <exception>
#include <iterator>
#include <limits>
#include <memory>
#include <type_traits>
#include <utility>

namespace llhc {

/// Status: a container does not have the length that the other arguments call for. The C API never returns it.
inline constexpr llhc_status error_wrong_length = -1;

/// The result of a call. A call that fails writes no output, except to the bytes or symbols of a stream.
class [[nodiscard]] Status {
public:
    constexpr Status(llhc_status code = LLHC_OK) noexcept : code_(code) {}

    constexpr bool ok() const noexcept { return code_ == LLHC_OK; }

    /// LLHC_OK, one of the LLHC_ERROR_ values, or error_wrong_length.
    constexpr llhc_status code() const noexcept { return code_; }

    /// A description, as static text.
    const char *message() const noexcept {
        return code_ == error_wrong_length ? "an array has the wrong length" : llhc_status_message(code_);
    }

private:
    llhc_status code_;
};

/// An array argument: any contiguous container of T, `{pointer, length}`, or nullptr where the C API takes NULL.
template <class T>
class Span {
    template <class Container>
    using Element = std::remove_pointer_t<decltype(std::data(std::declval<Container &>()))>;

public:
    constexpr Span(std::nullptr_t) noexcept {}

    constexpr Span(T *data, std::size_t size) noexcept : data_(data), size_(size), given_(true) {}

    template <class Container, std::enable_if_t<std::is_convertible_v<Element<Container> (*)[], T (*)[]>, int> = 0,
              std::enable_if_t<!std::is_same_v<std::decay_t<Container>, Span>, int> = 0>
    constexpr Span(Container &&container) noexcept : Span(std::data(container), std::size(container)) {}

    constexpr T *data() const noexcept { return data_; }
    constexpr std::size_t size() const noexcept { return size_; }

private:
    friend class Builder;
    friend class Solver;
    friend class TableBuilder;
    friend Status estimate(std::uint32_t, Span<const std::uint32_t>, Span<const std::uint32_t>,
                           std::uint64_t &) noexcept;

    // An empty container may hold a null pointer too, and must not pass for an argument that was left out.
    constexpr bool absent_or_sized(std::size_t size) const noexcept { return !given_ || size_ == size; }

    T *data_ = nullptr;
    std::size_t size_ = 0;
    bool given_ = false;
};

/// An argument of symbols: as Span, for either std::uint8_t or std::uint16_t. `Void` is `const void` for an input.
template <class Void>
class Symbols {
    using Byte = std::conditional_t<std::is_const_v<Void>, const std::uint8_t, std::uint8_t>;
    using Word = std::conditional_t<std::is_const_v<Void>, const std::uint16_t, std::uint16_t>;

public:
    constexpr Symbols(Byte *data, std::size_t size) noexcept : data_(data), size_(size), width_(1) {}
    constexpr Symbols(Word *data, std::size_t size) noexcept : data_(data), size_(size), width_(2) {}

    template <class Container, class Pointer = decltype(std::data(std::declval<Container &>())),
              std::enable_if_t<std::is_convertible_v<Pointer, Byte *> || std::is_convertible_v<Pointer, Word *>, int> = 0>
    constexpr Symbols(Container &&container) noexcept : Symbols(std::data(container), std::size(container)) {}

    constexpr Void *data() const noexcept { return data_; }
    constexpr std::size_t size() const noexcept { return size_; }
    /// The bytes of one symbol.
    constexpr std::size_t width() const noexcept { return width_; }

private:
    Void *data_;
    std::size_t size_, width_;
};

// Not part of the API.
namespace detail {

struct Free {
    void operator()(llhc_builder *builder) const noexcept { llhc_builder_free(builder); }
    void operator()(llhc_table_builder *builder) const noexcept { llhc_table_builder_free(builder); }
    void operator()(llhc_coder *coder) const noexcept { llhc_coder_free(coder); }
    void operator()(llhc_solver *solver) const noexcept { llhc_solver_free(solver); }
};

// Presents a cost and a window as C callbacks. An exception must not unwind through the library, so the first one is
// held until the C call returns, and the callables are left alone from then on.
template <class Value, class Cost, class Window>
class Callbacks {
    using Result = std::decay_t<std::invoke_result_t<Cost &, std::size_t, std::size_t, std::size_t>>;
    static_assert(std::is_same_v<Value, std::int64_t> || std::is_same_v<Value, double>,
                  "the total must be a std::int64_t or a double");
    static_assert(std::is_floating_point_v<Value> || std::is_integral_v<Result>,
                  "a cost that is not an integer needs a double total, or a tolerance");

public:
    Callbacks(Cost &cost, Window &window) noexcept : cost_(cost), window_(window) {}

    // Calls `call(cost, window, user)` with the arguments for the C API.
    template <class Call>
    Status run(Call call) {
        llhc_status status = LLHC_OK;
        if constexpr (std::is_null_pointer_v<Window>) {
            status = call(call_cost, nullptr, this);
        } else {
            status = call(call_cost, call_window, this);
        }
        return finish(status);
    }

    // Calls `call(cost, user)`, for a C call whose cost has no step.
    template <class Call>
    Status run_without_steps(Call call) {
        return finish(call(call_cost_without_step, this));
    }

private:
    Status finish(llhc_status status) const {
        if (thrown_) {
            std::rethrow_exception(thrown_);
        }
        return status;
    }

    static Value call_cost_without_step(void *user, std::size_t from, std::size_t to) noexcept {
        return call_cost(user, 0, from, to);
    }

    static Value call_cost(void *user, std::size_t step, std::size_t from, std::size_t to) noexcept {
        auto &self = *static_cast<Callbacks *>(user);
        // After an exception, a cost that overflows makes the library give up.
        using Limits = std::numeric_limits<Value>;
        Value value = Limits::has_infinity ? Limits::infinity() : (Limits::max)();
        self.guard([&] { value = static_cast<Value>(self.cost_(step, from, to)); });
        return value;
    }

    static void call_window(void *user, std::size_t step, std::size_t to, std::size_t *begin,
                            std::size_t *end) noexcept {
        auto &self = *static_cast<Callbacks *>(user);
        *begin = *end = 0;
        self.guard([&] {
            const auto [first, past_last] = self.window_(step, to);
            *begin = static_cast<std::size_t>(first);
            *end = static_cast<std::size_t>(past_last);
        });
    }

    template <class Action>
    void guard(Action action) noexcept {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
        try {
            if (!thrown_) {
                action();
            }
        } catch (...) {
            thrown_ = std::current_exception();
        }
#else
        action();
#endif
    }

    Cost &cost_;
    Window &window_;
    std::exception_ptr thrown_;
};

template <class Value, class Cost, class Window, class Call>
Status with_callbacks(Cost &cost, Window &window, Call call) {
    return Callbacks<Value, Cost, Window>(cost, window).run(call);
}

}  // namespace detail

/// See llhc_version.
inline std::uint32_t version() noexcept { return llhc_version(); }

/// Owns an llhc_builder. It can be moved, but not copied. `lengths` and `codes` are as long as `counts`.
class Builder {
public:
    /// An empty builder, as is one that was moved from or could not be made. Its calls fail with NULL_POINTER.
    Builder() noexcept = default;

    /// See llhc_builder_new.
    explicit Builder(std::size_t max_symbols) noexcept : handle_(llhc_builder_new(max_symbols)) {}

    /// See llhc_builder_init. The memory must outlast the builder.
    Builder(void *memory, std::size_t size, std::size_t max_symbols) noexcept
        : handle_(llhc_builder_init(memory, size, max_symbols)) {}

    /// See llhc_builder_size.
    static std::size_t memory_size(std::size_t max_symbols) noexcept { return llhc_builder_size(max_symbols); }

    /// False for an empty builder.
    explicit operator bool() const noexcept { return handle_ != nullptr; }

    /// The handle, for the C API. This object still owns it.
    llhc_builder *get() const noexcept { return handle_.get(); }

    /// See llhc_builder_set_engine.
    Status set_engine(std::uint32_t engine) noexcept { return llhc_builder_set_engine(get(), engine); }

    /// See llhc_build.
    Status build(Span<const std::uint32_t> counts, std::uint32_t max_length, std::uint32_t flags,
                 Span<std::uint8_t> lengths, Span<std::uint32_t> codes = nullptr) noexcept {
        return call(llhc_build, counts, max_length, flags, lengths, codes);
    }

    /// See llhc_build_bounded. The bounds are as long as `counts`, or `min_lengths` is nullptr.
    Status build_bounded(Span<const std::uint32_t> counts, Span<const std::uint8_t> min_lengths,
                         Span<const std::uint8_t> max_lengths, std::uint32_t flags, Span<std::uint8_t> lengths,
                         Span<std::uint32_t> codes = nullptr) noexcept {
        const std::size_t n = counts.size();
        if (!min_lengths.absent_or_sized(n) || max_lengths.size() != n || lengths.size() != n ||
            !codes.absent_or_sized(n)) {
            return error_wrong_length;
        }
        return llhc_build_bounded(get(), counts.data(), n, min_lengths.data(), max_lengths.data(), flags,
                                  lengths.data(), codes.data());
    }

    /// See llhc_build_u64.
    Status build(Span<const std::uint64_t> counts, std::uint32_t max_length, std::uint32_t flags,
                 Span<std::uint8_t> lengths, Span<std::uint64_t> codes = nullptr) noexcept {
        return call(llhc_build_u64, counts, max_length, flags, lengths, codes);
    }

    /// See llhc_build_f64.
    Status build(Span<const double> weights, std::uint32_t max_length, std::uint32_t flags, Span<std::uint8_t> lengths,
                 Span<std::uint64_t> codes = nullptr) noexcept {
        return call(llhc_build_f64, weights, max_length, flags, lengths, codes);
    }

    /// See llhc_build_radix.
    Status build_radix(Span<const std::uint64_t> counts, std::uint32_t radix, std::uint32_t max_length,
                       Span<std::uint8_t> lengths, Span<std::uint64_t> codes = nullptr) noexcept {
        return call(llhc_build_radix, counts, radix, max_length, lengths, codes);
    }

private:
    template <class Function, class Count, class Code>
    Status call(Function function, Span<const Count> counts, std::uint32_t first_option, std::uint32_t second_option,
                Span<std::uint8_t> lengths, Span<Code> codes) noexcept {
        if (lengths.size() != counts.size() || !codes.absent_or_sized(counts.size())) {
            return error_wrong_length;
        }
        return function(get(), counts.data(), counts.size(), first_option, second_option, lengths.data(), codes.data());
    }

    std::unique_ptr<llhc_builder, detail::Free> handle_;
};

/// Owns an llhc_table_builder. It can be moved, but not copied.
class TableBuilder {
public:
    /// An empty builder, as is one that was moved from or could not be made. Its calls fail with NULL_POINTER.
    TableBuilder() noexcept = default;

    /// See llhc_table_builder_new.
    TableBuilder(std::uint32_t format, std::uint32_t effort) noexcept
        : handle_(llhc_table_builder_new(format, effort)) {}

    /// See llhc_table_builder_init. The memory must outlast the builder.
    TableBuilder(void *memory, std::size_t size, std::uint32_t format, std::uint32_t effort) noexcept
        : handle_(llhc_table_builder_init(memory, size, format, effort)) {}

    /// See llhc_table_builder_size.
    static std::size_t memory_size(std::uint32_t format, std::uint32_t effort) noexcept {
        return llhc_table_builder_size(format, effort);
    }

    /// False for an empty builder.
    explicit operator bool() const noexcept { return handle_ != nullptr; }

    /// The handle, for the C API. This object still owns it.
    llhc_table_builder *get() const noexcept { return handle_.get(); }

    /// See llhc_table_builder_set_engine.
    Status set_engine(std::uint32_t engine) noexcept { return llhc_table_builder_set_engine(get(), engine); }

    /// See llhc_table_build. `lengths` is as long as `counts`, and so is `codes` unless it is nullptr. `table` is
    /// nullptr, or its length is the capacity.
    Status build(Span<const std::uint32_t> counts, std::uint32_t max_length, Span<std::uint8_t> lengths,
                 Span<std::uint32_t> codes, Span<std::uint8_t> table, llhc_bits &bits) noexcept {
        if (lengths.size() != counts.size() || !codes.absent_or_sized(counts.size())) {
            return error_wrong_length;
        }
        // An empty container is too small for a table, although its pointer may be null.
        std::uint8_t no_room = 0;
        return llhc_table_build(get(), counts.data(), counts.size(), max_length, lengths.data(), codes.data(),
                                table.given_ && table.size() == 0 ? &no_room : table.data(), table.size(), &bits);
    }

    /// See llhc_split. `n` is the alphabet, and `ends` has room for at least `symbols.size() / 16 + 1`.
    Status split(Span<const std::uint16_t> symbols, std::size_t n, std::size_t max_block, std::uint32_t block_bits,
                 Span<std::size_t> ends, std::size_t &found) noexcept {
        if (ends.size() <= symbols.size() / 16) {
            return error_wrong_length;
        }
        return llhc_split(get(), symbols.data(), symbols.size(), n, max_block, block_bits, ends.data(), &found);
    }

private:
    std::unique_ptr<llhc_table_builder, detail::Free> handle_;
};

/// See llhc_estimate. `more` is nullptr, or as long as `counts`.
inline Status estimate(std::uint32_t format, Span<const std::uint32_t> counts, Span<const std::uint32_t> more,
                       std::uint64_t &bits) noexcept {
    if (!more.absent_or_sized(counts.size())) {
        return error_wrong_length;
    }
    return llhc_estimate(format, counts.data(), more.data(), counts.size(), &bits);
}

/// See llhc_count. The length of `counts` is the alphabet.
inline Status count(Symbols<const void> symbols, Span<std::uint32_t> counts) noexcept {
    return llhc_count(symbols.data(), symbols.size(), symbols.width(), counts.data(), counts.size());
}

/// See llhc_compress_bound.
inline std::size_t compress_bound(std::size_t count, std::size_t width) noexcept {
    return llhc_compress_bound(count, width);
}

/// See llhc_compressed_info.
inline Status compressed_info(Span<const std::uint8_t> message, std::size_t &count, std::size_t &width) noexcept {
    return llhc_compressed_info(message.data(), message.size(), &count, &width);
}

/// Owns an llhc_coder. It can be moved, but not copied. The length of `bytes` is their size or capacity.
class Coder {
public:
    /// An empty coder, as is one that was moved from or could not be made. Its calls fail with NULL_POINTER.
    Coder() noexcept = default;

    /// See llhc_coder_new.
    explicit Coder(std::size_t max_symbols) noexcept : handle_(llhc_coder_new(max_symbols)) {}

    /// See llhc_coder_init. The memory must outlast the coder.
    Coder(void *memory, std::size_t size, std::size_t max_symbols) noexcept
        : handle_(llhc_coder_init(memory, size, max_symbols)) {}

    /// See llhc_coder_size.
    static std::size_t memory_size(std::size_t max_symbols) noexcept { return llhc_coder_size(max_symbols); }

    /// False for an empty coder.
    explicit operator bool() const noexcept { return handle_ != nullptr; }

    /// The handle, for the C API. This object still owns it.
    llhc_coder *get() const noexcept { return handle_.get(); }

    /// See llhc_coder_set_engine.
    Status set_engine(std::uint32_t engine) noexcept { return llhc_coder_set_engine(get(), engine); }

    /// See llhc_coder_set_code.
    Status set_code(Span<const std::uint8_t> lengths, std::uint32_t flags) noexcept {
        return llhc_coder_set_code(get(), lengths.data(), lengths.size(), flags);
    }

    /// See llhc_encode.
    Status encode(Symbols<const void> symbols, Span<std::uint8_t> bytes, std::uint64_t &position) noexcept {
        return llhc_encode(get(), symbols.data(), symbols.size(), symbols.width(), bytes.data(), bytes.size(),
                           &position);
    }

    /// See llhc_decode. Without `found`, it is an error if the bytes end before `symbols` is full.
    Status decode(Span<const std::uint8_t> bytes, std::uint64_t &position, Symbols<void> symbols,
                  std::size_t *found = nullptr) noexcept {
        return llhc_decode(get(), bytes.data(), bytes.size(), &position, symbols.data(), symbols.size(),
                           symbols.width(), found);
    }

    /// See llhc_compress.
    Status compress(Symbols<const void> symbols, Span<std::uint8_t> bytes, std::size_t &size) noexcept {
        return llhc_compress(get(), symbols.data(), symbols.size(), symbols.width(), bytes.data(), bytes.size(), &size);
    }

    /// See llhc_decompress. `symbols` has the message's count and width.
    Status decompress(Span<const std::uint8_t> message, Symbols<void> symbols) noexcept {
        return llhc_decompress(get(), message.data(), message.size(), symbols.data(), symbols.size(), symbols.width());
    }

private:
    std::unique_ptr<llhc_coder, detail::Free> handle_;
};

/// See llhc_codes. `codewords` is as long as `lengths`.
inline Status codes(Span<const std::uint8_t> lengths, std::uint32_t flags, Span<std::uint32_t> codewords) noexcept {
    if (codewords.size() != lengths.size()) {
        return error_wrong_length;
    }
    return llhc_codes(lengths.data(), lengths.size(), flags, codewords.data());
}

/// See llhc_completeness.
inline Status completeness(Span<const std::uint8_t> lengths, std::uint32_t &result) noexcept {
    return llhc_completeness(lengths.data(), lengths.size(), &result);
}

/// See llhc_cost. `lengths` is as long as `counts`.
inline Status cost(Span<const std::uint32_t> counts, Span<const std::uint8_t> lengths, std::uint64_t &bits) noexcept {
    if (lengths.size() != counts.size()) {
        return error_wrong_length;
    }
    return llhc_cost(counts.data(), lengths.data(), counts.size(), &bits);
}

/// See llhc_cost_checked. `lengths` is as long as `counts`.
inline Status cost_checked(Span<const std::uint32_t> counts, Span<const std::uint8_t> lengths,
                           std::uint64_t &bits) noexcept {
    return lengths.size() != counts.size() ? error_wrong_length
                                           : llhc_cost_checked(counts.data(), lengths.data(), counts.size(), &bits);
}

/// Owns an llhc_solver. It can be moved, but not copied.
class Solver {
public:
    /// An empty solver, as is one that was moved from or could not be made. Its calls fail with NULL_POINTER.
    Solver() noexcept = default;

    /// See llhc_solver_new.
    explicit Solver(std::size_t max_nodes) noexcept : handle_(llhc_solver_new(max_nodes)) {}

    /// False for an empty solver.
    explicit operator bool() const noexcept { return handle_ != nullptr; }

    /// The handle, for the C API. This object still owns it.
    llhc_solver *get() const noexcept { return handle_.get(); }

    /// See llhc_monge_i64 if `total` is a std::int64_t, and llhc_monge_f64 if it is a double.
    ///
    /// `cost(step, from, to)` returns a number. `window` is nullptr, or `window(step, to)` returns the pair of `begin`
    /// and `end`. `path` is nullptr, or has `steps + 1` nodes.
    ///
    /// If a callable throws, neither is called again, and the exception is rethrown once the library has returned.
    /// The solver stays usable and `total` is untouched, but `path` may have been overwritten.
    template <class Cost, class Window, class Value>
    Status monge(std::size_t nodes, std::size_t steps, Cost &&cost, Window &&window, Span<std::size_t> path,
                 Value &total) {
        if (!path.absent_or_sized(steps + 1) || path.given_ != (path.size() > 0)) {  // `steps + 1` can wrap to 0.
            return error_wrong_length;
        }
        Value found{};
        const Status status = detail::with_callbacks<Value>(cost, window, [&](auto... callbacks) {
            if constexpr (std::is_same_v<Value, double>) {
                return llhc_monge_f64(get(), nodes, steps, callbacks..., path.data(), &found);
            } else {
                return llhc_monge_i64(get(), nodes, steps, callbacks..., path.data(), &found);
            }
        });
        if (status.ok()) {
            total = found;
        }
        return status;
    }

    /// See llhc_partition_f64. `cost(from, to)` returns a number. `ends` has room for at least `parts`, or with
    /// LLHC_ANY_PARTS for `n / min_size`.
    ///
    /// If `cost` throws, it is not called again, and the exception is rethrown once the library has returned. The
    /// solver stays usable, and `found` and `total` are untouched.
    template <class Cost>
    Status partition(std::size_t n, std::size_t parts, std::size_t min_size, std::size_t max_size, Cost &&cost,
                     Span<std::size_t> ends, std::size_t &found, double &total) {
        if (ends.size() < (parts != LLHC_ANY_PARTS ? parts : n / (min_size > 0 ? min_size : 1))) {
            return error_wrong_length;
        }
        auto of_any_step = [&](std::size_t, std::size_t from, std::size_t to) { return cost(from, to); };
        auto no_window = nullptr;
        detail::Callbacks<double, decltype(of_any_step), std::nullptr_t> adapter(of_any_step, no_window);
        // After an exception the cost is infinite, so the call fails and writes nothing.
        return adapter.run_without_steps([&](auto... callback) {
            return llhc_partition_f64(get(), n, parts, min_size, max_size, callback..., ends.data(), &found, &total);
        });
    }

    /// See llhc_means. `cluster_of_point` is as long as `positions`, and so is `weights` unless it is nullptr. The
    /// length of `centers` is `k`.
    Status means(Span<const double> positions, Span<const double> weights, Span<std::uint32_t> cluster_of_point,
                 Span<double> centers, std::size_t &found, double &total) noexcept {
        if (!weights.absent_or_sized(positions.size()) || cluster_of_point.size() != positions.size()) {
            return error_wrong_length;
        }
        return llhc_means(get(), positions.data(), weights.data(), positions.size(), centers.size(),
                          cluster_of_point.data(), centers.data(), &found, &total);
    }

    /// See llhc_medians. `weights` is nullptr, or as long as `positions`. The length of `centers` is `k`.
    Status medians(Span<const double> positions, Span<const double> weights, std::uint32_t flags,
                   Span<std::size_t> centers, double &total) noexcept {
        if (!weights.absent_or_sized(positions.size())) {
            return error_wrong_length;
        }
        return llhc_medians(get(), positions.data(), weights.data(), positions.size(), centers.size(), flags,
                            centers.data(), &total);
    }

    /// See llhc_paging. `round_of_cell` is as long as `probabilities`.
    Status paging(Span<const double> probabilities, std::size_t rounds, Span<std::uint32_t> round_of_cell,
                  double &total) noexcept {
        if (round_of_cell.size() != probabilities.size()) {
            return error_wrong_length;
        }
        return llhc_paging(get(), probabilities.data(), probabilities.size(), rounds, round_of_cell.data(), &total);
    }

private:
    std::unique_ptr<llhc_solver, detail::Free> handle_;
};

/// See llhc_monge_check_i64. The callables are those of Solver::monge. If one throws, `violation` is untouched.
template <class Cost, class Window>
Status monge_check(std::size_t nodes, std::size_t steps, Cost &&cost, Window &&window, llhc_violation &violation) {
    llhc_violation found{};
    const Status status = detail::with_callbacks<std::int64_t>(
        cost, window, [&](auto... callbacks) { return llhc_monge_check_i64(nodes, steps, callbacks..., &found); });
    if (status.ok()) {
        violation = found;
    }
    return status;
}

/// The same for llhc_monge_check_f64.
template <class Cost, class Window>
Status monge_check(std::size_t nodes, std::size_t steps, Cost &&cost, Window &&window, double tolerance,
                   llhc_violation &violation) {
    llhc_violation found{};
    const Status status = detail::with_callbacks<double>(cost, window, [&](auto... callbacks) {
        return llhc_monge_check_f64(nodes, steps, callbacks..., tolerance, &found);
    });
    if (status.ok()) {
        violation = found;
    }
    return status;
}

}  // namespace llhc

#endif  // LLHC_HPP
