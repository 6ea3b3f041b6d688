// Every form of the commands that set a current value, and the conversion of their types.
#include <limits>
#include <random>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

/// A 64-bit mantissa leaves the rounding to float exact for these quotients.
template <class T>
float normalized(T c) {
    if constexpr (std::is_floating_point_v<T>) {
        return c;
    } else {
        const long double steps = std::numeric_limits<std::make_unsigned_t<T>>::max();
        return static_cast<float>((std::is_signed_v<T> ? 2.0L * c + 1 : c) / steps);
    }
}

/// Calls a form with as many of `v` as it takes, after any `unit`.
template <class Function, class T, class... Unit>
void call(Function function, const std::array<T, 4>& v, Unit... unit) {
    if constexpr (std::is_invocable_v<Function, Unit..., const T*>) {
        function(unit..., v.data());
    } else if constexpr (std::is_invocable_v<Function, Unit..., T>) {
        function(unit..., v[0]);
    } else if constexpr (std::is_invocable_v<Function, Unit..., T, T>) {
        function(unit..., v[0], v[1]);
    } else if constexpr (std::is_invocable_v<Function, Unit..., T, T, T>) {
        function(unit..., v[0], v[1], v[2]);
    } else {
        function(unit..., v[0], v[1], v[2], v[3]);
    }
}

/// Different at each call, so that a form that does nothing is noticed.
template <class T>
std::array<T, 4> fresh_values() {
    static int round = 0;
    const int first = 2 + round++ % 7;
    return {static_cast<T>(first), static_cast<T>(first + 1), static_cast<T>(first + 2), static_cast<T>(first + 20)};
}

struct Target {
    GLenum query;
    std::size_t size;
    bool normalizes = false;
};

template <class T>
void expect_current(const Target& target, std::size_t count, const std::array<T, 4>& values) {
    Floats expected{0, 0, 0, 1};
    for (std::size_t i = 0; i < count; ++i) expected[i] = target.normalizes ? normalized(values[i]) : values[i];
    expected.resize(target.size);
    EXPECT_EQ(get_floats(target.query), expected) << count << " of " << typeid(T).name();
}

template <class T, class... More>
void check(const Target& target, void (*by_values)(T, More...), void (*by_pointer)(const T*)) {
    const auto first = fresh_values<T>();
    call(by_values, first);
    expect_current(target, 1 + sizeof...(More), first);
    const auto second = fresh_values<T>();
    call(by_pointer, second);
    expect_current(target, 1 + sizeof...(More), second);
}

template <class T, class... More>
void check_unit_1(const Target& target, void (*by_values)(GLenum, T, More...), void (*by_pointer)(GLenum, const T*)) {
    const auto first = fresh_values<T>();
    call(by_values, first, GL_TEXTURE1);
    expect_current(target, 1 + sizeof...(More), first);
    const auto second = fresh_values<T>();
    call(by_pointer, second, GL_TEXTURE1);
    expect_current(target, 1 + sizeof...(More), second);
}

