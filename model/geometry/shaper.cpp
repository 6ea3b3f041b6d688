#include "model/geometry/shaper.hpp"

namespace ochre::model {
namespace {

constexpr float kLargestAttribute = 0x1p30F - 64;
constexpr float kRampOne = 16;

std::uint16_t ramp(float pixels) { return round_within(std::max(pixels, 0.0F) * kRampOne, 0xFFFF); }

/// Aliased points and lines have a whole size, of at least 1.
std::int32_t whole_size(float size, float largest) {
    return static_cast<std::int32_t>(std::floor(clamp_finite(size, 1, largest) + 0.5F));
}

void place(RasterVertex& v, float x, float y) {
    v.x = snap(x);
    v.y = snap(y);
}

}  // namespace

void Shaper::set_texcoords(std::uint32_t unit_number, const std::array<const Corner*, 3>& corners) {
    std::array<Vec4, 3> c{};
    bool projective = false;
    for (std::size_t i = 0; i < 3; ++i) {
        c[i] = corners[i]->vertex->texcoord[unit_number];
        projective |= c[i][3] != c[0][3];
    }
    float scale = 1 << kTexcoordFractionBits;
    if (projective) {
        // Only the ratios count, so all three fill the format.
        float largest = 0;
        for (const Vec4& v : c) {
            largest = std::max({largest, std::abs(v[0]), std::abs(v[1]), std::abs(v[3])});
        }
        scale = 0x1p29F / largest;
        primitive_.projective |= 1U << unit_number;
    } else {
        const float inverse_q = c[0][3] == 1 ? 1 : 1 / c[0][3];
        const Vec4 middle =
            (lane_min(lane_min(c[0], c[1]), c[2]) + lane_max(lane_max(c[0], c[1]), c[2])) * 0.5F * inverse_q;
        const hw::TexcoordControl& control = state_.texcoord[unit_number];
        const Vec4 repeats{control.repeat_s ? std::floor(middle[0]) : 0, control.repeat_t ? std::floor(middle[1]) : 0};
        for (Vec4& v : c) {
            v = v * inverse_q - repeats;
        }
    }
    for (std::size_t i = 0; i < 3; ++i) {
        const Vec4 scaled = c[i] * scale;
        primitive_.vertices[i].texcoord[unit_number] = {round_within(scaled[0], kLargestAttribute),
                                                        round_within(scaled[1], kLargestAttribute),
                                                        projective ? round_within(scaled[3], kLargestAttribute) : 0};
    }
}

/// Begins a primitive with the positions and attributes of three corners.
OCHRE_KERNEL void Shaper::start(Shape shape, const Corner& a, const Corner& b, const Corner& c) {
    primitive_.shape = shape;
    primitive_.smoothing = Smoothing::kNone;
    primitive_.stippled = false;
    primitive_.projective = 0;
    primitive_.ramp = {};
    const std::array corners{&a, &b, &c};
    const float weight_scale =
        (1 << kWeightBits) / std::max({a.vertex->window[3], b.vertex->window[3], c.vertex->window[3]});
    const float color_scale = state_.vertex.index_mode ? 256 : 255 * 256;
    const Vec4 fog = state_.vector(hw::reg::kFogArgument) * (1 << kFogFractionBits);
    for (std::size_t i = 0; i < 3; ++i) {
        const Vertex& in = *corners[i]->vertex;
        RasterVertex& out = primitive_.vertices[i];
        place(out, in.window[0], in.window[1]);
        const double z = clamp_finite(in.window[2] + corners[i]->depth_offset, -1, 1.99F);
        out.z = static_cast<std::int32_t>(std::lrint(z * (kMaxDepth << kDepthFractionBits)));
        out.weight = std::max(round_within(in.window[3] * weight_scale, 1 << kWeightBits), 1);
        const auto to_fixed = [color_scale](Vec4 color) {
            const Vec4 scaled = color * color_scale + 0.5F;
            return __builtin_convertvector(lane_min(scaled > 0 ? scaled : Vec4{}, Vec4{} + 0xFFFF), Ints);
        };
        const Ints primary = to_fixed(corners[i]->shade->primary);
        const Ints secondary = to_fixed(corners[i]->shade->secondary);
        for (std::size_t channel = 0; channel < 4; ++channel) {
            out.color[channel] = primary[channel];
        }
        for (std::size_t channel = 0; channel < 3; ++channel) {
            out.secondary[channel] = secondary[channel];
        }
        out.fog = round_within(std::abs(in.eye[2]) * fog[0] + fog[1], kLargestAttribute);
        out.texcoord = {};
    }
    // A host sends a command, three positions, and a start and two slopes for color, depth, 1/w and texture
    // coordinates. For a flat primitive without texture it sends the color once, and depth.
    std::uint32_t parameters = 6;
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        if (state_.texcoord[i].enable) {
            set_texcoords(i, corners);
            parameters += 2;
        }
    }
    work_.words_each = 7 + (state_.primitive.flat && parameters == 6 ? 4 + 3 : 3 * parameters);
}

