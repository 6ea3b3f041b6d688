// One call of a trace, whichever format it came from.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ochre::replay {

inline constexpr std::size_t kMaxArguments = 12;
inline constexpr std::uint64_t kMaxBlobBytes = std::uint64_t{256} << 20;
inline constexpr std::uint64_t kMaxArrayNumbers = std::uint64_t{1} << 24;

/// These stand for a call's number in the marks of work that no call asked for: the first clear of a window, and the
/// frame that ends a trace without swaps.
inline constexpr std::uint32_t kNewWindow = 0xFFFFFFFE;
inline constexpr std::uint32_t kEndOfTrace = 0xFFFFFFFF;

/// Why the call at hand cannot be read or played. Whoever catches it adds the place.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Enums, handles and pointers without data are integers. Arrays and structures are flattened into numbers.
struct Value {
    enum class Kind : std::uint8_t { kMissing, kInteger, kReal, kBytes, kNumbers };

    Kind kind = Kind::kMissing;
    std::uint32_t size = 0;  ///< Of bytes or numbers.
    union {
        std::int64_t integer = 0;  ///< For bytes and numbers, where they start in the call's storage.
        double real;
    };

    static Value of(std::int64_t integer) { return {Kind::kInteger, 0, {integer}}; }
    static Value of(double real) {
        Value value{Kind::kReal};
        value.real = real;
        return value;
    }

    bool is_number() const { return kind == Kind::kInteger || kind == Kind::kReal; }
    bool has_data() const { return kind == Kind::kBytes || kind == Kind::kNumbers; }
    double as_real() const { return kind == Kind::kReal ? real : static_cast<double>(integer); }
    std::int64_t as_integer() const { return kind == Kind::kReal ? truncate(real) : integer; }

    /// As C converts, but 0 where C leaves the result undefined.
    static std::int64_t truncate(double real) {
        return real > -9e18 && real < 9e18 ? static_cast<std::int64_t>(real) : 0;
    }
};

struct Function;

/// Readers use their calls again and again, so the storage stops growing once the largest call has been seen.
struct Call {
    const Function* function = nullptr;
    std::string_view name;  ///< As the trace spells it. Lives as long as the reader.
    std::uint64_t number = 0;
    std::uint64_t line = 0;  ///< In a text trace; otherwise 0.
    std::uint64_t thread = 0;
    bool inserted = false;  ///< By apitrace, which calls it fake: the program did not make it.
    std::array<Value, kMaxArguments> arguments;
    Value result;
    std::vector<std::uint8_t> byte_storage;
    std::vector<double> number_storage;

    /// Empty for a value of another kind.
    std::span<const std::uint8_t> bytes(const Value& value) const {
        if (value.kind != Value::Kind::kBytes) return {};
        return std::span(byte_storage).subspan(value.integer, value.size);
    }
    std::span<const double> numbers(const Value& value) const {
        if (value.kind != Value::Kind::kNumbers) return {};
        return std::span(number_storage).subspan(value.integer, value.size);
    }

    /// Starts a value of bytes, aligned for any GL type. The reader appends to byte_storage and sets the size.
    Value start_bytes() {
        byte_storage.resize((byte_storage.size() + 7) & ~std::size_t{7});
        return {Value::Kind::kBytes, 0, {static_cast<std::int64_t>(byte_storage.size())}};
    }
    Value start_numbers() const {
        return {Value::Kind::kNumbers, 0, {static_cast<std::int64_t>(number_storage.size())}};
    }
    void append_number(double number_to_add) {
        if (number_storage.size() >= kMaxArrayNumbers)
            throw Refusal("an array is over the limit of 16,777,216 numbers");
        number_storage.push_back(number_to_add);
    }
};

class CallReader {
public:
    virtual ~CallReader() = default;

    /// The next call, valid until the one after it is asked for; null at the end. Throws Refusal.
    virtual const Call* next() = 0;

    /// What follows the file's name in a message about the latest call: ":12", ": call 3051".
    virtual std::string place() const = 0;

    /// After the end: whether the trace stopped in the middle of a call.
    virtual bool cut_short() const { return false; }
};

}  // namespace ochre::replay
