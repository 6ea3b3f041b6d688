// Buffer objects, and the other ways to draw from arrays that came with them.
#include <bit>
#include <cstring>
#include <numeric>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

using testing::ElementsAre;

const void* at(std::uintptr_t offset) { return std::bit_cast<const void*>(offset); }

template <class T>
void load(GLenum target, GLuint name, const std::vector<T>& data, GLenum usage) {
    glBindBuffer(target, name);
    glBufferData(target, data.size() * sizeof(T), data.data(), usage);
}

GLint parameter(GLenum pname) {
    GLint value = -1;
    glGetBufferParameteriv(GL_ARRAY_BUFFER, pname, &value);
    return value;
}

/// Point i is pixel (i, 0).
Floats row_of_points(int count) {
    Floats points;
    for (int i = 0; i < count; ++i) points.insert(points.end(), {i + 0.5F, 0.5F});
    return points;
}

void use_positions(const void* pointer, GLenum type = GL_FLOAT, GLsizei stride = 0) {
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, type, stride, pointer);
}

/// The columns of the lowest row that are lit. Then clears.
Ints take_columns() {
    const std::vector<GLubyte> red = take_red();
    Ints columns;
    for (int x = 0; x < kSize; ++x) {
        if (red[x] != 0) columns.push_back(x);
    }
    return columns;
}

/// Static buffers live in device memory, and the others in host memory.
class Buffers : public Gl, public testing::WithParamInterface<GLenum> {
protected:
    static void load_points(int count) {
        load(GL_ARRAY_BUFFER, 1, row_of_points(count), GetParam());
        use_positions(nullptr);
    }
};

INSTANTIATE_TEST_SUITE_P(Usages, Buffers, testing::Values(GL_STATIC_DRAW, GL_STREAM_DRAW));

TEST_F(Gl, BufferNamesBecomeObjectsWhenBound) {
    std::array<GLuint, 2> names{};
    glGenBuffers(2, names.data());
    EXPECT_THAT(names, ElementsAre(1, 2));
    EXPECT_FALSE(glIsBuffer(1));
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2);
    EXPECT_TRUE(glIsBuffer(1));
    EXPECT_THAT((Ints{parameter(GL_BUFFER_SIZE), parameter(GL_BUFFER_USAGE), parameter(GL_BUFFER_ACCESS),
                      parameter(GL_BUFFER_MAPPED)}),
                ElementsAre(0, GL_STATIC_DRAW, GL_READ_WRITE, 0));
    glNormalPointer(GL_FLOAT, 0, at(8));
    for (const GLenum binding : {GL_ARRAY_BUFFER_BINDING, GL_NORMAL_ARRAY_BUFFER_BINDING}) {
        EXPECT_THAT(get_ints(binding), ElementsAre(1));
    }
    EXPECT_THAT(get_ints(GL_ELEMENT_ARRAY_BUFFER_BINDING), ElementsAre(2));
    EXPECT_THAT(get_ints(GL_COLOR_ARRAY_BUFFER_BINDING), ElementsAre(0));

    glDeleteBuffers(2, names.data());
    EXPECT_FALSE(glIsBuffer(1));
    for (const GLenum binding :
         {GL_ARRAY_BUFFER_BINDING, GL_ELEMENT_ARRAY_BUFFER_BINDING, GL_NORMAL_ARRAY_BUFFER_BINDING}) {
        EXPECT_THAT(get_ints(binding), ElementsAre(0));
    }
    glEnableClientState(GL_NORMAL_ARRAY);
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glArrayElement(0));  // Its offset is no address.
}

