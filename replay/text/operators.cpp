#include "replay/text/operators.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>

namespace ochre::replay::text {
namespace {

using Integer = std::int64_t;

bool is_integer(Value a) { return a.kind == Value::Kind::kInteger; }
Value truth(bool condition) { return Value::of(Integer{condition}); }

Integer whole(Value a) {
    if (!is_integer(a)) throw Refusal("%, ~, &, |, ^, << and >> take integers; use (int) or fmod");
    return a.integer;
}

/// Integers are unsigned here so that overflow wraps.
template <typename Function>
Value arithmetic(Value a, Value b, Value) {
    if (!is_integer(a) || !is_integer(b)) return Value::of(Function{}(a.as_real(), b.as_real()));
    return Value::of(static_cast<Integer>(Function{}(static_cast<std::uint64_t>(a.integer), b.integer)));
}

template <typename Function>
Value bitwise(Value a, Value b, Value) {
    return Value::of(Integer{Function{}(whole(a), whole(b))});
}

template <typename Function>
Value compare(Value a, Value b, Value) {
    return truth(Function{}(a.as_real(), b.as_real()));
}

template <typename Function>
Value whole_division(Value a, Value b, Value) {
    if (whole(b) == 0) throw Refusal("division by zero");
    if (whole(a) == std::numeric_limits<Integer>::min()) throw Refusal("integer overflow");
    return Value::of(Integer{Function{}(a.integer, b.integer)});
}

Value divide(Value a, Value b, Value c) {
    return is_integer(a) && is_integer(b) ? whole_division<std::divides<>>(a, b, c)
                                          : Value::of(a.as_real() / b.as_real());
}

Integer shift_count(Value b) {
    if (whole(b) < 0 || b.integer > 63) throw Refusal("a shift must be by 0 to 63");
    return b.integer;
}

Value negate(Value a, Value, Value c) {
    return is_integer(a) ? arithmetic<std::minus<>>(truth(false), a, c) : Value::of(-a.real);
}
Value smaller(Value a, Value b, Value) { return b.as_real() < a.as_real() ? b : a; }
Value larger(Value a, Value b, Value) { return b.as_real() > a.as_real() ? b : a; }

template <double (*kFunction)(double)>
Value math(Value a, Value, Value) {
    return Value::of(kFunction(a.as_real()));
}

template <double (*kFunction)(double, double)>
Value math(Value a, Value b, Value) {
    return Value::of(kFunction(a.as_real(), b.as_real()));
}

template <typename T>
Value cast(Value a, Value, Value) {
    if constexpr (std::is_floating_point_v<T>) {
        return Value::of(double{static_cast<T>(a.as_real())});
    } else {
        return Value::of(Integer{static_cast<T>(a.as_integer())});
    }
}

constexpr std::array kBinary{
    Operator{"||", 1, compare<std::logical_or<>>},
    Operator{"&&", 2, compare<std::logical_and<>>},
    Operator{"|", 3, bitwise<std::bit_or<>>},
    Operator{"^", 4, bitwise<std::bit_xor<>>},
    Operator{"&", 5, bitwise<std::bit_and<>>},
    Operator{"==", 6, compare<std::equal_to<>>},
    Operator{"!=", 6, compare<std::not_equal_to<>>},
    Operator{"<", 7, compare<std::less<>>},
    Operator{">", 7, compare<std::greater<>>},
    Operator{"<=", 7, compare<std::less_equal<>>},
    Operator{">=", 7, compare<std::greater_equal<>>},
    Operator{"<<", 8, [](Value a, Value b, Value) { return Value::of(whole(a) << shift_count(b)); }},
    Operator{">>", 8, [](Value a, Value b, Value) { return Value::of(whole(a) >> shift_count(b)); }},
    Operator{"+", 9, arithmetic<std::plus<>>},
    Operator{"-", 9, arithmetic<std::minus<>>},
    Operator{"*", 10, arithmetic<std::multiplies<>>},
    Operator{"/", 10, divide},
    Operator{"%", 10, whole_division<std::modulus<>>},
};

constexpr std::array kUnary{
    Operator{"-", 1, negate},
    Operator{"+", 1, [](Value a, Value, Value) { return a; }},
    Operator{"~", 1, [](Value a, Value, Value) { return Value::of(~whole(a)); }},
    Operator{"!", 1, [](Value a, Value, Value) { return truth(a.as_real() == 0); }},
};

constexpr std::array kMath{
    Operator{"sin", 1, math<std::sin>},
    Operator{"cos", 1, math<std::cos>},
    Operator{"tan", 1, math<std::tan>},
    Operator{"atan2", 2, math<std::atan2>},
    Operator{"sqrt", 1, math<std::sqrt>},
    Operator{"exp", 1, math<std::exp>},
    Operator{"log", 1, math<std::log>},
    Operator{"pow", 2, math<std::pow>},
    Operator{"floor", 1, math<std::floor>},
    Operator{"fabs", 1, math<std::fabs>},
    Operator{"fmod", 2, math<std::fmod>},
    Operator{"hypot", 2, [](Value a, Value b, Value) { return Value::of(std::hypot(a.as_real(), b.as_real())); }},
    Operator{"min", 2, smaller},
    Operator{"max", 2, larger},
    Operator{"clamp", 3, [](Value a, Value low, Value high) { return smaller(larger(a, low, {}), high, {}); }},
};

template <typename T>
void store(Value value, std::vector<std::uint8_t>& memory) {
    const T number = std::is_floating_point_v<T> ? static_cast<T>(value.as_real()) : static_cast<T>(value.as_integer());
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(&number);
    memory.insert(memory.end(), bytes, bytes + sizeof number);
}

template <typename T>
constexpr Operator type_named(std::string_view name) {
    return {name, 1, cast<T>, store<T>};
}

constexpr std::array kCasts{
    type_named<std::int8_t>("GLbyte"),     type_named<std::uint8_t>("GLubyte"), type_named<std::int16_t>("GLshort"),
    type_named<std::uint16_t>("GLushort"), type_named<std::int32_t>("GLint"),   type_named<std::uint32_t>("GLuint"),
    type_named<std::int32_t>("GLsizei"),   type_named<std::uint32_t>("GLenum"), type_named<std::int32_t>("int"),
    type_named<std::uint32_t>("unsigned"), type_named<float>("GLfloat"),        type_named<float>("float"),
    type_named<double>("GLdouble"),        type_named<double>("double"),
};

const Operator* find(std::span<const Operator> table, std::string_view name) {
    const auto found = std::ranges::find(table, name, &Operator::name);
    return found == table.end() ? nullptr : &*found;
}

}  // namespace

const Operator* find_binary_operator(std::string_view symbol) { return find(kBinary, symbol); }
const Operator* find_unary_operator(std::string_view symbol) { return find(kUnary, symbol); }
const Operator* find_math_function(std::string_view name) { return find(kMath, name); }
const Operator* find_cast(std::string_view type) { return find(kCasts, type); }

std::optional<double> find_math_constant(std::string_view name) {
    if (name == "M_PI") return std::numbers::pi;
    if (name == "INFINITY" || name == "inf") return std::numeric_limits<double>::infinity();
    if (name == "NAN" || name == "nan") return std::numeric_limits<double>::quiet_NaN();
    return std::nullopt;
}

}  // namespace ochre::replay::text
