// The arithmetic of the text format: C's operators on 64-bit integers and doubles, and some of <math.h>.
#pragma once

#include <optional>
#include <string_view>

#include "replay/call.hpp"

namespace ochre::replay::text {

/// Operands past the arity are 0. Throws Refusal where C's result is undefined.
using Operation = Value (*)(Value, Value, Value);

struct Operator {
    std::string_view name;
    int rank;  ///< The precedence of a binary operator; the arity of anything else.
    Operation apply;

    /// A cast also appends a number to memory, as its type stores it.
    void (*store)(Value, std::vector<std::uint8_t>& memory) = nullptr;
};

/// These return null for an unknown name.
const Operator* find_binary_operator(std::string_view symbol);
const Operator* find_unary_operator(std::string_view symbol);
const Operator* find_math_function(std::string_view name);

/// The cast to a C or GL type of that name.
const Operator* find_cast(std::string_view type);

std::optional<double> find_math_constant(std::string_view name);

}  // namespace ochre::replay::text
