// Paletted textures.
#include <numeric>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

constexpr std::array<GLubyte, 16> kFourEntries{255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255};

class Palette : public Gl {
protected:
    Palette() {
        use_nearest();
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
        load_indices(GL_COLOR_INDEX8_EXT, {0, 1});
    }

    static void load_indices(GLenum format, const std::vector<GLushort>& indices, GLint level = 0) {
        glTexImage2D(GL_TEXTURE_2D, level, format, indices.size(), 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_SHORT,
                     indices.data());
    }

    static void load_four(GLenum target = GL_TEXTURE_2D) {
        glColorTableEXT(target, GL_RGBA8, 4, GL_RGBA, GL_UNSIGNED_BYTE, kFourEntries.data());
    }

    /// What the left and the right half of the texture draw.
    static std::array<Rgba, 2> halves() {
        cover_textured();
        return {pixel(4, 4), pixel(28, 4)};
    }

    static Rgba first_entry() {
        std::array<GLubyte, 64> entries{};
        glGetColorTableEXT(GL_TEXTURE_2D, GL_RGBA, GL_UNSIGNED_BYTE, entries.data());
        return {entries[0], entries[1], entries[2], entries[3]};
    }

    /// Format, width, and the sizes of red, green, blue, alpha, luminance and intensity.
    static Ints parameters(GLenum target) {
        Ints values(8, -1);
        for (GLenum i = 0; i < 8; ++i) glGetColorTableParameterivEXT(target, GL_COLOR_TABLE_FORMAT + i, &values[i]);
        return values;
    }
};

TEST_F(Palette, AnIndexKeepsTheBitsThatTheWidthNeeds) {
    load_four();
    load_indices(GL_COLOR_INDEX8_EXT, {0x42, 0xFD});
    EXPECT_EQ(halves(), (std::array{kBlue, kGreen}));
    glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_BYTE, kFourEntries.data());
    EXPECT_EQ(halves(), (std::array{kRed, kRed}));
}

TEST_F(Palette, EveryIndexSize) {
    std::vector<GLuint> entries(65536);
    std::iota(entries.begin(), entries.end(), 0);
    glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 65536, GL_RGBA, GL_UNSIGNED_BYTE, entries.data());
    GLenum format = GL_COLOR_INDEX1_EXT;
    for (const int bits : {1, 2, 4, 8, 12, 16}) {
        load_indices(format++, {0xFFFF, 0xA5C6});
        const auto entry = [bits](int index) {
            return Rgba{index & ((1 << bits) - 1) & 0xFF, (index & ((1 << bits) - 1)) >> 8, 0, 0};
        };
        EXPECT_EQ(halves(), (std::array{entry(0xFFFF), entry(0xA5C6)})) << bits;
        GLint size = 0;
        glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_INDEX_SIZE_EXT, &size);
        EXPECT_EQ(size, bits);
    }
    std::array<GLushort, 2> indices{};
    glGetTexImage(GL_TEXTURE_2D, 0, GL_COLOR_INDEX, GL_UNSIGNED_SHORT, indices.data());
    EXPECT_EQ(indices, (std::array<GLushort, 2>{0xFFFF, 0xA5C6}));
    std::array<GLuint, 2> colors{};
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, colors.data());
    EXPECT_EQ(colors, (std::array<GLuint, 2>{0xFFFF, 0xA5C6}));
}

