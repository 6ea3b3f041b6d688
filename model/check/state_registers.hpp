// A checker's copy of the state registers, and their names.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <string>

#include "model/tokens/tokens.hpp"
#include "spec/table_types.hpp"

namespace ochre::model {

/// One word of a state register.
struct RegisterWord {
    const hw::RegisterInfo* info;
    std::uint32_t index;  ///< Of the unit or light, if the register is repeated.
    std::uint32_t word;

    /// "texture_level_base[1][0]"
    std::string name() const;
};

std::optional<RegisterWord> find_register(std::uint32_t address);

constexpr std::uint32_t field_mask(const hw::FieldInfo& field) { return ~0U >> (32 - field.width) << field.low; }
constexpr std::uint32_t field_value(const hw::FieldInfo& field, std::uint32_t word) {
    return (word & field_mask(field)) >> field.low;
}

/// "scissor_max is 0xf00140 (x=320 y=240)". Fields that are 0 are left out, unless they are enumerations.
std::string register_text(std::uint32_t address, std::uint32_t value);

class StateRegisters {
public:
    static constexpr std::uint32_t kAddresses = 4096;

    void write(Control token) {
        values_[token.address] = token.value;
        written_.set(token.address);
    }

    std::uint32_t operator[](std::uint32_t address) const { return values_[address]; }

    /// Whether any of so many words has been written since the reset.
    bool written(std::uint32_t address, std::uint32_t words = 1) const;

    /// As register_text, or "scissor_max is 0 (never written)".
    std::string text(std::uint32_t address) const;

    // What follows from several registers.
    bool scissor_is_empty() const;
    bool writes_color() const;
    bool counts_samples() const;
    bool tests_depth_or_stencil() const;
    bool writes_depth_or_stencil() const;

private:
    bool tests_stencil() const;

    std::array<std::uint32_t, kAddresses> values_{};
    std::bitset<kAddresses> written_;
};

}  // namespace ochre::model
