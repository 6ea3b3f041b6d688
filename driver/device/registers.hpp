// Writes to the chip's state registers.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "driver/device/ring.hpp"

namespace ochre::driver {

/// A write drains the block that owns the register, so `set` keeps a shadow and sends only what differs from it.
/// `send` is for registers that start something or that the chip changes itself.
class Registers {
public:
    explicit Registers(Ring& ring) : ring_(ring) {}

    void set(std::uint32_t address, std::uint32_t value) {
        if (shadow_[address] == value) return;
        shadow_[address] = value;
        send(address, value);
    }
    void set_words(std::uint32_t address, std::span<const std::uint32_t> values);
    void set_floats(std::uint32_t address, std::span<const float> values);
    void set_floats(std::uint32_t address, std::initializer_list<float> values) {
        set_floats(address, std::span(values.begin(), values.size()));
    }

    void send(std::uint32_t address, std::uint32_t value) {
        ring_.put(hw::packet::SetRegisters{address}.header(1), value);
    }
    void send_words(std::uint32_t address, std::span<const std::uint32_t> values);

    /// Sends every value to the one register.
    void stream(std::uint32_t address, std::span<const std::uint32_t> values);

private:
    template <class T>
    void set_changed(std::uint32_t address, std::span<const T> values);

    Ring& ring_;
    std::array<std::uint32_t, hw::reg::kEventSync> shadow_{};
};

}  // namespace ochre::driver
