// Volumes, cube maps, depth textures, sizes that are no powers of two, and the parameters of OpenGL 1.2 to 1.5.
#include <numeric>
#include <tuple>

#include "tests/gl/textures.hpp"

namespace ochre::test {
namespace {

constexpr GLenum kVolume = GL_TEXTURE_3D;
constexpr GLenum kCube = GL_TEXTURE_CUBE_MAP;
constexpr GLenum kFirstFace = GL_TEXTURE_CUBE_MAP_POSITIVE_X;

/// Two texels each way, of luminance 10 + 10x + 20y + 40z.
void load_volume() {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage3D(kVolume, 0, GL_LUMINANCE, 2, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                 std::vector<GLubyte>{10, 20, 30, 40, 50, 60, 70, 80}.data());
}

std::vector<GLubyte> read_volume() { return read_level<GLubyte>(kVolume, 0, GL_LUMINANCE); }

/// Two texels each way, of luminance 40 face + 10x + 20y.
void load_face(int face) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    std::array<GLubyte, 4> texels{};
    for (int i = 0; i < 4; ++i) texels[i] = 40 * face + 10 * i;
    glTexImage2D(kFirstFace + face, 0, GL_LUMINANCE, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels.data());
}

void load_depths(GLenum format) {
    glTexImage2D(GL_TEXTURE_2D, 0, format, 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, Floats{0.2, 0.6}.data());
}

TEST_F(Gl, VolumesAreSampledByR) {
    use_nearest(kVolume);
    load_volume();
    EXPECT_EQ(drawn_at(0.25, 0.75, 0.25), gray(30));
    EXPECT_EQ(drawn_at(0.75, 0.25, 0.75), gray(60));
    EXPECT_EQ(drawn_at(0.25, 0.25, 1.25), gray(10));
    glTexParameteri(kVolume, GL_TEXTURE_WRAP_R, GL_MIRRORED_REPEAT);
    EXPECT_EQ(drawn_at(0.25, 0.25, 1.25), gray(50));
    EXPECT_EQ(drawn_at(0.25, 0.25, 3.75), gray(10));
    glTexParameteri(kVolume, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    EXPECT_THAT(drawn_at(0.5, 0.5, 0.5), near(gray(45)));
}

TEST_F(Gl, VolumesAreChangedAndReadBack) {
    load_volume();
    glTexSubImage3D(kVolume, 0, 1, 0, 0, 1, 1, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, std::array<GLubyte, 2>{1, 2}.data());
    glClearColor(0.4, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexSubImage3D(kVolume, 0, 0, 1, 1, 3, 3, 1, 1);
    EXPECT_THAT(read_volume(), testing::ElementsAre(10, 1, 30, 40, 50, 2, 102, 80));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glCopyTexSubImage3D(kVolume, 0, 0, 0, 2, 0, 0, 1, 1));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCopyTexSubImage2D(kVolume, 0, 0, 0, 0, 0, 1, 1));
}

TEST_F(Gl, ImageHeightAndSkippedImagesApplyToVolumesOnly) {
    std::array<GLubyte, 64> bytes{};
    std::iota(bytes.begin(), bytes.end(), 0);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 3);
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 2);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
    glNewList(1, GL_COMPILE);
    glTexImage3D(kVolume, 0, GL_LUMINANCE, 1, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, bytes.data());
    glEndList();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, bytes.data());
    EXPECT_THAT(read_level<GLubyte>(GL_TEXTURE_2D, 0, GL_LUMINANCE), testing::ElementsAre(4));
    bytes.fill(0);
    glCallList(1);
    // Rows take 4 bytes and images 12.
    EXPECT_THAT(read_volume(), testing::ElementsAre(28, 32, 40, 44));

    glPixelStorei(GL_PACK_IMAGE_HEIGHT, 3);
    glPixelStorei(GL_PACK_SKIP_IMAGES, 1);
    glGetTexImage(kVolume, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, bytes.data());
    EXPECT_THAT(std::vector(bytes.begin(), bytes.begin() + 9), testing::ElementsAre(0, 0, 0, 28, 32, 0, 40, 44, 0));
    EXPECT_EQ(get_ints(GL_PACK_SKIP_IMAGES), Ints{1});
    EXPECT_EQ(get_ints(GL_UNPACK_IMAGE_HEIGHT), Ints{3});
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glPixelStorei(GL_UNPACK_SKIP_IMAGES, -1));
}

