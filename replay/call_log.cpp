#include "replay/call_log.hpp"

#include <GL/gl.h>
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "replay/functions.hpp"

namespace ochre::replay {
namespace {

std::string clear_mask_text(std::int64_t mask) {
    std::vector<std::string_view> names;
    for (const auto& [bit, name] : {std::pair{GL_COLOR_BUFFER_BIT, "GL_COLOR_BUFFER_BIT"},
                                    {GL_DEPTH_BUFFER_BIT, "GL_DEPTH_BUFFER_BIT"},
                                    {GL_STENCIL_BUFFER_BIT, "GL_STENCIL_BUFFER_BIT"},
                                    {GL_ACCUM_BUFFER_BIT, "GL_ACCUM_BUFFER_BIT"}}) {
        if ((mask & bit) != 0) names.emplace_back(name);
    }
    return names.empty() ? "0" : fmt::format("{}", fmt::join(names, " | "));
}

/// Among the calls that make draws, a parameter's name tells its kind.
std::string value_text(std::string_view parameter, const Value& value) {
    constexpr std::array kPrimitives{"GL_POINTS",     "GL_LINES",          "GL_LINE_LOOP",    "GL_LINE_STRIP",
                                     "GL_TRIANGLES",  "GL_TRIANGLE_STRIP", "GL_TRIANGLE_FAN", "GL_QUADS",
                                     "GL_QUAD_STRIP", "GL_POLYGON"};
    constexpr std::array<std::string_view, 7> kEnums{"mode",           "target", "format", "internalformat",
                                                     "internalFormat", "type",   "op"};
    if (value.has_data()) return "{...}";
    if (value.kind != Value::Kind::kInteger) return value.is_number() ? fmt::format("{:g}", value.real) : "?";
    if (parameter == "mask") return clear_mask_text(value.integer);
    if (parameter == "mode" && static_cast<std::uint64_t>(value.integer) < kPrimitives.size())
        return kPrimitives[value.integer];
    const std::string_view name = std::ranges::count(kEnums, parameter) != 0 ? constant_name(value.integer) : "";
    return name.empty() ? fmt::to_string(value.integer) : std::string(name);
}

}  // namespace

std::string CallLog::Entry::text() const {
    std::vector<std::string> values;
    for (std::size_t i = 0; !function->parameter(i).empty(); ++i) {
        values.push_back(i < arguments.size() ? value_text(function->parameter(i), arguments[i]) : "...");
    }
    return fmt::format("{}({})", name, fmt::join(values, ", "));
}

CallLog::Entry CallLog::entry_of(const Call& call) {
    Entry entry{call.function, call.name, call.number, call.line};
    std::copy_n(call.arguments.begin(), entry.arguments.size(), entry.arguments.begin());
    return entry;
}

void CallLog::forget_before(std::uint32_t tag) {
    // Calls of several threads return out of order, so the numbers are not sorted.
    const auto is_tag = [tag](const Entry& entry) { return static_cast<std::uint32_t>(entry.number) == tag; };
    const auto found = std::ranges::find_if(entries_, is_tag);
    if (found != entries_.end()) entries_.erase(entries_.begin(), found);
}

}  // namespace ochre::replay
