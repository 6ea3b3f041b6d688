#include "replay/apitrace/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <deque>
#include <utility>

#include "replay/functions.hpp"

namespace ochre::replay {
namespace {

constexpr std::uint64_t kNewestVersion = 6;
constexpr std::uint64_t kMaxSignatureId = 1 << 20;
constexpr std::size_t kMaxOpenCalls = 1024;
constexpr std::size_t kMaxNameBytes = 256;
constexpr int kMaxNesting = 32;
constexpr std::uint64_t kMaxCredibleBlobBytes = std::uint64_t{1} << 36;
constexpr std::uint64_t kFakeFlag = 1;

enum class Event : std::uint8_t { kEnter, kLeave };
enum class Detail : std::uint8_t { kEnd, kArgument, kResult, kThread, kBacktrace, kFlags };
enum class Type : std::uint8_t {
    kNull,
    kFalse,
    kTrue,
    kNegative,
    kPositive,
    kFloat,
    kDouble,
    kString,
    kBlob,
    kEnum,
    kBitmask,
    kArray,
    kStruct,
    kOpaque,
    kRepresentation,
    kWideString,
};

struct EndOfData {};

[[noreturn]] void damaged(std::string_view what, std::uint64_t value) {
    throw Refusal(fmt::format("damaged trace: {} {}", what, value));
}

/// The basic types of the format. Throws EndOfData.
class Input {
public:
    explicit Input(io::ByteSource& source) : source_(source) {}

    bool at_end() { return at_ == end_ && !refill(); }

    std::uint8_t byte() {
        if (at_end()) [[unlikely]]
            throw EndOfData{};
        return *at_++;
    }

    std::uint64_t uint() {
        std::uint64_t value = 0;
        for (unsigned shift = 0; shift < 70; shift += 7) {
            const std::uint8_t part = byte();
            value |= std::uint64_t{part & 0x7FU} << shift;
            if (part < 0x80) return value;
        }
        damaged("an integer of more bytes than", 10);
    }

    template <typename T>
    T real() {
        T value;
        if (static_cast<std::size_t>(end_ - at_) >= sizeof value) [[likely]] {
            std::memcpy(&value, at_, sizeof value);
            at_ += sizeof value;
        } else {
            for (std::size_t i = 0; i < sizeof value; ++i) reinterpret_cast<std::uint8_t*>(&value)[i] = byte();
        }
        return value;
    }

    /// Hands over the next `count` bytes piece by piece, so that a false length takes no memory.
    template <typename Take>
    void bytes(std::uint64_t count, Take take) {
        while (count != 0) {
            if (at_end()) throw EndOfData{};
            const auto size = std::min<std::uint64_t>(count, end_ - at_);
            take(at_, at_ + size);
            at_ += size;
            count -= size;
        }
    }

    /// Returns its length.
    std::uint64_t skip_string() {
        const std::uint64_t length = uint();
        bytes(length, [](auto, auto) {});
        return length;
    }

private:
    bool refill() {
        const io::Bytes chunk = source_.next();
        at_ = chunk.data();
        end_ = at_ + chunk.size();
        return !chunk.empty();
    }

    io::ByteSource& source_;
    const std::uint8_t* at_ = nullptr;
    const std::uint8_t* end_ = nullptr;
};

/// A signature is spelled out where its number first appears. A default-made `T` stands for one not yet seen.
template <typename T>
T& signature(std::vector<T>& table, std::uint64_t id) {
    if (id >= table.size()) [[unlikely]] {
        if (id >= kMaxSignatureId) damaged("signature number", id);
        table.resize(id + 1);
    }
    return table[id];
}

class Reader final : public CallReader {
public:
    explicit Reader(io::ByteSource& source) : in_(source) {
        try {
            version_ = in_.uint();
            if (version_ > kNewestVersion) {
                throw Refusal(
                    fmt::format("apitrace format {} is not supported, only 0 to {}", version_, kNewestVersion));
            }
            if (version_ >= 6) {
                has_flags_ = in_.uint() >= 6;  // The version that it was recorded in, before any rewriting.
                while (in_.skip_string() != 0) in_.skip_string();
            }
        } catch (const EndOfData&) {
            throw Refusal("the trace ends before its first call");
        }
    }

    const Call* next() override {
        try {
            while (!in_.at_end()) {
                const auto event = static_cast<Event>(in_.byte());
                if (event == Event::kLeave) return leave();
                if (event != Event::kEnter) damaged("event type", static_cast<unsigned>(event));
                enter();
            }
            cut_short_ = open_ != 0;
        } catch (const EndOfData&) {
            cut_short_ = true;
        }
        return nullptr;
    }

