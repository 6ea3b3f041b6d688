// The names that a trace can use, and what each stands for.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "replay/call.hpp"

namespace ochre::replay {

class Arguments;

struct Function {
    enum class Role : std::uint8_t {
        kState,        ///< Needs a current context.
        kDraw,         ///< The same, and may change pixels.
        kWindow,       ///< Of the window system.
        kUnsupported,  ///< Counted and left out.
        kNeedsShaders,
        kOtherApi,
    };

    std::string_view name;
    Role role;
    std::uint8_t arity;
    void (*play)(Arguments&);
    std::string_view parameters;  ///< "red, green, blue"
    std::uint8_t optional = 0;    ///< How many of the last arguments a text trace may leave out.

    /// Its array is bytes of memory, to which the call gives no type.
    bool takes_memory() const { return name == "memcpy" || name.starts_with("glBuffer"); }

    /// Empty past the last.
    std::string_view parameter(std::size_t index) const;
};

/// Never fails: what cannot be played gets a function whose role says why.
const Function& find_function(std::string_view name);

/// Throws Refusal if a trace with this call cannot be replayed at all.
void check_playable(const Call& call);

/// Whether some version of OpenGL or of a window system has a function of this name.
bool is_known_function(std::string_view name);

std::optional<std::int64_t> find_constant(std::string_view name);

/// The shortest GL name with this value, or nothing. Values below 0x100 mean too many things to have one.
std::string_view constant_name(std::int64_t value);

/// "; did you mean NAME?", or nothing.
std::string function_suggestion(std::string_view typed);
std::string constant_suggestion(std::string_view typed);

struct Constant {
    const char* name;
    std::int64_t value;
};

/// The first three are generated from the Khronos registry and sorted by name.
std::span<const Function> gl_functions();
std::span<const char* const> registry_function_names();
std::span<const Constant> registry_constants();
std::span<const Function> window_functions();
std::span<const Function> format_functions();
std::span<const Function> glu_functions();
std::span<const Function> memory_functions();

}  // namespace ochre::replay
