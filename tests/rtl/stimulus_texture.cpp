// The stimulus's textures.
#include <cmath>

#include "spec/layout.hpp"
#include "tests/rtl/stimulus.hpp"

namespace ochre::test {

using namespace hw;

namespace {

/// A resident page keeps the length that it was loaded with, so each page has one length here.
constexpr std::array<std::uint32_t, 8> kPaletteEntriesLog2{1, 4, 5, 7, 8, 8, 8, 8};

constexpr std::array kRareFormats{Format::kDepth24, Format::kDepth16, Format::kDxt1Rgba, Format::kDxt5};

}  // namespace

/// Some are S3TC endpoints that are equal, or the depths to which r is clamped.
std::uint32_t Stimulus::noise_word() {
    const std::array special{0U, 0xFFFFFFFFU, below(0x10000) * 0x10001, below(0x100) * 0x1010101};
    return one_in(8) ? special[below(special.size())] : word();
}

void Stimulus::texture_mode(std::uint32_t unit) {
    const TextureMode mode{.target = one_in(3) ? TextureTarget::kPlanar : up_to(TextureTarget::kCube),
                           .wrap_r = up_to(Wrap::kClampToBorder),
                           .compare = !one_in(3),
                           .compare_func = static_cast<Compare>(below(8)),
                           .anisotropy_log2 = one_in(4) ? below(one_in(4) ? 8 : 3) : 0,
                           .unbiased = one_in(4),
                           .lod_bias = one_in(2) ? 0 : static_cast<std::int16_t>(word()) >> (one_in(8) ? 0 : 6)};
    const auto side = [&] { return one_in(2) ? 0 : below(one_in(8) ? 4096 : 70); };
    set(reg::texture_mode(unit), {mode.pack(), TextureExtent{side(), side(), below(one_in(8) ? 256 : 6)}.pack()});
    const TexcoordKind kind = mode.target == TextureTarget::kCube && !one_in(4) ? TexcoordKind::kDirection
                              : one_in(16)                                      ? TexcoordKind::kSt
                                                                                : TexcoordKind::kStr;
    set(reg::texcoord_control(unit), {TexcoordControl{.enable = true, .kind = kind}.pack()});
}

void Stimulus::sampler(std::uint32_t unit, bool enable, Format format) {
    const TextureControl control{enable,
                                 format,
                                 up_to(BaseFormat::kIntensity),
                                 one_in(2),
                                 !one_in(3),
                                 up_to(MipFilter::kLinear),
                                 up_to(Wrap::kClampToBorder),
                                 up_to(Wrap::kClampToBorder),
                                 one_in(6),
                                 one_in(10),
                                 one_in(4) ? EnvMode::kCombine : up_to(EnvMode::kCombine)};
    const auto side = [&] { return below(one_in(12) ? 16 : 7); };
    const auto limit = [&](std::int32_t otherwise) {
        return one_in(4) ? static_cast<std::int32_t>(below(8)) * 128 - 128 : otherwise;
    };
    const std::uint32_t page = below(kPaletteEntriesLog2.size());
    const std::uint32_t entries_log2 =
        page >= 4 && one_in(4) ? 9 + below(one_in(8) ? 12 : 2) : kPaletteEntriesLog2[page];
    set(reg::texture_control(unit),
        {control.pack(), TextureSize{side(), side(), side()}.pack(), TextureLod{limit(-0x8000), limit(0x7FFF)}.pack(),
         edgy_word(), word(), TexturePalette{entries_log2, kNoise / kBlockBytes + page}.pack()});
    texture_mode(unit);
    // A large scale saturates most results, which would hide the functions.
    const auto combine = [&] { return word() & ~TextureCombine{.scale_log2 = one_in(3) ? 0U : 3U}.pack(); };
    set(reg::texture_combine(unit), {combine(), combine()});
    for (std::uint32_t level = 0; level <= kMaxTextureSizeLog2; level += 2) {
        const auto base = [&] { return kNoise + below(kNoiseBlocks * kBlockBytes / 2); };
        set(reg::texture_level_base(unit) + level, {base(), base()});
    }
    r_is_t_ = one_in(4);
    texcoord_scale_ =
        std::ldexp(between(1, 2), one_in(8) ? static_cast<int>(8 + below(34)) : static_cast<int>(below(6)) - 4);
}

void Stimulus::texture_state() {
    const std::uint32_t favorite = one_in(2) ? 0 : below(kTextureUnits);
    for (std::uint32_t unit = 0; unit < kTextureUnits; ++unit) {
        const bool enable = unit == favorite ? !one_in(4) : one_in(4);
        if (enable || one_in(4)) {
            sampler(unit, enable, one_in(4) ? kRareFormats[below(kRareFormats.size())] : up_to(Format::kDxt5));
        } else {
            set(reg::texture_control(unit), {0});
        }
    }
    set(reg::kFragmentControl, {FragmentControl{one_in(3), static_cast<FogMode>(below(4)), one_in(6)}.pack(), word()});
}

void Stimulus::paletted_texture_state() {
    sampler(below(kTextureUnits), true, one_in(4) ? Format::kIndex16 : Format::kIndex8);
}

void Stimulus::bare_texels() {
    for (std::uint32_t unit = 1; unit < kTextureUnits; ++unit) set(reg::texture_control(unit), {0});
    const Format format = kRareFormats[below(kRareFormats.size())];
    sampler(0, true, format);
    set(reg::kTextureControl,
        {TextureControl{.enable = true, .format = format, .min_linear = one_in(2), .env_mode = EnvMode::kReplace}
             .pack(),
         TextureSize{4, 4}.pack()});
    const TextureTarget target = is_depth(format) ? TextureTarget::kPlanar : TextureTarget::kCube;
    set(reg::kTextureMode,
        {TextureMode{.target = target, .compare = true, .compare_func = static_cast<Compare>(below(8))}.pack(), 0});
    set(reg::kFragmentControl, {0});
    texcoord_scale_ = 1;
    triangles();
}

/// The chip's own rectangles follow each other without a gap, and so does the write between them.
void Stimulus::texture_register_between_fills() {
    const std::uint32_t unit = below(kTextureUnits);
    const std::array registers{reg::kFragmentControl,        reg::kFogColor,
                               reg::texture_size(unit),      reg::texture_lod(unit),
                               reg::texture_env_color(unit), reg::texture_border_color(unit),
                               reg::texture_extent(unit),    reg::texture_combine(unit) + below(2)};
    const std::uint32_t corner = origin_ + below(kSide - 8);
    set(reg::kScissorMin, {ScissorMin{corner, corner}.pack(), ScissorMax{corner + 6, corner + 4}.pack()});
    for (int i = 0; i < 4; ++i) {
        fill();
        one_in(4) ? set(reg::texture_level_base(unit), {kNoise + below(kNoiseBlocks) * kBlockBytes})
                  : set(registers[below(registers.size())], {word()});
    }
    raster_state();
}

void Stimulus::change_palette() {
    const std::uint32_t page = below(kPaletteEntriesLog2.size());
    const auto draw = [&] {
        sampler(0, true, Format::kIndex8);
        set(reg::kTexturePalette, {TexturePalette{kPaletteEntriesLog2[page], kNoise / kBlockBytes + page}.pack()});
        triangles();
    };
    draw();
    upload_noise(kNoise + page * kBlockBytes);
    const std::uint32_t pages_log2 = below(3);
    set(reg::kPaletteChanged,
        {PaletteChanged{pages_log2, kNoise / kBlockBytes + page - below(1U << pages_log2)}.pack()});
    bench_.send({packet::Sync{true, true}.header()});
    all_state();
    draw();
}

}  // namespace ochre::test