TEST_F(Gl, AVolumesBorderSurroundsIt) {
    use_nearest(kVolume);
    glTexImage3D(kVolume, 0, GL_RGBA, 3, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, Texels(27, kCorners[0]).data());
    glTexSubImage3D(kVolume, 0, 0, 0, -1, 1, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, &kCorners[1]);
    glTexParameteri(kVolume, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_BORDER);
    EXPECT_EQ(drawn_at(0.5, 0.5, -3), kGreen);
    EXPECT_EQ(drawn_at(0.5, 0.5, 0.5), kBlue);
    EXPECT_EQ(drawn_at(0.5, 0.5, 3), kRed);
}

TEST_F(Gl, CubeFacesAreChosenAndOrientedAsInTheSpecification) {
    use_nearest(kCube);
    for (const int face : {5, 2, 0, 3, 1}) load_face(face);
    EXPECT_EQ(drawn_at(1, 0, 0), kWhite) << "a face is missing";
    load_face(4);
    // Each direction has a positive sc and a negative tc, by table 3.19 of OpenGL 1.5.
    const std::array<std::array<float, 3>, 6> directions{
        {{2, 1, -1}, {-2, 1, 1}, {1, 2, -1}, {1, -2, 1}, {1, 1, 2}, {-1, 1, -2}}};
    for (int face = 0; face < 6; ++face) {
        EXPECT_EQ(std::apply(drawn_at, directions[face]), gray(40 * face + 10)) << face;
    }
    EXPECT_THAT(read_level<GLubyte>(kFirstFace + 3, 0, GL_LUMINANCE), testing::ElementsAre(120, 130, 140, 150));
}

TEST_F(Gl, ACubeKeepsItsFacesWhileTheirSizesDiffer) {
    use_nearest(kCube);
    for (int face = 0; face < 6; ++face) load_face(face);
    load_solid(0, 8, kCorners[0], GL_RGBA, kFirstFace);
    EXPECT_EQ(drawn_at(-2, 1, 1), kWhite);
    EXPECT_EQ(read_level(kFirstFace, 0), Texels(64, kCorners[0]));
    load_face(0);
    EXPECT_EQ(drawn_at(-2, 1, 1), gray(50));
    EXPECT_EQ(drawn_at(2, 1, -1), gray(10));
}

TEST_F(Gl, TheHighestEnabledTargetApplies) {
    for (int face = 0; face < 6; ++face) load_face(face);
    load_volume();
    load_solid(0, 1, kCorners[0]);
    for (const GLenum target : {GLenum{GL_TEXTURE_2D}, kVolume, kCube}) use_nearest(target);
    EXPECT_EQ(drawn_at(0.25, 0.25, 0.75), gray(170));
    glPushAttrib(GL_ENABLE_BIT);
    glDisable(kCube);
    EXPECT_EQ(drawn_at(0.25, 0.25, 0.75), gray(50));
    glDisable(kVolume);
    EXPECT_EQ(drawn_at(0.25, 0.25, 0.75), kRed);
    glPopAttrib();
    EXPECT_TRUE(glIsEnabled(kCube) && glIsEnabled(kVolume));
}

