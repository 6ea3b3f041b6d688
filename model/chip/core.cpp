#include "model/chip/core.hpp"

#include <fmt/core.h>

#include "model/check/fault_report.hpp"
#include "model/common/settings.hpp"
#include "model/extension/backplane.hpp"
#include "model/pipeline/checkers.hpp"
#include "model/pipeline/timed_pipeline.hpp"
#include "model/stats/time_budget.hpp"
#include "spec/tables.hpp"

namespace ochre::model {
namespace {

/// The longest run, and the length of the observer's samples.
constexpr Cycle kQuantumCycles = 4096;

/// Of the decoder, with a second thread: enough to make waking that rare.
constexpr std::size_t kStepsAhead = 8192;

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
    if (options.check && quad_pipes(options.config) > 1) {
        throw std::invalid_argument("the checking mode follows one quad pipe; set core.pixel_pipes to 4 or less");
    }
    if (!options.extensions.empty() && options.mode != Mode::kTimed) {
        throw std::invalid_argument("extensions run only in timed mode");
    }
    return options;
}

std::string_view block_of(hw::host::InjectStall stall) {
    const auto number = static_cast<std::size_t>(stall.block);
    return number < hw::tables::kStalledBlockNames.size() ? hw::tables::kStalledBlockNames[number] : "";
}

}  // namespace

Core::Core(const Options& options, Host& host)
    : options_(checked(options)),
      host_(host),
      pages_((std::size_t{options.config.memory.size_mib} << 20) + DeviceMemory::kSlackBytes),
      feed_(options.observer, DeviceMemory(pages_), counts_, [this](Cycle now) { return timed_totals(now); }),
      watchdog_(options.config) {
    pages_.prefer_huge_pages();
    if (options.pixel) {
        feed_.report_from(watch_.emplace(DeviceMemory(pages_), *options.pixel));
    }
    if (options.check) {
        checkers_ =
            std::make_unique<Checkers>(*options.observer, host.backdoor(), DeviceMemory(pages_), work_, counts_);
    }
    if (options.mode == Mode::kTimed) {
        build_pipeline();
    }
    build_datapath();
    // The tokens of a stream that is tapped wait for their cycles, so no frame can run without time.
    if (pipeline_ != nullptr && (options.first_timed_frame <= 1 || backplane_->has_taps())) {
        start_timing();
    }
}

Core::~Core() = default;

void Core::build_pipeline() {
    if (options_.vcd != nullptr) {
        const Window window(options_.vcd_cycles, options_.vcd_frames);
        waveform_ = std::make_unique<Waveform>(*options_.vcd, window, options_.vcd_blocks);
    }
    const auto event = [this](Control token, Cycle cycle) { on_event(token, cycle); };
    const auto fault = [this] { return datapath_->decoder().fault(); };
    backplane_ =
        std::make_unique<ChipBackplane>(ChipBackplane::Inside{options_.config, work_, counts_, ring_, host_,
                                                              DeviceMemory(pages_), waveform_.get(), event, fault},
                                        options_.extensions);
    if (backplane_->has_taps() && (options_.check || options_.pixel)) {
        throw std::invalid_argument("the checking mode and a pixel's history need the model's own blocks and streams");
    }
    if (backplane_->cuts_fragments()) {
        feed_.leave_out_draws();
    }
    pipeline_ = std::make_unique<TimedPipeline>(
        options_.config, options_.platform_delays, backplane_->changes(),
        TimedPipeline::Wiring{waveform_.get(), work_, ring_, host_, [this] { return decode(); },
                              [this] { rasterize(); }, event,
                              [this](const HostWrite& write, Host::Written written) { on_written(write, written); }});
    backplane_->connect(*pipeline_);
    if (!backplane_->has_taps() && backplane_->twin() == nullptr) {
        budget_ = std::make_unique<TimeBudget>(options_.config, pipeline_->scheduler);
    }
    if (const auto block = waveform_ ? waveform_->unknown_block() : std::nullopt) {
        throw std::invalid_argument(
            fmt::format("the waveform is limited to '{}', which is no block of this chip", *block));
    }
}

