// The arithmetic of a block by itself, on tokens.
#pragma once

#include "model/memory/device_memory.hpp"
#include "model/tokens/records.hpp"

namespace ochre::model {

/// That of the block whose input is `in`: color_conv, rasterizer, texture or rop.
extension::Arithmetic stock_arithmetic(Channel in, const Config& config, DeviceMemory memory);

}  // namespace ochre::model