TEST_F(Gl, NormalsAndReflectionsAreGenerated) {
    for (GLenum i = 0; i < 3; ++i) {
        glEnable(GL_TEXTURE_GEN_S + i);
        glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
    }
    glNormal3f(0, 0.6, 0.8);
    glRasterPos2i(6, 8);
    EXPECT_THAT(get_floats(GL_CURRENT_RASTER_TEXTURE_COORDS), near(Floats{0, 0.6, 0.8, 1}));
    for (GLenum i = 0; i < 3; ++i) glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, GL_REFLECTION_MAP);
    glRasterPos2i(6, 8);
    // u is (0.6, 0.8, 0), and its dot product with the normal 0.48.
    EXPECT_THAT(get_floats(GL_CURRENT_RASTER_TEXTURE_COORDS), near(Floats{0.6, 0.224, -0.768, 1}));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP));
}

TEST_F(Gl, VolumesAndCubesHavePalettesOfTheirOwn) {
    const std::array<GLubyte, 8> indices{0, 0, 0, 0, 1};
    use_nearest(kVolume);
    glColorTableEXT(kVolume, GL_RGBA, 2, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data());
    glTexImage3D(kVolume, 0, GL_COLOR_INDEX8_EXT, 1, 1, 2, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, indices.data());
    glColorTableEXT(kCube, GL_RGBA, 2, GL_RGBA, GL_UNSIGNED_BYTE, &kCorners[2]);
    EXPECT_EQ(drawn_at(0, 0, 0.75), kGreen);
    use_nearest(kCube);
    for (GLenum face = 0; face < 6; ++face) {
        glTexImage2D(kFirstFace + face, 0, GL_COLOR_INDEX8_EXT, 1, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE,
                     &indices[face]);
    }
    EXPECT_EQ(drawn_at(0, 1, 0), kBlue);
    EXPECT_EQ(drawn_at(0, 0, 1), kWhite);
    EXPECT_GL_ERROR(GL_INVALID_ENUM,
                    glColorTableEXT(kFirstFace, GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data()));
    EXPECT_GL_ERROR(GL_INVALID_ENUM,
                    glColorTableEXT(kCube, GL_DEPTH_COMPONENT, 1, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data()));
}

TEST_F(Gl, DepthTexturesAreReadInTheirMode) {
    use_nearest();
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glColor4ub(1, 2, 3, 4);
    for (const auto& [format, bits] : {std::pair(GL_DEPTH_COMPONENT16, 16), {GL_DEPTH_COMPONENT, 24}}) {
        load_depths(format);
        EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_DEPTH_SIZE), bits);
        EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_LUMINANCE_SIZE), 0);
        EXPECT_THAT(read_level<float>(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT), near(Floats{0.2, 0.6}, 2e-5));
        EXPECT_EQ(drawn_at(0.75, 0), (Rgba{153, 153, 153, 4}));
    }
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_INTENSITY);
    EXPECT_EQ(drawn_at(0.25, 0), (Rgba{51, 51, 51, 51}));
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    EXPECT_EQ(drawn_at(0.25, 0), (Rgba{1, 2, 3, 51}));
}

TEST_F(Gl, ShadowsCompareBeforeTheyFilter) {
    use_nearest();
    load_depths(GL_DEPTH_COMPONENT24);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    EXPECT_EQ(drawn_at(0.25, 0, 0.4), gray(0));
    EXPECT_EQ(drawn_at(0.75, 0, 0.4), kWhite);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_GREATER);
    EXPECT_EQ(drawn_at(0.75, 0, 0.4), gray(0));
    EXPECT_EQ(drawn_at(0.75, 0, 7.4), kWhite) << "r is clamped, and does not repeat";
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    EXPECT_THAT(drawn_at(0.375, 0.5, 0.4), near(gray(191)));
    load_solid(0, 1, kCorners[0]);
    EXPECT_EQ(drawn_at(0, 0, 0.4), kRed) << "colors are never compared";
}

