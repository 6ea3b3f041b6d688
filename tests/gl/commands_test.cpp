// Vertex arrays, display lists, evaluators, selection and feedback.
#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

/// What the calls give in feedback mode.
template <class Calls>
Floats feedback_of(GLenum type, Calls calls) {
    Floats records(400);
    glFeedbackBuffer(records.size(), type, records.data());
    glRenderMode(GL_FEEDBACK);
    calls();
    records.resize(std::max(0, glRenderMode(GL_RENDER)));
    return records;
}

/// The window x and y of every point that the calls draw.
template <class Calls>
Floats points_of(Calls calls) {
    Floats records = feedback_of(GL_2D, calls);
    std::erase(records, GL_POINT_TOKEN);
    return records;
}

void point(float x, float y) {
    glBegin(GL_POINTS);
    glVertex2f(x, y);
    glEnd();
}

TEST_F(Gl, InterleavedArraysWithoutDataCannotBeDrawn) {
    glInterleavedArrays(GL_T4F_V4F, 0, nullptr);
    glDisableClientState(GL_TEXTURE_COORD_ARRAY);
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
}

TEST_F(Gl, EveryWayToDrawFromArrays) {
    const std::array<double, 9> xy{1, 2, -1, 3, 4, -1, 5, 6, -1};
    glVertexPointer(2, GL_DOUBLE, 24, xy.data());
    EXPECT_EQ(points_of([] { glDrawArrays(GL_POINTS, 0, 3); }), Floats{});
    glEnableClientState(GL_VERTEX_ARRAY);
    EXPECT_EQ(points_of([] { glDrawArrays(GL_POINTS, 1, 2); }), (Floats{3, 4, 5, 6}));
    EXPECT_EQ(points_of([] {
                  glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, std::array<GLubyte, 1>{2}.data());
                  glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, std::array<GLushort, 1>{0}.data());
                  glDrawRangeElementsEXT(GL_POINTS, 1, 1, 1, GL_UNSIGNED_INT, Ints{1}.data());
                  glBegin(GL_POINTS);
                  glArrayElement(2);
                  glEnd();
              }),
              (Floats{5, 6, 1, 2, 3, 4, 5, 6}));
    void* pointer = nullptr;
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    EXPECT_EQ(pointer, xy.data());
    EXPECT_EQ(get_ints(GL_VERTEX_ARRAY_STRIDE), Ints{24});
    glDisableClientState(GL_VERTEX_ARRAY);
    EXPECT_FALSE(glIsEnabled(GL_VERTEX_ARRAY));
    glEnable(GL_VERTEX_ARRAY);
    EXPECT_TRUE(glIsEnabled(GL_VERTEX_ARRAY));

    EXPECT_GL_ERROR(GL_INVALID_VALUE, glDrawArrays(GL_POINTS, 0, -1));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glDrawElements(GL_POINTS, 1, GL_FLOAT, xy.data()));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glVertexPointer(1, GL_FLOAT, 0, xy.data()));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glNormalPointer(GL_UNSIGNED_BYTE, 0, xy.data()));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glEnableClientState(GL_WEIGHT_ARRAY_ARB));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glEnableClientState(GL_COLOR_ARRAY), glDrawArrays(GL_POINTS, 0, 1));
}

TEST_F(Gl, ArraysFeedEveryAttribute) {
    const std::array<GLbyte, 3> bytes{127, 0, -128};
    const std::array<GLshort, 3> shorts{3, 4, 5};
    glColorPointer(3, GL_BYTE, 0, bytes.data());
    glSecondaryColorPointerEXT(3, GL_BYTE, 0, bytes.data());
    glNormalPointer(GL_BYTE, 0, bytes.data());
    glClientActiveTextureARB(GL_TEXTURE1);
    glTexCoordPointer(3, GL_SHORT, 0, shorts.data());
    for (const GLenum array : {GL_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY, GL_NORMAL_ARRAY, GL_TEXTURE_COORD_ARRAY}) {
        glEnableClientState(array);
    }
    glArrayElement(0);
    EXPECT_EQ(get_floats(GL_CURRENT_COLOR), (Floats{1, 1.0F / 255, -1, 1}));
    EXPECT_EQ(get_floats(GL_CURRENT_SECONDARY_COLOR), (Floats{1, 1.0F / 255, -1, 1}));
    EXPECT_EQ(get_floats(GL_CURRENT_NORMAL), (Floats{1, 1.0F / 255, -1}));
    EXPECT_EQ(get_floats(GL_CURRENT_TEXTURE_COORDS), (Floats{0, 0, 0, 1}));
    glActiveTextureARB(GL_TEXTURE1);
    EXPECT_EQ(get_floats(GL_CURRENT_TEXTURE_COORDS), (Floats{3, 4, 5, 1}));
}

