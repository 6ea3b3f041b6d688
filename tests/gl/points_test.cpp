// Attenuated points and point sprites.
#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

void point_at(float x, float y) {
    glBegin(GL_POINTS);
    glVertex2f(x, y);
    glEnd();
}

/// Its distance from the eye is 20.
int pixels_of_point() {
    point_at(12, 16);
    return take_drawn();
}

TEST_F(Gl, PointsShrinkWithTheirDistanceFromTheEye) {
    glPointSize(120);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, Floats{100, 5, 0.5}.data());  // 400 in all.
    EXPECT_EQ(pixels_of_point(), 6 * 6);
    glPointParameteriv(GL_POINT_DISTANCE_ATTENUATION, Ints{0, 0, 4}.data());
    EXPECT_EQ(pixels_of_point(), 3 * 3);
    glPointParameteri(GL_POINT_SIZE_MIN, 5);
    EXPECT_EQ(pixels_of_point(), 5 * 5);
    glPointParameterfvEXT(GL_POINT_DISTANCE_ATTENUATION, Floats{0, 0, 0}.data());
    glPointParameterf(GL_POINT_SIZE_MAX, 8);
    EXPECT_EQ(pixels_of_point(), 8 * 8);
}

TEST_F(Gl, TheLimitsOfAPointHoldWithoutAttenuation) {
    glPointParameterf(GL_POINT_SIZE_MIN, 2);
    glPointParameterf(GL_POINT_SIZE_MAX, 4);
    EXPECT_EQ(pixels_of_point(), 2 * 2);
    glPointSize(9);
    EXPECT_EQ(pixels_of_point(), 4 * 4);
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glPointParameterf(GL_POINT_SIZE_MIN, -1));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glPointParameterf(GL_POINT_DISTANCE_ATTENUATION, 1));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT));
}

TEST_F(Gl, APointBelowTheThresholdFades) {
    glPointSize(0.5);
    point_at(12.5, 16.5);
    EXPECT_EQ(pixel(12, 16), kWhite);
    glPointSize(2);
    glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 4);
    point_at(12, 16);
    EXPECT_EQ(pixel(12, 16), (Rgba{255, 255, 255, 64}));
    EXPECT_EQ(take_drawn(), 4 * 4);
    glDisable(GL_MULTISAMPLE);
    EXPECT_EQ(pixels_of_point(), 2 * 2);
}

TEST_F(Gl, ASpriteIsASquareOfAnySize) {
    glEnable(GL_POINT_SPRITE);
    glEnable(GL_POINT_SMOOTH);
    glPointSize(3.4);
    point_at(10.1, 10.5);  // From 8.4 to 11.8 and from 8.8 to 12.2.
    EXPECT_EQ(pixel(8, 9), kWhite);
    EXPECT_EQ(take_drawn(), 4 * 3);
}

}  // namespace
}  // namespace ochre::test
