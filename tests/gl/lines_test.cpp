// Lines without antialiasing, against the diamond-exit rule as the specification words it, and the line stipple.
#include <cmath>
#include <numbers>
#include <random>

#include "tests/gl/fixture.hpp"

namespace ochre::test {
namespace {

struct Point {
    double x;
    double y;
};

/// Whether a line meets the diamond around `center`, and does not end in it.
bool exits_diamond(Point a, Point b, Point center) {
    constexpr long double kStepLeft = 1e-8L;
    constexpr long double kStepDown = 1e-14L;
    long double enters = 0;
    long double leaves = 2;
    for (const auto& [x, y] : {std::pair(1, 1), {1, -1}, {-1, 1}, {-1, -1}}) {
        const long double room = 0.5L - x * (a.x - center.x - kStepLeft) - y * (a.y - center.y - kStepDown);
        const long double approach = x * (b.x - a.x) + y * (b.y - a.y);
        if (approach == 0 && room < 0) return false;
        if (approach > 0) leaves = std::min(leaves, room / approach);
        if (approach < 0) enters = std::max(enters, room / approach);
    }
    return enters < leaves && leaves < 1;
}

/// Each fragment adds 1 to its pixel's red.
class Lines : public Gl {
protected:
    Lines() {
        glEnable(GL_BLEND);
        glBlendFunc(GL_ONE, GL_ONE);
        glColor3ub(1, 1, 1);
    }

    void set_size(int new_width, int new_height) { resize(width = new_width, height = new_height); }

    void set_style(int new_line_width, GLushort new_pattern, int new_repeat) {
        glLineWidth(line_width = new_line_width);
        glLineStipple(repeat = new_repeat, pattern = new_pattern);
        glEnable(GL_LINE_STIPPLE);
    }

    static std::vector<GLubyte> drawn(GLenum mode, const std::vector<Point>& points) {
        glBegin(mode);
        for (const Point& point : points) glVertex2d(point.x, point.y);
        glEnd();
        return take_red();
    }

    /// For a strip.
    std::vector<GLubyte> expected(const std::vector<Point>& points) const {
        std::vector<GLubyte> hits(width * height);
        int counter = 0;
        for (std::size_t i = 1; i < points.size(); ++i) add_segment(points[i - 1], points[i], counter, hits);
        return hits;
    }

    /// On a grid of 1/steps pixel, but not where two diamonds of a row meet: AWholeRow... is about those.
    Point random_point(int steps, int margin) {
        const auto coordinate = [&](int size) {
            return margin + static_cast<double>(random() % ((size - 2 * margin) * steps)) / steps;
        };
        const Point point{coordinate(width), coordinate(height)};
        const bool at_corner = std::fmod(point.x, 1) == 0 && std::fmod(point.y + line_width / 2.0, 1) == 0;
        return at_corner ? random_point(steps, margin) : point;
    }

