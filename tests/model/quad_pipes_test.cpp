// Chips of two and four quad pipes.
#include <gtest/gtest.h>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

class QuadPipes : public testing::TestWithParam<std::uint32_t> {
protected:
    static model::Options wide() {
        model::Options options;
        options.config.core.pixel_pipes = options.config.core.fill_pipes = 4 * GetParam();
        options.config.texture.samplers = 4 * GetParam();
        return options;
    }

    static Log play(const model::Options& options, const std::string& trace, bool activity = false) {
        Rig rig(options, activity);
        rig.play(trace);
        return rig.log;
    }

    /// Of the second frame, whose triangles each cover a window of 64x64 pixels, which stays in the caches.
    static double cycles_of_a_layer() {
        constexpr int kLayers = 100;
        model::Options options = wide();
        options.config.rop.color_cache_kib = 32;
        options.config.memory.channels = 4;
        Commands frame;
        for (int layer = 0; layer < kLayers; ++layer) frame.triangle(200, 0.5F, {1, 0, 0, 0.5F});
        Rig rig(options);
        rig.run(Commands().window(64, 64).swap().raw(frame.words).swap().fence(1));
        return static_cast<double>(rig.log.frames.at(1).cycles) / kLayers;
    }
};

TEST_P(QuadPipes, DrawAndCountAsOneDoes) {
    for (const std::string trace : {"study/energy.gl", "dusk.gl"}) {
        const Log one = play({.mode = model::Mode::kFunctional}, trace);
        model::Options options = wide();
        options.config.rop.early_depth = options.config.rop.fast_clear = trace == "dusk.gl";
        const Log many = play(options, trace);
        EXPECT_EQ(many.images, one.images) << trace;
        EXPECT_EQ(many.frames.back().primitives, one.frames.back().primitives) << trace;
        EXPECT_EQ(many.frames.back().fragments, one.frames.back().fragments) << trace;
    }
}

TEST_P(QuadPipes, TakeTheSameCyclesWhenWatched) {
    const Log watched = play(wide(), "study/energy.gl", true);
    EXPECT_EQ(watched.frames.at(0).cycles, play(wide(), "study/energy.gl").frames.at(0).cycles);
    EXPECT_EQ(watched.detail.overdraw, play({}, "study/energy.gl", true).detail.overdraw);
}

TEST_P(QuadPipes, EachTakeAQuadInACycle) {
    const double quads_of_a_pipe = 64.0 * 64 / 4 / GetParam();
    EXPECT_NEAR(cycles_of_a_layer(), quads_of_a_pipe, 0.05 * quads_of_a_pipe);
}

TEST_P(QuadPipes, AddUpTheirSamples) {
    constexpr std::uint32_t kResult = 1 << 20;
    Rig rig(wide());
    rig.run(Commands()
                .window(100, 70)
                .set(hw::reg::kOcclusionControl, {hw::OcclusionControl{.count = true}.pack()})
                .fill(1)
                .set(hw::reg::kReportAddress, {kResult, 0})
                .fence(1));
    EXPECT_EQ(reinterpret_cast<const std::uint32_t*>(rig.shared_memory().data())[kResult / 4], 100 * 70);
}

TEST_P(QuadPipes, RefuseWidthsThatDoNotShareOut) {
    model::Options options = wide();
    options.config.texture.samplers = GetParam() / 2;
    EXPECT_THROW(Rig{options}, std::invalid_argument);
    options = wide();
    options.check = true;
    EXPECT_THROW(Rig{options}, std::invalid_argument);
}

INSTANTIATE_TEST_SUITE_P(Of, QuadPipes, testing::Values(2, 4));

}  // namespace
}  // namespace ochre::test