/// `place` returns the window position that a call gave. The transform must leave x and y as they are but for w.
template <class Place, class T, class... More>
void check_position(Place place, void (*by_values)(T, More...), void (*by_pointer)(const T*)) {
    const std::array<T, 4> values{6, 8, 1, 2};
    constexpr std::size_t kCount = 1 + sizeof...(More);
    const Floats expected = kCount == 4 ? Floats{3, 4, 0.25} : Floats{6, 8, kCount == 3 ? 0.0F : 0.5F};
    EXPECT_THAT(place([&] { call(by_values, values); }), near(expected));
    EXPECT_THAT(place([&] { call(by_pointer, values); }), near(expected));
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of names.
#define FORM(checker, target, stem, type, vendor) checker(target, stem##type##vendor, stem##type##v##vendor);
#define COORDINATE_FORMS(checker, target, stem, vendor) \
    FORM(checker, target, stem, s, vendor)              \
    FORM(checker, target, stem, i, vendor)              \
    FORM(checker, target, stem, f, vendor)              \
    FORM(checker, target, stem, d, vendor)
#define COLOR_FORMS(target, stem, vendor)         \
    COORDINATE_FORMS(check, target, stem, vendor) \
    FORM(check, target, stem, b, vendor)          \
    FORM(check, target, stem, ub, vendor)         \
    FORM(check, target, stem, us, vendor)         \
    FORM(check, target, stem, ui, vendor)
// NOLINTEND(bugprone-macro-parentheses)

constexpr Target kColor{GL_CURRENT_COLOR, 4, true};

TEST_F(Gl, EveryColorForm) {
    EXPECT_EQ(get_floats(GL_CURRENT_COLOR), (Floats{1, 1, 1, 1}));
    COLOR_FORMS(kColor, glColor3, )
    COLOR_FORMS(kColor, glColor4, )
    const Target secondary{GL_CURRENT_SECONDARY_COLOR, 4, true};
    COLOR_FORMS(secondary, glSecondaryColor3, EXT)
}

TEST_F(Gl, EveryIndexAndNormalForm) {
    EXPECT_EQ(get_floats(GL_CURRENT_INDEX), Floats{1});
    const Target index{GL_CURRENT_INDEX, 1};
    COORDINATE_FORMS(check, index, glIndex, )
    FORM(check, index, glIndex, ub, )
    glIndexi(-70000);
    EXPECT_EQ(get_floats(GL_CURRENT_INDEX), Floats{-70000});
    const Target normal{GL_CURRENT_NORMAL, 3, true};
    COORDINATE_FORMS(check, normal, glNormal3, )
    FORM(check, normal, glNormal3, b, )
}

TEST_F(Gl, EveryTexCoordForm) {
    const Target target{GL_CURRENT_TEXTURE_COORDS, 4};
    COORDINATE_FORMS(check, target, glTexCoord1, )
    COORDINATE_FORMS(check, target, glTexCoord2, )
    COORDINATE_FORMS(check, target, glTexCoord3, )
    COORDINATE_FORMS(check, target, glTexCoord4, )
    glActiveTextureARB(GL_TEXTURE1);
    COORDINATE_FORMS(check_unit_1, target, glMultiTexCoord1, ARB)
    COORDINATE_FORMS(check_unit_1, target, glMultiTexCoord2, ARB)
    COORDINATE_FORMS(check_unit_1, target, glMultiTexCoord3, ARB)
    COORDINATE_FORMS(check_unit_1, target, glMultiTexCoord4, ARB)
    EXPECT_GL_ERROR(GL_INVALID_ENUM, glMultiTexCoord1fARB(GL_TEXTURE4, 0));
}

TEST_F(Gl, EveryVertexAndRasterPosForm) {
    const auto as_point = [](const auto& vertex) {
        Floats record(4);
        glFeedbackBuffer(4, GL_3D, record.data());
        glRenderMode(GL_FEEDBACK);
        glBegin(GL_POINTS);
        vertex();
        glEnd();
        glRenderMode(GL_RENDER);
        return Floats(record.begin() + 1, record.end());
    };
    COORDINATE_FORMS(check_position, as_point, glVertex2, )
    COORDINATE_FORMS(check_position, as_point, glVertex3, )
    COORDINATE_FORMS(check_position, as_point, glVertex4, )
    const auto as_raster_position = [](const auto& set) {
        glBitmap(0, 0, 0, 0, 1, 1, nullptr);
        set();
        Floats position = get_floats(GL_CURRENT_RASTER_POSITION);
        position.pop_back();
        return position;
    };
    COORDINATE_FORMS(check_position, as_raster_position, glRasterPos2, )
    COORDINATE_FORMS(check_position, as_raster_position, glRasterPos3, )
    COORDINATE_FORMS(check_position, as_raster_position, glRasterPos4, )
}

template <class T>
void check_conversion(void (*set)(const T*), std::vector<T> values) {
    values.resize((values.size() + 3) / 4 * 4);
    for (std::size_t i = 0; i < values.size(); i += 4) {
        set(&values[i]);
        std::array<float, 4> current{};
        glGetFloatv(GL_CURRENT_COLOR, current.data());
        for (std::size_t c = 0; c < 4; ++c) ASSERT_EQ(current[c], normalized(values[i + c])) << +values[i + c];
    }
}

template <class T>
std::vector<T> every_value() {
    std::vector<T> values;
    for (std::uint32_t bits = 0; bits >> 8 * sizeof(T) == 0; ++bits) values.push_back(static_cast<T>(bits));
    return values;
}

template <class T>
std::vector<T> edges_and_samples() {
    std::vector<T> values;
    for (int bit = 0; bit < 32; ++bit) {
        for (const std::uint32_t step : {-1U, 0U, 1U}) {
            values.push_back((1U << bit) + step);
            values.push_back(~((1U << bit) + step));
        }
    }
    std::mt19937 random(3);
    for (int i = 0; i < 8000; ++i) values.push_back(random() >> random() % 32 * (i % 2));
    return values;
}

TEST_F(Gl, IntegerColorsConvertExactly) {
    check_conversion(glColor4bv, every_value<GLbyte>());
    check_conversion(glColor4ubv, every_value<GLubyte>());
    check_conversion(glColor4sv, every_value<GLshort>());
    check_conversion(glColor4usv, every_value<GLushort>());
    check_conversion(glColor4iv, edges_and_samples<GLint>());
    check_conversion(glColor4uiv, edges_and_samples<GLuint>());
    glColor3b(127, -128, 0);
    EXPECT_EQ(get_floats(GL_CURRENT_COLOR), (Floats{1, -1, 1.0F / 255, 1}));
}

TEST_F(Gl, ColorsAreClampedOnlyAfterLighting) {
    glBegin(GL_POINTS);
    glColor4f(4, -1, 0.5, 2);
    glEnd();
    EXPECT_EQ(get_floats(GL_CURRENT_COLOR), (Floats{4, -1, 0.5, 2}));
    cover();
    EXPECT_THAT(pixel(1, 1), near(Rgba{255, 0, 128, 255}));

    glEnable(GL_LIGHTING);
    glEnable(GL_COLOR_MATERIAL);
    cover();
    EXPECT_THAT(pixel(1, 1), near(Rgba{204, 0, 26, 255}));  // The scene's ambient light is 0.2.

    glDisable(GL_LIGHTING);
    glBegin(GL_QUAD_STRIP);
    for (const int x : {0, kSize}) {
        glColor3f(x == 0 ? -3 : 9, 0, 0);
        glVertex2i(x, 0);
        glVertex2i(x, kSize);
    }
    glEnd();
    EXPECT_THAT(pixel(8, 1), near(Rgba{68, 0, 0, 255}));  // 8.5 / 32 of the way from 0 to 1.
}

TEST_F(Gl, ColorsComeBackAsIntegersByTheInverseRule) {
    glColor4f(1, -1, 0.5, 7);
    EXPECT_EQ(get_ints(GL_CURRENT_COLOR), (Ints{0x7FFFFFFF, -0x7FFFFFFF - 1, 0x3FFFFFFF, 0x7FFFFFFF}));
    EXPECT_EQ(get_ints(GL_RGBA_MODE), Ints{1});
}

TEST_F(IndexGl, IndicesAreMaskedToTheBuffer) {
    EXPECT_EQ(get_ints(GL_RGBA_MODE), Ints{0});
    EXPECT_EQ(get_ints(GL_INDEX_BITS), Ints{8});
    glIndexi(0x1A5);
    cover();
    EXPECT_EQ(index_at(3, 3), 0xA5);
    glClearIndex(0x23C);
    glIndexMask(0x0F);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_EQ(index_at(3, 3), 0xAC);
    glIndexMask(~0U);
    glEnable(GL_INDEX_LOGIC_OP);
    glLogicOp(GL_XOR);
    cover();
    EXPECT_EQ(index_at(3, 3), 0x09);
}

TEST_F(IndexGl, IndicesAreInterpolatedLitAndFogged) {
    glDisable(GL_DITHER);
    const std::array<GLshort, 4> indices{0, 0, 64, 64};
    const std::array<GLint, 8> corners{0, 0, 0, kSize, kSize, 0, kSize, kSize};
    glIndexPointer(GL_SHORT, 0, indices.data());
    glVertexPointer(2, GL_INT, 0, corners.data());
    glEnableClientState(GL_INDEX_ARRAY);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    EXPECT_EQ(index_at(10, 3), 21);

    const std::array<GLint, 3> ramp{10, 50, 90};
    glMaterialiv(GL_FRONT, GL_COLOR_INDEXES, ramp.data());
    glLightfv(GL_LIGHT0, GL_SPECULAR, Floats{0, 0, 0, 1}.data());
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glNormal3f(0.6, 0, 0.8);
    cover();
    EXPECT_EQ(index_at(3, 3), 42);  // 10 + 0.8 * (50 - 10)

    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_INDEX, 100);
    cover(-0.25);
    EXPECT_EQ(index_at(3, 3), 67);  // 42 + (1 - 0.75) * 100
}

