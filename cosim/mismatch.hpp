// The first way in which the RTL differed from the model.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "model/common/options.hpp"
#include "spec/device_link.hpp"

namespace ochre::cosim {

/// What the waveform of a difference shows.
inline constexpr model::Cycle kCyclesBefore = 256;
inline constexpr model::Cycle kCyclesAfter = 64;

struct Difference {
    /// "value", "missing", "extra", "hang", "rule" (an RtlError), "register", "host_memory" or "memory".
    std::string kind;
    std::string block;
    std::string text;  ///< Says it all but the block, the cycles and the GL call.
    model::Cycle rtl_cycle = 0;
    std::optional<model::Cycle> model_cycle;
    std::optional<std::uint32_t> mark;  ///< The tag of the last mark packet before it.
    bool mark_is_exact = true;          ///< Otherwise the cause may lie a few marks earlier.
    std::string field;
    std::uint32_t model_value = 0;
    std::uint32_t rtl_value = 0;
    std::optional<std::array<std::uint32_t, 2>> pixel;
    std::string channel;  ///< If it is about a transaction.

    model::Range cycles_around() const {
        return {rtl_cycle - std::min(rtl_cycle, kCyclesBefore), rtl_cycle + kCyclesAfter};
    }
};

class Mismatch : public hw::DeviceError {
public:
    explicit Mismatch(Difference found)
        : DeviceError(found.block + ", cycle " + std::to_string(found.rtl_cycle) + ": " + found.text),
          difference(std::move(found)) {}

    Difference difference;
};

}  // namespace ochre::cosim
