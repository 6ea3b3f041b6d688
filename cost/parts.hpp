// The RTL's size for any configuration, from the table that scripts/cost-table measures.
#pragma once

#include <string_view>
#include <vector>

#include "model/common/config.hpp"

namespace ochre::cost {

/// In the library of docs/timing.md.
struct Figures {
    double logic_mm2 = 0;
    double clock_pj = 0;   ///< To clock every flip-flop once.
    double toggle_pj = 0;  ///< To change every net once.
    double ram_bits = 0;   ///< A RAM counts once for each of its read ports.
    double ram_reads = 0;  ///< To read every RAM once, in reads of 64 bits from 8 KiB.
};

/// All instances of a module that differ only in an index, without their children.
struct Part {
    std::string_view path;  ///< "u_rop.u_color.g_lane[].u_lane"
    Figures figures;
};

/// The longest path of the default configuration.
double measured_delay_ns();

/// For one quad pipe of four pixels and four samplers.
std::vector<Part> parts_of(const model::Config& config);

}  // namespace ochre::cost
