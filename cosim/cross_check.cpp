#include "cosim/cross_check.hpp"

#include <systemc>

#include "cosim/rop_results.hpp"
#include "cosim/rtl_blocks.hpp"
#include "cosim/rtl_error.hpp"
#include "cosim/shared_host.hpp"
#include "cosim/touched_pages.hpp"
#include "model/chip/chip.hpp"
#include "model/memory/port.hpp"

namespace ochre::cosim {
namespace {

/// The model stays this many transactions ahead, so that the RTL's are compared as they come, earliest first.
constexpr std::size_t kLead = 32768;

/// The RTL hangs if it is silent for this much longer than the model ever was.
constexpr Cycle kHangCycles = 50000;

/// Which lines the display reads depends on when each swap comes. An extension may read and write any.
ChannelSet compared_channels(const CheckOptions& options) {
    const ChannelSet left_out = options.extensions.empty() ? bit(kFirstPort + std::uint32_t{model::kDisplayPort})
                                                           : bit(kTested) - bit(kFirstPort);
    return (bit(kChannels) - 1) & ~left_out;
}

/// A chip with its blocks' modules, and the cycles of its frames.
class Watched final : public sc_core::sc_module, private model::Observer {
public:
    Watched(const sc_core::sc_module_name& name, const CheckOptions& options, SharedHost& host, Side side,
            std::vector<extension::Extension*> extensions)
        : sc_module(name),
          port(host, side),
          chip({.config = options.config, .observer = this, .extensions = std::move(extensions)}, port),
          frames_(options.frames) {}

    std::uint32_t read(std::uint32_t address) const { return chip.read(address, chip.now()).value_or(0); }
    bool faulted() const { return hw::host::Status::unpack(read(hw::host::kStatus)).fault != hw::Fault::kNone; }

    SharedHost::Port port;
    model::Chip chip;
    model::Stats in_range;
    std::vector<Cycle> frame_cycles;
    std::uint64_t frames_ended = 0;
    std::function<void(std::uint64_t frame, Cycle start)> on_frame;

private:
    bool wants_image(std::uint64_t /*frame*/) override { return false; }
    void frame_image(std::uint64_t /*frame*/, model::Image /*image*/) override {}

    void frame_stats(std::uint64_t frame, const model::Stats& stats) override {
        frames_ended = frame + 1;
        frame_start_ += stats.cycles;
        if (on_frame) on_frame(frames_ended, frame_start_);
        if (frames_.contains(frame)) {
            in_range += stats;
            frame_cycles.push_back(stats.cycles);
        }
    }

    model::Range frames_;
    Cycle frame_start_ = 0;
};

}  // namespace

class CrossCheck::Pair {
public:
    explicit Pair(const CheckOptions& check)
        : options(check),
          stock(kWatchable, monitor(kModel)),
          changed(~channels_from(check.blocks), monitor(kRtl)),
          model(sc_core::sc_gen_unique_name("model"), check, host, kModel, {&stock}),
          rtl(sc_core::sc_gen_unique_name("rtl"), check, host, kRtl, changes()) {
        if (check.vcd != nullptr) vcd.emplace(*check.vcd, window, check.vcd_blocks);
        rtl.on_frame = [this](std::uint64_t frame, Cycle start) {
            window.begin_frame(frame, start);
            if (vcd) vcd->waveform.window() = window;
        };
    }

    /// Runs each chip until it is idle or, if `to_interrupt`, until its interrupt line is high.
    void run(bool to_interrupt) {
        const auto runs = [&](const Watched& side) {
            return side.chip.busy() && !(to_interrupt && side.chip.interrupt());
        };
        for (check_not_failed(); runs(model) || runs(rtl);) {
            const bool model_turn = runs(model) && (!runs(rtl) || scoreboard.waiting(kModel) < kLead);
            model_turn ? model.chip.run() : run_rtl();
            check_transactions();
            if (!model_turn) check_progress(runs(model));
            if (vcd && vcd->waveform.wants_flush()) vcd->waveform.flush(written_before());
        }
    }

    void compare_registers() {
        constexpr std::array<std::pair<std::string_view, std::uint32_t>, 5> kRegisters{
            {{"status", hw::host::kStatus},
             {"fault_address", hw::host::kFaultAddress},
             {"ring_read", hw::host::kRingRead},
             {"fence_done", hw::host::kFenceDone},
             {"interrupt_status", hw::host::kInterruptStatus}}};
        for (const auto& [name, address] : kRegisters) {
            if (model.read(address) != rtl.read(address)) {
                Difference found = here("register", address == hw::host::kFenceDone ? "display" : "cmdproc", "");
                found.field = name;
                found.model_value = model.read(address);
                found.rtl_value = rtl.read(address);
                found.text = fmt::format("host register {} is {:#x} in the model and {:#x} in the {}", name,
                                         found.model_value, found.rtl_value, options.other_name());
                fail(found);
            }
        }
    }

