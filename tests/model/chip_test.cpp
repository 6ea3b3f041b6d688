// The chip as a bare driver sees it: the ring, faults, the watchdog, the checking mode and what it tells its observer.
#include <gmock/gmock.h>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using hw::Fault;
using model::Fragment;
using model::Mode;
using testing::ElementsAre;
using testing::HasSubstr;
namespace packet = hw::packet;

constexpr std::uint32_t kBuffer = 0x100000;
constexpr std::uint32_t kDepthLess = hw::DepthControl{true, hw::Compare::kLess, true}.pack();
constexpr std::uint32_t kDepthAlways = hw::DepthControl{true, hw::Compare::kAlways, true}.pack();

Commands cleared_window(std::uint32_t size) {
    return Commands()
        .window(size, size)
        .set(hw::reg::kDepthControl, {kDepthAlways})
        .fill(0, 0xFFFFFF)
        .set(hw::reg::kDepthControl, {kDepthLess});
}

void expect_to_work(Rig& rig) {
    rig.run(Commands().window(2, 1).fill(0x00030201).swap().fence(77));
    EXPECT_EQ(rig.fault(), Fault::kNone);
    EXPECT_EQ(rig.read_register(hw::host::kFenceDone), 77);
    EXPECT_THAT(rig.log.images.back(), ElementsAre(1, 2, 3, 1, 2, 3));
}

class EitherMode : public testing::TestWithParam<Mode> {};
INSTANTIATE_TEST_SUITE_P(Chip, EitherMode, testing::Values(Mode::kFunctional, Mode::kTimed),
                         [](const auto& test) { return test.param == Mode::kTimed ? "timed" : "functional"; });

TEST_P(EitherMode, PacketsWrapAroundTheRingAndWaitForTheirEnd) {
    Rig rig({.mode = GetParam()});
    rig.open_ring(16);
    for (std::uint32_t i = 1; i < 40; ++i) {
        rig.run(Commands().raw({packet::Nop{}.header(2), 0, 0, packet::Fence{}.header()}));
        ASSERT_EQ(rig.read_register(hw::host::kFenceDone), i - 1);
        rig.run(Commands().raw({i}));
        ASSERT_EQ(rig.read_register(hw::host::kFenceDone), i);
        ASSERT_EQ(rig.read_register(hw::host::kRingRead), 5 * i % 16);
    }
}

TEST_P(EitherMode, EachFaultStopsAtItsPacketAndAResetMendsIt) {
    struct Case {
        Words words;
        Fault fault;
        std::uint32_t address = 8;
    };
    constexpr std::uint32_t kFar = Rig::kHostBytes;
    const std::uint32_t call = packet::Call{}.header();
    const std::vector<Case> cases{
        {{0}, Fault::kBadOpcode},
        {{0xFF000000}, Fault::kBadOpcode},
        {{packet::End{}.header() + 1, 0}, Fault::kBadLength},
        {{packet::SetAttribute{hw::Attribute::kColor, hw::ComponentType::kUint8, 3}.header(2), 0, 0},
         Fault::kBadLength},
        {{packet::Pixels{4, 0}.header(2), 0, 0}, Fault::kBadLength},
        {{packet::SetRegisters{0x3F}.header(1), 0}, Fault::kBadRegister},
        {{packet::SetRegisters{hw::reg::kEventFence}.header(1), 0}, Fault::kBadRegister},
        {{packet::SetRegisters{hw::reg::kColorBase}.header(1), 128 << 20}, Fault::kBadDeviceAddress},
        {{packet::Download{}.header(), (128 << 20) - 64, kBuffer + 64, 2}, Fault::kBadDeviceAddress},
        {{packet::Download{}.header(), 0, kFar, 1}, Fault::kBadHostAddress},
        {{call, kFar, 4}, Fault::kBadHostAddress, kFar},
        {{packet::SetRegisters{hw::reg::kStoreState}.header(1), kFar - 4, packet::Sync{}.header()},
         Fault::kBadHostAddress,
         kFar - 4},
        {{call, kBuffer + 2, 4}, Fault::kBadIndirectBuffer},
        {{call, kBuffer, 3}, Fault::kBadIndirectBuffer, kBuffer},
        {{call, kBuffer, 2}, Fault::kBadIndirectBuffer, kBuffer},
        {{packet::Begin{static_cast<hw::Topology>(15)}.header()}, Fault::kBadState},
        {{packet::Vertices{hw::kAttributeSlots + 1}.header(0)}, Fault::kBadState}};
    Rig rig({.mode = GetParam()});
    rig.put(kBuffer, {call, kBuffer, 3});
    for (const Case& test : cases) {
        SCOPED_TRACE(&test - cases.data());
        rig.run(Commands().fence(1).raw(test.words).fence(2));
        EXPECT_EQ(rig.fault(), test.fault);
        EXPECT_EQ(rig.read_register(hw::host::kFaultAddress), test.address);
        EXPECT_EQ(rig.read_register(hw::host::kFenceDone), 1);
        EXPECT_TRUE(hw::host::InterruptStatus::unpack(rig.read_register(hw::host::kInterruptStatus)).fault);
        rig.write_register(hw::host::kControl, 1);
        expect_to_work(rig);
        rig.write_register(hw::host::kControl, 1);
    }
}