TEST_P(Buffers, RaiseTheErrorsOfTheSpecification) {
    std::array<GLubyte, 8> bytes{};
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glBufferData(GL_ARRAY_BUFFER, 4, nullptr, GetParam()));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBindBuffer(GL_TEXTURE_2D, 1));
    load_points(1);
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glBufferData(GL_ARRAY_BUFFER, 4, nullptr, GL_READ_ONLY));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glBufferData(GL_ARRAY_BUFFER, -1, nullptr, GetParam()));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glBufferSubData(GL_ARRAY_BUFFER, 1, 8, bytes.data()));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glGetBufferSubData(GL_ARRAY_BUFFER, PTRDIFF_MAX, PTRDIFF_MAX, bytes.data()));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glUnmapBuffer(GL_ARRAY_BUFFER));
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glMapBuffer(GL_ARRAY_BUFFER, GL_STATIC_DRAW));
    glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glBufferSubData(GL_ARRAY_BUFFER, 0, 8, bytes.data()));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
    EXPECT_GL_ERROR(GL_OUT_OF_MEMORY, glBufferData(GL_ARRAY_BUFFER, PTRDIFF_MAX, nullptr, GetParam()));
    EXPECT_EQ(parameter(GL_BUFFER_MAPPED), 0);
}

TEST_P(Buffers, KeepTheirBytes) {
    load<GLubyte>(GL_ARRAY_BUFFER, 1, {1, 2, 3, 4, 5}, GetParam());
    glBufferSubData(GL_ARRAY_BUFFER, 1, 2, "\7\10");
    auto* mapped = static_cast<GLubyte*>(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE));
    void* asked = nullptr;
    glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &asked);
    EXPECT_EQ(asked, mapped);
    mapped[4] += mapped[1];
    EXPECT_TRUE(glUnmapBuffer(GL_ARRAY_BUFFER));
    glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &asked);
    EXPECT_EQ(asked, nullptr);
    std::array<GLubyte, 4> bytes{};
    glGetBufferSubData(GL_ARRAY_BUFFER, 1, 4, bytes.data());
    EXPECT_THAT(bytes, ElementsAre(7, 8, 4, 12));
    EXPECT_EQ(parameter(GL_BUFFER_SIZE), 5);
    EXPECT_EQ(parameter(GL_BUFFER_USAGE), GetParam());
}

// The chip runs only when the host waits, so each of these draws is still in the ring when its data changes.
TEST_P(Buffers, ChangeBehindEarlierDraws) {
    for (const int points : {2, 40000}) {  // Moved, and waited for.
        load_points(points);
        glDrawArrays(GL_POINTS, 1, 1);
        const Floats moved{3.5F, 0.5F};
        glBufferSubData(GL_ARRAY_BUFFER, 8, 8, moved.data());
        glDrawArrays(GL_POINTS, 1, 1);
        static_cast<float*>(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY))[2] = 5.5F;
        glUnmapBuffer(GL_ARRAY_BUFFER);
        glDrawArrays(GL_POINTS, 0, 2);
        load<float>(GL_ARRAY_BUFFER, 1, {7.5F, 0.5F}, GetParam());
        glDrawArrays(GL_POINTS, 0, 1);
        const GLuint name = 1;
        glDeleteBuffers(1, &name);
        load<float>(GL_ARRAY_BUFFER, 2, {9.5F, 0.5F}, GetParam());
        EXPECT_THAT(take_columns(), ElementsAre(0, 1, 3, 5, 7));
    }
}

TEST_P(Buffers, TakeAnyAlignmentStrideAndType) {
    for (const GLsizei stride : {9, 61, 5000}) {
        std::vector<GLubyte> bytes(3 + 8 * stride);
        for (int i = 0; i < 8; ++i) std::memcpy(&bytes[3 + i * stride], &row_of_points(32)[6 * i], 8);
        load(GL_ARRAY_BUFFER, 1, bytes, GetParam());
        use_positions(at(3), GL_FLOAT, stride);
        glDrawArrays(GL_POINTS, 5, 3);
        EXPECT_THAT(take_columns(), ElementsAre(15, 18, 21)) << stride;
    }
    load<double>(GL_ARRAY_BUFFER, 1, {2.5, 0.5, 4.5, 0.5}, GetParam());
    use_positions(nullptr, GL_DOUBLE);
    glDrawArrays(GL_POINTS, 0, 2);
    EXPECT_THAT(take_columns(), ElementsAre(2, 4));
}

