// The chip's parameters. model/common/settings.hpp gives each its name, unit, range and meaning.
#pragma once

#include <cstdint>

namespace ochre::model {

struct Config {
    struct Core {
        std::uint32_t clock_mhz = 200;
        std::uint32_t pixel_pipes = 4;
        std::uint32_t fill_pipes = 4;
    } core;

    struct HostBus {
        std::uint32_t megabytes_per_second = 533;
        std::uint32_t latency_cycles = 60;
    } host_bus;

    struct Cmdproc {
        std::uint32_t fifo_words = 256;
        std::uint32_t queue_depth = 8;
        std::uint32_t vertex_cache_entries = 16;
        std::uint32_t fetch_cache_lines = 32;
        std::uint32_t prefetch_depth = 64;
    } cmdproc;

    struct ColorConv {
        std::uint32_t queue_depth = 16;
    } color_conv;

    struct Geometry {
        bool on_host = false;
        std::uint32_t transform_cycles = 8;
        std::uint32_t light_cycles = 4;
        std::uint32_t texgen_cycles = 4;
        std::uint32_t clip_cycles = 16;
        std::uint32_t latency_cycles = 16;
        std::uint32_t queue_depth = 16;
    } geometry;

    struct Rasterizer {
        std::uint32_t setup_cycles = 12;
        std::uint32_t texture_setup_cycles = 0;
        std::uint32_t start_cycles = 0;
        std::uint32_t tile_cycles = 0;
        std::uint32_t queue_depth = 8;
    } rasterizer;

    struct Texture {
        std::uint32_t samplers = 4;
        std::uint32_t cache_kib = 16;
        std::uint32_t cache_ways = 4;
        std::uint32_t max_misses = 16;
        std::uint32_t prefetch_depth = 32;
        std::uint32_t queue_depth = 8;
    } texture;

    struct PaletteRam {
        std::uint32_t slots = 4;
        std::uint32_t banks = 4;
        std::uint32_t ports = 2;
    } palette_ram;

    struct Rop {
        bool early_depth = false;
        bool fast_clear = false;
        std::uint32_t blend_cycles = 2;
        std::uint32_t color_cache_kib = 8;
        std::uint32_t depth_cache_kib = 8;
        std::uint32_t cache_ways = 4;
        std::uint32_t max_misses = 8;
        std::uint32_t prefetch_depth = 32;
    } rop;

    struct Memory {
        std::uint32_t size_mib = 128;
        std::uint32_t clock_mhz = 400;
        std::uint32_t channels = 1;
        std::uint32_t bus_bits = 128;
        std::uint32_t banks = 8;
        std::uint32_t row_bytes = 2048;
        std::uint32_t cas_clocks = 6;
        std::uint32_t activate_clocks = 6;
        std::uint32_t precharge_clocks = 6;
        std::uint32_t turnaround_clocks = 2;
        std::uint32_t refresh_interval_clocks = 3120;
        std::uint32_t refresh_clocks = 28;
        std::uint32_t latency_cycles = 8;
        std::uint32_t queue_depth = 4;
        std::uint32_t grant_run = 4;
    } memory;

    struct Display {
        std::uint32_t refresh_hz = 60;
        bool vsync = false;
    } display;

    /// The processor that runs the driver in the ochre command. A Device leaves that to its platform.
    struct Host {
        std::uint32_t call_ns = 0;
        std::uint32_t word_ns = 0;
    } host;

    /// It changes no cycle, only what the chip is said to cost.
    struct Process {
        std::uint32_t node_nm = 90;
    } process;
};

}  // namespace ochre::model
