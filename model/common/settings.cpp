#include "model/common/settings.hpp"

#include <fmt/core.h>

#include <bit>

#include "model/common/quad_pipes.hpp"
#include "spec/draw.hpp"
#include "spec/layout.hpp"

namespace ochre::model {
namespace {

#define SETTING(member, kind, min, max, unit, meaning)                                                                  \
    Setting {                                                                                                           \
#member, Setting::Kind::kind, min, max, unit, meaning,                                                          \
            [](const Config&                                                                                            \
                   config) { return static_cast<std::uint32_t>(config.member); },                                       \
                                                                               [](Config & config,                      \
                                                                                  std::uint32_t                         \
                                                                                      value) { config.member = value; } \
    }

const Setting kSettings[] = {
    SETTING(core.clock_mhz, kNumber, 1, 4000, "MHz", "Clock of every block but the DRAM."),
    SETTING(core.pixel_pipes, kPowerOfTwo, 1, 16, "pixels/cycle",
            "Covered pixels that the rasterizer and ROP take. 8 and 16 are two and four quad pipes."),
    SETTING(core.fill_pipes, kPowerOfTwo, 1, 16, "pixels/cycle", "The same for fills and images."),
    SETTING(host_bus.megabytes_per_second, kNumber, 8, 1000000, "MB/s", "Rate at which commands cross the bus."),
    SETTING(host_bus.latency_cycles, kNumber, 1, 10000, "cycles", "From a read request to its first word."),
    SETTING(cmdproc.fifo_words, kPowerOfTwo, 16, 65536, "words",
            "Depth of each command FIFO: one for the ring, one for indirect buffers."),
    SETTING(cmdproc.queue_depth, kNumber, 2, 4096, "tokens", "Queue from cmdproc to color_conv."),
    SETTING(cmdproc.vertex_cache_entries, kNumber, 0, hw::kMaxCachedVertices, "vertices",
            "Size of the post-transform cache; 0 for none."),
    SETTING(cmdproc.fetch_cache_lines, kPowerOfTwo, 2, 256, "lines", "Size of the cache of vertex arrays."),
    SETTING(cmdproc.prefetch_depth, kNumber, 2, 4096, "tokens", "Queue from its tags to its data that hides misses."),
    SETTING(color_conv.queue_depth, kNumber, 2, 4096, "tokens", "Queue from color_conv to geometry."),
    SETTING(geometry.on_host, kFlag, 0, 1, "",
            "The host decodes, converts and transforms, at the geometry rates; only its output crosses the bus."),
    SETTING(geometry.transform_cycles, kNumber, 1, 1000, "cycles", "To transform a vertex."),
    SETTING(geometry.light_cycles, kNumber, 0, 1000, "cycles", "More for each light on each lit side of a vertex."),
    SETTING(geometry.texgen_cycles, kNumber, 0, 1000, "cycles", "More for each unit that generates coordinates."),
    SETTING(geometry.clip_cycles, kNumber, 0, 1000, "cycles", "For each plane that cuts a primitive."),
    SETTING(geometry.latency_cycles, kNumber, 1, 1000, "cycles", "Pipeline depth of the geometry block."),
    SETTING(geometry.queue_depth, kNumber, 2, 4096, "primitives", "Queue from geometry to the rasterizer."),
    SETTING(rasterizer.setup_cycles, kNumber, 1, 1000, "cycles", "To set up a triangle or line."),
    SETTING(rasterizer.texture_setup_cycles, kNumber, 0, 1000, "cycles", "More setup if it has texture coordinates."),
    SETTING(rasterizer.start_cycles, kNumber, 0, 1000, "cycles", "Lost by the walker before each triangle or line."),
    SETTING(rasterizer.tile_cycles, kNumber, 0, 1000, "cycles", "Lost by it on each 4x4 tile of one."),
    SETTING(rasterizer.queue_depth, kNumber, 2, 4096, "quads", "Queue from the rasterizer to the texture block."),
    SETTING(texture.samplers, kPowerOfTwo, 1, 32, "samples/cycle",
            "Texture units: bilinear samples filtered. With 8 in a quad pipe, both levels of a quad share a cycle."),
    SETTING(texture.cache_kib, kPowerOfTwo, 1, 4096, "KiB", "Size of the texture cache."),
    SETTING(texture.cache_ways, kPowerOfTwo, 1, 16, "ways", "Associativity of each of its four banks."),
    SETTING(texture.max_misses, kNumber, 1, 256, "lines", "Texture misses in flight."),
    SETTING(texture.prefetch_depth, kNumber, 2, 4096, "gathers", "Queue from tags to data that hides misses."),
    SETTING(texture.queue_depth, kNumber, 2, 4096, "quads", "Queue from the texture block to the ROP."),
    SETTING(palette_ram.slots, kNumber, 1, 256, "pages", "Resident palette pages, of 256 entries each."),
    SETTING(palette_ram.banks, kPowerOfTwo, 1, 16, "banks", "Banks, chosen by an index's low bits."),
    SETTING(palette_ram.ports, kNumber, 1, 16, "ports", "Different entries that a bank reads in a cycle."),
    SETTING(rop.early_depth, kFlag, 0, 1, "", "Test depth and stencil before texturing, while there is no alpha test."),
    SETTING(rop.fast_clear, kFlag, 0, 1, "", "A clear sets a flag for each line; flagged lines cost no DRAM reads."),
    SETTING(rop.blend_cycles, kNumber, 1, 8, "cycles", "Cost of a color write that needs the stored pixel."),
    SETTING(rop.color_cache_kib, kPowerOfTwo, 1, 4096, "KiB", "Size of the color cache."),
    SETTING(rop.depth_cache_kib, kPowerOfTwo, 1, 4096, "KiB", "Size of the depth and stencil cache."),
    SETTING(rop.cache_ways, kPowerOfTwo, 1, 16, "ways", "Associativity of both."),
    SETTING(rop.max_misses, kNumber, 1, 256, "lines", "Misses in flight in each."),
    SETTING(rop.prefetch_depth, kNumber, 2, 4096, "quads", "Queue from tags to data in each."),
    SETTING(memory.size_mib, kPowerOfTwo, 1, 2048, "MiB", "Device memory."),
    SETTING(memory.clock_mhz, kNumber, 1, 8000, "MHz", "DRAM clock; the bus moves one word each clock."),
    SETTING(memory.channels, kPowerOfTwo, 1, 8, "channels", "Independent channels, interleaved by 1 KiB memory tile."),
    SETTING(memory.bus_bits, kPowerOfTwo, 16, 512, "bits", "Width of each channel."),
    SETTING(memory.banks, kPowerOfTwo, 1, 64, "banks", "Banks of each channel, each with one open row."),
    SETTING(memory.row_bytes, kPowerOfTwo, 1024, 65536, "bytes", "Size of a row."),
    SETTING(memory.cas_clocks, kNumber, 0, 1000, "DRAM clocks", "From a read command to its data."),
    SETTING(memory.activate_clocks, kNumber, 0, 1000, "DRAM clocks", "To open a row."),
    SETTING(memory.precharge_clocks, kNumber, 0, 1000, "DRAM clocks", "To close a row."),
    SETTING(memory.turnaround_clocks, kNumber, 0, 1000, "DRAM clocks", "Gap between a read and a write, either way."),
    SETTING(memory.refresh_interval_clocks, kNumber, 0, 1000000, "DRAM clocks", "Between refreshes; 0 for none."),
    SETTING(memory.refresh_clocks, kNumber, 0, 10000, "DRAM clocks", "Length of a refresh, which closes all rows."),
    SETTING(memory.latency_cycles, kNumber, 1, 10000, "cycles", "Added to each read by the controller and pads."),
    SETTING(memory.queue_depth, kNumber, 1, 256, "requests", "Granted requests waiting for the data bus."),
    SETTING(memory.grant_run, kNumber, 1, 256, "requests", "Grants in a row to one port while others wait."),
    SETTING(display.refresh_hz, kNumber, 0, 1000, "Hz", "Frames scanned out each second; 0 for none."),
    SETTING(display.vsync, kFlag, 0, 1, "", "A swap waits for the next vertical blank."),
    SETTING(host.call_ns, kNumber, 0, 1000000, "ns", "The host's time for each call of a trace."),
    SETTING(host.word_ns, kNumber, 0, 1000000, "ns", "The host's time for each word that it puts in the ring."),
    SETTING(process.node_nm, kNumber, 45, 500, "nm",
            "The process that area, energy and the RTL's delay are scaled to."),
};

#undef SETTING

std::optional<std::string> range_problem(const Setting& setting, std::uint32_t value) {
    const bool power_of_two = setting.kind == Setting::Kind::kPowerOfTwo;
    if (value >= setting.min && value <= setting.max && (!power_of_two || std::has_single_bit(value))) {
        return std::nullopt;
    }
    return fmt::format("{} is {}; expected {} from {} to {}", setting.key, value,
                       power_of_two ? "a power of two" : "a number", setting.min, setting.max);
}

/// For a width that the quad pipes share.
std::optional<std::string> share_problem(const Config& config, std::string_view key, std::uint32_t value,
                                         std::uint32_t most_in_pipe) {
    const std::uint32_t pipes = quad_pipes(config);
    if (value >= pipes && value <= pipes * most_in_pipe) {
        return std::nullopt;
    }
    return fmt::format("{} is {}; with core.pixel_pipes = {}, expected a power of two from {} to {}", key, value,
                       config.core.pixel_pipes, pipes, pipes * most_in_pipe);
}

}  // namespace

std::span<const Setting> settings() { return kSettings; }

std::optional<std::string> config_problem(const Config& config) {
    for (const Setting& setting : kSettings) {
        if (auto problem = range_problem(setting, setting.get(config))) {
            return problem;
        }
    }
    if (auto problem = share_problem(config, "core.fill_pipes", config.core.fill_pipes, kQuadPixels)) {
        return problem;
    }
    if (auto problem = share_problem(config, "texture.samplers", config.texture.samplers, kMaxSamplersInPipe)) {
        return problem;
    }
    const std::uint32_t lines_in_bank = config.texture.cache_kib * 1024 / hw::kLineBytes / 4;
    if (config.texture.cache_ways > lines_in_bank) {
        return fmt::format("texture.cache_ways is {}, but with texture.cache_kib = {} a bank has only {} lines",
                           config.texture.cache_ways, config.texture.cache_kib, lines_in_bank);
    }
    const Config::Memory& memory = config.memory;
    if (memory.refresh_interval_clocks != 0 && memory.refresh_clocks * 2 > memory.refresh_interval_clocks) {
        return fmt::format("memory.refresh_clocks is {}; expected at most half of memory.refresh_interval_clocks, {}",
                           memory.refresh_clocks, memory.refresh_interval_clocks);
    }
    if (config.display.vsync && config.display.refresh_hz == 0) {
        return "display.vsync is on, but display.refresh_hz is 0: no vertical blank would come";
    }
    return std::nullopt;
}

}  // namespace ochre::model
