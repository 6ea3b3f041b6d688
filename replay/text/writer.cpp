#include "replay/text/writer.hpp"

#include <GL/gl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "replay/functions.hpp"

namespace ochre::replay {
namespace {

constexpr std::size_t kBriefItems = 16;

/// The fewest digits that read back as the same number.
std::string real_text(double real) {
    if (std::isnan(real)) return "NAN";
    if (std::isinf(real)) return real < 0 ? "-INFINITY" : "INFINITY";
    if (real == 0) return std::signbit(real) ? "-0.0" : "0";
    std::string text = fmt::format("{}", real);
    if (real == std::floor(real)) return text;
    const auto single = static_cast<float>(real);
    std::string shorter = fmt::format("{}f", single);
    return single == real && std::isnormal(single) && shorter.size() < text.size() ? shorter : text;
}

std::string string_text(std::span<const std::uint8_t> bytes) {
    std::string text = "\"";
    bool after_escape = false;  // A digit there would become part of the escape.
    for (const std::uint8_t byte : bytes) {
        after_escape =
            byte < ' ' || byte > '~' || byte == '"' || byte == '\\' || (after_escape && byte >= '0' && byte <= '9');
        if (!after_escape) {
            text += static_cast<char>(byte);
            continue;
        }
        text += '\\';
        if (byte >= 64) text += static_cast<char>('0' + byte / 64);
        if (byte >= 8) text += static_cast<char>('0' + byte / 8 % 8);
        text += static_cast<char>('0' + byte % 8);
    }
    return text + '"';
}

std::string clear_mask_text(std::int64_t mask) {
    std::string text;
    for (const auto& [bit, name] : {std::pair{GL_COLOR_BUFFER_BIT, "GL_COLOR_BUFFER_BIT"},
                                    {GL_DEPTH_BUFFER_BIT, "GL_DEPTH_BUFFER_BIT"},
                                    {GL_STENCIL_BUFFER_BIT, "GL_STENCIL_BUFFER_BIT"},
                                    {GL_ACCUM_BUFFER_BIT, "GL_ACCUM_BUFFER_BIT"}}) {
        if ((mask & bit) != 0) text.append(text.empty() ? "" : " | ").append(name);
        mask &= ~std::int64_t{bit};
    }
    return mask == 0 ? text : "";
}

/// A call keeps no types, so the parameter's name tells what is an enum. A wrong guess still has the right value.
std::string enum_text(const Function& function, std::string_view parameter, std::int64_t value) {
    constexpr std::array kPrimitives{"GL_POINTS",     "GL_LINES",          "GL_LINE_LOOP",    "GL_LINE_STRIP",
                                     "GL_TRIANGLES",  "GL_TRIANGLE_STRIP", "GL_TRIANGLE_FAN", "GL_QUADS",
                                     "GL_QUAD_STRIP", "GL_POLYGON"};
    constexpr auto kEnums = std::to_array<std::string_view>(
        {"array", "buf",     "cap",  "coord",  "dfactor", "face",           "fail",           "format", "func",
         "light", "map",     "mode", "op",     "opcode",  "internalformat", "internalFormat", "plane",  "pname",
         "query", "sfactor", "src",  "target", "type",    "access",         "usage",          "zfail",  "zpass"});
    if (function.name == "glClear") return clear_mask_text(value);
    if (function.role == Function::Role::kDraw && parameter == "mode" && value >= 0 && value <= GL_POLYGON) {
        return kPrimitives.at(value);
    }
    const bool is_enum = std::ranges::count(kEnums, parameter) != 0 || function.name.starts_with("glBlendFunc") ||
                         (parameter == "param" && value >= GL_ADD && !function.name.starts_with("glPixel")) ||
                         (function.name == "ochreWindow" && (parameter == "color" || parameter == "depth"));
    return std::string(is_enum ? constant_name(value) : "");
}

std::string value_text(const Call& call, std::string_view parameter, const Value& value, bool brief) {
    if (value.kind == Value::Kind::kMissing) return "?";
    if (value.kind == Value::Kind::kReal) return real_text(value.real);
    if (value.kind == Value::Kind::kInteger) {
        const std::string name = parameter.empty() ? "" : enum_text(*call.function, parameter, value.integer);
        return name.empty() ? std::to_string(value.integer) : name;
    }
    if (value.kind == Value::Kind::kBytes) {
        return brief ? fmt::format("blob({})", value.size) : string_text(call.bytes(value));
    }
    std::string text = "{";
    const std::size_t shown = brief ? std::min<std::size_t>(value.size, kBriefItems) : value.size;
    for (const double number : call.numbers(value).first(shown)) {
        text.append(text.size() == 1 ? "" : ", ").append(real_text(number));
    }
    return text + (shown < value.size ? ", ...}" : "}");
}

std::string text_of(const Call& call, bool brief) {
    const Function& function = *call.function;
    if (function.role == Function::Role::kOtherApi) check_playable(call);
    // Replay leaves such a call out, and the text reader would take it for a typing error.
    if (!is_known_function(call.name)) {
        std::string name(call.name);
        std::ranges::replace_if(
            name, [](char c) { return c < ' ' || c > '~'; }, '?');
        return fmt::format("// {} {}", call.number, name);
    }
    std::string text = fmt::format("{} ", call.number);
    if (call.thread != 0) text += fmt::format("@{} ", call.thread);
    text.append(call.name).append("(");
    for (std::size_t i = 0; i < function.arity; ++i) {
        text.append(i == 0 ? "" : ", ").append(value_text(call, function.parameter(i), call.arguments[i], brief));
    }
    text += ')';
    if (call.result.kind != Value::Kind::kMissing) text += " = " + value_text(call, "", call.result, brief);
    if (call.inserted) text += " // fake";
    return text;
}

}  // namespace

std::string call_as_text(const Call& call) { return text_of(call, false); }

std::string call_in_brief(const Call& call) { return text_of(call, true); }

}  // namespace ochre::replay
