// The checking mode's rules for registers, its account of draws that make no pixel, and the words for a fault.
#include <gmock/gmock.h>

#include <cmath>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using model::Mode;
using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::IsEmpty;
namespace packet = hw::packet;
namespace reg = hw::reg;

constexpr std::uint32_t kOne = 0x3F800000;
constexpr std::uint32_t kTexture = 0x200000;
constexpr std::uint32_t kTextureOn = hw::TextureControl{.enable = true}.pack();
constexpr std::uint32_t kDepthAlways = hw::DepthControl{true, hw::Compare::kAlways, true}.pack();
constexpr std::uint32_t kBeginInWindow = packet::Begin{hw::Topology::kTriangles, true}.header();
constexpr std::uint32_t kEnd = packet::End{}.header();

struct Mistake {
    Commands commands;
    const char* told;
};

/// 64 pixels of 4 bytes take a pitch of 4 blocks, and 64 rows of them 16 KiB.
Commands window() { return Commands().window(64, 64); }

Commands drawn(Commands commands) { return commands.triangle(32, 0.5F, {1, 1, 1, 1}); }

Commands run_of(Commands commands, std::uint32_t begin, const std::vector<std::vector<float>>& positions) {
    commands.raw({begin});
    for (const std::vector<float>& position : positions) commands.attribute(hw::Attribute::kPosition, position);
    return commands.raw({kEnd});
}

Commands transformed(const std::vector<std::vector<float>>& positions) {
    const Words identity{kOne, 0, 0, 0, 0, kOne, 0, 0, 0, 0, kOne, 0, 0, 0, 0, kOne};
    return run_of(window().set(reg::kModelview, identity).set(reg::kProjection, identity),
                  packet::Begin{hw::Topology::kTriangles}.header(), positions);
}

Commands upload(Commands commands) {
    return commands.set(reg::kImageStart, {hw::ImageStart{1, hw::ImageKind::kColor, true}.pack()})
        .raw({packet::Pixels{2}.header(1), 0});
}

Log checked(const Commands& commands, Mode mode = Mode::kFunctional) {
    Rig rig({.mode = mode, .check = true});
    rig.run(Commands(commands).fence(1));
    return rig.log;
}

TEST(Checking, ARightDrawIsLeftAlone) {
    const Log log = checked(drawn(window().fill(0)).swap());
    EXPECT_THAT(log.warnings, IsEmpty());
    EXPECT_THAT(log.empty_draws, IsEmpty());
}

