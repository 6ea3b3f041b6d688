#include "replay/text/lexer.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

namespace ochre::replay::text {
namespace {

constexpr char32_t kEnd = io::TextDecoder::kEnd;
constexpr std::size_t kMaxWordBytes = 256;
constexpr std::size_t kMaxDefines = 4096;

bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
bool is_letter(char32_t c) { return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_'; }
bool is_one_of(char32_t c, std::string_view set) { return c < 0x80 && set.find(static_cast<char>(c)) != set.npos; }

template <typename T, typename Format>
T convert(std::string_view digits, Format format, std::string_view typed) {
    T value{};
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, format);
    if (error == std::errc::result_out_of_range) throw Refusal(fmt::format("{} is out of range", typed));
    if (error != std::errc() || end != digits.end()) throw Refusal(fmt::format("'{}' is not a number", typed));
    return value;
}

Value parse_number(std::string_view typed) {
    const bool prefixed = typed.size() > 2 && typed[0] == '0';
    const bool hex = prefixed && is_one_of(typed[1], "xX");
    const bool binary = prefixed && is_one_of(typed[1], "bB");
    std::string_view digits = typed.substr(hex || binary ? 2 : 0);
    if (digits.find_first_of(hex ? "pP" : ".eEfF") != digits.npos) {
        const auto format = hex ? std::chars_format::hex : std::chars_format::general;
        const bool single = is_one_of(digits.back(), "fF");
        if (is_one_of(digits.back(), "fFlL")) digits.remove_suffix(1);
        return Value::of(single ? convert<float>(digits, format, typed) : convert<double>(digits, format, typed));
    }
    digits = digits.substr(0, digits.find_last_not_of("uUlL") + 1);
    const int base = hex ? 16 : binary ? 2 : typed[0] == '0' ? 8 : 10;
    return Value::of(static_cast<std::int64_t>(convert<std::uint64_t>(digits, base, typed)));
}

}  // namespace

Lexer::Lexer(io::ByteSource& source) : input_(source), next_(input_.next()), after_next_(input_.next()) {}

char32_t Lexer::take() {
    if (next_ == '\n') ++line_;
    return std::exchange(next_, std::exchange(after_next_, input_.next()));
}

void Lexer::advance() {
    token_.after_fake = false;
    skip_blanks();
    token_.line = line_;
    token_.text.clear();
    if (next_ == kEnd) {
        token_.kind = Token::Kind::kEnd;
    } else if (next_ == '\n') {
        token_.kind = Token::Kind::kNewline;
        take();
    } else if (is_digit(next_) || (next_ == '.' && is_digit(after_next_))) {
        read_word(true);
    } else if (is_letter(next_)) {
        read_word(false);
    } else if (next_ == '"') {
        read_string();
    } else {
        read_symbol();
    }
}

void Lexer::skip_blanks() {
    for (;;) {
        if (next_ == ' ' || next_ == '\t' || next_ == '\f' || next_ == '\v') {
            take();
        } else if (next_ == '#' || (next_ == '/' && after_next_ == '/')) {
            skip_line_comment();
        } else if (next_ == '/' && after_next_ == '*') {
            skip_block_comment();
        } else if (next_ == '\x1B' && after_next_ == '[') {  // The colors of `apitrace dump`.
            while (next_ != kEnd && take() != 'm') {
            }
        } else {
            return;
        }
    }
}

void Lexer::skip_line_comment() {
    const auto word = [this] {
        while (next_ == ' ' || next_ == '\t') take();
        std::string text;
        while ((is_letter(next_) || is_digit(next_)) && text.size() < kMaxWordBytes) text += static_cast<char>(take());
        return text;
    };
    if (take() == '/') {
        take();
        token_.after_fake = word() == "fake" && word().empty() && (next_ == '\n' || next_ == kEnd);
    } else if (const std::string directive = word(); directive == "define") {
        if (defines_.size() < kMaxDefines) defines_.try_emplace(word(), line_);
    } else if (directive == "include" && word().empty() && next_ == '"') {
        line_including_ = line_;
    }
    while (next_ != '\n' && next_ != kEnd) take();
}

std::uint64_t Lexer::line_defining(const std::string& name) const {
    const auto found = defines_.find(name);
    return found == defines_.end() ? 0 : found->second;
}

void Lexer::skip_block_comment() {
    token_.line = line_;
    take();
    take();
    while (next_ != '*' || after_next_ != '/') {
        if (take() == kEnd) throw Refusal("this comment is never closed");
    }
    take();
    take();
}

void Lexer::read_word(bool is_number) {
    std::string& word = token_.text;
    const auto continues_number = [&] {
        if (next_ != '+' && next_ != '-') return next_ == '.';
        const bool hex = word.size() > 1 && is_one_of(word[1], "xX");
        return is_one_of(word.back(), hex ? "pP" : "eE");
    };
    while (is_digit(next_) || is_letter(next_) || (is_number && continues_number())) {
        if (word.size() == kMaxWordBytes) throw Refusal("a word is longer than 256 characters");
        word += static_cast<char>(take());
    }
    token_.kind = is_number ? Token::Kind::kNumber : Token::Kind::kName;
    if (is_number) token_.number = parse_number(word);
}

void Lexer::read_string() {
    token_.kind = Token::Kind::kString;
    take();
    for (char32_t c = take(); c != '"'; c = take()) {
        if (c == kEnd) throw Refusal("this string is never closed");
        if (token_.text.size() >= kMaxBlobBytes) throw Refusal("a string is over the limit of 256 MiB");
        if (c != '\\') {
            io::append_utf8(token_.text, c);
        } else if (is_digit(next_)) {
            unsigned octal = 0;
            for (int i = 0; i < 3 && is_digit(next_); ++i) octal = octal * 8 + (take() - '0');
            token_.text += static_cast<char>(octal);
        } else {
            c = take();
            if (!is_one_of(c, "ntr\\\"'")) throw Refusal("a string has an escape other than \\n, \\t, \\r or octal");
            token_.text += c == 'n' ? '\n' : c == 't' ? '\t' : c == 'r' ? '\r' : static_cast<char>(c);
        }
    }
}

void Lexer::read_symbol() {
    const char32_t c = take();
    if (!is_one_of(c, "(){}[],;=+-*/%&|^~!<>?:@")) {
        const bool printable = c > ' ' && c < 0x7F;
        throw Refusal(printable ? fmt::format("unexpected character '{}'", static_cast<char>(c))
                                : fmt::format("unexpected character U+{:04X}; outside comments a trace is plain ASCII",
                                              static_cast<std::uint32_t>(c)));
    }
    token_.kind = Token::Kind::kSymbol;
    token_.text = static_cast<char>(c);
    if ((next_ == c && is_one_of(c, "&|<>")) || (next_ == '=' && is_one_of(c, "=!<>"))) {
        token_.text += static_cast<char>(take());
    }
}

}  // namespace ochre::replay::text