TEST_P(EitherMode, ARefusedWriteStopsTheChipAtTheNextSync) {
    Rig rig({.mode = GetParam()});
    Commands commands = Commands().fence(1).set(hw::reg::kStoreState, {Rig::kHostBytes});
    constexpr std::uint32_t kFences = 400;
    for (std::uint32_t fence = 0; fence < kFences; ++fence) commands.fence(2);
    rig.run(commands.raw({packet::Sync{}.header()}).fence(3));
    EXPECT_EQ(rig.fault(), hw::Fault::kBadHostAddress);
    EXPECT_EQ(rig.read_register(hw::host::kFenceDone), 1);
    EXPECT_EQ(rig.read_register(hw::host::kRingRead), 2 + 2 + 2 * kFences + 1);
}

TEST_P(EitherMode, ALostInterruptLeavesTheFenceToBePolled) {
    Rig rig({.mode = GetParam()});
    rig.write_register(hw::host::kInjectLostInterrupts, 1);
    rig.submit(Commands().fence(5));
    EXPECT_THROW(rig.wait_for_interrupt(), hw::DeviceError);
    EXPECT_EQ(rig.read_register(hw::host::kFenceDone), 5);
    rig.submit(Commands().fence(6));
    EXPECT_NO_THROW(rig.wait_for_interrupt());
}

TEST_P(EitherMode, CheckingFindsReadsOfUnwrittenAndUnsyncedMemory) {
    const std::uint32_t on = hw::TextureControl{.enable = true}.pack();
    Rig rig({.mode = GetParam(), .check = true});
    rig.run(Commands()
                .window(4, 4)
                .mark(1)
                .set(hw::reg::kDepthControl, {kDepthLess})
                .fill(0)
                .set(hw::reg::kDepthControl, {0}));
    rig.run(Commands().mark(2).set(hw::reg::kTextureLevelBase, {0x4000}).set(hw::reg::kTextureControl, {on}).fill(0));
    rig.run(Commands()
                .set(hw::reg::kTextureControl, {0})
                .set(hw::reg::kColorBase, {0x4000})
                .fill(0)
                .set(hw::reg::kColorBase, {0}));
    rig.run(Commands().mark(3).set(hw::reg::kTextureControl, {on}).fill(0));
    rig.run(Commands().mark(4).raw({packet::Sync{.textures = true}.header()}).fill(0));
    EXPECT_THAT(
        rig.log.warnings,
        ElementsAre("after mark 1: the depth or stencil test reads device memory at 0x100000, which was never written",
                    "after mark 2: a texture reads device memory at 0x4000, which was never written",
                    "after mark 3: a texture reads device memory at 0x4000, which was written with no `sync` with "
                    "`textures` since"));
}

