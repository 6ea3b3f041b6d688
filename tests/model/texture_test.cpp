// The texture block's arithmetic, against the formulas of OpenGL 1.5 and of the extensions, in floating point.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <random>

#include "model/texture/cube_map.hpp"
#include "model/texture/texture_unit.hpp"

namespace ochre::model {
namespace {

namespace reg = hw::reg;
using hw::Format;
using hw::Wrap;
using testing::ElementsAre;
using Point = std::array<double, 3>;
using TexelOf = std::function<std::uint32_t(std::uint32_t x, std::uint32_t y, std::uint32_t slice)>;

constexpr double kRepeat = 1 << kTexcoordFractionBits;
constexpr hw::TextureControl kNearest{.enable = true, .env_mode = hw::EnvMode::kReplace};
constexpr hw::TextureControl kLinear{
    .enable = true, .mag_linear = true, .min_linear = true, .env_mode = hw::EnvMode::kReplace};

constexpr hw::TextureControl in_format(Format format, hw::TextureControl control = kNearest) {
    control.format = format;
    return control;
}

int channel(std::uint32_t color, int i) { return static_cast<int>(color >> (8 * i) & 0xFF); }

/// A texture block alone, with its memory.
class Texturing : public testing::Test, private QuadSink {
protected:
    static constexpr std::uint32_t kLevelBytes = 1 << 16;

    void set(std::uint32_t address, std::uint32_t value) { unit_.control({address, value}); }

    /// Fills each slice of a surface of 32-bit or 16-bit pixels, and makes it a level of a unit.
    void load(std::uint32_t level, std::array<std::uint32_t, 3> size, const TexelOf& texel, std::uint32_t unit = 0,
              std::uint32_t pixel_log2 = 2) {
        const std::uint32_t base = (12 * unit + level) * kLevelBytes;
        const auto [width, height, slices] = size;
        set(reg::texture_level_base(unit) + level, base);
        for (std::uint32_t i = 0; i < width * height * slices; ++i) {
            const std::array at{i % width, i / width % height, i / width / height};
            const std::uint32_t value = texel(at[0], at[1], at[2]);
            std::memcpy(memory_.at(base + at[2] * hw::surface_bytes(width, height, pixel_log2) +
                                   hw::pixel_offset(at[0], at[1], hw::pitch_for(width, pixel_log2), pixel_log2)),
                        &value, 1U << pixel_log2);
        }
    }

    void load_color(std::uint32_t unit, std::uint32_t color) {
        load(
            0, {1, 1, 1}, [color](auto...) { return color; }, unit);
    }

    void describe(hw::TextureControl control, hw::TextureExtent extent, hw::TextureMode mode = {}) {
        set(reg::kTextureControl, control.pack());
        set(reg::kTextureExtent, extent.pack());
        set(reg::kTextureMode, mode.pack());
    }

    /// Levels of 64 by 64 texels and less, each of one color: 32 times its number.
    void load_numbered_levels() {
        for (std::uint32_t level = 0; level <= 6; ++level) {
            load(level, {64U >> level, 64U >> level, hw::kCubeFaces}, [level](auto...) { return 32 * level; });
        }
        set(reg::kTextureSize, hw::TextureSize{6, 6, 6}.pack());
        set(reg::kTextureLod, hw::TextureLod{-0x8000, 0x7FFF}.pack());
    }

    /// Lane 0 of a quad with these coordinates and steps, in every unit.
    std::uint32_t sample(Point at, Point step_x = {}, Point step_y = {}, std::uint32_t color = 0) {
        batch_.count = 1;
        batch_.header[0] = {0, 0, 15};
        for (std::size_t lane = 0; lane < 4; ++lane) {
            batch_.color[lane] = color;
            for (std::size_t axis = 0; axis < kTextureAxes; ++axis) {
                const double value = at[axis] + (lane % 2 != 0 ? step_x[axis] : 0) + (lane >= 2 ? step_y[axis] : 0);
                for (auto& axes : batch_.texcoord) {
                    axes[axis][lane] = static_cast<std::int32_t>(std::lround(value * kRepeat));
                }
            }
        }
        unit_.quads(batch_);
        return batch_.color[0];
    }

