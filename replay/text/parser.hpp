// Text to trees, one top-level statement at a time, so that memory does not grow with the file.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "replay/functions.hpp"
#include "replay/text/lexer.hpp"
#include "replay/text/operators.hpp"

namespace ochre::replay::text {

inline constexpr std::size_t kMaxVariables = 256;

/// A place in the parser's nodes; 0 is none.
using NodeId = std::uint32_t;

struct Node {
    enum class Kind : std::uint8_t {
        kConstant,    ///< `value`, which is missing for apitrace's "?".
        kVariable,    ///< `slot`
        kOperation,   ///< `operation` on the children.
        kChoice,      ///< Condition, then both sides of "?:".
        kString,      ///< See Parser::string_of.
        kArray,       ///< Items: values, arrays, lets and repeats.
        kTypedArray,  ///< The same, after a cast to an array of `element_type`.
        kLet,         ///< The child's value goes to `slot`.
        kRepeat,      ///< The count, then items or statements; the counter is in `slot`.
        kCall,  ///< `callee`; the result (a missing constant unless pasted), then arguments. `value` is the thread.
    };
    using Callee = std::pair<const std::string, const Function*>;

    Kind kind = Kind::kConstant;
    std::uint8_t slot = 0;
    std::uint8_t height = 1;
    bool inserted = false;  ///< A call that apitrace's comment marks as fake.
    NodeId first_child = 0;
    NodeId next = 0;
    std::uint32_t line = 0;
    Value value;
    union {
        Operation operation = nullptr;
        const Callee* callee;
        const Operator* element_type;
    };
};

/// Throws Refusal.
class Parser {
public:
    explicit Parser(io::ByteSource& source) : lexer_(source) {}

    /// Forgets the nodes of the statement before. Returns 0 at the end of the file.
    NodeId next_statement();

    const Node& operator[](NodeId id) const { return nodes_[id]; }
    std::uint64_t line() const { return lexer_.token().line; }

    /// The bytes of a kString node.
    const std::string& string_of(const Node& node) const { return strings_[node.value.integer]; }

private:
    struct Nested;

    NodeId statement();
    NodeId let();
    NodeId repeat(void (Parser::*body)(NodeId parent, NodeId last));
    void statements(NodeId parent, NodeId last);
    NodeId call(std::int64_t thread);
    const Node::Callee& callee();
    [[noreturn]] void refuse_statement();
    NodeId argument(const Node::Callee& callee, int index);
    void items(NodeId parent, NodeId last);
    NodeId value();
    NodeId binary(int lowest_rank);
    NodeId unary();
    NodeId parenthesized();
    NodeId named(const std::string& name);
    void format_line();

    NodeId add(Node::Kind kind, Value value = {});
    NodeId append(NodeId parent, NodeId last, NodeId child);
    NodeId operation(Operation apply, std::initializer_list<NodeId> operands);
    std::uint8_t declare(const std::string& name);

    const Token& token() const { return lexer_.token(); }
    bool at(std::string_view text) const;
    bool accept(std::string_view text);
    void expect(std::string_view text, std::string_view what = {});
    std::string take_name(std::string_view what);
    void advance();
    void skip_separators();
    std::string hint_for(const std::string& name, const std::string& suggestion) const;
    [[noreturn]] void unexpected(std::string_view expected) const;

    Lexer lexer_;
    std::vector<std::string> strings_;
    std::vector<Node> nodes_;
    std::map<std::string, const Function*> callees_;
    std::vector<std::string> variables_;  ///< In scope, by slot.
    std::size_t block_start_ = 0;         ///< The first variable of the innermost block.
    int brackets_ = 0;                    ///< Line ends are blanks inside parentheses and arrays.
    int depth_ = 0;
    std::string label_;  ///< The last "name =" that came before a value.
};

}  // namespace ochre::replay::text
