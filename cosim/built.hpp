// Which configurations the RTL has, and which blocks.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "cosim/harness.hpp"
#include "model/common/config.hpp"

namespace ochre::cosim {

/// In the order of the harness's in_rtl_i. The palette RAM comes and goes with the texture block.
inline constexpr std::array<std::string_view, 7> kRtlBlocks{"cmdproc", "color_conv", "rasterizer", "texture",
                                                            "rop",     "memory",     "display"};
inline constexpr std::uint32_t kAllBlocks = (1U << kRtlBlocks.size()) - 1;

/// A bit for each block of "rop,memory". Throws std::invalid_argument, with the choices.
std::uint32_t parse_blocks(std::string_view list);

bool has_block(std::uint32_t blocks, std::string_view name);

/// The built RTL that is this chip, or null. Settings of the parts that stay in SystemC play no part.
const BuiltHarness* find_harness(const model::Config& config);

/// The default chip, with a harness's parameters.
model::Config config_of(const BuiltHarness& harness);

/// For a configuration without one: what differs from the nearest, and how to build it if it can be built.
std::string why_not_built(const model::Config& config);

}  // namespace ochre::cosim
