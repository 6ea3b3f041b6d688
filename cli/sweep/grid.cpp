#include "cli/sweep/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "io/byte_source.hpp"
#include "io/error.hpp"
#include "settings/load.hpp"

namespace ochre::cli {
namespace {

constexpr std::size_t kMaxPoints = 100'000;

}  // namespace

Hash& Hash::add(std::string_view bytes) {
    for (const char byte : bytes) value_ = (value_ ^ static_cast<std::uint8_t>(byte)) * 0x100000001B3;
    return *this;
}

Hash& Hash::add_file(const std::filesystem::path& path) {
    io::FileSource file(path);
    for (io::Bytes chunk = file.next(); !chunk.empty(); chunk = file.next()) {
        add({reinterpret_cast<const char*>(chunk.data()), chunk.size()});
    }
    return *this;
}

std::string Hash::text() const { return fmt::format("{:016x}", value_); }

Grid make_grid(const model::Config& base, std::span<const std::string> axes, std::size_t traces) {
    std::vector<const model::Setting*> varied;
    std::vector<model::Config> configs{base};
    for (const std::string& axis : axes) {
        const std::string place = "--vary " + axis;
        const auto [setting, list] = settings::split_assignment(axis, place);
        if (std::ranges::count(varied, &setting) != 0) throw io::Error(place, "this setting is varied twice");
        varied.push_back(&setting);
        std::vector<std::uint32_t> values;
        std::istringstream stream(std::string(list) + ",");
        for (std::string text; std::getline(stream, text, ',');)
            values.push_back(settings::parse_value(setting, text, place));
        if (configs.size() * values.size() * traces > kMaxPoints) {
            throw io::Error(place, "the grid is over the limit of 100,000 points");
        }
        for (const model::Config& partial : std::exchange(configs, {})) {
            for (const std::uint32_t value : values) setting.set(configs.emplace_back(partial), value);
        }
    }
    return {varied, configs};
}

}  // namespace ochre::cli