TEST_F(Palette, EntriesKeepTheRequestedPrecision) {
    struct Case {
        GLenum format;
        Ints sizes;
        Rgba drawn;
    };
    // 0.3, 0.55, 0.8 and 0.62, rounded to each size and widened to 8 bits. The fragment's color is white.
    const std::vector<Case> cases{
        {GL_R3_G3_B2, {3, 3, 2, 0, 0, 0}, {73, 146, 170, 255}},
        {GL_RGB4, {4, 4, 4, 0, 0, 0}, {85, 136, 204, 255}},
        {GL_RGB5, {5, 5, 5, 0, 0, 0}, {74, 140, 206, 255}},
        {GL_RGB8, {8, 8, 8, 0, 0, 0}, {77, 140, 204, 255}},
        {GL_RGB10, {8, 8, 8, 0, 0, 0}, {77, 140, 204, 255}},
        {GL_RGB12, {8, 8, 8, 0, 0, 0}, {77, 140, 204, 255}},
        {GL_RGB16, {8, 8, 8, 0, 0, 0}, {77, 140, 204, 255}},
        {GL_RGBA2, {2, 2, 2, 2, 0, 0}, {85, 170, 170, 170}},
        {GL_RGBA4, {4, 4, 4, 4, 0, 0}, {85, 136, 204, 153}},
        {GL_RGB5_A1, {5, 5, 5, 1, 0, 0}, {74, 140, 206, 255}},
        {GL_RGBA8, {8, 8, 8, 8, 0, 0}, {77, 140, 204, 158}},
        {GL_RGB10_A2, {8, 8, 8, 2, 0, 0}, {77, 140, 204, 170}},
        {GL_RGBA12, {8, 8, 8, 8, 0, 0}, {77, 140, 204, 158}},
        {GL_RGBA16, {8, 8, 8, 8, 0, 0}, {77, 140, 204, 158}},
        {GL_ALPHA4, {0, 0, 0, 4, 0, 0}, {255, 255, 255, 153}},
        {GL_LUMINANCE, {0, 0, 0, 0, 8, 0}, {77, 77, 77, 255}},
        {GL_INTENSITY4, {0, 0, 0, 0, 0, 4}, {85, 85, 85, 85}},
        {GL_LUMINANCE6_ALPHA2, {0, 0, 0, 2, 6, 0}, {77, 77, 77, 170}},
    };
    for (const auto& [format, sizes, drawn] : cases) {
        glColorTableEXT(GL_TEXTURE_2D, format, 1, GL_RGBA, GL_FLOAT, Floats{0.301, 0.55, 0.8, 0.62}.data());
        Ints expected{static_cast<GLint>(format), 1};
        expected.insert(expected.end(), sizes.begin(), sizes.end());
        EXPECT_EQ(parameters(GL_TEXTURE_2D), expected);
        EXPECT_EQ(halves()[0], drawn) << std::hex << format;
    }
}

TEST_F(Palette, EverySourceFormat) {
    const std::array<GLubyte, 4> source{10, 20, 30, 40};
    const std::vector<std::pair<GLenum, Rgba>> cases{
        {GL_RGBA, {10, 20, 30, 40}},           {GL_RGB, {10, 20, 30, 255}}, {GL_RED, {10, 0, 0, 255}},
        {GL_GREEN, {0, 10, 0, 255}},           {GL_BLUE, {0, 0, 10, 255}},  {GL_ALPHA, {0, 0, 0, 10}},
        {GL_BGR, {30, 20, 10, 255}},           {GL_BGRA, {30, 20, 10, 40}}, {GL_LUMINANCE, {10, 10, 10, 255}},
        {GL_LUMINANCE_ALPHA, {10, 10, 10, 20}}};
    for (const auto& [format, entry] : cases) {
        glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 1, format, GL_UNSIGNED_BYTE, source.data());
        EXPECT_EQ(first_entry(), entry) << std::hex << format;
    }
}

TEST_F(Palette, EverySourceType) {
    const auto loaded = [](GLenum type, auto... components) {
        glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 1, GL_RGB, type, std::array{components...}.data());
        return first_entry();
    };
    EXPECT_EQ(loaded(GL_BYTE, GLbyte{127}, GLbyte{0}, GLbyte{-5}), (Rgba{255, 1, 0, 255}));
    EXPECT_EQ(loaded(GL_SHORT, GLshort{32767}, GLshort{8192}, GLshort{-5}), (Rgba{255, 64, 0, 255}));
    EXPECT_EQ(loaded(GL_INT, 0x7FFFFFFF, 0x20000000, -5), (Rgba{255, 64, 0, 255}));
    EXPECT_EQ(loaded(GL_UNSIGNED_SHORT, GLushort{65535}, GLushort{129}, GLushort{128}), (Rgba{255, 1, 0, 255}));
    EXPECT_EQ(loaded(GL_UNSIGNED_INT, ~0U, 0x40000000U, 0U), (Rgba{255, 64, 0, 255}));
    EXPECT_EQ(loaded(GL_FLOAT, 7.0F, 0.2F, -1.0F), (Rgba{255, 51, 0, 255}));
}

TEST_F(Palette, EntriesAreUnpackedScaledBiasedClampedAndMapped) {
    const std::array<GLushort, 8> source{1, 1, 1, 1, 0x3333, 0x00FF, 0xFFFF, 0x0080};
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    glPixelTransferf(GL_RED_SCALE, 2);
    glPixelTransferf(GL_GREEN_BIAS, -0.5);
    glPixelTransferf(GL_BLUE_SCALE, 3);
    glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_SHORT, source.data());
    EXPECT_EQ(first_entry(), (Rgba{102, 127, 255, 128}));

    for (GLenum map = GL_PIXEL_MAP_R_TO_R; map <= GL_PIXEL_MAP_A_TO_A; ++map) {
        glPixelMapfv(map, 3, Floats{1, 0.2, 0.6}.data());
    }
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_SHORT, source.data());
    EXPECT_EQ(first_entry(), (Rgba{51, 51, 153, 51}));
    glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
    EXPECT_EQ(take_drawn(), 0);
}

