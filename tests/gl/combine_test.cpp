// The combine environment, with dot products and the crossbar.
#include <tuple>

#include "tests/gl/textures.hpp"

namespace ochre::test {
namespace {

void env(GLenum pname, GLint value) { glTexEnvi(GL_TEXTURE_ENV, pname, value); }

GLint get_env(GLenum pname) {
    GLint value = -1;
    glGetTexEnviv(GL_TEXTURE_ENV, pname, &value);
    return value;
}

/// Makes the unit active, with one texel and GL_COMBINE.
void use_unit(GLuint unit, GLuint texel, GLenum format = GL_RGBA) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, 1 + unit);
    use_nearest();
    load_solid(0, 1, texel, format);
    env(GL_TEXTURE_ENV_MODE, GL_COMBINE);
}

TEST_F(Gl, CombineFunctions) {
    use_unit(0, 0x33CC6600);  // 0, 0.4, 0.8, 0.2
    glColor4f(1, 0.2, 0.6, 0.6);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, Floats{0, 0, 0, 0.25}.data());
    const std::vector<std::pair<GLint, Rgba>> cases{
        {GL_REPLACE, {0, 102, 204, 51}},     {GL_MODULATE, {0, 20, 122, 31}},       {GL_ADD, {255, 153, 255, 204}},
        {GL_ADD_SIGNED, {128, 26, 230, 77}}, {GL_INTERPOLATE, {191, 64, 166, 128}}, {GL_SUBTRACT, {0, 51, 51, 0}}};
    for (const auto& [function, drawn] : cases) {
        env(GL_COMBINE_RGB, function);
        env(GL_COMBINE_ALPHA, function);
        EXPECT_THAT(drawn_at(0, 0), near(drawn)) << std::hex << function;
    }
}

TEST_F(Gl, CombineOperandsAndScales) {
    use_unit(0, 0x33CC6600);
    glColor4f(1, 0.2, 0.6, 0.9);
    env(GL_OPERAND0_RGB, GL_SRC_ALPHA);
    env(GL_SOURCE1_RGB, GL_PRIMARY_COLOR);
    env(GL_OPERAND1_RGB, GL_ONE_MINUS_SRC_COLOR);
    env(GL_RGB_SCALE, 4);
    env(GL_OPERAND1_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    env(GL_OPERAND0_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    env(GL_ALPHA_SCALE, 2);
    EXPECT_THAT(drawn_at(0, 0), near(Rgba{0, 163, 82, 41}, 2));
}

TEST_F(Gl, DotProductsAreScaledOnlyInTheirArbForm) {
    use_unit(0, 0x33CC00FF);      // 1, -1, 0.6
    glColor4f(0.6, 0.6, 0.8, 1);  // 0.2, 0.2, 0.6
    env(GL_RGB_SCALE, 2);
    const std::vector<std::pair<GLint, Rgba>> cases{{GL_DOT3_RGB, {184, 184, 184, 51}},
                                                    {GL_DOT3_RGBA, {184, 184, 184, 92}},  // Alpha has its own scale.
                                                    {GL_DOT3_RGB_EXT, {92, 92, 92, 51}},
                                                    {GL_DOT3_RGBA_EXT, {92, 92, 92, 92}}};
    for (const auto& [function, drawn] : cases) {
        env(GL_COMBINE_RGB, function);
        EXPECT_EQ(get_env(GL_COMBINE_RGB), function);
        EXPECT_THAT(drawn_at(0, 0), near(drawn)) << std::hex << function;
    }
}

TEST_F(Gl, FourUnitsReadEachOthersTexels) {
    EXPECT_EQ(get_ints(GL_MAX_TEXTURE_UNITS), Ints{4});
    for (GLuint unit = 0; unit < 4; ++unit) {
        use_unit(unit, 0xFF000000 | 16 << unit);
        env(GL_COMBINE_RGB, GL_ADD);
    }
    glColor3ub(1, 2, 3);
    EXPECT_EQ(drawn_at(0, 0), (Rgba{241, 2, 3, 255}));
    glActiveTexture(GL_TEXTURE0);
    env(GL_SOURCE0_RGB, GL_TEXTURE2);
    env(GL_SOURCE2_RGB, GL_TEXTURE3);
    glActiveTexture(GL_TEXTURE3);
    glDisable(GL_TEXTURE_2D);
    EXPECT_EQ(drawn_at(0, 0), (Rgba{161, 2, 3, 255})) << "an argument that is not used may name any unit";

    glActiveTexture(GL_TEXTURE2);
    env(GL_SOURCE1_ALPHA, GL_TEXTURE3);
    EXPECT_EQ(drawn_at(0, 0), (Rgba{97, 2, 3, 255})) << "unit 2 passes its input on, and unit 0 still reads it";
}

TEST_F(Gl, CombineStateIsQueriedSavedAndChecked) {
    const std::vector<std::tuple<GLenum, GLint, GLint>> cases{{GL_COMBINE_RGB, GL_MODULATE, GL_SUBTRACT},
                                                              {GL_COMBINE_ALPHA, GL_MODULATE, GL_ADD_SIGNED},
                                                              {GL_SOURCE0_RGB, GL_TEXTURE, GL_TEXTURE1},
                                                              {GL_SOURCE1_RGB, GL_PREVIOUS, GL_CONSTANT},
                                                              {GL_SOURCE2_ALPHA, GL_CONSTANT, GL_PRIMARY_COLOR},
                                                              {GL_OPERAND1_RGB, GL_SRC_COLOR, GL_ONE_MINUS_SRC_ALPHA},
                                                              {GL_OPERAND2_RGB, GL_SRC_ALPHA, GL_SRC_COLOR},
                                                              {GL_OPERAND0_ALPHA, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
                                                              {GL_RGB_SCALE, 1, 4},
                                                              {GL_ALPHA_SCALE, 1, 2}};
    glPushAttrib(GL_TEXTURE_BIT);
    for (const auto& [pname, initial, other] : cases) env(pname, other);
    for (const auto& [pname, initial, other] : cases) EXPECT_EQ(get_env(pname), other) << std::hex << pname;
    glPopAttrib();
    for (const auto& [pname, initial, other] : cases) EXPECT_EQ(get_env(pname), initial) << std::hex << pname;

    EXPECT_GL_ERROR(GL_INVALID_ENUM, env(GL_COMBINE_ALPHA, GL_DOT3_RGBA));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, env(GL_COMBINE_RGB, GL_DECAL));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, env(GL_OPERAND0_ALPHA, GL_SRC_COLOR));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, env(GL_SOURCE0_RGB, GL_TEXTURE4));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, env(GL_SOURCE2_RGB + 1, GL_TEXTURE));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, env(GL_RGB_SCALE, 3));
}

}  // namespace
}  // namespace ochre::test
