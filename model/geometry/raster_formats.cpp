#include "model/geometry/raster_formats.hpp"

#include "spec/conversion.hpp"

namespace ochre::model {
namespace {

using Corners = std::array<Corner, 3>;

/// One attribute at the three corners.
using Triple = std::array<double, 3>;

constexpr double kLargestAttribute = 0x1p30 - 64;
constexpr double kOneRepeat = 1 << kTexcoordFractionBits;
constexpr float kLeastDepth = -1;
constexpr float kGreatestDepth = 1.99F;

/// The quotient by q has a fixed number of bits, so each step of its exponent costs one of the fraction.
constexpr std::uint8_t kLargestProjectiveExponent = 8;

double least(const Triple& values) { return std::min({values[0], values[1], values[2]}); }
double greatest(const Triple& values) { return std::max({values[0], values[1], values[2]}); }
double magnitude(const Triple& values) { return std::max(-least(values), greatest(values)); }

/// A NaN becomes `low`.
double within(double value, double low, double high) { return value > low ? std::min(value, high) : low; }

std::int32_t to_attribute(double value) {
    return static_cast<std::int32_t>(std::lrint(within(value, -kLargestAttribute, kLargestAttribute)));
}

/// The power of two by which an attribute is divided to fit its format.
struct Scaling {
    std::uint8_t exponent = 0;
    double factor = 1;
    bool fits = true;

    Scaling() = default;
    Scaling(double largest, std::uint8_t largest_exponent) {
        for (; largest * factor > kLargestAttribute && exponent < largest_exponent; ++exponent) {
            factor /= 2;
        }
        fits = largest * factor <= kLargestAttribute;
    }
};

/// For an attribute that is clamped to within `margin` of 0 when it is used. If it is beyond that throughout the
/// primitive, only its slopes still count.
void bring_near_zero(Triple& values, double margin) {
    const double low = least(values);
    const double high = greatest(values);
    for (double& value : values) {
        value = low > margin ? value - low + margin : high < -margin ? value - high - margin : value;
    }
}

/// The greatest number of whole repeats in a coordinate. Mirrored ones go in pairs.
double whole_repeats(const hw::TexcoordControl& control, double coordinate) {
    return control.mirrored ? 2 * std::floor(coordinate / 2) : std::floor(coordinate);
}

/// Takes off whole repeats: those of the middle if that spares an exponent, and otherwise those of the first corner,
/// which is where the texture can look largest.
void take_off_repeats(const hw::TexcoordControl& control, Triple& values) {
    const double low = least(values);
    const double high = greatest(values);
    const double repeats =
        whole_repeats(control, (high - low) / 2 * kOneRepeat < kLargestAttribute ? (low + high) / 2 : values[0]);
    for (double& value : values) {
        value -= repeats;
    }
}

Triple texcoord_component(const Corners& corners, std::uint32_t unit_number, std::size_t component) {
    const auto of = [&](std::size_t i) -> double { return corners[i].vertex->texcoord[unit_number][component]; };
    return {of(0), of(1), of(2)};
}

bool repeats(const hw::TexcoordControl& control, std::size_t axis) {
    return axis == 0 ? control.repeat_s : axis == 1 ? control.repeat_t : control.repeat_r;
}

bool set_plain_texcoords(const hw::TexcoordControl& control, const Corners& corners, std::uint32_t unit_number,
                         double q, Primitive& primitive) {
    constexpr double kBeyondTheBorder = 2;
    const double inverse_q = q == 1 ? 1 : 1 / q;
    bool fits = true;
    for (std::size_t axis = 0; axis < texcoord_axes(control); ++axis) {
        Triple values = texcoord_component(corners, unit_number, axis);
        for (double& value : values) {
            value *= inverse_q;
        }
        repeats(control, axis) ? take_off_repeats(control, values) : bring_near_zero(values, kBeyondTheBorder);
        const Scaling scaling(magnitude(values) * kOneRepeat, kLargestExponent);
        primitive.texcoord_exponent[unit_number][axis] = scaling.exponent;
        for (std::size_t i = 0; i < 3; ++i) {
            primitive.vertices[i].texcoord[unit_number][axis] = to_attribute(values[i] * kOneRepeat * scaling.factor);
        }
        fits &= scaling.fits;
    }
    return fits;
}

/// s, t, r and q at the three corners.
using Components = std::array<Triple, kTextureAxes + 1>;

/// r is 0 if the unit has no use for it.
Components components_of(const hw::TexcoordControl& control, const Corners& corners, std::uint32_t unit_number,
                         const Triple& q) {
    Components components{Triple{}, Triple{}, Triple{}, q};
    for (std::size_t axis = 0; axis < texcoord_axes(control); ++axis) {
        components[axis] = texcoord_component(corners, unit_number, axis);
    }
    return components;
}

/// Only their ratios count, so together they fill the format.
void set_ratios(const Components& components, std::uint32_t unit_number, Primitive& primitive) {
    const double largest = std::max(
        {magnitude(components[0]), magnitude(components[1]), magnitude(components[2]), magnitude(components[3])});
    const double scale = largest == 0 ? 0 : 0x1p29 / largest;
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t component = 0; component < components.size(); ++component) {
            primitive.vertices[i].texcoord[unit_number][component] = to_attribute(components[component][i] * scale);
        }
    }
}

