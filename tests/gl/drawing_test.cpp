// Primitives, lighting, fog and the per-fragment operations.
#include <limits>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

void draw(GLenum mode, const Floats& xy) {
    glBegin(mode);
    for (std::size_t i = 0; i < xy.size(); i += 2) glVertex2fv(&xy[i]);
    glEnd();
}

int drawn_by(GLenum mode, const Floats& xy) {
    draw(mode, xy);
    return take_drawn();
}

TEST_F(Gl, EveryTopology) {
    const Floats around{2.5, 2.5, 10.5, 2.5, 10.5, 10.5, 2.5, 10.5};
    const Floats zigzag{2, 2, 10, 2, 2, 10, 10, 10};
    EXPECT_EQ(drawn_by(GL_POINTS, around), 4);
    EXPECT_EQ(drawn_by(GL_LINES, around), 16);
    EXPECT_EQ(drawn_by(GL_LINE_STRIP, around), 24);
    EXPECT_EQ(drawn_by(GL_LINE_LOOP, around), 32);
    EXPECT_EQ(drawn_by(GL_TRIANGLES, {0, 0, 8, 0, 0, 4}), 16);
    for (const GLenum mode : {GL_TRIANGLE_FAN, GL_QUADS, GL_POLYGON}) EXPECT_EQ(drawn_by(mode, around), 64);
    for (const GLenum mode : {GL_TRIANGLE_STRIP, GL_QUAD_STRIP}) EXPECT_EQ(drawn_by(mode, zigzag), 64);
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBegin(GL_POLYGON + 1));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glEnd());
}

TEST_F(Gl, EveryRectForm) {
    glRects(0, 0, 1, 2);
    glRecti(1, 0, 2, 2);
    glRectf(2, 0, 3, 2);
    glRectd(3, 0, 4, 2);
    const auto by_pointers = []<class T>(void (*rect)(const T*, const T*), int x) {
        const std::array<T, 4> corners{static_cast<T>(x), 0, static_cast<T>(x + 1), 2};
        rect(&corners[0], &corners[2]);
    };
    by_pointers(glRectsv, 4);
    by_pointers(glRectiv, 5);
    by_pointers(glRectfv, 6);
    by_pointers(glRectdv, 7);
    glFlush();
    EXPECT_EQ(take_drawn(), 16);
}

TEST_F(Gl, WideSmoothAndStippledPointsAndLines) {
    glPointSize(3);
    EXPECT_EQ(drawn_by(GL_POINTS, {8.5, 8.5}), 9);
    glLineWidth(3);
    EXPECT_EQ(drawn_by(GL_LINES, {0.5, 8.5, 16.5, 8.5}), 48);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x0005);
    draw(GL_LINES, {0.5, 8.5, 16.5, 8.5});
    EXPECT_EQ((std::array{pixel(1, 8), pixel(2, 8), pixel(4, 8)}), (std::array{kWhite, kBlank, kWhite}));
    EXPECT_EQ(take_drawn(), 12);

    glDisable(GL_LINE_STIPPLE);
    glEnable(GL_LINE_SMOOTH);
    draw(GL_LINES, {0, 8, 16, 8});
    EXPECT_EQ(pixel(8, 8), kWhite);
    EXPECT_THAT(pixel(8, 9), near(Rgba{255, 255, 255, 128}, 8));
    glEnable(GL_POINT_SMOOTH);
    glPointSize(10);
    draw(GL_POINTS, {20, 20});
    EXPECT_EQ((std::array{pixel(20, 20)[3], pixel(24, 24)[3]}), (std::array{255, 0}));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glPointSize(0));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glLineWidth(-1));
}

