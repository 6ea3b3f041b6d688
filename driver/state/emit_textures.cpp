#include <bit>

#include "driver/state/emit.hpp"
#include "driver/state/values.hpp"

namespace ochre::driver {
namespace {

namespace reg = hw::reg;

std::uint32_t log2_of(std::uint32_t power_of_two) { return std::countr_zero(power_of_two); }

std::int32_t fixed_lod(float lod) { return std::clamp(round_to_int(lod * 256.0), -0x8000, 0x7FFF); }

hw::MipFilter mip_filter(const TextureParameters& parameters) {
    if (!parameters.mipmapped()) return hw::MipFilter::kNone;
    return parameters.min_filter >= GL_NEAREST_MIPMAP_LINEAR ? hw::MipFilter::kLinear : hw::MipFilter::kNearest;
}

Texture* enabled_texture(const Context& context, std::uint32_t unit) {
    const State& state = context.state;
    if (context.index_mode()) return nullptr;
    if (state.on(GL_TEXTURE_2D, unit)) return state.texture.units[unit].bound[1].get();
    return state.on(GL_TEXTURE_1D, unit) ? state.texture.units[unit].bound[0].get() : nullptr;
}

/// Null unless the texture's base level holds indices.
Palette* palette_in_use(Context& context, Texture& texture) {
    const GLint base = texture.parameters.base_level;
    const InternalFormat* format = base < kTextureLevels ? texture.levels[base].format : nullptr;
    if (format == nullptr || format->index_bits == 0) return nullptr;
    return context.state.on(GL_SHARED_TEXTURE_PALETTE_EXT) ? &context.shared_palette : &texture.palette;
}

/// Makes the chip drop its stale copies of a texture and its palette, which may be null.
void refresh_caches(Device& device, const Texture& texture, Palette* palette) {
    const hw::packet::Sync sync{.textures = texture.written_epoch == device.texture_epoch,
                                .palettes = palette != nullptr && palette->changed};
    if (sync.palettes) {
        const std::uint32_t pages = std::max(1U, palette->width / hw::kPalettePageEntries);
        device.registers.set(reg::kPaletteChanged,
                             hw::PaletteChanged{log2_of(pages), palette->memory.address() / hw::kBlockBytes}.pack());
        palette->changed = false;
    }
    if (sync.textures || sync.palettes) device.sync(sync);
}

/// Returns false, having sent nothing, if the texture cannot be sampled.
bool emit_sampler(Context& context, std::uint32_t i, Texture& texture) {
    const std::optional<std::int32_t> last = texture.last_level();
    if (!last) return false;
    const TextureParameters& parameters = texture.parameters;
    const TextureLevel& base = texture.levels[parameters.base_level];
    Palette* palette = palette_in_use(context, texture);
    refresh_caches(context.device, texture, palette);

    const TextureUnit& unit = context.state.texture.units[i];
    const auto levels = static_cast<std::uint32_t>(*last - parameters.base_level + 1);
    const hw::TextureControl control{
        .enable = true,
        .format = base.format->stored,
        .base_format = (palette != nullptr ? palette->entry_format() : *base.format).base,
        .mag_linear = parameters.mag_filter == GL_LINEAR,
        .min_linear = is_one_of(parameters.min_filter, {GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR}),
        .mip_filter = mip_filter(parameters),
        .wrap_s = parameters.wrap_s,
        .wrap_t = parameters.wrap_t,
        .border = base.border != 0,
        .one_dimensional = !texture.two_dimensional,
        .env_mode = unit.env_mode};
    const hw::TextureSize size{log2_of(texture.inner_width(base)), log2_of(texture.inner_height(base)), levels - 1};
    const hw::TextureLod lod{fixed_lod(parameters.min_lod), fixed_lod(parameters.max_lod)};
    Registers& registers = context.device.registers;
    registers.set_words(reg::texture_control(i),
                        std::array{control.pack(), size.pack(), lod.pack(), pack_rgba8888(parameters.border_color),
                                   pack_rgba8888(unit.env_color)});
    if (palette != nullptr) {
        registers.set(
            reg::texture_palette(i),
            hw::TexturePalette{log2_of(palette->entries()), palette->memory.address() / hw::kBlockBytes}.pack());
    }
    std::array<std::uint32_t, kTextureLevels> addresses{};
    for (std::uint32_t level = 0; level < levels; ++level) {
        addresses[level] = texture.levels[parameters.base_level + level].surface.memory.address();
    }
    registers.set_words(reg::texture_level_base(i), std::span(addresses).first(levels));
    return true;
}

void emit_coordinates(const Context& context, std::uint32_t i, const Texture* texture) {
    const State& state = context.state;
    const TextureUnit& unit = state.texture.units[i];
    Registers& registers = context.device.registers;
    const auto source = [&](std::uint32_t coordinate, EnableBit enable) {
        const hw::TexgenMode mode = state.on(enable, i) ? unit.gen_mode[coordinate] : hw::TexgenMode::kOff;
        if (mode == hw::TexgenMode::kObjectLinear) {
            registers.set_floats(reg::texgen_object_planes(i) + 4 * coordinate, unit.object_planes[coordinate]);
        } else if (mode == hw::TexgenMode::kEyeLinear) {
            registers.set_floats(reg::texgen_eye_planes(i) + 4 * coordinate, unit.eye_planes[coordinate]);
        }
        return mode;
    };
    const hw::TexcoordControl control{.enable = texture != nullptr,
                                      .repeat_s = texture != nullptr && texture->parameters.wrap_s == hw::Wrap::kRepeat,
                                      .repeat_t = texture != nullptr && texture->parameters.wrap_t == hw::Wrap::kRepeat,
                                      .gen_s = source(0, GL_TEXTURE_GEN_S),
                                      .gen_t = source(1, GL_TEXTURE_GEN_T),
                                      .gen_r = source(2, GL_TEXTURE_GEN_R),
                                      .gen_q = source(3, GL_TEXTURE_GEN_Q)};
    registers.set(reg::texcoord_control(i), control.pack());
}

}  // namespace

void load_initial_palettes(Context& context) {
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        Texture* texture = enabled_texture(context, i);
        Palette* palette = texture != nullptr ? palette_in_use(context, *texture) : nullptr;
        if (palette != nullptr) palette->make_resident(context.device);
    }
}

void emit_textures(Context& context) {
    context.units_in_use = 0;
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        Texture* texture = enabled_texture(context, i);
        if (texture != nullptr && emit_sampler(context, i, *texture)) {
            context.units_in_use |= 1U << i;
        } else {
            texture = nullptr;
            context.device.registers.set(reg::texture_control(i), 0);
        }
        emit_coordinates(context, i, texture);
    }
}

}  // namespace ochre::driver
