#include "model/rop/fast_clear.hpp"

namespace ochre::model {

void FillWatch::note(Control token) {
    rop_.write(token);
    const auto corner = hw::ScissorMin::unpack(token.value);
    const std::uint32_t x = std::min(corner.x, hw::kMaxSurfaceSize);
    const std::uint32_t y = std::min(corner.y, hw::kMaxSurfaceSize);
    if (token.address == hw::reg::kScissorMin) {
        rop_.clear_min = {x, y};
    } else if (token.address == hw::reg::kScissorMax) {
        rop_.clear_max = {x, y};
    } else if (token.address == hw::reg::kFragmentControl) {
        fragment_ = hw::FragmentControl::unpack(token.value);
    }
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        if (token.address == hw::reg::texture_control(unit)) {
            textured_[unit] = hw::TextureControl::unpack(token.value).enable;
        }
    }
}

std::uint32_t FillWatch::pixels() const {
    const auto span = [](std::uint32_t from, std::uint32_t to) { return to - std::min(from, to); };
    return span(rop_.clear_min.x, rop_.clear_max.x) * span(rop_.clear_min.y, rop_.clear_max.y);
}

std::optional<std::array<Control, 4>> FillWatch::as_clear(std::uint32_t color, std::uint32_t depth) const {
    const bool keeps_color =
        std::ranges::count(textured_, true) == 0 && !fragment_.color_sum && fragment_.fog == hw::FogMode{};
    if (!keeps_color || pixels() == 0 || !RopRules(rop_).only_overwrites() ||
        !SurfaceClear::of_depth(rop_).is_of_whole_lines() || !SurfaceClear::of_color(rop_, color).is_of_whole_lines()) {
        return std::nullopt;
    }
    return std::array<Control, 4>{{{hw::reg::kClearMin, rop_.clear_min.pack()},
                                   {hw::reg::kClearMax, rop_.clear_max.pack()},
                                   {hw::reg::kClearDepth, depth & kMaxDepth},
                                   {hw::reg::kClearColor, color}}};
}

SurfaceClear SurfaceClear::of_depth(const RopState& state) {
    const bool narrow = state.depth.format == hw::DepthFormat::kZ16;
    const bool depth = state.depth.enable && state.depth.write;
    const bool stencil = narrow ? depth : state.stencil.enable;
    SurfaceClear clear(state);
    clear.surfaces_ = depth || stencil ? 1 : 0;
    clear.bases_[0] = state.depth_base;
    clear.pitch_ = state.depth_pitch;
    clear.pixel_log2_ = hw::bytes_log2(state.depth.format);
    clear.planes_ = static_cast<Planes>(flag_if(depth, kDepthPlane) | flag_if(stencil, kStencilPlane));
    clear.value_ =
        narrow ? (state.clear_depth >> 8) * 0x10001 : state.stencil_values.reference << 24 | state.clear_depth;
    return clear;
}

SurfaceClear SurfaceClear::of_color(const RopState& state, std::uint32_t color) {
    SurfaceClear clear(state);
    clear.surfaces_ = RopRules(state).targets();
    clear.bases_ = state.color_base;
    clear.pitch_ = state.color_pitch;
    clear.pixel_log2_ = hw::bytes_log2(state.color.format);
    clear.value_ = pack_pixels(state.color.format, splat(color), splat(kRoundToNearest))[0] *
                   (~0U / pixel_bits(clear.pixel_log2_));
    return clear;
}

bool SurfaceClear::is_of_whole_lines() const {
    return empty() || ((min_.x | max_.x) % hw::line_width(pixel_log2_) == 0 &&
                       (min_.y | max_.y) % hw::line_height(pixel_log2_) == 0);
}

void SurfaceClear::store(DeviceMemory memory) const {
    for (const std::uint32_t base : std::span(bases_).first(surfaces_)) {
        for (std::uint32_t y = min_.y; y < max_.y; y += hw::line_height(pixel_log2_)) {
            for (std::uint32_t x = min_.x; x < max_.x; x += hw::line_width(pixel_log2_)) {
                overwrite_line(memory.at(base + hw::pixel_offset(x, y, pitch_, pixel_log2_)), bits_of(planes_), value_);
            }
        }
    }
}

/// A block that lies inside the box, and that the table has a place for, takes one step. Any other takes one for each
/// of its lines, and those inside the box are written.
void SurfaceClear::plan_block(std::uint32_t base, std::uint32_t left, std::uint32_t bottom,
                              WorkQueue<FlushStep>& steps) const {
    using Kind = FlushStep::Kind;
    const auto inside = [&](std::uint32_t x, std::uint32_t y) {
        return x >= min_.x && x < max_.x && y >= min_.y && y < max_.y;
    };
    const auto line = [&](std::uint32_t x, std::uint32_t y) {
        return line_of(base + hw::pixel_offset(x, y, pitch_, pixel_log2_));
    };
    const std::uint32_t right = left + (1U << hw::block_width_log2(pixel_log2_));
    const std::uint32_t top = bottom + (1U << hw::block_height_log2(pixel_log2_));
    const std::uint32_t block = line(left, bottom) / kLinesInBlock;
    if (inside(left, bottom) && inside(right - 1, top - 1) && block < structure::kClearTableBlocks) {
        return steps.push({Kind::kClear, ClearRequest{block, planes_}.line(), value_});
    }
    for (std::uint32_t y = bottom; y < top; y += hw::line_height(pixel_log2_)) {
        for (std::uint32_t x = left; x < right; x += hw::line_width(pixel_log2_)) {
            steps.push({inside(x, y) ? Kind::kClear : Kind::kNothing, line(x, y), value_});
        }
    }
}

void SurfaceClear::plan(Regions regions, WorkQueue<FlushStep>& steps) const {
    const std::uint32_t width = 1U << hw::block_width_log2(pixel_log2_);
    const std::uint32_t height = 1U << hw::block_height_log2(pixel_log2_);
    for (const std::uint32_t base : std::span(bases_).first(surfaces_)) {
        for (std::uint32_t y = min_.y / height * height; y < max_.y; y += height) {
            for (std::uint32_t x = min_.x / width * width; x < max_.x; x += width) {
                if (regions.has(x, y)) {
                    plan_block(base, x, y, steps);
                }
            }
        }
    }
    steps.push({FlushStep::Kind::kEnd});
}

}  // namespace ochre::model
