// Blend factors and equations, and the stencil operations that wrap.
#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

/// What the blend state makes of (200, 100, 50, 102) over (40, 160, 50, 204): the alphas are 0.4 and 0.8.
Rgba blended() {
    glClearColor(40 / 255.0, 160 / 255.0, 50 / 255.0, 0.8);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glColor4ub(200, 100, 50, 102);
    cover();
    return pixel(3, 3);
}

TEST_F(Gl, EachBlendEquation) {
    glBlendFunc(GL_SRC_ALPHA, GL_DST_ALPHA);  // The terms are (80, 40, 20, 40.8) and (32, 128, 40, 163.2).
    for (const auto& [equation, expected] : {std::pair{GL_FUNC_SUBTRACT, Rgba{48, 0, 0, 0}},
                                             {GL_FUNC_REVERSE_SUBTRACT, {0, 88, 20, 122}},
                                             {GL_MIN, {40, 100, 50, 102}},
                                             {GL_MAX, {200, 160, 50, 204}},
                                             {GL_FUNC_ADD, {112, 168, 60, 204}}}) {
        glBlendEquation(equation);
        EXPECT_EQ(blended(), expected) << std::hex << equation;
    }
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBlendEquationEXT(GL_LOGIC_OP));
}

TEST_F(Gl, AlphaHasAnEquationOfItsOwn) {
    glBlendFunc(GL_SRC_ALPHA, GL_DST_ALPHA);  // The same terms.
    glBlendEquationSeparateEXT(GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT);
    EXPECT_EQ(blended(), (Rgba{112, 168, 60, 122}));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBlendEquationSeparateEXT(GL_MIN, GL_LOGIC_OP));
    EXPECT_EQ(blended(), (Rgba{112, 168, 60, 122}));
}

TEST_F(Gl, TheBlendColorIsAFactor) {
    glBlendColor(0.2, 0.4, 7, 0.6);
    EXPECT_THAT(get_floats(GL_BLEND_COLOR), near(Floats{0.2, 0.4, 1, 0.6}));
    glBlendFunc(GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR);
    EXPECT_EQ(blended(), (Rgba{72, 136, 50, 143}));
    glBlendFunc(GL_ONE_MINUS_CONSTANT_ALPHA, GL_CONSTANT_ALPHA);
    EXPECT_EQ(blended(), (Rgba{104, 136, 50, 163}));
}

TEST_F(Gl, AlphaHasFactorsOfItsOwnUntilBlendFunc) {
    glBlendFuncSeparate(GL_ONE, GL_ZERO, GL_ZERO, GL_SRC_ALPHA);
    EXPECT_EQ(blended(), (Rgba{200, 100, 50, 82}));
    glBlendFuncSeparate(GL_SRC_ALPHA_SATURATE, GL_ZERO, GL_SRC_ALPHA_SATURATE, GL_ONE_MINUS_DST_ALPHA);
    EXPECT_EQ(blended(), (Rgba{40, 20, 10, 143}));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ONE, GL_SRC_ALPHA_SATURATE));
    EXPECT_EQ(get_ints(GL_BLEND_SRC_RGB), Ints{GL_SRC_ALPHA_SATURATE});
    glBlendFunc(GL_ONE, GL_ZERO);
    EXPECT_EQ(blended(), (Rgba{200, 100, 50, 102}));
}

TEST_F(Gl, ColorsCanBeSquared) {
    glBlendFunc(GL_SRC_COLOR, GL_ZERO);
    EXPECT_EQ(blended(), (Rgba{157, 39, 10, 41}));
    glBlendFunc(GL_ZERO, GL_DST_COLOR);
    EXPECT_EQ(blended(), (Rgba{6, 100, 10, 163}));
}

TEST_F(Gl, TheBlendEquationLeavesAccumulationAlone) {
    glBlendEquation(GL_MIN);
    blended();
    glAccum(GL_LOAD, 0.5);
    glAccum(GL_ACCUM, 0.5);
    glAccum(GL_RETURN, 1);
    EXPECT_THAT(pixel(3, 3), near(Rgba{40, 100, 50, 102}));
}

TEST_F(Gl, StencilValuesWrap) {
    glEnable(GL_STENCIL_TEST);
    for (const auto& [op, expected] :
         {std::pair{GL_DECR_WRAP, 255}, {GL_DECR_WRAP, 254}, {GL_INCR_WRAP, 255}, {GL_INCR, 255}, {GL_INCR_WRAP, 0}}) {
        glStencilOp(GL_KEEP, GL_KEEP, op);
        cover();
        EXPECT_EQ(stencil_at(1, 1), expected);
    }
}

}  // namespace
}  // namespace ochre::test
