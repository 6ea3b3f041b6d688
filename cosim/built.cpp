#include "cosim/built.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <stdexcept>
#include <vector>

#include "model/common/settings.hpp"

namespace ochre::cosim {
namespace {

constexpr std::uint32_t kLeastSetupCycles = 10;

std::string parameter_name(std::string_view key) {
    std::string name;
    for (std::size_t i = 0; i < key.size(); ++i) {
        const bool starts_word = i == 0 || key[i - 1] == '.' || key[i - 1] == '_';
        if (std::isalnum(key[i]) != 0) name += starts_word ? static_cast<char>(std::toupper(key[i])) : key[i];
    }
    return name;
}

std::optional<std::uint32_t> parameter(const BuiltHarness& harness, std::string_view key) {
    const auto found = std::ranges::find(harness.parameters, parameter_name(key), &Parameter::name);
    return found == harness.parameters.end() ? std::nullopt : std::optional(found->value);
}

/// The only value that the RTL has for a setting that is no parameter; nothing if the setting does not concern it.
/// A setting that is not known here counts as a feature that the RTL lacks.
std::optional<std::uint32_t> fixed_value(std::string_view key) {
    const std::string_view section = key.substr(0, key.find('.'));
    if (key == "core.clock_mhz" || section == "host_bus" || section == "memory" || section == "display" ||
        (section == "geometry" && key != "geometry.on_host")) {
        return std::nullopt;
    }
    return key.ends_with("_pipes") || key == "texture.samplers" ? 4 : 0;
}

struct Differences {
    std::vector<std::string> buildable;
    std::vector<std::string> impossible;
};

Differences differences(const BuiltHarness& harness, const model::Config& config) {
    Differences found;
    for (const model::Setting& setting : model::settings()) {
        const std::optional<std::uint32_t> built = parameter(harness, setting.key);
        const std::optional<std::uint32_t> value = built ? built : fixed_value(setting.key);
        if (value && *value != setting.get(config)) {
            const bool flag = setting.kind == model::Setting::Kind::kFlag;
            (built ? found.buildable : found.impossible)
                .push_back(fmt::format("{} = {}", setting.key, flag ? "false" : std::to_string(*value)));
        }
    }
    if (config.rasterizer.setup_cycles < kLeastSetupCycles) {
        found.impossible.push_back(fmt::format("rasterizer.setup_cycles of at least {}", kLeastSetupCycles));
    }
    return found;
}

}  // namespace

std::uint32_t parse_blocks(std::string_view list) {
    std::uint32_t blocks = 0;
    for (std::size_t start = 0; start <= list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        std::string_view name = list.substr(start, end - start);
        name.remove_prefix(std::min(name.find_first_not_of(' '), name.size()));
        const auto* found = std::ranges::find(kRtlBlocks, name == "palette_ram" ? "texture" : name);
        if (found == kRtlBlocks.end()) {
            throw std::invalid_argument(fmt::format("'{}' is none of the blocks that have RTL: {}, palette_ram", name,
                                                    fmt::join(kRtlBlocks, ", ")));
        }
        blocks |= 1U << (found - kRtlBlocks.begin());
        start = end + 1;
    }
    return blocks;
}

bool has_block(std::uint32_t blocks, std::string_view name) {
    const auto* found = std::ranges::find(kRtlBlocks, name == "palette_ram" ? "texture" : name);
    return (blocks >> (found - kRtlBlocks.begin()) & 1) != 0;
}

const BuiltHarness* find_harness(const model::Config& config) {
    for (const BuiltHarness& harness : built_harnesses()) {
        const Differences found = differences(harness, config);
        if (found.buildable.empty() && found.impossible.empty()) return &harness;
    }
    return nullptr;
}

model::Config config_of(const BuiltHarness& harness) {
    model::Config config;
    for (const model::Setting& setting : model::settings()) {
        if (const auto value = parameter(harness, setting.key)) setting.set(config, *value);
    }
    return config;
}

std::string why_not_built(const model::Config& config) {
    if (built_harnesses().empty()) {
        return "this ochre was built without RTL; install Verilator and configure with -DOCHRE_RTL_CONFIGS=default";
    }
    const BuiltHarness& nearest = *std::ranges::min_element(built_harnesses(), {}, [&](const BuiltHarness& harness) {
        return differences(harness, config).buildable.size();
    });
    const Differences found = differences(nearest, config);
    if (!found.impossible.empty()) {
        return fmt::format("only the model has this chip; the RTL needs {}", fmt::join(found.impossible, ", "));
    }
    return fmt::format(
        "no RTL is built for this chip; the nearest, {}, has {}.\nTo build it, in the source folder:\n"
        "  ochre config [your --config and --set] --format toml > mine.toml\n"
        "  cmake --preset default -DOCHRE_RTL_CONFIGS='default;mine.toml' && scripts/build ochre",
        nearest.name, fmt::join(found.buildable, ", "));
}

}  // namespace ochre::cosim
