// The stimulus's drawing and events.
#include <bit>
#include <cmath>

#include "spec/layout.hpp"
#include "tests/rtl/stimulus.hpp"

namespace ochre::test {

using namespace hw;

std::vector<Stimulus::Action> Stimulus::all_actions() {
    using S = Stimulus;
    return {&S::raster_state,
            &S::texture_state,
            &S::paletted_texture_state,
            &S::rop_state,
            &S::rop_state,
            &S::transfer_state,
            &S::triangles,
            &S::triangles,
            &S::odd_triangles,
            &S::lines_and_points,
            &S::blended_stack,
            &S::report_samples,
            &S::fill,
            &S::clear_and_draw,
            &S::image,
            &S::attributes,
            &S::arrays,
            &S::copy,
            &S::download,
            &S::change_palette,
            &S::events,
            &S::display_palette,
            &S::swap};
}

void Stimulus::run(const std::vector<Action>& actions, std::uint32_t steps) {
    while (steps != 0) {
        const bool indirect = !one_in(4);
        if (indirect) bench_.begin_buffer();
        for (std::uint32_t left = 1 + below(6); left != 0 && steps != 0; --left, --steps) {
            bench_.send({packet::Mark{}.header(), ++marks_});
            (this->*actions[below(actions.size())])();
        }
        if (indirect) bench_.call_buffer();
    }
}

void Stimulus::attribute(Attribute slot, std::initializer_list<float> values) {
    const auto count = static_cast<std::uint32_t>(values.size());
    Words packet{packet::SetAttribute{slot, ComponentType::kFloat32, count - 1}.header(count)};
    for (const float value : values) packet.push_back(std::bit_cast<std::uint32_t>(value));
    bench_.send(packet);
}

void Stimulus::begin(Topology topology) { bench_.send({packet::Begin{topology, true}.header()}); }

void Stimulus::vertex(float x, float y) {
    for (const Attribute slot : {Attribute::kColor, Attribute::kSecondaryColor}) {
        bench_.send({packet::SetAttribute{slot, ComponentType::kUint8, 3}.header(1), edgy_word()});
    }
    attribute(Attribute::kIndex, {between(0, 256)});
    for (const Attribute slot :
         {Attribute::kTexcoord0, Attribute::kTexcoord1, Attribute::kTexcoord2, Attribute::kTexcoord3}) {
        const float middle = one_in(2) ? 0 : 1;
        const auto coordinate = [&] { return (one_in(16) ? 1 - middle : middle) + between(-1, 1) * texcoord_scale_; };
        const float s = coordinate();
        const float t = coordinate();
        attribute(slot, {s, t, r_is_t_ ? t : coordinate(), projective_ ? between(one_in(8) ? -2 : 0.5, 2) : 1});
    }
    const auto origin = static_cast<float>(origin_);
    attribute(Attribute::kPosition,
              {origin + x, origin + y, between(-0.1, 1.1), one_in(32) ? between(0, 0.001) : between(0.25, 2)});
}

void Stimulus::triangles() {
    begin(Topology::kTriangles);
    for (std::uint32_t left = 1 + below(3); left != 0; --left) {
        const std::array center{between(0, kSide), between(0, kSide)};
        const float reach = between(2, 28);
        for (int i = 0; i < 3; ++i) {
            const float x = center[0] + between(-reach, reach);
            vertex(x, center[1] + between(-reach, reach));
        }
    }
    end();
}

void Stimulus::odd_triangles() {
    const auto center = [&] { return static_cast<float>(8 * below(5) + 8) + 0.5F; };
    const auto huge = [&] { return std::ldexp(between(-1, 1), static_cast<int>(8 + below(9))); };
    const std::array a{center(), center()};
    const std::array b{center(), center()};
    using Corners = std::array<float, 6>;
    const std::array shapes{Corners{a[0], a[1], b[0], b[1], center(), center()},
                            Corners{a[0], a[1], b[0], b[1], (a[0] + b[0]) / 2, (a[1] + b[1]) / 2},
                            Corners{a[0], a[1], a[0], a[1], a[0], a[1]},
                            Corners{a[0], a[1], b[0], b[1], b[0] + between(-0.1, 0.1), b[1] + between(-0.1, 0.1)},
                            Corners{a[0] - 0.004F, a[1] - 0.004F, a[0] + 0.008F, a[1], a[0], a[1] + 0.008F},
                            Corners{a[0], a[1], huge(), huge(), huge(), huge()},
                            Corners{huge(), huge(), huge(), huge(), huge(), huge()}};
    begin(Topology::kTriangles);
    for (int triangle = 0; triangle < 2; ++triangle) {
        const Corners& corners = shapes[below(shapes.size())];
        for (std::size_t i = 0; i < 6; i += 2) vertex(corners[i], corners[i + 1]);
    }
    end();
}

void Stimulus::lines_and_points() {
    begin(one_in(2) ? Topology::kLineStrip : Topology::kPoints);
    for (std::uint32_t left = 2 + below(4); left != 0; --left) {
        const float x = between(-4, kSide + 4);
        vertex(x, between(-4, kSide + 4));
    }
    end();
}

void Stimulus::blended_stack() {
    set(reg::kColorControl, {ColorControl{1 + below(2), one_in(2) ? Format::kRgba8888 : Format::kRgb565, true, true,
                                          BlendFactor::kSrcAlpha, BlendFactor::kOneMinusSrcAlpha}
                                 .pack()});
    const std::array center{between(10, kSide - 10), between(10, kSide - 10)};
    begin(Topology::kPoints);
    for (std::uint32_t left = 4 + below(8); left != 0; --left) vertex(center[0] + between(0, 1), center[1]);
    end();
}

void Stimulus::blend_equations() {
    const auto factor = [&] { return up_to(BlendFactor::kOneMinusConstantAlpha); };
    set(reg::kAlphaControl, {0, 0, 0});
    set(reg::kColorControl, {ColorControl{1, Format::kRgba8888, false, true, factor(), factor()}.pack(), 0xFFFFFFFF});
    set(reg::kBlendControl,
        {BlendControl{up_to(BlendEquation::kMax), one_in(2), factor(), factor(), one_in(2), up_to(BlendEquation::kMax)}
             .pack()});
    set(reg::kBlendColor, {word()});
    triangles();
}

/// The address goes first, so that the report can follow the last quad in the next cycle.
void Stimulus::report_samples() {
    set(reg::kReportAddress, {Bench::kDownloads + 8192 + below(256)});
    one_in(4) ? fill() : triangles();
    for (std::uint32_t left = 1 + below(2); left != 0; --left) set(reg::kReportSamples, {word()});
}

void Stimulus::fill() { set(reg::kFillColor, {edgy_word(), edgy_word() & 0xFFFFFF, 0}); }

void Stimulus::stencil_limits() {
    const auto always = [&](StencilOp op) { return StencilControl{true, Compare::kAlways, op, op, op}.pack(); };
    set(reg::kAlphaControl, {0, 0, always(StencilOp::kReplace), StencilValues{255 * below(2), 255, 255}.pack()});
    fill();
    constexpr std::array kSteps{StencilOp::kIncrement, StencilOp::kDecrement, StencilOp::kIncrementWrap,
                                StencilOp::kDecrementWrap};
    set(reg::kStencilControl, {always(kSteps[below(kSteps.size())])});
    triangles();
    rop_state();
}

void Stimulus::start_image(std::uint32_t width) {
    const auto origin = static_cast<float>(origin_);
    set_floats(reg::kImageOrigin, {origin + between(8, 40), origin + between(8, 40)});
    set(reg::kImageStart, {ImageStart{width, one_in(6) ? ImageKind::kDepth : ImageKind::kColor, true}.pack()});
}

void Stimulus::image() {
    start_image(1 + below(12));
    const std::uint32_t size = below(6);
    const std::uint32_t words = below(24) * (size < 2 ? 1 : size - 1);
    const bool floats = one_in(2);
    Words packet{packet::Pixels{size, size < 2 ? below(4 >> size) : 0}.header(words)};
    while (packet.size() <= words) packet.push_back(floats ? edgy_float() : edgy_word());
    bench_.send(packet);
}

/// Outside a run, so that positions draw nothing.
void Stimulus::attributes() {
    const auto layout = [&] {
        return VertexLayout{static_cast<Attribute>(below(kAttributeSlots)), static_cast<ComponentType>(below(7)),
                            below(4)};
    };
    const auto words_of = [](VertexLayout entry) { return attribute_words(entry.type, entry.last_component + 1); };
    const auto send = [&](std::uint32_t header, std::uint32_t words) {
        Words packet{header | words};
        while (packet.size() <= words) packet.push_back(edgy_word());
        bench_.send(packet);
    };
    for (int i = 0; i < 8; ++i) {
        const VertexLayout entry = layout();
        send(packet::SetAttribute{entry.slot, entry.type, entry.last_component}.header(0), words_of(entry));
    }
    const std::uint32_t entries = 1 + below(kAttributeSlots);
    std::uint32_t words = 0;
    for (std::uint32_t i = 0; i < entries; ++i) {
        const VertexLayout entry = layout();
        set(reg::vertex_layout(i), {entry.pack()});
        words += words_of(entry);
    }
    send(packet::Vertices{entries}.header(0), words * below(5));
    attribute(Attribute::kEdgeFlag, {1});
}

void Stimulus::copy() {
    const std::uint32_t width = below(14);
    start_image(std::max(width, 1U));
    bench_.send({packet::CopyPixels{below(3)}.header(), kNoise + below(4 * kBlockBytes), below(4),
                 below(40) | below(40) << 16, width | below(7) << 16});
}

void Stimulus::download() {
    bench_.send({packet::Sync{one_in(4), false}.header()});
    bench_.send({packet::Download{}.header(), (one_in(2) ? kColor : kDepth) + below(8 * kBlockBytes),
                 Bench::kDownloads + below(4096), below(6)});
}

void Stimulus::events() {
    Words nop{packet::Nop{}.header(below(20))};
    nop.resize(1 + payload_words_of(nop[0]), word());
    bench_.send(nop);
    bench_.send({packet::SetRegisters{word() & 0xFFF}.header(0)});
    bench_.send({packet::Fence{}.header(), word()});
    if (one_in(3)) bench_.send({packet::Sync{one_in(2), one_in(2)}.header()});
}

void Stimulus::display_palette() {
    Words packet{packet::StreamRegister{reg::kDisplayPalette}.header(64)};
    while (packet.size() <= 64) packet.push_back(word());
    bench_.send(packet);
}

void Stimulus::show(Format format, std::uint32_t width, std::uint32_t height) {
    set(reg::kDisplayBase, {kColor, DisplaySize{width, height}.pack(), DisplayControl{format}.pack()});
    bench_.send({packet::Swap{}.header()});
}

void Stimulus::swap() {
    if (one_in(2)) {
        set(reg::kDisplayBase, {one_in(2) ? kNoise : kColor});
        bench_.send({packet::Swap{}.header()});
    } else {
        const Format format = one_in(3) ? Format::kIndex8 : up_to(Format::kAccum);
        const std::uint32_t width = one_in(16) ? 5000 : below(100);
        show(format, width, below(width > 100 ? 3 : 100));
    }
}

}  // namespace ochre::test
