// The rasterizer against a pixel-by-pixel one in wide integers and doubles.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <span>

#include "model/rasterizer/interpolate.hpp"
#include "model/rasterizer/raster_unit.hpp"
#include "model/rasterizer/walk.hpp"

namespace ochre::model {
namespace {

constexpr int kSize = 48;

struct Pixel {
    int hits = 0;
    std::uint32_t color = 0;
    std::uint32_t depth = 0;
    std::int32_t s = 0;
};

struct Canvas final : QuadSink {
    Canvas() {
        unit.control({hw::reg::kScissorMax, hw::ScissorMax{kSize, kSize}.pack()});
        unit.control({hw::reg::kRasterControl, hw::RasterControl{.texcoords = 1}.pack()});
    }

    void control(Control /*token*/) override {}

    void quads(QuadBatch& batch) override {
        for (std::uint32_t i = 0; i < 4 * batch.count; ++i) {
            const QuadHeader& quad = batch.header[i / 4];
            if ((quad.mask >> i % 4 & 1) != 0) {
                Pixel& pixel = pixels.at(quad.y + i % 4 / 2).at(quad.x + i % 2);
                pixel = {pixel.hits + 1, batch.color[i], batch.depth[i], batch.texcoord[0][0][i]};
            }
        }
    }

    void draw(const Primitive& primitive) {
        unit.primitive(primitive);
        unit.flush();
    }

