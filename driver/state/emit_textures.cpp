#include <algorithm>
#include <bit>
#include <new>

#include "driver/state/emit.hpp"
#include "driver/state/values.hpp"

namespace ochre::driver {
namespace {

namespace reg = hw::reg;

/// Rounds down.
std::uint32_t log2_of(std::uint32_t value) { return std::bit_width(value) - 1; }

std::int32_t fixed_lod(float lod) { return std::clamp(round_to_int(lod * 256.0), -0x8000, 0x7FFF); }

hw::MipFilter mip_filter(const TextureParameters& parameters) {
    if (!parameters.mipmapped()) return hw::MipFilter::kNone;
    return parameters.min_filter >= GL_NEAREST_MIPMAP_LINEAR ? hw::MipFilter::kLinear : hw::MipFilter::kNearest;
}

bool min_is_linear(const TextureParameters& parameters) {
    return is_one_of(parameters.min_filter, {GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR});
}

bool compares(const Texture& texture) { return texture.parameters.compare && texture.base_image().format->is_depth(); }

hw::TextureTarget chip_target(const Texture& texture) {
    if (texture.target.faces != 1) return hw::TextureTarget::kCube;
    return texture.target.dimensions == 3 ? hw::TextureTarget::kVolume : hw::TextureTarget::kPlanar;
}

Texture* enabled_texture(const Context& context, std::uint32_t unit) {
    constexpr PerTarget<EnableBit> kEnables{kTextureTargets[0].name, kTextureTargets[1].name, kTextureTargets[2].name,
                                            kTextureTargets[3].name};
    if (context.index_mode()) return nullptr;
    for (std::size_t i = kEnables.size(); i-- != 0;) {
        if (context.state.on(kEnables[i], unit)) return context.state.texture.units[unit].bound[i].get();
    }
    return nullptr;
}

/// Null unless the texture holds indices.
Palette* palette_in_use(Context& context, Texture& texture) {
    return texture.base_image().format->is_index() ? &context.palette_for(texture) : nullptr;
}

void load(Context& context, const Samplers& samplers) {
    context.device.pager.start_working_set();
    for (const Sampler& sampler : samplers) {
        if (sampler.texture == nullptr) continue;
        sampler.texture->memory.load_all();
        if (Palette* palette = palette_in_use(context, *sampler.texture)) palette->make_resident(context.device);
    }
}

/// Makes the chip drop its stale copies of a texture and its palette, which may be null.
void refresh_caches(Device& device, const Texture& texture, Palette* palette) {
    const hw::packet::Sync sync{.textures = texture.memory.cache_is_stale(),
                                .palettes = palette != nullptr && palette->changed};
    if (sync.palettes) {
        const std::uint32_t pages = std::max(1U, palette->width / hw::kPalettePageEntries);
        device.registers.set(reg::kPaletteChanged,
                             hw::PaletteChanged{log2_of(pages), palette->memory.address() / hw::kBlockBytes}.pack());
        palette->changed = false;
    }
    if (sync.textures || sync.palettes) device.sync(sync);
}

hw::TextureMode mode_of(const Texture& texture, const TextureUnit& unit) {
    const TextureParameters& parameters = texture.parameters;
    hw::TextureMode mode{
        .target = chip_target(texture),
        .lod_bias = fixed_lod(std::clamp(unit.lod_bias + parameters.lod_bias, -kMaxLodBias, kMaxLodBias))};
    if (mode.target == hw::TextureTarget::kVolume) {
        mode.wrap_r = parameters.wrap_r;
    } else if (min_is_linear(parameters)) {
        mode.anisotropy_log2 = log2_of(static_cast<std::uint32_t>(std::min(parameters.max_anisotropy, kMaxAnisotropy)));
    }
    if (compares(texture)) {
        mode.compare = true;
        mode.compare_func = parameters.compare_func;
    }
    return mode;
}

hw::TextureExtent extent_of(const ImageShape& shape) {
    const auto unless_power_of_two = [](std::uint32_t side) { return std::has_single_bit(side) ? 0 : side; };
    const auto [width, height, depth] = shape.inner();
    return {unless_power_of_two(width), unless_power_of_two(height), static_cast<std::uint32_t>(depth - 1)};
}

void emit_sampler(Context& context, std::uint32_t i, const Sampler& sampler) {
    Texture& texture = *sampler.texture;
    const TextureParameters& parameters = texture.parameters;
    const TextureImage& base = texture.base_image();
    Palette* palette = palette_in_use(context, texture);
    refresh_caches(context.device, texture, palette);

    const TextureUnit& unit = context.state.texture.units[i];
    const InternalFormat& format = palette != nullptr ? palette->entry_format() : *base.format;
    const hw::TextureControl control{.enable = true,
                                     .format = base.format->stored,
                                     .base_format = format.is_depth() ? parameters.depth_mode : format.base,
                                     .mag_linear = parameters.mag_filter == GL_LINEAR,
                                     .min_linear = min_is_linear(parameters),
                                     .mip_filter = mip_filter(parameters),
                                     .wrap_s = parameters.wrap_s,
                                     .wrap_t = parameters.wrap_t,
                                     .border = base.border != 0,
                                     .one_dimensional = base.dimensions == 1,
                                     .env_mode = unit.env_mode};
    const hw::TextureSize size{log2_of(base.inner()[0]), log2_of(base.inner()[1]), sampler.levels - 1};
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
    registers.set_words(reg::texture_mode(i), std::array{mode_of(texture, unit).pack(), extent_of(base).pack()});
    std::array<std::uint32_t, kTextureLevels> addresses{};
    for (std::uint32_t level = 0; level < sampler.levels; ++level) {
        addresses[level] = texture.faces[0][parameters.base_level + level].part->memory.address();
    }
    registers.set_words(reg::texture_level_base(i), std::span(addresses).first(sampler.levels));
}

std::size_t argument_count(hw::CombineFunction function) {
    if (function == hw::CombineFunction::kReplace) return 1;
    return function == hw::CombineFunction::kInterpolate ? 3 : 2;
}

bool reads_missing_texture(const Combiner& combiner, const Samplers& samplers) {
    const auto used = std::span(combiner.sources).first(argument_count(combiner.function));
    return std::ranges::any_of(used, [&samplers](hw::CombineSource source) {
        const int unit = static_cast<int>(source) - static_cast<int>(hw::CombineSource::kTexture0);
        return unit >= 0 && samplers[unit].texture == nullptr;
    });
}

/// Sources that the function does not use are left out, as the chip would wait for a later unit that they name.
std::uint32_t packed(const Combiner& combiner) {
    std::array<hw::CombineSource, 3> sources{};
    std::copy_n(combiner.sources.begin(), argument_count(combiner.function), sources.begin());
    return hw::TextureCombine{.operation = combiner.function,
                              .scale_log2 = combiner.ext_dot3 ? 0 : combiner.scale_log2,
                              .source_a = sources[0],
                              .operand_a = combiner.operands[0],
                              .source_b = sources[1],
                              .operand_b = combiner.operands[1],
                              .source_c = sources[2],
                              .operand_c = combiner.operands[2]}
        .pack();
}

void emit_combiners(Context& context, std::uint32_t i, const Samplers& samplers) {
    const TextureUnit& unit = context.state.texture.units[i];
    std::array words{packed(unit.rgb), packed(unit.alpha)};
    // ARB_texture_env_crossbar turns such a unit's environment off. Other units may still read its texel.
    if (reads_missing_texture(unit.rgb, samplers) ||
        (unit.rgb.function != hw::CombineFunction::kDot3Rgba && reads_missing_texture(unit.alpha, samplers))) {
        words.fill(
            hw::TextureCombine{.operation = hw::CombineFunction::kReplace, .source_a = hw::CombineSource::kPrevious}
                .pack());
    }
    context.device.registers.set_words(reg::texture_combine(i), words);
}

/// All but coordinate generation.
hw::TexcoordControl coordinates_for(const Texture& texture) {
    const hw::TextureTarget target = chip_target(texture);
    if (target == hw::TextureTarget::kCube) return {.enable = true, .kind = hw::TexcoordKind::kDirection};
    const bool volume = target == hw::TextureTarget::kVolume;
    const TextureParameters& parameters = texture.parameters;
    const std::array wraps{parameters.wrap_s, parameters.wrap_t, volume ? parameters.wrap_r : hw::Wrap::kClamp};
    const auto repeats = [](hw::Wrap wrap) { return wrap == hw::Wrap::kRepeat || wrap == hw::Wrap::kMirroredRepeat; };
    return {.enable = true,
            .repeat_s = repeats(wraps[0]),
            .repeat_t = repeats(wraps[1]),
            .kind = volume || compares(texture) ? hw::TexcoordKind::kStr : hw::TexcoordKind::kSt,
            .repeat_r = repeats(wraps[2]),
            .mirrored = std::ranges::count(wraps, hw::Wrap::kMirroredRepeat) != 0};
}

void emit_coordinates(const Context& context, std::uint32_t i, hw::TexcoordControl control) {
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
    control.gen_s = source(0, GL_TEXTURE_GEN_S);
    control.gen_t = source(1, GL_TEXTURE_GEN_T);
    control.gen_r = source(2, GL_TEXTURE_GEN_R);
    control.gen_q = source(3, GL_TEXTURE_GEN_Q);
    registers.set(reg::texcoord_control(i), control.pack());
}

}  // namespace

Samplers load_textures(Context& context) {
    Samplers samplers;
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        Texture* texture = enabled_texture(context, i);
        if (const std::optional<std::int32_t> last = texture != nullptr ? texture->last_level() : std::nullopt) {
            samplers[i] = {texture, static_cast<std::uint32_t>(*last - texture->parameters.base_level + 1)};
        }
    }
    try {
        load(context, samplers);
    } catch (const std::bad_alloc&) {
        // The textures that are in memory already may split what is free. From an empty heap they are packed.
        context.device.pager.start_working_set();
        while (context.device.pager.evict_one()) {
        }
        load(context, samplers);
    }
    return samplers;
}

void emit_textures(Context& context, const Samplers& samplers) {
    context.units_in_use = context.units_with_r = 0;
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        hw::TexcoordControl coordinates;
        if (samplers[i].texture != nullptr) {
            emit_sampler(context, i, samplers[i]);
            if (context.state.texture.units[i].env_mode == hw::EnvMode::kCombine) emit_combiners(context, i, samplers);
            coordinates = coordinates_for(*samplers[i].texture);
            context.units_in_use |= 1U << i;
            if (coordinates.kind != hw::TexcoordKind::kSt) context.units_with_r |= 1U << i;
        } else {
            context.device.registers.set(reg::texture_control(i), 0);
        }
        emit_coordinates(context, i, coordinates);
    }
}

}  // namespace ochre::driver
