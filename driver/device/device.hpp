// The chip as all contexts share it.
#pragma once

#include <cstdint>

#include "driver/device/heap.hpp"
#include "driver/device/pager.hpp"
#include "driver/device/registers.hpp"
#include "driver/device/ring.hpp"
#include "spec/layout.hpp"

namespace ochre::driver {

/// Groups of registers that are brought up to date together before a draw.
namespace group {
enum : std::uint32_t {
    kModelview = 1U << 0,
    kProjection = 1U << 1,
    kTextureMatrix = 1U << 2,
    kViewport = 1U << 3,
    kVertex = 1U << 4,  ///< Lighting, normals and clip planes.
    kPrimitive = 1U << 5,
    kTextures = 1U << 6,
    kShading = 1U << 7,  ///< Interpolation, stipple, color sum and fog.
    kTarget = 1U << 8,   ///< Surfaces and scissor box.
    kRop = 1U << 9,
    kFragment = kTextures | kShading | kTarget | kRop,
    kAll = (1U << 10) - 1,
};
}  // namespace group

struct Device {
    static constexpr std::uint32_t kRingWords = 1U << 17;

    explicit Device(hw::DeviceLink& link)
        : ring(link, kRingWords),
          registers(ring),
          shared_heap(ring, Ring::bytes_for(kRingWords), link.shared_memory().size(), hw::kLineBytes),
          device_heap(ring, 0, link.read_register(hw::host::kMemoryBytes), hw::kBlockBytes,
                      [this] { return pager.evict_one(); }),
          shared_memory_(link.shared_memory().data()) {}

    /// The host's view of an allocation from `shared_heap`.
    template <class T = std::uint32_t>
    T* host(const Allocation& allocation) const {
        return reinterpret_cast<T*>(shared_memory_ + allocation.address());
    }

    bool call_is_marked() const { return marked_ == call_number; }

    /// Labels the coming work with the number of its GL call, once for each call.
    void mark() {
        if (call_is_marked()) return;
        marked_ = call_number;
        ring.put(hw::packet::Mark{}.header(), call_number);
    }

    /// Puts all that was drawn into memory, where copies and downloads read it.
    void sync() {
        if (drawn_since_sync) sync({});
    }

    void sync(hw::packet::Sync packet) {
        ring.put(packet.header());
        drawn_since_sync = false;
        texture_epoch += packet.textures;
    }

    Ring ring;
    Registers registers;
    Heap shared_heap;
    Heap device_heap;  ///< Allocating from it may evict textures, which waits for the chip.
    Pager pager{*this};

    std::uint32_t dirty = group::kAll;  ///< Groups that may differ from the state of the context on the chip.
    bool pixel_maps_dirty = true;
    bool drawn_since_sync = false;
    std::uint64_t texture_epoch = 1;  ///< The texture cache may be stale for what was written in this epoch.
    std::uint32_t call_number = 0;

private:
    std::byte* shared_memory_;
    std::uint64_t marked_ = ~std::uint64_t{0};
};

}  // namespace ochre::driver
