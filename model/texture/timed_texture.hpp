// The texture block's timing. Issue sends every token to the gather stage, and the jobs of a textured quad to the tags.
// Those are looked up a whole prefetch queue ahead of the data, so that a miss has come back from memory by the time
// its texels are gathered.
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
        bool fill = false;
        std::uint8_t cycles = 1;
        Gather::Ends ends = Gather::Ends::kNothing;
    };

    /// While a quad's accesses have not come, it is starved.
    class GatherStage final : public Stage {
    public:
        GatherStage(TimedTexture& owner, Scheduler& scheduler) : Stage(scheduler, "texture", "gather"), owner_(owner) {}

        void advance() override { owner_.advance_gather(); }

    private:
        Cycle input_since() const override;

        TimedTexture& owner_;
    };

    template <bool kWatched>
    std::uint32_t issue_burst(std::uint32_t jobs, std::uint32_t most);
    bool issue_sync(hw::packet::Sync sync);
    void advance_issue();

    /// The sets of all banks are numbered through. Word is std::uint32_t or a vector of them.
    template <typename Word>
    Word set_of(Word bank, Word tag) const {
        return bank << bank_set_bits_ | fold(tag, bank_set_bits_);
    }

    std::uint32_t victim(Cycle now, std::uint32_t set);
    void tell_policy(Cycle now, const Gather& gather);
    std::uint32_t missing_lines(const Gather& gather) const;
    template <typename Tags, typename Out>
    bool request_misses(const Gather& gather, std::uint32_t banks, Tags& tags, Cycle arrival, Out& prefetch);
    template <bool kWatched>
    bool tag_burst();
    void advance_tags();

    bool wait_for_palette();
    template <bool kWatched>
    std::uint32_t plain_burst(std::uint32_t most);
    bool pass_plain(std::uint32_t& tokens);
    template <bool kWatched, typename Next>
    void gather_burst(Next& next_link, std::uint32_t& quads);
    template <typename Next>
    bool gather_quads(Next& next, std::uint32_t& quads);
    void advance_gather();

    Wiring wiring_;
    CacheTags tags_of_banks_;
    std::uint32_t bank_set_bits_;
    extension::ReplacementPolicy* policy_ = nullptr;
    Link jobs_;
    LinkOf<Access> prefetch_;
    Link misses_;
    Link order_;
    WorkQueue<TextureToken> in_order_;  ///< What the tokens of order_ are.
    std::uint32_t jobs_issued_ = 0;     ///< Of the quad at the input.
    MemberStage<&TimedTexture::advance_issue> issue_;
    MemberStage<&TimedTexture::advance_tags> tags_;
    GatherStage gather_;

    std::uint64_t samples_ = 0;
    std::uint64_t line_reads_ = 0;
    std::uint64_t miss_count_ = 0;
    std::uint64_t conflict_cycles_ = 0;
    std::uint64_t miss_cycles_ = 0;
    std::uint64_t palette_wait_cycles_ = 0;
    Probe miss_probe_;
    Probe miss_address_probe_;
};

}  // namespace ochre::model