TEST_F(Gl, InterleavedArraysLeaveTheCurrentValuesAlone) {
    struct Vertex {
        float s, t;
        GLuint color;
        float x, y, z;
    };
    const std::vector<Vertex> vertices(3000, {7, 8, 0xFF00FF00, 3, 4, 0});
    glInterleavedArrays(GL_T2F_C4UB_V3F, 0, vertices.data());
    glColor3f(0, 0, 1);
    EXPECT_EQ(feedback_of(GL_3D_COLOR_TEXTURE, [] { glDrawArrays(GL_POINTS, 1, 1); }),
              (Floats{GL_POINT_TOKEN, 3, 4, 0.5, 0, 1, 0, 1, 7, 8, 0, 1}));
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_POINTS, 0, 3000);
    glEndList();
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INVERT);
    glTranslatef(0.5, 0.5, 0);
    glCallList(1);
    point(1, 1);
    EXPECT_EQ((std::array{pixel(3, 4), pixel(1, 1)}), (std::array{kGreen, kBlue}));
    EXPECT_EQ(stencil_at(3, 4), 0);
    EXPECT_EQ(get_floats(GL_CURRENT_TEXTURE_COORDS), (Floats{0, 0, 0, 1}));
}

// GL leaves this open. The values are those of Mesa 22.3.
TEST_F(Gl, ArraysThatAreExecutedWhileCompiledLeaveTheirLastValues) {
    const Floats vertices{3, 4, 0, 0, 0, 5, 6, 0, 0, 0};
    glInterleavedArrays(GL_T2F_V3F, 0, vertices.data());
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndList();
    EXPECT_EQ(get_floats(GL_CURRENT_TEXTURE_COORDS), (Floats{5, 6, 0, 1}));
    glTexCoord2f(1, 2);
    glCallList(1);
    EXPECT_EQ(get_floats(GL_CURRENT_TEXTURE_COORDS), (Floats{1, 2, 0, 1}));
}

TEST_F(Gl, ListsRecordNestAndKeepTheirOwnData) {
    const GLuint first = glGenLists(2);
    EXPECT_TRUE(glIsList(first + 1));
    Floats texel{0, 1, 0};
    glNewList(first, GL_COMPILE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, texel.data());
    use_nearest();
    glCallList(first + 1);
    EXPECT_EQ(get_ints(GL_LIST_INDEX), Ints{static_cast<GLint>(first)});
    glEndList();
    EXPECT_FALSE(glIsEnabled(GL_TEXTURE_2D));
    texel = {1, 0, 0};

    glNewList(first + 1, GL_COMPILE_AND_EXECUTE);
    point(0.5, 0.5);
    glTranslatef(1, 0, 0);
    glEndList();
    glCallList(first);
    EXPECT_EQ((std::array{pixel(0, 0), pixel(1, 0)}), (std::array{kWhite, kGreen}));
    glDeleteLists(first + 1, 0x7FFFFFFF);
    EXPECT_EQ((std::array{glIsList(first), glIsList(first + 1)}), (std::array<GLboolean, 2>{GL_TRUE, GL_FALSE}));
}

TEST_F(Gl, ListsAreCalledByOffsetsAndNestToALimit) {
    for (const GLuint name : {9, 0x10C}) {
        glNewList(name, GL_COMPILE);
        point(name % 16, 1);
        glEndList();
    }
    glListBase(10);
    EXPECT_EQ(points_of([] {
                  glCallLists(1, GL_BYTE, std::array<GLbyte, 1>{-1}.data());
                  glCallLists(1, GL_3_BYTES, std::array<GLubyte, 3>{0, 1, 2}.data());
                  glCallLists(2, GL_FLOAT, Floats{55, 258}.data());
              }),
              (Floats{9, 1, 12, 1, 12, 1}));

    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    EXPECT_EQ(get_floats(GL_MODELVIEW_MATRIX)[12], 64);
    glNewList(~0U, GL_COMPILE);
    glEndList();
    EXPECT_EQ(glGenLists(8), 10);
}

