// Pixel rectangles, bitmaps, clears and the accumulation buffer.
#include <random>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

using Bytes = std::vector<GLubyte>;

constexpr std::array<GLuint, 3> kRow{0xFF0000FF, 0xFF00FF00, 0xFFFF0000};

void draw_row() { glDrawPixels(3, 1, GL_RGBA, GL_UNSIGNED_BYTE, kRow.data()); }

TEST_F(Gl, ImagesOfEveryPixelSizeSpanPacketsAndComeBackUnchanged) {
    constexpr int kWidth = 131;
    constexpr int kHeight = 129;
    driver().resize_drawable(drawable, kWidth, kHeight);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    std::mt19937 random(4);
    for (const auto& [format, components] : {std::pair(GL_RED, 1), {GL_BGR, 3}, {GL_RGBA, 4}}) {
        for (const auto& [type, size] :
             {std::pair(GL_UNSIGNED_BYTE, 1), {GL_UNSIGNED_SHORT, 2}, {GL_UNSIGNED_INT, 4}}) {
            Bytes image;
            for (int i = 0; i < kWidth * kHeight * components; ++i) image.insert(image.end(), size, random());
            glDrawPixels(kWidth, kHeight, format, type, image.data());
            Bytes back(image.size());
            glReadPixels(0, 0, kWidth, kHeight, format, type, back.data());
            EXPECT_TRUE(back == image) << components << " of " << size;
        }
    }
}

TEST_F(Gl, PackedTypes) {
    const std::vector<std::tuple<GLenum, GLenum, GLuint, Rgba>> cases{
        {GL_RGB, GL_UNSIGNED_BYTE_3_3_2, 0b111'001'10, {255, 36, 170, 255}},
        {GL_RGB, GL_UNSIGNED_BYTE_2_3_3_REV, 0b10'001'111, {255, 36, 170, 255}},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0xF822, {255, 4, 16, 255}},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV, 0xF822, {16, 4, 255, 255}},
        {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 0x1234, {17, 34, 51, 68}},
        {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, 0x1234, {34, 51, 68, 17}},
        {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 0xF845, {255, 8, 16, 255}},
        {GL_RGBA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 0x083F, {255, 8, 16, 0}},
        {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 0x01020304, {1, 2, 3, 4}},
        {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV, 0x01020304, {4, 3, 2, 1}},
        {GL_RGBA, GL_UNSIGNED_INT_10_10_10_2, 0xFFC04001, {255, 1, 0, 85}},
        {GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 0x400013FF, {255, 1, 0, 85}}};
    for (const auto& [format, type, word, color] : cases) {
        glDrawPixels(1, 1, format, type, &word);
        EXPECT_EQ(pixel(0, 0), color) << std::hex << type;
        GLuint back = 0;
        glReadPixels(0, 0, 1, 1, format, type, &back);
        EXPECT_EQ(back, word) << std::hex << type;
    }
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, kRow.data()));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glDrawPixels(1, 1, GL_RGBA, GL_BITMAP, kRow.data()));
}

TEST_F(Gl, PixelStoreSkipsAndAligns) {
    const Bytes image{0, 0, 0, 0, /**/ 0, 1, 2, 0, /**/ 0, 3, 4, 0};
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 3);
    glPixelStoref(GL_UNPACK_SKIP_ROWS, 0.9);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glDrawPixels(2, 2, GL_RED, GL_UNSIGNED_BYTE, image.data());
    Bytes back(8, 9);
    glReadPixels(-1, 0, 3, 2, GL_RED, GL_UNSIGNED_BYTE, back.data());
    EXPECT_EQ(back, (Bytes{9, 1, 2, 9, 9, 3, 4, 9}));

    glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_SHORT, back.data());
    EXPECT_EQ(Bytes(back.begin(), back.begin() + 2), (Bytes{0, 128}));  // (65535 / 255 - 1) / 2
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glPixelStorei(GL_PACK_ALIGNMENT, 3));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glPixelStorei(GL_PACK_SKIP_ROWS, -1));
}

TEST_F(Gl, ImagesAreZoomedAndTestedLikeFragments) {
    glRasterPos2i(10, 10);
    glPixelZoom(-2, 3);
    draw_row();
    EXPECT_EQ(pixel(9, 12), kRed);
    EXPECT_EQ(pixel(4, 10), kBlue);
    EXPECT_EQ(take_drawn(), 18);
    glEnable(GL_DEPTH_TEST);
    draw_row();
    EXPECT_EQ(take_drawn(), 0);
    glDisable(GL_DEPTH_TEST);
    glRasterPos2i(-1, 0);
    EXPECT_EQ(get_ints(GL_CURRENT_RASTER_POSITION_VALID), Ints{0});
    draw_row();
    EXPECT_EQ(take_drawn(), 0);
}

