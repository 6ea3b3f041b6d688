// Whole traces on the timed chip: the rates of docs/architecture.md, and what each setting is worth.
#include <gtest/gtest.h>

#include <functional>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using model::Config;
using model::Stats;
using Change = std::function<void(Config&)>;

Log play(const std::string& trace, const Change& change = {}, bool activity = false) {
    model::Options options;
    if (change) {
        change(options.config);
    }
    Rig rig(options, activity);
    rig.play(trace);
    return rig.log;
}

/// A micro-benchmark's first frame only loads textures and state.
Stats measure(const std::string& block, const Change& change = {}) {
    return play("micro/" + block + ".gl", change).frames.at(1);
}

double cycles(const Stats& stats) { return static_cast<double>(stats.cycles); }

struct Benchmark {
    const char* block;
    double cycles;
};

constexpr double kCyclesPerWord = 4 * 200.0 / 533;
constexpr int kQuads = 256;

class MicroBenchmark : public testing::TestWithParam<Benchmark> {};

TEST_P(MicroBenchmark, RunsAtTheRateWorkedOutByHand) {
    const Stats stats = measure(GetParam().block);
    EXPECT_NEAR(cycles(stats) / GetParam().cycles, 1, 0.05);
    EXPECT_EQ(stats.bottleneck()->name, GetParam().block);
    EXPECT_GT(stats.bottleneck()->activity().busy, 0.95 * cycles(stats));
}

INSTANTIATE_TEST_SUITE_P(Blocks, MicroBenchmark,
                         testing::Values(Benchmark{"host_bus", 8000 * 19 * kCyclesPerWord},
                                         Benchmark{"geometry", 8000 * (8 + 8 * 4)},
                                         Benchmark{"rasterizer", 512 * 32 * 12}, Benchmark{"texture", 400 * kQuads * 2},
                                         Benchmark{"palette_ram", 200 * kQuads * 5}, Benchmark{"rop", 400 * kQuads * 2},
                                         Benchmark{"memory", 100 * kQuads * 4 * 2}),
                         [](const auto& test) { return test.param.block; });

TEST(Vertices, AHitInThePostTransformCacheTakesOneCycle) {
    EXPECT_NEAR(cycles(measure("vertex_cache")) / (2048 * (4 * 40 + 2)), 1, 0.02);
    const Change none = [](Config& c) { c.cmdproc.vertex_cache_entries = 0; };
    EXPECT_NEAR(cycles(measure("vertex_cache", none)) / (2048 * 6 * 40), 1, 0.02);
}

TEST(Vertices, ArraysInHostMemoryCrossTheBusOnce) {
    const Stats stats = measure("vertex_fetch");
    EXPECT_NEAR(cycles(stats) / (8000 * 8 * kCyclesPerWord), 1, 0.05);
    EXPECT_EQ(stats.bottleneck()->name, "host_bus");
    EXPECT_EQ(counter(stats, "cmdproc", "fetched_lines"), 8000 / 2);
}

TEST(Settings, OnAFastBusTheCommandProcessorTakesAWordEachCycle) {
    const Stats stats = measure("host_bus", [](Config& c) { c.host_bus.megabytes_per_second = 4000; });
    EXPECT_NEAR(cycles(stats) / (8000 * 19), 1, 0.05);
    EXPECT_EQ(stats.bottleneck()->name, "cmdproc");
}

TEST(Settings, AShallowFifoExposesTheBusLatency) {
    const Change shallow = [](Config& c) { c.cmdproc.fifo_words = 16; };
    // Each burst of 16 words is asked for, crosses the bus and is decoded before the next is asked for.
    EXPECT_NEAR(cycles(measure("host_bus", shallow)) / (8000 * 19 / 16.0 * (60 + 16 * kCyclesPerWord + 16)), 1, 0.05);
    EXPECT_NEAR(cycles(measure("rop", shallow)) / cycles(measure("rop")), 1, 0.01) << "it has few commands";
}

TEST(Settings, SlowMemoryCostsWhereMemoryIsTheLimit) {
    const Change slow = [](Config& c) { c.memory.clock_mhz = 200; };
    EXPECT_NEAR(cycles(measure("memory", slow)) / cycles(measure("memory")), 2, 0.05);
    EXPECT_NEAR(cycles(measure("geometry", slow)) / cycles(measure("geometry")), 1, 0.01);
}

TEST(Settings, ASmallTextureCacheMissesOnEveryPass) {
    const Change small = [](Config& c) { c.texture.cache_kib = 1; };
    const Stats fits = measure("texture");
    const Stats thrashes = measure("texture", small);
    // The box samples 41 by 41 texels of level 0 and 21 by 21 of level 1, each with a wrapped row and column.
    constexpr int kLines = 12 * 12 + 7 * 7;
    EXPECT_LE(counter(fits, "texture", "cache_misses"), kLines);
    EXPECT_GE(counter(thrashes, "texture", "cache_misses"), 400 * (10 * 10 + 5 * 5));
    EXPECT_GT(cycles(thrashes), cycles(fits) + 400 * (10 * 10 + 5 * 5));
    EXPECT_EQ(measure("rop", small).cycles, measure("rop").cycles) << "it has no texture";
}