void Core::build_datapath() {
    // With the platform's delays, the timed blocks make the real reads.
    HostMemory& commands = options_.platform_delays && pipeline_ != nullptr ? host_.backdoor() : host_;
    const auto refused = [this](const HostWrite& write) { on_refused(write); };
    datapath_ = std::make_unique<Datapath>(
        options_.config, Datapath::Wiring{ring_, commands, DeviceMemory(pages_), *this, refused, counts_, feed_.maps(),
                                          backplane_ != nullptr ? &backplane_->taps() : nullptr, checkers_.get(),
                                          datapath_.get(), is_threaded()});
    if (watch_) {
        datapath_->report_to(*watch_);
    }
    if (timed_ || checkers_) {
        record_work();
    }
}

void Core::record_work() {
    datapath_->record_to(work_, timed_);
    if (timed_ && budget_) {
        datapath_->decoder().tally_to(budget_->stretches());
    }
}

void Core::start_timing() {
    const Decoder& decoder = datapath_->decoder();
    timed_ = true;
    record_work();
    feed_.start_timing();
    pipeline_->cmdproc.restart(decoder.ring_read(), now_);
    pipeline_->cmdproc.start_indirect(decoder.indirect_address(), decoder.indirect_left(), now_);
    if (busy_) {
        pipeline_->cmdproc.doorbell((ring_.write - decoder.ring_read()) & (ring_.words - 1), now_);
    }
    pipeline_->display->show(feed_.shown(), now_);
    begin_frame();
}

void Core::begin_frame() {
    for (std::size_t pipe = 0; pipe < pipeline_->pipes.size(); ++pipe) {
        TimedRasterizer& rasterizer = pipeline_->pipes[pipe].rasterizer;
        rasterizer.watch_cost({});
        if (feed_.maps().active()) {
            rasterizer.watch_cost([this, &headers = work_.pipes[pipe].detail](Cycle cycles) {
                feed_.maps().add(headers.front(), cycles);
                headers.pop();
            });
        }
    }
    if (waveform_ != nullptr) {
        waveform_->window().begin_frame(feed_.frames_ended(), frame_start_);
    }
}

Stats Core::timed_totals(Cycle now) const {
    Stats totals = backplane_->totals(now);
    if (budget_) {
        totals.time = budget_->parts();
    }
    return totals;
}

void Core::settle_budget(Cycle now) {
    if (budget_) {
        budget_->settle(now);
    }
}

bool Core::tells_draws() const { return backplane_ != nullptr && !backplane_->cuts_fragments(); }

CommandChecker* Core::command_checker() { return checkers_ ? &checkers_->commands : nullptr; }

bool Core::can_stall(hw::host::InjectStall stall) const { return timed_ && pipeline_->scheduler.runs(block_of(stall)); }

bool Core::obey(const Order& order) {
    using Kind = Order::Kind;
    if (order.kind == Kind::kReset || order.kind == Kind::kRewind) {
        return restart(order);
    }
    ring_ = order.ring;
    if (order.kind == Kind::kStall) {
        const auto stall = hw::host::InjectStall::unpack(order.value);
        Scheduler& scheduler = pipeline_->scheduler;
        stall.hang ? scheduler.freeze(block_of(stall)) : scheduler.stall(block_of(stall), stall.cycles);
    } else if (const Cycle cycle = time_write(order); order.kind == Kind::kDoorbell) {
        doorbell(order.value, cycle);
    }
    return true;
}

/// The registers take one order in a cycle. What the host sets up before its first doorbell takes no time.
Cycle Core::time_write(const Order& order) {
    const Cycle cycle = std::max({order.cycle, now_, next_write_.value_or(0)});
    if (timed_ && (next_write_ || order.kind == Order::Kind::kDoorbell)) {
        next_write_ = cycle + 1;
    }
    if (timed_ && backplane_->twin() != nullptr) {
        backplane_->twin()->host_writes(order.write, next_write_ ? std::optional(cycle) : std::nullopt);
    }
    return cycle;
}

