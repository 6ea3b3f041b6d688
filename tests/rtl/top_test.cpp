// The top level: the host's registers, and the writes to host memory. The harness checks each read of the RTL's
// registers against the model's, and the rules of the buses; these tests give it the cases that random streams lack.
#include <systemc>

#include "cosim/rtl_blocks.hpp"
#include "model/chip/chip.hpp"
#include "tests/rtl/each_build.hpp"

namespace ochre::test {
namespace {

using namespace hw;

constexpr std::uint32_t kHostEnd = 256U << 20;
constexpr std::uint32_t kReport = 1U << 20;

Words report_to(std::uint32_t address) { return {packet::SetRegisters{reg::kReportAddress}.header(2), address, 0}; }

class Top : public EachBuild {
protected:
    cosim::CheckOptions stalling() const {
        cosim::CheckOptions chosen = options();
        chosen.stall_seed = seed();
        return chosen;
    }
};

TEST_P(Top, RegistersKeepOnlyTheirBits) {
    Bench bench(stalling(), seed());
    cosim::CrossCheck& check = bench.check;
    for (std::uint32_t round = 0; round < 32; ++round) {
        check.write_register(host::kInterruptEnable, ~3U | round);
        check.write_register(host::kInterruptStatus, round >> 2);
        check.write_register(host::kControl, ~1U);
        EXPECT_THROW(check.write_register(host::kFenceDone, 1), DeviceError);
        bench.send({packet::Fence{}.header(), round});
        bench.send({packet::Mark{}.header(), round});
        bench.settle();
        EXPECT_EQ(check.read_register(host::kInterruptEnable), round & 3);
    }
    for (const auto& [asked, words] : {std::pair{15U, 0U}, {31U, 16U}, {0x80000001, 0x80000000}}) {
        check.write_register(host::kRingBase, 0x1234567F);
        check.write_register(host::kRingWords, asked);
        check.write_register(host::kRingWrite, words == 0 ? 5 : words);
        EXPECT_EQ(check.read_register(host::kRingWords), words);
        check.write_register(host::kControl, host::Control{.reset = true}.pack());
    }
    bench.start();
    bench.finish();
}

TEST_P(Top, ARefusedReportIsAFaultThatNoFencePasses) {
    Bench bench(options(), seed());
    bench.send({packet::Fence{}.header(), 1});
    bench.send(report_to(kHostEnd + 9));
    bench.send({packet::SetRegisters{reg::kReportAddress}.header(1), kReport});
    bench.send({packet::Fence{}.header(), 2});
    bench.settle();
    EXPECT_EQ(host::Status::unpack(bench.check.read_register(host::kStatus)).fault, Fault::kBadHostAddress);
    EXPECT_EQ(bench.check.read_register(host::kFaultAddress), kHostEnd + 8);
    EXPECT_EQ(bench.check.read_register(host::kFenceDone), 1);
    bench.finish();
}

TEST_P(Top, ReportsAndDownloadsShareTheWriteChannel) {
    Bench bench(stalling(), seed());
    for (std::uint32_t i = 0; i < 200; ++i) {
        bench.send(report_to(kReport + 4 * i));
        bench.send({packet::Download{}.header(), 0, 2 * kReport + 2 * kLineBytes * i, 2});
    }
    EXPECT_EQ(bench.finish().host_writes, 200 * 3);
}

/// A chip of RTL alone, which a reset can find at work. The cross-check lets both its chips finish first.
class LoneChip final : public sc_core::sc_module, private model::Host {
public:
    LoneChip(const sc_core::sc_module_name& name, const cosim::CheckOptions& options)
        : sc_module(name),
          blocks(options.harness, cosim::kAllBlocks),
          chip({.config = options.config, .extensions = {&blocks}}, *this) {}

    void start(const Words& commands) {
        std::ranges::copy(commands, ring.begin());
        chip.write(host::kRingWords, ring.size());
        chip.write(host::kRingWrite, commands.size());
    }

    std::array<std::uint32_t, 16> ring{};
    std::size_t readable_words = ring.size();
    std::uint32_t lines_written = 0;
    cosim::RtlBlocks blocks;
    model::Chip chip;

private:
    bool read(std::uint32_t address, std::span<std::uint32_t> words) override {
        if (address / 4 + words.size() > readable_words) return false;
        std::copy_n(&ring[address / 4], words.size(), words.begin());
        return true;
    }

    bool write(std::uint32_t /*address*/, std::span<const std::uint32_t> /*words*/) override {
        ++lines_written;
        return true;
    }
};

TEST_P(Top, AResetEndsTheWritesOfADownloadAndStartsNoPacket) {
    LoneChip lone(sc_core::sc_gen_unique_name("lone"), options());
    const std::uint32_t download = packet::Download{}.header();
    lone.start({download, 0, kReport, 100, download, 0, kReport, 1 << 16});
    while (lone.lines_written < 10) lone.chip.run(lone.chip.now() + 1);
    const model::Cycle reset_at = lone.chip.now();
    lone.chip.write(host::kControl, host::Control{.reset = true}.pack());
    EXPECT_EQ(lone.lines_written, 10);
    EXPECT_LT(lone.chip.now(), reset_at + (1 << 16));

    lone.start({packet::Fence{}.header(), 7});
    while (lone.chip.busy()) lone.chip.run();
    EXPECT_EQ(lone.chip.read(host::kFenceDone, 0), 7);
}

TEST_P(Top, TheWordsOfABurstBeforeARefusedOneAreRun) {
    LoneChip lone(sc_core::sc_gen_unique_name("lone"), options());
    lone.readable_words = 3;
    lone.start({packet::Fence{}.header(), 7, packet::Fence{}.header(), 8});
    while (lone.chip.busy()) lone.chip.run();
    EXPECT_EQ(lone.chip.read(host::kFenceDone, 0), 7);
    EXPECT_EQ(host::Status::unpack(*lone.chip.read(host::kStatus, 0)).fault, Fault::kBadHostAddress);
    EXPECT_EQ(lone.chip.read(host::kFaultAddress, 0), 8);
}

OCHRE_FOR_EACH_BUILD(Top);

}  // namespace
}  // namespace ochre::test