TEST(Checking, EachMistakeIsToldByRegisterValueAndRule) {
    const Commands red = Commands().set(reg::kPixelChannel, {hw::PixelChannel{0, 8}.pack()});
    const Commands box = Commands().set(reg::kScissorMax, {0x100010}).set(reg::kColorPitch, {1});
    const Commands textured = window().set(reg::kTextureLevelBase, {kTexture}).set(reg::kTextureControl, {kTextureOn});
    const auto mapped = [&](hw::TextureMode mode, hw::TexcoordKind kind = hw::TexcoordKind::kSt) {
        return Commands(textured)
            .set(reg::kTextureMode, {mode.pack()})
            .set(reg::kRasterControl, {hw::RasterControl{.texcoords = 1}.pack()})
            .set(reg::kTexcoordControl, {hw::TexcoordControl{.enable = true, .repeat_s = true, .kind = kind}.pack()});
    };
    const auto sampled_with = [&](hw::TextureControl control) {
        control.enable = true;
        return mapped({}).set(reg::kTextureControl, {control.pack()});
    };
    const hw::TextureMode cube{hw::TextureTarget::kCube};
    const Commands combined = sampled_with({.env_mode = hw::EnvMode::kCombine});
    const std::vector<Mistake> mistakes{
        {drawn(mapped(cube)), "but a texture needs r; without its unit's bit in `r_coordinates`"},
        {drawn(mapped(cube, hw::TexcoordKind::kStr)), "`kind` must be `direction` for a cube map"},
        {drawn(mapped({hw::TextureTarget::kVolume})), "so `kind` must be `str`"},
        {drawn(mapped(cube).set(reg::kTextureExtent, {hw::TextureExtent{3, 5}.pack()})), "of a cube map are square"},
        {drawn(mapped(cube).set(reg::kTextureLevelBase, {(128 << 20) - 5 * 1024})), "ends at 0x8000400, but device"},
        {drawn(mapped({.compare = true})), "but only a planar texture of a depth format is compared"},
        {drawn(sampled_with({.wrap_s = hw::Wrap::kMirroredRepeat})), "but the texture's repeats are mirrored"},
        {drawn(combined), "texture_combine[0][0] is 0 (never written), so the `combine` environment ignores"},
        {drawn(Commands(combined).set(reg::kTextureCombine,
                                      {hw::TextureCombine{.source_a = hw::CombineSource::kTexture2}.pack(), 0})),
         "texture_control[2] is 0 (never written), but another unit's `texture_combine` names this one"},
        {Commands().set(reg::texture_extent(3), {2049}), "but `width` must be at most 2048"},
        {Commands().set(reg::kColorControl, {hw::ColorControl{.format = hw::Format::kDxt5}.pack()}),
         "but `format` must be at most 10"},
        {window().set(reg::kColorBase, {0x440}), "color_base[0] is 0x440, but must be a multiple of 1024"},
        {Commands().set(reg::texture_level_base(1) + 2, {8}),
         "texture_level_base[1][2] is 0x8, but must be a multiple"},
        {Commands().set(reg::kDisplayControl, {31}),
         "display_control is 0x1f (format=31), but `format` must be from 0"},
        {Commands().set(reg::kColorControl, {3}), "but `targets` must be at most 2"},
        {Commands().set(reg::kTextureSize, {12}), "but `width_log2` must be at most 11"},
        {Commands().set(reg::kColorPitch, {1280}), "but bits 0x400 belong to no field"},
        {Commands().set(reg::kPixelChannel, {hw::PixelChannel{28, 8}.pack()}), "a channel may not cross a word"},
        {Commands().set(reg::kPointSize, {1}), "point_size is 0x1, but holds a float"},
        {window()
             .set(reg::kColorControl, {hw::ColorControl{.targets = 1, .blend = true}.pack()})
             .set(reg::kBlendControl, {0x10})
             .fill(0),
         "without `separate_alpha` its factors are not used"},
        {drawn(window().set(reg::kPointControl, {1})), "point_limits[0] is 0 (never written)"},
        {Commands().fill(0), "scissor_max is 0 (never written), so the scissor box is empty"},
        {Commands(box).fill(0), "color_control is 0 (never written), so there is no color target"},
        {Commands(box).set(reg::kColorControl, {1}).fill(0), "color_write_mask is 0 (never written)"},
        {window().set(reg::kColorPitch, {3}).fill(0), "color_pitch is 0x3 (blocks=3), too narrow for the scissor box"},
        {window().set(reg::kColorPitch, {320}).fill(0), "(blocks=320), wider than any surface"},
        {window().set(reg::kColorPitch, {64}).fill(0).swap(), "drawn with a color_pitch of 64"},
        {window().set(reg::kDepthPitch, {0}).set(reg::kDepthControl, {kDepthAlways}).fill(0), "depth_pitch is 0, too"},
        {window().set(reg::kDepthBase, {0x3C00}).set(reg::kDepthControl, {kDepthAlways}).fill(0),
         "color_base[0] is 0 (never written) and depth_base is 0x3c00, so one draw uses the same memory"},
        {window().set(reg::kColorBase, {(128 << 20) - 1024}).fill(0), "ends at 0x8003c00, but device memory at"},
        {Commands(textured).set(reg::kColorBase, {kTexture}).fill(0), "and texture_level_base[0][0] is 0x200000, so"},
        {drawn(textured), "texcoord_control[0] is 0 (never written), but the unit's texture is on"},
        {drawn(textured), "raster_control is 0 (never written), but a texture is on"},
        {window().fill(0).set(reg::kDisplayControl, {2}).swap(), "drawn as rgba8888, but is read as rgb565"},
        {window().fill(0).set(reg::kDisplayBase, {0x4000}).swap(), "reads device memory at 0x4000, which was never"},
        {Commands().swap(), "display_size is 0 (never written), so the display is off"},
        {window().set(reg::kDisplaySize, {64}).swap(), "display_size is 0x40 (width=64), so the display is off"},
        {upload(window()), "pixel_channel[0] is 0 (never written)"},
        {upload(window().raw(red.words)), "pixel_scale[0] is 0 (never written)"},
        {upload(window().raw(red.words).set(reg::kPixelControl, {1})), "so every index becomes 0"},
        {window().raw({packet::Pixels{2}.header(1), 0}), "image_start is 0 (never written), but source pixels come"},
        {run_of(window(), packet::Begin{}.header(), {{0, 0}}), "projection[0] is 0 (never written)"},
        {transformed({{0, 0}}), "viewport_scale[0] is 0 (never written)"},
        {run_of(window(), kBeginInWindow, {{0, 0}}), "the `color` attribute was never set"},
        {run_of(window(), kBeginInWindow, {{0, 0, 0, 0}}), "has 0 for 1/w, which must be above 0"},
        {window().attribute(hw::Attribute::kPosition, {0, 0}), "a `position` comes outside `begin` and `end`"},
        {window().raw({kEnd}), "`end` comes with no `begin`"},
        {window().raw({kBeginInWindow}).swap(), "`swap` comes inside a run"}};
    for (const Mistake& mistake : mistakes) {
        EXPECT_THAT(checked(mistake.commands).warnings, Contains(HasSubstr(mistake.told)));
    }
}

