// The stimulus's `draw` packets.
#include <cstring>

#include "spec/draw.hpp"
#include "tests/rtl/stimulus.hpp"

namespace ochre::test {

using namespace hw;

/// Indices of each type that come back to the same few vertices, and now and then leap. They never change again.
void Stimulus::put_host_arrays() {
    std::byte* memory = bench_.check.shared_memory().data();
    for (std::uint32_t i = 0; i < kHostArrayBytes; ++i) memory[kHostArrays + i] = static_cast<std::byte>(word());
    for (const std::uint32_t bytes : {1, 2, 4}) {
        for (std::uint32_t i = 0; i < kHostIndexBytes / bytes; ++i) {
            const std::uint32_t index = one_in(32) ? word() : i / 4 % 128 + below(1 + i / 64 % 8 * 10);
            std::memcpy(&memory[kHostIndices + bytes * (kHostIndexBytes + i)], &index, bytes);
        }
    }
}

/// Outside a run, so that positions draw nothing.
void Stimulus::arrays() {
    const auto type = static_cast<IndexType>(below(4));
    DrawCommand draw{{1 + below(one_in(4) ? kAttributeSlots : 4), type, !one_in(3)},
                     one_in(8) ? below(3) : below(one_in(4) ? 300 : 60),
                     one_in(16) ? kMaxDrawVertices : below(one_in(2) ? 16 : 256)};
    draw.indices = below(kHostIndexBytes / 2) +
                   (draw.fields.indices_in_host ? kHostIndices + index_bytes(type) * kHostIndexBytes : kNoise);
    const std::uint32_t shared_stride = below(65);
    for (std::uint32_t i = 0; i < draw.fields.arrays; ++i) {
        const bool last = i + 1 == draw.fields.arrays;
        DrawArray& array = draw.array[i];
        array.format = {one_in(2) ? shared_stride : below(65),
                        last ? Attribute::kPosition : static_cast<Attribute>(1 + below(kAttributeSlots - 1)),
                        static_cast<ComponentType>(below(7)), below(4), one_in(2)};
        array.base = (array.format.in_host ? kHostArrays : kNoise) + below(200);
        // Wild indices must not reach memory that changes, so their arrays have one element, or lie beyond the host's.
        const bool beyond_host = array.format.in_host && one_in(8);
        if (beyond_host) {
            array.base = bench_.check.shared_memory().size() - below(200);
        } else if (draw.last_index == kMaxDrawVertices) {
            array.format.stride = 0;
        } else if (one_in(8)) {
            array.format.stride = draw.last_index < 16 ? below(kMaxArrayStride + 1) : below(200);
        }
    }
    DrawCommand::Words words;
    const auto packet = draw.pack(words);
    bench_.send({packet.begin(), packet.end()});
    attribute(Attribute::kEdgeFlag, {1});
}

}  // namespace ochre::test
