// The hot path: glVertex, glColor and their kin, which copy their arguments into a packet.
#pragma once

#include <cstring>
#include <type_traits>

#include "driver/state/context.hpp"

namespace ochre::driver::api {

template <class T>
constexpr hw::ComponentType component_type() {
    if (std::is_floating_point_v<T>) return hw::ComponentType::kFloat32;
    const int signed_type = sizeof(T) == 4 ? 4 : 2 * (sizeof(T) - 1);
    return static_cast<hw::ComponentType>(signed_type + (std::is_signed_v<T> ? 0 : 1));
}

/// The chip has no doubles; every other type goes as it is.
template <std::uint32_t kCount, class T>
auto attribute_packet(hw::Attribute slot, const T* values) {
    using Sent = std::conditional_t<std::is_same_v<T, double>, float, T>;
    constexpr std::uint32_t kWords = hw::attribute_words(component_type<T>(), kCount);
    std::array<std::uint32_t, 1 + kWords> packet{
        hw::packet::SetAttribute{slot, component_type<T>(), kCount - 1}.header(kWords)};
    if constexpr (std::is_same_v<T, Sent>) {
        std::memcpy(&packet[1], values, kCount * sizeof(T));
    } else {
        std::array<Sent, kCount> narrowed;
        std::copy_n(values, kCount, narrowed.begin());
        std::memcpy(&packet[1], narrowed.data(), sizeof(narrowed));
    }
    return packet;
}

template <std::uint32_t kCount, class T>
[[gnu::always_inline]] inline void attribute(Context& context, hw::Attribute slot, const T* values) {
    if (slot != hw::Attribute::kPosition) context.live_changed = true;
    context.send(attribute_packet<kCount>(slot, values));
}

template <std::uint32_t kCount, class T>
void multi_tex_coord(Context& context, GLenum target, const T* values) {
    attribute<kCount>(context, texcoord_slot(place_from(target, GL_TEXTURE0, hw::kTextureUnits)), values);
}

}  // namespace ochre::driver::api