TEST(Checking, SurfacesMayTouchOrShareRows) {
    const auto with_depth = [](std::uint32_t base, std::uint32_t pitch) {
        const Commands commands = window().set(reg::kColorPitch, {pitch}).set(reg::kDepthBase, {base, pitch});
        return checked(Commands(commands).set(reg::kDepthControl, {kDepthAlways}).fill(0)).warnings;
    };
    EXPECT_THAT(with_depth(0x4000, 4), IsEmpty());
    EXPECT_THAT(with_depth(0x1000, 8), IsEmpty());
    EXPECT_THAT(with_depth(0x1400, 8), ElementsAre(HasSubstr("may not overlap")));
}

TEST(Checking, ACopyMayOverwriteItsSourceOnlyInPlace) {
    const auto copied_to = [](float x, float y) {
        Commands commands = window().fill(0).raw({packet::Sync{}.header()});
        commands.set(reg::kPixelChannel, {hw::PixelChannel{0, 8}.pack()}).set(reg::kPixelScale, {kOne});
        commands.set(reg::kImageOrigin, {std::bit_cast<std::uint32_t>(x), std::bit_cast<std::uint32_t>(y)});
        commands.set(reg::kImageStart, {hw::ImageStart{8, hw::ImageKind::kColor, true}.pack()});
        return checked(commands.raw({packet::CopyPixels{2}.header(), 0, 4, 0, 0x80008})).warnings;
    };
    EXPECT_THAT(copied_to(0, 0), IsEmpty());
    EXPECT_THAT(copied_to(1, 0), ElementsAre(HasSubstr("a copy of pixels reads")));
    EXPECT_THAT(copied_to(0, 1), ElementsAre(HasSubstr("a copy of pixels reads")));
}

TEST(Checking, AMistakeIsToldOnceWithItsFirstMark) {
    const Words mistake = Commands().set(reg::kDepthBase, {4}).words;
    EXPECT_THAT(
        checked(Commands().mark(7).raw(mistake).mark(8).raw(mistake)).warnings,
        ElementsAre("after mark 7: depth_base is 0x4, but must be a multiple of 1024; the chip takes it as 0x0"));
}

TEST(Checking, TheHostRegistersHaveRulesToo) {
    Rig rig({.mode = Mode::kFunctional, .check = true});
    rig.write_register(hw::host::kRingWrite, 2);
    rig.write_register(hw::host::kRingBase, 68);
    rig.write_register(hw::host::kRingWords, 100);
    rig.write_register(hw::host::kInterruptEnable, 1);
    rig.put(64, Commands().fence(1).words);
    rig.write_register(hw::host::kRingWrite, 64 + 8);
    EXPECT_THAT(rig.log.warnings,
                ElementsAre(HasSubstr("ring_write is 2, but ring_words is 0"),
                            "ring_base is 0x44, but must be a multiple of 64; the chip reads from 0x40",
                            "ring_words is 100, but must be a power of two from 16; the chip takes it as 64",
                            HasSubstr("interrupt_enable is 0x1: without bit 1"),
                            HasSubstr("ring_write is 72, but must be below ring_words, 64"),
                            HasSubstr("ring_write counts words, not bytes")));
}

