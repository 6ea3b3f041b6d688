// Texture images, objects, sampling and environments.
#include "tests/gl/textures.hpp"

namespace ochre::test {
namespace {

TEST_F(Gl, TexturesAreLoadedChangedAndReadBack) {
    use_nearest();
    load_corners();
    EXPECT_EQ(drawn_corners(), (std::array{kRed, kGreen, kBlue, kWhite}));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 2, GL_BGRA, GL_UNSIGNED_BYTE, kCorners.data());
    EXPECT_EQ(drawn_corners(), (std::array{kRed, kBlue, kBlue, kGreen}));
    std::array<GLuint, 4> texels{};
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    EXPECT_EQ(texels, (std::array{kCorners[0], kCorners[2], kCorners[2], kCorners[1]}));

    glDisable(GL_TEXTURE_2D);
    use_nearest(GL_TEXTURE_1D);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data());
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kCorners[2]);
    EXPECT_EQ(drawn_corners(), (std::array{kRed, kBlue, kRed, kBlue}));
}

TEST_F(Gl, TexturesAreStoredInTheFormatAskedFor) {
    use_nearest();
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glColor4ub(1, 2, 3, 4);
    const std::vector<std::tuple<GLenum, GLenum, GLint, Rgba>> cases{
        {GL_RGB5, GL_TEXTURE_GREEN_SIZE, 6, {74, 142, 206, 4}},
        {GL_RGBA4, GL_TEXTURE_ALPHA_SIZE, 4, {85, 136, 204, 153}},
        {GL_RGB5_A1, GL_TEXTURE_ALPHA_SIZE, 1, {74, 140, 206, 255}},
        {3, GL_TEXTURE_ALPHA_SIZE, 0, {77, 140, 204, 4}},
        {GL_ALPHA, GL_TEXTURE_ALPHA_SIZE, 8, {1, 2, 3, 158}},
        {GL_LUMINANCE16, GL_TEXTURE_LUMINANCE_SIZE, 8, {77, 77, 77, 4}},
        {GL_LUMINANCE_ALPHA, GL_TEXTURE_RED_SIZE, 0, {77, 77, 77, 158}},
        {GL_INTENSITY, GL_TEXTURE_INTENSITY_SIZE, 8, {77, 77, 77, 77}},
        {GL_COMPRESSED_ALPHA, GL_TEXTURE_INTERNAL_FORMAT, GL_ALPHA, {1, 2, 3, 158}}};
    for (const auto& [format, query, answer, drawn] : cases) {
        load_solid(0, 1, 0x9ECC8C4D, format);
        EXPECT_EQ(level_parameter(GL_TEXTURE_2D, query), answer) << std::hex << format;
        EXPECT_EQ(drawn_at(0, 0), drawn) << std::hex << format;
    }
}

TEST_F(Gl, TexturesAreCopiedFromTheFramebuffer) {
    glRasterPos2i(5, 6);
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data());
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 5, 6, 2, 2, 0);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 5, 6, 1, 1);
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 5, 7, 2, 0);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 6, 6, 1);
    use_nearest(GL_TEXTURE_1D);
    EXPECT_EQ(drawn_corners(), (std::array{kBlue, kGreen, kBlue, kGreen}));
    use_nearest();
    EXPECT_EQ(drawn_corners(), (std::array{kRed, kGreen, kBlue, kRed}));
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, -1, -1, 2, 2, 0);
    EXPECT_EQ(drawn_corners(), (std::array{kBlank, kBlank, kBlank, kRed}));
}

TEST_F(Gl, MipmapsMustBeCompleteAndObeyTheLevelLimits) {
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    load_solid(0, 64, kCorners[0]);
    load_solid(1, 32, kCorners[1]);
    EXPECT_EQ(drawn_corners()[0], kWhite);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, Ints{1}.data());
    EXPECT_EQ(drawn_corners()[0], kGreen);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 0.25);
    EXPECT_EQ(drawn_corners()[0], kRed);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    EXPECT_THAT(drawn_corners()[0], near(Rgba{191, 64, 0, 255}));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    EXPECT_EQ(drawn_corners()[0], kGreen);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 100);
    EXPECT_EQ(drawn_corners()[0], kWhite);
}

