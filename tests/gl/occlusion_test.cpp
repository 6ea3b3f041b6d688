// Occlusion queries.
#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

GLuint query_state(GLuint name, GLenum pname = GL_QUERY_RESULT) {
    GLuint value = 12345;
    glGetQueryObjectuiv(name, pname, &value);
    return value;
}

template <class Draw>
void query(GLuint name, Draw draw) {
    glBeginQuery(GL_SAMPLES_PASSED, name);
    draw();
    glEndQuery(GL_SAMPLES_PASSED);
}

TEST_F(Gl, AQueryCountsWhatPassesAllTests) {
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    query(1, [] { glRecti(0, 0, 10, 7); });
    glRecti(0, 7, 2, 9);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glDepthMask(GL_FALSE);
    query(2, [] { cover(-0.5); });
    glDisable(GL_DEPTH_TEST);
    query(3, [] { cover(); });
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_NEVER, 0);
    query(4, [] { cover(); });
    EXPECT_THAT((std::array{query_state(4), query_state(1), query_state(2), query_state(3)}),
                testing::ElementsAre(0, 70, 1024 - 74, 1024));
    EXPECT_EQ(written_by<GLint>([](GLint* v) { glGetQueryObjectiv(1, GL_QUERY_RESULT, v); }), Ints{70});
}

TEST_F(Gl, AQueryCountsImagesButNoClearOrUpload) {
    const std::vector<GLubyte> bytes(4 * 4 * 4, 0x0F);
    query(1, [&] {
        glRecti(0, 0, 1, 1);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_ACCUM_BUFFER_BIT);
        glAccum(GL_RETURN, 1);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes.data());
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 8, 8, 0);
        glWindowPos2i(4, 4);
        glDrawPixels(4, 4, GL_RGBA, GL_UNSIGNED_BYTE, bytes.data());
        glCopyPixels(0, 0, 10, 10, GL_COLOR);
        glBitmap(8, 2, 0, 0, 0, 0, bytes.data());
    });
    EXPECT_EQ(query_state(1), 1 + 16 + 100 + 8);
}

TEST_F(Gl, PollingEndsAndResultsComeInOrder) {
    for (const GLuint name : {1, 2, 3}) query(name, [] { cover(); });
    EXPECT_FALSE(query_state(2, GL_QUERY_RESULT_AVAILABLE));
    EXPECT_TRUE(query_state(2, GL_QUERY_RESULT_AVAILABLE));
    EXPECT_TRUE(query_state(1, GL_QUERY_RESULT_AVAILABLE));
    glFinish();
    EXPECT_TRUE(query_state(3, GL_QUERY_RESULT_AVAILABLE));
    query(3, [] { glRecti(0, 0, 2, 2); });
    query(3, [] { glRecti(0, 0, 3, 3); });
    EXPECT_FALSE(query_state(3, GL_QUERY_RESULT_AVAILABLE));
    EXPECT_EQ(query_state(3), 9);
}

TEST_F(Gl, EachContextHasItsOwnQueries) {
    driver::Drawable* const first = drawable;
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRecti(0, 0, 2, 2);
    driver::Context* const other = open({}, context);
    EXPECT_FALSE(glIsQuery(1));
    query(1, [] { glRecti(0, 0, 5, 5); });
    EXPECT_EQ(query_state(1), 25);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    cover();
    driver().destroy_context(other);
    driver().make_current(context, first, first);
    glRecti(0, 0, 3, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    EXPECT_EQ(query_state(1), 7);
}

TEST_F(Gl, AListHoldsAQuery) {
    glNewList(1, GL_COMPILE);
    query(7, [] { glRecti(0, 0, 6, 6); });
    glEndList();
    EXPECT_FALSE(glIsQuery(7));
    glCallList(1);
    EXPECT_EQ(query_state(7), 36);
}

TEST_F(Gl, QueryNamesAndErrors) {
    const auto target_state = [](GLenum pname) {
        return written_by<GLint>([pname](GLint* v) { glGetQueryiv(GL_SAMPLES_PASSED, pname, v); });
    };
    std::array<GLuint, 2> names{};
    glGenQueries(2, names.data());
    EXPECT_NE(names[0], names[1]);
    EXPECT_FALSE(glIsQuery(names[0]));
    EXPECT_EQ(target_state(GL_QUERY_COUNTER_BITS), Ints{32});
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, query_state(names[0]));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glEndQuery(GL_SAMPLES_PASSED));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, 0));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBeginQuery(GL_TIME_ELAPSED, 1));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glGenQueries(-1, names.data()));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glDeleteQueries(-1, names.data()));

    glBeginQueryARB(GL_SAMPLES_PASSED, names[0]);
    cover();
    EXPECT_TRUE(glIsQuery(names[0]));
    EXPECT_EQ(target_state(GL_CURRENT_QUERY), Ints{static_cast<GLint>(names[0])});
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, names[1]));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, query_state(names[0]));
    glDeleteQueries(2, names.data());
    EXPECT_FALSE(glIsQuery(names[0]));
    EXPECT_EQ(target_state(GL_CURRENT_QUERY), Ints{0});
    query(names[1], [] {});
    EXPECT_EQ(query_state(names[1]), 0);
    EXPECT_GL_ERROR(GL_INVALID_ENUM, query_state(names[1], GL_CURRENT_QUERY));
}

}  // namespace
}  // namespace ochre::test