    std::string place() const override { return fmt::format(": call {}", latest_); }
    bool cut_short() const override { return cut_short_; }

private:
    struct CallSignature {
        const Function* function = nullptr;
        std::string_view name;
    };
    struct Shape {
        bool seen = false;
        std::uint64_t members = 0;
    };

    void enter() {
        latest_ = next_number_++;
        if (open_ == calls_.size()) {
            if (open_ == kMaxOpenCalls) damaged("calls that never return:", open_);
            calls_.push_back(std::make_unique<Call>());
        }
        Call& call = *calls_[open_++];
        call.number = latest_;
        call.thread = version_ >= 4 ? in_.uint() : 0;
        CallSignature& known = signature(functions_, in_.uint());
        if (known.function == nullptr) [[unlikely]]
            known = read_call_signature();
        call.function = known.function;
        call.name = known.name;
        for (std::size_t i = 0; i < known.function->arity; ++i) call.arguments[i].kind = Value::Kind::kMissing;
        call.result.kind = Value::Kind::kMissing;
        call.inserted = false;
        call.byte_storage.clear();
        call.number_storage.clear();
        read_details(call);
        // Older formats have no flag, but a pointer call with data has always been apitrace's own.
        if (!has_flags_ && !call.byte_storage.empty()) call.inserted |= call.name.find("Pointer") != call.name.npos;
    }

    const Call* leave() {
        const std::uint64_t number = in_.uint();
        std::size_t index = open_;
        while (index != 0 && calls_[index - 1]->number != number) --index;
        if (index == 0) damaged("return from unknown call", number);
        std::swap(calls_[index - 1], calls_[--open_]);
        latest_ = number;
        read_details(*calls_[open_]);
        return calls_[open_].get();
    }

