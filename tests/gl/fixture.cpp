#include "tests/gl/fixture.hpp"

#include <cstdlib>

#include "platform/simulation.hpp"

namespace ochre::test {
namespace {

model::Options options_for(model::Observer* observer, std::uint32_t memory_mib) {
    model::Options options;
    options.mode = std::getenv("OCHRE_TEST_FUNCTIONAL") != nullptr ? model::Mode::kFunctional : model::Mode::kTimed;
    options.observer = observer;
    if (memory_mib != 0) options.config.memory.size_mib = memory_mib;
    return options;
}

template <class T>
T read_one(int x, int y, GLenum format, GLenum type) {
    T value{};
    glReadPixels(x, y, 1, 1, format, type, &value);
    return value;
}

}  // namespace

struct Gl::Platform final : model::Observer {
    explicit Platform(std::uint32_t memory_mib) : simulation(options_for(this, memory_mib)) {}

    bool wants_image(std::uint64_t /*frame*/) override { return true; }
    void frame_image(std::uint64_t /*frame*/, model::Image image) override { last_frame = std::move(image); }
    void frame_stats(std::uint64_t /*frame*/, const model::Stats& /*stats*/) override {}

    model::Image last_frame;
    platform::Simulation simulation;
    driver::Driver driver{simulation};
};

Gl::Gl(const driver::Visual& visual, std::uint32_t memory_mib) : platform_(std::make_unique<Platform>(memory_mib)) {
    context = open(visual);
}

Gl::~Gl() { EXPECT_EQ(glGetError(), GL_NO_ERROR) << testing::PrintToString(driver().errors()); }

driver::Driver& Gl::driver() { return platform_->driver; }

driver::Context* Gl::open(const driver::Visual& visual, driver::Context* share) {
    drawable = driver().create_drawable(visual, kSize, kSize);
    driver::Context* made = driver().create_context(visual, share);
    driver().make_current(made, drawable, drawable);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, kSize, 0, kSize, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    return made;
}

void Gl::resize(int width, int height) {
    drawable = driver().create_drawable({}, width, height);
    driver().make_current(context, drawable, drawable);
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, width, 0, height, -1, 1);
    glMatrixMode(GL_MODELVIEW);
}

std::array<int, 3> Gl::shown(int x, int y) {
    driver().finish();
    const model::Image& image = platform_->last_frame;
    const std::uint8_t* rgb = &image.rgb.at(3 * ((image.height - 1 - y) * image.width + x));
    return {rgb[0], rgb[1], rgb[2]};
}

Rgba pixel(int x, int y) {
    const auto bytes = read_one<std::array<GLubyte, 4>>(x, y, GL_RGBA, GL_UNSIGNED_BYTE);
    return {bytes[0], bytes[1], bytes[2], bytes[3]};
}

int index_at(int x, int y) { return read_one<GLint>(x, y, GL_COLOR_INDEX, GL_INT); }

float depth_at(int x, int y) { return read_one<float>(x, y, GL_DEPTH_COMPONENT, GL_FLOAT); }

int stencil_at(int x, int y) { return read_one<GLint>(x, y, GL_STENCIL_INDEX, GL_INT); }

int take_drawn() {
    std::vector<GLubyte> luminance(kSize * kSize);
    glReadPixels(0, 0, kSize, kSize, GL_LUMINANCE, GL_UNSIGNED_BYTE, luminance.data());
    glClear(GL_COLOR_BUFFER_BIT);
    return kSize * kSize - std::ranges::count(luminance, 0);
}

std::vector<GLubyte> take_red() {
    const Ints viewport = get_ints(GL_VIEWPORT);
    std::vector<GLubyte> red(viewport[2] * viewport[3]);
    glReadPixels(0, 0, viewport[2], viewport[3], GL_RED, GL_UNSIGNED_BYTE, red.data());
    glClear(GL_COLOR_BUFFER_BIT);
    return red;
}

void cover(float z) {
    glBegin(GL_QUADS);
    for (const auto& [x, y] : {std::pair(0, 0), {kSize, 0}, {kSize, kSize}, {0, kSize}}) glVertex3f(x, y, z);
    glEnd();
}

void cover_textured() {
    glBegin(GL_QUADS);
    for (const auto& [s, t] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
        glTexCoord2i(s, t);
        glVertex2i(s * kSize, t * kSize);
    }
    glEnd();
}

void use_nearest(GLenum target) {
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(target);
}

Floats get_floats(GLenum pname) {
    return written_by<float>([pname](float* values) { glGetFloatv(pname, values); });
}

Ints get_ints(GLenum pname) {
    return written_by<GLint>([pname](GLint* values) { glGetIntegerv(pname, values); });
}

testing::Matcher<Rgba> near(const Rgba& expected, int tolerance) {
    const auto around = [&](int i) {
        return testing::AllOf(testing::Ge(expected[i] - tolerance), testing::Le(expected[i] + tolerance));
    };
    return testing::ElementsAre(around(0), around(1), around(2), around(3));
}

testing::Matcher<Floats> near(const Floats& expected, float tolerance) {
    return testing::Pointwise(testing::FloatNear(tolerance), expected);
}

}  // namespace ochre::test