TEST_F(Gl, CullingPolygonModesAndEdgeFlags) {
    const Floats clockwise{2.5, 2.5, 2.5, 10.5, 10.5, 10.5, 10.5, 2.5};
    glEnable(GL_CULL_FACE);
    EXPECT_EQ(drawn_by(GL_QUADS, clockwise), 0);
    glCullFace(GL_FRONT);
    glPolygonMode(GL_BACK, GL_LINE);
    EXPECT_EQ(drawn_by(GL_QUADS, clockwise), 32);
    glFrontFace(GL_CW);
    EXPECT_EQ(drawn_by(GL_QUADS, clockwise), 0);

    glDisable(GL_CULL_FACE);
    glPolygonMode(GL_FRONT, GL_POINT);
    const std::array<GLboolean, 4> flags{GL_TRUE, GL_FALSE, 2, GL_TRUE};
    glEdgeFlagPointer(0, flags.data());
    glVertexPointer(2, GL_FLOAT, 0, clockwise.data());
    glEnableClientState(GL_EDGE_FLAG_ARRAY);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    EXPECT_EQ(take_drawn(), 3);
    glEdgeFlag(GL_FALSE);
    EXPECT_EQ(drawn_by(GL_QUADS, clockwise), 0);
    glEdgeFlagv(flags.data());
    EXPECT_EQ(drawn_by(GL_QUADS, clockwise), 4);
}

TEST_F(Gl, PolygonStipple) {
    std::array<GLubyte, 128> pattern{};
    pattern[4 * 3 + 1] = 0x40;
    glPolygonStipple(pattern.data());
    glEnable(GL_POLYGON_STIPPLE);
    cover();
    EXPECT_EQ(pixel(9, 3), kWhite);
    EXPECT_EQ(take_drawn(), 1);
    std::array<GLubyte, 128> back{};
    back.fill(0xFF);
    glGetPolygonStipple(back.data());
    EXPECT_EQ(back, pattern);
}

TEST_F(Gl, DepthTestRangeAndOffset) {
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthRange(0.5, 1);
    cover();
    EXPECT_NEAR(depth_at(1, 1), 0.75, 1e-6);
    EXPECT_EQ(take_drawn(), 1024);
    cover();
    EXPECT_EQ(take_drawn(), 0);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(0, -1);
    cover();
    EXPECT_EQ(take_drawn(), 1024);
}

TEST_F(Gl, ViewportAndClipPlanes) {
    glViewport(4, 4, 16, 8);
    cover();
    EXPECT_EQ(take_drawn(), 128);
    glTranslatef(8, 0, 0);
    glClipPlane(GL_CLIP_PLANE5, std::array{-1.0, 0.0, 0.0, 0.0}.data());
    glLoadIdentity();
    glEnable(GL_CLIP_PLANE5);
    cover();
    EXPECT_EQ(take_drawn(), 32);
    EXPECT_EQ(written_by<double>([](double* v) { glGetClipPlane(GL_CLIP_PLANE5, v); }),
              (std::vector<double>{-1, 0, 0, 8}));
}

TEST_F(Gl, FlatShadingAndColorSum) {
    glShadeModel(GL_FLAT);
    glSecondaryColor3fEXT(0, 0, 1);
    glEnable(GL_COLOR_SUM_EXT);
    glBegin(GL_TRIANGLES);
    glVertex2i(0, 0);
    glVertex2i(20, 0);
    glColor3f(1, 0, 0);
    glVertex2i(0, 20);
    glEnd();
    EXPECT_EQ(pixel(1, 1), (Rgba{255, 0, 255, 255}));
}

/// The lit color of a vertex at the origin.
Floats lit() {
    glRasterPos2i(0, 0);
    return get_floats(GL_CURRENT_RASTER_COLOR);
}

TEST_F(Gl, Lighting) {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    EXPECT_THAT(lit(), near(Floats{0.84, 0.84, 0.84, 1}));
    glLightModeliv(GL_LIGHT_MODEL_AMBIENT, Ints{0, 0, 0x7FFFFFFF, 0}.data());
    glLightiv(GL_LIGHT0, GL_POSITION, Ints{0, 3, 4, 1}.data());
    glLighti(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 0);
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.4);
    EXPECT_THAT(lit(), near(Floats{0.32, 0.32, 0.52, 1}));  // 0.8 * 0.8 / (0.4 * 5)
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 40);
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 2);
    EXPECT_THAT(lit(), near(Floats{0.2048, 0.2048, 0.4048, 1}, 1e-3));
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 30);
    EXPECT_THAT(lit(), near(Floats{0, 0, 0.2, 1}));
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetLightiv(GL_LIGHT0, GL_POSITION, v); }), (Ints{0, 3, 4, 1}));
    EXPECT_EQ(written_by<float>([](float* v) { glGetLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, v); }), (Floats{0, 0, -1}));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glLightf(GL_LIGHT0, GL_DIFFUSE, 1));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glLightf(GL_LIGHT0 + 8, GL_SPOT_CUTOFF, 1));
}