    void compare_memory() {
        const std::span<const std::byte> expected = stock.device_memory();
        const std::span<const std::byte> actual = changed.device_memory();
        if (const auto offset = first_difference(expected, actual)) {
            const auto address = static_cast<std::uint32_t>(*offset) & ~3U;
            Difference found = here("memory", "rop", "");
            found.mark.reset();
            found.field = fmt::format("memory[{:#x}]", address);
            found.model_value = model::load<std::uint32_t>(&expected[address]);
            found.rtl_value = model::load<std::uint32_t>(&actual[address]);
            found.text =
                fmt::format("at the end, the word at device address {:#x} is {:#x} in the model and {:#x} in the {}",
                            address, found.model_value, found.rtl_value, options.other_name());
            fail(found);
        }
        memory_bytes = expected.size();
    }

    /// A difference at the RTL's present cycle, with no transaction of the model's to set against it.
    Difference here(std::string kind, std::string_view block, std::string text) const {
        return {std::move(kind),
                std::string(block),
                std::move(text),
                rtl.chip.now(),
                {},
                scoreboard.mark_before(block),
                false};
    }

    [[noreturn]] void fail(const Difference& difference) {
        failure = difference;
        end_waveform();
        throw Mismatch(difference);
    }

    void check_not_failed() const {
        if (failure) throw Mismatch(*failure);
    }

    void end_waveform() {
        if (vcd) vcd->waveform.finish(std::max(model.chip.now(), rtl.chip.now()));
        vcd.reset();
    }

    CheckOptions options;
    const ChannelSet compared = compared_channels(options);
    SharedHost host{options.other_name()};
    Scoreboard scoreboard{options.other_name()};
    RopResults rop_results{options.config};
    model::Window window{options.vcd_cycles, options.vcd_frames};
    std::optional<SideBySide> vcd;
    Watcher stock;
    Watcher changed;
    std::unique_ptr<RtlBlocks> blocks;
    Watched model;
    Watched rtl;
    std::optional<Difference> failure;
    std::optional<std::array<model::Stats, 2>> totals;
    std::uint64_t memory_bytes = 0;
    Cycle started_at = 0;  ///< The RTL's cycle at the last doorbell that found it idle.

private:
    std::vector<extension::Extension*> changes() {
        std::vector<extension::Extension*> all = options.extensions;
        if (options.blocks != 0) {
            blocks = std::make_unique<RtlBlocks>(options.harness, options.blocks, monitor(kRtl), options.stall_seed);
            blocks->trace_inside(options.inside, &window);
            all.push_back(blocks.get());
        }
        all.push_back(&changed);
        return all;
    }

    void note(Side side, Channel channel, Cycle cycle, const Record& record) {
        if ((compared & bit(channel)) != 0) scoreboard.add(side, channel, cycle, record);
        if (vcd) vcd->show(side, channel, std::max(cycle, flushed_), record);
    }

    Monitor monitor(Side side) {
        const bool expects_results = side == kModel && has_block(options.blocks, "rop");
        return [=, this](Channel channel, Cycle cycle, const Record& record) {
            note(side, channel, cycle, record);
            if (expects_results && (channel == kQuads || channel == kShaded)) {
                rop_results.take(channel, record,
                                 [&](Channel inner, const Record& result) { note(side, inner, cycle, result); });
            }
        };
    }

    /// A token of the model's is heard of when it is taken, which can be long after it was first offered.
    Cycle written_before() {
        const Cycle now = std::min(model.chip.now(), rtl.chip.now());
        return flushed_ = now - std::min(now, kHangCycles);
    }

    void run_rtl() {
        try {
            rtl.chip.run();
        } catch (const RtlError& error) {
            if (scoreboard.failed()) fail(scoreboard.difference());
            Difference found = here("rule", error.block, error.cause);
            found.rtl_cycle = error.cycle;
            fail(found);
        }
    }

    void check_transactions() {
        if (scoreboard.failed()) {
            // A little more of the RTL tells a wrong transaction from a lost one, and fills the waveform.
            if (rtl.chip.busy()) run_rtl();
            fail(scoreboard.difference());
        }
        if (!host.difference().empty()) fail(here("host_memory", "cmdproc", host.difference()));
    }

    void check_progress(bool model_runs) {
        const model::Config& config = options.config;
        const Cycle swap_wait =
            config.display.vsync
                ? hw::kMaxSwapInterval * (config.core.clock_mhz * Cycle{1000000} / config.display.refresh_hz)
                : 0;
        const Cycle since = std::max(scoreboard.latest(kRtl), started_at);
        if (rtl.chip.busy() && rtl.chip.now() > since + scoreboard.longest_gap(kModel) + swap_wait + kHangCycles) {
            const auto [block, stage] = blocks ? blocks->stuck_stage() : std::array<std::string_view, 2>{};
            const auto awaited = scoreboard.unmatched();
            Difference found = here("hang",
                                    block.empty() && awaited ? awaited->block
                                    : block.empty()          ? "cmdproc"
                                                             : block,
                                    fmt::format("the {} hangs: it has made no transaction for {} cycles",
                                                options.other_name(), rtl.chip.now() - since));
            if (!stage.empty()) found.text += fmt::format(", and stage {} does not take its input", stage);
            found.rtl_cycle = since;
            fail(found);
        }
        if (const auto extra =
                !model_runs && scoreboard.waiting(kRtl) > 8 * kLead ? scoreboard.unmatched() : std::nullopt) {
            fail(*extra);
        }
    }

