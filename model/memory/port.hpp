// The ports through which blocks reach device memory, one 64-byte line at a time.
#pragma once

#include <array>

#include "model/timing/link.hpp"
#include "spec/structure.hpp"

namespace ochre::model {

/// A client asks for no more lines than it has room for, so answers never wait. They come in order. A write has no
/// answer: once granted, it is seen by every later read.
struct MemoryPort {
    /// A stage that does not send the requests may ask when one left. A linkful may leave, and another be sent, before
    /// it looks again.
    static constexpr std::uint32_t kRememberedLinkfuls = 2;

    MemoryPort(Scheduler& scheduler, std::string_view name, std::string_view answers_name,
               std::uint32_t reads_in_flight)
        : requests(scheduler, "memory", name, structure::kPortDepth, 1, kRememberedLinkfuls),
          answers(scheduler, "memory", answers_name, std::max(reads_in_flight, 1U)),
          writes(reads_in_flight == 0) {}

    LinkOf<std::uint32_t> requests;
    Link answers;
    bool writes;
    std::uint32_t clear_value = 0;  ///< The data of the requests for a fast clear that it holds.
};

/// The display comes first, within structure::kDisplayRun; the others take turns in this order.
enum PortNumber : std::uint8_t {
    kDisplayPort,
    kCmdprocPort,
    kTexturePort,
    kPalettePort,
    kDepthReadPort,
    kDepthWritePort,
    kColorReadPort,
    kColorWritePort,
    kVertexPort,
    kPorts
};

using MemoryPorts = std::array<MemoryPort, kPorts>;

}  // namespace ochre::model
