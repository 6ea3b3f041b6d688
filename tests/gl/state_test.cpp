// Queries, errors, matrices, attribute stacks and several contexts.
#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

struct Variable {
    GLenum name;
    Floats initial;
    GLbitfield saved_by = 0;
};

/// From the state tables of the specification. change_everything gives each one that is saved another value.
const std::vector<Variable> kVariables{
    {GL_CURRENT_COLOR, {1, 1, 1, 1}, GL_CURRENT_BIT},
    {GL_CURRENT_INDEX, {1}, GL_CURRENT_BIT},
    {GL_CURRENT_NORMAL, {0, 0, 1}, GL_CURRENT_BIT},
    {GL_CURRENT_TEXTURE_COORDS, {0, 0, 0, 1}, GL_CURRENT_BIT},
    {GL_CURRENT_RASTER_POSITION, {0, 0, 0, 1}, GL_CURRENT_BIT},
    {GL_CURRENT_RASTER_COLOR, {1, 1, 1, 1}, GL_CURRENT_BIT},
    {GL_CURRENT_RASTER_DISTANCE, {0}, GL_CURRENT_BIT},
    {GL_EDGE_FLAG, {1}, GL_CURRENT_BIT},
    {GL_VIEWPORT, {0, 0, kSize, kSize}, GL_VIEWPORT_BIT},
    {GL_DEPTH_RANGE, {0, 1}, GL_VIEWPORT_BIT},
    {GL_MATRIX_MODE, {GL_MODELVIEW}, GL_TRANSFORM_BIT},
    {GL_NORMALIZE, {0}, GL_TRANSFORM_BIT | GL_ENABLE_BIT},
    {GL_CLIP_PLANE2, {0}, GL_TRANSFORM_BIT | GL_ENABLE_BIT},
    {GL_FOG_MODE, {GL_EXP}, GL_FOG_BIT},
    {GL_FOG_END, {1}, GL_FOG_BIT},
    {GL_FOG, {0}, GL_FOG_BIT | GL_ENABLE_BIT},
    {GL_SHADE_MODEL, {GL_SMOOTH}, GL_LIGHTING_BIT},
    {GL_LIGHT7, {0}, GL_LIGHTING_BIT | GL_ENABLE_BIT},
    {GL_COLOR_MATERIAL, {0}, GL_LIGHTING_BIT | GL_ENABLE_BIT},
    {GL_COLOR_MATERIAL_PARAMETER, {GL_AMBIENT_AND_DIFFUSE}, GL_LIGHTING_BIT},
    {GL_LIGHT_MODEL_AMBIENT, {0.2, 0.2, 0.2, 1}, GL_LIGHTING_BIT},
    {GL_POINT_SIZE, {1}, GL_POINT_BIT},
    {GL_LINE_WIDTH, {1}, GL_LINE_BIT},
    {GL_LINE_STIPPLE_PATTERN, {0xFFFF}, GL_LINE_BIT},
    {GL_CULL_FACE_MODE, {GL_BACK}, GL_POLYGON_BIT},
    {GL_POLYGON_MODE, {GL_FILL, GL_FILL}, GL_POLYGON_BIT},
    {GL_POLYGON_OFFSET_UNITS, {0}, GL_POLYGON_BIT},
    {GL_POLYGON_STIPPLE, {0}, GL_POLYGON_BIT | GL_ENABLE_BIT},
    {GL_TEXTURE_BINDING_1D, {0}, GL_TEXTURE_BIT},
    {GL_TEXTURE_GEN_Q, {0}, GL_TEXTURE_BIT | GL_ENABLE_BIT},
    {GL_SCISSOR_BOX, {0, 0, kSize, kSize}, GL_SCISSOR_BIT},
    {GL_ALPHA_TEST_FUNC, {GL_ALWAYS}, GL_COLOR_BUFFER_BIT},
    {GL_BLEND_DST, {GL_ZERO}, GL_COLOR_BUFFER_BIT},
    {GL_LOGIC_OP_MODE, {GL_COPY}, GL_COLOR_BUFFER_BIT},
    {GL_DITHER, {1}, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT},
    {GL_DRAW_BUFFER, {GL_BACK}, GL_COLOR_BUFFER_BIT},
    {GL_COLOR_WRITEMASK, {1, 1, 1, 1}, GL_COLOR_BUFFER_BIT},
    {GL_COLOR_CLEAR_VALUE, {0, 0, 0, 0}, GL_COLOR_BUFFER_BIT},
    {GL_STENCIL_FAIL, {GL_KEEP}, GL_STENCIL_BUFFER_BIT},
    {GL_STENCIL_CLEAR_VALUE, {0}, GL_STENCIL_BUFFER_BIT},
    {GL_DEPTH_FUNC, {GL_LESS}, GL_DEPTH_BUFFER_BIT},
    {GL_DEPTH_CLEAR_VALUE, {1}, GL_DEPTH_BUFFER_BIT},
    {GL_ACCUM_CLEAR_VALUE, {0, 0, 0, 0}, GL_ACCUM_BUFFER_BIT},
    {GL_READ_BUFFER, {GL_BACK}, GL_PIXEL_MODE_BIT},
    {GL_ALPHA_SCALE, {1}, GL_PIXEL_MODE_BIT},
    {GL_ZOOM_Y, {1}, GL_PIXEL_MODE_BIT},
    {GL_MAP2_GRID_DOMAIN, {0, 1, 0, 1}, GL_EVAL_BIT},
    {GL_MAP2_VERTEX_4, {0}, GL_EVAL_BIT | GL_ENABLE_BIT},
    {GL_FOG_HINT, {GL_DONT_CARE}, GL_HINT_BIT},
    {GL_LIST_BASE, {0}, GL_LIST_BIT},
    {GL_CURRENT_FOG_COORD, {0}, GL_CURRENT_BIT},
    {GL_FOG_COORD_SRC, {GL_FRAGMENT_DEPTH}, GL_FOG_BIT},
    {GL_POINT_SIZE_MIN, {0}, GL_POINT_BIT},
    {GL_POINT_SIZE_MAX, {64}, GL_POINT_BIT},
    {GL_POINT_FADE_THRESHOLD_SIZE, {1}, GL_POINT_BIT},
    {GL_POINT_DISTANCE_ATTENUATION, {1, 0, 0}, GL_POINT_BIT},
    {GL_POINT_SPRITE, {0}, GL_POINT_BIT | GL_ENABLE_BIT},
    {GL_MULTISAMPLE, {1}, GL_MULTISAMPLE_BIT | GL_ENABLE_BIT},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, {0}, GL_MULTISAMPLE_BIT | GL_ENABLE_BIT},
    {GL_SAMPLE_ALPHA_TO_ONE, {0}, GL_MULTISAMPLE_BIT | GL_ENABLE_BIT},
    {GL_SAMPLE_COVERAGE, {0}, GL_MULTISAMPLE_BIT | GL_ENABLE_BIT},
    {GL_SAMPLE_COVERAGE_VALUE, {1}, GL_MULTISAMPLE_BIT},
    {GL_SAMPLE_COVERAGE_INVERT, {0}, GL_MULTISAMPLE_BIT},
    {GL_BLEND_SRC_ALPHA, {GL_ONE}, GL_COLOR_BUFFER_BIT},
    {GL_BLEND_DST_ALPHA, {GL_ZERO}, GL_COLOR_BUFFER_BIT},
    {GL_BLEND_DST_RGB, {GL_ZERO}, GL_COLOR_BUFFER_BIT},
    {GL_BLEND_EQUATION, {GL_FUNC_ADD}, GL_COLOR_BUFFER_BIT},
    {GL_BLEND_COLOR, {0, 0, 0, 0}, GL_COLOR_BUFFER_BIT},
    {GL_SAMPLE_BUFFERS, {0}},
    {GL_SAMPLES, {0}},
    {GL_FOG_COORD_ARRAY_TYPE, {GL_FLOAT}},
    {GL_RENDER_MODE, {GL_RENDER}},
    {GL_MODELVIEW_STACK_DEPTH, {1}},
    {GL_PACK_ALIGNMENT, {4}},
    {GL_PIXEL_MAP_A_TO_A_SIZE, {1}},
    {GL_TEXTURE_COORD_ARRAY_SIZE, {4}},
    {GL_NORMAL_ARRAY_TYPE, {GL_FLOAT}},
    {GL_MAX_TEXTURE_SIZE, {2048}},
    {GL_MAX_TEXTURE_UNITS, {4}},
    {GL_MAX_VIEWPORT_DIMS, {4096, 4096}},
    {GL_DEPTH_BITS, {24}},
    {GL_ACCUM_ALPHA_BITS, {16}},
};

