// The device in a SystemC platform: its time, and all that the base protocol lets a platform do to it. Each test needs
// a process of its own.
#include <gtest/gtest.h>

#include <cstring>
#include <functional>

#include "model/device.hpp"
#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using sc_core::SC_NS;
using sc_core::sc_time;
using sc_core::sc_time_stamp;
using sc_core::SC_US;
using sc_core::SC_ZERO_TIME;
using Payload = tlm::tlm_generic_payload;
namespace host = hw::host;

constexpr std::uint32_t kReadback = 0x10000;
constexpr std::uint32_t kRamBytes = 0x20000;
constexpr std::uint32_t kColor = 0xFF2277CC;
constexpr std::uint32_t kLines = 64;  ///< Of the surface of 32 by 32 pixels.

/// Fills a surface and downloads it.
Commands job(std::uint32_t fence) {
    return Commands()
        .window(32, 32)
        .fill(kColor)
        .raw({hw::packet::Sync{}.header(), hw::packet::Download{}.header(), 0, kReadback, kLines})
        .fence(fence);
}

/// The cycles of some commands, on a chip without a kernel.
model::Cycle cycles_of(const Commands& commands, const model::Config& config = {}) {
    Rig rig({.config = config});
    rig.submit(commands);
    rig.wait_for_interrupt();
    return rig.finish().cycles;
}

/// A processor and a RAM.
class Platform final : public sc_core::sc_module {
public:
    struct Transfer {
        sc_time time;  ///< With its annotation.
        bool writes;
        bool dmi_allowed;
    };

    explicit Platform(const model::Options& options = {}, const sc_core::sc_module_name& name = "platform")
        : sc_module(name), device("device", options) {
        SC_HAS_PROCESS(Platform);
        device.host_memory.bind(ram_port_);
        registers_.bind(device.registers);
        device.interrupt.bind(interrupt);
        ram_port_.register_b_transport(this, &Platform::access_ram);
        ram_port_.register_transport_dbg(this, &Platform::copy);
        SC_THREAD(run_program);
        set_stack_size(8 << 20);
    }

    void run(std::function<void()> program) {
        program_ = std::move(program);
        sc_core::sc_start();
        EXPECT_TRUE(ended_) << "the program waits for ever";
    }

    std::uint32_t read(std::uint32_t address) { return access(tlm::TLM_READ_COMMAND, address, 0, SC_ZERO_TIME); }
    void write(std::uint32_t address, std::uint32_t value, const sc_time& delay = SC_ZERO_TIME) {
        access(tlm::TLM_WRITE_COMMAND, address, value, delay);
    }

    void bring_up() {
        write(host::kRingWords, 1024);
        write(host::kInterruptEnable, host::InterruptStatus{true, true}.pack());
    }

    void submit(const Commands& commands, const sc_time& delay = SC_ZERO_TIME) {
        const std::uint32_t place = read(host::kRingWrite);
        std::ranges::copy(commands.words, &ram[place]);
        write(host::kRingWrite, place + commands.words.size(), delay);
    }

    void await_interrupt() {
        while (!interrupt.read()) wait(interrupt.posedge_event());
    }

    model::Device device;
    sc_core::sc_signal<bool> interrupt{"interrupt"};
    std::vector<std::uint32_t> ram = std::vector<std::uint32_t>(kRamBytes / 4);
    std::vector<Transfer> transfers;
    sc_time ram_waits;
    sc_time ram_annotates;

private:
    void run_program() {
        bring_up();
        program_();
        ended_ = true;
    }

    std::uint32_t access(tlm::tlm_command command, std::uint32_t address, std::uint32_t value, sc_time delay) {
        Payload payload;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(&value));
        payload.set_data_length(4);
        payload.set_streaming_width(4);
        registers_->b_transport(payload, delay);
        EXPECT_TRUE(payload.is_response_ok());
        return value;
    }

    unsigned copy(Payload& payload) {
        if (payload.get_address() + payload.get_data_length() > kRamBytes) return 0;
        void* cell = &ram[payload.get_address() / 4];
        void* data = payload.get_data_ptr();
        std::memcpy(payload.is_read() ? data : cell, payload.is_read() ? cell : data, payload.get_data_length());
        return payload.get_data_length();
    }

    void access_ram(Payload& payload, sc_time& delay) {
        transfers.push_back({sc_time_stamp() + delay, payload.is_write(), payload.is_dmi_allowed()});
        if (ram_waits != SC_ZERO_TIME) wait(std::exchange(delay, SC_ZERO_TIME) + ram_waits);
        delay += ram_annotates;
        payload.set_dmi_allowed(true);
        payload.set_response_status(copy(payload) != 0 ? tlm::TLM_OK_RESPONSE : tlm::TLM_ADDRESS_ERROR_RESPONSE);
    }

    tlm_utils::simple_target_socket<Platform> ram_port_{"ram"};
    tlm_utils::simple_initiator_socket<Platform> registers_{"registers"};
    std::function<void()> program_;
    bool ended_ = false;
};

