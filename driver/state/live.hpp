// The state that lives on the chip: current attributes, materials, raster position, hits and feedback count.
#pragma once

#include <array>
#include <cstdint>

#include "driver/device/device.hpp"
#include "driver/state/matrix.hpp"

namespace ochre::driver {

/// The live registers as they were at one point of the command stream.
class LiveCopy {
public:
    enum Part : std::uint8_t { kCurrent = 1, kMaterials = 2, kRenderMode = 4, kAll = 7 };

    /// The values that a new context has.
    LiveCopy();

    /// Asks the chip for its values. Only reading them waits, so the chip keeps its queue of later work.
    explicit LiveCopy(Device& device);

    std::uint32_t word(std::uint32_t address);
    float number(std::uint32_t address);
    Vec4 vector(std::uint32_t address);
    Vec4 current(hw::Attribute slot) { return vector(hw::reg::current(static_cast<std::uint32_t>(slot))); }

    /// Writes parts back to the chip, on which no material may be following the current color.
    void restore(Device& device, std::uint32_t parts);

private:
    std::span<const std::uint32_t> words(std::uint32_t address, std::uint32_t count);

    std::array<std::uint32_t, hw::kLiveRegisters> words_{};
    Device* pending_on_ = nullptr;
    Allocation memory_;
    Fence fence_ = 0;
};

}  // namespace ochre::driver
