// A captured command stream: what a driver did to the device. docs/server.md describes the format.
#pragma once

#include <array>
#include <cstdint>

namespace ochre::replay::stream {

inline constexpr std::array<char, 8> kMagic{'\x89', 'O', 'C', 'H', 'R', 'E', 'C', 'S'};
inline constexpr std::uint32_t kVersion = 1;

struct Header {
    std::array<char, 8> magic = kMagic;
    std::uint32_t version = kVersion;
    std::uint32_t device_memory_bytes = 0;
};

enum class Kind : std::uint32_t {
    kWriteRegister = 1,  ///< a: address, b: value.
    kRingWords,          ///< a: bus address, b: how many bytes follow.
    kBuffer,             ///< The same for an indirect buffer or a vertex array, which the reader remembers.
    kSameBuffer,         ///< a: bus address, b: how many bytes are again as remembered.
    kAwaitFence,         ///< a: the fence's value.
};

struct Record {
    Kind kind;
    std::uint32_t a = 0;
    std::uint32_t b = 0;
};

}  // namespace ochre::replay::stream
