// The output stream of cmdproc, color_conv, geometry, rasterizer, texture or rop, which extensions may change.
#pragma once

#include <optional>

#include "model/timing/link.hpp"

namespace ochre::model {

class Boundary {
public:
    struct Change {
        bool plain_queue = false;  ///< The sender is of another design, with its own pipeline registers.
        std::string_view inserted_block;
        std::uint32_t inserted_depth = 0;
    };

    Boundary(Scheduler& scheduler, std::string_view sender, std::uint32_t depth, std::uint32_t latency,
             const Change& change)
        : first_(scheduler, sender, "out", depth, change.plain_queue ? 1 : latency) {
        if (!change.inserted_block.empty()) {
            after_inserted_.emplace(scheduler, change.inserted_block, "out", change.inserted_depth).set_follows(sender);
        }
    }

    Link& from_sender() { return first_; }
    Link& to_receiver() { return after_inserted_ ? *after_inserted_ : first_; }

private:
    Link first_;
    std::optional<Link> after_inserted_;
};

}  // namespace ochre::model
