// S3TC images, given as blocks or as colors. Blocks are written by hand from EXT_texture_compression_s3tc.
#include "tests/gl/textures.hpp"

namespace ochre::test {
namespace {

using Words = std::vector<GLuint>;

constexpr GLenum kDxt1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
constexpr GLenum kDxt1Alpha = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT;
constexpr GLenum kDxt3 = GL_COMPRESSED_RGBA_S3TC_DXT3_EXT;
constexpr GLenum kDxt5 = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;

// End colors: the first in the low half.
constexpr GLuint kRedToBlue = 0x001FF800;
constexpr GLuint kBlueToRed = 0xF800001F;
constexpr GLuint kGreenToBlack = 0x000007E0;
constexpr GLuint kEachCodeInEveryRow = 0xE4E4E4E4;
constexpr GLuint kSecondColor = 0x55555555;

void load_blocks(GLenum format, GLsizei width, GLsizei height, const Words& words, GLenum target = GL_TEXTURE_2D) {
    glCompressedTexImage2D(target, 0, format, width, height, 0, 4 * words.size(), words.data());
}

Words read_blocks(GLenum target = GL_TEXTURE_2D) {
    Words words(level_parameter(target, GL_TEXTURE_COMPRESSED_IMAGE_SIZE) / 4);
    glGetCompressedTexImage(target, 0, words.data());
    return words;
}

TEST_F(Gl, BlocksOfEachFormatAreDecoded) {
    load_blocks(kDxt1, 4, 1, {kRedToBlue, kEachCodeInEveryRow});
    EXPECT_EQ(read_level(GL_TEXTURE_2D, 0), (Texels{0xFF0000FF, 0xFFFF0000, 0xFF5500AA, 0xFFAA0055}));
    load_blocks(kDxt1, 4, 1, {kBlueToRed, 0xC4});
    EXPECT_EQ(read_level(GL_TEXTURE_2D, 0), (Texels{0xFFFF0000, 0xFF0000FF, 0xFFFF0000, 0xFF000000}));
    load_blocks(kDxt1Alpha, 4, 1, {kBlueToRed, 0xC4});
    EXPECT_EQ(read_level(GL_TEXTURE_2D, 0), (Texels{0xFFFF0000, 0xFF0000FF, 0xFFFF0000, 0}));
    load_blocks(kDxt3, 2, 2, {0x00F30021, 0, kGreenToBlack, 0});
    EXPECT_EQ(read_level(GL_TEXTURE_2D, 0), (Texels{0x1100FF00, 0x2200FF00, 0x3300FF00, 0xFF00FF00}));
    // Alpha runs from 140 to 70 in sevenths, with the codes 0, 1, 2 and 7.
    load_blocks(kDxt5, 4, 1, {0x0E88468C, 0, kGreenToBlack, 0});
    EXPECT_EQ(read_level(GL_TEXTURE_2D, 0), (Texels{0x8C00FF00, 0x4600FF00, 0x8200FF00, 0x5000FF00}));
}

TEST_F(Gl, BlocksAreDrawnChangedAndReadBack) {
    use_nearest();
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 9);  // Pixel storage and transfer do not apply.
    glPixelTransferf(GL_RED_SCALE, 0);
    Words words{~0U,        ~0U,          kRedToBlue, 0,   ~0U,        ~0U, kGreenToBlack, 0, ~0U, ~0U,
                kRedToBlue, kSecondColor, ~0U,        ~0U, 0x0000FFFF, 0};
    glNewList(1, GL_COMPILE);
    load_blocks(kDxt3, 7, 8, Words(words));
    glEndList();
    glCallList(1);
    EXPECT_EQ(read_blocks(), words);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 3, 4, kDxt3, 16, words.data());
    std::copy_n(words.begin(), 4, words.begin() + 12);
    EXPECT_EQ(read_blocks(), words);
    glPixelTransferf(GL_RED_SCALE, 1);
    EXPECT_EQ(drawn_corners(), (std::array{kRed, kGreen, kBlue, kRed}));
}

TEST_F(Gl, CubeFacesMayBeCompressed) {
    use_nearest(GL_TEXTURE_CUBE_MAP);
    for (GLenum face = 0; face < 6; ++face) {
        load_blocks(kDxt1, 4, 4, {kRedToBlue, face == 3 ? kSecondColor : 0}, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face);
    }
    EXPECT_EQ(drawn_at(0, 1, 0), kRed);
    EXPECT_EQ(drawn_at(0, -1, 0), kBlue);
    EXPECT_EQ(read_blocks(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y), (Words{kRedToBlue, kSecondColor}));
}

