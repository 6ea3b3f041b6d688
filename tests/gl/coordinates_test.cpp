// Fog coordinates, window positions and transposed matrices.
#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

/// White becomes black between the coordinates 0 and 1.
void use_fog_coordinates() {
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
}

Rgba gray(int level) { return {level, level, level, 255}; }

TEST_F(Gl, EachFormOfAFogCoordinate) {
    const auto expect_current = [](float value) { EXPECT_EQ(get_floats(GL_CURRENT_FOG_COORD), Floats{value}); };
    glFogCoordf(2);
    expect_current(2);
    glFogCoordd(300);
    expect_current(300);
    glFogCoordfv(std::array{-0.5F}.data());
    expect_current(-0.5);
    const std::array coordinates{0.75, 8.0};
    glFogCoorddv(coordinates.data());
    expect_current(0.75);
    glFogCoordPointer(GL_DOUBLE, 0, coordinates.data());
    glEnableClientState(GL_FOG_COORD_ARRAY);
    glArrayElement(1);
    expect_current(8);
}

TEST_F(Gl, TheRasterPositionKeepsItsFogCoordinate) {
    use_fog_coordinates();
    glFogCoordf(0.6);
    glRasterPos2i(1, 1);
    EXPECT_THAT(get_floats(GL_CURRENT_RASTER_DISTANCE), near(Floats{0.6}));
    glFogCoordf(0.2);
    glWindowPos2i(2, 2);
    glFogCoordf(1);
    glBitmap(1, 1, 0, 0, 0, 0, std::array<GLubyte, 1>{0x80}.data());
    EXPECT_THAT(pixel(2, 2), near(gray(204)));
}

TEST_F(Gl, EachFormOfAWindowPosition) {
    const auto expect_at = [](float x, float y, float z) {
        EXPECT_EQ(get_floats(GL_CURRENT_RASTER_POSITION), (Floats{x, y, z, 1}));
    };
    const auto check = [&]<class T>(void (*two)(T, T), void (*three)(T, T, T), void (*two_v)(const T*),
                                    void (*three_v)(const T*)) {
        const std::array<T, 3> values{-5, 6, 7};
        two(1, 2);
        expect_at(1, 2, 0.25);
        three(3, 4000, -1);
        expect_at(3, 4000, 0.25);
        two_v(values.data());
        expect_at(-5, 6, 0.25);
        three_v(values.data());
        expect_at(-5, 6, 0.75);
    };
    glDepthRange(0.25, 0.75);
    check(glWindowPos2s, glWindowPos3s, glWindowPos2sv, glWindowPos3sv);
    check(glWindowPos2i, glWindowPos3i, glWindowPos2iv, glWindowPos3iv);
    check(glWindowPos2f, glWindowPos3f, glWindowPos2fv, glWindowPos3fv);
    check(glWindowPos2d, glWindowPos3d, glWindowPos2dv, glWindowPos3dv);
    glWindowPos3fARB(0.5, 1.5, 0.25);
    expect_at(0.5, 1.5, 0.375);
}

TEST_F(Gl, AWindowPositionIsNotTransformedLitOrClipped) {
    glRasterPos2i(-9, -9);
    glEnable(GL_LIGHTING);
    glEnable(GL_TEXTURE_GEN_S);
    glMatrixMode(GL_TEXTURE);
    glScalef(2, 2, 2);
    glColor4f(0.5, 2, 0, 1);
    glTexCoord2f(3, 4);
    glNewList(1, GL_COMPILE);
    glWindowPos3f(-9, -9, 0.5);
    glEndList();
    EXPECT_EQ(get_ints(GL_CURRENT_RASTER_POSITION_VALID), Ints{GL_FALSE});
    glCallList(1);
    EXPECT_EQ(get_ints(GL_CURRENT_RASTER_POSITION_VALID), Ints{GL_TRUE});
    EXPECT_EQ(get_floats(GL_CURRENT_RASTER_COLOR), (Floats{0.5, 1, 0, 1}));
    EXPECT_EQ(get_floats(GL_CURRENT_RASTER_TEXTURE_COORDS), (Floats{3, 4, 0, 1}));
    EXPECT_EQ(get_floats(GL_CURRENT_RASTER_DISTANCE), Floats{0});
}

TEST_F(Gl, TransposedMatrices) {
    const Floats by_rows{1, 0, 0, 5, 0, 1, 0, 6, 0, 0, 1, 7, 0, 0, 0, 1};
    const std::vector<double> wide(by_rows.begin(), by_rows.end());
    glLoadTransposeMatrixf(by_rows.data());
    EXPECT_EQ(get_floats(GL_TRANSPOSE_MODELVIEW_MATRIX), by_rows);
    glMultTransposeMatrixd(wide.data());
    EXPECT_EQ(get_floats(GL_MODELVIEW_MATRIX)[12], 10);
    glMatrixMode(GL_TEXTURE);
    glLoadTransposeMatrixd(wide.data());
    glMultTransposeMatrixf(by_rows.data());
    EXPECT_EQ(get_floats(GL_TRANSPOSE_TEXTURE_MATRIX)[7], 12);
    EXPECT_EQ(get_floats(GL_TRANSPOSE_PROJECTION_MATRIX)[3], -1);
}

}  // namespace
}  // namespace ochre::test
