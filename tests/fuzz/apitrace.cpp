// Fuzzes the apitrace reader, and the player and driver behind it.
//
// Few changes to packed bytes leave a file that unpacks. So an input that starts with one of the format's versions is
// taken for the unpacked content, and is packed here; any other is the file itself.
#include <snappy.h>

#include "tests/fuzz/fuzz.hpp"

namespace {

constexpr std::uint8_t kLastVersion = 6;

/// Short, so that values straddle chunks.
constexpr std::size_t kChunkBytes = 509;

std::vector<std::uint8_t> pack(std::string_view content) {
    std::vector<std::uint8_t> file{'a', 't'};
    std::string chunk;
    for (std::size_t start = 0; start < content.size(); start += kChunkBytes) {
        const std::string_view part = content.substr(start, kChunkBytes);
        const std::size_t length = snappy::Compress(part.data(), part.size(), &chunk);
        for (int shift = 0; shift < 32; shift += 8) file.push_back(length >> shift);
        file.insert(file.end(), chunk.begin(), chunk.end());
    }
    return file;
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size != 0 && data[0] <= kLastVersion) {
        ochre::fuzz::play_trace(pack({reinterpret_cast<const char*>(data), size}));
    } else {
        ochre::fuzz::play_trace({data, size});
    }
    return 0;
}
