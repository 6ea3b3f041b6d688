// The parts of Stats::time.
#pragma once

#include "model/common/observer.hpp"

namespace ochre::model {

/// Draws that a block bounds are in the order of kBlockNames.
enum TimePart : std::uint8_t { kClears, kUploads, kStateChanges, kSyncs, kWaitingDraws, kFirstBoundDraws };

inline constexpr std::array<Statistic, kFirstBoundDraws + kBlockNames.size()> kTimeParts{{
    {"clears", "cycles", "clears"},
    {"uploads", "cycles", "uploads and copies"},
    {"state_changes", "cycles", "state changes"},
    {"syncs", "cycles", "syncs and swaps"},
    {"draws_waiting", "cycles", "draws that wait"},
    {"draws_host_bus", "cycles", "draws bound by host_bus"},
    {"draws_cmdproc", "cycles", "draws bound by cmdproc"},
    {"draws_color_conv", "cycles", "draws bound by color_conv"},
    {"draws_geometry", "cycles", "draws bound by geometry"},
    {"draws_rasterizer", "cycles", "draws bound by rasterizer"},
    {"draws_texture", "cycles", "draws bound by texture"},
    {"draws_palette_ram", "cycles", "draws bound by palette_ram"},
    {"draws_rop", "cycles", "draws bound by rop"},
    {"draws_memory", "cycles", "draws bound by memory"},
    {"draws_display", "cycles", "draws bound by display"},
}};

}  // namespace ochre::model
