// What the command processor's arithmetic tells its timing.
#pragma once

#include <cstdint>

namespace ochre::model {

/// One step of the decoder, which takes a cycle for each word it consumes, and at least one.
struct DecodeWork {
    enum class Kind : std::uint8_t {
        kQuiet,         ///< Sends nothing.
        kToken,         ///< Sends a token.
        kSync,          ///< Sends a token and waits until it retires.
        kPaletteSync,   ///< The same, for the sake of a changed palette.
        kCall,          ///< Starts an indirect buffer of `value` words at `address`.
        kReadLine,      ///< Reads line `value` of device memory and waits for it.
        kDownloadLine,  ///< The same, and then writes it to the host.
        kDraw,          ///< Starts the vertex fetcher, whose steps are the rest.
        kAskIndices,    ///< Asks for line `value`, of indices.
        kAwaitIndices,  ///< The next index is in the oldest of those lines. It takes no cycle of its own.
        kReuse,         ///< Sends the token of a hit in the post-transform cache.
        kGather,        ///< Takes an attribute, or part of one, from line `value`.
    };

    bool syncs() const { return kind == Kind::kSync || kind == Kind::kPaletteSync; }

    Kind kind = Kind::kQuiet;
    bool starts_packet : 1 = false;  ///< The first word consumed is `header`.
    bool in_host : 1 = false;        ///< The line is in host memory.
    bool misses : 1 = false;         ///< The fetch cache does not have it.
    bool straddles : 1 = false;      ///< The attribute goes on in the next line, so no token is sent yet.
    bool ends_vertex : 1 = false;
    std::uint16_t words = 0;
    std::uint32_t header = 0;
    std::uint32_t value = 0;
    std::uint32_t address = 0;
};

}  // namespace ochre::model
