// A bench for each block: it alone is RTL, every port of it is held up at random, and the stimulus is aimed at it. Any
// difference from the model throws, and so fails the test.
#include "tests/rtl/each_build.hpp"

namespace ochre::test {
namespace {

using S = Stimulus;

class Block : public EachBuild {
protected:
    static cosim::CheckOptions alone(std::string_view block) {
        cosim::CheckOptions chosen = options();
        chosen.blocks = cosim::parse_blocks(block);
        chosen.stall_seed = seed();
        return chosen;
    }

    static cosim::CheckResult run(std::string_view block, const std::vector<S::Action>& actions, std::uint32_t steps) {
        Bench bench(alone(block), seed());
        Stimulus(bench, seed()).run(actions, steps);
        return bench.finish();
    }
};

TEST_P(Block, Cmdproc) {
    Bench bench(alone("cmdproc"), seed());
    Stimulus(bench, seed())
        .run({&S::attributes, &S::image, &S::copy, &S::download, &S::events, &S::transfer_state}, 600);
    const cosim::CheckResult result = bench.finish();
    EXPECT_GE(bench.ring_wraps(), 3);
    EXPECT_GT(compared(result, "cmdproc_reads"), 200);
    EXPECT_GT(result.host_writes, 100);
}

TEST_P(Block, VertexFetcher) {
    EXPECT_GT(compared(run("cmdproc", {&S::arrays, &S::arrays, &S::attributes, &S::events}, 200), "vertex_reads"), 200);
}

TEST_P(Block, ColorConv) {
    EXPECT_GT(
        compared(run("color_conv", {&S::attributes, &S::transfer_state, &S::image, &S::image}, 1000), "converted"),
        20000);
}

TEST_P(Block, Rasterizer) {
    const auto result =
        run("rasterizer", {&S::raster_state, &S::triangles, &S::odd_triangles, &S::odd_triangles, &S::lines_and_points},
            400);
    EXPECT_GT(result.stats[1].fragments, 30000);
    EXPECT_EQ(result.stats[1].fragments, result.stats[0].fragments);
    EXPECT_EQ(result.stats[1].primitives, result.stats[0].primitives);
}

TEST_P(Block, RasterizerAttributesAndBacklogs) {
    const auto result = run(
        "rasterizer",
        {&S::raster_state, &S::mapped_primitives, &S::mapped_primitives, &S::raster_backlog, &S::long_slivers}, 200);
    EXPECT_GT(result.stats[1].fragments, 30000);
}

TEST_P(Block, Texture) {
    const auto result = run("texture",
                            {&S::texture_state, &S::texture_state, &S::texture_state, &S::raster_state, &S::triangles,
                             &S::triangles, &S::lines_and_points, &S::texture_register_between_fills, &S::bare_texels},
                            1000);
    EXPECT_GT(compared(result, "texture_reads"), 200);
}

TEST_P(Block, PaletteRam) {
    const auto result =
        run("palette_ram", {&S::paletted_texture_state, &S::triangles, &S::triangles, &S::change_palette}, 120);
    EXPECT_GT(compared(result, "lookups"), 5000);
    EXPECT_GT(compared(result, "palette_reads"), 200);
}

TEST_P(Block, Rop) {
    const auto result =
        run("rop",
            {&S::rop_state, &S::rop_state, &S::rop_state, &S::triangles, &S::triangles, &S::blended_stack, &S::fill,
             &S::download, &S::raster_state, &S::stencil_limits, &S::blend_equations, &S::report_samples},
            500);
    for (const char* port : {"depth_reads", "depth_writes", "color_reads", "color_writes", "tested", "blended"}) {
        EXPECT_GT(compared(result, port), 300) << port;
    }
}

TEST_P(Block, RopSharesTheDepthBufferAndClears) {
    const auto result = run("rop", {&S::alternate_tests, &S::clear_and_draw, &S::raster_state, &S::events}, 150);
    EXPECT_GT(compared(result, "tested"), 3000);
}

// The arbiter alone has the values of the model's clears. With the ROP, it has the data of writes as well.
TEST_P(Block, MemoryAnswersForClearedLines) {
    for (const char* blocks : {"memory,cmdproc", "memory,rop,cmdproc"}) {
        SCOPED_TRACE(blocks);
        const auto result = run(blocks, {&S::clear_and_draw, &S::clear_and_draw, &S::raster_state}, 120);
        const auto memory = std::ranges::find(result.stats[1].blocks, "memory", &model::BlockStats::name);
        for (const char* counter : {"cleared_blocks", "cleared_lines"}) {
            const auto value = std::ranges::find(memory->counters, counter, &model::Statistic::name)->value;
            EXPECT_EQ(value > 100, options().config.rop.fast_clear) << counter << " is " << value;
        }
    }
}

TEST_P(Block, Memory) {
    const auto result = run("memory", S::all_actions(), 150);
    for (const char* port :
         {"cmdproc_reads", "vertex_reads", "texture_reads", "palette_reads", "color_reads", "color_writes"}) {
        EXPECT_GT(compared(result, port), 0) << port;
    }
}

// The display wants 4 MB a refresh, and so every grant.
TEST_P(Block, MemoryHoldsBackAGreedyDisplay) {
    cosim::CheckOptions chosen = alone("memory");
    chosen.stall_seed = 0;
    Bench bench(chosen, seed());
    Stimulus stimulus(bench, seed());
    stimulus.show(hw::Format::kRgba8888, 1024, 1024);
    stimulus.run({&S::fill, &S::download}, 20);
    const cosim::CheckResult result = bench.finish();
    EXPECT_GT(compared(result, "color_writes"), 0);
    EXPECT_EQ(result.stats[0].cycles, result.stats[1].cycles);
}

// The fills make time pass, so the scissor box has to change too: the first one may be empty.
TEST_P(Block, Display) {
    const auto result =
        run("display", {&S::swap, &S::display_palette, &S::fill, &S::fill, &S::events, &S::rop_state, &S::raster_state},
            240);
    EXPECT_GT(result.display_pixels, 2000);
}

// With vsync, a swap of the same shape waits until the refresh that the first one began has been fetched.
TEST_P(Block, DisplayShowsAWholeRefresh) {
    cosim::CheckOptions chosen = alone("display");
    chosen.config.display.vsync = true;
    Bench bench(chosen, seed());
    Stimulus stimulus(bench, seed());
    for (int i = 0; i < 8; ++i) stimulus.display_palette();
    std::uint64_t refreshes = 0;
    for (const hw::Format format : {hw::Format::kRgba8888, hw::Format::kRgb565, hw::Format::kIndex8}) {
        for (int i = 0; i < 3; ++i) stimulus.show(format, 45, 37);
        bench.settle();
        EXPECT_GT(bench.check.result().whole_refreshes, refreshes) << "format " << static_cast<int>(format);
        refreshes = bench.check.result().whole_refreshes;
    }
}

// These are one line wide, so each line that is on its way at a swap would be shown at once, and so tall that some are.
TEST_P(Block, DisplayDropsLinesOfTheOldShape) {
    Bench bench(alone("display"), seed());
    Stimulus stimulus(bench, seed());
    for (std::uint32_t i = 0; i < 200; ++i) {
        stimulus.show(i % 2 == 0 ? hw::Format::kRgba8888 : hw::Format::kRgb565, 4, i % 2 == 0 ? 4096 : 2048);
        for (std::uint32_t wait = 0; wait < i % 16; ++wait) bench.send({hw::packet::Sync{}.header()});
    }
    EXPECT_GT(bench.finish().display_pixels, 100);
}

OCHRE_FOR_EACH_BUILD(Block);

}  // namespace
}  // namespace ochre::test
