// Vectors in double precision, for the few steps in which single precision loses the result.
#pragma once

#include "model/geometry/vector_math.hpp"

namespace ochre::model {

struct Precise : std::array<double, 4> {
    Vec4 rounded() const {
        const Precise& v = *this;
        return Vec4{static_cast<float>(v[0]), static_cast<float>(v[1]), static_cast<float>(v[2]),
                    static_cast<float>(v[3])};
    }
};

inline Precise precise(Vec4 v) { return {{v[0], v[1], v[2], v[3]}}; }

inline Precise operator+(const Precise& a, const Precise& b) {
    return {{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]}};
}

inline Precise operator-(const Precise& a, const Precise& b) {
    return {{a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]}};
}

inline Precise operator*(const Precise& v, double factor) {
    return {{v[0] * factor, v[1] * factor, v[2] * factor, v[3] * factor}};
}

inline double dot3(const Precise& a, const Precise& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double dot4(const Precise& a, const Precise& b) { return dot3(a, b) + a[3] * b[3]; }

inline Precise cross(const Precise& a, const Precise& b) {
    return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], 0}};
}

inline Precise transform(const Matrix& m, const Precise& v) {
    return precise(m[0]) * v[0] + precise(m[1]) * v[1] + precise(m[2]) * v[2] + precise(m[3]) * v[3];
}

/// The point a share `t` of the way from `from` to `to`. What both have in common stays exact.
inline Precise mix(const Precise& from, const Precise& to, double t) { return from + (to - from) * t; }

/// The first three components at unit length, unless they are all 0.
inline Precise unit(const Precise& v) {
    const double squared = dot3(v, v);
    return squared > 0 ? v * (1 / std::sqrt(squared)) : v;
}

/// The same, and the length itself, for floats of any size: their squares may overflow or vanish.
inline Vec4 unit(Vec4 v) {
    const float squared = dot3(v, v);
    return std::isnormal(squared) ? v * (1 / std::sqrt(squared)) : unit(precise(v)).rounded();
}

inline float length(Vec4 v) {
    const float squared = dot3(v, v);
    return std::isnormal(squared) ? std::sqrt(squared) : static_cast<float>(std::sqrt(dot3(precise(v), precise(v))));
}

}  // namespace ochre::model