TEST_P(Buffers, HoldIndicesOfEachType) {
    load_points(8);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, std::array<GLushort, 2>{6, 2}.data());
    EXPECT_THAT(take_columns(), ElementsAre(2, 6));
    load<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, 2, {1, 3, 0, 0, 5, 0, 0, 0}, GetParam());
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, nullptr);
    EXPECT_THAT(take_columns(), ElementsAre(1, 3));
    glDrawRangeElements(GL_POINTS, 0, 7, 1, GL_UNSIGNED_SHORT, at(1));
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, at(4));
    EXPECT_THAT(take_columns(), ElementsAre(3, 5));
}

TEST_P(Buffers, MixWithClientArrays) {
    load_points(2);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    const std::array<GLubyte, 6> colors{255, 0, 0, 0, 0, 255};
    glEnableClientState(GL_COLOR_ARRAY);
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors.data());
    glDrawArrays(GL_POINTS, 0, 2);
    EXPECT_EQ(pixel(0, 0), kRed);
    EXPECT_EQ(pixel(1, 0), kBlue);
}

TEST_P(Buffers, AreNeverReadOutOfRange) {
    load_points(4);
    glDrawArrays(GL_POINTS, 2, INT32_MAX);
    glDrawArrays(GL_POINTS, INT32_MAX, INT32_MAX);
    EXPECT_THAT(take_columns(), ElementsAre(2, 3));
    load<GLuint>(GL_ELEMENT_ARRAY_BUFFER, 2, {1, 0xFFFFFFFF}, GetParam());
    glDrawElements(GL_POINTS, INT32_MAX, GL_UNSIGNED_INT, nullptr);
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, at(-4));
    EXPECT_THAT(take_columns(), ElementsAre(1, 3));
    glBegin(GL_POINTS);
    glArrayElement(1000);
    glEnd();
    use_positions(at(-8));
    glDrawArrays(GL_POINTS, 0, 4);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, nullptr);
    EXPECT_THAT(take_columns(), ElementsAre(3));
}

TEST_P(Buffers, AreReadWhenAListIsCompiled) {
    glNewList(1, GL_COMPILE);
    load_points(4);  // None of this is compiled.
    glDrawArrays(GL_POINTS, 1, 2);
    glEndList();
    load<float>(GL_ARRAY_BUFFER, 1, Floats(8, 9.5F), GetParam());
    glCallList(1);
    EXPECT_THAT(take_columns(), ElementsAre(1, 2));
}

TEST_P(Buffers, AreSharedAndKeptByTheClientStack) {
    load_points(4);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    use_positions(nullptr);
    glPopClientAttrib();
    EXPECT_THAT(get_ints(GL_VERTEX_ARRAY_BUFFER_BINDING), ElementsAre(1));
    EXPECT_THAT(get_ints(GL_ELEMENT_ARRAY_BUFFER_BINDING), ElementsAre(2));

    driver::Context* first = context;
    open({});
    EXPECT_FALSE(glIsBuffer(1));
    open({}, first);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    use_positions(nullptr);
    glDrawArrays(GL_POINTS, 3, 1);
    EXPECT_THAT(take_columns(), ElementsAre(3));
}

TEST_P(Buffers, ServeMultipleDraws) {
    load_points(16);
    const Ints firsts{1, 4, 8};
    Ints counts{2, 0, 1};
    glMultiDrawArrays(GL_POINTS, firsts.data(), counts.data(), 3);
    EXPECT_THAT(take_columns(), ElementsAre(1, 2, 8));
    load<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, 2, {3, 5, 7, 9}, GetParam());
    const std::array offsets{at(2), at(1), at(0)};
    glMultiDrawElements(GL_POINTS, counts.data(), GL_UNSIGNED_BYTE, offsets.data(), 3);
    EXPECT_THAT(take_columns(), ElementsAre(3, 7, 9));
    counts[2] = -1;
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glMultiDrawArrays(GL_POINTS, firsts.data(), counts.data(), 3));
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glMultiDrawArrays(GL_POINTS, firsts.data(), counts.data(), -1));
    EXPECT_EQ(take_drawn(), 0);
}

