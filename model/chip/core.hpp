// All of the chip that takes time: the pipeline in either mode, and what watches it.
#pragma once

#include <memory>
#include <optional>

#include "model/chip/host_registers.hpp"
#include "model/chip/watchdog.hpp"
#include "model/common/options.hpp"
#include "model/host_bus/host.hpp"
#include "model/stats/observer_feed.hpp"

namespace ochre::model {

class ChipBackplane;
class TimeBudget;
class TimedPipeline;

class Core final : private ControlSink {
public:
    Core(const Options& options, Host& host);
    ~Core() override;

    /// A reset or a rewind first lets the packets that are decoded already finish, and starts no others. Until they
    /// have, this returns false, and must be called again after `run`.
    bool obey(const Order& order);

    /// A write to the host registers that is no order. Only a twin has a use for it.
    void overhear(HostRegisterWrite write);

    /// Works for a while, if it is busy, but not past a fence nor into cycle `until`.
    Results run(Cycle until);

    bool busy() const { return busy_; }
    bool timed() const { return timed_; }
    bool tells_draws() const;
    Cycle now() const { return now_; }
    bool can_stall(hw::host::InjectStall stall) const;
    CommandChecker* command_checker();

    Stats finish();

private:
    void build_pipeline();
    void build_datapath();
    void record_work();
    void start_timing();
    void begin_frame();
    Stats timed_totals(Cycle now) const;
    void settle_budget(Cycle now);

    Cycle time_write(const Order& order);
    bool restart(const Order& order);
    void begin_drain(bool for_reset);
    void rewind(Cycle cycle);
    void reset(Cycle cycle);
    void doorbell(std::uint32_t new_words, Cycle cycle);

    void run_functional();
    void run_timed(Cycle until);
    bool decode();
    bool is_threaded() const;
    void rasterize();
    bool idle() const;
    void stop_as_hung();
    void raise(FaultRecord fault);
    std::uint32_t ring_read() const;

    void control(Control token) override;
    void on_event(Control token, Cycle cycle);
    void report(Control token, Cycle cycle);
    void on_written(const HostWrite& write, Host::Written written);
    void on_refused(const HostWrite& write);
    void pass_fence(std::uint32_t value);

    Options options_;
    Host& host_;
    MappedPages pages_;
    RingRegisters ring_;
    Counts counts_;
    Work work_;
    ObserverFeed feed_;
    Watchdog watchdog_;
    std::optional<PixelWatch> watch_;
    std::unique_ptr<Checkers> checkers_;
    std::unique_ptr<Waveform> waveform_;
    std::unique_ptr<ChipBackplane> backplane_;
    std::unique_ptr<Datapath> datapath_;
    std::unique_ptr<TimedPipeline> pipeline_;
    std::unique_ptr<TimeBudget> budget_;  ///< Unless an extension has tapped a stream.

    bool timed_ = false;  ///< Not before the frames to fast-forward are over.
    bool busy_ = false;
    bool draining_ = false;
    Cycle now_ = 0;
    Cycle frame_start_ = 0;
    std::optional<Cycle> next_write_;  ///< The first cycle for the next order. None until the first doorbell.
    FaultRecord fault_;
    std::vector<std::uint32_t> fences_;  ///< That have passed in this run.
    std::uint64_t fences_retired_ = 0;
    std::uint32_t report_address_ = 0;
    std::optional<std::uint64_t> last_fence_;  ///< Those that came after a refused write do not pass.
};

}  // namespace ochre::model