TEST_F(Gl, NormalsAreRescaledOrNormalized) {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 0}.data());
    glScaled(2, 2, 2);
    glNormal3f(0, 0, 0.5);
    EXPECT_NEAR(lit()[0], 0.2, 1e-5);
    glEnable(GL_RESCALE_NORMAL);
    EXPECT_NEAR(lit()[0], 0.4, 1e-5);
    glEnable(GL_NORMALIZE);
    EXPECT_NEAR(lit()[0], 0.8, 1e-5);
}

TEST_F(Gl, LightingIsTheSameAtEveryScale) {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 0}.data());
    for (const float scale : {1e-30F, 1e-20F, 1e-13F, 1e13F, 1e20F, 1e30F}) {
        SCOPED_TRACE(scale);
        glLoadIdentity();
        glLightfv(GL_LIGHT0, GL_POSITION, Floats{0, 3 * scale, 4 * scale, 0}.data());
        glScalef(scale, scale, scale);
        glNormal3f(0, 0, scale);
        EXPECT_NEAR(lit()[0], 0.64, 1e-5);  // 0.8 * 4 / 5
        glNormal3f(0, 0, 1);
        glEnable(GL_RESCALE_NORMAL);
        EXPECT_NEAR(lit()[0], 0.64, 1e-5);
        glDisable(GL_RESCALE_NORMAL);
        glEnable(GL_NORMALIZE);
        for (const float length : {1.0F, scale, 1 / scale}) {
            glNormal3f(0, 0, length);
            EXPECT_NEAR(lit()[0], 0.64, 1e-5) << length;
        }

        glLightfv(GL_LIGHT0, GL_POSITION, Floats{0, 3, 4, 1}.data());
        glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.2F / scale);
        glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 40);
        glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, Floats{0, 0, -1}.data());
        EXPECT_NEAR(lit()[0], 0.32, 1e-5);
        glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 180);
        glDisable(GL_NORMALIZE);
    }
}

TEST_F(Gl, BackFacesAndSeparateSpecular) {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelf(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glMaterialfv(GL_BACK, GL_SPECULAR, Floats{0, 0, 1, 1}.data());
    glMaterialf(GL_BACK, GL_SHININESS, 1);
    glFrontFace(GL_CW);
    glNormal3f(0, 0, -1);
    use_nearest();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RED, GL_FLOAT, Floats{1}.data());
    cover();
    EXPECT_THAT(pixel(1, 1), near(Rgba{214, 0, 0, 255}));
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    cover();
    EXPECT_THAT(pixel(1, 1), near(Rgba{214, 0, 255, 255}));

    glMaterialfv(GL_BACK, GL_SPECULAR, Floats{1, 0, 0, 1}.data());
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    cover(-0.5);
    EXPECT_THAT(pixel(1, 1), near(Rgba{128, 0, 0, 255}));  // The sum of 1.84 is clamped before fog halves it.
}

TEST_F(Gl, MaterialsFollowTheColorWhileAskedTo) {
    const auto emission = [](GLenum face) {
        return written_by<float>([face](float* v) { glGetMaterialfv(face, GL_EMISSION, v); });
    };
    glColorMaterial(GL_BACK, GL_EMISSION);
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(0.25, 0.5, 0.75);
    glDisable(GL_COLOR_MATERIAL);
    glColor3f(1, 1, 1);
    EXPECT_EQ(emission(GL_BACK), (Floats{0.25, 0.5, 0.75, 1}));
    EXPECT_EQ(emission(GL_FRONT), (Floats{0, 0, 0, 1}));
    glMateriali(GL_FRONT_AND_BACK, GL_SHININESS, 7);
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetMaterialiv(GL_BACK, GL_SHININESS, v); }), Ints{7});
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glMaterialf(GL_FRONT, GL_SHININESS, 129));
}