TEST_F(Gl, CopiesMayOverlapAndLeaveTheDrawable) {
    draw_row();
    glRasterPos2i(1, 0);
    glCopyPixels(0, 0, 3, 1, GL_COLOR);
    EXPECT_EQ((std::array{pixel(1, 0), pixel(2, 0), pixel(3, 0)}), (std::array{kRed, kGreen, kBlue}));
    glRasterPos2i(10, 10);
    glCopyPixels(-2, -1, 5, 2, GL_COLOR);
    EXPECT_EQ(pixel(14, 11), kGreen);
    EXPECT_EQ(take_drawn(), 4 + 3);
}

TEST_F(Gl, DepthAndStencilImages) {
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glDrawPixels(1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, Floats{0.25}.data());
    glStencilMask(0x3F);
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_INT, Ints{0x1F5}.data());
    EXPECT_EQ(take_drawn(), 1);
    for (const GLenum type : {GL_DEPTH, GL_STENCIL}) {
        glRasterPos2i(1, 0);
        glCopyPixels(0, 0, 1, 1, type);
    }
    glRasterPos2i(2, 0);
    glCopyPixels(1, 0, 1, 1, GL_DEPTH_STENCIL);
    EXPECT_NEAR(depth_at(2, 0), 0.25, 1e-6);
    EXPECT_EQ(stencil_at(2, 0), 0x35);

    glPixelTransferf(GL_DEPTH_SCALE, 2);
    glPixelTransferf(GL_DEPTH_BIAS, 0.125);
    EXPECT_NEAR(depth_at(0, 0), 0.625, 1e-6);
    glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 2, std::array{7U, 300U}.data());
    glPixelTransferi(GL_MAP_STENCIL, GL_TRUE);
    EXPECT_EQ(stencil_at(0, 0), 300);
}

TEST_F(Gl, PixelMapsColorIndicesAndAreQueried) {
    glPixelMapusv(GL_PIXEL_MAP_I_TO_R, 2, std::array<GLushort, 2>{0x3333, 0xFFFF}.data());
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, Bytes{0x40}.data());
    EXPECT_EQ(pixel(0, 0), (Rgba{51, 0, 0, 0}));
    EXPECT_EQ(pixel(1, 0), (Rgba{255, 0, 0, 0}));
    glPixelTransferf(GL_BLUE_BIAS, 0.4);
    EXPECT_EQ(pixel(0, 0), (Rgba{51, 0, 102, 0}));

    EXPECT_EQ(get_ints(GL_PIXEL_MAP_I_TO_R_SIZE), Ints{2});
    EXPECT_THAT(written_by<float>([](float* v) { glGetPixelMapfv(GL_PIXEL_MAP_I_TO_R, v); }), near(Floats{0.2, 1}));
    EXPECT_EQ(written_by<GLushort>([](GLushort* v) { glGetPixelMapusv(GL_PIXEL_MAP_I_TO_R, v); }),
              (std::vector<GLushort>{0x3333, 0xFFFF}));
    EXPECT_EQ(written_by<GLuint>([](GLuint* v) { glGetPixelMapuiv(GL_PIXEL_MAP_I_TO_R, v); }).back(), ~0U);
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glPixelMapfv(GL_PIXEL_MAP_I_TO_I, 3, Floats(3).data()));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 257, Floats(257).data()));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, index_at(0, 0));
}

TEST_F(Gl, BitmapsDrawInTheRasterColorAndMove) {
    glColor3f(0, 1, 0);
    glRasterPos2i(2, 3);
    glColor3f(1, 0, 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glBitmap(33, 2, 4, 1, 5, 6, Bytes{0x08, 0, 0, 0, 0x80, 0x04, 0, 0, 0, 0x7F}.data());
    EXPECT_EQ((std::array{pixel(2, 2), pixel(30, 2), pixel(3, 3)}), (std::array{kGreen, kGreen, kGreen}));
    EXPECT_EQ(take_drawn(), 3);
    EXPECT_THAT(get_floats(GL_CURRENT_RASTER_POSITION), near(Floats{7, 9, 0.5, 1}));

    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 9);
    glNewList(1, GL_COMPILE);
    glBitmap(3, 1, 0, 0, 0, 0, Bytes{0xFF, 0x09}.data());
    glEndList();
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
    glCallList(1);
    EXPECT_EQ(pixel(9, 9), kGreen);
    EXPECT_EQ(take_drawn(), 1);
}

