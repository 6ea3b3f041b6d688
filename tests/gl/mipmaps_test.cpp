// Mipmaps that the chip generates.
#include "tests/gl/textures.hpp"

namespace ochre::test {
namespace {

using Bytes = std::vector<GLubyte>;
using testing::ElementsAre;

void generate(GLenum target) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexParameteri(target, GL_GENERATE_MIPMAP, GL_TRUE);
}

Bytes luminances(GLenum target, GLint level) { return read_level<GLubyte>(target, level, GL_LUMINANCE); }

void load_eight(GLenum target = GL_TEXTURE_2D, GLint level = 0) {
    glTexImage2D(target, level, GL_LUMINANCE, 4, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                 Bytes{0, 40, 100, 200, 80, 120, 100, 160}.data());
}

TEST_F(Gl, GeneratedLevelsAreMeansAndFollowEveryChangeOfTheBase) {
    generate(GL_TEXTURE_2D);
    load_eight();
    EXPECT_THAT(luminances(GL_TEXTURE_2D, 1), ElementsAre(60, 140));
    EXPECT_THAT(luminances(GL_TEXTURE_2D, 2), ElementsAre(100));
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_WIDTH, 3), 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, Bytes{80}.data());
    EXPECT_THAT(luminances(GL_TEXTURE_2D, 2), ElementsAre(110));
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 0, 0, 2, 2);
    EXPECT_THAT(luminances(GL_TEXTURE_2D, 2), ElementsAre(40));
    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, Bytes{0}.data());
    EXPECT_THAT(luminances(GL_TEXTURE_2D, 2), ElementsAre(40)) << "only the base level counts";
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 3);
    load_eight(GL_TEXTURE_2D, 3);
    EXPECT_THAT(luminances(GL_TEXTURE_2D, 5), ElementsAre(100));
}

TEST_F(Gl, GeneratingNeitherObeysNorChangesTheDrawingState) {
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 5);
    glTexCoord4f(1, 2, 3, 4);
    glColor4f(1, 0, 1, 1);
    cover();
    generate(GL_TEXTURE_2D);
    glPushAttrib(GL_POLYGON_BIT | GL_ENABLE_BIT);
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    glCullFace(GL_FRONT_AND_BACK);
    for (const GLenum capability : {GL_CULL_FACE, GL_FOG, GL_LIGHTING, GL_BLEND, GL_TEXTURE_GEN_S})
        glEnable(capability);
    cover();
    load_eight();
    glClear(GL_COLOR_BUFFER_BIT);
    cover();
    EXPECT_EQ(take_drawn(), 0);
    glPopAttrib();
    glColor4f(1, 0, 1, 1);
    EXPECT_EQ(get_floats(GL_CURRENT_TEXTURE_COORDS), (Floats{1, 2, 3, 4}));
    EXPECT_EQ(drawn_corners()[0], (Rgba{100, 0, 100, 255}));
}

TEST_F(Gl, EveryColorFormatIsGenerated) {
    generate(GL_TEXTURE_2D);
    const std::vector<std::pair<GLenum, GLuint>> cases{
        {GL_RGBA8, 0x44224466}, {GL_RGBA4, 0x44224466},           {GL_RGB8, 0xFF224466},
        {GL_ALPHA, 0x44000000}, {GL_LUMINANCE_ALPHA, 0x44000066}, {GL_INTENSITY, 0xFF000066}};
    for (const auto& [format, mean] : cases) {
        glTexImage2D(GL_TEXTURE_2D, 0, format, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, Texels{0, 0x884488CC}.data());
        EXPECT_EQ(read_level(GL_TEXTURE_2D, 1), Texels{mean}) << std::hex << format;
    }
}

TEST_F(Gl, LinesVolumesAndFacesAreGenerated) {
    generate(GL_TEXTURE_1D);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE, 4, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, Bytes{7, 20, 40, 9}.data());
    EXPECT_THAT(luminances(GL_TEXTURE_1D, 1), ElementsAre(7, 30, 9)) << "with its border";

    generate(GL_TEXTURE_3D);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE, 2, 1, 4, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                 Bytes{0, 40, 80, 120, 100, 200, 100, 160}.data());
    EXPECT_THAT(luminances(GL_TEXTURE_3D, 1), ElementsAre(60, 140));
    EXPECT_THAT(luminances(GL_TEXTURE_3D, 2), ElementsAre(100));

    generate(GL_TEXTURE_CUBE_MAP);
    for (GLenum face = 0; face < 6; ++face) load_solid(0, 6, face, GL_RGBA, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face);
    for (GLenum face = 0; face < 6; ++face) {
        EXPECT_EQ(read_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 1), Texels(9, face));
        EXPECT_EQ(read_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 2), Texels(1, face));
    }
}

TEST_F(Gl, IndicesAndDepthsArePickedAndNotMixed) {
    generate(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX16_EXT, 2, 1, 0, GL_COLOR_INDEX, GL_INT, Ints{0x1234, 0xABCD}.data());
    EXPECT_THAT(read_level<GLint>(GL_TEXTURE_2D, 1, GL_COLOR_INDEX, GL_INT),
                ElementsAre(testing::AnyOf(0x1234, 0xABCD)));
    for (const GLenum format : {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24}) {
        glTexImage2D(GL_TEXTURE_2D, 0, format, 4, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                     Floats{0.3, 0.3, 0.7, 0.7}.data());
        EXPECT_THAT(read_level<float>(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT, GL_FLOAT), near(Floats{0.3, 0.7}, 2e-5));
    }
}

TEST_F(Gl, CompressedLevelsAreGeneratedCompressed) {
    generate(GL_TEXTURE_2D);
    Texels stripes(64);
    for (int i = 0; i < 64; ++i) stripes[i] = i % 2 == 0 ? 0x000000FF : 0xCC0000FF;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, stripes.data());
    EXPECT_EQ(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_INTERNAL_FORMAT, 3), GL_COMPRESSED_RGBA_S3TC_DXT5_EXT);
    EXPECT_EQ(read_level(GL_TEXTURE_2D, 3), Texels{0x660000FF});
}

TEST_F(Gl, TextureHints) {
    for (const GLenum hint : {GL_GENERATE_MIPMAP_HINT, GL_TEXTURE_COMPRESSION_HINT}) {
        EXPECT_EQ(get_ints(hint), Ints{GL_DONT_CARE});
        glHint(hint, GL_NICEST);
        glPushAttrib(GL_HINT_BIT);
        glHint(hint, GL_FASTEST);
        glPopAttrib();
        EXPECT_EQ(get_ints(hint), Ints{GL_NICEST});
    }
}

}  // namespace
}  // namespace ochre::test
