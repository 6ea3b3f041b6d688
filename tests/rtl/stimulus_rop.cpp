// The stimulus that is aimed at the ROP and at the clear table.
#include "spec/layout.hpp"
#include "spec/structure.hpp"
#include "tests/rtl/stimulus.hpp"

namespace ochre::test {

using namespace hw;

/// Most are of whole lines, and of those most are of whole blocks or leave only some at the edges.
void Stimulus::clear() {
    for (std::uint32_t unit = 0; unit < kTextureUnits; ++unit) set(reg::texture_control(unit), {0});
    set(reg::kFragmentControl, {0});
    const std::uint32_t grain = one_in(4) ? 4 : one_in(2) ? 8 : 32;
    const auto inset = [&] { return one_in(2) ? 0 : below(kSide / 2 / grain) * grain; };
    set(reg::kScissorMin, {ScissorMin{origin_ + inset(), origin_ + inset()}.pack(),
                           ScissorMax{origin_ + kSide - inset(), origin_ + kSide - inset()}.pack()});
    const StencilOp replace = StencilOp::kReplace;
    set(reg::kAlphaControl,
        {0, DepthControl{!one_in(4), Compare::kAlways, !one_in(6), static_cast<DepthFormat>(one_in(3))}.pack(),
         StencilControl{one_in(2), Compare::kAlways, replace, replace, replace}.pack(),
         StencilValues{below(256), 255, 255}.pack()});
    set(reg::kOcclusionControl, {0});
    set(reg::kColorControl, {ColorControl{below(4), up_to(Format::kAccum), one_in(8)}.pack(), 0xFFFFFFFF});
    set(reg::kFillColor, {word(), word(), 0});
}

/// Drawing over a clear reads some of its lines, and writes parts of others. A download sees what became of them.
void Stimulus::clear_and_draw() {
    // The second target may lie across the end of the clear table.
    const std::uint32_t second =
        one_in(4) ? (model::structure::kClearTableBlocks - 1 - below(8)) * kBlockBytes : kSecondColor;
    set(reg::kColorBase, {kColor, second});
    for (std::uint32_t left = 1 + below(2); left != 0; --left) clear();
    if (one_in(2)) {
        set(reg::kDepthControl, {DepthControl{true, one_in(2) ? Compare::kLess : Compare::kAlways, true}.pack()});
    } else {
        rop_state();
    }
    one_in(3) ? blended_stack() : triangles();
    if (one_in(2)) download();
}

/// Each of these registers moves the depth buffer between the early test and the ROP, with quads on both sides of it.
void Stimulus::alternate_tests() {
    set(reg::kAlphaControl, {0, DepthControl{true, one_in(2) ? Compare::kLess : Compare::kGreater, true}.pack(), 0});
    for (std::uint32_t left = 2 + below(4); left != 0; --left) {
        if (one_in(3)) {
            set(reg::kStencilControl, {StencilControl{.enable = true,
                                                      .func = Compare::kAlways,
                                                      .pass = StencilOp::kReplace,
                                                      .reference_from_color = one_in(2)}
                                           .pack()});
        } else {
            set(reg::kAlphaControl, {AlphaControl{left % 2 == 0, Compare::kGreater, below(128)}.pack()});
        }
        one_in(2) ? lines_and_points() : triangles();
    }
}

}  // namespace ochre::test
