#include "replay/text/c_hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "replay/text/operators.hpp"

namespace ochre::replay::text {

void refuse_c_keyword(std::string_view word) {
    const auto is_any = [word](std::initializer_list<std::string_view> words) {
        return std::ranges::count(words, word) != 0;
    };
    std::string_view instead;
    if (is_any({"for", "while", "do", "break", "continue", "goto"})) {
        instead = "a loop is `repeat 10 as i { ... }`, with i from 0 to 9";
    } else if (is_any({"if", "else", "switch", "case"})) {
        instead = "a condition is `repeat i < 5 { ... }`, or `i < 5 ? a : b` in a value";
    } else if (is_any({"void", "GLvoid", "return", "typedef", "struct", "extern", "using", "sizeof"})) {
        instead = "it defines no functions or types, and is a list of GL calls, `let` and `repeat`";
    } else if (find_cast(word) != nullptr ||
               is_any({"auto", "bool", "char", "const", "constexpr", "enum", "long", "short", "signed", "size_t",
                       "static", "var", "GLbitfield", "GLboolean", "GLclampd", "GLclampf"})) {
        instead = "name a number with `let x = 1.5`, and write an array in its call as {1, 2, 3}";
    } else {
        return;
    }
    throw Refusal(fmt::format("a trace has no '{}'; {}", word, instead));
}

}  // namespace ochre::replay::text
