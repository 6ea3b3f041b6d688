// The flags of fast clears, and how the ROP asks for them to be set.
#pragma once

#include <optional>
#include <vector>

#include "spec/layout.hpp"
#include "spec/structure.hpp"

namespace ochre::model {

inline constexpr std::uint32_t kLinesInBlock = hw::kBlockBytes / hw::kLineBytes;

/// A word is cleared in two parts, so that a clear of depth can keep the stencil values. Other formats have both.
enum Planes : std::uint8_t { kNoPlane, kDepthPlane, kStencilPlane, kBothPlanes };

constexpr std::uint32_t bits_of(Planes planes) {
    return ((planes & kDepthPlane) != 0 ? 0x00FFFFFF : 0) | ((planes & kStencilPlane) != 0 ? 0xFF000000 : 0);
}

/// The clear of a block. It is a write to the last lines of the address space, which no surface reaches.
struct ClearRequest {
    static constexpr std::uint32_t kWindow = ~0U / hw::kLineBytes + 1 - structure::kClearTableBlocks * kLinesInBlock;

    /// What a write to this line asks for.
    static std::optional<ClearRequest> of(std::uint32_t line) {
        if (line < kWindow) {
            return std::nullopt;
        }
        return ClearRequest{(line - kWindow) / kLinesInBlock, static_cast<Planes>(line & kBothPlanes)};
    }

    std::uint32_t line() const { return kWindow + block * kLinesInBlock + planes; }

    std::uint32_t block;
    Planes planes;
};

/// The planes of each line that hold the value of a clear, and not what the DRAM has.
class ClearTable {
public:
    explicit ClearTable(std::uint64_t memory_bytes) : line_mask_(memory_bytes / hw::kLineBytes - 1) {}

    void set(ClearRequest request) {
        for (std::uint32_t i = 0; i < kLinesInBlock; ++i) {
            flags_[(request.block * kLinesInBlock + i) & line_mask_] |= request.planes;
        }
    }

    /// Returns the line's flags, which a write drops.
    Planes access(std::uint32_t line, bool write) {
        const std::uint32_t place = line & line_mask_;
        if (place >= flags_.size()) {
            return kNoPlane;
        }
        const auto planes = static_cast<Planes>(flags_[place]);
        flags_[place] = write ? kNoPlane : planes;
        return planes;
    }

private:
    std::uint32_t line_mask_;
    std::vector<std::uint8_t> flags_ = std::vector<std::uint8_t>(structure::kClearTableBlocks * kLinesInBlock);
};

}  // namespace ochre::model