TEST_F(Palette, LookupComesBeforeFilteringAndServesEveryLevel) {
    load_four();
    load_indices(GL_COLOR_INDEX8_EXT, {0, 2});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexCoord2f(0.5, 0.5);
    cover();
    EXPECT_THAT(pixel(1, 1), near(Rgba{128, 0, 128, 255}));

    load_indices(GL_COLOR_INDEX8_EXT, {1}, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 1);
    EXPECT_EQ(halves(), (std::array{kGreen, kGreen}));
}

TEST_F(Palette, BelongsToItsTextureUnlessTheSharedOneIsOn) {
    load_four();
    glColorTableEXT(GL_SHARED_TEXTURE_PALETTE_EXT, GL_RGBA, 2, GL_RGBA, GL_UNSIGNED_BYTE, &kFourEntries[8]);
    glBindTexture(GL_TEXTURE_2D, 5);
    use_nearest();
    load_indices(GL_COLOR_INDEX8_EXT, {1, 0});
    EXPECT_EQ(parameters(GL_TEXTURE_2D), (Ints{GL_RGBA, 0, 0, 0, 0, 0, 0, 0}));
    glColor3f(1, 1, 0);
    EXPECT_EQ(halves()[0], kWhite);
    glEnable(GL_SHARED_TEXTURE_PALETTE_EXT);
    EXPECT_EQ(halves(), (std::array{kWhite, kBlue}));
    glBindTexture(GL_TEXTURE_2D, 0);
    EXPECT_EQ(halves(), (std::array{kBlue, kWhite}));
    glDisable(GL_SHARED_TEXTURE_PALETTE_EXT);
    EXPECT_EQ(halves(), (std::array{kRed, kGreen}));

    glDisable(GL_TEXTURE_2D);
    use_nearest(GL_TEXTURE_1D);
    load_four(GL_TEXTURE_1D);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_COLOR_INDEX2_EXT, 2, 0, GL_COLOR_INDEX, GL_INT, Ints{2, 0}.data());
    EXPECT_EQ(halves(), (std::array{kBlue, kRed}));
}

TEST_F(Palette, AChangeLeavesEarlierDrawsAlone) {
    load_four();
    glTexCoord2f(0.75, 0);
    for (int x = 0; x < kSize; ++x) {
        glColorSubTableEXT(GL_TEXTURE_2D, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kFourEntries[x % 4 * 4]);
        glRecti(x, 0, x + 1, kSize);
    }
    for (int x = 0; x < kSize; ++x) EXPECT_EQ(pixel(x, 31), (std::array{kRed, kGreen, kBlue, kWhite}[x % 4])) << x;
    EXPECT_EQ(first_entry(), kRed);
}

TEST_F(Palette, StartsAsOneWhiteEntry) {
    glColor4f(0.5, 0.5, 0.5, 0.5);
    EXPECT_EQ(first_entry(), kWhite);
    std::array<GLuint, 2> colors{};
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, colors.data());
    EXPECT_EQ(colors, (std::array{~0U, ~0U}));
    EXPECT_EQ(halves(), (std::array{kWhite, kWhite}));
    glColorSubTableEXT(GL_TEXTURE_2D, 0, 4, GL_RGBA, GL_UNSIGNED_BYTE, kFourEntries.data());
    EXPECT_EQ(halves(), (std::array{kRed, kRed}));
    glEnable(GL_SHARED_TEXTURE_PALETTE_EXT);
    EXPECT_EQ(halves(), (std::array{kWhite, kWhite}));
}

TEST_F(Palette, ASubTableIsCutAtThePalettesEnd) {
    glColorTableEXT(GL_TEXTURE_2D, GL_RGBA8, 2, GL_RGBA, GL_UNSIGNED_BYTE, kFourEntries.data());
    glColorSubTableEXT(GL_TEXTURE_2D, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, &kFourEntries[8]);
    EXPECT_EQ(halves(), (std::array{kRed, kBlue}));
    for (const GLsizei start : {2, 256, 0x7FFFFFFF}) {
        glColorSubTableEXT(GL_TEXTURE_2D, start, 4, GL_RGBA, GL_UNSIGNED_BYTE, kFourEntries.data());
    }
    EXPECT_EQ(halves(), (std::array{kRed, kBlue}));
}

