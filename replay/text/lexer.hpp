// C's tokens, and line ends.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "io/text_decoder.hpp"
#include "replay/call.hpp"

namespace ochre::replay::text {

struct Token {
    enum class Kind : std::uint8_t { kEnd, kNewline, kName, kNumber, kString, kSymbol };

    Kind kind = Kind::kNewline;
    std::string text;  ///< A string's bytes, or anything else as it was typed.
    Value number;
    std::uint64_t line = 1;
    bool after_fake = false;  ///< It follows "// fake", with which apitrace marks the calls that it inserted.
};

class Lexer {
public:
    explicit Lexer(io::ByteSource& source);

    const Token& token() const { return token_; }

    /// Throws Refusal.
    void advance();

    /// The line of a "#define" of this name, which was skipped as a comment, or 0.
    std::uint64_t line_defining(const std::string& name) const;

    /// The same for the latest "#include" of a file in quotes.
    std::uint64_t line_including() const { return line_including_; }

private:
    char32_t take();
    void skip_blanks();
    void skip_line_comment();
    void skip_block_comment();
    void read_word(bool is_number);
    void read_string();
    void read_symbol();

    io::TextDecoder input_;
    char32_t next_;
    char32_t after_next_;
    std::uint64_t line_ = 1;
    Token token_;
    std::map<std::string, std::uint64_t> defines_;
    std::uint64_t line_including_ = 0;
};

}  // namespace ochre::replay::text
