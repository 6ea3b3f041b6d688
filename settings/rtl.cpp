#include "settings/rtl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "model/common/settings.hpp"

namespace ochre::settings {
namespace {

constexpr std::array<std::string_view, 25> kParameters{"cmdproc.fifo_words",
                                                       "cmdproc.queue_depth",
                                                       "cmdproc.vertex_cache_entries",
                                                       "cmdproc.fetch_cache_lines",
                                                       "cmdproc.prefetch_depth",
                                                       "color_conv.queue_depth",
                                                       "rasterizer.setup_cycles",
                                                       "rasterizer.queue_depth",
                                                       "texture.cache_kib",
                                                       "texture.cache_ways",
                                                       "texture.max_misses",
                                                       "texture.prefetch_depth",
                                                       "texture.queue_depth",
                                                       "palette_ram.slots",
                                                       "palette_ram.banks",
                                                       "palette_ram.ports",
                                                       "rop.early_depth",
                                                       "rop.fast_clear",
                                                       "rop.blend_cycles",
                                                       "rop.color_cache_kib",
                                                       "rop.depth_cache_kib",
                                                       "rop.cache_ways",
                                                       "rop.max_misses",
                                                       "rop.prefetch_depth",
                                                       "memory.grant_run"};

/// The only value that the RTL has for a setting; nothing if it has any, or if the setting does not concern it.
/// A setting that is not known here counts as a feature that the RTL lacks.
std::optional<std::uint32_t> fixed_value(std::string_view key) {
    const std::string_view section = key.substr(0, key.find('.'));
    if (is_parameter(key) || key == "core.clock_mhz" || section == "host_bus" || section == "memory" ||
        section == "display" || section == "process" || (section == "geometry" && key != "geometry.on_host")) {
        return std::nullopt;
    }
    return key.ends_with("_pipes") || key == "texture.samplers" ? 4 : 0;
}

}  // namespace

bool is_parameter(std::string_view key) { return std::ranges::find(kParameters, key) != kParameters.end(); }

std::string parameter_name(std::string_view key) {
    std::string name;
    for (std::size_t i = 0; i < key.size(); ++i) {
        const bool starts_word = i == 0 || key[i - 1] == '.' || key[i - 1] == '_';
        if (std::isalnum(key[i]) != 0) name += starts_word ? static_cast<char>(std::toupper(key[i])) : key[i];
    }
    return name;
}

std::optional<std::string> why_no_rtl(const model::Config& config) {
    std::string needs;
    for (const model::Setting& setting : model::settings()) {
        if (const auto value = fixed_value(setting.key); value && *value != setting.get(config)) {
            const bool flag = setting.kind == model::Setting::Kind::kFlag;
            needs += fmt::format(", {} = {}", setting.key, flag ? "false" : std::to_string(*value));
        }
    }
    if (config.rasterizer.setup_cycles < kLeastSetupCycles) {
        needs += fmt::format(", rasterizer.setup_cycles of at least {}", kLeastSetupCycles);
    }
    if (needs.empty()) return std::nullopt;
    return "only the model has this chip; the RTL needs" + needs.substr(1);
}

}  // namespace ochre::settings