TEST_F(Gl, ClearsObeyOnlyScissorAndMasks) {
    for (const GLenum test : {GL_ALPHA_TEST, GL_STENCIL_TEST, GL_DEPTH_TEST, GL_SCISSOR_TEST, GL_FOG}) glEnable(test);
    glAlphaFunc(GL_NEVER, 0);
    glScissor(-2, 1, 4, 2);
    glClearColor(1, 1, 1, 1);
    glClearDepth(0.75);
    glClearStencil(0x1FF);
    glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
    glStencilMask(0x0F);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    EXPECT_EQ(pixel(1, 2), kGreen);
    EXPECT_NEAR(depth_at(1, 2), 0.75, 1e-6);
    EXPECT_EQ(stencil_at(1, 2), 0x0F);
    EXPECT_EQ(take_drawn(), 4);
    glDepthMask(GL_FALSE);
    glClearDepth(0);
    glClear(GL_DEPTH_BUFFER_BIT);
    EXPECT_NEAR(depth_at(1, 2), 0.75, 1e-6);
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glClear(1));
}

TEST_F(Gl, Accumulation) {
    glColor4f(0.2, 0.4, 0.6, 0.8);
    cover();
    glAccum(GL_LOAD, 0.5);
    glAccum(GL_ACCUM, -1);
    glAccum(GL_MULT, -0.5);
    glAccum(GL_ADD, 0.1);
    glAccum(GL_RETURN, 2);
    EXPECT_THAT(pixel(31, 31), near(Rgba{77, 102, 128, 153}));  // (c / 4 + 0.1) * 2
    glClearAccum(1, -1, 0.2, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
    glAccum(GL_RETURN, 1);
    EXPECT_THAT(pixel(0, 0), near(Rgba{255, 0, 51, 153}));
}

TEST_F(Gl, SixteenBitBuffers) {
    open({.color = driver::ColorBuffer::kRgb565, .depth = driver::DepthBuffer::kDepth16});
    glDisable(GL_DITHER);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glColor3ub(77, 140, 204);
    cover(0.5);
    EXPECT_EQ(pixel(1, 1), (Rgba{74, 142, 206, 255}));
    EXPECT_NEAR(depth_at(1, 1), 0.25, 2e-5);
    glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_EQ(pixel(1, 1), (Rgba{74, 0, 206, 255}));
    EXPECT_EQ(get_ints(GL_GREEN_BITS), Ints{6});
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, stencil_at(0, 0));
}

TEST_F(Gl, FrontAndBackBuffers) {
    glDrawBuffer(GL_FRONT_AND_BACK);
    draw_row();
    glDrawBuffer(GL_BACK);
    glRecti(0, 0, 1, 1);
    glDrawBuffer(GL_NONE);
    cover();
    glReadBuffer(GL_FRONT);
    EXPECT_EQ(pixel(0, 0), kRed);
    driver().swap(drawable);
    EXPECT_EQ(shown(0, 0), (std::array{255, 255, 255}));
    EXPECT_EQ((std::array{pixel(0, 0), pixel(1, 0), pixel(5, 5)}), (std::array{kWhite, kGreen, kBlank}));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glDrawBuffer(GL_AUX0));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glReadBuffer(GL_NONE));
    open({.double_buffered = false});
    EXPECT_EQ(get_ints(GL_DRAW_BUFFER), Ints{GL_FRONT});
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glDrawBuffer(GL_BACK));
}

TEST_F(Gl, AResizedDrawableKeepsItsPixels) {
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_row();
    driver().resize_drawable(drawable, 100, 3);
    EXPECT_EQ((std::array{pixel(2, 0), pixel(99, 2)}), (std::array{kBlue, kBlank}));
    EXPECT_EQ((std::array{depth_at(31, 2), depth_at(32, 2)}), (std::array{1.0F, 0.0F}));
    driver().destroy_drawable(drawable);
    cover();
    glFinish();
    EXPECT_EQ(take_drawn(), 0);
}

}  // namespace
}  // namespace ochre::test