TEST_F(Gl, Fog) {
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, Floats{1, 0, 0, 1}.data());
    glFogiv(GL_FOG_DENSITY, Ints{3}.data());
    glFogf(GL_FOG_START, 0.25);
    glFogf(GL_FOG_END, 1.25);
    for (const auto& [mode, level] : {std::pair(GL_LINEAR, 191), {GL_EXP, 57}, {GL_EXP2, 27}}) {
        glFogi(GL_FOG_MODE, mode);
        cover(-0.5);
        EXPECT_THAT(pixel(1, 1), near(Rgba{255, level, level, 255})) << std::hex << mode;
    }
}

TEST_F(Gl, FogOnAPolygonThatReachesBehindTheEye) {
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, kSize, 0, kSize, 0, 1);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glBegin(GL_QUAD_STRIP);
    for (const auto& [x, z] : {std::pair(0, 3), {kSize, -1}}) {
        glVertex3i(x, 0, z);
        glVertex3i(x, kSize, z);
    }
    glEnd();
    EXPECT_THAT(pixel(28, 1), near(Rgba{112, 112, 112, 255}));  // z is 3 - 4 * 28.5 / 32 there.
}

TEST_F(Gl, AlphaAndStencilTests) {
    glEnable(GL_ALPHA_TEST);
    glEnable(GL_STENCIL_TEST);
    glAlphaFunc(GL_GREATER, 0.5);
    glStencilOp(GL_INVERT, GL_KEEP, GL_INCR);
    glStencilFunc(GL_EQUAL, 2, 0x01);
    glColor4f(1, 1, 1, 0.5);
    cover();
    EXPECT_EQ(take_drawn(), 0);
    glColor4f(1, 1, 1, 0.6);
    cover();
    EXPECT_EQ(take_drawn(), 1024);
    cover();
    EXPECT_EQ(take_drawn(), 0);
    EXPECT_EQ(stencil_at(1, 1), 0xFE);
}

TEST_F(Gl, BlendingGivesWayToALogicOperation) {
    glColor4ub(200, 100, 0, 255);
    cover();
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glColor4ub(0, 200, 250, 51);
    cover();
    EXPECT_EQ(pixel(1, 1), (Rgba{160, 120, 50, 214}));
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_AND_REVERSE);
    cover();
    EXPECT_EQ(pixel(1, 1), (Rgba{0, 200 & ~120, 250 & ~50, 51 & ~214}));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBlendFunc(GL_ZERO, GL_SRC_ALPHA_SATURATE));
    EXPECT_EQ(get_ints(GL_BLEND_SRC), Ints{GL_SRC_ALPHA});
}

TEST_F(Gl, WildNumbersLeaveTheChipWorking) {
    constexpr float kInfinity = std::numeric_limits<float>::infinity();
    for (const float wild : {std::numeric_limits<float>::quiet_NaN(), kInfinity, -kInfinity, 3e38F}) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glClearColor(wild, wild, wild, wild);
        glClearAccum(wild, wild, wild, wild);
        glClear(GL_COLOR_BUFFER_BIT | GL_ACCUM_BUFFER_BIT);
        glColor4f(wild, wild, wild, wild);
        for (const GLenum mode : {GL_POINTS, GL_LINE_LOOP, GL_TRIANGLES}) draw(mode, {wild, 1, 5, wild, 9, 9});
        glPixelZoom(wild, wild);
        glCopyPixels(-0x7FFFFFFF, 0, 0x7FFFFFFF, 0x7FFFFFFF, GL_COLOR);
        glCopyPixels(0, 0, 2, 2, GL_COLOR);
        glBitmap(1, 1, wild, wild, wild, wild, std::array<GLubyte, 1>{0xFF}.data());
        glAccum(GL_ADD, wild);
        glPopAttrib();
    }
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_EQ(drawn_by(GL_POINTS, {1.5, 1.5}), 1);
}

}  // namespace
}  // namespace ochre::test
