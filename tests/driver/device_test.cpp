// The ring, the heaps and the register shadow.
#include "driver/device/device.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "tests/driver/mock_device.hpp"

namespace ochre::driver {
namespace {

using testing::ElementsAre;

class RingTest : public testing::Test {
protected:
    test::MockDevice chip;
    Ring ring{chip, Ring::kMinWords};
};

TEST_F(RingTest, PacketsOfEveryLengthSurviveManyWraps) {
    std::mt19937 random(1);
    std::vector<std::uint32_t> sent;
    while (sent.size() < 20 * Ring::kMinWords) {
        const std::uint32_t words = random() % 3 == 0 ? hw::kMaxPayloadWords - random() % 3 : random() % 40;
        std::uint32_t* packet = ring.reserve(1 + words);
        packet[0] = hw::packet::Nop{}.header(words);
        std::iota(packet + 1, packet + 1 + words, sent.size());
        sent.insert(sent.end(), packet + 1, packet + 1 + words);
    }
    ring.wait(ring.fence());

    std::vector<std::uint32_t> received;
    for (const test::Packet& packet : chip.with(hw::Opcode::kNop)) {
        received.insert(received.end(), packet.payload.begin(), packet.payload.end());
    }
    EXPECT_TRUE(received == sent);
}

TEST_F(RingTest, BackPressureLeavesTheChipHalfARing) {
    const auto fill_quarters = [this](std::uint32_t quarters) {
        for (std::uint32_t i = 0; i < quarters * Ring::kMinWords / 4; ++i) ring.put(hw::packet::Nop{}.header(0));
    };
    fill_quarters(2);
    EXPECT_EQ(chip.waits, 0);
    fill_quarters(10);
    EXPECT_GE(chip.waits, 9);
    EXPECT_EQ(chip.least_backlog_words, Ring::kMinWords / 2);
}

TEST_F(RingTest, AFenceCountsAsPassedOnlyOnceAwaited) {
    const Fence first = ring.fence();
    const Fence second = ring.next_fence();
    ring.wait(first);
    EXPECT_TRUE(ring.passed(first));
    EXPECT_FALSE(ring.passed(second));
    ring.wait(second);
    EXPECT_TRUE(ring.passed(second));
    EXPECT_EQ(chip.with(hw::Opcode::kFence).size(), 2);
}

TEST_F(RingTest, AFaultIsNamedAndEveryLaterPacketThrows) {
    chip.registers[hw::host::kStatus] = hw::host::Status{.fault = hw::Fault::kBadLength}.pack();
    chip.registers[hw::host::kFaultAddress] = 0x1234;
    const auto names_the_fault = testing::ThrowsMessage<hw::DeviceError>(testing::ContainsRegex("bad_length.*0x1234"));
    EXPECT_THAT([this] { ring.wait(ring.fence()); }, names_the_fault);
    EXPECT_THAT([this] { ring.put(0U); }, names_the_fault);
}

TEST(Ring, RefusesAnotherChip) {
    test::MockDevice chip;
    chip.registers[hw::host::kId] = 7;
    EXPECT_THROW(Ring(chip, Ring::kMinWords), hw::DeviceError);
}

using HeapTest = RingTest;

TEST_F(HeapTest, AlignsAndKeepsFreedMemoryUntilItsFence) {
    Heap heap(ring, 10, 1 << 20, 1024);
    EXPECT_EQ(heap.allocate(1).address(), 1024);
    const Allocation second = heap.allocate(1025);
    EXPECT_EQ(second.address(), 2048);
    EXPECT_EQ(chip.waits, 0);
    ring.wait(ring.fence());
    EXPECT_EQ(heap.allocate(1024).address(), 1024);
    EXPECT_EQ(heap.allocate(1024).address(), 4096);
}

TEST_F(HeapTest, WaitsForTheChipAndJoinsHolesBeforeGivingUp) {
    Heap heap(ring, 0, 4096, 1024);
    std::array parts{heap.allocate(1024), heap.allocate(1024), heap.allocate(1024), heap.allocate(1024)};
    EXPECT_THROW(heap.allocate(1), std::bad_alloc);
    for (const int i : {0, 2, 1}) parts[i] = {};
    EXPECT_EQ(heap.allocate(3072).address(), 0);
    EXPECT_EQ(chip.waits, 1);
    EXPECT_THROW(heap.allocate(4096), std::bad_alloc);
    EXPECT_THROW(heap.allocate(std::uint64_t{1} << 40), std::bad_alloc);
}

TEST_F(HeapTest, StreamingTouchesBoundedMemory) {
    Heap heap(ring, 0, 1 << 30, 1024);
    for (int i = 0; i < 1000; ++i) ASSERT_LE(heap.allocate(1 << 20).address(), Heap::kMaxRetiredBytes + (1 << 20));
}

TEST_F(HeapTest, RandomAllocationsNeverOverlap) {
    Heap heap(ring, 0, 1 << 22, 64);
    std::mt19937 random(2);
    std::array<std::pair<Allocation, std::uint32_t>, 64> live;
    for (int i = 0; i < 3000; ++i) {
        const std::uint32_t bytes = 1 + random() % 30000;
        Allocation made = heap.allocate(bytes);
        ASSERT_TRUE(std::ranges::none_of(live, [&](const auto& other) {
            return other.first && made.address() < other.first.address() + other.second &&
                   other.first.address() < made.address() + bytes;
        }));
        live[random() % live.size()] = {std::move(made), bytes};
    }
    live = {};
    EXPECT_EQ(heap.allocate(1 << 22).address(), 0);
}

TEST_F(RingTest, TheShadowSendsOnlyWhatChanged) {
    Registers registers(ring);
    registers.set(0x900, 0);
    registers.set(0x901, 5);
    registers.set(0x901, 5);
    registers.set_floats(0x200, {0, 1, 0, 2, 0});
    registers.set_floats(0x200, {0, 1, 0, 3, 0});
    ring.wait(ring.fence());
    EXPECT_THAT(chip.written(), ElementsAre(0x901, 0x201, 0x202, 0x203, 0x203));
}

}  // namespace
}  // namespace ochre::driver