    double level_at(Point at, Point step_x, Point step_y) { return channel(sample(at, step_x, step_y), 0) / 32.0; }

    std::uint32_t below(std::uint32_t limit) { return random_() % limit; }
    double between(double low, double high) { return low + (high - low) * below(1 << 20) / (1 << 20); }

    std::mt19937 random_{1};

private:
    void control(Control /*token*/) override {}
    void quads(QuadBatch& /*batch*/) override {}

    Config config_;
    MappedPages pages_{(4 << 20) + DeviceMemory::kSlackBytes};
    DeviceMemory memory_{pages_};
    TextureUnit unit_{config_, memory_, *this};
    QuadBatch batch_;
};

constexpr hw::TextureControl kTrilinear{.enable = true,
                                        .mag_linear = true,
                                        .min_linear = true,
                                        .mip_filter = hw::MipFilter::kLinear,
                                        .env_mode = hw::EnvMode::kReplace};

/// Section 3.8.7 and 3.8.8: a row of texels, with `border` before and after it, filtered linearly at s.
double filtered(const std::vector<double>& row, double border, Wrap wrap, double s) {
    const auto size = static_cast<int>(row.size());
    const double half = 0.5 / size;
    const double fraction = s - std::floor(s);
    const double mirrored = std::fmod(std::floor(s), 2) == 0 ? fraction : 1 - fraction;
    s = wrap == Wrap::kRepeat           ? fraction
        : wrap == Wrap::kClamp          ? std::clamp(s, 0.0, 1.0)
        : wrap == Wrap::kClampToEdge    ? std::clamp(s, half, 1 - half)
        : wrap == Wrap::kMirroredRepeat ? std::clamp(mirrored, half, 1 - half)
                                        : std::clamp(s, -half, 1 + half);
    const double u = s * size - 0.5;
    const auto texel = [&](int i) {
        return wrap == Wrap::kRepeat ? row[(i + size) % size] : i < 0 || i >= size ? border : row[i];
    };
    const auto first = static_cast<int>(std::floor(u));
    return std::lerp(texel(first), texel(first + 1), u - first);
}

TEST_F(Texturing, EveryWrapOnEveryAxisAtAnySize) {
    constexpr std::uint32_t kBorder = 201;
    set(reg::kTextureBorderColor, kBorder);
    for (int round = 0; round < 150; ++round) {
        const auto wrap = static_cast<Wrap>(round % 5);
        const std::size_t axis = round / 5 % 3;
        std::array<std::uint32_t, 3> size{1, 1, 1};
        size[axis] = 1 + below(37);
        std::vector<double> row(size[axis]);
        std::ranges::generate(row, [&] { return below(256); });
        load(0, size, [&](auto x, auto y, auto z) { return static_cast<std::uint32_t>(row[x + y + z]); });
        hw::TextureControl control = kLinear;
        control.wrap_s = control.wrap_t = wrap;
        describe(control, {size[0], size[1], size[2] - 1}, {hw::TextureTarget::kVolume, wrap});
        for (int i = 0; i < 40; ++i) {
            Point at{0.5, 0.5, 0.5};
            at[axis] = between(-2.5, 3.5);
            ASSERT_NEAR(channel(sample(at), 0), filtered(row, kBorder, wrap, at[axis]), 1.1)
                << "wrap " << round % 5 << ", axis " << axis << ", size " << row.size() << ", at " << at[axis];
        }
    }
}

TEST_F(Texturing, TheNearestTexelBeyondTheEdgeIsTheBorder) {
    hw::TextureControl control = kNearest;
    control.wrap_s = Wrap::kClampToBorder;
    control.one_dimensional = true;
    set(reg::kTextureBorderColor, 99);
    load(0, {2048, 1, 1}, [](auto x, auto...) { return x + 1000; });
    const auto row = [&] { return std::array{sample({-0.0001}), sample({0.0001}), sample({0.9999}), sample({900})}; };
    describe(control, {2048, 1});
    EXPECT_THAT(row(), ElementsAre(99, 1000, 3047, 99));
    control.border = true;
    describe(control, {2046, 1});
    EXPECT_THAT(row(), ElementsAre(1000, 1001, 3046, 3047)) << "a stored border comes before the border color";
}

TEST_F(Texturing, LevelsOfOddSizesRoundDown) {
    for (std::uint32_t level = 0; level < 3; ++level) {
        load(level, {hw::level_size(37, level), hw::level_size(3, level), 1},
             [level](auto x, auto y, auto...) { return level << 16 | y << 8 | x; });
    }
    set(reg::kTextureSize, hw::TextureSize{.last_level = 2}.pack());
    set(reg::kTextureLod, hw::TextureLod{0, 0x7FFF}.pack());
    hw::TextureControl control = kNearest;
    control.mip_filter = hw::MipFilter::kNearest;
    describe(control, {37, 3});
    EXPECT_EQ(sample({0.99, 0.99}, {1.3 / 37}), 0x000224);
    EXPECT_EQ(sample({0.99, 0.99}, {1.5 / 37}), 0x010011);
    EXPECT_EQ(sample({0.99, 0.99}, {}, {0, 4.0 / 3}), 0x020008);
}

TEST_F(Texturing, TheBiasComesBeforeTheLimits) {
    load_numbered_levels();
    describe(kTrilinear, {}, {.lod_bias = 384});
    EXPECT_EQ(level_at({}, {4.0 / 64}, {}), 3.5);
    set(reg::kTextureLod, hw::TextureLod{256, 768}.pack());
    EXPECT_EQ(level_at({}, {4.0 / 64}, {}), 3);
    describe(kTrilinear, {}, {.lod_bias = -512});
    EXPECT_EQ(level_at({}, {4.0 / 64}, {}), 1);
}

TEST_F(Texturing, TheDepthOfAVolumeCountsForItsLevel) {
    load_numbered_levels();
    describe(kTrilinear, {.last_slice = 3}, {hw::TextureTarget::kVolume});
    EXPECT_EQ(level_at({}, {1.0 / 64}, {0, 0, 2}), 3);
}

TEST_F(Texturing, AnisotropyTradesLevelsForProbes) {
    load_numbered_levels();
    for (std::uint32_t most = 0; most <= 4; ++most) {
        describe(kTrilinear, {}, {.anisotropy_log2 = most});
        EXPECT_EQ(level_at({}, {2.0 / 64}, {0, 16.0 / 64}), 4 - std::min(most, 3U));
    }
    // Four probes take the mean of the four texels along the step, and nothing from the next row.
    load(0, {64, 64, 1}, [](auto x, auto y, auto...) { return y == 8 ? x * x % 256 : 255; });
    EXPECT_EQ(sample({10.0 / 64, 8.5 / 64}, {4.0 / 64}, {0, 1.0 / 64}), (64 + 81 + 100 + 121 + 2) / 4);
}

TEST_F(Texturing, AnUnbiasedMeanDoesNotDrift) {
    double drift = 0;
    for (std::uint32_t bits = 0; bits < 16; ++bits) {
        load(0, {2, 2, 1}, [bits](auto x, auto y, auto...) { return 100 + (bits >> (2 * y + x) & 1); });
        describe(kLinear, {2, 2}, {.unbiased = true});
        const double error = sample({0.5, 0.5}) - (100 + std::popcount(bits) / 4.0);
        EXPECT_LE(std::abs(error), 0.75);
        drift += error;
    }
    EXPECT_LE(std::abs(drift / 16), 0.07) << "with both ties up it is 0.44";
}

/// Table 3.19: the face, s and t of a direction.
Point on_cube(const Point& direction) {
    const auto [x, y, z] = direction;
    const std::array<Point, 6> faces{{{-z, -y, x}, {z, -y, -x}, {x, z, y}, {x, -z, -y}, {x, -y, z}, {-x, -y, -z}}};
    const auto* face = std::ranges::max_element(faces, {}, [](const Point& axes) { return axes[2]; });
    return {((*face)[0] / (*face)[2] + 1) / 2, ((*face)[1] / (*face)[2] + 1) / 2,
            static_cast<double>(face - faces.data())};
}

TEST_F(Texturing, ADirectionOfAnyLengthFindsItsPlaceOnTheCube) {
    for (int round = 0; round < 3000; ++round) {
        const double length = std::ldexp(1, static_cast<int>(10 + below(21)));
        Point direction;
        Coordinates at;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            direction[axis] = std::round(between(-length, length));
            at[axis] = Ints{} + static_cast<std::int32_t>(direction[axis]);
        }
        project_on_cube(at);
        const Point exact = on_cube(direction);
        // A negative major axis counts one short.
        const double tolerance =
            2.5 + kRepeat / 2 / std::max({std::abs(direction[0]), std::abs(direction[1]), std::abs(direction[2])});
        if (std::max(std::abs(exact[0] - 0.5), std::abs(exact[1] - 0.5)) < 0.49) {
            ASSERT_EQ(at[2][0], exact[2]);
            ASSERT_NEAR(at[0][0], exact[0] * kRepeat, tolerance);
            ASSERT_NEAR(at[1][0], exact[1] * kRepeat, tolerance);
        }
    }
}

TEST_F(Texturing, FacesAreSlicesInOrder) {
    load(0, {2, 2, 6}, [](auto x, auto y, auto face) { return face << 8 | y << 4 | x; });
    describe(kNearest, {2, 2}, {hw::TextureTarget::kCube});
    EXPECT_THAT((std::array{sample({3, 1, 1}), sample({-3, 1, 1}), sample({1, 3, 1}), sample({1, -3, 1}),
                            sample({1, 1, 3}), sample({1, 1, -3})}),
                ElementsAre(0x000, 0x101, 0x211, 0x301, 0x401, 0x500));
}

TEST_F(Texturing, AQuadAcrossAnEdgeOfTheCubeKeepsItsLevel) {
    load_numbered_levels();
    describe(kTrilinear, {}, {hw::TextureTarget::kCube});
    // From two texels before each edge of each face to two after it.
    constexpr double kInside = 1 - 2 * 2.0 / 64;
    for (std::size_t from = 0; from < 6; ++from) {
        for (std::size_t to = 0; to < 6; ++to) {
            if (from / 2 != to / 2) {
                Point at{};
                Point step{};
                const auto side = [](std::size_t face) { return face % 2 == 0 ? 1 : -1; };
                at[from / 2] = side(from);
                at[to / 2] = side(to) * kInside;
                step[from / 2] = side(from) * (kInside - 1);
                step[to / 2] = side(to) * (1 - kInside);
                EXPECT_NEAR(level_at(at, step, {}), 2, 0.04) << from << " to " << to;
            }
        }
    }
}

TEST_F(Texturing, DepthsAreComparedBeforeTheyAreFiltered) {
    for (const Format format : {Format::kDepth24, Format::kDepth16}) {
        const bool narrow = format == Format::kDepth16;
        load(
            0, {2, 1, 1}, [narrow](auto x, auto...) { return narrow ? 0x4000 << x : 0xAB000000 | 0x400000 << x; }, 0,
            hw::bytes_log2(format));
        for (std::uint32_t func = 0; func < 8; ++func) {
            describe(in_format(format), {2, 1}, {.compare = true, .compare_func = static_cast<hw::Compare>(func)});
            for (int i = 0; i < 3; ++i) {
                EXPECT_EQ(sample({0.75, 0, 0.5 + (i - 1) * 0x1p-15}), (func >> i & 1) != 0 ? 0xFFFFFFFF : 0);
            }
        }
        describe(in_format(format, kLinear), {2, 1}, {.compare = true, .compare_func = hw::Compare::kLessEqual});
        EXPECT_EQ(sample({0.375, 0, 0.4}), 0x40404040) << "a quarter of the way to the texel that passes";
        describe(in_format(format), {2, 1});
        EXPECT_EQ(sample({0.25}), 0x40404040);
    }
}

TEST_F(Texturing, TheReferenceIsClampedAndTheBorderHasADepth) {
    hw::TextureControl control = in_format(Format::kDepth24);
    control.wrap_s = Wrap::kClampToBorder;
    control.base_format = hw::BaseFormat::kAlpha;
    load_color(0, 0xFFFFFF);
    set(reg::kTextureBorderColor, 0xFFFFFF80);
    describe(control, {}, {.compare = true, .compare_func = hw::Compare::kLessEqual});
    EXPECT_THAT((std::array{sample({0.5, 0, 7}), sample({2, 0, 0.5}), sample({2, 0, 0.51})}),
                ElementsAre(0xFF000000, 0xFF000000, 0));
}

class S3tc : public Texturing {
protected:
    /// One channel of the first eight texels of a block that lies fourth across and second up.
    std::vector<int> decoded(Format format, std::vector<std::uint32_t> block, int i) {
        const std::uint32_t rows = hw::s3tc_rows(format);
        load(0, {hw::stored_width(format, 40), hw::stored_height(format, 7), 1},
             [&](auto x, auto y, auto...) { return x / 2 == 3 && y / rows == 1 ? block[y % rows * 2 + x % 2] : 0; });
        describe(in_format(format), {40, 7});
        std::vector<int> values;
        for (int y = 1; y < 3; ++y) {
            for (int x = 0; x < 4; ++x) values.push_back(channel(sample({(12.5 + x) / 40, (4.5 + y) / 7}), i));
        }
        return values;
    }

