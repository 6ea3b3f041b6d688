// No command stream crashes or hangs the chip. `--gtest_shuffle --gtest_repeat=N` tries other seeds.
#include <gtest/gtest.h>

#include "tests/model/stream_maker.hpp"

namespace ochre::test {
namespace {

constexpr std::uint32_t kStreams = 500;

void run_streams(model::Options options, bool activity) {
    options.config.memory.size_mib = StreamMaker::kMemoryMib;
    Rig rig(options, activity);
    const std::uint32_t first =
        GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() * kStreams : 0;
    std::uint32_t faults = 0;
    for (std::uint32_t seed = first; seed < first + kStreams; ++seed) {
        SCOPED_TRACE(seed);
        rig.run(StreamMaker(seed).make());
        ASSERT_NE(rig.fault(), hw::Fault::kHang);
        faults += rig.fault() != hw::Fault::kNone ? 1 : 0;

        rig.write_register(hw::host::kControl, hw::host::Control{.reset = true}.pack());
        rig.log.images.clear();
        rig.log.samples.clear();
        rig.run(Commands().window(1, 1).fill(0x030201).swap().fence(seed + 1));
        ASSERT_EQ(rig.read_register(hw::host::kFenceDone), seed + 1);
        ASSERT_EQ(rig.log.images.at(0), (std::vector<std::uint8_t>{1, 2, 3}));
        rig.write_register(hw::host::kControl, hw::host::Control{.reset = true}.pack());
    }
    EXPECT_GT(faults, kStreams / 10);
    EXPECT_LT(faults, kStreams * 9 / 10) << "too few streams get deep into the chip";
}

TEST(RandomStreams, Functional) { run_streams({.mode = model::Mode::kFunctional}, false); }

TEST(RandomStreams, Timed) { run_streams({}, true); }

TEST(RandomStreams, Checking) {
    run_streams({.mode = model::Mode::kFunctional, .pixel = model::PixelPlace{1, 1}, .check = true}, false);
}

TEST(RandomStreams, EarlyDepthAndFastClear) {
    model::Options options;
    options.config.rop.early_depth = options.config.rop.fast_clear = true;
    run_streams(options, false);
}

TEST(RandomStreams, FourQuadPipes) {
    model::Options options;
    options.config.core.pixel_pipes = 16;
    options.config.rop.early_depth = options.config.rop.fast_clear = true;
    run_streams(options, true);
}

}  // namespace
}  // namespace ochre::test