    int width = kSize;
    int height = kSize;
    int line_width = 1;
    GLushort pattern = 0xFFFF;
    int repeat = 1;
    std::mt19937 random{1};  // NOLINT(cert-msc51-cpp): every run is to be the same.

private:
    void add_segment(Point a, Point b, int& counter, std::vector<GLubyte>& hits) const {
        const bool x_major = std::abs(b.x - a.x) >= std::abs(b.y - a.y);
        const auto major = x_major ? &Point::x : &Point::y;
        const auto minor = x_major ? &Point::y : &Point::x;
        if (a.*major == b.*major) return;
        a.*minor -= (line_width - 1) / 2.0;
        b.*minor -= (line_width - 1) / 2.0;
        const int step = b.*major > a.*major ? 1 : -1;
        for (int column = std::floor(a.*major) - step; column != std::floor(b.*major) + 2 * step; column += step) {
            Point center{};
            center.*major = column + 0.5;
            const double near = a.*minor + (center.*major - a.*major) * (b.*minor - a.*minor) / (b.*major - a.*major);
            for (const double offset : {-0.5, 0.5, 1.5}) {
                center.*minor = std::floor(near) + offset;
                if (!exits_diamond(a, b, center) || (pattern >> (counter++ / repeat % 16) & 1) == 0) continue;
                for (Point pixel = center; pixel.*minor < center.*minor + line_width; ++(pixel.*minor)) {
                    if (pixel.x > 0 && pixel.x < width && pixel.y > 0 && pixel.y < height) {
                        ++hits[static_cast<int>(pixel.y) * width + static_cast<int>(pixel.x)];
                    }
                }
            }
        }
    }
};

TEST_F(Lines, StripsOfEveryDirectionWidthAndPatternExitTheirDiamonds) {
    for (int strip = 0; strip < 120; ++strip) {
        set_style(1 + strip % 4, strip % 5 < 2 ? 0xFFFF : random(), 1 + strip % 7 / 3);
        std::vector<Point> points(12);
        for (Point& point : points) point = random_point(std::array{2, 8, 256}[strip % 3], strip % 11 == 0 ? 15 : 1);
        ASSERT_EQ(drawn(GL_LINE_STRIP, points), expected(points)) << "strip " << strip;
    }
}

TEST_F(Lines, LongOnesKeepEveryPixel) {
    set_size(2048, 32);
    for (const GLushort stipple : {0xFFFF, 0x7FFF}) {
        set_style(1, stipple, 40);
        std::vector<Point> points(24);
        for (Point& point : points) point = random_point(256, 1);
        EXPECT_TRUE(drawn(GL_LINE_STRIP, points) == expected(points));
    }
}

TEST_F(Lines, LoopsAndOutlinesHaveEachCornerOnce) {
    std::vector<Point> box{{4.375, 4.375}, {24.375, 4.375}, {24.375, 13.375}, {4.375, 13.375}};
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    for (int direction = 0; direction < 2; ++direction) {
        const std::vector<GLubyte> outline = expected({box[0], box[1], box[2], box[3], box[0]});
        EXPECT_EQ(std::ranges::count(outline, 1), 58);
        for (const GLenum mode : {GL_LINE_LOOP, GL_QUADS, GL_POLYGON}) EXPECT_EQ(drawn(mode, box), outline) << mode;
        std::ranges::reverse(box);
    }
}

TEST_F(Lines, AnOutlineIsStippledLikeALoop) {
    const std::vector<Point> box{{4.375, 4.375}, {24.375, 4.375}, {24.375, 13.375}, {4.375, 13.375}};
    glPolygonMode(GL_FRONT, GL_LINE);
    set_style(1, 0x0C3F, 1);
    const std::vector<GLubyte> outline = expected({box[0], box[1], box[2], box[3], box[0]});
    for (const GLenum mode : {GL_LINE_LOOP, GL_QUADS, GL_POLYGON}) EXPECT_EQ(drawn(mode, box), outline) << mode;
}

TEST_F(Lines, AWholeRowOrColumnIsDrawnEitherWayAndWhenClipped) {
    for (const double beyond : {0.0, 7.0, 1e9}) {
        std::vector<Point> ends{{-beyond, 3.5}, {kSize + beyond, 3.5}, {5.5, -beyond}, {5.5, kSize + beyond}};
        for (int direction = 0; direction < 2; ++direction) {
            const std::vector<GLubyte> hits = drawn(GL_LINES, ends);
            EXPECT_EQ(std::ranges::count(hits, 1), 2 * kSize - 2) << beyond;
            EXPECT_EQ(hits[3 * kSize + 5], 2) << beyond;
            std::ranges::reverse(ends);
        }
    }
}

TEST_F(Lines, AClippedLineKeepsItsVisibleEndAndItsPath) {
    for (const Point far : {Point{-65536, -16384}, {65536, 16384}, {16384, -65536}, {-16384, 65536}}) {
        const Point start{16.375, 16.375};
        const Point end{start.x + far.x, start.y + far.y};
        const Point outside{start.x + far.x / 2048, start.y + far.y / 2048};
        EXPECT_EQ(drawn(GL_LINES, {start, end}), expected({start, outside}));
        EXPECT_EQ(drawn(GL_LINES, {end, start}), expected({outside, start}));
    }
}

TEST_F(Lines, TheStippleCountsFragmentsHoweverShortTheSegments) {
    set_style(1, 0x00FF, 1);
    for (const int segments : {20, 300, 2000}) {
        std::vector<Point> circle;
        for (int i = 0; i <= segments; ++i) {
            const auto snapped = [](double value) { return std::round(value * 256) / 256; };
            const double angle = 2 * std::numbers::pi * i / segments;
            circle.push_back({snapped(16.1 + 14 * std::cos(angle)), snapped(16.2 + 14 * std::sin(angle))});
        }
        const std::vector<GLubyte> hits = drawn(GL_LINE_STRIP, circle);
        EXPECT_EQ(hits, expected(circle)) << segments;
        EXPECT_NEAR(std::ranges::count(hits, 1), 40, 4) << segments;
    }
}

TEST_F(Lines, TheStippleOfASmoothLineGoesByLength) {
    set_style(1, 0x00FF, 1);
    glEnable(GL_LINE_SMOOTH);
    std::vector<Point> points;
    for (int i = 0; i <= 8 * kSize; ++i) points.push_back({i / 8.0, 0.5});
    const std::vector<GLubyte> hits = drawn(GL_LINE_STRIP, points);
    for (const int x : {2, 6, 18, 22}) {
        EXPECT_NE(hits[x], 0) << x;
        EXPECT_EQ(hits[x + 8], 0) << x;
    }
}

TEST_F(Lines, AStripRestartsTheStippleEvenIfItsFirstSegmentIsClippedAway) {
    set_style(1, 0x000F, 1);
    drawn(GL_LINES, {{0.5, 0.5}, {6.5, 0.5}});
    EXPECT_EQ(drawn(GL_LINE_STRIP, {{-9, 0.5}, {-2, 0.5}, {8.5, 0.5}}), expected({{0.25, 0.5}, {8.5, 0.5}}));
}

TEST_F(Gl, AttributesAlongALineAreThoseAtThePixelCenters) {
    for (const auto& [from, to] : {std::pair(2.8F, 22.8F), {22.2F, 2.2F}}) {
        glBegin(GL_LINES);
        for (const float x : {from, to}) {
            glColor3f(x / 25.5F, 0, 0);
            glVertex2f(x, 0.5);
        }
        glEnd();
        const std::vector<GLubyte> red = take_red();
        for (int x = 3; x < 22; ++x) EXPECT_EQ(red[x], 10 * x + 5) << x;
        EXPECT_EQ(red[from < to ? 2 : 22], from < to ? 25 : 225);
    }
}

}  // namespace
}  // namespace ochre::test
