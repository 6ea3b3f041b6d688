// Vertex data of a known size, which a draw cannot read past.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace ochre::driver {

/// As with a buffer object, an array that is specified while one is bound lies in it, at the offset that its pointer
/// gives, and keeps it alive.
struct Buffer {
    std::vector<std::uint8_t> bytes;
};

/// Thrown by a draw that would read past the end of a buffer, before it has sent anything.
struct BeyondBuffer {
    const Buffer* buffer;    ///< Null for an array that needs a buffer and has none.
    std::string_view array;  ///< "vertex", "normal"
    std::int64_t element;
    std::int64_t elements_held;
};

}  // namespace ochre::driver
