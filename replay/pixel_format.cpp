#include "replay/pixel_format.hpp"

#include <algorithm>

namespace ochre::replay {
namespace {

template <typename T>
T find_or(const std::map<Handle, T>& map, Handle key, const T& otherwise = {}) {
    const auto found = map.find(key);
    return found == map.end() ? otherwise : found->second;
}

}  // namespace

void PixelFormat::infer(Attribute attribute, std::int64_t value) {
    inferred_[attribute] = std::max(inferred_[attribute].value_or(0), value);
}

void PixelFormat::merge(const PixelFormat& other) {
    for (std::size_t i = 0; i < kAttributes; ++i) {
        inferred_[i] = std::max(inferred_[i], other.inferred_[i]);
        if (!certain_[i]) certain_[i] = other.certain_[i];
    }
}

driver::Visual PixelFormat::visual() const {
    using enum driver::ColorBuffer;
    using enum driver::DepthBuffer;
    const auto get = [this](Attribute attribute, std::int64_t otherwise) {
        return certain_[attribute].value_or(inferred_[attribute].value_or(otherwise));
    };
    driver::Visual visual{.double_buffered = get(kDoubleBuffer, 1) != 0, .accumulation = get(kAccumBits, 16) != 0};

    const bool shallow = get(kRedBits, 8) <= 5;
    if (get(kColorIndex, 0) != 0) {
        visual.color = kIndex8;
    } else if (get(kAlphaBits, shallow ? 0 : 8) == 0) {
        visual.color = shallow ? kRgb565 : kRgb888;
    }

    // The chip has stencil only beside 24 bits of depth.
    const std::int64_t depth = get(kDepthBits, 24);
    if (get(kStencilBits, depth > 16 ? 8 : 0) == 0)
        visual.depth = depth == 0 ? kNone : depth <= 16 ? kDepth16 : kDepth24;
    return visual;
}

driver::Visual PixelFormats::of_config(Handle config) const {
    PixelFormat format = find_or(configs, config);
    for (const auto& [id, its_config] : config_by_x_visual) {
        if (its_config == config) format.merge(find_or(x_visuals, id));
    }
    return format.visual();
}

driver::Visual PixelFormats::of_x_visual(Handle id, std::int64_t depth) const {
    PixelFormat format = find_or(x_visuals, id);
    if (config_by_x_visual.contains(id)) format.merge(find_or(configs, config_by_x_visual.at(id)));
    if (depth > 0 && depth <= 16) format.set(PixelFormat::kRedBits, 5);
    return format.visual();
}

driver::Visual PixelFormats::of_device_context(Handle device_context) const {
    return of_config(find_or(config_by_device_context, device_context, latest_wgl_config));
}

}  // namespace ochre::replay
