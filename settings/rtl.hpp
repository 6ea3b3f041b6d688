// Which settings the RTL takes as parameters, and which chips it cannot be.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/common/config.hpp"

namespace ochre::settings {

inline constexpr std::uint32_t kLeastSetupCycles = 10;

bool is_parameter(std::string_view key);

/// As harness.sv has it: "TextureCacheKib" for texture.cache_kib.
std::string parameter_name(std::string_view key);

/// Names the settings that only the model has, if the chip has any.
std::optional<std::string> why_no_rtl(const model::Config& config);

}  // namespace ochre::settings
