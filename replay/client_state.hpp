// The replayer's record of a context's client state: enough to tell what a call will read, and to keep it alive.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "replay/gl_sizes.hpp"

namespace ochre::replay {

using Blob = std::vector<std::uint8_t>;

struct ClientArray {
    bool enabled = false;
    std::shared_ptr<Blob> data;  ///< Null if the trace gave an address only. Shared with the attribute stack.
    std::uint64_t stride = 0;
    std::uint64_t element_bytes = 0;
};

struct ClientArrays {
    enum Slot : std::uint8_t { kVertex, kNormal, kColor, kSecondaryColor, kIndex, kEdgeFlag, kTexCoord0 };

    std::array<ClientArray, kTexCoord0 + 2> slots;
    std::uint32_t texture_unit = 0;
};

struct PixelStores {
    PixelStore pack;
    PixelStore unpack;
};

struct ClientState {
    struct Pushed {
        GLbitfield mask;
        ClientArrays arrays;
        PixelStores stores;
    };

    ClientArrays arrays;
    PixelStores stores;
    std::vector<Pushed> stack;
    std::shared_ptr<Blob> spare;  ///< The blob that the last pointer call replaced, for the next one to fill.
};

}  // namespace ochre::replay
