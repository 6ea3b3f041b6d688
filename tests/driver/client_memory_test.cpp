#include "driver/api/client_memory.hpp"

#include <GL/glext.h>
#include <gtest/gtest.h>

#include <climits>

#include "driver/state/state.hpp"

namespace ochre::driver {
namespace {

// Expected sizes are worked by hand from section 3.6.3 of the OpenGL 1.1 specification.
TEST(ClientMemory, RowsArePaddedExceptTheLast) {
    EXPECT_EQ(image_bytes({}, GL_RGB, GL_UNSIGNED_BYTE, 3, 2), 12 + 9);
    EXPECT_EQ(image_bytes({.alignment = 1}, GL_RGB, GL_UNSIGNED_BYTE, 3, 2), 18);
    EXPECT_EQ(image_bytes({.alignment = 8}, GL_LUMINANCE_ALPHA, GL_SHORT, 3, 3), 2 * 16 + 12);
    EXPECT_EQ(image_bytes({}, GL_RGBA, GL_FLOAT, 2, 2), 64);
}

TEST(ClientMemory, SkipsAndRowLengthCount) {
    const PixelStore store{.row_length = 10, .skip_rows = 2, .skip_pixels = 3};
    EXPECT_EQ(image_bytes(store, GL_RGB, GL_UNSIGNED_BYTE, 4, 5), (2 + 4) * 32 + (3 + 4) * 3);
}

TEST(ClientMemory, BitmapsCountBitsAndPackedTypesWholePixels) {
    EXPECT_EQ(image_bytes({}, GL_COLOR_INDEX, GL_BITMAP, 32, 32), 128);
    EXPECT_EQ(image_bytes({.skip_pixels = 8, .alignment = 1}, GL_COLOR_INDEX, GL_BITMAP, 9, 3), 2 * 2 + 3);
    EXPECT_EQ(image_bytes({}, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 3, 2), 8 + 6);
}

TEST(ClientMemory, EmptyUnknownAndHugeImages) {
    EXPECT_EQ(image_bytes({}, GL_RGB, GL_BYTE, -1, 4), 0);
    EXPECT_EQ(image_bytes({}, GL_RGB, GL_HALF_FLOAT, 1, 1), std::nullopt);
    EXPECT_EQ(image_bytes({}, GL_RGB8, GL_BYTE, 1, 1), std::nullopt);
    // 2^30 rows of 2^34 bytes would wrap to 0 in 64 bits.
    EXPECT_GT(image_bytes({.row_length = 1 << 30, .skip_rows = 1 << 30}, GL_RGBA, GL_FLOAT, 1, 1), 1ULL << 62);
    EXPECT_GT(image_bytes({false, false, INT_MAX, INT_MAX, INT_MAX, 8}, GL_RGBA, GL_FLOAT, INT_MAX, INT_MAX),
              1ULL << 62);
}

TEST(ClientMemory, EvaluatorsEndWithTheirLastPoint) {
    EXPECT_EQ(map_size(GL_MAP1_VERTEX_3, 5, 4, 5, 1), 3 * 5 + 3);
    EXPECT_EQ(map_size(GL_MAP2_TEXTURE_COORD_2, 2, 2, 4, 3), 2 + 2 * 4 + 2);
    EXPECT_EQ(map_size(GL_MAP2_VERTEX_4, 4, 0, 4, 3), 0);
    EXPECT_EQ(map_size(GL_MAP2_VERTEX_4, 3, 2, 8, 2), 0);
    EXPECT_EQ(map_size(GL_FOG, 4, 2, 1, 1), 0);
}

}  // namespace
}  // namespace ochre::driver