TEST_F(Gl, AListThatCallsItselfTwiceEnds) {
    glNewList(1, GL_COMPILE);
    glCallList(1);
    glCallList(1);
    glEndList();
    glNewList(2, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(2);
    glEndList();
    glCallList(1);
    EXPECT_EQ(glGetError(), GL_STACK_OVERFLOW);
    glCallList(2);
    EXPECT_EQ(get_floats(GL_MODELVIEW_MATRIX)[12], 64);
}

TEST_F(Gl, PrimitivesMaySpanListsAndErrorsWaitForTheCall) {
    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    glVertex2i(1, 1);
    glEndList();
    glNewList(2, GL_COMPILE);
    glVertex2i(2, 2);
    glEnd();
    glEndList();
    EXPECT_EQ(points_of([] { glCallLists(2, GL_INT, Ints{1, 2}.data()); }), (Floats{1, 1, 2, 2}));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, EXPECT_EQ(points_of([] {
                                                        glCallLists(3, GL_INT, Ints{1, 1, 2}.data());
                                                    }),
                                                    (Floats{1, 1, 1, 1, 2, 2})));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glCallList(2));

    EXPECT_GL_ERROR(GL_NO_ERROR, glNewList(3, GL_COMPILE), glMaterialf(GL_LEFT, GL_SHININESS, 1), glEndList());
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glCallList(3));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glNewList(0, GL_COMPILE));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glEndList());
}

TEST_F(Gl, CurvesAreEvaluated) {
    glMap1f(GL_MAP1_VERTEX_3, 0, 2, 3, 3, Floats{0, 0, 0, 8, 16, 0, 16, 0, 0}.data());
    glMap1d(GL_MAP1_COLOR_4, 0, 2, 4, 2, std::array{0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0}.data());
    glEnable(GL_MAP1_VERTEX_3);
    glMapGrid1f(4, 0, 2);
    EXPECT_EQ(points_of([] { glEvalMesh1(GL_POINT, 1, 2); }), (Floats{4, 6, 8, 8}));
    glMapGrid1d(2, 2, 0);
    EXPECT_EQ(points_of([] {
                  glBegin(GL_POINTS);
                  glEvalPoint1(0);
                  glEvalCoord1f(0.5);
                  glEvalCoord1d(1);
                  glEvalCoord1fv(Floats{1.5}.data());
                  glEvalCoord1dv(std::array{0.0}.data());
                  glEnd();
              }),
              (Floats{16, 0, 4, 6, 8, 8, 12, 6, 0, 0}));

    glEnable(GL_MAP1_COLOR_4);
    glColor3f(0, 0, 1);
    EXPECT_EQ(feedback_of(GL_3D_COLOR,
                          [] {
                              glBegin(GL_POINTS);
                              glEvalCoord1f(1);
                              glVertex2i(1, 1);
                              glEnd();
                          }),
              (Floats{GL_POINT_TOKEN, 8, 8, 0.5, 0.5, 0, 0, 1, GL_POINT_TOKEN, 1, 1, 0.5, 0, 0, 1, 1}));
    glEvalMesh1(GL_LINE, 0, 2);
    EXPECT_EQ(get_floats(GL_CURRENT_COLOR), (Floats{0, 0, 1, 1}));
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetMapiv(GL_MAP1_VERTEX_3, GL_ORDER, v); }), Ints{3});
    EXPECT_EQ(written_by<float>([](float* v) { glGetMapfv(GL_MAP2_NORMAL, GL_COEFF, v); }), (Floats{0, 0, 1}));
    EXPECT_EQ(written_by<double>([](double* v) { glGetMapdv(GL_MAP1_COLOR_4, GL_DOMAIN, v); }),
              (std::vector{0.0, 2.0}));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glMap1f(GL_MAP1_INDEX, 0, 1, 1, 31, Floats(31).data()));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glMap1f(GL_MAP2_INDEX, 0, 1, 1, 1, Floats(1).data()));
}

