#include "model/device/chip.hpp"

#include <fmt/core.h>

#include "model/check/checkers.hpp"
#include "model/check/fault_report.hpp"
#include "model/common/settings.hpp"
#include "model/device/splice.hpp"
#include "model/device/timed_pipeline.hpp"

namespace ochre::model {
namespace {

/// How far the timed pipeline may run ahead of the SystemC kernel.
constexpr Cycle kQuantumCycles = 4096;

const Options& checked(const Options& options) {
    if (const auto problem = config_problem(options.config)) {
        throw std::invalid_argument(*problem);
    }
    if ((options.check || options.pixel) && options.observer == nullptr) {
        throw std::invalid_argument("checking and pixel history need an observer");
    }
    if (options.check && options.config.rop.fast_clear) {
        throw std::invalid_argument("the checking mode does not follow fast clears; set rop.fast_clear to false");
    }
    if (options.splice != nullptr && (options.mode != Mode::kTimed || options.check || options.pixel)) {
        throw std::invalid_argument("RTL runs only in time, and without the checking mode or a pixel's history");
    }
    return options;
}

}  // namespace

Chip::Chip(const Options& options, HostMemory& host)
    : options_(checked(options)),
      host_(host),
      pages_((std::size_t{options.config.memory.size_mib} << 20) + DeviceMemory::kSlackBytes),
      recorder_(options.observer, DeviceMemory(pages_), counts_, [this] { return report(); }),
      watchdog_(options.config) {
    pages_.prefer_huge_pages();
    if (options.pixel) {
        recorder_.report_from(watch_.emplace(DeviceMemory(pages_), *options.pixel));
    }
    if (options.check) {
        checkers_ = std::make_unique<Checkers>(*options.observer, host, DeviceMemory(pages_), work_, counts_);
    }
    reset(0);
    if (options.mode == Mode::kFunctional) {
        return;
    }
    if (options.vcd != nullptr) {
        const Window window(options.vcd_cycles, options.vcd_frames);
        waveform_ = std::make_unique<Waveform>(*options.vcd, window, options.vcd_blocks);
    }
    pipeline_ = std::make_unique<TimedPipeline>(
        options_.config, waveform_.get(), work_, [this] { return !draining_ && datapath_->run_front(); },
        [this] { datapath_->run_back(); }, [this](Control token, Cycle cycle) { on_event(token, cycle); });
    if (options.splice != nullptr) {
        recorder_.keep_to_frames();
        options.splice->connect(
            {options_.config, *pipeline_, work_, counts_, ring_, host_, DeviceMemory(pages_),
             [this](Control token, Cycle cycle) { on_event(token, cycle); },
             [this] { return draining_ || datapath_->decoder().fault().code != hw::Fault::kNone; }});
    }
    if (options.first_timed_frame <= 1 || options.splice != nullptr) {
        start_timing();
    }
}

Chip::~Chip() = default;

std::vector<BlockStats> Chip::report() const {
    std::vector<BlockStats> blocks = pipeline_->report();
    if (options_.splice != nullptr) {
        options_.splice->report(blocks);
    }
    return blocks;
}

bool Chip::idle() const { return pipeline_->idle() && (options_.splice == nullptr || options_.splice->idle()); }

/// Finishes the packets that are decoded already, and starts no others.
void Chip::drain() {
    draining_ = true;
    while (busy_) {
        run();
    }
    draining_ = false;
}

void Chip::restart_ring(std::uint32_t words, Cycle cycle) {
    drain();
    ring_.words = words;
    ring_.write = 0;
    datapath_->decoder().rewind();
    if (checkers_) {
        checkers_->commands.restart();
    }
    if (timed_) {
        pipeline_->cmdproc.restart(0, std::max(cycle, now_));
    }
    if (timed_ && options_.splice != nullptr) {
        options_.splice->rewind();
    }
}

void Chip::reset(Cycle cycle) {
    if (timed_) {
        pipeline_->scheduler.thaw();
        busy_ = !idle();
        watchdog_.restart(now_);
    }
    drain();
    const bool watched = datapath_ != nullptr && datapath_->detail().active();
    datapath_ = std::make_unique<Datapath>(options_.config, ring_, host_, DeviceMemory(pages_),
                                           static_cast<ControlSink&>(*this), counts_, options_.splice, checkers_.get());
    ring_ = {};
    restart_ring(0, cycle);
    recorder_.reset_display();
    fence_done_ = interrupt_status_ = interrupt_enable_ = interrupts_to_lose_ = 0;
    fault_ = {};
    if (watch_) {
        datapath_->report_to(*watch_);
    }
    if (timed_ || checkers_) {
        datapath_->record_to(work_);
    }
    if (timed_) {
        pipeline_->display.show({}, std::max(cycle, now_));
    }
    if (timed_ && options_.splice != nullptr) {
        options_.splice->reset();
    }
    if (watched) {
        datapath_->detail().start();
    }
}

void Chip::start_timing() {
    const Decoder& decoder = datapath_->decoder();
    timed_ = true;
    datapath_->record_to(work_);
    recorder_.start_timing(datapath_->detail());
    pipeline_->cmdproc.restart(decoder.ring_read(), now_);
    pipeline_->cmdproc.start_indirect(decoder.indirect_address(), decoder.indirect_left(), now_);
    if (busy_) {
        pipeline_->cmdproc.doorbell((ring_.write - decoder.ring_read()) & (ring_.words - 1), now_);
    }
    pipeline_->display.show(recorder_.shown(), now_);
    begin_frame();
}

void Chip::begin_frame() {
    pipeline_->rasterizer.watch_cost({});
    if (datapath_->detail().active()) {
        pipeline_->rasterizer.watch_cost([this](Cycle cycles) { datapath_->detail().charge(cycles); });
    }
    if (waveform_ != nullptr) {
        waveform_->window().begin_frame(recorder_.frames_ended(), frame_start_);
    }
}

void Chip::finish_fence(std::uint32_t value) {
    fence_done_ = value;
    fence_passed_ = true;
    if (interrupts_to_lose_ != 0) {
        --interrupts_to_lose_;
    } else {
        interrupt_status_ |= hw::host::InterruptStatus{.fence = true}.pack();
    }
    if (checkers_) {
        checkers_->commands.fence_passed(value);
    }
}

void Chip::control(Control token) {
    recorder_.computed(token);
    if (!timed_ && token.address == hw::reg::kEventFence) {
        finish_fence(token.value);
    }
}

void Chip::on_event(Control token, Cycle cycle) {
    if (token.address == hw::reg::kEventFence) {
        finish_fence(token.value);
        pipeline_->scheduler.pause();
    } else if (token.address == hw::reg::kEventMark) {
        recorder_.mark_retired(token.value, cycle + 1);
    } else if (token.address == kFastClearEvent) {
        pipeline_->memory.set_cleared(work_.cleared.front());
        work_.cleared.pop_front();
    } else if (token.address == hw::reg::kEventSwap) {
        frame_start_ = cycle + 1;
        recorder_.swap_retired(datapath_->detail(), frame_start_);
        begin_frame();
    }
}

void Chip::run_functional() {
    for (fence_passed_ = false; busy_ && !fence_passed_;) {
        busy_ = datapath_->run_back() || (!draining_ && datapath_->run_front());
        if (checkers_) {
            work_.clear();  // Only the checker wanted it.
        }
        if (pipeline_ != nullptr && recorder_.frames_ended() + 1 >= options_.first_timed_frame) {
            return start_timing();
        }
    }
}

void Chip::run_timed() {
    Scheduler& scheduler = pipeline_->scheduler;
    const Cycle limit = (now_ / kQuantumCycles + 1) * kQuantumCycles;
    pipeline_->cmdproc.set_horizon(limit);
    scheduler.run_until(limit);
    now_ = std::min(scheduler.now() + 1, limit);
    if (now_ == limit) {
        recorder_.sample(now_);
    }
    if (waveform_ != nullptr && waveform_->wants_flush()) {
        waveform_->flush(scheduler.settled_before());
    }
    busy_ = !idle();
    if (watchdog_.barks(scheduler, now_, busy_)) {
        stop_as_hung();
    }
}

void Chip::stop_as_hung() {
    busy_ = false;
    raise({hw::Fault::kHang, ring_.base + 4 * ring_read()});
    if (options_.observer != nullptr) {
        options_.observer->warning(fmt::format("watchdog: nothing has moved since cycle {}; the work is stuck in {}",
                                               watchdog_.last_progress(), pipeline_->scheduler.stuck_queue()));
    }
}

void Chip::raise(FaultRecord fault) {
    if (fault_.code == hw::Fault::kNone && fault.code != hw::Fault::kNone) {
        fault_ = fault;
        interrupt_status_ |= hw::host::InterruptStatus{.fault = true}.pack();
        if (options_.observer != nullptr) {
            options_.observer->fault(explain_fault(fault, ring_, host_, DeviceMemory(pages_).size()));
        }
    }
}

void Chip::run() {
    timed_ ? run_timed() : run_functional();
    // A fault is told once the work before it is done.
    if (!busy_) {
        raise(datapath_->decoder().fault());
        raise(options_.splice != nullptr ? options_.splice->fault() : FaultRecord{});
    }
}

Stats Chip::finish() {
    if (waveform_ != nullptr) {
        waveform_->finish(now_);
    }
    return recorder_.totals(now_);
}

}  // namespace ochre::model
