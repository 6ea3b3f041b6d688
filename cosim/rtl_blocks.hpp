// The splice that puts RTL blocks in the place of the model's, and clocks them.
#pragma once

#include "cosim/blocks.hpp"
#include "cosim/channel_probes.hpp"
#include "cosim/display_check.hpp"
#include "cosim/meters.hpp"
#include "cosim/stalls.hpp"
#include "cosim/taps.hpp"

namespace ochre::cosim {

class HostPort;
class MemoryPort;

/// Each block's output queue is inside the block. So where an RTL block sends to the model, the link holds only the
/// token at the head of that queue; where the model sends to an RTL block, the link is the queue.
class RtlBlocks final : public Taps, private model::Agent {
public:
    /// `blocks` is a set of kRtlBlocks. A stall seed other than 0 holds up the RTL's ports at random.
    RtlBlocks(MakeHarness make, std::uint32_t blocks, Monitor monitor = {}, std::uint32_t stall_seed = 0);
    ~RtlBlocks() override;

    /// Before connect(). The cycles are those of `window`, which may change, or else those of the chip's waveform.
    void trace_inside(InsideTrace trace, const model::Range* window = nullptr) {
        trace_ = std::move(trace);
        traced_cycles_ = window;
    }

    void connect(const Inside& inside) override;
    bool idle() const override;
    void reset() override { resets_ = true; }
    void report(std::vector<model::BlockStats>& blocks) const override;
    std::optional<std::uint32_t> ring_read() const override;
    model::FaultRecord fault() const override;
    void doorbell(Cycle now) override { doorbell_at_ = now; }
    void rewind() override { rewinds_ = cycle_ != 0; }

    /// The last stage that has input and does nothing with it, as block and stage; both empty if there is none.
    std::array<std::string_view, 2> stuck_stage() const;

    const DisplayCheck& display() const { return display_; }

private:
    Cycle next_cycle() const override { return cycle_; }
    void act(Cycle now) override;

    void drive_host_registers(Cycle now);
    void complete_transfers(Cycle now);
    void offer_to_rtl(Cycle cycle);
    void take_from_rtl(Cycle cycle);
    void count(Cycle now);
    Record output(Channel channel) const;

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
    std::unique_ptr<HostPort> host_;
    std::unique_ptr<MemoryPort> memory_;
    std::vector<model::Stage*> stages_;  ///< In the order of the harness's works_o; null for the model's own.
    std::vector<ChannelProbes> probes_;

    Cycle cycle_ = 0;
    std::uint32_t watched_ = 0;  ///< Channels from the RTL whose tokens someone needs.
    std::uint32_t offered_ = 0;  ///< Channels whose present token has been seen by the other side.
    std::array<Cycle, kChannels> stalled_until_{};
    std::array<Record, kChannels> offers_{};
    Cycle doorbell_at_ = 0;
    bool rewinds_ = false;
    bool resets_ = false;
    std::uint64_t display_lines_ = 0;
};

}  // namespace ochre::cosim
