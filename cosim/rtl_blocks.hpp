// The extension that puts RTL blocks in the place of the model's, and clocks them.
#pragma once

#include "cosim/blocks.hpp"
#include "cosim/channel_probes.hpp"
#include "cosim/display_check.hpp"
#include "cosim/meters.hpp"
#include "cosim/register_port.hpp"
#include "cosim/stalls.hpp"
#include "cosim/watcher.hpp"
#include "model/extension/backplane.hpp"

namespace ochre::cosim {

class HostPort;
class MemoryPort;

/// The channels that a set of kRtlBlocks sends on.
ChannelSet channels_from(std::uint32_t blocks);

/// Each block's output queue is inside the block. So where an RTL block sends to the model, the link holds only the
/// token at the head of that queue; where the model sends to an RTL block, the link is the queue.
class RtlBlocks final : public extension::Extension, private model::ChipBackplane::Twin, private model::RingReader {
public:
    /// `blocks` is a set of kRtlBlocks, and `monitor` hears what they send. A stall seed other than 0 holds up the
    /// RTL's ports at random.
    RtlBlocks(MakeHarness make, std::uint32_t blocks, Monitor monitor = {}, std::uint32_t stall_seed = 0);
    ~RtlBlocks() override;

    /// Before attach(). The cycles are those of `window`, which may change, or else those of the chip's waveform.
    void trace_inside(InsideTrace trace, const model::Range* window = nullptr) {
        trace_ = std::move(trace);
        traced_cycles_ = window;
    }

    void attach(extension::Backplane& chip) override;
    void clock(Cycle now) override;
    bool idle() const override;
    void reset() override;

    /// The last stage that has input and does nothing with it, as block and stage; both empty if there is none.
    std::array<std::string_view, 2> stuck_stage() const;

    const DisplayCheck& display() const { return display_; }

private:
    void connect(model::TimedPipeline& pipeline) override;
    void report(std::vector<model::BlockStats>& blocks) const override;
    void host_writes(model::HostRegisterWrite write, std::optional<Cycle> cycle) override;
    void drained(Cycle cycle) override { registers_->drained(cycle); }

    // The RTL hears of these through its registers.
    void rewind(Cycle /*now*/) override {}
    void doorbell(std::uint32_t /*new_words*/, Cycle /*now*/) override {}
    std::uint32_t ring_position(Cycle /*now*/) const override;
    model::FaultRecord fault() const override;

    void take_places();
    void show_channels(model::Waveform& waveform);
    void drive_host_registers(Cycle now, const std::optional<model::Control>& retired);
    void complete_transfers(Cycle now);
    void retire(Cycle now, const std::optional<model::Control>& token);
    void tick(Cycle now);
    void offer_to_rtl(Cycle cycle);
    void take_from_rtl(Cycle cycle);
    void count(Cycle now);
    Record output(Channel channel) const;

    model::ChipBackplane* chip_ = nullptr;
    model::TimedPipeline* pipeline_ = nullptr;
    Monitor monitor_;
    const ChannelSet from_rtl_;
    const ChannelSet to_rtl_;
    std::array<extension::Input*, kLookups> inputs_{};
    std::array<extension::Output*, kLookups> outputs_{};

    std::unique_ptr<Harness> harness_;
    const Pins pins_;
    const std::uint32_t blocks_;
    const bool has_cmdproc_;
    const bool has_display_;
    Stalls stalls_;
    DisplayCheck display_{pins_};
    Meters meters_{pins_, blocks_};
    InsideTrace trace_;
    const model::Range* traced_cycles_ = nullptr;
    std::unique_ptr<RegisterPort> registers_;
    std::unique_ptr<HostPort> host_;
    std::unique_ptr<MemoryPort> memory_;
    std::vector<model::Stage*> stages_;  ///< In the order of the harness's works_o; null for the model's own.
    std::vector<ChannelProbes> probes_;

    Cycle cycle_ = 0;
    ChannelSet watched_ = 0;  ///< Channels from the RTL whose tokens someone needs.
    ChannelSet offered_ = 0;  ///< Channels whose present token has been seen by the other side.
    std::array<Cycle, kChannels> stalled_until_{};
    std::array<Record, kChannels> offers_{};
    std::uint64_t display_lines_ = 0;
};

}  // namespace ochre::cosim