Primitive Shaper::image_rectangle(const Corner* corner) {
    Primitive rectangle;
    if (corner != nullptr) {
        start(Shape::kRectangle, *corner, *corner, *corner);
        rectangle.vertices[0] = primitive_.vertices[0];
    }
    rectangle.shape = Shape::kRectangle;
    rectangle.image = true;
    return rectangle;
}

void Shaper::point(const Corner& corner) {
    auto& v = primitive_.vertices;
    const float size = state_.number(hw::reg::kPointSize);
    if (state_.primitive.smooth_points) {
        start(Shape::kParallelogram, corner, corner, corner);
        const float radius = clamp_finite(size, 1, hw::kMaxPointSize) / 2;
        const float reach = radius + 0.5F;
        const float x = corner.vertex->window[0];
        const float y = corner.vertex->window[1];
        place(v[0], x - reach, y - reach);
        place(v[1], x + reach, y - reach);
        place(v[2], x - reach, y + reach);
        primitive_.smoothing = Smoothing::kDisc;
        primitive_.ramp[0] = ramp(2 * reach * reach / radius);
    } else {
        start(Shape::kRectangle, corner, corner, corner);
        const std::int32_t side = whole_size(size, hw::kMaxPointSize) * kSubpixels;
        v[0].x = (v[0].x - (side - kSubpixels) / 2) & -kSubpixels;
        v[0].y = (v[0].y - (side - kSubpixels) / 2) & -kSubpixels;
        v[1].x = v[0].x + side;
        v[1].y = v[0].y + side;
    }
    send(primitive_);
}

/// A parallelogram whose first edge runs along the line.
void Shaper::segment(const Corner& a, const Corner& b) {
    start(Shape::kParallelogram, a, b, a);
    auto& v = primitive_.vertices;
    const float width = state_.number(hw::reg::kLineWidth);
    const Vec4 from = a.vertex->window;
    const Vec4 to = b.vertex->window;
    if (state_.primitive.smooth_lines) {
        const Vec4 along = unit(Vec4{to[0] - from[0], to[1] - from[1]});
        const float reach = (clamp_finite(width, 1, hw::kMaxLineWidth) + 1) / 2;
        const Vec4 across = Vec4{-along[1], along[0]} * reach;
        const std::array corners{from - along * 0.5F - across, to + along * 0.5F - across,
                                 from - along * 0.5F + across};
        for (std::size_t i = 0; i < 3; ++i) {
            place(v[i], corners[i][0], corners[i][1]);
        }
        primitive_.smoothing = Smoothing::kEdges;
        primitive_.ramp = {0, ramp(dot3(to - from, along) + 1), ramp(2 * reach)};
    } else {
        const bool x_major = std::abs(v[1].x - v[0].x) >= std::abs(v[1].y - v[0].y);
        const auto major = x_major ? &RasterVertex::x : &RasterVertex::y;
        const auto minor = x_major ? &RasterVertex::y : &RasterVertex::x;
        const std::int32_t half_width = whole_size(width, hw::kMaxLineWidth) * kSubpixels / 2;
        // A line owns a pixel center at its start and not one at its end, whichever way it runs.
        const std::int32_t nudge = v[1].*major < v[0].*major ? 1 : 0;
        for (std::size_t i = 0; i < 3; ++i) {
            v[i].*major += nudge;
            v[i].*minor += i == 2 ? half_width : -half_width;
        }
    }
    send(primitive_);
}

