// A plugin that gives the texture cache least-recently-used replacement, in the place of round-robin.
//
//   ochre run vault.gl --plugin lru_texture_cache.so
#include <algorithm>
#include <vector>

#include "model/extension.hpp"

namespace {

using namespace ochre::extension;

class LruTextureCache final : public Extension, private ReplacementPolicy {
public:
    void attach(Backplane& chip) override {
        const Shape shape = chip.set_texture_replacement(*this);
        last_use_.assign(shape.sets, std::vector<Cycle>(shape.ways, kEmpty));
        evictions_ = &chip.add_counter("texture", "evictions", "lines", "Misses that replaced a line in use");
        unused_cycles_ =
            &chip.add_counter("texture", "victim_age", "cycles", "Since the last use, summed over evictions");
        victim_way_ = &chip.add_signal("texture", "victim_way", 4);
    }

private:
    static constexpr Cycle kEmpty = 0;

    std::uint32_t victim(Cycle now, std::uint32_t set) override {
        const auto oldest = std::ranges::min_element(last_use_[set]);
        if (*oldest != kEmpty) {
            ++*evictions_;
            *unused_cycles_ += now - *oldest;
        }
        const auto way = static_cast<std::uint32_t>(oldest - last_use_[set].begin());
        victim_way_->set(now, way);
        return way;
    }

    void used(Cycle now, std::uint32_t set, std::uint32_t way) override { last_use_[set][way] = now; }

    void emptied(Cycle /*now*/) override {
        for (std::vector<Cycle>& set : last_use_) std::ranges::fill(set, kEmpty);
    }

    std::vector<std::vector<Cycle>> last_use_;  ///< By set and way.
    std::uint64_t* evictions_ = nullptr;
    std::uint64_t* unused_cycles_ = nullptr;
    Signal* victim_way_ = nullptr;
};

}  // namespace

OCHRE_PLUGIN(LruTextureCache)