TEST_F(Gl, ColorsAreCompressed) {
    const Texels texels{0xFF0000FF, 0x220000FF, 0xFFFF0000, 0x22FF0000, 0xFF00FF00};
    const std::vector<std::pair<GLenum, Texels>> cases{
        {kDxt1, {0xFF0000FF, 0xFF0000FF, 0xFFFF0000, 0xFFFF0000, 0xFF00FF00}},
        {kDxt1Alpha, {0xFF0000FF, 0, 0xFFFF0000, 0, 0xFF00FF00}},
        {kDxt3, texels},
        {kDxt5, texels}};
    for (const auto& [format, kept] : cases) {
        glTexImage2D(GL_TEXTURE_2D, 0, format, 5, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
        EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), format < kDxt3 ? 16 : 32);
        EXPECT_EQ(read_level(GL_TEXTURE_2D, 0), kept) << std::hex << format;
    }
}

TEST_F(Gl, ColorsAreTransferredAndCopiedIntoCompressedImages) {
    use_nearest();
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, kDxt1, -4, 0, 8, 8, 0);
    glPixelTransferf(GL_GREEN_BIAS, 1);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 4, 0, 0, 4, 4);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, Texels(16, kCorners[0]).data());
    glPixelTransferf(GL_GREEN_BIAS, 0);
    EXPECT_EQ(drawn_corners(), (std::array{gray(0), kBlue, Rgba{0, 255, 255, 255}, Rgba{255, 255, 0, 255}}));
}

TEST_F(Gl, GenericFormatsAreCompressedWhereTheyCanBe) {
    load_solid(0, 4, 0, GL_COMPRESSED_RGB);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_INTERNAL_FORMAT), kDxt1);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_COMPRESSED), GL_TRUE);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_GREEN_SIZE), 6);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 6, 6, 1, GL_RGB, GL_FLOAT, nullptr);
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_INTERNAL_FORMAT), GL_RGB);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_COMPRESSED_RGBA, 4, 0, GL_RGB, GL_FLOAT, nullptr);
    EXPECT_EQ(level_parameter(GL_TEXTURE_1D, GL_TEXTURE_COMPRESSED), GL_FALSE);
    EXPECT_EQ(get_ints(GL_NUM_COMPRESSED_TEXTURE_FORMATS), Ints{3});
    EXPECT_EQ(get_ints(GL_COMPRESSED_TEXTURE_FORMATS), (Ints{kDxt1, kDxt3, kDxt5}));
    glCompressedTexImage2D(GL_PROXY_TEXTURE_2D, 0, kDxt5, 2048, 4, 0, 8192, nullptr);
    EXPECT_EQ(level_parameter(GL_PROXY_TEXTURE_2D, GL_TEXTURE_WIDTH), 2048);
}

TEST_F(Gl, BadCompressedImages) {
    Words words(16);
    GLuint* const data = words.data();
    load_corners();
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glGetCompressedTexImage(GL_TEXTURE_2D, 0, data));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, level_parameter(GL_TEXTURE_2D, GL_TEXTURE_COMPRESSED_IMAGE_SIZE));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCompressedTexImage1D(GL_TEXTURE_1D, 0, kDxt1, 4, 0, 8, data));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCompressedTexImage3D(GL_TEXTURE_3D, 0, kDxt1, 4, 4, 1, 0, 8, data));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCompressedTexSubImage1D(GL_TEXTURE_1D, 0, 0, 4, kDxt1, 8, data));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCompressedTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 4, 4, 1, kDxt1, 8, data));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexImage1D(GL_TEXTURE_1D, 0, kDxt1, 4, 0, GL_RGBA, GL_BYTE, data));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, load_blocks(GL_COMPRESSED_RGB, 4, 4, {0, 0}));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, load_blocks(kDxt1, 5, 4, {0, 0}));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, load_blocks(kDxt5, 0x7FFFFFFF, 0x7FFFFFFF, {}));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glCompressedTexImage2D(GL_TEXTURE_2D, 0, kDxt1, 4, 4, 1, 8, data));
    load_blocks(kDxt1, 8, 8, Words(8));
    const auto change = [&](GLint x, GLsizei width, GLenum format) {
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, x, 0, width, 4, format, 8, data);
    };
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, change(2, 4, kDxt1));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, change(0, 3, kDxt1));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, change(0, 4, kDxt1Alpha));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, change(8, 4, kDxt1));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 1, 4, 4, GL_RGBA, GL_BYTE, data));
}

}  // namespace
}  // namespace ochre::test
