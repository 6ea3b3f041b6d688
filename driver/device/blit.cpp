#include "driver/device/blit.hpp"

namespace ochre::driver {
namespace {

namespace reg = hw::reg;

void aim(Device& device, std::uint32_t address, std::uint32_t pitch, hw::Format format, const Rect& box, bool add) {
    device.mark();
    bypass_shading(device);
    set_scissor(device, box);
    Registers& registers = device.registers;
    registers.set(reg::kDepthControl, 0);
    registers.set(reg::kStencilControl, 0);
    const hw::ColorControl control{.targets = 1,
                                   .format = format,
                                   .blend = add,
                                   .source_factor = hw::BlendFactor::kOne,
                                   .destination_factor = hw::BlendFactor::kOne};
    registers.set_words(reg::kColorControl, std::array{control.pack(), ~0U, hw::ColorPitch{pitch}.pack()});
    registers.set(reg::kColorBase, address);
}

void put_download(Device& device, std::uint32_t source, std::uint32_t destination, std::uint32_t bytes) {
    device.ring.put(hw::packet::Download{}.header(), source, destination,
                    (bytes + hw::kLineBytes - 1) / hw::kLineBytes);
}

void aim_at_words(Device& device, std::uint32_t address, std::uint32_t words) {
    const std::uint32_t pages = (words + hw::kPalettePageEntries - 1) / hw::kPalettePageEntries;
    aim(device, address, pages, hw::Format::kRgba8888, {0, 0, static_cast<std::int32_t>(16 * pages), 16}, false);
}

std::uint32_t pair(std::int32_t low, std::int32_t high) { return low | high << 16; }

}  // namespace

void set_conversion(Device& device, const PixelLayout& layout, const Conversion& conversion) {
    std::array<std::uint32_t, 5> control{hw::PixelControl{.kind = conversion.kind,
                                                          .field_kind = layout.kind,
                                                          .map = conversion.map,
                                                          .index_shift = std::clamp(conversion.index_shift, -32, 31),
                                                          .index_mask = conversion.index_mask}
                                             .pack()};
    for (std::size_t i = 0; i < 4; ++i) {
        const Channel channel = layout.channels[i];
        control[1 + i] = hw::PixelChannel{channel.offset, channel.width, (8U - conversion.bits[i]) % 8}.pack();
    }
    device.registers.set_words(reg::kPixelControl, control);
    device.registers.set_floats(reg::kPixelScale, conversion.scale);
    device.registers.set_floats(reg::kPixelBias, conversion.bias);
    device.registers.set(reg::kPixelIndexOffset, conversion.index_offset);
}

void bypass_shading(Device& device) {
    device.dirty |= group::kFragment;
    device.registers.set(reg::kRasterControl, 0);
    device.registers.set(reg::kFragmentControl, 0);
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) device.registers.set(reg::texture_control(unit), 0);
    device.registers.set(reg::kAlphaControl, 0);
    device.registers.set(reg::kOcclusionControl, 0);
}

void set_scissor(Device& device, const Rect& box) {
    device.registers.set_words(reg::kScissorMin,
                               std::array{pair(box.x, box.y), pair(box.x + box.width, box.y + box.height)});
}

void aim_at(Device& device, const SurfaceView& target, const Rect& box, bool add) {
    aim(device, target.address, target.pitch(), target.format, box.intersect(target.bounds()), add);
}

void aim_depth_at(Device& device, const SurfaceView& target) {
    device.sync();
    aim_at(device, target, target.bounds());
    const hw::DepthFormat format = target.pixel_log2() == 1 ? hw::DepthFormat::kZ16 : hw::DepthFormat::kZ24s8;
    device.registers.set(reg::kColorControl, 0);
    device.registers.set(reg::kDepthControl, hw::DepthControl{true, hw::Compare::kAlways, true, format}.pack());
    device.registers.set_words(reg::kDepthBase, std::array{target.address, target.pitch()});
}

void aim_at_table(Device& device, const Allocation& table, std::uint32_t entries) {
    aim_at_words(device, table.address(), entries);
}

void fill(Device& device, std::uint32_t color, std::uint32_t depth) {
    device.registers.send_words(reg::kFillColor, std::array{color, depth, 0U});
    device.drawn_since_sync = true;
}

