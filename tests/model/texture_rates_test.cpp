// What each texture feature costs on the timed chip, against the rates of docs/blocks/texture.md.
#include <gtest/gtest.h>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

namespace reg = hw::reg;
using hw::Format;

constexpr std::uint32_t kSide = 32;  ///< Of the window, which fits in the color cache.
constexpr std::uint32_t kTexelsLog2 = 7;

/// The window is covered again and again, with the same texture in each unit. Its pixels are `step` texels apart.
struct Benchmark {
    const char* name;
    double cycles_a_quad;
    std::uint32_t units = 1;
    Format format = Format::kRgba8888;
    std::array<float, 2> step{0.25, 0.25};
    bool linear = true;
    hw::MipFilter mip_filter = hw::MipFilter::kNone;
    hw::Wrap wrap = hw::Wrap::kRepeat;
    hw::TextureMode mode{};
    hw::TextureExtent extent{};
    hw::TextureCombine combine{};  ///< Of every unit.
    std::uint32_t cache_kib = 16;
};

Commands state_for(const Benchmark& benchmark) {
    const std::uint32_t units = (1U << benchmark.units) - 1;
    const hw::TextureControl control{.enable = true,
                                     .format = benchmark.format,
                                     .mag_linear = benchmark.linear,
                                     .min_linear = benchmark.linear,
                                     .mip_filter = benchmark.mip_filter,
                                     .wrap_s = benchmark.wrap,
                                     .wrap_t = benchmark.wrap,
                                     .env_mode = hw::EnvMode::kCombine};
    const hw::TexcoordKind kind =
        benchmark.mode.target == hw::TextureTarget::kCube ? hw::TexcoordKind::kDirection : hw::TexcoordKind::kStr;
    Commands commands = Commands().window(kSide, kSide);
    commands.set(
        reg::kRasterControl,
        {hw::RasterControl{.texcoords = units % 4, .upper_texcoords = units / 4, .r_coordinates = units}.pack()});
    for (std::uint32_t unit = 0; unit < benchmark.units; ++unit) {
        commands.set(reg::texcoord_control(unit), {hw::TexcoordControl{.enable = true, .kind = kind}.pack()});
        commands.set(reg::texture_control(unit), {control.pack(), hw::TextureSize{kTexelsLog2, kTexelsLog2, 3}.pack(),
                                                  hw::TextureLod{0, 768}.pack()});
        commands.set(reg::texture_mode(unit),
                     {benchmark.mode.pack(), benchmark.extent.pack(), benchmark.combine.pack()});
        commands.set(reg::texture_level_base(unit), {0x200000, 0x280000, 0x2A0000, 0x2B0000});
    }
    return commands;
}

/// The mean over a frame with a warm cache. `between` follows each of its draws.
double cycles_a_draw(const Benchmark& benchmark, int count, const Commands& between = {}) {
    Commands draws;
    for (int draw = 0; draw < count; ++draw) {
        draws.raw({hw::packet::Begin{hw::Topology::kTriangles, true}.header()});
        for (int vertex = 0; vertex < 3; ++vertex) {
            const float x = vertex == 1 ? 2 * kSide : 0;
            const float y = vertex == 2 ? 2 * kSide : 0;
            for (std::uint32_t unit = 0; unit < benchmark.units; ++unit) {
                draws.attribute(
                    static_cast<hw::Attribute>(static_cast<std::uint32_t>(hw::Attribute::kTexcoord0) + unit),
                    {x * benchmark.step[0] / (1 << kTexelsLog2), y * benchmark.step[1] / (1 << kTexelsLog2), 0.5});
            }
            draws.attribute(hw::Attribute::kPosition, {x, y});
        }
        draws.raw({hw::packet::End{}.header()}).raw(between.words);
    }
    draws.swap();
    model::Options options;
    options.config.texture.cache_kib = benchmark.cache_kib;
    options.config.display.refresh_hz = 0;
    Rig rig(options);
    rig.run(state_for(benchmark).raw(draws.words).raw(draws.words).fence(1));
    return static_cast<double>(rig.log.frames.at(1).cycles) / count;
}

class TextureRate : public testing::TestWithParam<Benchmark> {};

TEST_P(TextureRate, IsTheOneWorkedOutByHand) {
    EXPECT_NEAR(cycles_a_draw(GetParam(), 40) / (kSide * kSide / 4.0), GetParam().cycles_a_quad,
                0.05 * GetParam().cycles_a_quad);
}

double cycles_of_a_write(hw::Format format) {
    const Benchmark four_units{.name = "", .cycles_a_quad = 4, .units = 4, .format = format};
    constexpr int kDraws = 300;  // The ends of a frame vary by some cycles.
    return cycles_a_draw(four_units, kDraws, Commands().set(reg::kTextureEnvColor, {1})) -
           cycles_a_draw(four_units, kDraws);
}

