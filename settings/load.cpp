#include "settings/load.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <bit>
#include <filesystem>
#include <vector>

#include "io/error.hpp"
#include "io/nearest.hpp"
#include "io/text_decoder.hpp"

namespace ochre::settings {
namespace {

namespace fs = std::filesystem;
using model::Setting;

constexpr std::int64_t kFormat = 1;
constexpr int kMaxExtendsDepth = 16;

constexpr auto kPresets = std::to_array<Preset>({
#include "settings/presets.inc"
});

std::string_view trim(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

const Setting& known_setting(std::string_view key, const std::string& place) {
    if (const Setting* setting = find_setting(key)) return *setting;
    std::vector<std::string_view> keys;
    for (const Setting& setting : model::settings()) keys.push_back(setting.key);
    const std::string hint = io::suggestion(key, keys);
    throw io::Error(place, fmt::format("unknown setting '{}'{}", key, hint.empty() ? "; see `ochre config`" : hint));
}

[[noreturn]] void refuse(const Setting& setting, std::string_view shown, const std::string& place) {
    throw io::Error(place, fmt::format("{} cannot be {}; it takes {}", setting.key, shown, range_text(setting)));
}

std::string describe(const toml::node& node) {
    std::ostringstream shown;
    node.visit([&shown](const auto& typed) { shown << typed; });
    return (node.is_string() ? "the text " : "") + shown.str();
}

std::uint32_t checked_value(const Setting& setting, const toml::node& node, const std::string& place) {
    if (setting.kind == Setting::Kind::kFlag && node.is_boolean()) return node.as_boolean()->get() ? 1 : 0;
    // value() takes 16.0 for 16, and refuses 16.5.
    const auto value = node.is_number() ? node.value<std::int64_t>() : std::nullopt;
    if (!value || *value < setting.min || *value > setting.max ||
        (setting.kind == Setting::Kind::kPowerOfTwo && !std::has_single_bit(static_cast<std::uint64_t>(*value)))) {
        refuse(setting, describe(node), place);
    }
    return static_cast<std::uint32_t>(*value);
}

std::string place_of(const std::string& file, const toml::source_region& source) {
    return fmt::format("{}:{}", file, source.begin.line);
}

void apply_table(model::Config& config, const toml::table& table, const std::string& prefix, const std::string& file) {
    for (const auto& [name, node] : table) {
        const std::string key = prefix + std::string(name.str());
        if (const toml::table* section = node.as_table()) {
            apply_table(config, *section, key + ".", file);
        } else if (key != "format" && key != "extends") {
            const std::string place = place_of(file, name.source());
            const Setting& setting = known_setting(key, place);
            setting.set(config, checked_value(setting, node, place));
        }
    }
}

/// People who also write C end their lines with semicolons, which TOML has no use for.
std::string without_trailing_semicolons(std::string text) {
    for (auto at = text.find(';'); at != std::string::npos; at = text.find(';', at + 1)) {
        const auto next = text.find_first_not_of(" \t", at + 1);
        if (next == std::string::npos || text[next] == '\n' || text[next] == '#') text[at] = ' ';
    }
    return text;
}

/// `folder` is where a relative file name starts from, and `place` is who asked.
void apply_source(model::Config& config, const std::string& name, const fs::path& folder, const std::string& place,
                  int depth) {
    if (depth > kMaxExtendsDepth) throw io::Error(place, "files extend each other in a circle, or more than 16 deep");
    if (name.empty()) throw io::Error(place, "the name of a preset or file is empty");
    const auto* preset = std::ranges::find(kPresets, name, &Preset::name);
    const bool is_preset = preset != kPresets.end();
    const fs::path path = folder / name;
    if (std::error_code ignored; !is_preset && !fs::exists(path, ignored)) {
        std::vector<std::string_view> names(kPresets.size());
        std::ranges::transform(kPresets, names.begin(), &Preset::name);
        throw io::Error(place, fmt::format("'{}' is neither a file nor a preset ({}){}", path.string(),
                                           fmt::join(names, ", "), io::suggestion(name, names)));
    }
    const std::string file = is_preset ? "preset " + name : path.string();

    toml::table table;
    try {
        table =
            toml::parse(without_trailing_semicolons(is_preset ? std::string(preset->text) : io::read_text_file(path)));
    } catch (const toml::parse_error& error) {
        throw io::Error(place_of(file, error.source()), std::string(error.description()));
    }
    if (const toml::node* format = table.get("format"); format != nullptr && format->value<std::int64_t>() != kFormat) {
        throw io::Error(place_of(file, format->source()),
                        fmt::format("this version reads format {} only, not {}", kFormat, describe(*format)));
    }
    if (const toml::node* base = table.get("extends")) {
        const std::string base_place = place_of(file, base->source());
        if (!base->is_string()) throw io::Error(base_place, "extends takes the name of a preset or file, in quotes");
        apply_source(config, base->as_string()->get(), path.parent_path(), base_place, depth + 1);
    }
    apply_table(config, table, "", file);
}

}  // namespace

std::string_view Preset::summary() const { return trim(text.substr(1, text.find_first_of(".:\n") - 1)); }

std::span<const Preset> presets() { return kPresets; }

const Setting* find_setting(std::string_view key) {
    const auto all = model::settings();
    const auto found = std::ranges::find(all, key, &Setting::key);
    return found == all.end() ? nullptr : &*found;
}

Assignment split_assignment(std::string_view text, const std::string& place) {
    const auto equals = text.find('=');
    if (equals == std::string_view::npos) throw io::Error(place, "expected KEY=VALUE");
    return {known_setting(trim(text.substr(0, equals)), place), text.substr(equals + 1)};
}

std::uint32_t parse_value(const Setting& setting, std::string_view text, const std::string& place) {
    try {
        const toml::table table = toml::parse(fmt::format("value = {}", text));
        return checked_value(setting, *table.get("value"), place);
    } catch (const toml::parse_error&) {
        refuse(setting, fmt::format("'{}'", text), place);
    }
}

model::Config resolve(const std::string& name_or_file, std::span<const std::string> assignments) {
    model::Config config;
    apply_source(config, name_or_file, {}, "--config", 0);
    for (const std::string_view assignment : assignments) {
        const std::string place = fmt::format("--set {}", assignment);
        const auto [setting, value] = split_assignment(assignment, place);
        setting.set(config, parse_value(setting, value, place));
    }
    return config;
}

model::Config load(const std::string& name_or_file, std::span<const std::string> assignments) {
    const model::Config config = resolve(name_or_file, assignments);
    if (const auto problem = model::config_problem(config)) {
        throw io::Error(fmt::format("config {}{}", name_or_file, assignments.empty() ? "" : " with --set"), *problem);
    }
    return config;
}

std::string value_text(const Setting& setting, std::uint32_t value) {
    return setting.kind == Setting::Kind::kFlag ? fmt::to_string(value != 0) : fmt::to_string(value);
}

std::string range_text(const Setting& setting) {
    if (setting.kind == Setting::Kind::kFlag) return "true or false";
    return fmt::format("{} to {}{}", setting.min, setting.max,
                       setting.kind == Setting::Kind::kPowerOfTwo ? ", a power of two" : "");
}

std::vector<std::string> differences(const model::Config& from, const model::Config& to) {
    std::vector<std::string> assignments;
    for (const model::Setting& setting : model::settings()) {
        if (setting.get(from) != setting.get(to)) {
            assignments.push_back(fmt::format("{}={}", setting.key, value_text(setting, setting.get(to))));
        }
    }
    return assignments;
}

std::string to_toml(const model::Config& config) {
    std::string text = fmt::format("format = {}\n", kFormat);
    for (const Setting& setting : model::settings()) {
        text += fmt::format("{} = {}\n", setting.key, value_text(setting, setting.get(config)));
    }
    return text;
}

}  // namespace ochre::settings