/// At the default 200 MHz.
sc_time time_of(model::Cycle cycles) { return sc_time(5, SC_NS) * static_cast<double>(cycles); }

TEST(Time, APollingHostSeesEachResultInItsCycle) {
    const model::Cycle cycles = cycles_of(job(1));
    Platform platform;
    platform.run([&] {
        platform.submit(job(1));
        sc_time first_word_read;
        while (platform.read(host::kFenceDone) != 1) {
            ASSERT_TRUE(host::Status::unpack(platform.read(host::kStatus)).busy);
            ASSERT_EQ(platform.read(host::kInterruptStatus), 0);
            platform.write(host::kInterruptEnable, 3);
            ASSERT_FALSE(platform.interrupt.read());
            if (platform.read(host::kRingRead) == 0) first_word_read = sc_time_stamp();
            wait(1, SC_NS);
        }
        EXPECT_GE(sc_time_stamp(), time_of(cycles));
        EXPECT_LE(sc_time_stamp(), time_of(cycles) + sc_time(1, SC_NS));
        EXPECT_GT(first_word_read, time_of(model::Config{}.host_bus.latency_cycles));
        EXPECT_EQ(platform.read(host::kRingRead), job(1).words.size());
    });
}

TEST(Time, ADownloadReachesTheRamLineByLine) {
    Platform platform;
    platform.run([&] {
        platform.submit(job(1));
        platform.await_interrupt();
    });
    std::erase_if(platform.transfers, [](const auto& transfer) { return !transfer.writes; });
    ASSERT_EQ(platform.transfers.size(), kLines);
    EXPECT_GT(platform.transfers[0].time, time_of(32 * 32 / 4)) << "the fill takes a cycle a quad";
    for (std::size_t i = 1; i < kLines; ++i) {
        EXPECT_GE(platform.transfers[i].time - platform.transfers[i - 1].time, time_of(24)) << "16 words of 1.5 cycles";
        EXPECT_FALSE(platform.transfers[i].dmi_allowed);
    }
    EXPECT_EQ(platform.ram[kReadback / 4 + 32 * 32 - 1], kColor);
}

TEST(Time, GeometryWritesWhenTheTokenReachesIt) {
    Platform platform;
    platform.run([&] { platform.submit(job(1).set(hw::reg::kStoreState, {0x8000})); });
    const auto& transfers = platform.transfers;
    ASSERT_TRUE(transfers.back().writes);
    EXPECT_GT(transfers.back().time, transfers[transfers.size() - 2].time) << "the download's last line";
}

TEST(Time, ADoorbellIsHeardInItsCycleWhileTheChipWorks) {
    const Commands long_fill = Commands().window(256, 256).fill(0);
    const Commands store = Commands().set(hw::reg::kStoreState, {0x8000});
    Platform platform;
    platform.run([&] {
        platform.submit(long_fill);
        wait(time_of(1000));
        platform.submit(store);
    });
    // 60 cycles of the bus, and a few for each block and each word of the state.
    EXPECT_GT(platform.transfers.back().time, time_of(1060));
    EXPECT_LT(platform.transfers.back().time, time_of(1100 + hw::kLiveRegisters));
}

class OnAPlatform : public testing::TestWithParam<model::Mode> {};
INSTANTIATE_TEST_SUITE_P(Platform, OnAPlatform, testing::Values(model::Mode::kFunctional, model::Mode::kTimed),
                         [](const auto& test) { return test.param == model::Mode::kTimed ? "timed" : "functional"; });

TEST_P(OnAPlatform, AnAnnotatedDelayHoldsTheWriteBack) {
    Platform platform({.mode = GetParam()});
    platform.run([&] {
        platform.submit(job(1), sc_time(500, SC_US));
        platform.await_interrupt();
    });
    EXPECT_GE(platform.transfers.front().time, sc_time(500, SC_US));
}