/// The part of a line between two shares of its length in the window.
void Shaper::dash(const Corner& a, const Corner& b, float from, float to) {
    std::array<Vertex, 2> whole{*a.vertex, *b.vertex};
    whole[0].shade[0] = *a.shade;
    whole[1].shade[0] = *b.shade;
    const auto at = [&](float share) {
        const Vec4 window = whole[0].window + (whole[1].window - whole[0].window) * share;
        Vertex v = between(whole[0], whole[1], share * whole[1].window[3] / window[3]);
        v.window = window;
        return v;
    };
    const std::array ends{at(from), at(to)};
    segment({&ends[0], ends[0].shade.data(), a.depth_offset}, {&ends[1], ends[1].shade.data(), a.depth_offset});
}

void Shaper::line(const Corner& a, const Corner& b, bool first) {
    if (!state_.primitive.line_stipple) {
        return segment(a, b);
    }
    const auto stipple = hw::LineStipple::unpack(state_.word(hw::reg::kLineStipple));
    const std::uint32_t period = 16 * (stipple.repeat + 1);
    const float dx = static_cast<float>(snap(b.vertex->window[0]) - snap(a.vertex->window[0])) / kSubpixels;
    const float dy = static_cast<float>(snap(b.vertex->window[1]) - snap(a.vertex->window[1])) / kSubpixels;
    const float length =
        state_.primitive.smooth_lines ? std::sqrt(dx * dx + dy * dy) : std::max(std::abs(dx), std::abs(dy));
    const auto pixels = static_cast<std::uint32_t>(std::ceil(length));
    const std::uint32_t phase = first ? 0 : stipple_pixels_;
    const auto is_on = [&](std::uint32_t i) {
        return (stipple.pattern >> ((phase + i) % period * 16 / period) & 1) != 0;
    };
    for (std::uint32_t i = 0; i < pixels; ++i) {
        const std::uint32_t begin = i;
        while (i < pixels && is_on(i)) {
            ++i;
        }
        if (i != begin) {
            dash(a, b, static_cast<float>(begin) / length, std::min(static_cast<float>(i) / length, 1.0F));
        }
    }
    stipple_pixels_ = (phase + static_cast<std::uint32_t>(std::floor(length + 0.5F))) % period;
}

/// Moves a triangle's boundary edges out by half a pixel, and lets coverage rise from them over one pixel.
void Shaper::soften(std::uint32_t boundary_edges) {
    auto& v = primitive_.vertices;
    std::array<Vec4, 3> p{};
    for (std::size_t i = 0; i < 3; ++i) {
        p[i] = Vec4{static_cast<float>(v[i].x), static_cast<float>(v[i].y)} / kSubpixels;
    }
    const float twice_area = std::abs(cross(p[1] - p[0], p[2] - p[0])[2]);
    if (twice_area == 0) {
        return;
    }
    // The edge opposite corner i moves by a share of that corner's height, limited so that slivers grow no spikes.
    std::array<float, 3> height{};
    std::array<float, 3> share{};
    for (std::size_t i = 0; i < 3; ++i) {
        const Vec4 edge = p[(i + 2) % 3] - p[(i + 1) % 3];
        height[i] = twice_area / std::sqrt(dot3(edge, edge));
        share[i] = (boundary_edges >> (i + 1) % 3 & 1) != 0 ? std::min(0.5F / height[i], 0.5F) : 0;
    }
    for (std::size_t i = 0; i < 3; ++i) {
        const std::size_t j = (i + 1) % 3;
        const std::size_t k = (i + 2) % 3;
        const Vec4 moved = p[i] + (p[i] - p[j]) * share[j] + (p[i] - p[k]) * share[k];
        place(v[i], moved[0], moved[1]);
        primitive_.ramp[i] =
            share[i] == 0 ? 0 : std::max<std::uint16_t>(ramp(height[i] * (1 + share[0] + share[1] + share[2])), 1);
    }
    primitive_.smoothing = Smoothing::kEdges;
}

void Shaper::polygon(std::span<const Corner> corners, std::uint32_t boundary_edges) {
    for (std::uint32_t i = 1; i + 1 < corners.size(); ++i) {
        start(Shape::kTriangle, corners[0], corners[i], corners[i + 1]);
        primitive_.stippled = true;
        if (state_.primitive.smooth_polygons) {
            const bool last = i + 2 == corners.size();
            soften((i == 1 ? boundary_edges & 1 : 0) | (boundary_edges >> i & 1) << 1 |
                   (last ? boundary_edges >> (i + 1) & 1 : 0) << 2);
        }
        send(primitive_);
    }
}

}  // namespace ochre::model