TEST_F(Gl, WrapModesAndBorders) {
    use_nearest();
    load_corners();
    EXPECT_EQ(drawn_at(1.25, 0.25), kRed);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    EXPECT_EQ(drawn_at(1.25, 0.25), kGreen);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, Floats{0, 0, 1, 1}.data());
    EXPECT_THAT(drawn_at(1.25, 0.25), near(Rgba{0, 128, 128, 255}));

    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, std::vector(16, kCorners[0]).data());
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data());
    EXPECT_THAT(drawn_at(1.25, 0.25), near(Rgba{128, 128, 0, 255}));
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_WIDTH), 4);
}

TEST_F(Gl, EnvironmentsOfBothUnits) {
    use_nearest();
    load_solid(0, 1, 0x33CC6600);  // 0, 0.4, 0.8, 0.2
    glColor4f(1, 0.5, 0.5, 0.5);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, Floats{0, 1, 0, 0}.data());
    const std::vector<std::pair<GLint, Rgba>> cases{{GL_MODULATE, {0, 51, 102, 26}},
                                                    {GL_DECAL, {204, 122, 143, 128}},
                                                    {GL_BLEND, {255, 179, 26, 26}},
                                                    {GL_ADD, {255, 230, 255, 26}},
                                                    {GL_REPLACE, {0, 102, 204, 51}}};
    for (const auto& [mode, drawn] : cases) {
        glTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
        EXPECT_THAT(drawn_at(0, 0), near(drawn)) << std::hex << mode;
    }

    glActiveTextureARB(GL_TEXTURE1);
    EXPECT_FALSE(glIsEnabled(GL_TEXTURE_2D));
    glBindTexture(GL_TEXTURE_2D, 1);
    use_nearest();
    load_corners();
    glTexEnvf(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    EXPECT_EQ(drawn_at(0, 0), (Rgba{255, 102, 204, 51}));
    glMatrixMode(GL_TEXTURE);
    glTranslated(0.75, 0, 0);
    EXPECT_EQ(drawn_at(0, 0), (Rgba{0, 255, 204, 51}));
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, v); }), Ints{GL_ADD});
    glActiveTextureARB(GL_TEXTURE0);
    EXPECT_EQ(written_by<float>([](float* v) { glGetTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, v); }),
              (Floats{0, 1, 0, 0}));
}

TEST_F(Gl, CoordinatesAreGenerated) {
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGeniv(GL_S, GL_OBJECT_PLANE, Ints{0, 2, 0, 1}.data());
    glTexGenf(GL_T, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glTexGend(GL_Q, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGendv(GL_Q, GL_OBJECT_PLANE, std::array{0.0, 0.0, 0.0, 3.0}.data());
    glTranslatef(4, 0, 0);
    glTexGenfv(GL_R, GL_EYE_PLANE, Floats{1, 0, 0, 0}.data());
    glLoadIdentity();
    for (GLenum i = 0; i < 4; ++i) glEnable(GL_TEXTURE_GEN_S + i);
    glRasterPos2i(6, 8);
    // The reflection is (0.6, 0.8, 0), so t is 0.8 / (2 sqrt(2)) + 0.5.
    EXPECT_THAT(get_floats(GL_CURRENT_RASTER_TEXTURE_COORDS), near(Floats{17, 0.782843, 2, 3}));
    EXPECT_EQ(written_by<float>([](float* v) { glGetTexGenfv(GL_R, GL_EYE_PLANE, v); }), (Floats{1, 0, 0, -4}));
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetTexGeniv(GL_T, GL_TEXTURE_GEN_MODE, v); }), Ints{GL_SPHERE_MAP});
    EXPECT_EQ(written_by<double>([](double* v) { glGetTexGendv(GL_S, GL_OBJECT_PLANE, v); }),
              (std::vector<double>{0, 2, 0, 1}));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP));
}

