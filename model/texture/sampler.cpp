#include "model/texture/sampler.hpp"

#include "model/arithmetic/fixed_point.hpp"
#include "model/memory/device_memory.hpp"

namespace ochre::model {
namespace {

namespace reg = hw::reg;

hw::TextureMode within_limits(hw::TextureMode mode) {
    const bool volume = mode.target == hw::TextureTarget::kVolume;
    mode.anisotropy_log2 = volume ? 0 : std::min(mode.anisotropy_log2, hw::kMaxAnisotropyLog2);
    mode.compare = mode.compare && !volume && mode.target != hw::TextureTarget::kCube;
    return mode;
}

hw::TextureSize within_limits(hw::TextureSize size) {
    const auto limit = [](std::uint32_t value) { return std::min(value, hw::kMaxTextureSizeLog2); };
    return {limit(size.width_log2), limit(size.height_log2), limit(size.last_level)};
}

std::uint32_t side(std::uint32_t extent, std::uint32_t size_log2) {
    return extent == 0 ? 1U << size_log2 : std::min(extent, 1U << hw::kMaxTextureSizeLog2);
}

}  // namespace

void Sampler::write(std::uint32_t address, std::uint32_t value) {
    switch (address) {
        case reg::kTextureControl:
            control = hw::TextureControl::unpack(value);
            return;
        case reg::kTextureMode:
            mode = within_limits(hw::TextureMode::unpack(value));
            return;
        case reg::kTextureLod:
            lod = hw::TextureLod::unpack(value);
            return;
        case reg::kTextureBorderColor:
            border_color = value;
            return;
        case reg::kTextureEnvColor:
            env_color = value;
            return;
        case reg::kTexturePalette:
            palette = hw::TexturePalette::unpack(value);
            return;
        case reg::kTextureCombine:
        case reg::kTextureCombine + 1:
            combine[address - reg::kTextureCombine] = hw::TextureCombine::unpack(value);
            return;
        case reg::kTextureSize:
            size = within_limits(hw::TextureSize::unpack(value));
            break;
        case reg::kTextureExtent:
            extent = hw::TextureExtent::unpack(value);
            break;
        default:
            if (const std::uint32_t level = address - reg::kTextureLevelBase; level < level_base.size()) {
                level_base[level] = block_address(value);
            }
            return;
    }
    texels = {side(extent.width, size.width_log2), side(extent.height, size.height_log2), extent.last_slice + 1};
    std::ranges::transform(texels, texels_log2.begin(), fixed_log2);
}

}  // namespace ochre::model
