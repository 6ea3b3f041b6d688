// The arithmetic of the matrix stacks.
#pragma once

#include <algorithm>
#include <array>

namespace ochre::driver {

using Vec4 = std::array<float, 4>;
using Matrix = std::array<float, 16>;  ///< By columns.

inline constexpr Matrix kIdentity{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

template <class T>
Matrix matrix_from(const T* elements) {
    Matrix matrix;
    std::copy_n(elements, matrix.size(), matrix.begin());
    return matrix;
}

inline Matrix transposed(const Matrix& m) {
    Matrix result;
    for (std::size_t i = 0; i < m.size(); ++i) result[i] = m[i % 4 * 4 + i / 4];
    return result;
}

inline Vec4 transform(const Matrix& m, const Vec4& v) {
    Vec4 result;
    for (int row = 0; row < 4; ++row) {
        result[row] = m[row] * v[0] + m[4 + row] * v[1] + m[8 + row] * v[2] + m[12 + row] * v[3];
    }
    return result;
}

Matrix multiply(const Matrix& left, const Matrix& right);

/// The identity if the axis has no length.
Matrix rotation(float degrees, float x, float y, float z);

/// The plane times the inverse of `m`. A singular matrix leaves it as it is.
Vec4 transform_plane(const Matrix& m, const Vec4& plane);

}  // namespace ochre::driver
