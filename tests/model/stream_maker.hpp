// Random command streams.
#pragma once

#include <random>

#include "spec/draw.hpp"
#include "spec/tables.hpp"
#include "tests/model/rig.hpp"

namespace ochre::test {

/// A draw of 16 million vertices is legal, but takes seconds.
inline void shorten_draws(Words& ring) {
    for (std::size_t at = 0; at + 1 < ring.size(); at += 1 + hw::payload_words_of(ring[at])) {
        if (hw::opcode_of(ring[at]) == hw::Opcode::kDraw) ring[at + 1] &= 0xFF0000FF;
    }
}

/// Plain noise faults at its first word, so this makes packets that are mostly legal, and then damages some.
class StreamMaker {
public:
    static constexpr std::uint32_t kMemoryMib = 2;  ///< Addresses crowd at the end of a device memory of this size.

    explicit StreamMaker(std::uint32_t seed) : random_(seed) {}

    Commands make() {
        commands_.window(32, 32).fill(0).set(hw::reg::kReportAddress, {kBuffer});
        for (int i = 0; i < 120; ++i) {
            const std::uint32_t choice = below(20);
            choice < 13 ? set_register() : choice < 17 ? draw() : other_packet();
        }
        for (std::uint32_t left = below(3) == 0 ? 1 + below(4) : 0; left != 0; --left) {
            std::uint32_t& word = commands_.words[below(commands_.words.size())];
            word = below(2) == 0 ? word ^ 1U << below(32) : any();
        }
        shorten_draws(commands_.words);
        return commands_;
    }

private:
    static constexpr std::uint32_t kBuffer = 0x100000;

    std::uint32_t any() { return random_(); }
    std::uint32_t below(std::uint32_t end) { return any() % end; }

    float number() {
        constexpr float kInfinity = std::numeric_limits<float>::infinity();
        constexpr std::array kOdd{
            std::numeric_limits<float>::quiet_NaN(), kInfinity, -kInfinity, 3e38F, -3e9F, 1e-42F, 0.0F, 1.0F};
        const std::uint32_t choice = below(10);
        return choice == 0   ? kOdd[below(kOdd.size())]
               : choice == 1 ? std::bit_cast<float>(any())
                             : static_cast<float>(below(400)) / (choice < 6 ? 8.0F : 200.0F) - 1;
    }

    std::uint32_t value_for(const hw::RegisterInfo& info) {
        if (info.type == hw::RegisterType::kFloat) return std::bit_cast<std::uint32_t>(number());
        if (info.type == hw::RegisterType::kDeviceAddress) return (kMemoryMib << 20) - 1 - below(1 << below(22));
        // A fill of the largest surface is legal, but takes seconds.
        if (info.address == hw::reg::kScissorMax || info.address == hw::reg::kDisplaySize) {
            return any() & (below(2) == 0 ? 0x003F003F : below(2) == 0 ? 0x1FFF0003 : 0x00031FFF);
        }
        if (info.address == hw::reg::kScissorMin) return any() & 0x00030003;
        if (info.address == hw::reg::kVertexLayout) return any() & 0x1B7000;
        if (info.address == hw::reg::kStoreState || info.address == hw::reg::kReportAddress) {
            return kBuffer + below(1 << 16);
        }
        return below(3) == 0 ? any() >> below(32) : any();
    }

    void set_register() {
        // Half go to the blocks after geometry, which have fewer registers but all the addresses.
        const auto& all = hw::tables::kRegisters;
        const bool late = below(2) == 0;
        const hw::RegisterInfo* info = nullptr;
        do {
            info = &all[below(all.size())];
        } while (info->internal || (late && info->address < hw::reg::kRasterControl));
        Words values(info->words);
        for (std::uint32_t& value : values) value = value_for(*info);
        commands_.set(info->address + below(info->count) * info->stride, values);
    }

    void draw() {
        if (below(2) == 0) commands_.set(hw::reg::kPrimitiveControl, {any() & 0x33});  // No culling or feedback.
        commands_.raw({hw::packet::Begin{static_cast<hw::Topology>(below(11)), below(3) != 0, below(2) == 0}.header()});
        for (std::uint32_t left = below(16); left != 0; --left) {
            std::vector<float> components(2 + below(3));
            for (float& component : components) component = number();
            commands_.attribute(static_cast<hw::Attribute>(below(2) * below(hw::kAttributeSlots)), components);
        }
        if (below(3) == 0) fetch();
        if (below(8) != 0) commands_.raw({hw::packet::End{}.header()});
    }

    /// Its addresses are mostly those of the ring, or of the window.
    void fetch() {
        const auto address = [this] { return below(8) == 0 ? any() : below(1024); };
        hw::DrawCommand draw{{1 + below(hw::kAttributeSlots), static_cast<hw::IndexType>(below(4)), below(2) == 0},
                             below(24),
                             any() >> (below(200) == 0 ? 0 : 18 + below(14)),  // The checker reads that far.
                             address()};
        for (std::uint32_t i = 0; i < draw.fields.arrays; ++i) {
            const std::uint32_t slot = i + 1 == draw.fields.arrays ? 0 : 1 + below(hw::kAttributeSlots - 1);
            draw.array[i] = {{below(80), static_cast<hw::Attribute>(slot), static_cast<hw::ComponentType>(below(7)),
                              below(4), below(2) == 0},
                             address()};
        }
        hw::DrawCommand::Words words;
        const auto packet = draw.pack(words);
        commands_.raw({packet.begin(), packet.end()});
    }

    void other_packet() {
        namespace packet = hw::packet;
        const std::array<Words, 9> packets{
            {{packet::Pixels{below(4)}.header(4), any(), any(), any(), any()},
             {packet::CopyPixels{below(3)}.header(), below(1 << 20), below(9), any() & 0x3F003F, any() & 0xF000F},
             {packet::Download{}.header(), below(1 << 20), 2 * kBuffer, below(9)},
             {packet::Call{}.header(), Rig::kHostBytes - 4096, below(8) == 0 ? any() : 0},
             {packet::Sync{below(2) == 0, below(2) == 0}.header()},
             {packet::Swap{}.header()},
             {packet::Fence{}.header(), any()},
             {packet::Mark{}.header(), any()},
             {hw::packet::SetRegisters{hw::reg::kFillColor}.header(3), any(), any(), 0}}};
        commands_.raw(packets[below(packets.size())]);
    }

    std::mt19937 random_;
    Commands commands_;
};

}  // namespace ochre::test
