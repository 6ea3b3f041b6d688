#include "model/stats/meter.hpp"

#include "model/pipeline/datapath.hpp"

namespace ochre::model {
namespace {

void add_counters(std::vector<BlockStats>& blocks, std::string_view name, std::initializer_list<Statistic> counters) {
    const auto block = std::ranges::find(blocks, name, &BlockStats::name);
    if (block != blocks.end()) {
        block->counters.insert(block->counters.begin(), counters);
    }
}

void subtract(BlockStats& block, const BlockStats& taken) {
    for (std::size_t i = 0; i < block.stages.size(); ++i) {
        block.stages[i].activity.busy -= taken.stages[i].activity.busy;
        // The last few cycles of a wait that was still going on may have turned out to be work.
        Cycle& blocked = block.stages[i].activity.blocked;
        blocked -= std::min(blocked, taken.stages[i].activity.blocked);
    }
    for (std::size_t i = 0; i < block.queues.size(); ++i) {
        block.queues[i].entry_cycles -= taken.queues[i].entry_cycles;
    }
    for (std::size_t i = 0; i < block.counters.size(); ++i) {
        block.counters[i].value -= taken.counters[i].value;
    }
}

void fit(BlockStats& block, Cycle cycles) {
    for (StageStats& stage : block.stages) {
        Activity& activity = stage.activity;
        activity.busy = std::min(activity.busy, cycles);
        activity.blocked = std::min(activity.blocked, cycles - activity.busy);
        activity.starved = cycles - activity.busy - activity.blocked;
    }
    for (QueueStats& queue : block.queues) {
        queue.entry_cycles = std::min(queue.entry_cycles, cycles * queue.capacity);
    }
}

}  // namespace

Stats running_totals(Cycle cycles, const Counts& counts, std::vector<BlockStats> blocks) {
    const GeometryCounts& geometry = counts.geometry;
    const RasterCounts& raster = counts.rasterizer;
    add_counters(blocks, "geometry",
                 {{"vertices", "vertices", "Vertices taken", geometry.vertices},
                  {"assembled", "primitives", "Points, lines and triangles made of them", geometry.assembled},
                  {"rejected", "primitives", "Wholly outside one clip plane, or not finite", geometry.rejected},
                  {"clipped", "primitives", "Cut by a clip plane", geometry.clipped},
                  {"culled", "primitives", "Dropped for the way they face", geometry.culled},
                  {"fill_pixels", "pixels", "In the boxes of fills", geometry.fill_pixels},
                  {"clearable_pixels", "pixels", "Of those, the ones that rop.fast_clear takes or would take",
                   geometry.clearable_pixels}});
    add_counters(
        blocks, "rasterizer",
        {{"quads", "quads", "Sent on, those of fills and images included", raster.quads},
         {"empty_cycles", "cycles", "Spent on supertiles and tiles with nothing in them", raster.idle_cycles}});
    add_counters(
        blocks, "rop",
        {{"alpha_failed", "fragments", "Dropped by the alpha test", counts.rop.alpha_failed},
         {"stencil_failed", "fragments", "Dropped by the stencil test", counts.rop.stencil_failed},
         {"depth_failed", "fragments", "Dropped by the depth test", counts.rop.depth_failed},
         {"passed", "fragments", "Passed every test, pixels of fills and images included", counts.rop.passed}});
    return {cycles,
            geometry.vertices,
            raster.primitives,
            raster.fragments,
            raster.image_pixels,
            std::move(blocks),
            geometry.distorted};
}

Stats Meter::take(Stats totals) {
    totals.cycles -= taken_.cycles;
    totals.vertices -= taken_.vertices;
    totals.primitives -= taken_.primitives;
    totals.fragments -= taken_.fragments;
    totals.pixels -= taken_.pixels;
    totals.distorted -= taken_.distorted;
    for (std::size_t i = 0; i < taken_.time.size(); ++i) {
        totals.time[i].value -= taken_.time[i].value;
    }
    for (std::size_t i = 0; i < totals.blocks.size(); ++i) {
        if (!taken_.blocks.empty()) {
            subtract(totals.blocks[i], taken_.blocks[i]);
        }
        fit(totals.blocks[i], totals.cycles);
    }
    taken_ += totals;
    return totals;
}

}  // namespace ochre::model
