// The ROP's count of samples, and its way to the host.
#include <gmock/gmock.h>

#include <cstring>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using model::Mode;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
namespace reg = hw::reg;

constexpr std::uint32_t kReports = 0x100000;

Commands report(Commands commands, std::uint32_t number) {
    return commands.set(reg::kReportAddress, {kReports + 4 * number, 0});
}

std::uint32_t reported(Rig& rig, std::uint32_t number) {
    std::uint32_t count = 0;
    std::memcpy(&count, &rig.shared_memory()[kReports + 4 * number], sizeof(count));
    return count;
}

/// A triangle with sides of 32.25 has the 528 pixels with x + y <= 31; one of 16.25 has 136.
Commands three_queries() {
    Commands commands = Commands()
                            .window(64, 64)
                            .set(reg::kDepthControl, {hw::DepthControl{true, hw::Compare::kAlways, true}.pack()})
                            .fill(0, 0xFFFFFF)
                            .set(reg::kOcclusionControl, {1})
                            .fill(0, 0xFFFFFF);
    commands = report(commands, 0)
                   .set(reg::kDepthControl, {hw::DepthControl{true, hw::Compare::kLess, true}.pack()})
                   .triangle(16.25, 0.25, {1, 1, 1, 1});
    return report(report(commands, 1).triangle(32.25, 0.5, {1, 1, 1, 1}), 2).fence(1);
}

TEST(Samples, TheCountIsTheSameOnEveryPath) {
    for (const int path : {0, 1, 2, 3}) {
        model::Options options{.mode = path == 0 ? Mode::kFunctional : Mode::kTimed};
        options.config.rop.early_depth = path == 2;
        options.config.rop.fast_clear = path == 3;
        Rig rig(options);
        rig.run(three_queries());
        EXPECT_THAT((std::array{reported(rig, 0), reported(rig, 1), reported(rig, 2)}),
                    ElementsAre(4096, 136, 528 - 136))
            << path;
    }
}

TEST(Samples, AReportArrivesByItsFenceAndNotWithTheOneBefore) {
    Rig rig;
    rig.open_ring();
    rig.write_register(hw::host::kInterruptEnable, 3);
    Commands commands = Commands().window(64, 64).set(reg::kOcclusionControl, {1});
    for (std::uint32_t number = 0; number < 3; ++number) commands = report(commands.fill(0), number).fence(number + 1);
    rig.submit(commands);
    for (std::uint32_t number = 0; number < 3; ++number) {
        rig.wait_for_interrupt();
        rig.write_register(hw::host::kInterruptStatus, 1);
        EXPECT_EQ(rig.read_register(hw::host::kFenceDone), number + 1);
        EXPECT_EQ(reported(rig, number), 4096);
        EXPECT_EQ(reported(rig, number + 1), 0);
    }
}

TEST(Samples, ARefusedReportIsAFaultAndStopsLaterFences) {
    for (const Mode mode : {Mode::kFunctional, Mode::kTimed}) {
        Rig rig({.mode = mode});
        rig.run(Commands().fence(1).set(reg::kReportAddress, {Rig::kHostBytes, 0}).fence(2));
        EXPECT_EQ(rig.fault(), hw::Fault::kBadHostAddress);
        EXPECT_EQ(rig.read_register(hw::host::kFaultAddress), Rig::kHostBytes);
        EXPECT_EQ(rig.read_register(hw::host::kFenceDone), 1);
    }
}

TEST(Samples, TheCheckingModeKnowsACountedDrawAndAMissingAddress) {
    Rig rig({.mode = Mode::kFunctional, .check = true});
    const Commands hidden = Commands().window(64, 64).set(reg::kColorControl, {0}).set(reg::kOcclusionControl, {1});
    rig.run(Commands(hidden).triangle(8, 0, {1, 1, 1, 1}).fence(1));
    EXPECT_THAT(rig.log.empty_draws, IsEmpty());
    EXPECT_THAT(rig.log.warnings, IsEmpty());
    rig.run(Commands().set(reg::kReportSamples, {0}).set(reg::kReportAddress, {kReports + 1}).fence(2));
    EXPECT_THAT(rig.log.warnings, ElementsAre(HasSubstr("report_address is 0 (never written)"),
                                              HasSubstr("report_address is 0x100001, but must be a multiple of 4")));
}

}  // namespace
}  // namespace ochre::test
