// The texture block's timing. Tags are looked up a whole prefetch queue ahead of the data, so that a miss has come
// back from memory by the time its texels are gathered.
#pragma once

#include "model/extension.hpp"
#include "model/memory/cache_tags.hpp"
#include "model/memory/port.hpp"
#include "model/texture/texture_unit.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

class TimedTexture final : public TimedBlock {
public:
    struct Wiring {
        Link& in;
        Link& out;
        LinkOf<std::uint8_t>& lookups;
        std::function<void(hw::PaletteChanged)> invalidate_palette;
        MemoryPort& memory;
        TextureWork& work;
    };

    TimedTexture(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config, Wiring wiring);

    /// Replaces the round-robin choice of a way.
    void set_policy(extension::ReplacementPolicy& policy) { policy_ = &policy; }

    void report(BlockStats& stats) const override;

private:
    /// A line to write into the cache, or a gather from it.
    struct alignas(4) Access {
        enum class Next : std::uint8_t { kNowhere, kOut, kLookup, kLastLookup };

        bool fill = false;
        std::uint8_t cycles = 1;
        Next next = Next::kNowhere;
    };

    template <bool kWatched>
    std::uint32_t plain_burst(std::uint32_t most);
    bool pass_plain();
    bool drain(const TextureToken& token);
    std::uint32_t victim(Cycle now, std::uint32_t bank, std::uint32_t tag);
    void tell_policy(Cycle now, const Gather& gather);
    bool request_misses(const Gather& gather);
    bool look_up_tags(bool paletted, std::uint32_t& quads);
    void advance_tags();
    void advance_gather();

    Wiring wiring_;
    std::vector<CacheTags> banks_;
    extension::ReplacementPolicy* policy_ = nullptr;
    Words served_last_ = ~Words{};  ///< By each bank.
    LinkOf<Access> prefetch_;
    Link misses_;
    MemberStage<&TimedTexture::advance_tags> tags_;
    MemberStage<&TimedTexture::advance_gather> gather_;

    std::uint64_t samples_ = 0;
    std::uint64_t line_reads_ = 0;
    std::uint64_t miss_count_ = 0;
    std::uint64_t conflict_cycles_ = 0;
    std::uint64_t miss_cycles_ = 0;
    Probe miss_probe_;
    Probe miss_address_probe_;
};

}  // namespace ochre::model
