#include "model/arithmetic/fixed_point.hpp"

#include <cmath>

namespace ochre::model {
namespace {

template <typename Entry, std::size_t kSize, typename Function>
std::array<Entry, kSize> tabulate(Function function) noexcept {
    std::array<Entry, kSize> table{};
    for (std::size_t i = 0; i < kSize; ++i) {
        table[i] = static_cast<Entry>(std::lround(function(static_cast<double>(i) / kSize)));
    }
    return table;
}

}  // namespace

const std::array<std::uint16_t, 64> kLog2Table =
    tabulate<std::uint16_t, 64>([](double x) { return 256 * std::log2(1 + x); });
const std::array<std::uint32_t, 256> kExp2Table =
    tabulate<std::uint32_t, 256>([](double x) { return 65536 * std::exp2(-x); });

}  // namespace ochre::model
