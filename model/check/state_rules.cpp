#include "model/check/state_rules.hpp"

#include "model/arithmetic/pixel_format.hpp"
#include "model/texture/general_combiner.hpp"
#include "spec/tables.hpp"

namespace ochre::model {
namespace {

namespace reg = hw::reg;

constexpr std::uint32_t kMatrixWords = 16;

std::uint32_t block_rows(std::uint32_t height, std::uint32_t pixel_log2) {
    return hw::surface_bytes(1, height, pixel_log2) / hw::kBlockBytes;
}

std::string_view name_of(hw::Format format) {
    const auto number = static_cast<std::size_t>(format);
    return number < hw::tables::kFormatNames.size() ? hw::tables::kFormatNames[number] : "an unknown format";
}

}  // namespace

bool StateRules::Area::overlaps(const Area& other) const {
    if (end() <= other.first || other.end() <= first) {
        return false;
    }
    for (std::uint32_t row = 0, other_row = 0; row < rows && other_row < other.rows;) {
        const std::uint64_t start = first + std::uint64_t{row} * pitch;
        const std::uint64_t other_start = other.first + std::uint64_t{other_row} * other.pitch;
        if (start < other_start + other.columns && other_start < start + columns) {
            return true;
        }
        ++(start < other_start ? row : other_row);
    }
    return false;
}

void StateRules::require(bool kept, std::uint32_t address, std::string_view rule) {
    if (!kept) {
        warnings_.say("{}, {}", registers_.text(address), rule);
    }
}

void StateRules::require_written(std::uint32_t address, std::uint32_t words, std::string_view consequence) {
    require(registers_.written(address, words), address, consequence);
}

void StateRules::check_room(const Area& area) {
    if (area.end() * hw::kBlockBytes > memory_bytes_) {
        warnings_.say("{}, so the surface ends at {:#x}, but device memory at {:#x}; the chip wraps around to 0",
                      registers_.text(area.base_register), area.end() * hw::kBlockBytes, memory_bytes_);
    }
    for (const Area& target : targets_) {
        if (area.overlaps(target)) {
            warnings_.say("{} and {}, so one draw uses the same memory for two surfaces; they may not overlap",
                          registers_.text(target.base_register), registers_.text(area.base_register));
        }
    }
}

void StateRules::check_target(std::uint32_t base_register, std::uint32_t pitch_register, std::uint32_t pixel_log2) {
    const auto min = hw::ScissorMin::unpack(registers_[reg::kScissorMin]);
    const auto max = hw::ScissorMax::unpack(registers_[reg::kScissorMax]);
    const std::uint32_t pitch = hw::ColorPitch::unpack(registers_[pitch_register]).blocks;
    const std::uint32_t needed = hw::pitch_for(max.x, pixel_log2);
    if (pitch < needed || pitch > hw::pitch_for(hw::kMaxSurfaceSize, pixel_log2)) {
        return warnings_.say(
            "{}, {}; it counts memory tiles, here of {} pixels, and scissor_max's {} columns take {}",
            registers_.text(pitch_register),
            pitch < needed ? "too narrow for the scissor box, so rows overlap" : "wider than any surface",
            1U << hw::block_width_log2(pixel_log2), max.x, needed);
    }
    const std::uint32_t left = min.x >> hw::block_width_log2(pixel_log2);
    const std::uint32_t bottom = min.y >> hw::block_height_log2(pixel_log2);
    const Area area{base_register, registers_[base_register] / hw::kBlockBytes + bottom * pitch + left, needed - left,
                    block_rows(max.y, pixel_log2) - bottom, pitch};
    check_room(area);
    targets_.push_back(area);
}

/// The texture block and the display have no pitch register.
void StateRules::check_source(std::uint32_t base_register, std::uint32_t size_register, std::uint32_t width,
                              std::uint32_t height, hw::Format format, std::uint32_t slices) {
    const std::uint32_t pixel_log2 = hw::bytes_log2(format);
    const std::uint32_t pitch = hw::pitch_for(width, pixel_log2);
    const std::uint32_t first = registers_[base_register] / hw::kBlockBytes;
    const Area area{base_register, first, pitch, block_rows(height, pixel_log2), pitch};
    check_room({base_register, first, pitch, area.rows * slices, pitch});
    const auto drawn = drawn_.find(first);
    if (drawn == drawn_.end()) {
        return;
    }
    const Layout layout = drawn->second;
    if (hw::bytes_log2(layout.format) != pixel_log2) {
        warnings_.say("{}, a surface that was drawn as {}, but is read as {}, whose pixels have another size",
                      registers_.text(base_register), name_of(layout.format), name_of(format));
    } else if (layout.pitch != pitch && area.rows > 1) {
        warnings_.say(
            "{}, a surface that was drawn with a color_pitch of {}, but {}, so it is read with the least "
            "pitch for {} pixels, {}",
            registers_.text(base_register), layout.pitch, registers_.text(size_register), width, pitch);
    }
}

Sampler StateRules::sampler_of(std::uint32_t unit) const {
    Sampler sampler;
    for (const std::uint32_t address : {reg::kTextureControl, reg::kTextureSize, reg::kTextureMode, reg::kTextureExtent,
                                        reg::kTextureCombine, reg::kTextureCombine + 1}) {
        sampler.write(address, registers_[address + unit * kUnitStride]);
    }
    return sampler;
}

void StateRules::check_texture(std::uint32_t unit) {
    if (!hw::TextureControl::unpack(registers_[reg::texture_control(unit)]).enable) {
        return;
    }
    const Sampler sampler = sampler_of(unit);
    const hw::TextureControl& control = sampler.control;
    if (is_index(control.format)) {
        require_written(reg::texture_palette(unit), 1, "so every index of the texture picks the same entry");
    }
    if (control.env_mode == hw::EnvMode::kCombine) {
        require_written(reg::texture_combine(unit), 2, "so the `combine` environment ignores the texture");
    }
    for (std::uint32_t left = units_named(sampler); left != 0; left &= left - 1) {
        require(hw::TextureControl::unpack(registers_[reg::texture_control(std::countr_zero(left))]).enable,
                reg::texture_control(std::countr_zero(left)),
                "but another unit's `texture_combine` names this one, which reads 0 while it is off");
    }
    const std::uint32_t size_register = sampler.extent.width != 0 ? reg::texture_extent(unit) : reg::texture_size(unit);
    require(!sampler.is_cube() || sampler.texels[0] == sampler.texels[1], size_register,
            "but the faces of a cube map are square");
    require(!hw::TextureMode::unpack(registers_[reg::texture_mode(unit)]).compare || sampler.compares(),
            reg::texture_mode(unit), "but only a planar texture of a depth format is compared");
    const std::uint32_t last_level = control.mip_filter == hw::MipFilter::kNone ? 0 : sampler.size.last_level;
    for (std::uint32_t level = 0; level <= last_level; ++level) {
        const LevelShape shape = sampler.shape(level);
        check_source(reg::texture_level_base(unit) + level, size_register, shape.stored_width, shape.stored_height,
                     control.format, shape.slices);
    }
}

void StateRules::check_texcoords(std::uint32_t unit) {
    const Sampler sampler = sampler_of(unit);
    const auto texcoord = hw::TexcoordControl::unpack(registers_[reg::texcoord_control(unit)]);
    const std::size_t axes = interpolated_axes(hw::RasterControl::unpack(registers_[reg::kRasterControl]), unit);
    require(texcoord.enable, reg::texcoord_control(unit),
            "but the unit's texture is on; without `enable` its coordinates are 0");
    require(axes != 0, reg::kRasterControl,
            "but a texture is on; without its unit's bit in `texcoords` or `upper_texcoords` its coordinates are 0");
    if (!texcoord.enable || axes == 0) {
        return;
    }
    require(axes == kTextureAxes || !sampler.needs_r(), reg::kRasterControl,
            "but a texture needs r; without its unit's bit in `r_coordinates` that is 0");
    require(sampler.is_cube() == (texcoord.kind == hw::TexcoordKind::kDirection), reg::texcoord_control(unit),
            "but `kind` must be `direction` for a cube map, and for no other texture");
    require(sampler.is_cube() || texcoord.kind != hw::TexcoordKind::kSt || !sampler.needs_r(),
            reg::texcoord_control(unit), "but the unit's texture needs r, so `kind` must be `str`");
    const auto mirrors = [](bool repeats, hw::Wrap wrap) { return repeats && wrap == hw::Wrap::kMirroredRepeat; };
    require(
        texcoord.mirrored || sampler.is_cube() ||
            !(mirrors(texcoord.repeat_s, sampler.control.wrap_s) ||
              mirrors(texcoord.repeat_t, sampler.control.wrap_t) || mirrors(texcoord.repeat_r, sampler.mode.wrap_r)),
        reg::texcoord_control(unit), "but the texture's repeats are mirrored; without `mirrored` some turn round");
}

void StateRules::check_blend() {
    const auto color = hw::ColorControl::unpack(registers_[reg::kColorControl]);
    const auto blend = hw::BlendControl::unpack(registers_[reg::kBlendControl]);
    require(blend.separate_alpha || !color.blend ||
                std::max(blend.source_alpha_factor, blend.destination_alpha_factor) == hw::BlendFactor::kZero,
            reg::kBlendControl, "but without `separate_alpha` its factors are not used");
}

void StateRules::check_report() {
    require_written(reg::kReportAddress, 1, "so report_samples stores its count at bus address 0");
}

void StateRules::check_fragment_state() {
    require_written(reg::kScissorMax, 1, "so the scissor box is empty and nothing is drawn");
    if (!registers_.writes_depth_or_stencil() && !registers_.counts_samples()) {
        require_written(reg::kColorControl, 1, "so there is no color target and nothing is drawn; set `targets`");
        require_written(reg::kColorWriteMask, 1, "so no bit of a pixel is written");
    }
    if (registers_.scissor_is_empty()) {
        return;
    }
    const auto color = hw::ColorControl::unpack(registers_[reg::kColorControl]);
    const auto depth = hw::DepthControl::unpack(registers_[reg::kDepthControl]);
    check_blend();
    targets_.clear();
    for (std::uint32_t i = 0; i < std::min(color.targets, 2U) && registers_.writes_color(); ++i) {
        check_target(reg::kColorBase + i, reg::kColorPitch, hw::bytes_log2(color.format));
        drawn_[registers_[reg::kColorBase + i] / hw::kBlockBytes] = {
            hw::ColorPitch::unpack(registers_[reg::kColorPitch]).blocks, color.format};
    }
    if (registers_.tests_depth_or_stencil()) {
        check_target(reg::kDepthBase, reg::kDepthPitch, hw::bytes_log2(depth.format));
    }
    require(
        !hw::StencilControl::unpack(registers_[reg::kStencilControl]).enable || depth.format == hw::DepthFormat::kZ24s8,
        reg::kDepthControl, "but stencil_control enables the stencil test, which is off with z16");
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        check_texture(unit);
    }
}

