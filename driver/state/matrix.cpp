#include "driver/state/matrix.hpp"

#include <cmath>
#include <numbers>

namespace ochre::driver {

Matrix multiply(const Matrix& left, const Matrix& right) {
    Matrix product;
    for (int i = 0; i < 16; i += 4) {
        const Vec4 column = transform(left, {right[i], right[i + 1], right[i + 2], right[i + 3]});
        std::copy(column.begin(), column.end(), &product[i]);
    }
    return product;
}

Matrix rotation(float degrees, float x, float y, float z) {
    const double length = std::sqrt(double{x} * x + double{y} * y + double{z} * z);
    if (length == 0) return kIdentity;
    x /= length;
    y /= length;
    z /= length;
    const auto radians = static_cast<float>(degrees * (std::numbers::pi / 180));
    const float s = std::sin(radians);
    const float c = std::cos(radians);
    const float k = 1 - c;
    // The diagonal is written so that it is exactly 1 along a coordinate axis.
    return {x * x + (1 - x * x) * c,
            x * y * k + z * s,
            x * z * k - y * s,
            0,  //
            x * y * k - z * s,
            y * y + (1 - y * y) * c,
            y * z * k + x * s,
            0,  //
            x * z * k + y * s,
            y * z * k - x * s,
            z * z + (1 - z * z) * c,
            0,  //
            0,
            0,
            0,
            1};
}

Vec4 transform_plane(const Matrix& m, const Vec4& plane) {
    // Solves result * m = plane by Gauss-Jordan elimination; each column of m gives one equation.
    std::array<std::array<double, 5>, 4> rows;
    for (int i = 0; i < 4; ++i) rows[i] = {m[4 * i], m[4 * i + 1], m[4 * i + 2], m[4 * i + 3], plane[i]};
    for (int i = 0; i < 4; ++i) {
        const auto smaller = [i](const auto& a, const auto& b) { return std::abs(a[i]) < std::abs(b[i]); };
        std::swap(rows[i], *std::max_element(rows.begin() + i, rows.end(), smaller));
        if (rows[i][i] == 0) return plane;
        for (int other = 0; other < 4; ++other) {
            if (other == i) continue;
            const double factor = rows[other][i] / rows[i][i];
            for (int j = i; j < 5; ++j) rows[other][j] -= factor * rows[i][j];
        }
    }
    Vec4 result;
    for (int i = 0; i < 4; ++i) result[i] = static_cast<float>(rows[i][4] / rows[i][i]);
    return result;
}

}  // namespace ochre::driver