void Core::overhear(HostRegisterWrite write) {
    if (timed_ && backplane_->twin() != nullptr) {
        backplane_->twin()->host_writes(write, std::nullopt);
    }
}

bool Core::restart(const Order& order) {
    const bool resets = order.kind == Order::Kind::kReset;
    if (!draining_) {
        time_write(order);
        begin_drain(resets);
    }
    if (busy_) {
        return false;
    }
    draining_ = false;
    ring_ = order.ring;
    Cycle last_old_cycle = now_;
    if (next_write_) {
        const Cycle drained = std::max(*next_write_ - 1, now_);
        next_write_ = drained + structure::kRestartCycles;
        last_old_cycle = *next_write_ - 1;
        if (backplane_->twin() != nullptr) {
            backplane_->twin()->drained(drained);
        }
    }
    resets ? reset(last_old_cycle) : rewind(last_old_cycle);
    return true;
}

void Core::begin_drain(bool for_reset) {
    draining_ = true;
    if (timed_ && for_reset) {
        pipeline_->scheduler.thaw();
        pipeline_->writes.set_dropping(true);
        busy_ = !idle();
        watchdog_.restart(now_);
    }
}

void Core::rewind(Cycle cycle) {
    datapath_->decoder().rewind();
    if (timed_) {
        pipeline_->ring_reader->rewind(cycle);
    }
}

void Core::reset(Cycle cycle) {
    build_datapath();
    rewind(cycle);
    feed_.reset_display();
    fault_ = {};
    last_fence_.reset();
    report_address_ = 0;
    if (timed_) {
        pipeline_->writes.set_dropping(false);
        pipeline_->display->reset(cycle);
        backplane_->reset();
    }
}

void Core::doorbell(std::uint32_t new_words, Cycle cycle) {
    if (timed_) {
        if (!busy_) {
            backplane_->wake(cycle);
        }
        watchdog_.restart(std::max(watchdog_.last_progress(), cycle));
        pipeline_->ring_reader->doorbell(new_words, cycle);
    }
    busy_ = fault_.code == hw::Fault::kNone;
}

Results Core::run(Cycle until) {
    if (busy_) {
        timed_ ? run_timed(until) : run_functional();
    }
    // A fault is told once the work before it is done.
    if (!busy_) {
        raise(datapath_->decoder().fault());
        raise(timed_ ? pipeline_->ring_reader->fault() : FaultRecord{});
    }
    return {std::exchange(fences_, {}), fault_, ring_read(), busy_};
}

bool Core::decode() { return (!draining_ || datapath_->decoder().must_go_on()) && datapath_->run_front(); }

bool Core::is_threaded() const {
    return options_.threads > 1 && options_.mode == Mode::kTimed && options_.extensions.empty() && !options_.check &&
           !options_.pixel;
}

/// A second thread needs work in hand, so the decoder then goes further ahead, but never past a sync that is still to
/// be timed.
void Core::rasterize() {
    WorkQueue<DecodeWork>& decoded = work_.cmdproc;
    if (is_threaded() && decoded.size() < kStepsAhead / 2) {
        while (decoded.size() < kStepsAhead && (decoded.empty() || !decoded.back().syncs()) && decode()) {
        }
    }
    datapath_->run_back();
}

void Core::run_functional() {
    while (busy_ && fences_.empty()) {
        busy_ = datapath_->run_back() || decode();
        if (checkers_) {
            work_.clear();  // Only the checkers wanted it.
        }
        if (pipeline_ != nullptr && feed_.frames_ended() + 1 >= options_.first_timed_frame) {
            return start_timing();
        }
    }
}

