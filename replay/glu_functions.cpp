// The three GLU calls that nearly every C program sets up its camera with, as their manual pages define them.
#include <array>
#include <cmath>
#include <numbers>

#include "driver/gl.hpp"
#include "replay/arguments.hpp"

namespace ochre::replay {
namespace {

using Vector = std::array<double, 3>;

Vector unit_cross(const Vector& a, const Vector& b) {
    const Vector c{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    const double length = std::hypot(c[0], c[1], c[2]);
    return {c[0] / length, c[1] / length, c[2] / length};
}

void look_at(Arguments& a) {
    const auto vector = [&a](int i) { return Vector{a.get<double>(i), a.get<double>(i + 1), a.get<double>(i + 2)}; };
    const Vector eye = vector(0);
    const Vector center = vector(3);
    const Vector forward{center[0] - eye[0], center[1] - eye[1], center[2] - eye[2]};
    const Vector x = unit_cross(forward, vector(6));
    const Vector y = unit_cross(x, forward);
    const Vector z = unit_cross(x, y);
    const std::array<double, 16> matrix{x[0], y[0], z[0], 0, x[1], y[1], z[1], 0, x[2], y[2], z[2], 0, 0, 0, 0, 1};
    gl::MultMatrixd(matrix.data());
    gl::Translated(-eye[0], -eye[1], -eye[2]);
}

void ortho_2d(Arguments& a) {
    gl::Ortho(a.get<double>(0), a.get<double>(1), a.get<double>(2), a.get<double>(3), -1, 1);
}

void perspective(Arguments& a) {
    const double top = a.get<double>(2) * std::tan(a.get<double>(0) * std::numbers::pi / 360);
    const double right = top * a.get<double>(1);
    gl::Frustum(-right, right, -top, top, a.get<double>(2), a.get<double>(3));
}

constexpr std::array kGluFunctions{
    Function{"gluLookAt", Function::Role::kState, 9, look_at,
             "eyeX, eyeY, eyeZ, centerX, centerY, centerZ, upX, upY, upZ"},
    Function{"gluOrtho2D", Function::Role::kState, 4, ortho_2d, "left, right, bottom, top"},
    Function{"gluPerspective", Function::Role::kState, 4, perspective, "fovy, aspect, zNear, zFar"},
};

}  // namespace

std::span<const Function> glu_functions() { return kGluFunctions; }

}  // namespace ochre::replay