TEST(Settings, ALargeTextureCacheEndsTheMisses) {
    const Stats stats = measure("memory", [](Config& c) { c.texture.cache_kib = 128; });
    EXPECT_EQ(counter(stats, "texture", "cache_misses"), 128 * 128 * 4 / 64);
}

TEST(Settings, FewerResidentPalettesReloadOnEveryDraw) {
    const Change fewer = [](Config& c) { c.palette_ram.slots = 3; };
    const Stats resident = measure("palette_ram");
    const Stats reloading = measure("palette_ram", fewer);
    EXPECT_EQ(counter(resident, "palette_ram", "reloads"), 4);
    EXPECT_EQ(counter(reloading, "palette_ram", "reloads"), 200);
    EXPECT_GT(reloading.cycles, resident.cycles + 196 * 16 * 2) << "16 lines of 2 cycles each, at the least";
    EXPECT_EQ(measure("texture", fewer).cycles, measure("texture").cycles) << "it has no palette";
}

TEST(Settings, PortsPipesAndSamplersSetTheRates) {
    EXPECT_NEAR(cycles(measure("palette_ram", [](Config& c) { c.palette_ram.ports = 3; })) / (200 * kQuads * 3), 1,
                0.05);
    EXPECT_NEAR(cycles(measure("rop", [](Config& c) { c.core.pixel_pipes = 1; })) / (400 * kQuads * 8), 1, 0.05);
    EXPECT_NEAR(cycles(measure("texture", [](Config& c) { c.texture.samplers = 2; })) / (400 * kQuads * 4), 1, 0.05);
    EXPECT_NEAR(cycles(measure("texture", [](Config& c) { c.texture.samplers = 8; })) / (400 * kQuads), 1, 0.05);
}

TEST(Settings, GeometryOnTheHostSendsEachTriangleOverTheBus) {
    const Stats stats = measure("rasterizer", [](Config& c) { c.geometry.on_host = true; });
    EXPECT_NEAR(cycles(stats) / (512 * 32 * 25 * kCyclesPerWord), 1, 0.05);
    EXPECT_EQ(stats.bottleneck()->name, "host_bus");
}

TEST(Settings, WithVsyncAFrameLastsARefresh) {
    const Log log = play("cycle.gl", [](Config& c) { c.display.vsync = true; });
    EXPECT_EQ(log.frames.at(3).cycles, 200000000 / 60);
}

TEST(Settings, NoneChangesAFrame) {
    const Change other_chip = [](Config& c) {
        c.core = {.pixel_pipes = 1, .fill_pipes = 2};
        c.geometry.on_host = true;
        c.texture = {.samplers = 8, .cache_kib = 1, .max_misses = 1, .prefetch_depth = 2};
        c.palette_ram.slots = 1;
        c.rop = {.early_depth = true, .fast_clear = true, .color_cache_kib = 1, .max_misses = 1, .prefetch_depth = 2};
    };
    for (const char* trace : {"vault.gl", "knot.gl", "dusk.gl"}) {
        EXPECT_TRUE(play(trace).images == play(trace, other_chip).images) << trace;
    }
}

TEST(Statistics, EveryCycleOfEveryStageIsAccountedFor) {
    const Log log = play("vault.gl", {}, true);
    Stats frames;
    Stats samples;
    // One scene has palettes, and the other vertex arrays.
    for (const Log& scene : {log, play("rotunda.gl", {}, true)}) {
        for (const Stats& frame : scene.frames) {
            frames += frame;
        }
        for (const Stats& sample : scene.samples) {
            samples += sample;
        }
    }
    EXPECT_EQ(samples.cycles, frames.cycles);
    for (const model::BlockStats& block : frames.blocks) {
        for (const model::StageStats& stage : block.stages) {
            EXPECT_EQ(stage.activity.busy + stage.activity.starved + stage.activity.blocked, frames.cycles);
            EXPECT_GT(stage.activity.busy, 0) << block.name << "." << stage.name;
        }
    }
    // What the caches say they moved is what the DRAM says it served.
    EXPECT_EQ(counter(frames, "texture", "cache_misses"), counter(frames, "memory", "texture_lines"));
    EXPECT_EQ(counter(frames, "rop", "depth_write_backs") + counter(frames, "rop", "color_write_backs"),
              counter(frames, "memory", "writes"));
    EXPECT_EQ(counter(frames, "rop", "passed") + counter(frames, "rop", "depth_failed"),
              frames.fragments + frames.pixels);
    EXPECT_EQ(log.frames.back().cycles, play("vault.gl").frames.back().cycles) << "watching changes nothing";
}

TEST(FastForward, GivesTheSameFramesAndNearlyTheSameCycles) {
    const Log whole = play("cycle.gl");
    Rig rig({.first_timed_frame = 4});
    rig.play("cycle.gl");
    EXPECT_TRUE(rig.log.images == whole.images);
    EXPECT_EQ(rig.log.frames.at(2).cycles, 0);
    EXPECT_NEAR(cycles(rig.log.frames.at(4)) / cycles(whole.frames.at(4)), 1, 0.01);
    EXPECT_EQ(rig.log.frames.at(4).fragments, whole.frames.at(4).fragments);
}

}  // namespace
}  // namespace ochre::test