// A list holds every vertex in its packets, so it is a reference that neither cache has touched.
TEST_F(Gl, AnIndexedMeshIsTheSameFetchedAsInline) {
    for (const int side : {8, 20}) {  // Its copy has indices of one byte, or of two.
        Floats vertices;
        std::vector<GLuint> indices;
        for (int i = 0; i < side * side; ++i) {
            const int row = i / side;
            vertices.insert(vertices.end(), {i * 37 % 101 / 100.0F, 0, 0, i % side * 1.5F, row * 1.5F, 0});
            if (i % side == 0 || row == 0) continue;
            for (const int back : {0, 1, side + 1, 0, side + 1, side}) indices.push_back(i - back);
        }
        glInterleavedArrays(GL_C3F_V3F, 0, vertices.data());
        glShadeModel(side == 8 ? GL_FLAT : GL_SMOOTH);
        glNewList(1, GL_COMPILE);
        glDrawElements(GL_TRIANGLES, indices.size(), GL_UNSIGNED_INT, indices.data());
        glEndList();
        glCallList(1);
        const std::vector<GLubyte> expected = take_red();
        ASSERT_GT(std::reduce(expected.begin(), expected.end(), 0), 5000);
        glDrawElements(GL_TRIANGLES, indices.size(), GL_UNSIGNED_INT, indices.data());
        std::ranges::fill(vertices, 0);
        EXPECT_EQ(take_red(), expected);
        EXPECT_THAT(get_floats(GL_CURRENT_COLOR), ElementsAre(1, 1, 1, 1));
    }
}

TEST_F(Gl, LockedArraysAreRememberedAndStillRead) {
    const Floats points = row_of_points(8);
    use_positions(points.data());
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glUnlockArraysEXT());
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glLockArraysEXT(0, 0));
    glLockArraysEXT(2, 3);
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glLockArraysEXT(0, 1));
    EXPECT_THAT(get_ints(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT), ElementsAre(2));
    EXPECT_THAT(get_ints(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), ElementsAre(3));
    glDrawArrays(GL_POINTS, 2, 2);
    glUnlockArraysEXT();
    EXPECT_THAT(get_ints(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), ElementsAre(0));
    EXPECT_THAT(take_columns(), ElementsAre(2, 3));
}

TEST_F(Gl, ExtVertexArrayPointersHaveACount) {
    const Floats points = row_of_points(8);
    glVertexPointerEXT(2, GL_FLOAT, 16, 1, points.data());
    glNormalPointerEXT(GL_FLOAT, 0, 2, points.data());
    glColorPointerEXT(3, GL_FLOAT, 0, 3, points.data());
    glIndexPointerEXT(GL_FLOAT, 0, 4, points.data());
    glTexCoordPointerEXT(2, GL_FLOAT, 0, 5, points.data());
    glEdgeFlagPointerEXT(0, 6, nullptr);
    EXPECT_GL_ERROR(GL_INVALID_VALUE, glVertexPointerEXT(3, GL_FLOAT, 0, -1, nullptr));
    GLint count = 0;
    for (const GLenum pname :
         {GL_VERTEX_ARRAY_COUNT_EXT, GL_NORMAL_ARRAY_COUNT_EXT, GL_COLOR_ARRAY_COUNT_EXT, GL_INDEX_ARRAY_COUNT_EXT,
          GL_TEXTURE_COORD_ARRAY_COUNT_EXT, GL_EDGE_FLAG_ARRAY_COUNT_EXT}) {
        EXPECT_THAT(get_ints(pname), ElementsAre(++count));
    }
    glEnable(GL_VERTEX_ARRAY_EXT);
    glDrawArrays(GL_POINTS, 0, 3);
    EXPECT_THAT(take_columns(), ElementsAre(0, 2, 4));
}

}  // namespace
}  // namespace ochre::test