TEST_F(Gl, TextureObjects) {
    glBindTexture(GL_TEXTURE_2D, ~0U);
    std::array<GLuint, 2> names{};
    glGenTextures(2, names.data());
    EXPECT_EQ(names, (std::array<GLuint, 2>{1, 2}));
    EXPECT_FALSE(glIsTexture(1));
    glBindTexture(GL_TEXTURE_2D, 1);
    EXPECT_TRUE(glIsTexture(1));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_1D, 1));
    glPrioritizeTextures(1, names.data(), Floats{0.25}.data());
    EXPECT_EQ(written_by<float>([](float* v) { glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, v); }),
              Floats{0.25});
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, v); }),
              Ints{GL_NEAREST_MIPMAP_LINEAR});
    GLboolean resident = GL_FALSE;
    EXPECT_TRUE(glAreTexturesResident(1, names.data(), &resident));

    use_nearest();
    load_corners();
    cover_textured();
    glDeleteTextures(2, names.data());
    EXPECT_EQ(get_ints(GL_TEXTURE_BINDING_2D), Ints{0});
    EXPECT_FALSE(glIsTexture(1));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glAreTexturesResident(1, names.data(), &resident));
    load_solid(0, 2, 0);
    EXPECT_EQ(pixel(4, 4), kRed);
}

TEST_F(Gl, ProxiesTellWhatFits) {
    const auto try_image = [](GLint level, GLsizei side, GLint border) {
        glTexImage2D(GL_PROXY_TEXTURE_2D, level, GL_RGBA, side, side, border, GL_RGBA, GL_FLOAT, nullptr);
        float width = -1;
        glGetTexLevelParameterfv(GL_PROXY_TEXTURE_2D, level, GL_TEXTURE_WIDTH, &width);
        return width;
    };
    EXPECT_EQ(try_image(0, 2050, 1), 2050);
    EXPECT_EQ(try_image(0, 4096, 0), 0);
    EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_2D, GL_TEXTURE_INTERNAL_FORMAT), 0);
    EXPECT_EQ(try_image(1, 2048, 0), 0);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_WIDTH), 0);
}

TEST_F(Gl, TheLargestTextureIsSampledToItsEnd) {
    use_nearest();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB5, 2048, 2048, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 2046, 2046, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data());
    EXPECT_EQ(drawn_at(2047.5 / 2048, 2046.5 / 2048), kGreen);
}

TEST_F(Gl, BadTextureImages) {
    const auto image = [](GLenum target, GLint level, GLint internal, GLsizei width, GLint border, GLenum format) {
        glTexImage2D(target, level, internal, width, 2, border, format, GL_UNSIGNED_BYTE, kCorners.data());
    };
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, image(GL_TEXTURE_1D, 0, GL_RGB, 2, 0, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, image(GL_TEXTURE_2D, -1, GL_RGB, 2, 0, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, image(GL_TEXTURE_2D, 12, GL_RGB, 2, 0, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, image(GL_TEXTURE_2D, 0, 5, 2, 0, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, image(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, image(GL_TEXTURE_2D, 0, GL_RGB, 4096, 0, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, image(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, image(GL_TEXTURE_2D, 0, GL_RGB, 2, 0, GL_DEPTH_COMPONENT));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, image(GL_TEXTURE_2D, 0, GL_RGB, 2, 0, GL_STENCIL_INDEX));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCopyTexImage2D(GL_TEXTURE_2D, 0, 3, 0, 0, 1, 1, 0));
    load_corners();
    for (const GLint x : {-1, 2, 0x7FFFFFFF}) {
        EXPECT_GL_ERROR(GL_INVALID_VALUE,
                        glTexSubImage2D(GL_TEXTURE_2D, 0, x, 0, 1, 1, GL_RGB, GL_BYTE, kCorners.data()));
    }
}

}  // namespace
}  // namespace ochre::test
