// The contents of device memory.
#pragma once

#include <cstdint>

#include "model/arithmetic/group.hpp"
#include "model/arithmetic/pixel_format.hpp"
#include "model/common/mapped_pages.hpp"

namespace ochre::model {

/// A view that is cheap to copy. Addresses wrap around at the memory's size, as they do on the chip's pins.
class DeviceMemory {
public:
    /// Bytes after the last that a load may touch.
    static constexpr std::size_t kSlackBytes = 64;

    /// `pages` holds a power of two of bytes, and the slack.
    explicit DeviceMemory(const MappedPages& pages)
        : bytes_(pages.bytes().data()), mask_(static_cast<std::uint32_t>(pages.bytes().size() - kSlackBytes - 1)) {}

    std::uint64_t size() const { return std::uint64_t{mask_} + 1; }
    std::byte* at(std::uint32_t address) const { return bytes_ + (address & mask_); }

    std::uint32_t pixel(std::uint32_t address, std::uint32_t pixel_log2) const {
        return load<std::uint32_t>(at(address)) & pixel_bits(pixel_log2);
    }

    /// The word at each address.
    Words gather(Words address) const {
        address &= mask_;
        const auto word = [&](int lane) { return load<std::uint32_t>(bytes_ + address[lane]); };
        return Words{word(0), word(1), word(2), word(3)};
    }

    /// The same, in the place of the addresses. They are volatile to keep them in memory, since moving lanes
    /// between registers costs more.
    void gather(GroupPixels& addresses) const {
        for (GroupWords& each : addresses) {
            each &= for_all_quads(mask_);
        }
        const std::byte* const bytes = bytes_;
        volatile std::uint32_t* const words = reinterpret_cast<std::uint32_t*>(addresses.data());
#pragma GCC unroll 32
        for (std::size_t i = 0; i < sizeof addresses / sizeof *words; ++i) {
            words[i] = load<std::uint32_t>(bytes + words[i]);
        }
    }

    Words load_quad(std::uint32_t address, std::uint32_t pixel_log2) const {
        if (pixel_log2 == 2) {
            return load<Words>(at(address));
        }
        return pixel_log2 == 1 ? __builtin_convertvector(load<Shorts>(at(address)), Words)
                               : __builtin_convertvector(load<Chars>(at(address)), Words);
    }

    void store_quad(std::uint32_t address, std::uint32_t pixel_log2, Words pixels) const {
        if (pixel_log2 == 2) {
            store(at(address), pixels);
        } else if (pixel_log2 == 1) {
            store(at(address), __builtin_convertvector(pixels, Shorts));
        } else {
            store(at(address), __builtin_convertvector(pixels, Chars));
        }
    }

private:
    using Shorts = std::uint16_t __attribute__((vector_size(8)));
    using Chars = std::uint8_t __attribute__((vector_size(4)));

    std::byte* bytes_;
    std::uint32_t mask_;
};

/// Surface bases are whole blocks: the chip has no wires for their low bits.
constexpr std::uint32_t block_address(std::uint32_t value) { return value & ~(hw::kBlockBytes - 1); }

/// The number of the 64-byte line that holds an address.
constexpr std::uint32_t line_of(std::uint32_t address) { return address / hw::kLineBytes; }

}  // namespace ochre::model