    // The texels that are read are numbers 4 to 11. Their color codes are 0, 1, 2, 3, 3, 2, 1, 0.
    static constexpr std::uint32_t kCodes = 0x001BE400;
    static constexpr std::uint32_t kRedThenBlue = 0x001FF800;
    static constexpr std::uint32_t kBlueThenRed = 0xF800001F;
};

TEST_F(S3tc, Dxt1HasFourColorsOrThreeAndBlack) {
    EXPECT_THAT(decoded(Format::kDxt1Rgba, {kRedThenBlue, kCodes}, 0), ElementsAre(255, 0, 170, 85, 85, 170, 0, 255));
    EXPECT_THAT(decoded(Format::kDxt1Rgba, {kRedThenBlue, kCodes}, 3), testing::Each(255));
    EXPECT_THAT(decoded(Format::kDxt1Rgb, {0x00200400, kCodes}, 1), ElementsAre(130, 4, 88, 46, 46, 88, 4, 130));
    EXPECT_THAT(decoded(Format::kDxt1Rgb, {kBlueThenRed, kCodes}, 2), ElementsAre(255, 0, 128, 0, 0, 128, 0, 255));
    EXPECT_THAT(decoded(Format::kDxt1Rgb, {kBlueThenRed, kCodes}, 3), testing::Each(255));
    EXPECT_THAT(decoded(Format::kDxt1Rgba, {kBlueThenRed, kCodes}, 3), ElementsAre(255, 255, 255, 0, 0, 255, 255, 255));
}

TEST_F(S3tc, Dxt3HasExplicitAlphaAndAlwaysFourColors) {
    const std::vector<std::uint32_t> block{0x76543210, 0xFEDCBA98, kBlueThenRed, kCodes};
    EXPECT_THAT(decoded(Format::kDxt3, block, 3), ElementsAre(68, 85, 102, 119, 136, 153, 170, 187));
    EXPECT_THAT(decoded(Format::kDxt3, block, 0), ElementsAre(0, 255, 85, 170, 170, 85, 255, 0));
}

TEST_F(S3tc, Dxt5HasEightAlphasOrSixAndTheExtremes) {
    const auto alphas = [&](std::uint64_t first, std::uint64_t second) {
        const std::uint64_t bits = first | second << 8 | std::uint64_t{076543210} << (16 + 3 * 4);
        return decoded(Format::kDxt5, {static_cast<std::uint32_t>(bits), static_cast<std::uint32_t>(bits >> 32), 0, 0},
                       3);
    };
    EXPECT_THAT(alphas(200, 100), ElementsAre(200, 100, 186, 171, 157, 143, 129, 114));
    EXPECT_THAT(alphas(100, 202), ElementsAre(100, 202, 120, 141, 161, 182, 0, 255));
}

TEST_F(Texturing, PalettesServeVolumes) {
    load(0, {1, 1, 2}, [](auto, auto, auto slice) { return 3 * slice; });
    load(1, {2, 2, 1}, [](auto x, auto y, auto...) { return x + y == 2 ? 200 : 40; });
    set(reg::kTexturePalette, hw::TexturePalette{2, kLevelBytes / hw::kBlockBytes}.pack());
    describe(in_format(Format::kIndex8, kLinear), {1, 1, 1}, {hw::TextureTarget::kVolume});
    EXPECT_EQ(sample({0.5, 0.5, 0.375}), 80);
}

/// Tables 3.24 to 3.26, for one channel. The sources are in the order of hw::CombineSource.
double combined(const hw::TextureCombine& combine, const std::array<std::uint32_t, 8>& sources, int i) {
    const auto argument = [&](hw::CombineSource source, hw::CombineOperand operand, int of) {
        const auto code = static_cast<int>(operand);
        const double value = channel(sources[static_cast<std::size_t>(source)], code >= 2 ? 3 : of) / 255.0;
        return code % 2 == 0 ? value : 1 - value;
    };
    const auto a = [&](int of) { return argument(combine.source_a, combine.operand_a, of); };
    const auto b = [&](int of) { return argument(combine.source_b, combine.operand_b, of); };
    const double c = argument(combine.source_c, combine.operand_c, i);
    double dot = 0;
    for (int of = 0; of < 3; ++of) dot += 4 * (a(of) - 0.5) * (b(of) - 0.5);
    const std::array results{a(i),        a(i) * b(i), a(i) + b(i), a(i) + b(i) - 0.5, a(i) * c + b(i) * (1 - c),
                             a(i) - b(i), dot,         dot};
    return results[static_cast<std::size_t>(combine.operation)];
}

TEST_F(Texturing, CombineRoundsEveryFunctionOnce) {
    for (int round = 0; round < 2000; ++round) {
        // Unit 0 replaces, unit 1 is under test, and the last two pass its result on.
        std::array<std::uint32_t, 8> sources{};
        std::ranges::generate(sources, random_);
        sources[0] = sources[4];
        sources[1] = sources[5];
        for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
            load_color(unit, sources[4 + unit]);
            set(reg::texture_control(unit),
                (unit == 0 ? kNearest : hw::TextureControl{.enable = true, .env_mode = hw::EnvMode::kCombine}).pack());
        }
        std::array combine{hw::TextureCombine::unpack(random_()), hw::TextureCombine::unpack(random_())};
        combine[1].operation = static_cast<hw::CombineFunction>(below(6));
        for (std::uint32_t i = 0; i < 2; ++i) {
            combine[i].scale_log2 = below(3);
            set(reg::texture_combine(1) + i, combine[i].pack());
        }
        set(reg::texture_env_color(1), sources[2]);
        const std::uint32_t result = sample({}, {}, {}, sources[3]);
        for (int i = 0; i < 4; ++i) {
            const bool as_color = i < 3 || combine[0].operation == hw::CombineFunction::kDot3Rgba;
            const double exact = combined(combine[as_color ? 0 : 1], sources, i) * (1 << combine[i / 3].scale_log2);
            ASSERT_NEAR(channel(result, i), 255 * std::clamp(exact, 0.0, 1.0), 0.51) << "round " << round;
        }
    }
}

TEST_F(Texturing, CombineSeesWhatTheBaseFormatKeeps) {
    load_color(0, 0x44332211);
    const std::uint32_t texel = hw::TextureCombine{.source_a = hw::CombineSource::kTexture}.pack();
    set(reg::kTextureCombine, texel);
    set(reg::kTextureCombine + 1, texel);
    std::vector<std::uint32_t> seen;
    for (int base = 0; base < 6; ++base) {
        describe({.enable = true, .base_format = static_cast<hw::BaseFormat>(base), .env_mode = hw::EnvMode::kCombine},
                 {});
        seen.push_back(sample({}));
    }
    EXPECT_THAT(seen, ElementsAre(0x44332211, 0xFF332211, 0x44000000, 0xFF111111, 0x44111111, 0x11111111));
}

}  // namespace
}  // namespace ochre::model
