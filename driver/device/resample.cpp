#include "driver/device/resample.hpp"

#include <array>
#include <bit>
#include <optional>

#include "driver/device/blit.hpp"

namespace ochre::driver {
namespace {

namespace reg = hw::reg;

/// For texels that are no colors, the color format that moves their bits unchanged.
std::optional<hw::Format> raw_format(hw::Format format) {
    switch (format) {
        case hw::Format::kIndex8:
            return hw::Format::kL8;
        case hw::Format::kIndex16:
        case hw::Format::kDepth16:
            return hw::Format::kLa88;
        case hw::Format::kDepth24:
            return hw::Format::kRgba8888;
        default:
            return std::nullopt;
    }
}

void set_sampler(Registers& registers, const Texels& source) {
    const std::optional<hw::Format> raw = raw_format(source.format);
    const hw::Wrap wrap = source.border != 0 ? hw::Wrap::kClampToBorder : hw::Wrap::kClampToEdge;
    const hw::TextureControl control{.enable = true,
                                     .format = raw.value_or(source.format),
                                     .mag_linear = !raw,
                                     .min_linear = !raw,
                                     .wrap_s = wrap,
                                     .wrap_t = wrap,
                                     .border = source.border != 0,
                                     .one_dimensional = source.dimensions == 1,
                                     .env_mode = hw::EnvMode::kReplace};
    const hw::TextureMode mode{
        .target = source.dimensions == 3 ? hw::TextureTarget::kVolume : hw::TextureTarget::kPlanar,
        .wrap_r = wrap,
        .unbiased = true};
    const hw::TextureExtent extent{static_cast<std::uint32_t>(source.width), static_cast<std::uint32_t>(source.height),
                                   static_cast<std::uint32_t>(source.depth - 1)};
    registers.set_words(reg::texture_control(0), std::array{control.pack(), 0U, 0U});
    registers.set_words(reg::texture_mode(0), std::array{mode.pack(), extent.pack()});
    registers.set(reg::texture_level_base(0), source.address);
}

void set_geometry(Device& device, bool volume) {
    device.dirty |= group::kVertex | group::kPrimitive;
    Registers& registers = device.registers;
    registers.set(reg::kVertexControl, 0);
    registers.set(reg::kPrimitiveControl, 0);
    const hw::TexcoordControl control{.enable = true, .kind = volume ? hw::TexcoordKind::kStr : hw::TexcoordKind::kSt};
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        registers.set(reg::texcoord_control(unit), unit == 0 ? control.pack() : 0);
    }
    registers.set(reg::kRasterControl, hw::RasterControl{.texcoords = 1, .r_coordinates = volume ? 1U : 0U}.pack());
}

void put_attribute(Ring& ring, hw::Attribute slot, float x, float y, float z) {
    ring.put(hw::packet::SetAttribute{slot, hw::ComponentType::kFloat32, 2}.header(3), std::bit_cast<std::uint32_t>(x),
             std::bit_cast<std::uint32_t>(y), std::bit_cast<std::uint32_t>(z));
}

}  // namespace

void resample(Device& device, const Texels& source, const SurfaceView& target, float r) {
    device.mark();
    device.sync({.textures = true});
    SurfaceView written = target;
    written.format = raw_format(source.format).value_or(target.format);
    aim_at(device, written, written.bounds());
    set_sampler(device.registers, source);
    set_geometry(device, source.dimensions == 3);

    const auto coordinate = [](std::int32_t pixel, std::int32_t side, std::int32_t border) {
        return static_cast<float>(pixel - border) / static_cast<float>(side - 2 * border);
    };
    const std::int32_t border_rows = source.dimensions == 1 ? 0 : source.border;
    device.ring.put(hw::packet::Begin{hw::Topology::kTriangleStrip, true, true}.header());
    for (const std::int32_t y : {0, target.height}) {
        for (const std::int32_t x : {0, target.width}) {
            put_attribute(device.ring, hw::Attribute::kTexcoord0, coordinate(x, target.width, source.border),
                          coordinate(y, target.height, border_rows), r);
            put_attribute(device.ring, hw::Attribute::kPosition, static_cast<float>(x), static_cast<float>(y), 0);
        }
    }
    device.ring.put(hw::packet::End{}.header());
    device.drawn_since_sync = true;
}

}  // namespace ochre::driver