    Cycle flushed_ = 0;
};

CrossCheck::CrossCheck(const CheckOptions& options) {
    CheckOptions whole = options;
    whole.blocks = with_companions(options.blocks, options.config);
    pair_ = std::make_unique<Pair>(whole);
}

CrossCheck::~CrossCheck() = default;

std::uint32_t CrossCheck::read_register(std::uint32_t address) {
    const auto value = pair_->model.chip.read(address, pair_->model.chip.now());
    if (!value) throw hw::DeviceError(fmt::format("the device has no register to read at {:#x}", address));
    // The ring's words are free only when both chips are past them.
    if (address == hw::host::kRingRead) settle();
    return pair_->model.read(address);
}

void CrossCheck::write_register(std::uint32_t address, std::uint32_t value) {
    // These stop a chip at the next packet, which would not be the same one in both.
    if (address == hw::host::kControl || address == hw::host::kRingWords) settle();
    const bool resets = address == hw::host::kControl && hw::host::Control::unpack(value).reset;
    if (resets) pair_->rop_results.reset();
    if (!pair_->rtl.chip.busy()) pair_->started_at = pair_->rtl.chip.now();
    // An idle chip is not clocked. The pause before a reset lets the RTL's registers be read as the work left them.
    const Cycle pause = resets ? RegisterPort::kSweepCycles : 0;
    const bool exists = pair_->model.chip.write(address, value, pause);
    pair_->rtl.chip.write(address, value, pause);
    if (!exists) throw hw::DeviceError(fmt::format("the device has no register to write at {:#x}", address));
}

std::span<std::byte> CrossCheck::shared_memory() { return pair_->host.shared(); }

void CrossCheck::wait_for_interrupt() {
    Pair& pair = *pair_;
    pair.run(true);
    const bool alike = pair.model.chip.interrupt() && pair.rtl.chip.interrupt() &&
                       pair.model.read(hw::host::kFenceDone) == pair.rtl.read(hw::host::kFenceDone);
    if (!alike || pair.model.faulted() || pair.rtl.faulted()) settle();
    if (!pair.model.chip.interrupt()) {
        throw hw::DeviceError("the host waits for an interrupt, but the device has nothing left to do");
    }
}

void CrossCheck::settle() {
    Pair& pair = *pair_;
    pair.run(false);
    const bool same_fault = pair.model.read(hw::host::kStatus) == pair.rtl.read(hw::host::kStatus);
    if (const auto lone = same_fault ? pair.scoreboard.unmatched() : std::nullopt) pair.fail(*lone);
    pair.compare_registers();
    if (const std::string lone = pair.host.unmatched(); !lone.empty())
        pair.fail(pair.here("host_memory", "cmdproc", lone));
}

void CrossCheck::finish() {
    Pair& pair = *pair_;
    pair.check_not_failed();
    pair.totals = {pair.model.chip.finish(), pair.rtl.chip.finish()};
    settle();
    pair.end_waveform();
    model::store(pair.host.open_private_bytes(), hw::packet::Sync{}.header());
    write_register(hw::host::kControl, hw::host::Control{.reset = true}.pack());
    write_register(hw::host::kRingBase, SharedHost::kSharedBytes);
    write_register(hw::host::kRingWords, SharedHost::kPrivateBytes / 4);
    write_register(hw::host::kRingWrite, 1);
    settle();
    pair.compare_memory();
}

std::uint64_t CrossCheck::frames_ended() const { return pair_->rtl.frames_ended; }

Cycle CrossCheck::cycles_run() const { return pair_->rtl.chip.now(); }

void CrossCheck::end_waveform() { pair_->end_waveform(); }

CheckResult CrossCheck::result() {
    Pair& pair = *pair_;
    CheckResult result{pair.scoreboard.compared(), {}, pair.host.compared(), pair.memory_bytes};
    if (pair.blocks) {
        result.display_pixels = pair.blocks->display().pixels();
        result.whole_refreshes = pair.blocks->display().whole_refreshes();
    }
    each(pair.compared, [&](Channel channel) {
        result.channels.push_back({info(channel).name, pair.scoreboard.compared(channel)});
    });
    const model::Range& frames = pair.options.frames;
    if (frames.begin != 0 || frames.end != model::Range{}.end) {
        result.stats = {pair.model.in_range, pair.rtl.in_range};
    } else {
        result.stats = pair.totals.value_or(std::array{pair.model.chip.finish(), pair.rtl.chip.finish()});
    }
    result.frame_cycles = {pair.model.frame_cycles, pair.rtl.frame_cycles};
    return result;
}

void CrossCheck::write_waveform(std::ostream& out, const Difference& difference) const {
    pair_->scoreboard.write_waveform(out, difference);
}

}  // namespace ochre::cosim
