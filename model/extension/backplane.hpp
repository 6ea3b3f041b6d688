// The chip's side of model/extension.hpp. Extensions attach first, the pipeline is then built as they asked, and last
// their lanes are connected to its links.
#pragma once

#include <map>

#include "model/extension/instruments.hpp"
#include "model/extension/lane.hpp"
#include "model/pipeline/timed_pipeline.hpp"
#include "model/timing/core_clock.hpp"
#include "model/tokens/taps.hpp"

namespace ochre::model {

/// For a quad that a replaced rasterizer sends.
inline void count_quad(RasterCounts& counts, QuadHeader quad) {
    ++counts.quads;
    (quad.image ? counts.image_pixels : counts.fragments) += lane_count(quad.mask);
}

class ChipBackplane final : public extension::Backplane, private Agent {
public:
    struct Inside {
        const Config& config;
        Work& work;
        Counts& counts;
        const RingRegisters& ring;
        Host& host;
        DeviceMemory memory;
        Waveform* waveform;
        std::function<void(Control, Cycle)> on_event;  ///< For each token that leaves the pipeline.
        std::function<FaultRecord()> fault;            ///< That the model's own blocks have found.
    };

    /// A block's twin has its stages, queues and counters, and so shows under their names. The RTL is one. It also
    /// needs the parts of the chip that face the host and the DRAM, which are not public.
    class Twin {
    public:
        virtual ~Twin() = default;
        virtual void connect(TimedPipeline& pipeline) = 0;
        virtual void report(std::vector<BlockStats>& blocks) const = 0;

        /// Without a cycle, nothing depends on when.
        virtual void host_writes(HostRegisterWrite write, std::optional<Cycle> cycle) = 0;

        /// From this cycle on, the model's blocks are idle for the oldest reset or rewind that has waited for them.
        virtual void drained(Cycle cycle) = 0;
    };

    ChipBackplane(Inside inside, const std::vector<extension::Extension*>& extensions);

    const Config& config() const override { return inside_.config; }
    extension::Streams replace(std::string_view block) override;
    extension::Streams insert(std::string_view stream, std::string_view block, std::uint32_t depth) override;
    extension::Streams memory_port(std::string_view port) override;
    void watch(std::string_view stream, extension::Watcher watcher) override;
    extension::ReplacementPolicy::Shape set_texture_replacement(extension::ReplacementPolicy& policy) override;
    extension::Stage& add_stage(std::string_view block, std::string_view name) override;
    extension::Signal& add_signal(std::string_view block, std::string_view name, std::uint32_t bits) override;
    std::uint64_t& add_counter(std::string_view block, std::string_view name, std::string_view unit,
                               std::string_view description) override;
    std::size_t place(std::string_view stream, std::string_view field) const override;
    std::span<std::byte> device_memory() override { return {inside_.memory.at(0), inside_.memory.size()}; }
    extension::Arithmetic stock_arithmetic(std::string_view block) override;
    void wait_for_middle(Cycle now) override;
    void wait_for_end(Cycle now) override;

    /// Makes the extension that is attaching a twin, which may replace any block. Streams between two of its blocks
    /// stay inside it.
    void add_twin(Twin& twin);

    /// For a twin of the arbiter: requests come in, and answers go out.
    extension::Streams serve_port(Channel port);
    const Inside& inside() const { return inside_; }

    // The rest is for the core.

    Twin* twin() { return twin_; }
    Taps& taps() { return taps_; }
    const TimedPipeline::Changes& changes() const { return changes_; }
    bool has_taps() const;

    /// Whether quads leave the model on their way, so that it cannot tell what each draw made.
    bool cuts_fragments() const;

    void connect(TimedPipeline& pipeline);

    /// A doorbell has found the chip idle.
    void wake(Cycle now);
    bool idle() const;
    void reset();

    /// The run so far, with the extensions' figures among the model's.
    Stats totals(Cycle now) const;

private:
    /// The lanes of a stream's sender and of its receiver, which are one unless a block is inserted.
    struct Route {
        Lane* first = nullptr;
        Lane* last = nullptr;
        std::vector<extension::Watcher> watchers;
    };

    Cycle next_cycle() const override { return cycle_; }
    void act(Cycle now) override;

    void require_attaching() const;
    void clock_attaching();
    bool is_replaced(std::string_view block) const { return owners_.contains(block); }
    bool is_twin(std::string_view block) const;
    Lane& new_lane(Channel channel, std::string name);
    Route& route(Channel channel);
    Lane& answers(Channel port);
    void refuse_conflicts() const;
    void connect_boundary(Channel channel);
    void count_fragments();
    void connect_lanes();
    const CoreClock& edge_clock();
    static void wait_until(const sc_core::sc_time& time);

    Inside inside_;
    std::vector<extension::Extension*> extensions_;
    extension::Extension* attaching_ = nullptr;
    std::vector<extension::Extension*> clocked_;
    std::map<std::string_view, const extension::Extension*> owners_;  ///< Of the blocks that are replaced.
    Twin* twin_ = nullptr;
    const extension::Extension* twin_extension_ = nullptr;
    extension::ReplacementPolicy* policy_ = nullptr;
    TimedPipeline::Changes changes_;
    TimedPipeline* pipeline_ = nullptr;
    std::optional<CoreClock> clock_;

    Taps taps_;
    std::deque<Lane> lanes_;
    std::array<Route, kLookups + 1> routes_;
    std::array<Lane*, kPorts> answers_{};
    Instruments instruments_;
    Cycle cycle_ = 0;
};

}  // namespace ochre::model
