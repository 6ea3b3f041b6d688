// What the decoder tells the time budget of the packets from one mark, sync or swap to the next.
#pragma once

#include <array>

#include "model/tokens/work_queue.hpp"
#include "spec/layout.hpp"

namespace ochre::model {

struct Stretch {
    bool draws = false;
    bool fills = false;
    bool transfers = false;  ///< Uploads, copies or downloads pixels.
    bool syncs = false;      ///< Ends in a sync or a swap.
    std::uint32_t state_packets = 0;
    std::array<std::uint32_t, static_cast<std::size_t>(hw::Block::kEvent) + 1> writes{};  ///< By their owners.
};

struct Stretches {
    Stretch open;
    WorkQueue<Stretch> ended;
};

constexpr bool ends_stretch(std::uint32_t event) {
    return event == hw::reg::kEventMark || event == hw::reg::kEventSync || event == hw::reg::kEventSwap;
}

}  // namespace ochre::model
