#include "model/rop/pass.hpp"

#include <utility>

namespace ochre::model {

bool RopState::write(Control token) {
    if (hw::owner(token.address) != hw::Block::kRop) {
        return false;
    }
    switch (token.address) {
        case hw::reg::kAlphaControl:
            alpha = hw::AlphaControl::unpack(token.value);
            break;
        case hw::reg::kDepthControl:
            depth = hw::DepthControl::unpack(token.value);
            break;
        case hw::reg::kStencilControl:
            stencil = hw::StencilControl::unpack(token.value);
            break;
        case hw::reg::kStencilValues:
            stencil_values = hw::StencilValues::unpack(token.value);
            break;
        case hw::reg::kDepthBase:
            depth_base = block_address(token.value);
            break;
        case hw::reg::kDepthPitch:
            depth_pitch = hw::DepthPitch::unpack(token.value).blocks;
            break;
        case hw::reg::kOcclusionControl:
            occlusion = hw::OcclusionControl::unpack(token.value);
            break;
        case hw::reg::kBlendControl:
            blend.control = hw::BlendControl::unpack(token.value);
            break;
        case hw::reg::kBlendColor:
            blend.constant = token.value;
            break;
        case hw::reg::kColorControl:
            color = hw::ColorControl::unpack(token.value);
            break;
        case hw::reg::kColorWriteMask:
            color_write_mask = token.value;
            break;
        case hw::reg::kColorPitch:
            color_pitch = hw::ColorPitch::unpack(token.value).blocks;
            break;
        case hw::reg::kColorBase:
        case hw::reg::kColorBase + 1:
            color_base[token.address - hw::reg::kColorBase] = block_address(token.value);
            break;
        case hw::reg::kClearMin:
            clear_min = hw::ClearMin::unpack(token.value);
            break;
        case hw::reg::kClearMax:
            clear_max = hw::ClearMax::unpack(token.value);
            break;
        case hw::reg::kClearDepth:
            clear_depth = hw::ClearDepth::unpack(token.value).depth;
            break;
        default:
            break;
    }
    const bool early = depth_owner.has_early_test && allows_early_depth();
    return std::exchange(depth_owner.early, early) != early;
}

}  // namespace ochre::model