void StateRules::check_vertex_state(bool window_space) {
    if (!window_space) {
        constexpr std::string_view kCollapses =
            "so all vertices fall on one point; load it, or set `window_space` in `begin`";
        require_written(reg::kModelview, kMatrixWords, kCollapses);
        require_written(reg::kProjection, kMatrixWords, kCollapses);
        require_written(reg::kViewportScale, 3, kCollapses);
    }
    const auto raster = hw::RasterControl::unpack(registers_[reg::kRasterControl]);
    bool shows_color = registers_.writes_color();
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        const auto texture = hw::TextureControl::unpack(registers_[reg::texture_control(unit)]);
        if (!texture.enable) {
            continue;
        }
        check_texcoords(unit);
        if (!window_space) {
            require_written(reg::texture_matrix(unit), kMatrixWords, "so the texture's coordinates are lost");
        }
        shows_color = shows_color && texture.env_mode == hw::EnvMode::kModulate;
    }
    const auto vertex = hw::VertexControl::unpack(registers_[reg::kVertexControl]);
    if (shows_color && !vertex.index_mode && (window_space || !vertex.lighting) &&
        !registers_.written(reg::current(static_cast<std::uint32_t>(hw::Attribute::kColor)), 4)) {
        warnings_.say("the `color` attribute was never set, so it is 0 and the draw is black");
    }
    if (hw::PointControl::unpack(registers_[reg::kPointControl]).attenuate) {
        require_written(reg::kPointAttenuation, 3, "so every point has the greatest size; 1, 0, 0 keeps point_size");
        require_written(reg::kPointLimits, 3, "so the greatest size is 0, and every point is one pixel");
    }
    const auto fragment = hw::FragmentControl::unpack(registers_[reg::kFragmentControl]);
    require(raster.fog || fragment.fog == hw::FogMode::kOff, reg::kRasterControl,
            "but fragment_control has fog on; without `fog` its argument is 0");
    require(raster.secondary_color || !fragment.color_sum, reg::kRasterControl,
            "but fragment_control has `color_sum`; without `secondary_color` it adds 0");
    require(raster.index_mode == vertex.index_mode, reg::kRasterControl,
            "but `index_mode` must be the same here as in vertex_control");
}

