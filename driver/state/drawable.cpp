#include "driver/state/drawable.hpp"

#include "driver/device/blit.hpp"

namespace ochre::driver {

hw::Format color_format(const Visual& visual) {
    constexpr std::array kFormats{hw::Format::kRgba8888, hw::Format::kRgbx8888, hw::Format::kRgb565,
                                  hw::Format::kIndex8};
    return kFormats[static_cast<std::size_t>(visual.color)];
}

std::uint32_t depth_bits(const Visual& visual) {
    if (visual.depth == DepthBuffer::kNone) return 0;
    return visual.depth == DepthBuffer::kDepth16 ? 16 : 24;
}

void Drawable::resize(Device& device, std::int32_t width, std::int32_t height) {
    const auto resized = [&](const Surface& old, hw::Format format) {
        Surface surface(device.device_heap, format, width, height);
        clear_to_zero(device, surface);
        copy_exactly(device, old, old.bounds().intersect(surface.bounds()), surface);
        return surface;
    };
    Surface new_front = resized(front, color_format(visual));
    Surface new_back = visual.double_buffered ? resized(back, color_format(visual)) : Surface();
    if (visual.depth != DepthBuffer::kNone) {
        depth = resized(depth, depth_bits(visual) == 16 ? hw::Format::kIndex16 : hw::Format::kRgba8888);
    }
    front = std::move(new_front);
    back = std::move(new_back);
    accumulation_ = {};
    // The depth surface was written through the color cache, and the old one may have lines in the depth cache.
    device.sync();
}

const std::array<Surface, 2>& Drawable::accumulation(Device& device) {
    for (Surface& surface : accumulation_) {
        if (surface) continue;
        surface = Surface(device.device_heap, hw::Format::kAccum, front.width, front.height);
        clear_to_zero(device, surface);
    }
    return accumulation_;
}

}  // namespace ochre::driver
