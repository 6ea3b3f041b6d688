// Device memory that moves to the host when room is needed, and comes back when it is next used.
//
// The chip writes textures too (copies and mipmaps), so the host has no copy until the first eviction downloads one.
// That copy is kept until the memory is written again, and later evictions cost nothing.
#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <vector>

#include "driver/device/heap.hpp"

namespace ochre::driver {

struct Device;
class PagedMemory;

/// Chooses what leaves device memory: the lowest priority, and of those what has been unused for longest.
class Pager {
public:
    explicit Pager(Device& device) : device_(device) {}

    /// All that is used from now on stays in device memory, until the next call of this.
    void start_working_set();

    /// Returns false if only the working set is left.
    bool evict_one();

    std::uint64_t evictions = 0;
    std::uint64_t evicted_bytes = 0;
    std::uint64_t reloaded_bytes = 0;

private:
    friend class PagedMemory;

    Device& device_;
    std::list<PagedMemory*> members_;
    std::uint64_t working_set_ = 1;
};

/// Allocations that are evicted together: the levels of one texture.
class PagedMemory {
public:
    struct Part {
        std::uint32_t bytes;
        Allocation memory;  ///< None while it is evicted.
        std::vector<std::uint32_t> host_copy;
    };

    /// `priority` must outlive this.
    PagedMemory(Pager& pager, const float& priority);
    ~PagedMemory();
    PagedMemory(const PagedMemory&) = delete;
    PagedMemory& operator=(const PagedMemory&) = delete;

    // These three join the working set, and throw std::bad_alloc if that does not fit. Loading draws.

    /// The part lasts as long as its pointers do.
    std::shared_ptr<Part> allocate(std::uint32_t bytes);
    void load(Part& part);
    void load_all();

    /// To be called after the packets that write a part.
    void changed(Part& part);

    bool resident() const;

    /// Whether the texture cache may hold older contents.
    bool cache_is_stale() const;

private:
    friend class Pager;

    bool can_be_evicted() const;
    void evict();

    Pager& pager_;
    std::list<PagedMemory*>::iterator place_;
    const float& priority_;
    std::vector<std::weak_ptr<Part>> parts_;
    std::uint64_t working_set_ = 0;    ///< The last that it belonged to.
    std::uint64_t written_epoch_ = 0;  ///< See Device::texture_epoch.
    bool evicted_ = false;             ///< Since the last load_all.
};

}  // namespace ochre::driver
