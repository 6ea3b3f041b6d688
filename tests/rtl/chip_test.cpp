// Random command streams on the whole chip.
#include "spec/layout.hpp"
#include "tests/rtl/each_build.hpp"

namespace ochre::test {
namespace {

constexpr double kLongestRead = 100;  // Cycles.

class Chip : public EachBuild {
protected:
    static cosim::CheckResult run(const cosim::CheckOptions& chosen, std::uint32_t stream, std::uint32_t steps) {
        Bench bench(chosen, stream);
        Stimulus(bench, stream).run(Stimulus::all_actions(), steps);
        return bench.finish();
    }

    static void expect_same_cycles(const cosim::CheckResult& result) {
        const auto& [model, rtl] = result.stats;
        EXPECT_EQ(model.cycles, rtl.cycles);
        EXPECT_EQ(result.frame_cycles[0], result.frame_cycles[1]);
        for (std::size_t i = 0; i < model.blocks.size(); ++i) {
            EXPECT_EQ(model.blocks[i].activity().busy, rtl.blocks[i].activity().busy) << model.blocks[i].name;
            expect_same_figures(model.blocks[i], rtl.blocks[i]);
        }
    }

    static void expect_same_figures(const model::BlockStats& model, const model::BlockStats& rtl) {
        ASSERT_EQ(model.counters.size(), rtl.counters.size());
        for (std::size_t i = 0; i < model.counters.size(); ++i) {
            EXPECT_EQ(model.counters[i].value, rtl.counters[i].value) << model.name << "." << model.counters[i].name;
        }
        ASSERT_EQ(model.queues.size(), rtl.queues.size());
        for (std::size_t i = 0; i < model.queues.size(); ++i) {
            // The model has not yet counted the lines that the display has in flight at the end.
            const double uncounted = model.name == "display" ? model.queues[i].capacity * kLongestRead : 0;
            EXPECT_NEAR(model.queues[i].entry_cycles, rtl.queues[i].entry_cycles, uncounted)
                << model.name << "." << model.queues[i].name;
        }
    }
};

TEST_P(Chip, AgreesInBitsAndCycles) {
    const cosim::CheckResult result = run(options(), seed(), 400);
    for (const auto& [channel, count] : result.channels) EXPECT_GT(count, 0) << channel;
    EXPECT_GT(result.display_pixels, 0);
    EXPECT_EQ(result.stats[0].fragments, result.stats[1].fragments);
    EXPECT_EQ(result.stats[0].pixels, result.stats[1].pixels);
    expect_same_cycles(result);
}

TEST_P(Chip, AgreesInCyclesWithSlowMemoryAndVsync) {
    cosim::CheckOptions chosen = options();
    chosen.config.memory.bus_bits = 32;
    chosen.config.memory.latency_cycles = 40;
    chosen.config.display.vsync = true;
    expect_same_cycles(run(chosen, seed() + 10, 80));
}

TEST_P(Chip, AgreesInCyclesOnSwapIntervals) {
    cosim::CheckOptions chosen = options();
    chosen.config.display.vsync = true;
    Bench bench(chosen, seed());
    Stimulus(bench, seed()).show(hw::Format::kRgb565, 16, 16);
    using hw::packet::Swap;
    for (const Swap swap : {Swap{.skipped_blanks = 2}, Swap{.immediate = true}, Swap{.skipped_blanks = 1}, Swap{}}) {
        bench.send({swap.header()});
    }
    expect_same_cycles(bench.finish());
}

TEST_P(Chip, AgreesInCyclesOnFetchedVertices) {
    Bench bench(options(), seed());
    Stimulus(bench, seed()).run({&Stimulus::arrays, &Stimulus::arrays, &Stimulus::events, &Stimulus::copy}, 200);
    expect_same_cycles(bench.finish());
}

TEST_P(Chip, AgreesInCyclesOnTheRasterizersBacklogs) {
    cosim::CheckOptions chosen = options();
    chosen.blocks = cosim::parse_blocks("rasterizer");
    Bench bench(chosen, seed());
    Stimulus(bench, seed()).run({&Stimulus::raster_backlog, &Stimulus::odd_triangles, &Stimulus::long_slivers}, 90);
    expect_same_cycles(bench.finish());
}

TEST_P(Chip, AgreesInCyclesOnTextures) {
    using S = Stimulus;
    Bench bench(options(), seed());
    S(bench, seed())
        .run({&S::texture_state, &S::texture_state, &S::triangles, &S::triangles, &S::texture_register_between_fills,
              &S::events},
             200);
    expect_same_cycles(bench.finish());
}

TEST_P(Chip, AgreesInCyclesOnClearsAndHandovers) {
    Bench bench(options(), seed());
    Stimulus(bench, seed())
        .run({&Stimulus::clear_and_draw, &Stimulus::alternate_tests, &Stimulus::raster_state, &Stimulus::swap}, 120);
    expect_same_cycles(bench.finish());
}

TEST_P(Chip, ClearsWrapRoundTheEndOfMemory) {
    cosim::CheckOptions chosen = options();
    chosen.config.memory.size_mib = 2;
    Bench bench(chosen, seed());
    const auto set = [&](std::uint32_t address, Words values) {
        values.insert(values.begin(), hw::packet::SetRegisters{address}.header(values.size()));
        bench.send(values);
    };
    set(hw::reg::kScissorMax, {hw::ScissorMax{64, 16}.pack()});
    set(hw::reg::kColorControl, {hw::ColorControl{.targets = 1}.pack(), 0xFFFFFFFF, 4, 0, (2 << 20) - hw::kBlockBytes});
    set(hw::reg::kFillColor, {0x12345678, 0, 0});
    bench.send({hw::packet::Sync{}.header()});
    bench.send({hw::packet::Download{}.header(), 0, Bench::kDownloads, 64});
    const cosim::CheckResult result = bench.finish();
    EXPECT_GT(result.host_writes, 0);
    expect_same_cycles(result);
}

TEST_P(Chip, CountsTheSameUnderruns) {
    Bench bench(options(), seed());
    Stimulus stimulus(bench, seed());
    stimulus.show(hw::Format::kRgba8888, 1024, 1024);
    stimulus.run({&Stimulus::fill, &Stimulus::download}, 20);
    const cosim::CheckResult result = bench.finish();
    const auto& counters = result.stats[1].blocks.back().counters;
    EXPECT_GT(std::ranges::find(counters, "underruns", &model::Statistic::name)->value, 0);
    expect_same_cycles(result);
}

TEST_P(Chip, AgreesInBitsUnderStalls) {
    cosim::CheckOptions chosen = options();
    chosen.stall_seed = seed();
    const cosim::CheckResult result = run(chosen, seed() + 20, 200);
    EXPECT_GT(result.stats[1].cycles, result.stats[0].cycles);
}

TEST_P(Chip, AnyMixOfBlocksKeepsTheCycles) {
    for (const char* blocks : {"cmdproc,rasterizer,rop,display", "color_conv,texture,memory"}) {
        SCOPED_TRACE(blocks);
        cosim::CheckOptions chosen = options();
        chosen.blocks = cosim::parse_blocks(blocks);
        expect_same_cycles(run(chosen, seed() + 30, 60));
    }
}

// Whatever a reset fails to clear shows in the work that relies on reset values.
TEST_P(Chip, ResetReturnsEveryRegisterToZero) {
    Bench bench(options(), seed());
    Stimulus stimulus(bench, seed());
    stimulus.run({&Stimulus::transfer_state, &Stimulus::display_palette, &Stimulus::attributes}, 30);
    for (const Stimulus::Action state : {&Stimulus::texture_state, &Stimulus::rop_state, &Stimulus::raster_state}) {
        stimulus.run({&Stimulus::texture_state, &Stimulus::rop_state, &Stimulus::raster_state, &Stimulus::swap}, 12);
        bench.settle();
        bench.check.write_register(hw::host::kControl, hw::host::Control{.reset = true}.pack());
        bench.start();
        bench.send({hw::packet::Vertices{2}.header(2), 1, 2});
        (stimulus.*state)();
        stimulus.show(hw::Format::kIndex8, 32, 32);
        stimulus.image();
        stimulus.fill();
        bench.send({hw::packet::SetRegisters{hw::reg::kScissorMax}.header(1), hw::ScissorMax{16, 64}.pack()});
        stimulus.fill();
    }
    const cosim::CheckResult result = bench.finish();
    EXPECT_GT(result.display_pixels, 0);
    expect_same_cycles(result);
}

OCHRE_FOR_EACH_BUILD(Chip);

}  // namespace
}  // namespace ochre::test
