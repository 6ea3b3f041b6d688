#include "driver/device/registers.hpp"

#include <algorithm>
#include <bit>

namespace ochre::driver {

template <class T>
void Registers::set_changed(std::uint32_t address, std::span<const T> values) {
    std::uint32_t* shadow = &shadow_[address];
    std::size_t first = 0;
    std::size_t end = values.size();
    while (first < end && shadow[first] == std::bit_cast<std::uint32_t>(values[first])) ++first;
    if (first == end) return;
    while (shadow[end - 1] == std::bit_cast<std::uint32_t>(values[end - 1])) --end;
    std::memcpy(shadow + first, &values[first], (end - first) * sizeof(T));
    send_words(address + first, {shadow + first, shadow + end});
}

void Registers::set_words(std::uint32_t address, std::span<const std::uint32_t> values) {
    set_changed(address, values);
}

void Registers::set_floats(std::uint32_t address, std::span<const float> values) { set_changed(address, values); }

void Registers::send_words(std::uint32_t address, std::span<const std::uint32_t> values) {
    std::uint32_t* packet = ring_.reserve(1 + values.size());
    packet[0] = hw::packet::SetRegisters{address}.header(values.size());
    std::copy(values.begin(), values.end(), packet + 1);
}

void Registers::stream(std::uint32_t address, std::span<const std::uint32_t> values) {
    while (!values.empty()) {
        const std::size_t count = std::min<std::size_t>(values.size(), hw::kMaxPayloadWords);
        std::uint32_t* packet = ring_.reserve(1 + count);
        packet[0] = hw::packet::StreamRegister{address}.header(count);
        std::copy_n(values.begin(), count, packet + 1);
        values = values.subspan(count);
    }
}

}  // namespace ochre::driver
