#include "replay/text/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "replay/text/c_hints.hpp"

namespace ochre::replay::text {
namespace {

using Kind = Node::Kind;

constexpr std::int64_t kFormat = 1;
constexpr int kMaxDepth = 200;

[[noreturn]] void too_deep() { throw Refusal(fmt::format("nested deeper than the limit of {}", kMaxDepth)); }

}  // namespace

struct Parser::Nested {
    explicit Nested(Parser& parser) : depth(parser.depth_) {
        if (++depth > kMaxDepth) too_deep();
    }
    ~Nested() { --depth; }
    int& depth;
};

NodeId Parser::next_statement() {
    nodes_.resize(1);
    strings_.clear();
    for (skip_separators(); at("format"); skip_separators()) format_line();
    return token().kind == Token::Kind::kEnd ? 0 : statement();
}

void Parser::format_line() {
    advance();
    accept("=");
    if (token().kind != Token::Kind::kNumber) unexpected("the number of a format");
    if (token().number.as_real() != kFormat) {
        throw Refusal(fmt::format("this version reads format {} only, not {}", kFormat, token().text));
    }
    advance();
}

NodeId Parser::statement() {
    if (accept("repeat")) return repeat(&Parser::statements);
    std::int64_t thread = 0;
    if (token().kind == Token::Kind::kNumber) advance();  // `apitrace dump` numbers its calls and threads.
    if (accept("@")) {
        if (token().kind != Token::Kind::kNumber) unexpected("the number of a thread");
        thread = token().number.as_integer();
        advance();
    }
    const NodeId id = accept("let") ? let() : call(thread);
    if (token().kind != Token::Kind::kNewline && token().kind != Token::Kind::kEnd && !at(";") && !at("}")) {
        unexpected("the end of the line");
    }
    return id;
}

NodeId Parser::let() {
    const NodeId id = add(Kind::kLet);
    const std::string name = take_name("a name after 'let'");
    if (token().kind == Token::Kind::kName) refuse_c_keyword(name);
    expect("=");
    append(id, 0, value());
    nodes_[id].slot = declare(name);
    return id;
}

NodeId Parser::repeat(void (Parser::*body)(NodeId, NodeId)) {
    const Nested nested(*this);
    const NodeId id = add(Kind::kRepeat);
    const NodeId count = append(id, 0, value());
    const std::size_t outer_start = std::exchange(block_start_, variables_.size());
    nodes_[id].slot = declare(accept("as") ? take_name("a name after 'as'") : "");
    while (token().kind == Token::Kind::kNewline) advance();
    expect("{");
    (this->*body)(id, count);
    if (!at("}")) unexpected(fmt::format("',' or the '}}' of the repeat on line {}", nodes_[id].line));
    advance();
    variables_.resize(std::exchange(block_start_, outer_start));
    return id;
}

void Parser::statements(NodeId parent, NodeId last) {
    for (skip_separators(); !at("}") && token().kind != Token::Kind::kEnd; skip_separators()) {
        last = append(parent, last, statement());
    }
}

/// For one that starts with a name that is no function.
void Parser::refuse_statement() {
    const std::string name = token().text;
    refuse_c_keyword(name);
    const bool is_variable = std::ranges::count(variables_, name) != 0;
    advance();
    if (at("=") || (is_variable && !at("("))) {
        throw Refusal(fmt::format("a trace has no assignments; write `let {} = VALUE`, or count with `repeat N as {}`",
                                  name, name));
    }
    throw Refusal(fmt::format("unknown function '{}'{}", name, hint_for(name, function_suggestion(name))));
}

std::string Parser::hint_for(const std::string& name, const std::string& suggestion) const {
    if (const std::uint64_t line = lexer_.line_defining(name); line != 0) {
        return fmt::format("; the #define on line {} is a comment here, so write `let {} = VALUE`", line, name);
    }
    if (!suggestion.empty()) return suggestion;
    if (name.starts_with("glu"))
        return "; of GLU and GLUT a trace has only gluPerspective, gluLookAt, gluOrtho2D and glutSwapBuffers";
    if (lexer_.line_including() == 0) return "";
    return fmt::format("; the #include on line {} is a comment here, as a trace is one file", lexer_.line_including());
}

const Node::Callee& Parser::callee() {
    if (token().kind != Token::Kind::kName) unexpected("a GL call");
    const std::string& name = token().text;
    auto found = callees_.find(name);
    if (found == callees_.end()) {
        if (!is_known_function(name)) refuse_statement();
        found = callees_.emplace(name, &find_function(name)).first;
    }
    advance();
    return *found;
}

NodeId Parser::call(std::int64_t thread) {
    const NodeId id = add(Kind::kCall, Value::of(thread));
    const Node::Callee& target = callee();
    nodes_[id].callee = &target;
    const NodeId result = append(id, 0, add(Kind::kConstant));
    NodeId last = result;
    int count = 0;
    ++brackets_;
    expect("(");
    if (!at(")")) {
        do {
            last = append(id, last, argument(target, count++));
        } while (accept(","));
    }
    --brackets_;
    const Function& function = *target.second;
    const bool recorded =
        function.play == nullptr || (function.role == Function::Role::kWindow && function.parameters.empty());
    if (at(")") && (recorded ? count < function.arity - function.optional : count != function.arity)) {
        throw Refusal(fmt::format("{}({}) takes {} argument{}, not {}", target.first, function.parameters,
                                  function.arity, function.arity == 1 ? "" : "s", count));
    }
    expect(")", "',' or ')'");
    if (accept("=")) {
        const NodeId pasted = value();
        nodes_[pasted].next = nodes_[result].next;
        append(id, 0, pasted);
    }
    nodes_[id].inserted = token().after_fake;
    return id;
}

/// apitrace's names for parameters differ here and there from the registry's, so only a name that belongs to another
/// place is an error.
NodeId Parser::argument(const Node::Callee& callee, int index) {
    label_.clear();
    const NodeId id = value();
    const Function& function = *callee.second;
    for (int other = 0; !label_.empty() && other < function.arity; ++other) {
        if (other != index && function.parameter(other) == label_) {
            throw Refusal(fmt::format("'{}' is out of place in {}({})", label_, callee.first, function.parameters));
        }
    }
    return id;
}

void Parser::items(NodeId parent, NodeId last) {
    while (!at("}")) {
        const bool is_block = accept("repeat");
        last = append(parent, last, is_block ? repeat(&Parser::items) : accept("let") ? let() : value());
        if (!accept(",") && !accept(";") && !is_block) break;
    }
}

NodeId Parser::value() {
    const Nested nested(*this);
    const NodeId condition = binary(1);
    if (!accept("?")) return condition;
    const NodeId if_true = value();
    expect(":");
    const NodeId id = operation(nullptr, {condition, if_true, value()});
    nodes_[id].kind = Kind::kChoice;
    return id;
}

NodeId Parser::binary(int lowest_rank) {
    NodeId left = unary();
    while (token().kind == Token::Kind::kSymbol && !at(",") && !at(")")) {
        const Operator* op = find_binary_operator(token().text);
        if (op == nullptr || op->rank < lowest_rank) break;
        advance();
        left = operation(op->apply, {left, binary(op->rank + 1)});
    }
    return left;
}

NodeId Parser::unary() {
    const Nested nested(*this);
    if (token().kind == Token::Kind::kNumber) {
        const NodeId id = add(Kind::kConstant, token().number);
        advance();
        return id;
    }
    if (token().kind == Token::Kind::kName) return named(take_name(""));
    if (token().kind == Token::Kind::kString) {
        const NodeId id = add(Kind::kString, Value::of(std::ssize(strings_)));
        strings_.push_back(token().text);
        advance();
        return id;
    }
    if (accept("?")) return add(Kind::kConstant);
    if (at("(")) return parenthesized();
    if (accept("&")) {  // A pointer to one value.
        const NodeId id = add(Kind::kArray);
        append(id, 0, unary());
        return id;
    }
    if (at("{")) {
        const NodeId id = add(Kind::kArray);
        const std::size_t outer_start = std::exchange(block_start_, variables_.size());
        ++brackets_;
        advance();
        items(id, 0);
        --brackets_;
        expect("}", "',' or '}'");
        variables_.resize(std::exchange(block_start_, outer_start));
        return id;
    }
    const Operator* op = find_unary_operator(token().text);
    if (op == nullptr) unexpected("a value");
    advance();
    return operation(op->apply, {unary()});
}

NodeId Parser::parenthesized() {
    ++brackets_;
    advance();
    accept("const");
    const Operator* cast = token().kind == Token::Kind::kName ? find_cast(token().text) : nullptr;
    const bool is_type = cast != nullptr || at("void") || at("GLvoid");
    const NodeId inner = is_type ? 0 : value();
    if (is_type) advance();
    const bool is_array = is_type && accept("[");
    if (is_array && !at("]")) value();
    if (is_array) expect("]");
    const bool is_pointer = is_type && accept("*");
    --brackets_;
    expect(")");
    if (!is_type) return inner;
    const NodeId operand = unary();
    if (is_array && cast != nullptr && nodes_[operand].kind == Kind::kArray) {
        nodes_[operand].kind = Kind::kTypedArray;
        nodes_[operand].element_type = cast;
    }
    return is_array || is_pointer || cast == nullptr ? operand : operation(cast->apply, {operand});
}

NodeId Parser::named(const std::string& name) {
    if (brackets_ != 0 && accept("=")) {  // `apitrace dump` names arguments and members.
        const NodeId id = value();
        label_ = name;
        return id;
    }
    if (at("(")) {
        if (name == "blob") {
            throw Refusal("blob(N) carries no data, only a size; run the apitrace file itself, or write an array");
        }
        const Operator* function = find_math_function(name);
        if (function == nullptr) {
            refuse_c_keyword(name);
            throw Refusal(fmt::format("'{}' is not a function that a value can use{}", name, hint_for(name, "")));
        }
        const NodeId id = operation(function->apply, {});
        ++brackets_;
        NodeId last = 0;
        for (int i = 0; i < function->rank; ++i) {
            expect(i == 0 ? "(" : ",");
            last = append(id, last, value());
        }
        --brackets_;
        expect(")");
        return id;
    }
    if (const auto found = std::find(variables_.rbegin(), variables_.rend(), name); found != variables_.rend()) {
        const NodeId id = add(Kind::kVariable);
        nodes_[id].slot = variables_.rend() - found - 1;
        return id;
    }
    if (const auto constant = find_constant(name)) return add(Kind::kConstant, Value::of(*constant));
    if (const auto constant = find_math_constant(name)) return add(Kind::kConstant, Value::of(*constant));
    refuse_c_keyword(name);
    throw Refusal(fmt::format("unknown name '{}'{}", name, hint_for(name, constant_suggestion(name))));
}

NodeId Parser::add(Kind kind, Value value) {
    if (nodes_.size() > kMaxArrayNumbers) throw Refusal("a statement is over the limit of 16,777,216 terms");
    nodes_.push_back({.kind = kind, .line = static_cast<std::uint32_t>(line()), .value = value});
    return nodes_.size() - 1;
}

NodeId Parser::append(NodeId parent, NodeId last, NodeId child) {
    (last == 0 ? nodes_[parent].first_child : nodes_[last].next) = child;
    // A long sum makes a tall tree without any nesting in the text, and trees are evaluated by recursion.
    nodes_[parent].height = std::max<int>(nodes_[parent].height, nodes_[child].height + 1);
    if (nodes_[parent].height > kMaxDepth) too_deep();
    return child;
}

NodeId Parser::operation(Operation apply, std::initializer_list<NodeId> operands) {
    const NodeId id = add(Kind::kOperation);
    nodes_[id].operation = apply;
    NodeId last = 0;
    for (const NodeId operand : operands) last = append(id, last, operand);
    return id;
}

std::uint8_t Parser::declare(const std::string& name) {
    const std::size_t slot = std::find(variables_.begin() + block_start_, variables_.end(), name) - variables_.begin();
    if (slot == kMaxVariables) throw Refusal(fmt::format("more names than the limit of {}", kMaxVariables));
    if (slot == variables_.size()) variables_.push_back(name);
    return slot;
}

bool Parser::at(std::string_view text) const { return token().text == text && token().kind != Token::Kind::kString; }

bool Parser::accept(std::string_view text) {
    if (!at(text)) return false;
    advance();
    return true;
}

void Parser::expect(std::string_view text, std::string_view what) {
    if (!accept(text)) unexpected(what.empty() ? fmt::format("'{}'", text) : what);
}

std::string Parser::take_name(std::string_view what) {
    if (token().kind != Token::Kind::kName) unexpected(what);
    std::string name = token().text;
    advance();
    return name;
}

void Parser::advance() {
    do {
        lexer_.advance();
    } while (brackets_ != 0 && token().kind == Token::Kind::kNewline);
}

void Parser::skip_separators() {
    while (token().kind == Token::Kind::kNewline || at(";")) advance();
}

void Parser::unexpected(std::string_view expected) const {
    const std::string found = token().kind == Token::Kind::kEnd       ? "the end of the file"
                              : token().kind == Token::Kind::kNewline ? "the end of the line"
                              : token().kind == Token::Kind::kString  ? "a string"
                                                                      : fmt::format("'{}'", token().text);
    throw Refusal(fmt::format("expected {}, but found {}", expected, found));
}

}  // namespace ochre::replay::text