TEST_F(Gl, DepthIsCopiedIntoTexturesWithScaleAndBias) {
    glClearDepth(0.25);
    glClear(GL_DEPTH_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, -1, 0, 3, 1, 0);
    glPixelTransferf(GL_DEPTH_SCALE, 2);
    glPixelTransferf(GL_DEPTH_BIAS, 0.125);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 5, 5, 1, 1);
    EXPECT_THAT(read_level<float>(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT), near(Floats{0, 0.25, 0.625}, 2e-5));
    glPixelTransferf(GL_DEPTH_SCALE, 1);
    glPixelTransferf(GL_DEPTH_BIAS, 0);
    glEnable(GL_DEPTH_TEST);
    cover(0.75);
    EXPECT_NEAR(depth_at(5, 5), 0.125, 1e-6) << "draws go to the depth buffer again";

    open({.depth = driver::DepthBuffer::kNone});
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, 1, 1, 0));
}

TEST_F(Gl, SizesNeedNotBePowersOfTwo) {
    use_nearest();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data());
    EXPECT_EQ(drawn_at(0.3, 0), kRed);
    EXPECT_EQ(drawn_at(0.4, 0), kGreen);
    EXPECT_EQ(drawn_at(-0.1, 0), kBlue);

    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    load_solid(0, 127, kCorners[0]);
    for (int level = 1; level <= 6; ++level) load_solid(level, 128 >> level, kCorners[level % 3]);
    EXPECT_EQ(drawn_corners()[0], kWhite) << "levels round down";
    for (int level = 1; level <= 6; ++level) load_solid(level, 127 >> level, kCorners[level % 3]);
    EXPECT_EQ(drawn_corners()[0], kBlue);
}

TEST_F(Gl, MirroredAndBorderWraps) {
    use_nearest();
    load_corners();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT);
    EXPECT_EQ(drawn_at(-0.25, 0.25), kRed);
    EXPECT_EQ(drawn_at(3001.25, 1.25), kGreen);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, Floats{0.2, 0.2, 0.2, 1}.data());
    EXPECT_EQ(drawn_at(0.25, 1.01), gray(51));
}

TEST_F(Gl, TheBiasesOfUnitAndTextureAddUp) {
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2);
    for (int level = 0; level < 3; ++level) load_solid(level, kSize >> level, kCorners[level]);
    EXPECT_EQ(drawn_corners()[0], kRed);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 2);
    EXPECT_EQ(drawn_corners()[0], kBlue);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, -0.75);
    EXPECT_EQ(drawn_corners()[0], kGreen);
    EXPECT_EQ(written_by<float>([](float* v) { glGetTexEnvfv(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, v); }),
              Floats{2});
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexEnvf(GL_TEXTURE_ENV, GL_TEXTURE_LOD_BIAS, 2));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexEnvi(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_ENV_MODE, GL_ADD));
}

TEST_F(Gl, AnisotropyKeepsTheFinerLevel) {
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2);
    for (int level = 0; level < 3; ++level) load_solid(level, kSize >> level, kCorners[level]);
    glMatrixMode(GL_TEXTURE);
    glScalef(4, 1, 1);
    for (const auto& [most, drawn] : {std::pair(1.0F, kBlue), {2, kGreen}, {4, kRed}, {100, kRed}}) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, most);
        EXPECT_EQ(drawn_corners()[0], drawn) << most;
    }
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 0.5));
}

