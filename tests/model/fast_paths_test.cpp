// The shortcuts that make the model fast, against the plain code that runs when something watches.
#include <gtest/gtest.h>

#include <random>
#include <sstream>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

/// Clears and triangles under the states that have shortcuts: any depth and alpha test, with or without blending, color
/// or alpha in the window, and a stencil that is overwritten or kept.
Commands scene(std::mt19937& random) {
    const auto chance = [&](std::uint32_t in) { return random() % in == 0; };
    const auto number = [&](float end) { return std::uniform_real_distribution<float>(0, end)(random); };
    Commands commands = Commands().window(chance(2) ? 128 : 101, chance(2) ? 96 : 70);
    if (chance(5)) {  // The depth buffer's rows of blocks fall on each other, or on the color buffer.
        commands.set(hw::reg::kDepthBase, {chance(2) ? 0 : Commands::kDepthBase, chance(2) ? 0U : 8U});
    }
    for (int i = 0; i < 24; ++i) {
        const bool clears = i == 0 || chance(5);
        const auto func = clears && !chance(4) ? hw::Compare::kAlways : static_cast<hw::Compare>(random() % 8);
        commands.set(hw::reg::kDepthControl, {hw::DepthControl{!chance(4), func, !chance(4)}.pack()});
        commands.set(hw::reg::kColorControl,
                     {hw::ColorControl{.targets = chance(8) ? 0U : 1U,
                                       .format = chance(2) ? hw::Format::kRgba8888 : hw::Format::kRgbx8888,
                                       .dither = chance(2),
                                       .blend = chance(3),
                                       .source_factor = hw::BlendFactor::kSrcAlpha,
                                       .destination_factor = hw::BlendFactor::kDstAlpha}
                          .pack()});
        const auto any_func = [&] { return static_cast<hw::Compare>(random() % 8); };
        const auto any_byte = [&] { return static_cast<std::uint32_t>(random() % 256); };
        commands.set(
            hw::reg::kAlphaControl,
            {hw::AlphaControl{.enable = i != 0 && chance(3), .func = any_func(), .reference = any_byte()}.pack()});
        commands.set(hw::reg::kStencilControl,
                     {hw::StencilControl{.enable = chance(clears ? 2 : 4),
                                         .func = clears ? hw::Compare::kAlways : any_func(),
                                         .pass = chance(4) ? hw::StencilOp::kKeep : hw::StencilOp::kReplace}
                          .pack()});
        commands.set(
            hw::reg::kStencilValues,
            {hw::StencilValues{.reference = any_byte(), .mask = 0xFF, .write_mask = chance(4) ? 0x0FU : 0xFFU}.pack()});
        if (clears) {
            commands.fill(random(), random() % 0x1000000);
            continue;
        }
        for (std::uint32_t left = 1 + random() % 4; left != 0; --left) {
            commands.triangle(number(chance(2) ? 30 : 220), number(1), {number(1), number(1), number(1), number(1)});
        }
    }
    return commands.swap();
}

/// Layers of hidden triangles, among textured ones and downloads that ask for memory just as a hidden one ends.
Commands overdraw(std::mt19937& random) {
    const auto below = [&](std::uint32_t end) { return static_cast<std::uint32_t>(random() % end); };
    Commands commands = Commands().window(128, 96);
    commands.set(hw::reg::kDepthControl, {hw::DepthControl{true, hw::Compare::kAlways, true}.pack()}).fill(0, 0x400000);
    commands.set(hw::reg::kDepthControl, {hw::DepthControl{true, hw::Compare::kLess, true}.pack()});
    for (int i = 0; i < 120; ++i) {
        commands.triangle(10 + below(60), below(12) == 0 ? 0.25F - i / 1000.0F : 0.9F, {1, 1, 1, 1});
        if (below(4) == 0) {
            commands.set(hw::reg::texture_control(0), {hw::TextureControl{.enable = true}.pack()});
            commands.set(hw::reg::texture_level_base(0), {0x80000 + i * hw::kBlockBytes})
                .triangle(4, 0.9F, {1, 1, 1, 1});
            commands.set(hw::reg::texture_control(0), {0});
        }
        if (below(4) == 0) {
            commands.raw({hw::packet::Download{}.header(), 0x80000, 0x200000, 1});
        }
    }
    return commands.swap();
}

