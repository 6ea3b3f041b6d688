// What `--check` and `--empty-draws` print of the draws that make no pixel.
#pragma once

#include <string>
#include <vector>

#include "model/common/observer.hpp"

namespace ochre::cli {

/// "frame 0, after mark 3: no pixel, culled: 2 of 2 primitives; ..."
std::string empty_draw_line(const model::EmptyDraw& draw);

/// Correct programs make such draws by the thousand, so they are no warnings, and each cause gets one entry.
class EmptyDrawTally {
public:
    void add(const model::EmptyDraw& draw);

    /// For the summary; nothing if there was no such draw.
    std::string lines() const;

private:
    struct Cause {
        model::EmptyDraw first;
        std::uint64_t draws = 0;
    };

    std::vector<Cause> causes_;
};

}  // namespace ochre::cli