TEST(Checking, ADrawThatMakesNoPixelSaysWhy) {
    const auto with = [](std::uint32_t address, std::uint32_t value) { return drawn(window().set(address, {value})); };
    const std::vector<Mistake> draws{
        {with(reg::kScissorMin, 64), "empty scissor box"},
        {with(reg::kScissorMin, 40), "no pixel center covered"},
        {with(reg::kColorControl, 0), "no color target"},
        {with(reg::kColorWriteMask, 0), "zero write mask"},
        {with(reg::kPrimitiveControl, hw::PrimitiveControl{.cull_front = true}.pack()), "culled"},
        {with(reg::kAlphaControl, 1), "failed the alpha test"},
        {with(reg::kStencilControl, 1), "failed the stencil test"},
        {with(reg::kDepthControl, hw::DepthControl{true, hw::Compare::kLess}.pack()), "failed the depth test"},
        {transformed({{2, 0}, {3, 0}, {2, 1}}), "clipped"},
        {transformed({{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}}), "w of 0"},
        {transformed({{0, 0}, {NAN, 0}, {0, 1}}), "clipped"},
        {transformed({{0, 0}, {1, 0}}), "too few vertices"},
        {window().set(reg::kImageStart, {1}).raw({packet::Pixels{2}.header(1), 0}).swap(), "image not placed"}};
    for (const Mode mode : {Mode::kFunctional, Mode::kTimed}) {
        for (const Mistake& draw : draws) {
            EXPECT_THAT(checked(draw.commands, mode).empty_draws,
                        ElementsAre(Field(&model::EmptyDraw::cause, draw.told)));
        }
    }
}

TEST(Checking, ADrawIsJudgedAloneAndByEverySurface) {
    Commands commands = window().fill(0).swap().mark(3).fill(0);
    commands.set(reg::kColorControl, {0}).fill(0).set(reg::kDepthControl, {kDepthAlways}).fill(0);
    const Log log = checked(commands);
    ASSERT_EQ(log.empty_draws.size(), 1);
    EXPECT_EQ(log.empty_draws[0].frame, 1);
    EXPECT_EQ(log.empty_draws[0].tag, 3);
    EXPECT_THAT(log.empty_draws[0].evidence, HasSubstr("color_control is 0"));
    EXPECT_THAT(log.warnings, IsEmpty());
}

TEST(Checking, ChangesNoPixelAndNoCycle) {
    const auto played = [](bool check) {
        Rig rig({.check = check});
        rig.play("micro/geometry.gl");
        return std::pair(rig.log.images, rig.finish().cycles);
    };
    EXPECT_TRUE(played(true) == played(false));
}

TEST(Observer, AFaultIsToldWithTheValueThatCausedIt) {
    const std::uint32_t call = packet::Call{}.header();
    const std::vector<Mistake> faults{
        {Commands().raw({0xEE000000}), "has opcode 0xee"},
        {Commands().raw({0x0D000000}), "`fence` (header 0x0d000000) has a payload of length 0, but takes 1"},
        {Commands().raw(
             {packet::SetAttribute{.type = hw::ComponentType::kFloat32, .last_component = 2}.header(2), 0, 0}),
         "has a payload of length 2, but takes 3"},
        {Commands().set(reg::kScissorMax, {1, 1}), "writes to 0x803, where there is no state register"},
        {Commands().set(reg::kColorBase, {0, 128 << 20}), "color_base[1] is 0x8000000, but device memory ends at"},
        {Commands().raw({call, 0x1002, 1}), "has the address 0x1002, which must be a multiple of 4"},
        {Commands().raw({call, Rig::kHostBytes, 1}), "the bus has no host memory there"},
        {Commands().raw({packet::Begin{static_cast<hw::Topology>(15)}.header()}), "topology=15"}};
    Rig rig({.mode = Mode::kFunctional});
    for (const Mistake& fault : faults) {
        rig.run(fault.commands);
        EXPECT_THAT(std::exchange(rig.log.faults, {}),
                    ElementsAre(Field(&model::FaultReport::cause, HasSubstr(fault.told))));
        rig.write_register(hw::host::kControl, 1);
    }
}

}  // namespace
}  // namespace ochre::test