TEST(TextureWrite, TakesOneCycleAndDrainsNothing) { EXPECT_NEAR(cycles_of_a_write(Format::kRgba8888), 1, 0.2); }

// The last sample before it takes four cycles to reach the palette RAM.
TEST(TextureWrite, WaitsForThePaletteRam) { EXPECT_NEAR(cycles_of_a_write(Format::kIndex8), 4 + 1, 0.2); }

constexpr hw::TextureMode kVolume{hw::TextureTarget::kVolume};
constexpr hw::TextureExtent kFourSlices{.last_slice = 3};
constexpr hw::MipFilter kTrilinear = hw::MipFilter::kLinear;

constexpr hw::TextureCombine dot3_with(hw::CombineSource source) {
    return {.operation = hw::CombineFunction::kDot3Rgba, .scale_log2 = 1, .source_a = source};
}

/// Each pixel has 4 by 4 texels to itself, and the cache keeps none of them until the next draw.
constexpr Benchmark streaming(const char* name, double cycles, Format format) {
    return {.name = name, .cycles_a_quad = cycles, .format = format, .step{4, 4}, .linear = false, .cache_kib = 2};
}

constexpr std::array kBenchmarks{
    // A cycle for each sample.
    Benchmark{"four_units", 4, 4},
    Benchmark{.name = "dot3", .cycles_a_quad = 2, .units = 2, .combine = dot3_with(hw::CombineSource::kTexture0)},
    Benchmark{.name = "cube", .cycles_a_quad = 1, .mode{hw::TextureTarget::kCube}},
    Benchmark{.name = "shadow", .cycles_a_quad = 1, .format = Format::kDepth24, .mode{.compare = true}},
    Benchmark{.name = "mirrored", .cycles_a_quad = 1, .wrap = hw::Wrap::kMirroredRepeat},
    Benchmark{.name = "odd_size", .cycles_a_quad = 1, .wrap = hw::Wrap::kClampToBorder, .extent{101, 75}},
    Benchmark{.name = "dxt5", .cycles_a_quad = 1, .format = Format::kDxt5},
    Benchmark{.name = "dxt3", .cycles_a_quad = 1, .format = Format::kDxt3},
    Benchmark{.name = "paletted_cube", .cycles_a_quad = 1, .format = Format::kIndex8, .mode{hw::TextureTarget::kCube}},
    // As a mipmap is generated: each pixel is the mean of 2 by 2 texels.
    Benchmark{.name = "halving", .cycles_a_quad = 1, .format = Format::kRgb565, .step{2, 2}, .mode{.unbiased = true}},
    // The bias takes the level of detail from -2 to 0.5, between two levels.
    Benchmark{.name = "biased", .cycles_a_quad = 2, .mip_filter = kTrilinear, .mode{.lod_bias = 640}},
    // A linear filter takes two slices of each level.
    Benchmark{.name = "volume_nearest", .cycles_a_quad = 1, .linear = false, .mode = kVolume, .extent = kFourSlices},
    Benchmark{.name = "volume", .cycles_a_quad = 2, .mode = kVolume, .extent = kFourSlices},
    Benchmark{.name = "paletted_volume",
              .cycles_a_quad = 2,
              .format = Format::kIndex8,
              .mode = kVolume,
              .extent = kFourSlices},
    Benchmark{.name = "volume_trilinear",
              .cycles_a_quad = 2 * 2,
              .step{1.25, 0.25},
              .mip_filter = kTrilinear,
              .mode = kVolume,
              .extent = kFourSlices},
    // A step of 4 texels across and 1 up asks for four probes. Two are in level 1, which a bias takes to 0.5.
    Benchmark{.name = "four_probes",
              .cycles_a_quad = 4,
              .format = Format::kDxt1Rgb,
              .step{4, 1},
              .mode{.anisotropy_log2 = 4}},
    Benchmark{.name = "two_trilinear_probes",
              .cycles_a_quad = 2 * 2,
              .format = Format::kDxt1Rgb,
              .step{4, 1},
              .mip_filter = kTrilinear,
              .mode{.anisotropy_log2 = 1, .lod_bias = -128}},
    // Three samples, and then three cycles in which the units are applied.
    Benchmark{
        .name = "later_unit", .cycles_a_quad = 3 + 3, .units = 3, .combine = dot3_with(hw::CombineSource::kTexture2)},
    // Memory takes 2 cycles for each of a quad's four lines. Compressed, a quad misses one line, or half of one.
    streaming("streaming_rgba8888", 4 * 2, Format::kRgba8888), streaming("streaming_dxt5", 1 + 1, Format::kDxt5),
    streaming("streaming_dxt1", 1 + 0.5, Format::kDxt1Rgb)};

INSTANTIATE_TEST_SUITE_P(Features, TextureRate, testing::ValuesIn(kBenchmarks),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace ochre::test
