// Rows of the generated name tables in spec/tables.hpp.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace ochre::hw {

struct FieldInfo {
    std::string_view name;
    std::uint32_t low;
    std::uint32_t width;
    bool is_signed;
    std::span<const std::string_view> values;  ///< Empty unless the field is an enumeration.
};

enum class RegisterType : std::uint8_t { kWord, kFloat, kDeviceAddress };

struct RegisterInfo {
    std::string_view name;
    std::uint32_t address;
    std::uint32_t words;
    std::uint32_t count;
    std::uint32_t stride;
    RegisterType type;
    bool internal;
    std::span<const FieldInfo> fields;
};

struct PacketInfo {
    std::string_view name;
    std::uint32_t opcode;
    bool fixed_length;
    std::span<const FieldInfo> fields;
    std::span<const std::string_view> payload;
};

}  // namespace ochre::hw
