// The display's function: which surface it shows, and in what colors.
#pragma once

#include <array>

#include "model/common/observer.hpp"
#include "model/memory/device_memory.hpp"
#include "model/tokens/tokens.hpp"

namespace ochre::model {

struct DisplayMode {
    std::uint32_t base = 0;
    hw::DisplaySize size;  ///< Each side limited to hw::kMaxSurfaceSize.
    hw::Format format = hw::Format::kRgba8888;

    /// Ignores registers that are not part of the mode.
    void write(Control token);
};

using DisplayPalette = std::array<std::uint32_t, 256>;

Image scan_out(const DisplayMode& mode, const DisplayPalette& palette, DeviceMemory memory);

}  // namespace ochre::model
