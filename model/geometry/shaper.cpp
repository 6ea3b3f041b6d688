#include "model/geometry/shaper.hpp"

#include "model/geometry/line_stipple.hpp"
#include "model/geometry/raster_formats.hpp"

namespace ochre::model {
namespace {

constexpr std::uint32_t kAllEdges = 7;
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

struct AttenuatedPoint {
    float size;
    float fade;  ///< Factor of its alpha.
};

/// The arithmetic is that of a light's attenuation, and one root more.
AttenuatedPoint attenuate_point(const GeometryState& state, Vec4 eye) {
    const float distance = eye[3] == 0 ? length(eye) : length(eye) / std::abs(eye[3]);
    const auto factor = [&](std::uint32_t power) { return state.number(hw::reg::kPointAttenuation + power); };
    const float derived =
        state.number(hw::reg::kPointSize) / std::sqrt(factor(0) + (factor(1) + factor(2) * distance) * distance);
    const float size =
        clamp_finite(derived, state.number(hw::reg::kPointLimits), state.number(hw::reg::kPointLimits + 1));
    const float threshold = state.number(hw::reg::kPointLimits + 2);
    return size < threshold ? AttenuatedPoint{threshold, size * size / (threshold * threshold)}
                            : AttenuatedPoint{size, 1};
}

}  // namespace

/// Begins a primitive with the positions and attributes of three corners. If their w differ much, the first is nearest.
void Shaper::start(Shape shape, std::array<Corner, 3> corners) {
    primitive_.shape = shape;
    primitive_.smoothing = Smoothing::kNone;
    primitive_.stippled = false;
    primitive_.ramp = {};
    for (std::size_t i = 1; i < 3; ++i) {
        if (weight(corners[0]) > weight(corners[i]) * kLargestRatio) {
            corners[i] = nearer_[i - 1].emplace(NewCorner::brought_nearer(corners[0], corners[i])).corner();
        }
    }
    if (!set_vertices(state_, corners, primitive_) && shape != Shape::kRectangle) {
        ++counts_.distorted;
    }
    // A host sends a command, three positions, and a start and two slopes for color, depth, 1/w and texture
    // coordinates. For a flat primitive without texture it sends the color once, and depth.
    std::uint32_t parameters = 6;
    for (const hw::TexcoordControl& control : state_.texcoord) {
        parameters += texcoord_axes(control);
    }
    work_.words_each = 7 + (state_.primitive.flat && parameters == 6 ? 4 + 3 : 3 * parameters);
}

Primitive Shaper::image_rectangle(const Corner* corner) {
    Primitive rectangle;
    if (corner != nullptr) {
        start(Shape::kRectangle, {*corner, *corner, *corner});
        rectangle.vertices[0] = primitive_.vertices[0];
    }
    rectangle.shape = Shape::kRectangle;
    rectangle.image = true;
    return rectangle;
}

void Shaper::point(const Corner& corner) {
    const auto control = hw::PointControl::unpack(state_.word(hw::reg::kPointControl));
    if (!control.attenuate) {
        return sized_point(corner, state_.number(hw::reg::kPointSize), control);
    }
    work_.cycles += attenuation_cycles_;
    const AttenuatedPoint attenuated = attenuate_point(state_, corner.vertex->eye);
    Shade faded = *corner.shade;
    faded.primary[3] *= attenuated.fade;
    sized_point({corner.vertex, &faded, corner.depth_offset}, attenuated.size, control);
}

/// Begins a square about the exact place of the point.
void Shaper::start_sprite(const Corner& corner, float size, std::uint32_t replaced_units) {
    constexpr std::array kPlaces{Vec4{0, 0}, Vec4{1, 0}, Vec4{0, 1}};
    const float side = clamp_finite(size, 1, hw::kMaxPointSize);
    std::array vertices{*corner.vertex, *corner.vertex, *corner.vertex};
    std::array corners{corner, corner, corner};
    for (std::size_t i = 0; i < 3; ++i) {
        vertices[i].window += (kPlaces[i] - Vec4{0.5F, 0.5F}) * side;
        for (std::uint32_t unit_number = 0; unit_number < hw::kTextureUnits; ++unit_number) {
            if ((replaced_units >> unit_number & 1) != 0) {
                vertices[i].texcoord[unit_number] = Vec4{kPlaces[i][0], 1 - kPlaces[i][1], 0, 1};
            }
        }
        corners[i].vertex = &vertices[i];
    }
    start(Shape::kParallelogram, corners);
}

void Shaper::sized_point(const Corner& corner, float size, hw::PointControl control) {
    auto& v = primitive_.vertices;
    if (control.sprite) {
        start_sprite(corner, size, control.replace_coords);
    } else if (state_.primitive.smooth_points) {
        start(Shape::kParallelogram, {corner, corner, corner});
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
        start(Shape::kRectangle, {corner, corner, corner});
        const std::int32_t side = whole_size(size, hw::kMaxPointSize) * kSubpixels;
        v[0].x = (v[0].x - (side - kSubpixels) / 2) & -kSubpixels;
        v[0].y = (v[0].y - (side - kSubpixels) / 2) & -kSubpixels;
        v[1].x = v[0].x + side;
        v[1].y = v[0].y + side;
    }
    send(primitive_);
}

void Shaper::line(const Corner& a, const Corner& b, bool first) {
    stipple_pixels_ = first ? 0 : stipple_pixels_;
    state_.primitive.smooth_lines ? smooth_line(a, b) : aliased_line(a, b);
    stipple_pixels_ = std::fmod(stipple_pixels_, LineStipple(state_).period());
}

/// Begins a parallelogram at the nearer of the ends, and returns which that is.
std::size_t Shaper::start_line(const std::array<NewCorner, 2>& ends) {
    const std::size_t near = weight(ends[1].corner()) > weight(ends[0].corner()) ? 1 : 0;
    start(Shape::kParallelogram, {ends[near].corner(), ends[1 - near].corner(), ends[near].corner()});
    return near;
}

void Shaper::aliased_line(const Corner& a, const Corner& b) {
    const Vec4 from = a.vertex->window;
    const Vec4 to = b.vertex->window;
    const AliasedLine line(snap(from[0]), snap(from[1]), snap(to[0]), snap(to[1]),
                           whole_size(state_.number(hw::reg::kLineWidth), hw::kMaxLineWidth));
    const auto count = static_cast<std::int32_t>(stipple_pixels_);
    LineStipple(state_).for_each_dash(
        line.first_column(), line.end_column(), [&](std::int32_t column) { return count + line.steps_to(column); },
        [&](std::int32_t first, std::int32_t end) { aliased_dash(a, b, line, first, end); });
    stipple_pixels_ += line.end_column() - line.first_column();
}

/// Some columns of the line from `a` to `b`, as parallelograms whose first edge runs along it.
void Shaper::aliased_dash(const Corner& a, const Corner& b, const AliasedLine& line, std::int32_t first,
                          std::int32_t end) {
    const std::optional<double> cut = perspective_cut(a, b);
    const std::int32_t cut_column = cut ? line.column_at(*cut) : end;
    const auto major = line.x_major() ? &RasterVertex::x : &RasterVertex::y;
    const auto minor = line.x_major() ? &RasterVertex::y : &RasterVertex::x;
    while (first < end) {
        const AliasedLine::Piece piece = line.piece(first, first < cut_column ? std::min(cut_column, end) : end);
        const std::array points{piece.low, piece.high};
        const std::array ends{NewCorner::along(a, b, line.share_at(piece.low)),
                              NewCorner::along(a, b, line.share_at(piece.high))};
        const std::size_t near = start_line(ends);
        for (std::size_t i = 0; i < 3; ++i) {
            const AliasedLine::Point point = points[i == 1 ? 1 - near : near];
            primitive_.vertices[i].*major = point.major;
            primitive_.vertices[i].*minor = point.minor + (i == 2 ? line.half_width() : -line.half_width());
        }
        send(primitive_);
        first = piece.end_column;
    }
}

/// Here the stipple goes by length, as a row of rectangles one pixel long.
void Shaper::smooth_line(const Corner& a, const Corner& b) {
    const double dx = snap(b.vertex->window[0]) - snap(a.vertex->window[0]);
    const double dy = snap(b.vertex->window[1]) - snap(a.vertex->window[1]);
    const double pixels = std::sqrt(dx * dx + dy * dy) / kSubpixels;
    const double begin = stipple_pixels_;
    stipple_pixels_ += pixels;
    const LineStipple stipple(state_);
    if (stipple.solid()) {
        return smooth_dash(a, b, 0, 1);
    }
    if (pixels == 0) {
        return;
    }
    const auto share_at = [&](std::int32_t count) { return std::clamp((count - begin) / pixels, 0.0, 1.0); };
    stipple.for_each_dash(
        static_cast<std::int32_t>(begin), static_cast<std::int32_t>(std::ceil(stipple_pixels_)),
        [](std::int32_t count) { return count; },
        [&](std::int32_t first, std::int32_t end) { smooth_dash(a, b, share_at(first), share_at(end)); });
}

/// The part of a line between two shares of its length in the window: a parallelogram whose first edge runs along it.
void Shaper::smooth_dash(const Corner& a, const Corner& b, double begin, double end) {
    const std::array ends{NewCorner::along(a, b, begin), NewCorner::along(a, b, end)};
    const std::size_t near = start_line(ends);
    const Vec4 from = ends[near].corner().vertex->window;
    const Vec4 to = ends[1 - near].corner().vertex->window;
    const Vec4 along = unit(Vec4{to[0] - from[0], to[1] - from[1]});
    const float reach = (clamp_finite(state_.number(hw::reg::kLineWidth), 1, hw::kMaxLineWidth) + 1) / 2;
    const Vec4 across = Vec4{-along[1], along[0]} * reach;
    const std::array corners{from - along * 0.5F - across, to + along * 0.5F - across, from - along * 0.5F + across};
    for (std::size_t i = 0; i < 3; ++i) {
        place(primitive_.vertices[i], corners[i][0], corners[i][1]);
    }
    primitive_.smoothing = Smoothing::kEdges;
    primitive_.ramp = {0, ramp(dot3(to - from, along) + 1), ramp(2 * reach)};
    send(primitive_);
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

void Shaper::triangle(std::array<Corner, 3> corners, std::uint32_t boundary_edges) {
    const auto [farthest, nearest] = std::ranges::minmax_element(corners, {}, weight);
    if (weight(*nearest) > weight(*farthest) * kRatioInAnyOrder) {
        boundary_edges = (boundary_edges | boundary_edges << 3) >> (nearest - corners.begin()) & kAllEdges;
        std::rotate(corners.begin(), nearest, corners.end());
    }
    start(Shape::kTriangle, corners);
    primitive_.stippled = true;
    if (state_.primitive.smooth_polygons) {
        soften(boundary_edges);
    }
    send(primitive_);
}

/// Cuts the triangle where its perspective is too strong, into four at most.
void Shaper::cut_triangle(const std::array<Corner, 3>& corners, std::uint32_t uncut_edges) {
    for (std::size_t from = 0; from < 3; ++from) {
        const std::size_t to = (from + 1) % 3;
        const std::size_t opposite = (from + 2) % 3;
        const std::optional<double> cut =
            (uncut_edges >> from & 1) != 0 ? perspective_cut(corners[from], corners[to]) : std::nullopt;
        if (cut) {
            const NewCorner middle = NewCorner::along(corners[from], corners[to], *cut);
            std::array parts{corners, corners};
            parts[0][to] = parts[1][from] = middle.corner();
            cut_triangle(parts[0], uncut_edges & 1U << opposite);
            return cut_triangle(parts[1], uncut_edges & 1U << to);
        }
    }
    triangle(corners, 0);
}

void Shaper::polygon(std::span<const Corner> corners, std::uint32_t boundary_edges) {
    for (std::uint32_t i = 1; i + 1 < corners.size(); ++i) {
        const std::array part{corners[0], corners[i], corners[i + 1]};
        if (state_.primitive.smooth_polygons) {
            // A cut would leave a part too thin for the ramp of its edge.
            const bool last = i + 2 == corners.size();
            triangle(part, (i == 1 ? boundary_edges & 1 : 0) | (boundary_edges >> i & 1) << 1 |
                               (last ? boundary_edges >> (i + 1) & 1 : 0) << 2);
        } else {
            cut_triangle(part, kAllEdges);
        }
    }
}

}  // namespace ochre::model
