// The blocks that have RTL, and sets of them.
#pragma once

#include <array>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "model/common/config.hpp"

namespace ochre::cosim {

/// In the order of the harness's in_rtl_i. The palette RAM comes and goes with the texture block.
inline constexpr std::array<std::string_view, 7> kRtlBlocks{"cmdproc", "color_conv", "rasterizer", "texture",
                                                            "rop",     "memory",     "display"};
inline constexpr std::uint32_t kAllBlocks = (1U << kRtlBlocks.size()) - 1;

/// A bit for each block of "rop,memory". Throws std::invalid_argument, with the choices.
std::uint32_t parse_blocks(std::string_view list);

bool has_block(std::uint32_t blocks, std::string_view name);

/// With rop.early_depth the texture block lies inside the ROP, so either of them brings the other along.
std::uint32_t with_companions(std::uint32_t blocks, const model::Config& config);

/// Where a harness that was built with tracing writes the signals inside its blocks, as a VCD of their own.
struct InsideTrace {
    std::ostream* out = nullptr;
    std::vector<std::string> instances;  ///< Of the harness.
};

/// The instances of those `blocks` that are among `names`, or of all if there are no names.
std::vector<std::string> instances_of(std::uint32_t blocks, const std::vector<std::string>& names);

}  // namespace ochre::cosim
