// The stimulus's state changes.
#include <bit>
#include <cmath>

#include "spec/layout.hpp"
#include "tests/rtl/stimulus.hpp"

namespace ochre::test {

using namespace hw;

std::uint32_t Stimulus::edgy_word() {
    constexpr std::array<std::uint32_t, 8> kEdges{0,          0xFFFFFFFF, 0x80000000, 0x7FFFFFFF,
                                                  0x80808080, 0x01000001, 0x01000003, 0x7FFF8000};
    const std::uint32_t bits = word();
    return one_in(4) ? kEdges[below(kEdges.size())] : one_in(4) ? bits >> below(32) : bits;
}

std::uint32_t Stimulus::edgy_float() {
    return one_in(8) ? edgy_word() : std::bit_cast<std::uint32_t>(between(-1.5, 2));
}

void Stimulus::set(std::uint32_t address, std::initializer_list<std::uint32_t> values) {
    Words packet{packet::SetRegisters{address}.header(values.size())};
    packet.insert(packet.end(), values);
    bench_.send(packet);
}

void Stimulus::set_floats(std::uint32_t address, std::initializer_list<float> values) {
    Words packet{packet::SetRegisters{address}.header(values.size())};
    for (const float value : values) packet.push_back(std::bit_cast<std::uint32_t>(value));
    bench_.send(packet);
}

void Stimulus::all_state() {
    raster_state();
    texture_state();
    rop_state();
    transfer_state();
}

void Stimulus::raster_state() {
    // Far from the origin, a pitch of 0 keeps the rows inside the surface.
    origin_ = one_in(8) ? kMaxSurfaceSize - kSide : 0;
    set(reg::kColorPitch, {origin_ == 0 ? 4U : 0U});
    set(reg::kDepthPitch, {origin_ == 0 ? 4U : 0U});
    const auto far = [&] { return origin_ != 0 && one_in(2) ? 0x1FFF : origin_ + kSide - below(9); };
    set(reg::kScissorMin, {ScissorMin{origin_ + below(9), origin_ + below(9)}.pack(),
                           ScissorMax{one_in(32) ? origin_ : far(), far()}.pack()});
    const bool index_mode = one_in(6);
    const auto most = [&](std::uint32_t all) { return one_in(8) ? below(all + 1) : all; };
    set(reg::kRasterControl,
        {RasterControl{one_in(2), one_in(2), index_mode, one_in(4), most(3), most(3), most(15)}.pack()});
    set(reg::kPolygonStipple + below(29), {word(), word(), word(), word()});
    set(reg::kVertexControl, {VertexControl{.index_mode = index_mode}.pack()});
    set(reg::kPrimitiveControl,
        {PrimitiveControl{
            .flat = one_in(6), .smooth_points = one_in(2), .smooth_lines = one_in(2), .smooth_polygons = one_in(5)}
             .pack()});
    set_floats(reg::kPointSize, {between(1, 12), between(1, 5)});
    set(reg::kPointControl, {PointControl{.sprite = one_in(4), .replace_coords = below(16)}.pack()});
    set_floats(reg::kFogArgument, {between(0, one_in(4) ? 8 : 0.7), between(-0.5, 0.3)});
    if (one_in(8)) {
        const float steep = std::ldexp(1.0F, static_cast<int>(14 + below(20)));
        set_floats(reg::kFogArgument, {steep, -steep});
    }
    const std::uint32_t texcoords = TexcoordControl{.enable = true, .kind = TexcoordKind::kStr}.pack();
    set(reg::kTexcoordControl, {texcoords, texcoords, texcoords, texcoords});
    projective_ = one_in(4);
}

void Stimulus::rop_state() {
    const auto compare = [&] { return one_in(3) ? Compare::kAlways : static_cast<Compare>(1 + below(7) - one_in(8)); };
    const auto op = [&] { return one_in(4) ? StencilOp::kReplace : static_cast<StencilOp>(below(8)); };
    const auto factor = [&] { return up_to(BlendFactor::kOneMinusConstantAlpha); };
    const auto mask = [&] { return one_in(2) ? 0xFFFFFFFF : edgy_word(); };
    set(reg::kAlphaControl,
        {AlphaControl{one_in(5), compare(), edgy_word() & 255}.pack(),
         DepthControl{one_in(2), compare(), !one_in(4), static_cast<DepthFormat>(one_in(3))}.pack(),
         StencilControl{one_in(3), compare(), op(), op(), op(), one_in(6)}.pack(),
         StencilValues{edgy_word() & 255, mask() & 255, mask() & 255}.pack(), kDepth + below(kBlockBytes)});
    set(reg::kColorControl, {ColorControl{one_in(4) ? below(4) : 1, up_to(Format::kAccum), one_in(2), one_in(2),
                                          factor(), factor(), one_in(6), static_cast<LogicOp>(below(16))}
                                 .pack(),
                             one_in(2) ? 0xFFFFFFFF : mask()});
    const BlendControl blend{one_in(3) ? BlendEquation::kAdd : up_to(BlendEquation::kMax),
                             one_in(2),
                             factor(),
                             factor(),
                             one_in(3),
                             up_to(BlendEquation::kMax)};
    set(reg::kBlendControl, {blend.pack(), kColor, kSecondColor, edgy_word()});
    set(reg::kOcclusionControl, {OcclusionControl{!one_in(4)}.pack()});
}

void Stimulus::transfer_state() {
    const auto shift = static_cast<std::int32_t>(one_in(4) ? below(64) : 29 + below(7)) - 32;
    set(reg::kPixelControl, {PixelControl{up_to(PixelKind::kAccumBa), up_to(FieldKind::kFloat32), one_in(3), shift,
                                          one_in(2) ? 0xFFFF : word()}
                                 .pack()});
    for (std::uint32_t i = 0; i < 4; ++i) {
        const PixelChannel whole{32 * i, 32, below(8)};
        const PixelChannel part{below(one_in(2) ? 24 : 128), below(one_in(8) ? 64 : 17), one_in(2) ? 0 : below(8)};
        set(reg::pixel_channel(i), {(one_in(3) ? whole : part).pack()});
        set(reg::kPixelScale + i, {one_in(2) ? std::bit_cast<std::uint32_t>(1.0F) : edgy_float()});
        set(reg::kPixelBias + i, {one_in(3) ? edgy_float() : 0});
    }
    set(reg::kPixelIndexOffset, {edgy_word()});
    for (std::uint32_t maps = below(4); maps != 0; --maps) {
        const auto map = static_cast<PixelMap>(below(11));
        const std::uint32_t entries = 1U << below(one_in(8) ? 9 : 4);
        Words packet{packet::StreamRegister{reg::kPixelMapEntry}.header(entries)};
        for (std::uint32_t entry = 0; entry < entries; ++entry) {
            packet.push_back(PixelMapEntry{word(), one_in(16) ? below(256) : entry, map}.pack());
        }
        bench_.send(packet);
    }
}

/// Draws one block as a 16x16 image, under plain state.
void Stimulus::upload_noise(std::uint32_t address) {
    set(reg::kPixelControl, {0, PixelChannel{0, 8}.pack(), PixelChannel{8, 8}.pack(), PixelChannel{16, 8}.pack(),
                             PixelChannel{24, 8}.pack()});
    set_floats(reg::kPixelScale, {1, 1, 1, 1, 0, 0, 0, 0});
    set(reg::kScissorMin, {0, ScissorMax{16, 16}.pack()});
    set(reg::kFragmentControl, {0});
    for (std::uint32_t unit = 0; unit < kTextureUnits; ++unit) set(reg::texture_control(unit), {0});
    set(reg::kAlphaControl, {0, 0, 0});
    set(reg::kColorControl, {ColorControl{.targets = 1}.pack(), 0xFFFFFFFF, 1});
    set(reg::kColorBase, {address});
    set_floats(reg::kImageOrigin, {0, 0});
    set(reg::kImageStart, {ImageStart{16, ImageKind::kColor, true}.pack()});
    Words packet{packet::Pixels{2, 0}.header(kBlockBytes / 4)};
    while (packet.size() <= kBlockBytes / 4) packet.push_back(noise_word());
    bench_.send(packet);
}

Stimulus::Stimulus(Bench& bench, std::uint32_t seed) : bench_(bench), random_(seed) {
    put_host_arrays();
    bench_.begin_buffer();
    for (std::uint32_t block = 0; block < kNoiseBlocks; ++block) upload_noise(kNoise + block * kBlockBytes);
    for (std::uint32_t block = 0; block < 4; ++block) {
        upload_noise(kColor + 5 * block / 2 * kBlockBytes);
        upload_noise(kDepth + 5 * block / 2 * kBlockBytes);
    }
    bench_.send({packet::Sync{true, false}.header()});
    all_state();
    bench_.call_buffer();
}

}  // namespace ochre::test
