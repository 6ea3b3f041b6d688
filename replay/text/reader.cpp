#include "replay/text/reader.hpp"

#include <fmt/core.h>

#include <utility>

#include "replay/text/parser.hpp"

namespace ochre::replay {
namespace {

using text::Node;
using text::NodeId;
using Kind = Node::Kind;

// Ctrl-C is noticed between calls, so the work for one call has to be bounded.
constexpr std::uint64_t kMaxRoundsWithoutCall = std::uint64_t{1} << 26;

/// Runs the parser's trees.
class Reader final : public CallReader {
public:
    explicit Reader(io::ByteSource& source) : parser_(source) {}

    const Call* next() override {
        rounds_ = 0;
        for (NodeId id = next_statement(); id != 0; id = next_statement()) {
            const Node& node = parser_[id];
            line_ = node.line;
            if (node.kind == Kind::kCall) return make_call(node);
            if (node.kind == Kind::kLet) {
                variables_[node.slot] = number(node.first_child);
            } else {
                loops_.push_back({id, 0, repeat_count(node), 0});
            }
        }
        return nullptr;
    }

    std::string place() const override { return fmt::format(":{}", line_ != 0 ? line_ : parser_.line()); }

private:
    struct Loop {
        NodeId repeat;
        std::int64_t started;
        std::int64_t count;
        NodeId next;
    };

    NodeId next_statement() {
        while (!loops_.empty()) {
            Loop& loop = loops_.back();
            if (loop.next != 0) return std::exchange(loop.next, parser_[loop.next].next);
            if (loop.started == loop.count) {
                loops_.pop_back();
            } else {
                loop.next = start_round(parser_[loop.repeat], loop.started++);
            }
        }
        line_ = 0;
        return parser_.next_statement();
    }

    std::int64_t repeat_count(const Node& repeat) {
        const Value count = number(repeat.first_child);
        if (count.as_real() < 0 || count.as_real() != static_cast<double>(count.as_integer())) {
            throw Refusal(fmt::format("repeat takes a whole number from 0, not {}", count.as_real()));
        }
        return count.as_integer();
    }

    /// Returns the first node of the body.
    NodeId start_round(const Node& repeat, std::int64_t round) {
        if (++rounds_ > kMaxRoundsWithoutCall) throw Refusal("over the limit of 67,108,864 repeats without a call");
        variables_[repeat.slot] = Value::of(round);
        return parser_[repeat.first_child].next;
    }

    const Call* make_call(const Node& node) {
        call_.name = node.callee->first;
        call_.function = node.callee->second;
        call_.number = calls_++;
        takes_memory_ = call_.function->takes_memory();
        call_.line = node.line;
        call_.thread = node.value.integer;
        call_.inserted = node.inserted;
        call_.byte_storage.clear();
        call_.number_storage.clear();
        call_.result = argument(node.first_child);
        std::size_t index = 0;
        for (NodeId id = parser_[node.first_child].next; id != 0 && index < kMaxArguments; id = parser_[id].next) {
            call_.arguments[index++] = argument(id);
        }
        for (; index < call_.function->arity; ++index) call_.arguments[index] = {};
        return &call_;
    }

    Value argument(NodeId id) {
        const Node& node = parser_[id];
        if (node.kind == Kind::kConstant) return node.value;
        if (node.kind == Kind::kChoice) return argument(chosen(node));
        if (node.kind == Kind::kString) {
            Value bytes = call_.start_bytes();
            const std::string& text = parser_.string_of(node);
            call_.byte_storage.insert(call_.byte_storage.end(), text.begin(), text.end());
            bytes.size = text.size();
            return bytes;
        }
        if (node.kind != Kind::kArray && node.kind != Kind::kTypedArray) return number(id);
        if (takes_memory_) {
            Value bytes = call_.start_bytes();
            append_item(id);
            bytes.size = call_.byte_storage.size() - bytes.integer;
            return bytes;
        }
        Value numbers = call_.start_numbers();
        append_items(node.first_child);
        numbers.size = call_.number_storage.size() - numbers.integer;
        return numbers;
    }

    void append_items(NodeId first) {
        for (NodeId id = first; id != 0; id = parser_[id].next) append_item(id);
    }

    void append_item(NodeId id) {
        const Node& node = parser_[id];
        switch (node.kind) {
            case Kind::kLet:
                variables_[node.slot] = number(node.first_child);
                break;
            case Kind::kRepeat:
                for (std::int64_t i = 0, count = repeat_count(node); i < count; ++i) append_items(start_round(node, i));
                break;
            case Kind::kString:
                for (const char byte : parser_.string_of(node))
                    append(Value::of(std::int64_t{byte}), text::find_cast("GLbyte"));
                break;
            case Kind::kArray:
                append_items(node.first_child);
                break;
            case Kind::kTypedArray: {
                const text::Operator* outer = std::exchange(element_type_, node.element_type);
                append_items(node.first_child);
                element_type_ = outer;
                break;
            }
            case Kind::kChoice:
                append_item(chosen(node));
                break;
            default:
                append(number(id), element_type_);
        }
    }

    /// Most calls give their arrays a type themselves, and a cast then changes nothing.
    void append(Value number, const text::Operator* type) {
        if (!takes_memory_) return call_.append_number(number.as_real());
        if (type == nullptr) {
            throw Refusal(fmt::format("{} needs the type of its numbers, as in (GLfloat[]){{1, 2, 3}}", call_.name));
        }
        if (call_.byte_storage.size() >= kMaxBlobBytes) throw Refusal("an array is over the limit of 256 MiB");
        type->store(number, call_.byte_storage);
    }

    NodeId chosen(const Node& choice) {
        const NodeId if_true = parser_[choice.first_child].next;
        return number(choice.first_child).as_real() != 0 ? if_true : parser_[if_true].next;
    }

    Value number(NodeId id) {
        const Node& node = parser_[id];
        if (node.kind == Kind::kVariable) return variables_[node.slot];
        if (node.kind == Kind::kConstant && node.value.is_number()) return node.value;
        if (node.kind == Kind::kChoice) return number(chosen(node));
        if (node.kind != Kind::kOperation) throw Refusal("expected a number, not an array, a string or '?'");
        std::array<Value, 3> operands;
        std::size_t count = 0;
        for (NodeId child = node.first_child; child != 0; child = parser_[child].next)
            operands[count++] = number(child);
        return node.operation(operands[0], operands[1], operands[2]);
    }

    text::Parser parser_;
    std::array<Value, text::kMaxVariables> variables_;
    std::vector<Loop> loops_;
    Call call_;
    bool takes_memory_ = false;
    const text::Operator* element_type_ = nullptr;  ///< Of the innermost cast round the items being read.
    std::uint64_t calls_ = 0;
    std::uint64_t rounds_ = 0;
    std::uint64_t line_ = 0;  ///< Of the statement being run; 0 while parsing.
};

}  // namespace

std::unique_ptr<CallReader> open_text(io::ByteSource& source) { return std::make_unique<Reader>(source); }

}  // namespace ochre::replay