TEST_P(EitherMode, CheckingFindsDownloadsAndCopiesWithoutASync) {
    const Words download{packet::Download{}.header(), 0, kBuffer, 16};
    const auto copy_from = [](std::uint32_t base) {
        return Words{packet::CopyPixels{2}.header(), base, 1, 0, 0x00010001};
    };
    Rig rig({.mode = GetParam(), .check = true});
    // The copies go to an image at the raster position, which is not valid.
    rig.run(Commands().set(hw::reg::kPixelChannel, {8 << 8}).set(hw::reg::kPixelScale, {0}));
    rig.run(Commands().set(hw::reg::kImageZoom, {0, 0, hw::ImageStart{1}.pack()}));
    rig.run(Commands().window(4, 4).mark(1).fill(0).raw(download).mark(2).raw(copy_from(0)));
    rig.run(Commands().mark(3).raw({packet::Sync{}.header()}).raw(download).raw(copy_from(0)));
    rig.run(Commands().mark(4).fill(0).swap().raw(download).raw(copy_from(0x4000)));
    EXPECT_EQ(rig.fault(), Fault::kNone);
    EXPECT_THAT(
        rig.log.warnings,
        ElementsAre("after mark 1: a download reads device memory at 0x0, which was written with no `sync` since",
                    "after mark 2: a copy of pixels reads device memory at 0x0, which was written with no `sync` since",
                    "after mark 4: a copy of pixels reads device memory at 0x4000, which was never written"));
}

TEST_P(EitherMode, CheckingFindsCommandsOverwrittenTooSoon) {
    Rig rig({.mode = GetParam(), .check = true});
    rig.open_ring(16);
    const Commands call = Commands().raw({packet::Call{}.header(), kBuffer, 2}).fence(9);
    rig.put(kBuffer, Commands().mark(1).words);
    rig.run(call);
    rig.put(kBuffer, Commands().mark(2).words);
    EXPECT_THAT(rig.log.warnings, ElementsAre());
    rig.submit(call);
    rig.put(kBuffer, Commands().mark(3).words);
    rig.run_until_idle();
    EXPECT_THAT(rig.log.warnings,
                ElementsAre("the indirect buffer of 2 words at 0x100000 was overwritten before its fence, 9"));
    for (int i = 0; i < 4; ++i) {
        rig.submit(call);
    }
    EXPECT_THAT(rig.log.warnings.back(), HasSubstr("unread commands were overwritten"));
}

TEST(Checking, TheGlDriverDrawsNoWarning) {
    for (const char* trace : {"vault.gl", "cycle.gl", "dusk.gl"}) {
        Rig rig({.mode = Mode::kFunctional, .check = true});
        rig.play(trace);
        EXPECT_THAT(rig.log.warnings, ElementsAre()) << trace;
    }
}

TEST(Injection, AStallDelaysTheFrameByItsLength) {
    const auto frame_cycles = [](std::uint32_t stall) {
        Rig rig;
        rig.write_register(hw::host::kInjectStall, hw::host::InjectStall{stall, hw::StalledBlock::kTexture}.pack());
        expect_to_work(rig);
        return static_cast<double>(rig.log.frames.at(0).cycles);
    };
    EXPECT_NEAR(frame_cycles(9000000) - frame_cycles(1000), 8999000, 20) << "longer than the watchdog's patience";
}

TEST(Injection, TheWatchdogNamesTheQueueBeforeAHungBlock) {
    Rig rig;
    rig.write_register(hw::host::kInjectStall, hw::host::InjectStall{0, hw::StalledBlock::kRop, true}.pack());
    rig.submit(cleared_window(64).fence(1));
    rig.wait_for_interrupt();
    EXPECT_EQ(rig.fault(), Fault::kHang);
    EXPECT_THAT(rig.log.warnings, ElementsAre(HasSubstr("stuck in texture.out")));
    rig.write_register(hw::host::kControl, 1);
    expect_to_work(rig);
}

