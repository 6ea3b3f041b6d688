// Primitives that reach far beyond the window or the horizon, against ray casting.
#include <cmath>
#include <functional>
#include <random>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

constexpr int kSide = 128;

/// A camera with a field of view of 90 degrees, one unit above the floor y = -1, which is a single quad.
class Floor : public Gl {
protected:
    Floor() { resize(kSide, kSide); }

    static void look(double near, double far) {
        glMatrixMode(GL_PROJECTION);
        glLoadIdentity();
        glFrustum(-near, near, -near, near, near, far);
        glMatrixMode(GL_MODELVIEW);
    }

    /// Two by two checkers, of which the first is black.
    static void use_checkers() {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 2, 2, 0, GL_LUMINANCE, GL_FLOAT, Floats{0, 1, 1, 0}.data());
        use_nearest();
    }

    static int checker(double s, double t) { return (std::lround(std::floor(2 * s) + std::floor(2 * t)) & 1) * 255; }

    /// s and t are x and z, unless `at_corner` sets others.
    static void draw(
        float reach, const std::function<void(float, float)>& at_corner = [](float, float) {}) {
        glBegin(GL_QUADS);
        for (const auto& [x, z] : {std::pair(-reach, reach), {reach, reach}, {reach, -reach}, {-reach, -reach}}) {
            glTexCoord2f(x, z);
            at_corner(x, z);
            glVertex3f(x, -1, z);
        }
        glEnd();
    }

    /// How many pixels below the horizon have a red that the floor has nowhere within 1/32 pixel of their center.
    static int wrong_pixels(const std::function<double(double, double)>& red_at, int tolerance = 0) {
        const std::vector<GLubyte> red = take_red();
        int wrong = 0;
        for (int y = 0; y < kSide / 2 - 2; ++y) {
            for (int x = 0; x < kSide; ++x) {
                double low = 255;
                double high = 0;
                for (int sample = 0; sample < 9; ++sample) {
                    const int dx = sample % 3 - 1;
                    const int dy = sample / 3 - 1;
                    const double distance = 1 / (1 - (y + 0.5 + dy / 32.0) / (kSide / 2.0));
                    const double value = red_at(((x + 0.5 + dx / 32.0) / (kSide / 2.0) - 1) * distance, -distance);
                    low = std::min(low, value);
                    high = std::max(high, value);
                }
                wrong += red[y * kSide + x] < low - tolerance || red[y * kSide + x] > high + tolerance ? 1 : 0;
            }
        }
        return wrong;
    }
};

TEST_F(Floor, KeepsItsTextureHoweverFarItReaches) {
    use_checkers();
    for (const float reach : {1e2F, 1e3F, 3e3F, 1e4F, 1e6F, 1e9F}) {
        look(0.01, 2.0 * reach);
        draw(reach);
        EXPECT_EQ(wrong_pixels(checker), 0) << reach;
    }
}

TEST_F(Floor, KeepsTheEdgeBetweenTwoHugeTexelsInPlace) {
    use_checkers();
    look(0.1, 2e6);
    draw(1e6, [](float x, float z) { glTexCoord2f(x / 256, z / 256); });
    EXPECT_EQ(wrong_pixels([](double x, double z) { return checker(x / 256, z / 256); }), 0);
}

TEST_F(Floor, KeepsGeneratedAndProjectiveCoordinatesOnTheSecondUnit) {
    glActiveTextureARB(GL_TEXTURE1_ARB);
    use_checkers();
    look(0.1, 1e8);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGenfv(GL_S, GL_OBJECT_PLANE, Floats{0.75, 0, 0, 0.125}.data());
    glTexGenfv(GL_T, GL_EYE_PLANE, Floats{0, 0, 1, 0.375}.data());
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    draw(3e7);
    EXPECT_EQ(wrong_pixels([](double x, double z) { return checker(0.75 * x + 0.125, z + 0.375); }), 0);

    glTexGenfv(GL_Q, GL_EYE_PLANE, Floats{0, 0, -0x1p-16, 1}.data());
    glEnable(GL_TEXTURE_GEN_Q);
    draw(2e4);
    EXPECT_EQ(wrong_pixels([](double x, double z) {
                  const double q = 1 - z * 0x1p-16;
                  return checker((0.75 * x + 0.125) / q, (z + 0.375) / q);
              }),
              0);
}

TEST_F(Floor, KeepsAClampedTextureInPlace) {
    use_checkers();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP);
    look(0.1, 2e6);
    draw(1e6, [](float x, float z) { glTexCoord2f(x, z + 3); });
    const auto inside = [](double coordinate) { return std::clamp(coordinate, 0.0, 0.99); };
    EXPECT_EQ(wrong_pixels([&](double x, double z) { return checker(inside(x), inside(z + 3)); }), 0);
}