void change_everything() {
    glColor3f(0, 0, 0);
    glIndexi(2);
    glNormal3f(1, 0, 0);
    glTexCoord1f(1);
    glRasterPos3f(1, 1, 0.5);
    glEdgeFlag(GL_FALSE);
    glViewport(1, 1, 1, 1);
    glDepthRange(1, 0);
    glMatrixMode(GL_TEXTURE);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_END, 2);
    glShadeModel(GL_FLAT);
    glColorMaterial(GL_FRONT, GL_SPECULAR);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, Floats(4).data());
    glPointSize(2);
    glLineWidth(2);
    glLineStipple(1, 1);
    glCullFace(GL_FRONT);
    glPolygonMode(GL_BACK, GL_LINE);
    glPolygonOffset(1, 1);
    glBindTexture(GL_TEXTURE_1D, 1);
    glScissor(1, 1, 1, 1);
    glAlphaFunc(GL_LESS, 1);
    glBlendFunc(GL_ZERO, GL_ONE);
    glBlendEquation(GL_MAX);
    glBlendColor(0, 1, 0, 0);
    glFogCoordf(2);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    for (const GLenum name : {GL_POINT_SIZE_MIN, GL_POINT_SIZE_MAX, GL_POINT_FADE_THRESHOLD_SIZE})
        glPointParameterf(name, 2);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, Floats(3).data());
    glSampleCoverage(0.5, GL_TRUE);
    glDisable(GL_MULTISAMPLE);
    glLogicOp(GL_SET);
    glDrawBuffer(GL_FRONT);
    glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
    glClearColor(1, 0, 0, 0);
    glStencilOp(GL_ZERO, GL_ZERO, GL_ZERO);
    glClearStencil(1);
    glDepthFunc(GL_EQUAL);
    glClearDepth(0);
    glClearAccum(1, 0, 0, 0);
    glReadBuffer(GL_FRONT);
    glPixelTransferf(GL_ALPHA_SCALE, 2);
    glPixelZoom(2, 2);
    glMapGrid2f(1, 2, 3, 4, 5, 6);
    glHint(GL_FOG_HINT, GL_NICEST);
    glListBase(1);
    glDisable(GL_DITHER);
    for (const GLenum name :
         {GL_NORMALIZE, GL_CLIP_PLANE2, GL_FOG, GL_LIGHT7, GL_COLOR_MATERIAL, GL_POLYGON_STIPPLE, GL_TEXTURE_GEN_Q,
          GL_MAP2_VERTEX_4, GL_POINT_SPRITE, GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_COVERAGE}) {
        glEnable(name);
    }
}