TEST_F(Palette, ColorIndexAsTheInternalFormatSuggestsOne) {
    for (const GLenum target : {GL_PROXY_TEXTURE_2D, GL_TEXTURE_2D}) {
        for (const auto& [type, expected] :
             {std::pair(GL_UNSIGNED_BYTE, Ints{GL_COLOR_INDEX8_EXT, 8}), {GL_SHORT, Ints{GL_COLOR_INDEX16_EXT, 16}}}) {
            glTexImage2D(target, 0, GL_COLOR_INDEX, 2, 2, 0, GL_COLOR_INDEX, type, nullptr);
            Ints found(2);
            glGetTexLevelParameteriv(target, 0, GL_TEXTURE_INTERNAL_FORMAT, &found[0]);
            glGetTexLevelParameteriv(target, 0, GL_TEXTURE_INDEX_SIZE_EXT, &found[1]);
            EXPECT_EQ(found, expected);
        }
    }
}

TEST_F(Palette, LevelsOfDifferentIndexSizesAreInconsistent) {
    load_four();
    load_indices(GL_COLOR_INDEX4_EXT, {1}, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glColor3f(0, 0, 1);
    EXPECT_EQ(halves(), (std::array{kBlue, kBlue}));
}

TEST_F(Palette, AShiftedIndexLosesItsFraction) {
    load_four();
    glPixelTransferi(GL_INDEX_SHIFT, -1);
    for (const GLenum format : {GL_COLOR_INDEX8_EXT, GL_COLOR_INDEX16_EXT}) {
        load_indices(format, {1, 5});
        EXPECT_EQ(halves(), (std::array{kRed, kBlue}));
    }
}

TEST_F(Palette, IndicesComeOnlyFromIntegersInClientMemory) {
    std::array<GLuint, 4> data{};
    for (const GLenum type : {GL_FLOAT, GL_BITMAP}) {
        EXPECT_GL_ERROR(GL_INVALID_ENUM, glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 1, 1, 0, GL_COLOR_INDEX,
                                                      type, data.data()));
        EXPECT_GL_ERROR(GL_INVALID_ENUM,
                        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_COLOR_INDEX, type, data.data()));
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_COLOR_INDEX, GL_FLOAT, data.data());
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glGetTexImage(GL_TEXTURE_2D, 0, GL_COLOR_INDEX, GL_INT, data.data()));

    open({.color = driver::ColorBuffer::kIndex8});
    load_indices(GL_COLOR_INDEX8_EXT, {0, 1});
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 0, 0, 1, 1, 0));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1));
}

TEST_F(Palette, ProxiesSetOnlyParameters) {
    for (const GLenum proxy : {GL_PROXY_TEXTURE_1D, GL_PROXY_TEXTURE_2D}) {
        glColorTableEXT(proxy, GL_RGB5, 256, GL_RGB, GL_FLOAT, nullptr);
        EXPECT_EQ(parameters(proxy), (Ints{GL_RGB5, 256, 5, 5, 5, 0, 0, 0}));
        glColorTableEXT(proxy, GL_RGB5, 1 << 17, GL_RGB, GL_FLOAT, nullptr);
        EXPECT_EQ(parameters(proxy), Ints(8, 0));
    }
    float width = -1;
    glGetColorTableParameterfvEXT(GL_TEXTURE_2D, GL_COLOR_TABLE_WIDTH, &width);
    EXPECT_EQ(width, 0);
}

TEST_F(Palette, ErrorsChangeNothing) {
    load_four();
    const GLubyte* other = &kFourEntries[4];
    for (const GLsizei width : {-1, 0, 3, 1 << 17}) {
        EXPECT_GL_ERROR(GL_INVALID_VALUE, glColorTableEXT(GL_TEXTURE_2D, GL_RGB, width, GL_RGB, GL_BYTE, other));
    }
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glColorTableEXT(GL_TEXTURE_RECTANGLE, GL_RGB, 1, GL_RGB, GL_BYTE, other));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glColorTableEXT(GL_TEXTURE_2D, GL_COLOR_INDEX8_EXT, 1, GL_RGB, GL_BYTE, other));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glColorTableEXT(GL_TEXTURE_2D, GL_RGB, 1, GL_COLOR_INDEX, GL_BYTE, other));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glColorTableEXT(GL_TEXTURE_2D, GL_RGB, 1, GL_RGB, GL_DOUBLE, other));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glBegin(GL_POINTS),
                    glColorTableEXT(GL_TEXTURE_2D, GL_RGB, 1, GL_RGB, GL_BYTE, other), glEnd());
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glColorSubTableEXT(GL_TEXTURE_2D, -1, 2, GL_RGB, GL_BYTE, other));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glColorSubTableEXT(GL_PROXY_TEXTURE_2D, 0, 1, GL_RGB, GL_BYTE, other));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION,
                    glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 1, 1, 0, GL_RGB, GL_BYTE, other));
    EXPECT_EQ(parameters(GL_TEXTURE_2D), (Ints{GL_RGBA8, 4, 8, 8, 8, 8, 0, 0}));
    EXPECT_EQ(halves(), (std::array{kRed, kGreen}));
}

}  // namespace
}  // namespace ochre::test