TEST_F(IndexGl, FramesAreShownThroughTheDisplayPalette) {
    const std::array<std::uint8_t, 6> rgb{1, 2, 3, 40, 50, 60};
    driver().load_display_palette(7, rgb);
    glIndexub(8);
    glRecti(0, 0, 4, 4);
    driver().swap(drawable);
    EXPECT_EQ(shown(1, 1), (std::array{40, 50, 60}));
    EXPECT_EQ(shown(5, 5), (std::array{0, 0, 0}));
    EXPECT_THROW(driver().load_display_palette(255, rgb), std::length_error);
}

TEST_F(IndexGl, PixelRectanglesHoldIndices) {
    const std::array<GLushort, 2> indices{3, 0x141};
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 5);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_SHORT, indices.data());
    EXPECT_EQ(index_at(0, 0), 2 * 11 + 5);
    glPixelTransferi(GL_INDEX_SHIFT, 0);
    glPixelTransferi(GL_INDEX_OFFSET, 0);
    EXPECT_EQ(index_at(1, 0), 0x87);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, Floats{0, 1}.data());
    EXPECT_EQ(pixel(0, 0), (Rgba{0, 255, 0, 0}));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, indices.data()));
    EXPECT_GL_ERROR(GL_INVALID_OPERATION, glAccum(GL_LOAD, 1));
}

}  // namespace
}  // namespace ochre::test
