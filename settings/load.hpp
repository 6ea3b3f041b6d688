// From presets, TOML files and --set to a checked model::Config, and back to text.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/common/settings.hpp"

namespace ochre::settings {

/// A file of configs/.
struct Preset {
    std::string_view name;
    std::string_view text;

    /// Its opening comment, up to the first period or colon.
    std::string_view summary() const;
};

std::span<const Preset> presets();

/// Reads a preset or a file, and applies each "KEY=VALUE" in turn. Throws io::Error.
model::Config resolve(const std::string& name_or_file, std::span<const std::string> assignments);

/// The same, but also refuses a chip whose settings conflict.
model::Config load(const std::string& name_or_file, std::span<const std::string> assignments);

/// Null for an unknown key.
const model::Setting* find_setting(std::string_view key);

struct Assignment {
    const model::Setting& setting;
    std::string_view value;
};

/// These throw io::Error, which names `place`.
Assignment split_assignment(std::string_view text, const std::string& place);
std::uint32_t parse_value(const model::Setting& setting, std::string_view text, const std::string& place);

/// As TOML and JSON spell it: "16", "true".
std::string value_text(const model::Setting& setting, std::uint32_t value);

/// "1 to 64, a power of two"
std::string range_text(const model::Setting& setting);

/// The "KEY=VALUE" that make `to` of `from`.
std::vector<std::string> differences(const model::Config& from, const model::Config& to);

/// A file with every setting, which loads as `config`.
std::string to_toml(const model::Config& config);

}  // namespace ochre::settings
