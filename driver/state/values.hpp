// State values on their way in and out of the typed forms of a command.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <type_traits>

#include "driver/state/error.hpp"
#include "driver/state/matrix.hpp"
#include "spec/conversion.hpp"

namespace ochre::driver {

/// NaN becomes 0.
template <class T>
T clamp01(T value) {
    return value > 0 ? std::min<T>(value, 1) : 0;
}

inline Vec4 clamp01(const Vec4& v) { return {clamp01(v[0]), clamp01(v[1]), clamp01(v[2]), clamp01(v[3])}; }

/// Rounds halves away from zero and saturates. NaN becomes 0.
GLint round_to_int(double value);

using hw::to_unsigned;

/// [-1, 1] as a signed number, by the inverse of (2c + 1) / (2^bits - 1).
std::int32_t to_signed(double value, std::uint32_t bits);

std::uint32_t pack_rgba8888(const Vec4& color);

/// The value of a command such as glLight{if}[v].
class Params {
public:
    template <class T>
    explicit Params(T value) : values_{static_cast<double>(value)}, is_integer_(std::is_integral_v<T>) {}

    template <class T>
    Params(GLenum pname, const T* values) : is_integer_(std::is_integral_v<T>), is_vector_(true) {
        std::copy_n(values, count_for(pname), values_.begin());
    }

    float number() const { return static_cast<float>(values_[0]); }
    GLint integer() const { return round_to_int(values_[0]); }
    GLenum symbol() const { return integer(); }
    bool flag() const { return values_[0] != 0; }

    /// These fail with GL_INVALID_ENUM for the forms that take one value. The integers of a color are normalized.
    Vec4 vector() const;
    Vec4 color() const;

    /// A number that is normalized if it came as an integer.
    float fraction() const { return normalized(0); }

    /// How many values the vector forms read.
    static std::size_t count_for(GLenum pname);

private:
    float normalized(std::size_t i) const;

    std::array<double, 4> values_{};
    bool is_integer_;
    bool is_vector_ = false;
};

/// Writes the answer to a query, one value after another, in the type that the caller asked for.
class Reply {
public:
    template <class T>
    explicit Reply(T* out) : out_(out), store_(&store<T>) {}

    template <class... Values>
    void put(Values... values) {
        (store_(out_, static_cast<double>(values), false), ...);
    }
    void put_all(std::span<const float> values);

    /// For colors, normals and depths, of which 1 becomes the largest integer.
    void put_fraction(double value) { store_(out_, value, true); }
    void put_fractions(std::span<const float> values);

private:
    template <class T>
    static void store(void*& out, double value, bool is_fraction);

    void* out_;
    void (*store_)(void*& out, double value, bool is_fraction);
};

}  // namespace ochre::driver