void Core::run_timed(Cycle until) {
    Scheduler& scheduler = pipeline_->scheduler;
    const Cycle quantum_end = (now_ / kQuantumCycles + 1) * kQuantumCycles;
    const Cycle limit = std::clamp(until, now_ + 1, quantum_end);
    pipeline_->cmdproc.forget_before(now_);
    pipeline_->cmdproc.set_horizon(limit);
    scheduler.run_until(limit);
    now_ = std::min(scheduler.now() + 1, limit);
    if (now_ == quantum_end) {
        settle_budget(now_);
        feed_.sample(now_);
    }
    if (waveform_ != nullptr && waveform_->wants_flush()) {
        waveform_->flush(scheduler.settled_before());
    }
    busy_ = !idle();
    if (watchdog_.barks(scheduler, now_, busy_)) {
        stop_as_hung();
    }
}

bool Core::idle() const { return pipeline_->idle(now_) && backplane_->idle(); }

std::uint32_t Core::ring_read() const {
    return timed_ ? pipeline_->ring_reader->ring_position(now_) & (ring_.words - 1) : datapath_->decoder().ring_read();
}

void Core::stop_as_hung() {
    busy_ = false;
    raise({hw::Fault::kHang, ring_.base + 4 * ring_read()});
    if (options_.observer != nullptr) {
        options_.observer->warning(fmt::format("watchdog: nothing has moved since cycle {}; the work is stuck in {}",
                                               watchdog_.last_progress(), pipeline_->scheduler.stuck_queue()));
    }
}

void Core::raise(FaultRecord fault) {
    if (fault_.code == hw::Fault::kNone && fault.code != hw::Fault::kNone) {
        fault_ = fault;
        if (options_.observer != nullptr) {
            options_.observer->fault(explain_fault(fault, ring_, host_.backdoor(), DeviceMemory(pages_).size()));
        }
    }
}

void Core::control(Control token) {
    feed_.computed(token);
    if (!timed_ && token.address == hw::reg::kEventFence) {
        pass_fence(token.value);
    } else if (!timed_) {
        report(token, now_);
    }
}

void Core::on_event(Control token, Cycle cycle) {
    if (budget_ && ends_stretch(token.address)) {
        budget_->retire(cycle + 1);
    }
    if (token.address == hw::reg::kEventFence) {
        pass_fence(token.value);
        pipeline_->scheduler.pause();
    } else if (token.address == hw::reg::kEventMark) {
        feed_.mark_retired(token.value, cycle + 1);
    } else if (token.address == hw::reg::kEventSwap) {
        frame_start_ = cycle + 1;
        settle_budget(frame_start_);
        feed_.swap_retired(frame_start_);
        begin_frame();
    } else {
        report(token, cycle);
    }
}

/// A count is written as its token leaves the pipeline, and so before any later fence passes. Ignores other tokens.
void Core::report(Control token, Cycle cycle) {
    if (token.address == hw::reg::kReportAddress) {
        report_address_ = token.value & ~3U;
    } else if (token.address == hw::reg::kReportSamples) {
        const HostWrite write{.address = report_address_, .words = {token.value}, .fences_before = fences_retired_};
        if (timed_) {
            pipeline_->host_bus.post_word();
            pipeline_->writes.make(write, cycle);
        } else {
            on_written(write, {host_.write(write.address, write.words), cycle});
        }
    }
}

/// The decoder waits for each line of a download, but not for geometry's writes or for reports.
void Core::on_written(const HostWrite& write, Host::Written written) {
    if (write.download) {
        datapath_->decoder().finish_download_line(written.accepted);
        pipeline_->cmdproc.finish_write(written.done);
    } else if (!written.accepted) {
        on_refused(write);
    }
}

void Core::on_refused(const HostWrite& write) {
    datapath_->decoder().hear_of_refused_write(write.address);
    last_fence_ = std::min(write.fences_before, last_fence_.value_or(write.fences_before));
}

void Core::pass_fence(std::uint32_t value) {
    ++fences_retired_;
    if (!last_fence_ || fences_retired_ <= *last_fence_) {
        fences_.push_back(value);
    }
}

Stats Core::finish() {
    if (waveform_ != nullptr) {
        waveform_->finish(now_);
    }
    settle_budget(now_);
    return feed_.totals(now_);
}

}  // namespace ochre::model
