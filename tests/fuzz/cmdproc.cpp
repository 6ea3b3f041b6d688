// Fuzzes the command processor and the chip behind it. The input's first word chooses the mode and the configuration,
// and the rest is the ring. No stream may hang the chip, and a reset must make it work again.
#include <cstring>

#include "tests/fuzz/fuzz.hpp"
#include "tests/model/stream_maker.hpp"

namespace ochre::fuzz {
namespace {

/// A second copy of the ring lies here, for `call` packets to find.
constexpr std::uint32_t kIndirectBuffer = test::Rig::kHostBytes - 4096;
constexpr std::size_t kIndirectWords = 1024;

model::Options options_for(std::uint32_t choice) {
    const auto bit = [choice](int place) { return (choice >> place & 1) != 0; };
    model::Options options = small_chip(bit(0) ? model::Mode::kTimed : model::Mode::kFunctional);
    model::Config& config = options.config;
    config.rop.early_depth = bit(1);
    config.rop.fast_clear = bit(2);
    config.geometry.on_host = bit(3);
    config.core.pixel_pipes = bit(4) ? 1 : 4;
    config.texture.samplers = bit(5) ? 8 : 4;
    options.check = bit(6) && !config.rop.fast_clear;
    options.pixel = bit(7) ? std::optional(model::PixelPlace{1, 1}) : std::nullopt;
    return options;
}

/// One fill of the largest surface is legal, and takes as long as a thousand other inputs. This keeps one side short.
void shrink_surfaces(test::Words& ring) {
    for (std::size_t at = 0; at < ring.size(); at += 1 + hw::payload_words_of(ring[at])) {
        if (hw::opcode_of(ring[at]) != hw::Opcode::kSetRegisters) continue;
        const std::uint32_t first = hw::packet::SetRegisters::unpack(ring[at]).address;
        for (const std::uint32_t address : {hw::reg::kScissorMax, hw::reg::kDisplaySize}) {
            const std::size_t place = at + 1 + (address - first);
            if (address - first < hw::payload_words_of(ring[at]) && place < ring.size()) {
                ring[place] &= (ring[place] & 0xFFC0) == 0 ? 0xFFFF003F : 0x000FFFFF;
            }
        }
    }
}

void run(std::uint32_t choice, test::Words ring) try {
    shrink_surfaces(ring);
    test::shorten_draws(ring);
    test::Rig rig(options_for(choice), (choice >> 8 & 1) != 0);
    rig.turns_left = kTurns;
    rig.put(kIndirectBuffer, {ring.begin(), ring.begin() + std::min(ring.size(), kIndirectWords)});
    rig.run({ring});
    require(rig.fault() != hw::Fault::kHang, "the chip does not hang");

    rig.write_register(hw::host::kControl, hw::host::Control{.reset = true}.pack());
    rig.log.images.clear();
    rig.run(test::Commands().window(1, 1).fill(0x030201).swap().fence(7));
    require(rig.read_register(hw::host::kFenceDone) == 7, "the chip runs after a reset");
    require(rig.log.images == std::vector<std::vector<std::uint8_t>>{{1, 2, 3}}, "the chip draws after a reset");
} catch (const test::Rig::OutOfTurns&) {
}

}  // namespace
}  // namespace ochre::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    ochre::test::Words words(size / 4);
    if (words.size() >= 2) {
        std::memcpy(words.data(), data, 4 * words.size());
        ochre::fuzz::run(words[0], {words.begin() + 1, words.end()});
    }
    return 0;
}

/// Now and then starts afresh from a stream of mostly legal packets.
std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity, unsigned seed) {
    if (seed % 8 != 0) return LLVMFuzzerMutate(data, size, capacity);
    const ochre::test::Words words =
        ochre::test::Commands{{seed / 8}}.raw(ochre::test::StreamMaker(seed).make().words).words;
    size = std::min(4 * words.size(), capacity);
    std::memcpy(data, words.data(), size);
    return size;
}
