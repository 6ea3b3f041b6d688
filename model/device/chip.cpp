#include "model/device/chip.hpp"

#include "model/common/settings.hpp"
#include "model/device/timed_pipeline.hpp"

namespace ochre::model {
namespace {

/// How far the timed pipeline may run ahead of the SystemC kernel.
constexpr Cycle kQuantumCycles = 4096;

constexpr std::uint32_t kLeastRingWords = 16;

const Options& checked(const Options& options) {
    if (const auto problem = config_problem(options.config)) {
        throw std::invalid_argument(*problem);
    }
    return options;
}

}  // namespace

Chip::Chip(const Options& options, HostMemory& host)
    : options_(checked(options)),
      host_(host),
      pages_((std::size_t{options.config.memory.size_mib} << 20) + DeviceMemory::kSlackBytes),
      recorder_(options.observer, DeviceMemory(pages_), counts_, [this] { return pipeline_->report(); }) {
    reset(0);
    if (options.mode == Mode::kFunctional) {
        return;
    }
    if (options.vcd != nullptr) {
        // Until the first frame wanted is known to have begun, the window lies beyond any change.
        const Range cycles{options.vcd_frames.begin == 0 ? options.vcd_cycles.begin : kNever, options.vcd_cycles.end};
        waveform_ = std::make_unique<Waveform>(*options.vcd, cycles, options.vcd_blocks);
    }
    pipeline_ = std::make_unique<TimedPipeline>(
        options_.config, waveform_.get(), work_, [this] { return !draining_ && datapath_->run_front(); },
        [this] { datapath_->run_back(); }, [this](Control token, Cycle cycle) { on_event(token, cycle); });
    if (options.observer != nullptr) {
        pipeline_->rasterizer.watch_cost([this](Cycle cycles) { datapath_->detail().charge(cycles); });
    }
    if (options.first_timed_frame <= 1) {
        start_timing();
    }
}

Chip::~Chip() = default;

std::optional<std::uint32_t> Chip::read(std::uint32_t address, Cycle cycle) const {
    switch (address) {
        case hw::host::kId:
            return hw::kChipId;
        case hw::host::kMemoryBytes:
            return options_.config.memory.size_mib << 20;
        case hw::host::kStatus:
            return hw::host::Status{busy_, fault_.code}.pack();
        case hw::host::kRingBase:
            return ring_.base;
        case hw::host::kRingWords:
            return ring_.words;
        case hw::host::kRingWrite:
            return ring_.write;
        case hw::host::kRingRead:
            return timed_ ? pipeline_->cmdproc.ring_position() & (ring_.words - 1) : datapath_->decoder().ring_read();
        case hw::host::kFenceDone:
            return fence_done_;
        case hw::host::kInterruptStatus:
            return interrupt_status_;
        case hw::host::kInterruptEnable:
            return interrupt_enable_;
        case hw::host::kFaultAddress:
            return fault_.address;
        case hw::host::kCyclesLow:
        case hw::host::kCyclesHigh:
            return static_cast<std::uint32_t>((timed_ ? cycle : 0) >> (address == hw::host::kCyclesLow ? 0 : 32));
        default:
            return std::nullopt;
    }
}

bool Chip::write(std::uint32_t address, std::uint32_t value, Cycle cycle) {
    switch (address) {
        case hw::host::kControl:
            if (hw::host::Control::unpack(value).reset) {
                reset(cycle);
            }
            return true;
        case hw::host::kRingBase:
            ring_.base = value & ~(hw::kLineBytes - 1);
            return true;
        case hw::host::kRingWords:
            restart_ring(value < kLeastRingWords ? 0 : std::bit_floor(value), cycle);
            return true;
        case hw::host::kRingWrite:
            if (ring_.words != 0) {
                const std::uint32_t new_words = (value - ring_.write) & (ring_.words - 1);
                ring_.write = value & (ring_.words - 1);
                busy_ = fault_.code == hw::Fault::kNone;
                if (timed_) {
                    pipeline_->cmdproc.doorbell(new_words, std::max(cycle, now_));
                }
            }
            return true;
        case hw::host::kInterruptStatus:
            interrupt_status_ &= ~value;
            return true;
        case hw::host::kInterruptEnable:
            interrupt_enable_ = hw::host::InterruptStatus::unpack(value).pack();
            return true;
        default:
            return false;
    }
}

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
    if (timed_) {
        pipeline_->cmdproc.restart(0, std::max(cycle, now_));
    }
}

void Chip::reset(Cycle cycle) {
    drain();
    const bool watched = datapath_ != nullptr && datapath_->detail().active();
    datapath_ = std::make_unique<Datapath>(options_.config, ring_, host_, DeviceMemory(pages_),
                                           static_cast<ControlSink&>(*this), counts_);
    ring_ = {};
    restart_ring(0, cycle);
    recorder_.reset_display();
    fence_done_ = interrupt_status_ = interrupt_enable_ = 0;
    fault_ = {};
    if (timed_) {
        datapath_->record_to(work_);
        pipeline_->display.show({}, std::max(cycle, now_));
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
    pipeline_->cmdproc.doorbell((ring_.write - decoder.ring_read()) & (ring_.words - 1), now_);
    pipeline_->display.show(recorder_.shown(), now_);
    open_waveform_window();
}

/// Called as each frame begins.
void Chip::open_waveform_window() {
    if (waveform_ == nullptr) {
        return;
    }
    Range& window = waveform_->window();
    if (window.begin == kNever && recorder_.frames_ended() >= options_.vcd_frames.begin) {
        window.begin = std::max(options_.vcd_cycles.begin, frame_start_);
    }
    if (recorder_.frames_ended() >= options_.vcd_frames.end) {
        window.end = std::min(window.end, frame_start_);
    }
}

void Chip::finish_fence(std::uint32_t value) {
    fence_done_ = value;
    interrupt_status_ |= hw::host::InterruptStatus{.fence = true}.pack();
    fence_passed_ = true;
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
    } else {
        frame_start_ = cycle + 1;
        recorder_.swap_retired(datapath_->detail(), frame_start_);
        open_waveform_window();
    }
}

void Chip::run_functional() {
    for (fence_passed_ = false; busy_ && !fence_passed_;) {
        busy_ = datapath_->run_back() || (!draining_ && datapath_->run_front());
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
    busy_ = !pipeline_->idle();
}

void Chip::run() {
    timed_ ? run_timed() : run_functional();
    // A fault is told once the work before it is done.
    if (!busy_ && fault_.code != datapath_->decoder().fault().code) {
        fault_ = datapath_->decoder().fault();
        interrupt_status_ |= hw::host::InterruptStatus{.fault = true}.pack();
    }
}

Stats Chip::finish() {
    if (waveform_ != nullptr) {
        waveform_->finish(now_);
    }
    return recorder_.totals(now_);
}

}  // namespace ochre::model