// The reset comes during the first read, between transfers, and during the download.
TEST_P(OnAPlatform, AResetMayComeWhileTheRamWaits) {
    Platform platform({.mode = GetParam()});
    platform.ram_waits = sc_time(20, SC_NS);
    platform.run([&] {
        for (const double ns : {0, 10, 20, 100, 1000, 3000, 6000}) {
            SCOPED_TRACE(ns);
            platform.submit(job(1));
            wait(ns, SC_NS);
            platform.write(host::kControl, host::Control{.reset = true}.pack());
            EXPECT_EQ(platform.read(host::kStatus), 0);
            platform.bring_up();
            platform.submit(job(2));
            wait(SC_ZERO_TIME);
            wait(1, SC_NS);
            platform.await_interrupt();
            EXPECT_EQ(platform.read(host::kFenceDone), 2);
            platform.write(host::kInterruptStatus, 3);
        }
    });
}

TEST(Reset, NoWriteOfTheDroppedWorkFollowsIt) {
    Platform platform;
    platform.run([&] {
        platform.submit(job(1));
        while (platform.ram[kReadback / 4] == 0) wait(10, SC_NS);
        platform.write(host::kControl, host::Control{.reset = true}.pack());
    });
    EXPECT_EQ(std::ranges::count(platform.transfers, true, &Platform::Transfer::writes), 1);
}

struct Resolution {
    double picoseconds;
    std::uint32_t mhz;
};

class Resolutions : public testing::TestWithParam<Resolution> {};
INSTANTIATE_TEST_SUITE_P(Platform, Resolutions,
                         testing::Values(Resolution{0.001, 333}, Resolution{1, 700}, Resolution{1000, 700},
                                         Resolution{1000000, 200}));

TEST_P(Resolutions, TheClockKeepsItsRate) {
    const auto [picoseconds, mhz] = GetParam();
    sc_core::sc_set_time_resolution(picoseconds, sc_core::SC_PS);
    model::Options options;
    options.config.core.clock_mhz = mhz;
    const double expected = static_cast<double>(cycles_of(job(1), options.config)) / mhz * 1e6;
    Platform platform(options);
    platform.run([&] {
        platform.submit(job(1));
        platform.await_interrupt();
    });
    EXPECT_GE(sc_time_stamp().to_seconds() * 1e12, expected * (1 - 1e-12));
    EXPECT_LE(sc_time_stamp().to_seconds() * 1e12, expected + GetParam().picoseconds);
}

class PlatformDelays : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(Platform, PlatformDelays, testing::Bool(),
                         [](const auto& test) { return test.param ? "waited" : "annotated"; });

TEST_P(PlatformDelays, TakeThePlaceOfTheLatency) {
    constexpr model::Cycle kDelay = 400;
    const Commands commands = job(1);
    const std::size_t bursts = (commands.words.size() + 15) / 16;
    model::Config config;
    config.memory.refresh_interval_clocks = 0;  // Refreshes would fall elsewhere in the two runs.
    model::Config same_latency = config;
    same_latency.host_bus.latency_cycles = kDelay;
    // Each line's write adds the delay. Reads overlap, unless the RAM waits.
    const model::Cycle least = cycles_of(commands, same_latency) + kLines * kDelay;
    Platform platform({.config = config, .platform_delays = true});
    (GetParam() ? platform.ram_waits : platform.ram_annotates) = time_of(kDelay);
    platform.run([&] {
        platform.submit(commands);
        platform.await_interrupt();
    });
    EXPECT_EQ(platform.transfers.size(), bursts + kLines);
    const double cycles = sc_time_stamp() / time_of(1);
    EXPECT_GE(cycles, least);
    EXPECT_LE(cycles, least + (GetParam() ? (bursts - 1) * kDelay : 0));
    EXPECT_EQ(platform.ram[kReadback / 4], kColor);
}

TEST(Time, AnnotatedDelaysOfTheRamAreIgnoredByDefault) {
    const model::Cycle cycles = cycles_of(job(1));
    Platform platform;
    platform.ram_annotates = sc_time(2, SC_US);
    platform.run([&] {
        platform.submit(job(1));
        platform.await_interrupt();
    });
    EXPECT_EQ(sc_time_stamp(), time_of(cycles));
}

}  // namespace
}  // namespace ochre::test
