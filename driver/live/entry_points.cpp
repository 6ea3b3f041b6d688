#include "driver/live/entry_points.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "driver/live/refusals.hpp"

namespace ochre::live {
namespace {

/// libglvnd asks for every function of the registry that it knows, and then for those that the program names.
constexpr std::size_t kStandIns = 4096;

std::vector<std::string>& stand_in_names() {
    static auto* const names = new std::vector<std::string>;
    return *names;
}

[[gnu::noinline]] std::uintptr_t count_call(std::size_t number) {
    locked([number] { note_missing_function(stand_in_names()[number]); });
    return 0;
}

template <std::size_t kNumber>
std::uintptr_t stand_in() {
    return count_call(kNumber);
}

template <std::size_t... kNumbers>
constexpr auto all_stand_ins(std::index_sequence<kNumbers...> /*numbers*/) {
    return std::array<std::uintptr_t (*)(), kStandIns>{&stand_in<kNumbers>...};
}

}  // namespace

void* find_entry_point(std::string_view name) {
    const auto found = std::ranges::lower_bound(entry_points(), name, {}, &EntryPoint::name);
    return found != entry_points().end() && found->name == name ? found->function : nullptr;
}

void* stand_in_for(std::string_view name) {
    static constexpr auto kFunctions = all_stand_ins(std::make_index_sequence<kStandIns>());
    return locked([name]() -> void* {
        std::vector<std::string>& names = stand_in_names();
        // GLX and EGL each have a table of the same functions.
        static auto* const numbers = new std::map<std::string, std::size_t>;
        const auto [entry, is_new] = numbers->try_emplace(std::string(name), names.size());
        if (is_new) names.emplace_back(name);
        return entry->second < kStandIns ? reinterpret_cast<void*>(kFunctions[entry->second]) : nullptr;
    });
}

}  // namespace ochre::live
