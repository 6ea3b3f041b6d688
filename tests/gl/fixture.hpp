// A 32x32 drawable on the simulated chip, with one unit for each pixel. Depth is 0.5 - z / 2.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <gmock/gmock.h>

#include <array>
#include <memory>
#include <vector>

#include "driver/driver.hpp"

/// Expects that the statement raises exactly this GL error.
#define EXPECT_GL_ERROR(code, ...)                     \
    do {                                               \
        EXPECT_EQ(glGetError(), GL_NO_ERROR);          \
        __VA_ARGS__;                                   \
        EXPECT_EQ(glGetError(), code) << #__VA_ARGS__; \
    } while (false)

namespace ochre::test {

using Rgba = std::array<int, 4>;
using Floats = std::vector<float>;
using Ints = std::vector<GLint>;

inline constexpr int kSize = 32;
inline constexpr Rgba kBlank{0, 0, 0, 0};
inline constexpr Rgba kWhite{255, 255, 255, 255};
inline constexpr Rgba kRed{255, 0, 0, 255};
inline constexpr Rgba kGreen{0, 255, 0, 255};
inline constexpr Rgba kBlue{0, 0, 255, 255};

/// Runs in timed mode, or in functional mode if OCHRE_TEST_FUNCTIONAL is set. No GL error may be left at the end.
class Gl : public testing::Test {
protected:
    /// With a `memory_mib` of 0 the chip has its usual memory.
    explicit Gl(const driver::Visual& visual = {}, std::uint32_t memory_mib = 0);
    ~Gl() override;

    /// Makes a new context current on a new drawable, and sets its projection.
    driver::Context* open(const driver::Visual& visual, driver::Context* share = nullptr);

    /// Makes the context draw to a new drawable of another size, again with one unit for each pixel.
    void resize(int width, int height);

    /// A pixel of the last frame that the display showed, as red, green, blue.
    std::array<int, 3> shown(int x, int y);

    driver::Driver& driver();

    driver::Drawable* drawable = nullptr;
    driver::Context* context = nullptr;

private:
    struct Platform;
    std::unique_ptr<Platform> platform_;
};

class IndexGl : public Gl {
protected:
    IndexGl() : Gl({.color = driver::ColorBuffer::kIndex8}) {}
};

Rgba pixel(int x, int y);
int index_at(int x, int y);
float depth_at(int x, int y);
int stencil_at(int x, int y);

/// How many pixels are not black. Then clears the color buffer.
int take_drawn();

/// The red of every pixel in the viewport, bottom row first. Then clears the color buffer.
std::vector<GLubyte> take_red();

void cover(float z = 0);

/// Covers the drawable with s and t from 0 to 1.
void cover_textured();

void use_nearest(GLenum target = GL_TEXTURE_2D);

/// These return as many values as the query wrote.
Floats get_floats(GLenum pname);
Ints get_ints(GLenum pname);

/// The values that a query writes to the pointer that it is given.
template <class T, class Query>
std::vector<T> written_by(Query query) {
    constexpr T kUnwritten = 12345;
    std::vector<T> values(64, kUnwritten);
    query(values.data());
    std::erase(values, kUnwritten);
    return values;
}

testing::Matcher<Rgba> near(const Rgba& expected, int tolerance = 1);
testing::Matcher<Floats> near(const Floats& expected, float tolerance = 1e-5F);

}  // namespace ochre::test