/// Expects the initial value of just those variables that `mask` saves, and of those that nothing changes.
void expect_initial(GLbitfield mask) {
    for (const auto& [name, initial, saved_by] : kVariables) {
        const bool restored = saved_by == 0 || (saved_by & mask) != 0;
        EXPECT_EQ(get_floats(name) == initial, restored) << std::hex << name << " with mask " << mask;
    }
}

TEST_F(Gl, EachAttributeBitRestoresItsOwnGroup) {
    expect_initial(GL_ALL_ATTRIB_BITS);
    for (GLbitfield bit = 1; bit <= GL_MULTISAMPLE_BIT; bit <<= 1) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glPushAttrib(bit);
        change_everything();
        glPopAttrib();
        expect_initial(bit);
        glPopAttrib();
    }
    cover();
    EXPECT_EQ(take_drawn(), 1024);
}

TEST_F(Gl, MaterialsTextureParametersAndClientStateAreSavedToo) {
    glBindTexture(GL_TEXTURE_2D, 1);
    glPushAttrib(GL_LIGHTING_BIT | GL_TEXTURE_BIT);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glMaterialf(GL_BACK, GL_SHININESS, 9);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP);
    glEnableClientState(GL_COLOR_ARRAY);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPopClientAttrib();
    glPopAttrib();
    EXPECT_EQ(written_by<float>([](float* v) { glGetMaterialfv(GL_BACK, GL_SHININESS, v); }), Floats{0});
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, v); }),
              Ints{GL_REPEAT});
    EXPECT_FALSE(glIsEnabled(GL_COLOR_ARRAY));
    EXPECT_EQ(get_ints(GL_PACK_ALIGNMENT), Ints{1});

    glPushAttrib(GL_TEXTURE_BIT);
    glDeleteTextures(1, std::array{1U}.data());
    glPopAttrib();
    EXPECT_EQ(get_ints(GL_TEXTURE_BINDING_2D), Ints{0});
}

TEST_F(Gl, StacksHaveEnds) {
    const auto check = [](GLenum limit, int used, void (*push)(), void (*pop)()) {
        EXPECT_GL_ERROR(GL_STACK_UNDERFLOW, pop());
        for (int i = used; i < get_ints(limit)[0]; ++i) push();
        EXPECT_GL_ERROR(GL_STACK_OVERFLOW, push());
    };
    check(GL_MAX_MODELVIEW_STACK_DEPTH, 1, glPushMatrix, glPopMatrix);
    check(
        GL_MAX_ATTRIB_STACK_DEPTH, 0, [] { glPushAttrib(0); }, glPopAttrib);
    check(
        GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, 0, [] { glPushClientAttrib(0); }, glPopClientAttrib);
}