Commands layers() {
    const std::uint32_t alpha_test = hw::AlphaControl{true, hw::Compare::kGreater, 127}.pack();
    return cleared_window(32)
        .mark(1)
        .triangle(32, 0.5F, {1, 0, 0, 1})
        .mark(2)
        .triangle(32, 0.75F, {0, 1, 0, 1})
        .set(hw::reg::kAlphaControl, {alpha_test})
        .mark(3)
        .triangle(16, 0.1F, {0, 0, 1, 0.25F})
        .set(hw::reg::kAlphaControl, {0})
        .mark(4)
        .triangle(8, 0.25F, {1, 1, 0, 1})
        .swap();
}

TEST(Observer, APixelsHistoryNamesEachFragmentAndItsFate) {
    for (const bool early : {false, true}) {
        model::Options options{.pixel = model::PixelPlace{3, 30}};
        options.config.rop.early_depth = early;
        Rig rig(options);
        rig.run(layers());
        std::vector<std::tuple<std::uint32_t, Fragment::Fate, std::uint32_t>> seen;
        for (const Fragment& fragment : rig.log.history) {
            seen.emplace_back(fragment.tag, fragment.fate, fragment.color_after.value_or(1));
        }
        using Fate = Fragment::Fate;
        EXPECT_THAT(
            seen, ElementsAre(std::tuple(0, Fate::kPassed, 0), std::tuple(1, Fate::kPassed, 0xFF0000FF),
                              std::tuple(2, Fate::kDepthFailed, 0xFF0000FF),
                              std::tuple(3, Fate::kAlphaFailed, 0xFF0000FF), std::tuple(4, Fate::kPassed, 0xFF00FFFF)));
        EXPECT_EQ(rig.log.history.back().depth_after, 0x400000);
    }
}

TEST(Observer, DrawsAndMapsCountTheFragments) {
    Rig rig({}, true);
    rig.run(layers());
    // A triangle of side n covers n(n - 1) / 2 centers: those on its long edge belong to the neighbor.
    std::vector<std::tuple<std::uint32_t, std::uint64_t, std::uint64_t>> seen;
    for (const model::Draw& draw : rig.log.draws) {
        seen.emplace_back(draw.tag, draw.fragments, draw.passed);
    }
    EXPECT_THAT(seen, ElementsAre(std::tuple(1, 496, 496), std::tuple(2, 496, 0), std::tuple(3, 120, 0),
                                  std::tuple(4, 28, 28)));
    EXPECT_EQ(rig.log.draws.back().end, rig.log.frames.at(0).cycles);
    EXPECT_EQ(rig.log.detail.overdraw.at(31 * 32), 4);
    EXPECT_EQ(rig.log.detail.overdraw.at(31 * 32 + 20), 2);
    EXPECT_EQ(rig.log.detail.cost.at(31), 0);
    EXPECT_GE(rig.log.detail.cost.at(31 * 32), 4);
}

TEST(Observer, ALongStallShowsInTheSamplesThatItSpans) {
    Rig rig({}, true);
    rig.write_register(hw::host::kInjectStall, hw::host::InjectStall{50000, hw::StalledBlock::kRop}.pack());
    rig.run(layers());
    const model::Stats& middle = rig.log.samples.at(5);
    const auto texture = std::ranges::find(middle.blocks, "texture", &model::BlockStats::name);
    EXPECT_EQ(texture->stages.at(0).activity.blocked, middle.cycles);
}

TEST(EarlyDepth, HiddenQuadsAreNotTextured) {
    const auto samples = [](bool early) {
        model::Options options;
        options.config.rop.early_depth = early;
        Rig rig(options);
        rig.run(cleared_window(32)
                    .set(hw::reg::kTextureControl, {hw::TextureControl{.enable = true}.pack()})
                    .triangle(64, 0.5F, {1, 1, 1})
                    .triangle(64, 0.75F, {1, 1, 1})
                    .swap());
        return counter(rig.log.frames.at(0), "texture", "samples");
    };
    EXPECT_EQ(samples(false), 2 * 256);
    EXPECT_EQ(samples(true), 256);
}

}  // namespace
}  // namespace ochre::test
