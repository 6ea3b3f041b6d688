// Bad commands stop model and RTL alike. The cross-check compares what was sent before the fault, the fault's code and
// address, and ring_read; these tests add that the code is the right one, and that a reset mends the chip.
#include <cstring>

#include "spec/layout.hpp"
#include "tests/rtl/each_build.hpp"

namespace ochre::test {
namespace {

using namespace hw;

constexpr std::uint32_t kHostEnd = 256U << 20;
constexpr std::uint32_t kDeviceEnd = 32U << 20;

struct BadPacket {
    const char* what;
    Fault fault;
    Words words;
};

std::vector<BadPacket> bad_packets() {
    const std::uint32_t bad_slot = VertexLayout{static_cast<Attribute>(kAttributeSlots)}.pack();
    const std::uint32_t copy = packet::CopyPixels{2}.header();
    return {
        {"opcode 0", Fault::kBadOpcode, {0}},
        {"unknown opcode", Fault::kBadOpcode, {0x7F000001, 0}},
        {"fence without a value", Fault::kBadLength, {packet::Fence{}.header() - 1}},
        {"short attribute", Fault::kBadLength, {packet::SetAttribute{{}, ComponentType::kFloat32, 2}.header(2), 1, 2}},
        {"half a vertex", Fault::kBadLength, {packet::Vertices{2}.header(3), 1, 2, 3}},
        {"half a pixel", Fault::kBadLength, {packet::Pixels{4, 0}.header(4), 1, 2, 3, 4}},
        {"no such register", Fault::kBadRegister, {packet::SetRegisters{reg::kScissorMax}.header(2), 0, 0}},
        {"internal register", Fault::kBadRegister, {packet::SetRegisters{reg::kEventSwap}.header(1), 0}},
        {"base beyond memory", Fault::kBadDeviceAddress, {packet::SetRegisters{reg::kColorBase}.header(1), kDeviceEnd}},
        {"copy beyond memory", Fault::kBadDeviceAddress, {copy, kDeviceEnd - kBlockBytes, 2, 0, 17 | 1 << 16}},
        {"download beyond memory", Fault::kBadDeviceAddress, {packet::Download{}.header(), kDeviceEnd - 64, 0, 2}},
        {"download beyond the host", Fault::kBadHostAddress, {packet::Download{}.header(), 0, kHostEnd - 64, 2}},
        {"unaligned call", Fault::kBadIndirectBuffer, {packet::Call{}.header(), 0x2002, 1}},
        {"attribute slot", Fault::kBadState, {packet::SetAttribute{}.header(1) | bad_slot, 0}},
        {"attribute type", Fault::kBadState, {packet::SetAttribute{{}, static_cast<ComponentType>(7)}.header(1), 0}},
        {"layout", Fault::kBadState, {packet::SetRegisters{reg::kVertexLayout}.header(2), 0, bad_slot}},
        {"no attributes", Fault::kBadState, {packet::Vertices{0}.header(1), 0}},
        {"too many attributes", Fault::kBadState, {packet::Vertices{kAttributeSlots + 1}.header(0)}},
        {"no arrays", Fault::kBadState, {packet::Draw{0}.header(3), 1, 0, 0}},
        {"too many arrays", Fault::kBadState, {packet::Draw{kAttributeSlots + 1}.header(0)}},
        {"short draw", Fault::kBadLength, {packet::Draw{1}.header(4), 1, 0, 0, 0}},
        {"array slot", Fault::kBadState, {packet::Draw{2}.header(7), 1, 0, 0, bad_slot, 0, 0, 0}},
        {"position first", Fault::kBadState, {packet::Draw{2}.header(7), 1, 0, 0, 0, 0, 0, 0}},
        {"no position",
         Fault::kBadState,
         {packet::Draw{1}.header(5), 1, 0, 0, ArrayFormat{0, Attribute::kColor}.pack(), 0}},
        {"pixel size", Fault::kBadState, {packet::Pixels{6, 0}.header(5), 1, 2, 3, 4, 5}},
        {"pixel padding", Fault::kBadState, {packet::Pixels{1, 2}.header(1), 0}},
        {"topology", Fault::kBadState, {packet::Begin{static_cast<Topology>(11)}.header()}},
        {"copy size", Fault::kBadState, {packet::CopyPixels{3}.header(), 0, 1, 0, 0}},
        {"copy width", Fault::kBadState, {copy, 0, 1, 4095, 2}},
        {"copy height", Fault::kBadState, {copy, 0, 1, 4095 << 16, 2 << 16}},
    };
}

class Faults : public EachBuild {
protected:
    void expect_fault_then_reset(Fault fault, std::uint32_t address) {
        bench_.send({packet::Fence{}.header(), 2});
        bench_.settle();
        EXPECT_EQ(host::Status::unpack(bench_.check.read_register(host::kStatus)).fault, fault);
        EXPECT_EQ(bench_.check.read_register(host::kFaultAddress), address);
        EXPECT_EQ(bench_.check.read_register(host::kFenceDone), fence_before_);
        EXPECT_TRUE(host::InterruptStatus::unpack(bench_.check.read_register(host::kInterruptStatus)).fault);

        bench_.check.write_register(host::kControl, host::Control{.reset = true}.pack());
        bench_.start();
        bench_.send({packet::Fence{}.header(), fence_before_ = 1});
        bench_.settle();
        EXPECT_EQ(bench_.check.read_register(host::kStatus), 0);
        EXPECT_EQ(bench_.check.read_register(host::kFenceDone), 1);
    }