TEST_F(Gl, Matrices) {
    const Floats shear{1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    const std::vector<double> wide(shear.begin(), shear.end());
    glLoadMatrixf(shear.data());
    glMultMatrixd(wide.data());
    EXPECT_EQ(get_floats(GL_MODELVIEW_MATRIX)[4], 4);
    glLoadMatrixd(wide.data());
    glMultMatrixf(shear.data());
    glTranslatef(0, 1, 0);
    glScalef(2, 3, 4);
    EXPECT_EQ(get_floats(GL_MODELVIEW_MATRIX), (Floats{2, 0, 0, 0, 12, 3, 0, 0, 0, 0, 4, 0, 4, 1, 0, 1}));
    glLoadIdentity();
    glRotatef(120, 2, 2, 2);
    EXPECT_THAT(get_floats(GL_MODELVIEW_MATRIX), near(Floats{0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1}));
    glRotated(-120, 1, 1, 1);
    glFrustum(-1, 3, 0, 2, 1, 3);
    EXPECT_THAT(get_floats(GL_MODELVIEW_MATRIX), near(Floats{0.5, 0, 0, 0, 0, 1, 0, 0, 0.5, 1, -2, -1, 0, 0, -3, 0}));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glFrustum(0, 1, 0, 1, 0, 1));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glOrtho(1, 1, 0, 1, 0, 1));
}

TEST_F(Gl, QueriesConvertTheirType) {
    glLineWidth(2.5);
    EXPECT_EQ(get_ints(GL_LINE_WIDTH), Ints{3});
    EXPECT_EQ(written_by<double>([](double* v) { glGetDoublev(GL_LINE_WIDTH, v); }), std::vector{2.5});
    std::array<GLboolean, 2> range{9, 9};
    glGetBooleanv(GL_DEPTH_RANGE, range.data());
    EXPECT_EQ(range, (std::array<GLboolean, 2>{GL_FALSE, GL_TRUE}));
    EXPECT_EQ(get_ints(GL_DEPTH_RANGE), (Ints{0, 0x7FFFFFFF}));
    EXPECT_THAT(reinterpret_cast<const char*>(glGetString(GL_VERSION)), testing::StartsWith("1.5 "));
    EXPECT_THAT(reinterpret_cast<const char*>(glGetString(GL_EXTENSIONS)),
                testing::HasSubstr("GL_EXT_paletted_texture"));
}

TEST_F(Gl, TheFirstErrorIsKeptAndAllAreCounted) {
    glEnable(GL_TEXTURE_RECTANGLE);
    glEnable(GL_DEPTH_CLAMP);
    glBegin(GL_POINTS);
    glPointSize(4);
    EXPECT_EQ(glGetError(), 0);
    glEnd();
    EXPECT_EQ(glGetError(), GL_INVALID_ENUM);
    EXPECT_EQ(get_floats(GL_POINT_SIZE), Floats{1});
    EXPECT_EQ(driver().errors(), (driver::ErrorCounts{{"glEnable: GL_INVALID_ENUM", 2},
                                                      {"glGetError: GL_INVALID_OPERATION", 1},
                                                      {"glPointSize: GL_INVALID_OPERATION", 1}}));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, EXPECT_EQ(get_ints(GL_MAX_VERTEX_ATTRIBS), Ints{}));
}

TEST_F(Gl, ContextsKeepTheirOwnStateAndShareObjects) {
    driver::Drawable* first_drawable = drawable;
    glNewList(1, GL_COMPILE);
    cover();
    glEndList();
    glBindTexture(GL_TEXTURE_2D, 1);
    use_nearest();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, Floats{1, 1, 0}.data());
    glColor3f(1, 0, 1);

    driver::Context* sharing = open({}, context);
    expect_initial(GL_ALL_ATTRIB_BITS);
    glColor3f(0, 1, 1);
    glBindTexture(GL_TEXTURE_2D, 1);
    glEnable(GL_TEXTURE_2D);
    glCallList(1);
    EXPECT_EQ(pixel(1, 1), kGreen);

    driver().make_current(context, first_drawable, drawable);
    glCallList(1);
    EXPECT_EQ(pixel(1, 1), kGreen);
    driver().destroy_context(sharing);
    driver().make_current(context, first_drawable, first_drawable);
    EXPECT_EQ(pixel(1, 1), kRed);
    open({});
    EXPECT_FALSE(glIsList(1));
}

TEST_F(Gl, StateIsCopiedBetweenContexts) {
    driver::Context* other = open({});
    change_everything();
    driver().copy_context(context, other, GL_CURRENT_BIT | GL_FOG_BIT);
    expect_initial(GL_CURRENT_BIT | GL_FOG_BIT);
}

TEST_F(Gl, AContextSwitchInsideAPrimitiveLosesNoWholePart) {
    driver::Drawable* first_drawable = drawable;
    glBegin(GL_POINTS);
    glVertex2f(0.5, 0.5);
    open({});
    cover();
    driver().make_current(context, first_drawable, first_drawable);
    glVertex2f(1.5, 0.5);
    glEnd();
    EXPECT_EQ(take_drawn(), 2);
}

}  // namespace
}  // namespace ochre::test