    CallSignature read_call_signature() {
        const std::uint64_t length = in_.uint();
        if (length > kMaxNameBytes) damaged("a function's name of length", length);
        std::string& name = names_.emplace_back();
        in_.bytes(length, [&name](auto begin, auto end) { name.append(begin, end); });
        std::ranges::replace_if(
            name, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
        for (std::uint64_t count = in_.uint(); count != 0; --count) in_.skip_string();
        return {&find_function(name), name};
    }

    void read_details(Call& call) {
        for (;;) {
            const auto detail = static_cast<Detail>(in_.byte());
            if (detail == Detail::kEnd) return;
            if (detail == Detail::kArgument) {
                const std::uint64_t index = in_.uint();
                const Value value = read_value(call, 0);
                if (index < kMaxArguments) call.arguments[index] = value;
            } else {
                read_rare_detail(call, detail);
            }
        }
    }

    void read_rare_detail(Call& call, Detail detail) {
        switch (detail) {
            case Detail::kResult:
                call.result = read_value(call, 0);
                break;
            case Detail::kThread:
                call.thread = in_.uint();
                break;
            case Detail::kFlags:
                call.inserted = (in_.uint() & kFakeFlag) != 0;
                break;
            case Detail::kBacktrace:
                for (std::uint64_t count = in_.uint(); count != 0; --count) skip_frame();
                break;
            default:
                damaged("call detail", static_cast<unsigned>(detail));
        }
    }

    void skip_frame() {
        if (std::exchange(signature(frames_, in_.uint()).seen, true)) return;
        // Details 1 to 3 are names, 4 and 5 numbers.
        while (const std::uint8_t detail = in_.byte()) {
            if (detail > 5) damaged("backtrace detail", detail);
            detail <= 3 ? in_.skip_string() : in_.uint();
        }
    }

    Value read_value(Call& call, int depth) {
        const auto type = static_cast<Type>(in_.byte());
        if (type == Type::kFloat) return Value::of(double{in_.real<float>()});
        return read_other_value(call, type, depth);
    }

    Value read_other_value(Call& call, Type type, int depth) {
        if (depth > kMaxNesting) damaged("values nested deeper than", kMaxNesting);
        switch (type) {
            case Type::kNull:
            case Type::kFalse:
                return Value::of(std::int64_t{0});
            case Type::kTrue:
                return Value::of(std::int64_t{1});
            case Type::kNegative:
                return Value::of(static_cast<std::int64_t>(0 - in_.uint()));
            case Type::kPositive:
            case Type::kOpaque:
                return Value::of(static_cast<std::int64_t>(in_.uint()));
            case Type::kDouble:
                return Value::of(in_.real<double>());
            case Type::kString:
            case Type::kBlob:
                return read_bytes(call);
            case Type::kEnum:
                return read_enum(call, depth);
            case Type::kBitmask:
                return read_bitmask();
            case Type::kArray:
                return read_numbers(call, in_.uint(), depth);
            case Type::kStruct:
                return read_numbers(call, read_struct_signature(), depth);
            case Type::kRepresentation:
                read_value(call, depth + 1);
                return read_value(call, depth + 1);
            case Type::kWideString:
                for (std::uint64_t count = in_.uint(); count != 0; --count) in_.uint();
                return {};
            default:
                damaged("value type", static_cast<unsigned>(type));
        }
    }

    Value read_bytes(Call& call) {
        const std::uint64_t size = in_.uint();
        if (size > kMaxBlobBytes || call.byte_storage.size() > kMaxBlobBytes) {
            if (size > kMaxCredibleBlobBytes) {
                throw Refusal(fmt::format("{} has a blob of {} bytes, over the limit of 256 MiB", call.name, size));
            }
            in_.bytes(size, [](auto, auto) {});
            return {};  // The call is then without its data, and the rest of the trace plays.
        }
        Value value = call.start_bytes();
        value.size = size;
        in_.bytes(size,
                  [&call](auto begin, auto end) { call.byte_storage.insert(call.byte_storage.end(), begin, end); });
        return value;
    }

    Value read_enum(Call& call, int depth) {
        const std::uint64_t id = in_.uint();
        if (version_ < 3) {  // A signature was one name and its value.
            if (signature(old_enums_, id).kind == Value::Kind::kMissing) {
                in_.skip_string();
                const Value value = Value::of(read_value(call, depth + 1).as_integer());
                old_enums_[id] = value;
            }
            return old_enums_[id];
        }
        if (!std::exchange(signature(enums_, id).seen, true)) {
            for (std::uint64_t count = in_.uint(); count != 0; --count) {
                in_.skip_string();
                read_value(call, depth + 1);
            }
        }
        return read_value(call, depth + 1);
    }

    Value read_bitmask() {
        if (!std::exchange(signature(bitmasks_, in_.uint()).seen, true)) {
            for (std::uint64_t count = in_.uint(); count != 0; --count) {
                in_.skip_string();
                in_.uint();
            }
        }
        return Value::of(static_cast<std::int64_t>(in_.uint()));
    }

    std::uint64_t read_struct_signature() {
        Shape& shape = signature(structs_, in_.uint());
        if (!std::exchange(shape.seen, true)) {
            in_.skip_string();
            shape.members = in_.uint();
            for (std::uint64_t i = 0; i < shape.members; ++i) in_.skip_string();
        }
        return shape.members;
    }

    /// Other arrays of blobs, such as the strings of a shader, are never read.
    static bool joins_blobs(const Call& call) { return call.name.starts_with("glMultiDrawElements"); }

    /// Moves the latest blob to the end of those before it, over the gap that aligned it.
    static void join(Call& call, Value& blobs, const Value& latest) {
        if (!blobs.has_data()) {
            blobs = latest;
            return;
        }
        const auto start = call.byte_storage.begin();
        call.byte_storage.erase(start + blobs.integer + blobs.size, start + latest.integer);
        blobs.size += latest.size;
    }

    Value read_numbers(Call& call, std::uint64_t count, int depth) {
        Value all = call.start_numbers();
        const auto is_full = [&call] { return call.number_storage.size() == kMaxArrayNumbers; };
        Value blobs;
        for (; count != 0; --count) {
            const Value item = read_value(call, depth + 1);
            if (item.kind == Value::Kind::kBytes && joins_blobs(call)) join(call, blobs, item);
            if (item.kind == Value::Kind::kNumbers || is_full()) continue;
            call.append_number(item.is_number() ? item.as_real() : 0);
        }
        if (blobs.has_data()) return blobs;
        if (is_full()) return {};  // Such as a large feedback buffer, which replay does not read.
        all.size = call.number_storage.size() - all.integer;
        return all;
    }

    Input in_;
    std::uint64_t version_ = 0;
    bool has_flags_ = false;
    std::deque<std::string> names_;
    std::vector<CallSignature> functions_;
    std::vector<Shape> enums_, bitmasks_, structs_, frames_;
    std::vector<Value> old_enums_;
    std::vector<std::unique_ptr<Call>> calls_;  ///< The first `open_` have been entered and not left.
    std::size_t open_ = 0;
    std::uint64_t next_number_ = 0;
    std::uint64_t latest_ = 0;
    bool cut_short_ = false;
};

}  // namespace

std::unique_ptr<CallReader> open_apitrace(io::ByteSource& source) { return std::make_unique<Reader>(source); }

}  // namespace ochre::replay