TEST_F(Floor, KeepsItsLevelsOfDetail) {
    for (int level = 0; level <= 6; ++level) {
        const int side = 64 >> level;
        const Floats texels(side * side, level / 6.0F);
        glTexImage2D(GL_TEXTURE_2D, level, GL_LUMINANCE, side, side, 0, GL_LUMINANCE, GL_FLOAT, texels.data());
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glEnable(GL_TEXTURE_2D);
    look(0.1, 1e7);
    draw(200);
    const std::vector<GLubyte> small = take_red();
    draw(1e6);
    const std::vector<GLubyte> large = take_red();
    for (int i = 0; i < kSide * kSide / 2; ++i) ASSERT_NEAR(large[i], small[i], 2) << i % kSide << ", " << i / kSide;
}

TEST_F(Floor, KeepsItsFogAndItsColors) {
    look(0.01, 1e7);
    glEnable(GL_FOG);
    glFogf(GL_FOG_DENSITY, 0.25);
    draw(1e6);
    EXPECT_EQ(wrong_pixels([](double, double z) { return 255 * std::exp(z / 4); }, 2), 0);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_END, 5);
    draw(1e6);
    EXPECT_EQ(wrong_pixels([](double, double z) { return 255 * std::max(1 + z / 5, 0.0); }, 2), 0);
    glDisable(GL_FOG);
    draw(1e6, [](float, float z) { glColor3f(z > 0 ? 0.8 : 0, 0, 0); });
    EXPECT_EQ(wrong_pixels([](double, double) { return 102; }), 0);
}

TEST_F(Floor, LiesUnderADecalByItsPolygonOffset) {
    glEnable(GL_DEPTH_TEST);
    glPolygonOffset(1, 1);
    for (const float reach : {1e3F, 1e5F, 1e7F}) {
        look(0.1, 3.0 * reach);
        glRotatef(17, 1, 2, 0.5);
        glClear(GL_DEPTH_BUFFER_BIT);
        glColor3f(1, 0, 0);
        draw(5);
        const std::vector<GLubyte> decal = take_red();
        EXPECT_GT(std::ranges::count(decal, 255), 1000);
        glClear(GL_DEPTH_BUFFER_BIT);
        glEnable(GL_POLYGON_OFFSET_FILL);
        glColor3f(0, 0, 1);
        draw(reach);
        glDisable(GL_POLYGON_OFFSET_FILL);
        glColor3f(1, 0, 0);
        draw(5);
        EXPECT_TRUE(take_red() == decal) << reach;
    }
}

TEST_F(Floor, HitsEachPixelOnceAndHasTheSameDepthsWithAndWithoutTexture) {
    std::mt19937 random(1);  // NOLINT(cert-msc51-cpp): every run is to be the same.
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_FLOAT, Floats{1}.data());
    use_nearest();
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor3ub(1, 1, 1);
    for (int view = 0; view < 12; ++view) {
        const float reach = std::pow(10.0F, 3 + view % 4);
        const int roll = static_cast<int>(random() % 60) - 30;
        look(0.1, 4.0 * reach);
        glLoadIdentity();
        glRotatef(roll, 0, 0, 1);
        glRotatef(random() % 360, 0, 1, 0);
        glDepthFunc(GL_ALWAYS);
        glDisable(GL_TEXTURE_2D);
        draw(reach);
        glDepthFunc(GL_EQUAL);
        glEnable(GL_TEXTURE_2D);
        draw(reach);
        const std::vector<GLubyte> hits = take_red();
        const double angle = roll * std::acos(-1.0) / 180;
        for (int i = 0; i < kSide * kSide; ++i) {
            const auto [y, x] = std::div(i, kSide);
            const double below = (x + 0.5 - kSide / 2.0) * std::sin(angle) - (y + 0.5 - kSide / 2.0) * std::cos(angle);
            ASSERT_TRUE(hits[i] == 2 || (hits[i] == 0 && below < 0.2)) << "view " << view << " at " << x << ", " << y;
        }
    }
}

TEST_F(Floor, ALineToTheHorizonKeepsItsTexture) {
    use_checkers();
    look(0.01, 1e8);
    for (const float start : {1e7F, -1e7F}) {
        glBegin(GL_LINES);
        for (const float z : {start, -start}) {
            glTexCoord2f(0.25, z);
            glVertex3f(0, -1, z);
        }
        glEnd();
        const std::vector<GLubyte> red = take_red();
        for (int y = 0; y < kSide / 2 - 4; ++y) {
            EXPECT_EQ(red[y * kSide + kSide / 2 - 1], checker(0.25, 1 / ((y + 0.5) / (kSide / 2.0) - 1))) << y;
        }
    }
}

TEST_F(Floor, AFlatQuadTakesThousandsOfRepeats) {
    use_checkers();
    // A pixel is 100.5 repeats wide, so its center is in the middle of a checker.
    glBegin(GL_QUADS);
    for (const auto& [x, y] : {std::pair(0, 0), {kSide, 0}, {kSide, kSide}, {0, kSide}}) {
        glTexCoord2f(100.5 * x, 0.25);
        glVertex2i(x, y);
    }
    glEnd();
    const std::vector<GLubyte> red = take_red();
    for (int i = 0; i < kSide * kSide; ++i) ASSERT_EQ(red[i], i % 2 * 255) << i;
}

}  // namespace
}  // namespace ochre::test