TEST_F(Gl, SurfacesAreEvaluatedWithTheirNormals) {
    // A plane that rises by 3 for each 4 in y, so its normal is (0, -0.6, 0.8).
    glScalef(1, 1, 0.1);
    const std::vector<double> corners{0, 0, 0, 0, 8, 6, 16, 0, 0, 16, 8, 6};
    glMap2d(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, corners.data());
    glMap2f(GL_MAP2_TEXTURE_COORD_1, 0, 1, 1, 1, 0, 1, 1, 2, Floats{2, 4}.data());
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid2d(4, 0, 1, 2, 0, 1);
    EXPECT_EQ(points_of([] {
                  glBegin(GL_POINTS);
                  glEvalPoint2(1, 1);
                  glEvalCoord2f(0.5, 0.25);
                  glEvalCoord2d(1, 0);
                  glEvalCoord2fv(Floats{0, 1}.data());
                  glEvalCoord2dv(std::array{1.0, 1.0}.data());
                  glEnd();
              }),
              (Floats{4, 4, 8, 2, 16, 0, 0, 8, 16, 8}));
    glMapGrid2f(2, 0, 1, 2, 0, 1);
    glEvalMesh2(GL_FILL, 0, 2, 0, 1);
    EXPECT_EQ(take_drawn(), 64);
    EXPECT_EQ(feedback_of(GL_2D, [] { glEvalMesh2(GL_LINE, 0, 2, 0, 1); }).size(), (4 + 3) * 5);

    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_MAP2_TEXTURE_COORD_1);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    // The scale makes z of the eye-space normal 8, and this light takes a tenth of that.
    glLightfv(GL_LIGHT0, GL_DIFFUSE, Floats{0.1, 0, 0, 1}.data());
    EXPECT_THAT(feedback_of(GL_3D_COLOR_TEXTURE, [] { glEvalMesh2(GL_POINT, 1, 1, 1, 1); }),
                near(Floats{GL_POINT_TOKEN, 8, 4, 0.35, 0.68, 0.04, 0.04, 1, 3, 0, 0, 1}));
}

TEST_F(Gl, SelectionRecordsHits) {
    std::vector<GLuint> records(9);
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glRenderMode(GL_SELECT));
    glSelectBuffer(9, records.data());
    const auto pick = [] {
        glRenderMode(GL_SELECT);
        glInitNames();
        glPushName(1);
        cover(1);
        cover(-1);
        glLoadName(2);
        point(-5, 0);
        glPushName(3);
        glRasterPos3f(1, 1, 1);
        glPopName();
        return glRenderMode(GL_RENDER);
    };
    EXPECT_EQ(pick(), 2);
    EXPECT_EQ(records, (std::vector<GLuint>{1, 0, ~0U, 1, 2, 0, 0, 2, 3}));
    EXPECT_EQ(take_drawn(), 0);
    glSelectBuffer(8, records.data());
    EXPECT_EQ(pick(), -1);
    glRenderMode(GL_SELECT);
    EXPECT_GL_ERROR(GL_STACK_UNDERFLOW, glPopName());
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glLoadName(1));
}

TEST_F(Gl, FeedbackRecordsEveryKind) {
    const auto scene = [] {
        glPassThrough(9);
        glBegin(GL_LINE_STRIP);
        for (const int x : {1, 2, 3}) glVertex2i(x, 1);
        glEnd();
        glBegin(GL_TRIANGLES);
        for (const int x : {1, 2, 3}) glVertex2i(x, x * x);
        glEnd();
        glRasterPos2i(4, 5);
        glBitmap(0, 0, 0, 0, 1, 0, nullptr);
        glDrawPixels(1, 1, GL_RED, GL_FLOAT, Floats{1}.data());
        glCopyPixels(0, 0, 1, 1, GL_COLOR);
    };
    const Floats expected{GL_PASS_THROUGH_TOKEN,
                          9,
                          GL_LINE_RESET_TOKEN,
                          1,
                          1,
                          2,
                          1,
                          GL_LINE_TOKEN,
                          2,
                          1,
                          3,
                          1,
                          GL_POLYGON_TOKEN,
                          3,
                          1,
                          1,
                          2,
                          4,
                          3,
                          9,
                          GL_BITMAP_TOKEN,
                          4,
                          5,
                          GL_DRAW_PIXEL_TOKEN,
                          5,
                          5,
                          GL_COPY_PIXEL_TOKEN,
                          5,
                          5};
    EXPECT_EQ(feedback_of(GL_2D, scene), expected);
    EXPECT_EQ(take_drawn(), 0);

    Floats cut(14, -1);
    glFeedbackBuffer(13, GL_2D, cut.data());
    glRenderMode(GL_FEEDBACK);
    scene();
    EXPECT_EQ(glRenderMode(GL_RENDER), -1);
    EXPECT_EQ((Floats{cut[12], cut[13]}), (Floats{GL_POLYGON_TOKEN, -1}));
}

}  // namespace
}  // namespace ochre::test
