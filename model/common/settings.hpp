// The one definition of every setting, which the parser, the statistics and the docs all use.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "model/common/config.hpp"

namespace ochre::model {

struct Setting {
    enum class Kind : std::uint8_t { kNumber, kPowerOfTwo, kFlag };

    std::string_view key;  ///< "texture.cache_kib"
    Kind kind;
    std::uint32_t min;
    std::uint32_t max;
    std::string_view unit;
    std::string_view meaning;
    std::uint32_t (*get)(const Config&);
    void (*set)(Config&, std::uint32_t);
};

std::span<const Setting> settings();

/// Why this chip cannot be built, if a value is out of range or two of them conflict.
std::optional<std::string> config_problem(const Config& config);

}  // namespace ochre::model
