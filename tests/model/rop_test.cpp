// The ROP's rates and hazards, and fast clears, against figures worked out by hand.
#include <gmock/gmock.h>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

namespace reg = hw::reg;
using hw::Compare;
using testing::Pair;

model::Stats stats_of(const model::Config::Rop& rop, Commands commands) {
    model::Options options;
    options.config.rop = rop;
    Rig rig(options);
    rig.run(commands.fence(1));
    EXPECT_EQ(rig.fault(), hw::Fault::kNone);
    return rig.finish();
}

std::uint64_t busy(const model::Stats& stats, std::string_view stage) {
    const auto rop = std::ranges::find(stats.blocks, "rop", &model::BlockStats::name);
    return std::ranges::find(rop->stages, stage, &model::StageStats::name)->activity.busy;
}

/// What some blended fills add to the work of the color half's data stage.
std::uint64_t cycles_of_blends(std::uint32_t blend_cycles, std::uint32_t side, int fills) {
    Commands commands =
        Commands().window(side, side).set(reg::kColorControl, {hw::ColorControl{.targets = 1, .blend = true}.pack()});
    const model::Config::Rop rop{.blend_cycles = blend_cycles};
    const std::uint64_t before = busy(stats_of(rop, commands), "color_data");
    for (int i = 0; i < fills; ++i) commands.fill(0);
    return busy(stats_of(rop, commands), "color_data") - before;
}

TEST(Rop, ABlendOfOneCycleWaitsForAFetchAndForItsOwnQuad) {
    EXPECT_EQ(cycles_of_blends(2, 16, 2), 16 + 2 * 64 * 2);
    EXPECT_EQ(cycles_of_blends(1, 16, 2), 16 * 2 + 2 * 64);
    EXPECT_EQ(cycles_of_blends(2, 2, 3), 1 + 3 * 2);
    EXPECT_EQ(cycles_of_blends(1, 2, 3), 2 + 1 + 2 + 2);
}

TEST(Rop, ARegisterWriteCostsNoMoreThanATokenThatPasses) {
    const auto cycles = [](std::uint32_t address) {
        Commands commands = Commands().window(64, 64);
        for (int i = 0; i < 20; ++i) commands.set(address, {0}).fill(0);
        return stats_of({}, commands).cycles;
    };
    EXPECT_EQ(cycles(reg::kBlendColor), cycles(reg::kReportAddress));
}

Commands cleared(std::uint32_t side, bool with_stencil) {
    const hw::StencilControl stencil{.enable = with_stencil, .func = Compare::kAlways, .pass = hw::StencilOp::kReplace};
    return Commands()
        .window(side, side)
        .set(reg::kDepthControl, {hw::DepthControl{true, Compare::kAlways, true}.pack(), stencil.pack(),
                                  hw::StencilValues{7, 0xFF, 0xFF}.pack()})
        .fill(0x00102030, 0xFFFFFF)
        .set(reg::kDepthControl, {hw::DepthControl{true, Compare::kLess, true}.pack(), 0});
}

TEST(FastClear, ClearedLinesCostNoTraffic) {
    const auto traffic = [](bool fast, std::uint32_t side, bool with_stencil) {
        const model::Stats stats =
            stats_of({.fast_clear = fast},
                     cleared(side, with_stencil).triangle(256, 0.5F, {1, 1, 1}).raw({hw::packet::Sync{}.header()}));
        return std::pair(counter(stats, "memory", "reads"), counter(stats, "memory", "writes"));
    };
    constexpr std::uint64_t kLines = 128 * 128 * 4 / 64;
    EXPECT_THAT(traffic(false, 128, true), Pair(kLines, 4 * kLines));
    EXPECT_THAT(traffic(true, 128, true), Pair(0, 2 * kLines));
    EXPECT_THAT(traffic(true, 128, false), Pair(kLines, 2 * kLines)) << "the stencil values are still in the DRAM";
    EXPECT_EQ(traffic(true, 126, true), traffic(false, 126, true)) << "a clear that leaves parts of lines is drawn";
}

TEST(FastClear, TakesACycleForEachWholeBlockAndSixteenForEachOther) {
    const model::Stats whole = stats_of({.fast_clear = true}, cleared(128, true));
    const model::Stats ragged = stats_of({.fast_clear = true}, cleared(132, true));
    const model::Stats small = stats_of({.fast_clear = true}, cleared(16, true));
    EXPECT_EQ(counter(whole, "memory", "cleared_blocks"), 2 * 8 * 8);
    EXPECT_EQ(counter(whole, "memory", "writes"), 0);
    EXPECT_EQ(counter(ragged, "memory", "cleared_blocks"), 2 * 8 * 8);
    EXPECT_EQ(counter(ragged, "memory", "writes"), 2 * (33 * 33 - 32 * 32));
    for (const char* stage : {"depth_data", "color_data"}) {
        EXPECT_EQ(busy(whole, stage) - busy(small, stage), 8 * 8 - 1);
        EXPECT_EQ(busy(ragged, stage) - busy(whole, stage), (9 * 9 - 8 * 8) * 16);
    }
}

TEST(FastClear, AFillThatALaterBlockWouldChangeIsDrawn) {
    const auto flagged = [](std::uint32_t address, std::uint32_t value) {
        return counter(stats_of({.fast_clear = true}, Commands().window(32, 32).set(address, {value}).fill(1)),
                       "memory", "cleared_blocks");
    };
    EXPECT_EQ(flagged(reg::kBlendColor, 1), 4);
    EXPECT_EQ(flagged(reg::texture_control(3), hw::TextureControl{.enable = true}.pack()), 0);
    EXPECT_EQ(flagged(reg::kFragmentControl, hw::FragmentControl{.fog = hw::FogMode::kLinear}.pack()), 0);
    EXPECT_EQ(flagged(reg::kColorWriteMask, 0xFFFF), 0);
    EXPECT_EQ(flagged(reg::kColorControl, hw::ColorControl{1, hw::Format::kRgb565, true}.pack()), 0);
}

TEST(FastClear, IsInAPixelsHistoryAsTheFillWouldBe) {
    for (const bool fast : {false, true}) {
        model::Options options{.pixel = model::PixelPlace{3, 5}};
        options.config.rop.early_depth = options.config.rop.fast_clear = fast;
        Rig rig(options);
        rig.run(cleared(32, true).swap());
        ASSERT_EQ(rig.log.history.size(), 1);
        const model::Fragment& fragment = rig.log.history[0];
        EXPECT_TRUE(fragment.image);
        EXPECT_EQ(fragment.color_after, 0x00102030);
        EXPECT_EQ(fragment.depth_after, 0xFFFFFF);
        EXPECT_EQ(fragment.stencil_after, 7);
    }
}

}  // namespace
}  // namespace ochre::test