    Bench bench_{options(), seed()};
    std::uint32_t fence_before_ = 0;
};

TEST_P(Faults, InTheRing) {
    for (const BadPacket& bad : bad_packets()) {
        SCOPED_TRACE(bad.what);
        expect_fault_then_reset(bad.fault, bench_.send(bad.words));
    }
    expect_fault_then_reset(Fault::kBadLength, bench_.send({packet::Nop{}.header(Bench::kRingWords - 1)}));
}

TEST_P(Faults, InAnIndirectBuffer) {
    std::vector<BadPacket> packets = bad_packets();
    packets.push_back({"nested call", Fault::kBadIndirectBuffer, {packet::Call{}.header(), 0x2000, 0}});
    packets.push_back({"past the buffer's end", Fault::kBadIndirectBuffer, {packet::Nop{}.header(2), 0}});
    for (const BadPacket& bad : packets) {
        SCOPED_TRACE(bad.what);
        bench_.begin_buffer();
        bench_.send({packet::Mark{}.header(), 5});
        const std::uint32_t address = bench_.send(bad.words);
        bench_.call_buffer();
        expect_fault_then_reset(bad.fault, address);
    }
}

TEST_P(Faults, ABufferThatRunsOutOfHostMemory) {
    const std::array<std::uint32_t, 2> mark{packet::Mark{}.header(), 7};
    std::memcpy(&bench_.check.shared_memory()[kHostEnd - sizeof mark], mark.data(), sizeof mark);
    bench_.send({packet::Call{}.header(), kHostEnd - 8, 0xFFFFFFFF});
    expect_fault_then_reset(Fault::kBadHostAddress, kHostEnd);
}

/// Both chips run as much of it as they can read, and so find the same fault first.
TEST_P(Faults, APacketThatRunsOutOfHostMemory) {
    const std::uint32_t color = ArrayFormat{0, Attribute::kColor}.pack();
    std::vector<BadPacket> packets = bad_packets();
    for (const Words& good : std::initializer_list<Words>{
             {packet::Nop{}.header(2), 0, 0},
             {packet::SetRegisters{reg::kScissorMin}.header(2), 1, 2},
             {packet::SetAttribute{Attribute::kColor, ComponentType::kFloat32, 1}.header(2), 1, 2},
             {packet::Vertices{2}.header(4), 1, 2, 3, 4},
             {packet::Pixels{0, 1}.header(2), 0x01020304, 0x05060708},
             {packet::Pixels{3, 0}.header(4), 1, 2, 3, 4},
             {packet::Draw{2}.header(7), 1, 0, 0, color, 0, 0, 0},
             {packet::Fence{}.header(), 3}}) {
        packets.push_back({"a good packet", Fault::kBadHostAddress, good});
    }
    for (const BadPacket& cut : packets) {
        for (std::uint32_t words = 1; words < cut.words.size(); ++words) {
            SCOPED_TRACE(testing::Message() << cut.what << ", header " << cut.words[0] << ", " << words << " words");
            const std::uint32_t address = kHostEnd - 4 * words;
            std::memcpy(&bench_.check.shared_memory()[address], cut.words.data(), kHostEnd - address);
            bench_.send({packet::Call{}.header(), address, static_cast<std::uint32_t>(cut.words.size())});
            bench_.settle();
            const Fault found = host::Status::unpack(bench_.check.read_register(host::kStatus)).fault;
            expect_fault_then_reset(found == cut.fault ? cut.fault : Fault::kBadHostAddress, address);
        }
    }
}

/// The header alone shows that the packet does not fit its buffer.
TEST_P(Faults, APacketThatRunsOutOfItsBufferAndOfHostMemory) {
    const std::uint32_t header = packet::Nop{}.header(5);
    std::memcpy(&bench_.check.shared_memory()[kHostEnd - sizeof header], &header, sizeof header);
    bench_.send({packet::Call{}.header(), kHostEnd - 4, 3});
    expect_fault_then_reset(Fault::kBadIndirectBuffer, kHostEnd - 4);
}

/// Far more packets follow than the queues hold. Both chips run them up to the sync, however long the refusal took.
TEST_P(Faults, ARefusedWriteStopsTheChipAtTheNextSync) {
    for (const Words& write : {Words{packet::SetRegisters{reg::kStoreState}.header(1), kHostEnd},
                               Words{packet::SetRegisters{reg::kReportAddress}.header(2), kHostEnd, 0}}) {
        for (const std::uint32_t marks : {0, 1, 400}) {
            SCOPED_TRACE(testing::Message() << "header " << write[0] << ", " << marks << " marks");
            std::uint32_t& downloaded =
                reinterpret_cast<std::uint32_t&>(bench_.check.shared_memory()[Bench::kDownloads]);
            downloaded = 7;
            bench_.begin_buffer();
            bench_.send(write);
            for (std::uint32_t mark = 0; mark < marks; ++mark) bench_.send({packet::Mark{}.header(), mark});
            bench_.send({packet::Sync{}.header()});
            bench_.send({packet::Download{}.header(), 0, Bench::kDownloads, 1});
            bench_.call_buffer();
            expect_fault_then_reset(Fault::kBadHostAddress, kHostEnd);
            EXPECT_EQ(downloaded, 7);
        }
    }
}

TEST_P(Faults, ARefusedWriteComesBeforeALaterBadPacket) {
    bench_.begin_buffer();
    bench_.send({packet::SetRegisters{reg::kStoreState}.header(1), kHostEnd, 0});
    bench_.call_buffer();
    expect_fault_then_reset(Fault::kBadHostAddress, kHostEnd);
}

/// Without a sync the fault shows when the work runs out, and no later doorbell starts any.
TEST_P(Faults, ARefusedWriteAtTheEndOfTheWork) {
    bench_.send({packet::SetRegisters{reg::kStoreState}.header(1), kHostEnd});
    bench_.settle();
    expect_fault_then_reset(Fault::kBadHostAddress, kHostEnd);
}

OCHRE_FOR_EACH_BUILD(Faults);

}  // namespace
}  // namespace ochre::test
