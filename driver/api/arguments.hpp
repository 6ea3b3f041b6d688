// Copies of pointer arguments, which a display list can keep. Nothing is read when the other arguments are invalid.
#pragma once

#include <limits>
#include <type_traits>
#include <vector>

#include "driver/state/context.hpp"
#include "driver/state/values.hpp"

namespace ochre::driver {

template <class T>
std::vector<T> copy_of(GLsizei count, const T* values) {
    return {values, values + std::max(count, 0)};
}

/// Missing components are 0, 0, 0, 1.
template <class T>
Vec4 vector_from(std::size_t count, const T* values) {
    Vec4 result{0, 0, 0, 1};
    std::copy_n(values, count, result.begin());
    return result;
}

std::vector<GLuint> list_offsets(GLsizei count, GLenum type, const void* lists);

template <class T>
std::vector<float> pixel_map_values(GLenum map, GLsizei size, const T* values) {
    if (size < 0 || size > static_cast<GLsizei>(hw::kPixelMapEntries)) return {};
    std::vector<float> result(values, values + size);
    if (std::is_integral_v<T> && map != GL_PIXEL_MAP_I_TO_I && map != GL_PIXEL_MAP_S_TO_S) {
        for (float& value : result) value /= static_cast<float>(std::numeric_limits<T>::max());
    }
    return result;
}

/// Components of an evaluator's points, or 0 if `target` is none.
GLint evaluator_components(GLenum target);

inline bool is_valid_map(GLint components, GLint u_stride, GLint u_order, GLint v_stride, GLint v_order) {
    return std::min(u_order, v_order) >= 1 && std::max(u_order, v_order) <= kMaxEvaluatorOrder &&
           std::min(u_stride, v_stride) >= components;
}

/// It has no points if the arguments are invalid.
template <class T>
EvaluatorMap control_points(GLenum target, T u1, T u2, GLint u_stride, GLint u_order, T v1, T v2, GLint v_stride,
                            GLint v_order, const T* points) {
    EvaluatorMap map{{u_order, v_order}, vector_from(4, std::array{u1, u2, v1, v2}.data())};
    const GLint components = evaluator_components(target);
    if (!is_valid_map(components, u_stride, u_order, v_stride, v_order) || u1 == u2 || v1 == v2) return map;
    for (std::ptrdiff_t i = 0; i < u_order; ++i) {
        for (std::ptrdiff_t j = 0; j < v_order; ++j) {
            const T* point = points + i * u_stride + j * v_stride;
            map.points.insert(map.points.end(), point, point + components);
        }
    }
    return map;
}

template <class T>
EvaluatorMap control_points(GLenum target, T u1, T u2, GLint stride, GLint order, const T* points) {
    return control_points<T>(target, u1, u2, stride, order, 0, 1, stride, 1, points);
}

}  // namespace ochre::driver
