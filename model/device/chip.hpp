// The chip behind its bus interface: host registers, and the pipeline in either mode.
#pragma once

#include <memory>
#include <optional>

#include "model/common/options.hpp"
#include "model/device/recorder.hpp"
#include "model/device/watchdog.hpp"

namespace ochre::model {

class TimedPipeline;

class Chip final : private ControlSink {
public:
    /// In timed mode, the blocks become children of the SystemC module under construction.
    Chip(const Options& options, HostMemory& host);
    ~Chip() override;

    /// `cycle` is the host's time. Both fail if there is no register to read, or to write, at the address.
    std::optional<std::uint32_t> read(std::uint32_t address, Cycle cycle) const;
    bool write(std::uint32_t address, std::uint32_t value, Cycle cycle);

    /// Works for a while, but not past an interrupt.
    void run();

    bool busy() const { return busy_; }
    bool interrupt() const { return (interrupt_status_ & interrupt_enable_) != 0; }

    /// The cycles that have passed for the chip.
    Cycle now() const { return now_; }

    Stats finish();

private:
    void control(Control token) override;
    void on_event(Control token, Cycle cycle);
    void finish_fence(std::uint32_t value);
    void run_functional();
    void run_timed();
    void start_timing();
    void begin_frame();
    void stop_as_hung();
    std::vector<BlockStats> report() const;
    bool idle() const;
    bool cmdproc_is_replaced() const;
    std::uint32_t ring_read() const;
    void raise(FaultRecord fault);
    bool inject(hw::host::InjectStall stall);
    void drain();
    void restart_ring(std::uint32_t words, Cycle cycle);
    void reset(Cycle cycle);

    Options options_;
    HostMemory& host_;
    MappedPages pages_;
    RingRegisters ring_;
    Counts counts_;
    Work work_;
    Recorder recorder_;
    Watchdog watchdog_;
    std::optional<PixelWatch> watch_;
    std::unique_ptr<Checkers> checkers_;
    std::unique_ptr<Datapath> datapath_;
    std::unique_ptr<Waveform> waveform_;
    std::unique_ptr<TimedPipeline> pipeline_;

    bool timed_ = false;  ///< Not before the frames to fast-forward are over.
    bool busy_ = false;
    bool draining_ = false;
    bool fence_passed_ = false;
    Cycle now_ = 0;
    Cycle frame_start_ = 0;
    std::uint32_t fence_done_ = 0;
    std::uint32_t interrupt_status_ = 0;
    std::uint32_t interrupt_enable_ = 0;
    std::uint32_t interrupts_to_lose_ = 0;
    FaultRecord fault_;
};

}  // namespace ochre::model
