#include "driver/device/pager.hpp"

#include <algorithm>
#include <utility>

#include "driver/device/blit.hpp"

namespace ochre::driver {
namespace {

/// An eviction passes through shared memory in pieces of this size.
constexpr std::uint32_t kDownloadBytes = 1 << 20;

std::vector<std::uint32_t> downloaded(Device& device, std::uint32_t address, std::uint32_t bytes) {
    std::vector<std::uint32_t> words;
    words.reserve(bytes / 4);
    for (std::uint32_t done = 0; done < bytes; done += kDownloadBytes) {
        const std::uint32_t piece = std::min(bytes - done, kDownloadBytes);
        const Allocation copy = download(device, address + done, piece);
        words.insert(words.end(), device.host(copy), device.host(copy) + piece / 4);
    }
    return words;
}

}  // namespace

void Pager::start_working_set() {
    ++working_set_;
    device_.dirty |= group::kTextures;  // The next draw must claim its textures again.
}

bool Pager::evict_one() {
    const auto worth = [](const PagedMemory* member) { return std::pair(member->priority_, member->working_set_); };
    PagedMemory* victim = nullptr;
    for (PagedMemory* member : members_) {
        if ((victim == nullptr || worth(member) < worth(victim)) && member->can_be_evicted()) victim = member;
    }
    if (victim != nullptr) victim->evict();
    return victim != nullptr;
}

PagedMemory::PagedMemory(Pager& pager, const float& priority)
    : pager_(pager), place_(pager.members_.insert(pager.members_.end(), this)), priority_(priority) {}

PagedMemory::~PagedMemory() { pager_.members_.erase(place_); }

std::shared_ptr<PagedMemory::Part> PagedMemory::allocate(std::uint32_t bytes) {
    working_set_ = pager_.working_set_;
    auto part = std::make_shared<Part>(Part{bytes, pager_.device_.device_heap.allocate(bytes)});
    std::erase_if(parts_, [](const std::weak_ptr<Part>& old) { return old.expired(); });
    parts_.push_back(part);
    return part;
}

void PagedMemory::load(Part& part) {
    working_set_ = pager_.working_set_;
    if (part.memory) return;
    Device& device = pager_.device_;
    part.memory = device.device_heap.allocate(part.bytes);
    upload_words(device, part.memory.address(), part.host_copy);
    written_epoch_ = device.texture_epoch;
    pager_.reloaded_bytes += part.bytes;
}

void PagedMemory::load_all() {
    working_set_ = pager_.working_set_;
    if (!evicted_) return;
    for (const std::weak_ptr<Part>& weak : parts_) {
        if (const auto part = weak.lock()) load(*part);
    }
    evicted_ = false;
}

void PagedMemory::changed(Part& part) {
    part.host_copy = std::vector<std::uint32_t>();
    written_epoch_ = pager_.device_.texture_epoch;
}

bool PagedMemory::resident() const {
    return std::ranges::all_of(parts_, [](const std::weak_ptr<Part>& weak) {
        const auto part = weak.lock();
        return !part || part->memory;
    });
}

bool PagedMemory::cache_is_stale() const { return written_epoch_ == pager_.device_.texture_epoch; }

bool PagedMemory::can_be_evicted() const {
    return working_set_ != pager_.working_set_ && std::ranges::any_of(parts_, [](const std::weak_ptr<Part>& weak) {
               const auto part = weak.lock();
               return part && part->memory;
           });
}

void PagedMemory::evict() {
    evicted_ = true;
    for (const std::weak_ptr<Part>& weak : parts_) {
        const auto part = weak.lock();
        if (!part || !part->memory) continue;
        if (part->host_copy.empty()) part->host_copy = downloaded(pager_.device_, part->memory.address(), part->bytes);
        part->memory = Allocation();
        pager_.evicted_bytes += part->bytes;
    }
    ++pager_.evictions;
}

}  // namespace ochre::driver