    Config config;
    RasterCounts counts;
    RasterUnit unit{config, *this, counts};
    std::array<std::array<Pixel, kSize>, kSize> pixels{};
};

/// Twice the signed area between an edge and a pixel's center, which is moved right by a little, and up by less: the
/// usual way to state the fill rule.
__extension__ __int128 side(const RasterVertex& from, const RasterVertex& to, int x, int y) {
    __extension__ using Wide = __int128;
    const Wide px = (Wide{x * 256 + 128 - from.x} << 60) + (1 << 30);
    const Wide py = (Wide{y * 256 + 128 - from.y} << 60) + 1;
    return (to.x - from.x) * py - (to.y - from.y) * px;
}

Primitive random_triangle(std::mt19937& random, std::int32_t reach, std::int32_t grid) {
    Primitive triangle;
    for (RasterVertex& v : triangle.vertices) {
        const auto coordinate = [&] {
            return (kSize * 128 + std::uniform_int_distribution(-reach, reach)(random)) / grid * grid;
        };
        v.x = coordinate();
        v.y = coordinate();
        v.z = static_cast<std::int32_t>(random() % (kMaxDepth << 4));
        v.weight = static_cast<std::int32_t>((1 << 22) + random() % (1 << 26));
        v.color[0] = random() % 65281;
        v.texcoord[0][0] = static_cast<std::int32_t>(random() % (16 << 20));
    }
    return triangle;
}

TEST(Rasterizer, CoversThePixelsOfTheFillRule) {
    std::mt19937 random(3);
    int covered = 0;
    for (int round = 0; round < 3000; ++round) {
        // Small, larger than the scissor box, and as large as the format; every other one with many ties.
        const Primitive triangle =
            random_triangle(random, std::array{900, 9000, 4000000}[round % 3], round % 2 * 127 + 1);
        const auto& v = triangle.vertices;
        Canvas canvas;
        canvas.draw(triangle);
        for (int y = 0; y < kSize; ++y) {
            for (int x = 0; x < kSize; ++x) {
                const std::array sides{side(v[0], v[1], x, y), side(v[1], v[2], x, y), side(v[2], v[0], x, y)};
                const bool inside = std::ranges::min(sides) > 0 || std::ranges::max(sides) < 0;
                ASSERT_EQ(canvas.pixels[y][x].hits, inside ? 1 : 0) << "round " << round << " at " << x << ", " << y;
                covered += inside ? 1 : 0;
            }
        }
    }
    EXPECT_GT(covered, 500000);
}

TEST(Rasterizer, AParallelogramIsItsTwoTriangles) {
    std::mt19937 random(4);
    for (int round = 0; round < 500; ++round) {
        Primitive shape = random_triangle(random, 5000, round % 2 * 127 + 1);
        Primitive other = shape;
        other.vertices[0].x = shape.vertices[1].x + shape.vertices[2].x - shape.vertices[0].x;
        other.vertices[0].y = shape.vertices[1].y + shape.vertices[2].y - shape.vertices[0].y;
        Canvas halves;
        halves.draw(shape);
        halves.draw(other);
        Canvas whole;
        shape.shape = Shape::kParallelogram;
        whole.draw(shape);
        for (int i = 0; i < kSize * kSize; ++i) {
            ASSERT_EQ(whole.pixels[i / kSize][i % kSize].hits, halves.pixels[i / kSize][i % kSize].hits) << round;
        }
    }
}

TEST(Rasterizer, InterpolatesDepthLinearlyAndTheRestInPerspective) {
    std::mt19937 random(5);
    int checked = 0;
    for (int round = 0; round < 600; ++round) {
        const Primitive triangle = random_triangle(random, std::array{900, 9000, 4000000}[round % 3], 1);
        const auto& v = triangle.vertices;
        Canvas canvas;
        canvas.draw(triangle);
        for (int i = 0; i < kSize * kSize; ++i) {
            const Pixel& pixel = canvas.pixels[i / kSize][i % kSize];
            if (pixel.hits == 0) {
                continue;
            }
            const auto mean = [&](bool perspective, auto attribute) {
                double sum = 0;
                double weights = 0;
                for (int k = 0; k < 3; ++k) {
                    const auto area = static_cast<double>(side(v[(k + 1) % 3], v[(k + 2) % 3], i % kSize, i / kSize));
                    const double weight = area * (perspective ? v[k].weight : 1);
                    sum += weight * attribute(v[k]);
                    weights += weight;
                }
                return sum / weights;
            };
            ASSERT_NEAR(pixel.depth, mean(false, [](const RasterVertex& p) { return p.z / 16.0; }), 1.5);
            ASSERT_NEAR(pixel.color, mean(true, [](const RasterVertex& p) { return p.color[0] / 256.0; }), 0.54);
            // A sixteenth of a texel of the largest texture.
            ASSERT_NEAR(pixel.s, mean(true, [](const RasterVertex& p) { return p.texcoord[0][0]; }), 32);
            ++checked;
        }
    }
    EXPECT_GT(checked, 100000);
}

TEST(Rasterizer, EveryInstructionSetInterpolatesAsTheReferenceDoes) {
    const std::vector<Interpolator> forms = usable_interpolators();
    if (forms.size() == 1) {
        GTEST_SKIP() << "this processor runs only the reference";
    }
    std::mt19937 random(7);
    for (int round = 0; round < 4000; ++round) {
        const bool flat = round % 3 == 0;
        const auto control =
            flat ? hw::RasterControl{}
                 : hw::RasterControl{
                       .secondary_color = true, .fog = true, .texcoords = 3, .upper_texcoords = 2, .r_coordinates = 8};
        Primitive triangle = random_triangle(random, std::array{200, 900, 9000, 4000000}[round % 4], 1);
        const auto wide = [&] { return static_cast<std::int32_t>(random()) / 2; };
        for (RasterVertex& v : triangle.vertices) {
            v.weight = std::max(v.weight >> random() % 28, 1);
            v.z = static_cast<std::int32_t>(random() % (3 << 28)) - (1 << 28);
            std::ranges::generate(v.color, [&] { return (flat ? round : random()) % 65281; });
            std::ranges::generate(v.secondary, [&] { return random() % 65281; });
            v.fog = wide();
            v.texcoord = {{{wide(), wide()}, {wide(), wide()}, {}, {wide(), wide(), wide()}}};
        }
        if (round % 5 == 0) {  // A sliver, up to a pixel wide.
            triangle.vertices[2].x = triangle.vertices[1].x + static_cast<std::int32_t>(random() % kSubpixels);
            triangle.vertices[2].y = triangle.vertices[1].y;
        }
        QuadBatch expected;
        const model::Setup used = set_up(triangle, {16, 16, 36, 36});
        walk(
            used, {},
            [&](std::int32_t x, std::int32_t y, TileMask mask) {
                for (int quad = 0; quad < 4 && expected.count < QuadBatch::kCapacity; ++quad) {
                    expected.header[expected.count] = {static_cast<std::uint16_t>(x + quad % 2 * 2),
                                                       static_cast<std::uint16_t>(y + quad / 2 * 2)};
                    expected.count += (mask >> 4 * quad & 15) != 0 ? 1 : 0;
                }
            },
            [](std::int32_t /*x*/, std::int32_t /*y*/) { return false; });
        interpolate_reference(triangle, used, control, expected, 0);
        for (const Interpolator form : std::span(forms).subspan(1)) {
            QuadBatch found{expected.count, expected.header};
            form(triangle, used, control, found, 0);
            for (std::uint32_t i = 0; i < 4 * expected.count; ++i) {
                const auto lane = [i](const QuadBatch& b) {
                    const auto unit = [&](std::size_t n) {
                        return std::array{b.texcoord[n][0][i], b.texcoord[n][1][i], b.texcoord[n][2][i]};
                    };
                    return std::tuple(b.color[i], b.depth[i], b.secondary[i], b.fog[i], unit(0), unit(1), unit(3));
                };
                ASSERT_EQ(lane(found), lane(expected)) << "round " << round << ", lane " << i;
            }
        }
    }
}

}  // namespace
}  // namespace ochre::model