void start_image(Device& device, std::int32_t x, std::int32_t y, std::int32_t width, hw::ImageKind kind) {
    device.registers.set_floats(reg::kImageOrigin, {static_cast<float>(x), static_cast<float>(y)});
    device.registers.send(reg::kImageStart, hw::ImageStart{static_cast<std::uint32_t>(width), kind, true}.pack());
    device.drawn_since_sync = true;
}

void feed_image(Device& device, const SurfaceView& source, const Rect& rect) {
    device.ring.put(hw::packet::CopyPixels{source.pixel_log2()}.header(), source.address, source.pitch(),
                    pair(rect.x, rect.y), pair(rect.width, rect.height));
}

void copy_converted(Device& device, const SurfaceView& source, const Rect& rect, const PixelLayout& layout,
                    const Conversion& conversion, const SurfaceView& target, std::int32_t x, std::int32_t y) {
    if (rect.empty()) return;
    device.sync();
    aim_at(device, target, target.bounds());
    set_conversion(device, layout, conversion);
    start_image(device, x, y, rect.width);
    feed_image(device, source, rect);
}

void copy_exactly(Device& device, const SurfaceView& source, const Rect& rect, const SurfaceView& target) {
    const bool is_index = source.format == hw::Format::kIndex8 || source.format == hw::Format::kIndex16;
    copy_converted(device, source, rect, layout_of(source.format),
                   {.kind = is_index ? hw::PixelKind::kIndex : hw::PixelKind::kColor}, target, 0, 0);
}

void clear_to_zero(Device& device, const SurfaceView& surface) {
    aim_at(device, surface, surface.bounds());
    fill(device, 0);
}

void upload_words(Device& device, std::uint32_t address, std::span<const std::uint32_t> words) {
    constexpr std::uint32_t kMaxTableWords = 1U << hw::kMaxPaletteEntriesLog2;
    constexpr std::uint32_t kOneWordPixels = 2;
    while (!words.empty()) {
        const std::uint32_t first = address % hw::kBlockBytes / 4;
        const std::uint32_t count = std::min<std::size_t>(words.size(), kMaxTableWords - first);
        aim_at_words(device, address - 4 * first, first + count);
        set_conversion(device, layout_of(hw::Format::kRgba8888), {});
        start_image(device, first, 0, count, hw::ImageKind::kTable);
        for (std::uint32_t done = 0; done < count; done += hw::kMaxPayloadWords) {
            const auto part = words.subspan(done, std::min<std::uint32_t>(count - done, hw::kMaxPayloadWords));
            std::uint32_t* packet = device.ring.reserve(1 + part.size());
            packet[0] = hw::packet::Pixels{kOneWordPixels}.header(part.size());
            std::ranges::copy(part, packet + 1);
        }
        address += 4 * count;
        words = words.subspan(count);
    }
}

Download::Download(Device& device, const SurfaceView& source, const Rect& rect)
    : pixel_log2_(source.pixel_log2()),
      left_(rect.x >> hw::block_width_log2(pixel_log2_) << hw::block_width_log2(pixel_log2_)),
      bottom_(rect.y >> hw::block_height_log2(pixel_log2_) << hw::block_height_log2(pixel_log2_)),
      pitch_(hw::pitch_for(rect.x + rect.width - left_, pixel_log2_)),
      memory_(device.shared_heap.allocate(
          hw::surface_bytes(rect.x + rect.width - left_, rect.y + rect.height - bottom_, pixel_log2_))),
      bytes_(device.host<std::uint8_t>(memory_)) {
    device.mark();
    device.sync();
    const std::uint32_t top = rect.y + rect.height;
    for (std::uint32_t y = bottom_; y < top; y += 1U << hw::block_height_log2(pixel_log2_)) {
        put_download(device, source.address + hw::pixel_offset(left_, y, source.pitch(), pixel_log2_),
                     memory_.address() + hw::row_offset(y - bottom_, pitch_, pixel_log2_), pitch_ * hw::kBlockBytes);
    }
    device.ring.wait(device.ring.fence());
}

Allocation download(Device& device, std::uint32_t address, std::uint32_t bytes) {
    Allocation copy = device.shared_heap.allocate(bytes);
    device.mark();
    device.sync();
    put_download(device, address, copy.address(), bytes);
    device.ring.wait(device.ring.fence());
    return copy;
}

}  // namespace ochre::driver
