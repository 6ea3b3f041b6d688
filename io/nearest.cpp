#include "io/nearest.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace ochre::io {
namespace {

char lower(char letter) { return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter; }

/// Without regard to case. It gives up, and returns `limit`, as soon as the distance cannot be less.
std::size_t edit_distance(std::string_view a, std::string_view b, std::size_t limit) {
    if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) >= limit) return limit;
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t* cell = row.data();
        std::size_t diagonal = (*cell)++;
        std::size_t least = *cell;
        for (const char other : b) {
            const std::size_t replace = diagonal + (lower(letter) == lower(other) ? 0 : 1);
            diagonal = std::exchange(cell[1], std::min(replace, std::min(cell[0], cell[1]) + 1));
            least = std::min(least, *++cell);
        }
        if (least >= limit) return limit;
    }
    return row.back();
}

}  // namespace

std::string suggestion(std::string_view typed, std::span<const std::string_view> known) {
    std::string_view best;
    std::size_t best_distance = typed.size() / 2 + 1;
    const std::string tail = "." + std::string(typed);
    for (const std::string_view name : known) {
        // A setting's name without its section is as near as a slip of one key.
        const bool is_tail = name.ends_with(tail);
        const std::size_t distance = is_tail ? 1 : edit_distance(typed, name, best_distance);
        if (distance < best_distance) {
            best = name;
            best_distance = distance;
        }
    }
    return best.empty() ? "" : "; did you mean " + std::string(best) + "?";
}

}  // namespace ochre::io
