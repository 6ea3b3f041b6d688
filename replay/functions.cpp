#include "replay/functions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <vector>

#include "io/nearest.hpp"
#include "replay/later_features.hpp"

namespace ochre::replay {
namespace {

using Words = std::initializer_list<std::string_view>;

constexpr Function kNoEffect{"", Function::Role::kWindow, 0, [](Arguments&) {}};
constexpr Function kUnsupported{"", Function::Role::kUnsupported};
constexpr Function kNeedsShaders{"", Function::Role::kNeedsShaders};
constexpr Function kOtherApi{"", Function::Role::kOtherApi};

bool starts_with_any(std::string_view name, Words starts) {
    return std::ranges::any_of(starts, [name](std::string_view start) { return name.starts_with(start); });
}

bool contains_any(std::string_view name, Words parts) {
    return std::ranges::any_of(parts, [name](std::string_view part) { return name.find(part) != name.npos; });
}

bool is_window_system(std::string_view name) { return starts_with_any(name, {"glX", "egl", "wgl"}); }

std::string_view view(const char* name) { return name; }

}  // namespace

std::string_view Function::parameter(std::size_t index) const {
    std::string_view rest = parameters;
    for (; index != 0; --index) rest = rest.find(' ') == rest.npos ? "" : rest.substr(rest.find(' ') + 1);
    return rest.substr(0, rest.find(','));
}

const Function& find_function(std::string_view name) {
    const auto gl = gl_functions();
    if (const auto found = std::ranges::lower_bound(gl, name, {}, &Function::name);
        found != gl.end() && found->name == name) {
        return *found;
    }
    for (const auto table : {window_functions(), format_functions(), glu_functions(), memory_functions()}) {
        if (const auto found = std::ranges::find(table, name, &Function::name); found != table.end()) return *found;
    }
    if (is_window_system(name) &&
        contains_any(name, {"Get", "Query", "Choose", "Describe", "IsDirect", "Wait", "Initialize", "Terminate",
                            "Release", "SelectEvent", "SetDamageRegion"})) {
        return kNoEffect;
    }
    if (std::ranges::binary_search(registry_function_names(), name, {}, view)) {
        if (never_draws(name)) return kNoEffect;
        if (const Function* const binding = find_binding_function(name)) return *binding;
    }
    if (starts_with_any(name, {"glCreateShader", "glShaderSource", "glProgramString", "glProgramBinary",
                               "glLoadProgram", "glBeginFragmentShader", "glBeginVertexShader"})) {
        return kNeedsShaders;
    }
    if (starts_with_any(name, {"Direct", "D3D", "CreateDXGI", "DXVA", "CGL"}) || contains_any(name, {"::"})) {
        return kOtherApi;
    }
    return kUnsupported;
}

void check_playable(const Call& call) {
    if (call.function->role == Function::Role::kNeedsShaders) {
        throw Refusal(fmt::format("the trace needs shaders ({}), and this is a fixed-function chip", call.name));
    }
    if (call.function->role == Function::Role::kOtherApi) {
        throw Refusal(fmt::format("the trace needs another API ({}) than OpenGL on GLX, EGL or WGL", call.name));
    }
}

bool is_known_function(std::string_view name) {
    return &find_function(name) != &kUnsupported || is_window_system(name) ||
           std::ranges::binary_search(registry_function_names(), name, {}, view);
}

std::optional<std::int64_t> find_constant(std::string_view name) {
    const auto constants = registry_constants();
    const auto found = std::ranges::lower_bound(constants, name, {}, [](const Constant& c) { return view(c.name); });
    if (found != constants.end() && found->name == name) return found->value;
    // Pasted window calls have more names than the registry, and replay looks at none of the others.
    if (starts_with_any(name, {"EGL_", "PFD_"})) return 0;
    return std::nullopt;
}

std::string_view constant_name(std::int64_t value) {
    static const auto names = [] {
        std::map<std::int64_t, std::string_view> shortest;
        for (const Constant& constant : registry_constants()) {
            const std::string_view name = constant.name;
            if (constant.value < 0x100 || !name.starts_with("GL_")) continue;
            std::string_view& known = shortest[constant.value];
            if (known.empty() || name.size() < known.size()) known = name;
        }
        return shortest;
    }();
    const auto found = names.find(value);
    return found == names.end() ? "" : found->second;
}

std::string function_suggestion(std::string_view typed) {
    std::vector<std::string_view> names;
    for (const auto table :
         {gl_functions(), window_functions(), format_functions(), glu_functions(), memory_functions()}) {
        for (const Function& function : table) names.push_back(function.name);
    }
    return io::suggestion(typed, names);
}

std::string constant_suggestion(std::string_view typed) {
    std::vector<std::string_view> names;
    for (const Constant& constant : registry_constants()) names.emplace_back(constant.name);
    return io::suggestion(typed, names);
}

}  // namespace ochre::replay
