#include "driver/state/values.hpp"

#include <cmath>
#include <limits>

namespace ochre::driver {

void fail(GLenum code) { throw GlError{code}; }

GLint round_to_int(double value) {
    using Limits = std::numeric_limits<GLint>;
    return std::isnan(value) ? 0 : std::lround(std::clamp<double>(value, Limits::min(), Limits::max()));
}

std::int32_t to_signed(double value, std::uint32_t bits) {
    if (std::isnan(value)) return 0;
    return static_cast<std::int32_t>(std::floor(std::clamp(value, -1.0, 1.0) * ((1ULL << bits) - 1) / 2));
}

std::uint32_t pack_rgba8888(const Vec4& color) {
    std::uint32_t word = 0;
    for (int i = 0; i < 4; ++i) word |= to_unsigned(color[i], 255) << 8 * i;
    return word;
}

std::size_t Params::count_for(GLenum pname) {
    if (is_one_of(pname, {GL_SPOT_DIRECTION, GL_COLOR_INDEXES, GL_POINT_DISTANCE_ATTENUATION})) return 3;
    return is_one_of(pname, {GL_AMBIENT, GL_DIFFUSE, GL_AMBIENT_AND_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_POSITION,
                             GL_LIGHT_MODEL_AMBIENT, GL_FOG_COLOR, GL_TEXTURE_ENV_COLOR, GL_TEXTURE_BORDER_COLOR,
                             GL_OBJECT_PLANE, GL_EYE_PLANE})
               ? 4
               : 1;
}

float Params::normalized(std::size_t i) const {
    return static_cast<float>(is_integer_ ? (2 * values_[i] + 1) / 0xFFFFFFFF : values_[i]);
}

Vec4 Params::vector() const {
    require(is_vector_, GL_INVALID_ENUM);
    Vec4 result;
    std::copy(values_.begin(), values_.end(), result.begin());
    return result;
}

Vec4 Params::color() const {
    require(is_vector_, GL_INVALID_ENUM);
    return {normalized(0), normalized(1), normalized(2), normalized(3)};
}

void Reply::put_all(std::span<const float> values) {
    for (const float value : values) put(value);
}

void Reply::put_fractions(std::span<const float> values) {
    for (const float value : values) put_fraction(value);
}

template <class T>
void Reply::store(void*& out, double value, bool is_fraction) {
    T* place = static_cast<T*>(out);
    if constexpr (std::is_same_v<T, GLboolean>) {
        *place = value != 0;
    } else if constexpr (std::is_floating_point_v<T>) {
        *place = static_cast<T>(value);
    } else if constexpr (std::is_signed_v<T>) {
        *place = is_fraction ? to_signed(value, 32) : round_to_int(value);
    } else if (is_fraction) {
        *place = to_unsigned(value, std::numeric_limits<T>::max());
    } else {
        const bool beyond_int = value > std::numeric_limits<GLint>::max();
        *place =
            beyond_int ? static_cast<T>(std::min<double>(value, std::numeric_limits<T>::max())) : round_to_int(value);
    }
    out = place + 1;
}

template void Reply::store<GLboolean>(void*&, double, bool);
template void Reply::store<GLint>(void*&, double, bool);
template void Reply::store<GLuint>(void*&, double, bool);
template void Reply::store<GLushort>(void*&, double, bool);
template void Reply::store<GLfloat>(void*&, double, bool);
template void Reply::store<GLdouble>(void*&, double, bool);

}  // namespace ochre::driver