model::Config chip(std::mt19937& random) {
    const auto one_of = [&](std::vector<std::uint32_t> values) { return values[random() % values.size()]; };
    model::Config config;
    config.rop.early_depth = one_of({0, 0, 1}) != 0;
    config.rop.color_cache_kib = one_of({1, 8});
    config.rop.depth_cache_kib = one_of({1, 8});
    config.rop.max_misses = one_of({1, 8, 20});
    config.rop.prefetch_depth = one_of({2, 5, 32, 300});
    config.texture.queue_depth = one_of({2, 8});
    config.memory.bus_bits = one_of({32, 128, 256});
    config.memory.queue_depth = one_of({4, 16});
    config.memory.grant_run = one_of({1, 4});
    config.memory.size_mib = 2;
    return config;
}

std::vector<std::pair<std::string, std::uint64_t>> figures(const model::Stats& stats) {
    std::vector<std::pair<std::string, std::uint64_t>> all{{"cycles", stats.cycles}};
    for (const model::BlockStats& block : stats.blocks) {
        const std::string prefix = std::string(block.name) + ".";
        for (const model::StageStats& stage : block.stages) {
            all.emplace_back(prefix + std::string(stage.name) + ".busy", stage.activity.busy);
            all.emplace_back(prefix + std::string(stage.name) + ".blocked", stage.activity.blocked);
        }
        for (const model::QueueStats& queue : block.queues) {
            all.emplace_back(prefix + std::string(queue.name), queue.entry_cycles);
        }
        for (const model::Statistic& counter : block.counters) {
            all.emplace_back(prefix + std::string(counter.name), counter.value);
        }
    }
    return all;
}

TEST(FastPaths, ChangeNoPixelAndNoFigure) {
    std::mt19937 random(11);
    for (int round = 0; round < 60; ++round) {
        SCOPED_TRACE(round);
        const Commands commands = round % 3 == 0 ? overdraw(random) : scene(random);
        model::Options options{.config = chip(random)};
        Rig fast(options);
        fast.run(commands);

        // A pixel's history takes the ROP's general path, and with a waveform no stage works in bursts.
        std::ostringstream vcd;
        options.pixel = model::PixelPlace{1, 1};
        options.vcd = &vcd;
        options.vcd_cycles.end = 10;
        Rig plain(options);
        plain.run(commands);

        ASSERT_EQ(fast.fault(), hw::Fault::kNone);
        ASSERT_GT(counter(fast.log.frames.at(0), "rop", "passed"), 1000);
        ASSERT_TRUE(fast.log.images == plain.log.images);
        ASSERT_EQ(figures(fast.log.frames.at(0)), figures(plain.log.frames.at(0)));
    }
}

TEST(SecondThread, ChangesNoPixelAndNoFigure) {
    std::mt19937 random(12);
    for (int round = 0; round < 30; ++round) {
        SCOPED_TRACE(round);
        model::Options options{.config = chip(random), .first_timed_frame = round % 3 == 0 ? 2U : 0U};
        Rig one(options);
        options.threads = 2;
        Rig two(options);
        for (int frame = 0; frame < 3; ++frame) {
            const Commands commands = scene(random);
            one.run(commands);
            two.run(commands);
            ASSERT_EQ(figures(one.log.frames.at(frame)), figures(two.log.frames.at(frame)));
        }
        ASSERT_GT(one.log.frames.back().cycles, 0);
        ASSERT_TRUE(one.log.images == two.log.images);
    }
}

}  // namespace
}  // namespace ochre::test
