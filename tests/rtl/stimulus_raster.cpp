// The stimulus's work for the rasterizer alone.
#include <cmath>

#include "spec/layout.hpp"
#include "tests/rtl/stimulus.hpp"

namespace ochre::test {

using namespace hw;

void Stimulus::mapped_primitives() {
    set(reg::kRasterControl, {word()});
    for (std::uint32_t unit = 0; unit < kTextureUnits; ++unit) {
        const TexcoordControl control{.enable = !one_in(8),
                                      .repeat_s = one_in(2),
                                      .repeat_t = one_in(2),
                                      .kind = static_cast<TexcoordKind>(below(3)),
                                      .repeat_r = one_in(2)};
        set(reg::texcoord_control(unit), {control.pack()});
    }
    set(reg::kFragmentControl, {FragmentControl{one_in(2)}.pack()});
    const float scale = std::ldexp(1.0F, static_cast<int>(below(one_in(2) ? 4 : 40)));
    const std::uint32_t projective_units = word();
    const auto origin = static_cast<float>(origin_);
    begin(one_in(4) ? Topology::kPoints : Topology::kTriangleStrip);
    for (std::uint32_t left = 3 + below(2); left != 0; --left) {
        for (std::uint32_t unit = 0; unit < kTextureUnits; ++unit) {
            const float q = (projective_units >> unit & 1) == 0 ? 1 : one_in(4) ? 0 : between(-1, 2);
            attribute(static_cast<Attribute>(static_cast<std::uint32_t>(Attribute::kTexcoord0) + unit),
                      {between(-scale, scale), between(-scale, scale), between(-scale, scale), q});
        }
        attribute(Attribute::kPosition, {origin + between(8, 40), origin + between(8, 40), between(-1, 2),
                                         std::ldexp(1.0F, -static_cast<int>(below(one_in(4) ? 30 : 2)))});
    }
    end();
}

void Stimulus::raster_backlog() {
    fill();
    for (std::uint32_t left = 4 + below(8); left != 0; --left) {
        switch (below(4)) {
            case 0:
                set(reg::kRasterControl, {word()});
                break;
            case 1:
                set(reg::kPolygonStipple + below(32), {word()});
                break;
            case 2:
                set(reg::kScissorMin, {ScissorMin{origin_ + below(24), origin_ + below(24)}.pack()});
                break;
            default:
                set(reg::kOcclusionControl, {OcclusionControl{true}.pack()});
        }
        one_in(2) ? image() : triangles();
    }
}

/// A pitch of 0 keeps the rows inside the surface.
void Stimulus::long_slivers() {
    const bool upright = one_in(2);
    const std::uint32_t across = origin_ + kSide / 2;
    set(reg::kColorPitch, {0});
    set(reg::kDepthPitch, {0});
    set(reg::kScissorMin,
        {upright ? ScissorMin{origin_, 0}.pack() : ScissorMin{0, origin_}.pack(),
         upright ? ScissorMax{across, kMaxSurfaceSize}.pack() : ScissorMax{kMaxSurfaceSize, across}.pack()});
    const auto corner = [&](float along, float aside) {
        along -= static_cast<float>(origin_);
        upright ? vertex(aside, along) : vertex(along, aside);
    };
    const float start = between(-2, kSide);
    const float finish = between(-2, kSide);
    begin(Topology::kTriangles);
    corner(between(-16000, 100), start);
    corner(between(4000, 16000), finish);
    corner(between(4000, 16000), finish + between(-0.5, 0.5));
    end();
    raster_state();
}

}  // namespace ochre::test