TEST_F(Gl, TextureParametersOfEveryTargetAreSavedAndRestored) {
    const std::vector<std::tuple<GLenum, float, float>> cases{
        {GL_TEXTURE_WRAP_R, GL_REPEAT, GL_CLAMP_TO_BORDER},
        {GL_TEXTURE_LOD_BIAS, 0, -1.5},
        {GL_TEXTURE_MAX_ANISOTROPY_EXT, 1, 2.5},
        {GL_GENERATE_MIPMAP, GL_FALSE, GL_TRUE},
        {GL_DEPTH_TEXTURE_MODE, GL_LUMINANCE, GL_ALPHA},
        {GL_TEXTURE_COMPARE_MODE, GL_NONE, GL_COMPARE_R_TO_TEXTURE},
        {GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL, GL_NOTEQUAL}};
    for (const auto& [target, binding] :
         {std::pair(kVolume, GL_TEXTURE_BINDING_3D), {kCube, GL_TEXTURE_BINDING_CUBE_MAP}}) {
        glBindTexture(target, target);
        glPushAttrib(GL_TEXTURE_BIT);
        for (const auto& [pname, initial, other] : cases) {
            glTexParameterf(target, pname, other);
            EXPECT_EQ(parameter(target, pname), other) << std::hex << pname;
        }
        glBindTexture(target, 0);
        glPopAttrib();
        EXPECT_EQ(get_ints(binding), Ints(1, target));
        for (const auto& [pname, initial, other] : cases) EXPECT_EQ(parameter(target, pname), initial) << pname;
        EXPECT_GL_ERROR(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_2D, target));
        glDeleteTextures(1, &target);
        EXPECT_EQ(get_ints(binding), Ints{0});
    }
    for (const GLenum pname : {GL_DEPTH_TEXTURE_MODE, GL_TEXTURE_COMPARE_MODE, GL_TEXTURE_COMPARE_FUNC}) {
        EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexParameteri(GL_TEXTURE_2D, pname, GL_RGB));
    }
}

TEST_F(Gl, LimitsAndProxiesOfTheNewTargets) {
    EXPECT_EQ(get_ints(GL_MAX_3D_TEXTURE_SIZE), Ints{256});
    EXPECT_EQ(get_ints(GL_MAX_CUBE_MAP_TEXTURE_SIZE), Ints{2048});
    EXPECT_EQ(get_floats(GL_MAX_TEXTURE_LOD_BIAS), Floats{8});
    EXPECT_EQ(get_floats(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT), Floats{16});
    glNewList(1, GL_COMPILE);  // Proxies are never compiled.
    for (const auto& [depth, answer] : {std::pair(256, 256), {257, 0}}) {
        glTexImage3D(GL_PROXY_TEXTURE_3D, 0, GL_RGBA, 4, 4, depth, 0, GL_RGBA, GL_FLOAT, nullptr);
        EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_3D, GL_TEXTURE_DEPTH), answer);
    }
    glEndList();
    glTexImage2D(GL_PROXY_TEXTURE_CUBE_MAP, 0, GL_RGBA, 2048, 2048, 0, GL_RGBA, GL_FLOAT, nullptr);
    EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_CUBE_MAP, GL_TEXTURE_WIDTH), 2048);
}

TEST_F(Gl, BadImagesOfTheNewTargets) {
    const auto flat = [](GLenum target, GLenum internal, GLsizei height, GLenum format) {
        glTexImage2D(target, 0, internal, 2, height, 0, format, GL_FLOAT, nullptr);
    };
    const auto volume = [](GLenum target, GLint level, GLenum format, GLsizei depth) {
        glTexImage3D(target, level, format, 1, 1, depth, 0, format, GL_FLOAT, nullptr);
    };
    EXPECT_GL_ERROR(GL_INVALID_ENUM, flat(kCube, GL_RGB, 2, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, flat(kVolume, GL_RGB, 2, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, flat(kFirstFace, GL_RGB, 1, GL_RGB));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, flat(kFirstFace, GL_DEPTH_COMPONENT, 2, GL_DEPTH_COMPONENT));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, flat(GL_TEXTURE_2D, GL_DEPTH_COMPONENT, 2, GL_LUMINANCE));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, volume(GL_TEXTURE_2D, 0, GL_RGB, 1));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, volume(kVolume, 9, GL_RGB, 1));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, volume(kVolume, 0, GL_RGB, 257));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, volume(kVolume, 0, GL_RGB, -1));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, volume(kVolume, 0, GL_DEPTH_COMPONENT, 1));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexParameteri(kFirstFace, GL_TEXTURE_WRAP_S, GL_REPEAT));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, level_parameter(kCube, GL_TEXTURE_WIDTH));
    load_depths(GL_DEPTH_COMPONENT);
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, read_level(GL_TEXTURE_2D, 0));
    load_corners();
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, read_level(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT));
}

}  // namespace
}  // namespace ochre::test