/// A coordinate that is clamped needs no exponent, as the rasterizer's quotient saturates.
bool set_projective_texcoords(const hw::TexcoordControl& control, const Corners& corners, std::uint32_t unit_number,
                              const Triple& q, Primitive& primitive) {
    // The corner with the largest q/w is the one whose coordinates hold over most of the primitive.
    Triple influence;
    for (std::size_t i = 0; i < 3; ++i) {
        influence[i] = std::abs(q[i] * corners[i].vertex->window[3]);
    }
    const std::size_t dominant = std::ranges::max_element(influence) - influence.begin();
    Components components = components_of(control, corners, unit_number, q);
    bool fits = true;
    for (std::size_t axis = 0; axis < texcoord_axes(control); ++axis) {
        if (!repeats(control, axis)) {
            continue;
        }
        Triple& values = components[axis];
        const double taken_off = whole_repeats(control, values[dominant] / q[dominant]);
        Triple quotients;
        for (std::size_t i = 0; i < 3; ++i) {
            values[i] -= taken_off * q[i];
            quotients[i] = q[i] == 0 ? 0 : values[i] / q[i];
        }
        const Scaling scaling(magnitude(quotients) * kOneRepeat, kLargestProjectiveExponent);
        primitive.texcoord_exponent[unit_number][axis] = scaling.exponent;
        for (double& value : values) {
            value *= scaling.factor;
        }
        fits &= scaling.fits;
    }
    set_ratios(components, unit_number, primitive);
    primitive.projective |= 1U << unit_number;
    return fits;
}

bool set_fog(const GeometryState& state, const Corners& corners, Primitive& primitive) {
    constexpr double kOne = 1 << kFogFractionBits;
    constexpr double kOpaque = 32;
    constexpr double kInvisible = 1.0 / 256;
    const double scale = state.number(hw::reg::kFogArgument);
    Triple eye_z;
    Triple values;
    for (std::size_t i = 0; i < 3; ++i) {
        eye_z[i] = corners[i].vertex->eye[2];
        values[i] = fog_distance(state, *corners[i].vertex) * scale + state.number(hw::reg::kFogArgument + 1);
    }
    bring_near_zero(values, kOpaque);
    const Scaling scaling(magnitude(values) * kOne, kLargestExponent);
    primitive.fog_exponent = scaling.exponent;
    for (std::size_t i = 0; i < 3; ++i) {
        primitive.vertices[i].fog = to_attribute(values[i] * kOne * scaling.factor);
    }
    // The distance is taken at the corners, so it does not fall to 0 between two on different sides of the eye.
    const bool crosses_eye_plane =
        !state.vertex.fog_coord && std::min(-least(eye_z), greatest(eye_z)) * std::abs(scale) > kInvisible;
    return scaling.fits && !crosses_eye_plane;
}

/// Only a position given in window space can be out of reach and yet matter.
bool positions_fit(const Corners& corners) {
    const Vec4 low =
        lane_min(lane_min(corners[0].vertex->window, corners[1].vertex->window), corners[2].vertex->window);
    const Vec4 high =
        lane_max(lane_max(corners[0].vertex->window, corners[1].vertex->window), corners[2].vertex->window);
    const Words beyond = Words((low < Vec4{-kGuardBand, -kGuardBand, kLeastDepth}) |
                               (high > Vec4{kGuardBand, kGuardBand, kGreatestDepth}));
    const Words off_every_surface = Words((high < 0) | (low > float{hw::kMaxSurfaceSize}));
    return (mask_of(beyond) & 7) == 0 || (mask_of(off_every_surface) & 3) != 0;
}

template <std::size_t kChannels>
void set_color(std::array<std::uint16_t, kChannels>& out, Vec4 color, bool index_mode) {
    constexpr int kFractionBits = 8;
    const double scale = index_mode ? 1 : 255;
    const double largest = index_mode ? 0xFFFF / 256.0 : 255;
    for (std::size_t channel = 0; channel < kChannels; ++channel) {
        out[channel] = hw::with_fraction(within(color[channel] * scale, 0, largest), kFractionBits);
    }
}

}  // namespace

OCHRE_KERNEL bool set_vertices(const GeometryState& state, const Corners& corners, Primitive& primitive) {
    const double weight_scale =
        double{1 << kWeightBits} /
        std::max({corners[0].vertex->window[3], corners[1].vertex->window[3], corners[2].vertex->window[3]});
    for (std::size_t i = 0; i < 3; ++i) {
        const Vec4 window = corners[i].vertex->window;
        RasterVertex& out = primitive.vertices[i];
        out.x = snap(window[0]);
        out.y = snap(window[1]);
        const double z = within(double{window[2]} + corners[i].depth_offset, kLeastDepth, kGreatestDepth);
        out.z = hw::with_fraction(z * kMaxDepth, kDepthFractionBits);
        out.weight = to_attribute(within(window[3] * weight_scale, 1, 1 << kWeightBits));
        set_color(out.color, corners[i].shade->primary, state.vertex.index_mode);
        set_color(out.secondary, corners[i].shade->secondary, state.vertex.index_mode);
        out.fog = 0;
        out.texcoord = {};
    }
    primitive.projective = 0;
    primitive.fog_exponent = 0;
    primitive.texcoord_exponent = {};
    bool fits = positions_fit(corners);
    if (state.fog) {
        fits &= set_fog(state, corners, primitive);
    }
    for (std::uint32_t unit_number = 0; unit_number < state.carried_units; ++unit_number) {
        const hw::TexcoordControl& control = state.texcoord[unit_number];
        if (control.enable && control.kind == hw::TexcoordKind::kDirection) {
            set_ratios(components_of(control, corners, unit_number, {}), unit_number, primitive);
        } else if (control.enable) {
            const Triple q = texcoord_component(corners, unit_number, 3);
            fits &= q[0] == q[1] && q[0] == q[2]
                        ? set_plain_texcoords(control, corners, unit_number, q[0], primitive)
                        : set_projective_texcoords(control, corners, unit_number, q, primitive);
        }
    }
    return fits;
}

}  // namespace ochre::model
