// One float gives one fixed-point value, by whichever path it takes.
#include <cmath>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

/// The floats nearest to the halves between some steps of 1 / max, and those on either side.
Floats around_halves(std::initializer_list<int> steps, int max) {
    Floats values;
    for (const int step : steps) {
        const auto half = static_cast<float>((step + 0.5) / max);
        values.insert(values.end(), {std::nextafter(half, 0.0F), half, std::nextafter(half, 1.0F)});
    }
    return values;
}

void draw_dot() { glRecti(0, 0, 1, 1); }

class Conversion : public Gl {
protected:
    Conversion() {
        glEnable(GL_SCISSOR_TEST);
        glScissor(0, 0, 1, 1);
        glRasterPos2i(0, 0);
    }
};

TEST_F(Conversion, OfAColor) {
    for (const float value : around_halves({0, 25, 76, 127, 178, 229, 254}, 255)) {
        SCOPED_TRACE(value);
        const Floats color(4, value);
        const int byte = std::floor(double{value} * 255 + 0.5);
        const auto check = [byte](const char* path, auto draw) {
            glPushAttrib(GL_ALL_ATTRIB_BITS);
            glClear(GL_COLOR_BUFFER_BIT | GL_ACCUM_BUFFER_BIT);
            draw();
            EXPECT_EQ(pixel(0, 0)[0], byte) << path;
            glPopAttrib();
        };
        const auto draw_textured = [](const Floats& texel, GLenum mode) {
            use_nearest();
            glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode);
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_FLOAT, texel.data());
            draw_dot();
        };
        check("clear", [&] { glClearColor(value, 0, 0, 0), glClear(GL_COLOR_BUFFER_BIT); });
        check("polygon", [&] { glColor4fv(color.data()), draw_dot(); });
        check("clipped polygon", [&] { glColor4fv(color.data()), glRecti(-50, -70, 90, 60); });
        check("secondary color", [&] {
            glColor3f(0, 0, 0), glSecondaryColor3fvEXT(color.data()), glEnable(GL_COLOR_SUM_EXT), draw_dot();
        });
        check("bitmap", [&] {
            glColor4fv(color.data()), glRasterPos2i(0, 0);
            glBitmap(1, 1, 0, 0, 0, 0, std::array<GLubyte, 1>{0xFF}.data());
        });
        check("image", [&] { glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, color.data()); });
        check("pixel map", [&] {
            glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 1, &value);
            glDrawPixels(1, 1, GL_COLOR_INDEX, GL_INT, Ints{0}.data());
        });
        check("texel", [&] { draw_textured(color, GL_REPLACE); });
        check("environment", [&] {
            glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, color.data());
            draw_textured(Floats(4, 1), GL_BLEND);
        });
        check("fog", [&] {
            glEnable(GL_FOG), glFogi(GL_FOG_MODE, GL_LINEAR), glFogf(GL_FOG_START, -2), glFogf(GL_FOG_END, -1);
            glFogfv(GL_FOG_COLOR, color.data()), draw_dot();
        });
        check("accumulation clear",
              [&] { glClearAccum(value, 0, 0, 0), glClear(GL_ACCUM_BUFFER_BIT), glAccum(GL_RETURN, 1); });
        check("accumulation add", [&] { glAccum(GL_ADD, value), glAccum(GL_RETURN, 1); });
        check("alpha reference",
              [&] { glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_EQUAL, value), glColor4fv(color.data()), draw_dot(); });
    }
}

TEST_F(Conversion, OfADepth) {
    constexpr int kMax = 0xFFFFFF;
    const auto stored = [] {
        GLuint depth = 0;
        glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &depth);
        glClearDepth(0);
        glClear(GL_DEPTH_BUFFER_BIT);
        return depth >> 8;
    };
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    std::vector<double> values{0.1, 0.3, 0.7, 0.9};
    for (const float value : around_halves({40'000, 300'000, 2'000'000, 8'388'607}, kMax)) values.push_back(value);
    for (const double value : values) {
        SCOPED_TRACE(value);
        const auto single = static_cast<float>(value);
        const GLuint expected = std::floor(double{single} * kMax + 0.5);
        glClearDepth(value);
        glClear(GL_DEPTH_BUFFER_BIT);
        EXPECT_EQ(stored(), expected) << "clear";
        glDrawPixels(1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &single);
        EXPECT_EQ(stored(), expected) << "image";
        for (const double near : {0.0, value / 3, value}) {
            glDepthRange(near, value);
            cover(-1);
            EXPECT_EQ(stored(), expected) << "far plane, with the near one at " << near;
        }
    }
}

TEST_F(IndexGl, AFloatIndexIsRoundedAlikeOnEveryPath) {
    glDisable(GL_DITHER);
    glRasterPos2i(0, 0);
    for (const auto& [value, expected] :
         {std::pair(2.499F, 2), {2.5F, 3}, {2.999F, 3}, {-0.501F, 255}, {-0.499F, 0}, {421.499F, 0xA5}}) {
        glClearIndex(value);
        glClear(GL_COLOR_BUFFER_BIT);
        glIndexf(value);
        glRecti(1, 0, 2, 1);
        glDrawPixels(1, 1, GL_COLOR_INDEX, GL_FLOAT, &value);
        EXPECT_EQ((Ints{index_at(0, 0), index_at(1, 0), index_at(2, 0)}), Ints(3, expected)) << value;
    }
}

}  // namespace
}  // namespace ochre::test