void StateRules::check_image_state() {
    const auto image = hw::ImageStart::unpack(registers_[reg::kImageStart]);
    require(image.width != 0, reg::kImageStart, "but source pixels come, which need an image with a `width`");
    if (image.width == 0) {
        return;
    }
    if (!image.absolute && image.kind != hw::ImageKind::kTable) {
        require_written(reg::kImageZoom, 2, "so the image has no size; set it, or `absolute` in image_start");
    }
    require_written(reg::kPixelChannel, 4, "so no bit of a source pixel is read");
    const auto control = hw::PixelControl::unpack(registers_[reg::kPixelControl]);
    if (control.kind == hw::PixelKind::kIndex) {
        require(control.index_mask != 0, reg::kPixelControl, "so every index becomes 0; `index_mask` has no bit");
    } else if (control.kind != hw::PixelKind::kIndexToColor && control.kind != hw::PixelKind::kStencil &&
               !registers_.written(reg::kPixelBias, 4)) {
        require_written(reg::kPixelScale, 4, "so every source pixel becomes 0; 1.0 keeps it as it is");
    }
}

void StateRules::check_display() {
    require_written(reg::kDisplaySize, 1, "so the display is off and `swap` shows no picture");
    const auto size = hw::DisplaySize::unpack(registers_[reg::kDisplaySize]);
    require((size.width == 0) == (size.height == 0), reg::kDisplaySize,
            "so the display is off; the width goes in bits 12:0 and the height in bits 28:16");
    if (size.width == 0 || size.height == 0) {
        return;
    }
    const hw::Format format = hw::DisplayControl::unpack(registers_[reg::kDisplayControl]).format;
    if (format == hw::Format::kIndex8) {
        require_written(reg::kDisplayPalette, 1, "so every index8 pixel is shown black");
    }
    targets_.clear();
    check_source(reg::kDisplayBase, reg::kDisplaySize, size.width, size.height, format);
}

}  // namespace ochre::model
