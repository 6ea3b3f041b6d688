// The chip's number formats, against exact integer arithmetic and the C library's doubles.
#include "model/color_conv/arithmetic.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "model/color_conv/converter.hpp"
#include "model/geometry/vector_math.hpp"
#include "model/rop/fragment_ops.hpp"
#include "model/texture/combine.hpp"

namespace ochre::model {
namespace {

__extension__ using Wide = __int128;

/// Whether no float lies nearer to numerator / denominator, by exact comparison with both neighbors' midpoints.
bool is_nearest(float value, std::int64_t numerator, std::int64_t denominator) {
    if (numerator == 0) {
        return std::bit_cast<std::uint32_t>(value) == 0;
    }
    const auto scaled = [](float x) { return static_cast<Wide>(std::ldexp(static_cast<long double>(x), 60)); };
    const Wide twice = (Wide{numerator} << 61);
    return (scaled(std::nextafter(value, -2.0F)) + scaled(value)) * denominator < twice &&
           twice < (scaled(value) + scaled(std::nextafter(value, 2.0F))) * denominator;
}

/// Converts a raw value as the second component of a color, and checks it against the rule for its type.
testing::AssertionResult converts_exactly(hw::ComponentType type, std::int64_t c) {
    const std::uint32_t bits = 8 << hw::bytes_log2(type);
    const bool is_signed =
        type == hw::ComponentType::kInt8 || type == hw::ComponentType::kInt16 || type == hw::ComponentType::kInt32;
    const std::int64_t all_ones = (std::int64_t{1} << bits) - 1;
    const std::uint64_t packed = static_cast<std::uint64_t>(c & all_ones) << bits;
    const RawWords words{static_cast<std::uint32_t>(packed), static_cast<std::uint32_t>(packed >> 32)};
    const float color = convert_attribute({hw::Attribute::kColor, type, 2}, words)[1];
    const float plain = convert_attribute({hw::Attribute::kIndex, type, 1}, words)[1];
    if (is_nearest(color, is_signed ? 2 * c + 1 : c, all_ones) && plain == static_cast<float>(c)) {
        return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << c << " in " << bits << " bits gives " << color << " and " << plain;
}

TEST(ColorConversion, TheCheckRejectsANeighbor) {
    EXPECT_TRUE(is_nearest(1.0F / 3, 1, 3));
    EXPECT_FALSE(is_nearest(std::nextafter(1.0F / 3, 0.0F), 1, 3));
    EXPECT_FALSE(is_nearest(std::nextafter(1.0F / 3, 1.0F), 1, 3));
}

TEST(ColorConversion, EveryValueOf8And16Bits) {
    for (std::int64_t c = 0; c < 256; ++c) {
        ASSERT_TRUE(converts_exactly(hw::ComponentType::kUint8, c));
        ASSERT_TRUE(converts_exactly(hw::ComponentType::kInt8, c - 128));
    }
    for (std::int64_t c = 0; c < 65536; ++c) {
        ASSERT_TRUE(converts_exactly(hw::ComponentType::kUint16, c));
        ASSERT_TRUE(converts_exactly(hw::ComponentType::kInt16, c - 32768));
    }
}

TEST(ColorConversion, EdgesAndSamplesOf32Bits) {
    std::vector<std::uint32_t> values;
    for (int bit = 0; bit <= 32; ++bit) {
        for (int step = -300; step <= 300; ++step) {
            values.push_back(static_cast<std::uint32_t>((std::int64_t{1} << bit) + step));
        }
    }
    std::mt19937 random(1);
    for (int i = 0; i < 300000; ++i) {
        values.push_back(static_cast<std::uint32_t>(random()) >> (i % 32));
    }
    for (const std::uint32_t value : values) {
        ASSERT_TRUE(converts_exactly(hw::ComponentType::kUint32, value));
        ASSERT_TRUE(converts_exactly(hw::ComponentType::kInt32, static_cast<std::int32_t>(value)));
        ASSERT_TRUE(converts_exactly(hw::ComponentType::kInt32, static_cast<std::int32_t>(~value)));
    }
}

TEST(ColorConversion, TheFieldsOfPackedPixels) {
    for (std::uint32_t bits = 1; bits <= 12; ++bits) {
        for (std::uint32_t c = 0; c < 1U << bits; ++c) {
            ASSERT_TRUE(is_nearest(normalize_unsigned(c, bits), c, (1 << bits) - 1)) << c << " in " << bits;
        }
    }
}

TEST(ColorConversion, FloatsPassUnchangedAndMissingComponentsAreFilled) {
    const Vec4 value = convert_attribute({hw::Attribute::kColor, hw::ComponentType::kFloat32, 1},
                                         {std::bit_cast<std::uint32_t>(-7.5F), 0x7FC00123});
    EXPECT_EQ(value[0], -7.5F);
    EXPECT_EQ(Words(value)[1], 0x7FC00123U);
    EXPECT_EQ(value[2], 0);
    EXPECT_EQ(value[3], 1);
}

TEST(PixelTransfer, ProductsAreExactUntilTheyAreCut) {
    std::mt19937 random(2);
    std::uniform_real_distribution<float> mantissa(-1, 1);
    for (int i = 0; i < 100000; ++i) {
        const float a = std::ldexp(mantissa(random), static_cast<int>(random() % 60) - 40);
        const float b = std::ldexp(mantissa(random), static_cast<int>(random() % 40) - 10);
        const long double exact = std::trunc(std::ldexp(static_cast<long double>(a) * b, 32));
        ASSERT_EQ(transfer_product(a, b), std::clamp(exact, 1 - 0x1p56L, 0x1p56L - 1)) << a << " * " << b;
    }
}

TEST(Reciprocal, SeedsAreTheTableAndResultsHaveTheirPrecision) {
    for (std::int32_t i = 0; i < 1024; ++i) {
        ASSERT_EQ(reciprocal_seed(i), (1 << 27) / (2049 + 2 * i));
    }
    for (std::int64_t x = 1 << 30; x < std::int64_t{1} << 31; x += 4099) {
        const double exact = 0x1p60 / static_cast<double>(x);
        ASSERT_NEAR(reciprocal(static_cast<std::int32_t>(x)) / exact, 1, 0x1p-21) << x;
        ASSERT_NEAR(precise_reciprocal(static_cast<std::int32_t>(x)) / exact, 1, 0x1p-28) << x;
    }
}

TEST(Reciprocal, TopBitSurvivesTheFloatsRounding) {
    for (int bit = 0; bit < 31; ++bit) {
        EXPECT_EQ(top_bit(1 << bit), bit);
        EXPECT_EQ(top_bit(static_cast<std::int32_t>((2U << bit) - 1)), bit);
    }
}

TEST(Tables, LogarithmAndFogFollowTheirFunctions) {
    for (std::uint32_t x = 1; x < 1U << 31; x += x / 97 + 1) {
        ASSERT_NEAR(fixed_log2(x) / 256.0, std::log2(x), 0.025) << x;
    }
    for (std::int32_t argument = 0; argument < 20 << 16; argument += 101) {
        const double u = argument / 65536.0;
        ASSERT_NEAR(fog_factor(hw::FogMode::kExp, Ints{} + argument)[0], 256 * std::exp2(-u), 1.25) << u;
        ASSERT_NEAR(fog_factor(hw::FogMode::kExp2, Ints{} + argument)[0], 256 * std::exp2(-u * u), 1.25) << u;
    }
}

TEST(Lighting, PowerFollowsPow) {
    EXPECT_EQ(power(0, 0), 1);
    EXPECT_EQ(power(0, 3), 0);
    for (int i = 1; i <= 1000; ++i) {
        const float base = static_cast<float>(i) / 1000;
        for (const float exponent : {0.0F, 0.5F, 1.0F, 7.3F, 50.0F, 128.0F}) {
            ASSERT_NEAR(power(base, exponent), std::pow(base, exponent), 2e-5) << base << "^" << exponent;
        }
    }
}

TEST(Channels, BlendingRoundsToNearestAndSaturates) {
    for (std::uint32_t a = 0; a < 256; ++a) {
        for (std::uint32_t factor = 0; factor < 256; ++factor) {
            const Words b{0, 255, a ^ 0x5A, 200};
            const Words b_factor{0, 255 - factor, 77, 255};
            const Words sum =
                weighted_sum(replicate(splat(a)), replicate(splat(factor)), replicate(b), replicate(b_factor));
            for (int lane = 0; lane < 4; ++lane) {
                const auto exact = std::min(255L, std::lround((a * factor + b[lane] * b_factor[lane]) / 255.0));
                ASSERT_EQ(sum[lane], exact * 0x01010101) << a << " " << factor << " " << lane;
            }
        }
    }
}

TEST(Formats, NarrowPixelsSurviveWideningAndRounding) {
    for (const hw::Format format :
         {hw::Format::kRgb565, hw::Format::kRgba4444, hw::Format::kRgba5551, hw::Format::kLa88}) {
        for (std::uint32_t stored = 0; stored < 65536; ++stored) {
            ASSERT_EQ(pack_pixels(format, unpack_pixels(format, splat(stored)), splat(kRoundToNearest))[0], stored);
        }
    }
    EXPECT_EQ(unpack_pixels(hw::Format::kRgb565, splat(0x001F))[0], 0xFF0000FFU);
    EXPECT_EQ(unpack_pixels(hw::Format::kRgba4444, splat(0x1234))[0], 0x11223344U);
}

TEST(Formats, DitherKeepsTheMeanOfAnIndex) {
    for (std::uint32_t sixteenths = 0; sixteenths < 16; ++sixteenths) {
        std::uint32_t sum = 0;
        for (std::uint32_t quad = 0; quad < 4; ++quad) {
            const Words pixels = pack_pixels(hw::Format::kIndex8, splat(0x500 + 16 * sixteenths),
                                             dither_thresholds(quad % 2 * 2, quad / 2 * 2));
            sum += pixels[0] + pixels[1] + pixels[2] + pixels[3];
        }
        EXPECT_EQ(sum, 5 * 16 + sixteenths);
    }
}

TEST(Comparison, AgreesWithTheOperatorsUpToItsLargestOperands) {
    constexpr std::array<std::uint32_t, 7> kValues{0, 1, 2, 255, kMaxDepth - 1, kMaxDepth, (1 << 30) - 1};
    for (const std::uint32_t a : kValues) {
        for (const std::uint32_t b : kValues) {
            const std::array expected{false, (a < b), a == b, a <= b, (a > b), a != b, a >= b, true};
            for (std::size_t func = 0; func < expected.size(); ++func) {
                EXPECT_EQ(Comparison(static_cast<hw::Compare>(func)).passes(splat(a), splat(b))[0],
                          expected[func] ? ~0U : 0)
                    << a << ", " << b << ", function " << func;
            }
        }
    }
}

}  // namespace
}  // namespace ochre::model
