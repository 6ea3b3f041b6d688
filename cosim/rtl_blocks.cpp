#include "cosim/rtl_blocks.hpp"

#include <fmt/core.h>

#include "cosim/host_port.hpp"
#include "cosim/memory_port.hpp"
#include "cosim/packing.hpp"
#include "cosim/rtl_error.hpp"

namespace ochre::cosim {
namespace {

using model::kLineBits;

constexpr ChannelSet kStreams = bit(kLookups) - 1;
constexpr std::uint32_t kDisplayStage = 15;

ChannelSet channels(std::uint32_t blocks, std::string_view ChannelInfo::*end) {
    ChannelSet mask = 0;
    for (std::uint32_t i = 0; i < kChannels; ++i) {
        mask |= has_block(blocks, info(static_cast<Channel>(i)).*end) ? bit(i) : 0;
    }
    return mask;
}

// The harness has the ports' lines side by side, each in less than a word and with a word after the last.
std::uint32_t line_in(const std::uint32_t* lines, std::uint32_t port) {
    const std::uint32_t low = port * kLineBits;
    return model::load<std::uint64_t>(lines + low / 32) >> low % 32 & (bit(kLineBits) - 1);
}

void set_line(std::uint32_t* lines, std::uint32_t port, std::uint32_t line) {
    const std::uint32_t low = port * kLineBits;
    const std::uint64_t change = std::uint64_t{line_in(lines, port) ^ line} << low % 32;
    model::store(lines + low / 32, model::load<std::uint64_t>(lines + low / 32) ^ change);
}

/// The name starts with the block's instance, "u_rop.", unless the assertion is the top level's own.
[[noreturn]] void throw_assertion(const std::string& name, Cycle now) {
    const std::string block = name.starts_with("u_") ? name.substr(2, name.find('.') - 2) : "the top level";
    throw RtlError(block, now, "assertion " + name);
}

}  // namespace

ChannelSet channels_from(std::uint32_t blocks) { return channels(blocks, &ChannelInfo::from); }

RtlBlocks::RtlBlocks(MakeHarness make, std::uint32_t blocks, Monitor monitor, std::uint32_t stall_seed)
    : monitor_(std::move(monitor)),
      from_rtl_(channels_from(blocks)),
      to_rtl_(channels(blocks, &ChannelInfo::to)),
      harness_(make()),
      pins_(harness_->pins()),
      blocks_(blocks),
      has_cmdproc_(has_block(blocks, "cmdproc")),
      has_display_(has_block(blocks, "display")),
      stalls_(stall_seed) {}

RtlBlocks::~RtlBlocks() = default;

void RtlBlocks::attach(extension::Backplane& chip) {
    chip_ = &dynamic_cast<model::ChipBackplane&>(chip);
    chip_->add_twin(*this);
    take_places();
    // The model's tokens are heard of when they are taken, by when the cycle of their offer may have been written.
    each(chip_->inside().waveform != nullptr ? kWatchable & ~from_rtl_ : 0, [&](Channel channel) {
        chip.watch(info(channel).name, [this, channel](Cycle /*offered*/, Cycle taken, const Record& record) {
            probes_[channel].show(0, taken, record);
        });
    });
}

void RtlBlocks::take_places() {
    each(to_rtl_ & (bit(kFirstPort) - 1), [&](Channel in) {
        const extension::Streams streams = chip_->replace(info(in).to);
        inputs_[in] = &streams.in;
        outputs_[(in + 1) % kFirstPort] = &streams.out;  // These channels form a ring.
    });
    each((from_rtl_ ^ to_rtl_) & kStreams & ~(bit(kFirstPort) - 1), [&](Channel port) {
        if ((from_rtl_ & bit(port)) != 0) {
            outputs_[port] = &chip_->memory_port(info(port).name).out;
        } else {
            inputs_[port] = &chip_->serve_port(port).in;
        }
    });
}

void RtlBlocks::show_channels(model::Waveform& waveform) {
    traced_cycles_ = &waveform.window();
    each(bit(kChannels) - 1, [&](Channel channel) {
        probes_.emplace_back(waveform, channel, info(channel).from, std::vector{std::string(info(channel).name) + "_"});
    });
    monitor_ = [this](Channel channel, Cycle cycle, const Record& record) { probes_[channel].show(0, cycle, record); };
}

void RtlBlocks::connect(model::TimedPipeline& pipeline) {
    const model::ChipBackplane::Inside& inside = chip_->inside();
    pipeline_ = &pipeline;
    if (has_cmdproc_) pipeline.ring_reader = this;
    constexpr std::array<std::pair<std::string_view, std::size_t>, 6> kStages{
        {{"cmdproc", 2}, {"color_conv", 1}, {"rasterizer", 2}, {"texture", 3}, {"palette_ram", 1}, {"rop", 6}}};
    for (const auto& [block, count] : kStages) {
        std::vector<model::Stage*> stages;
        if (has_block(blocks_, block)) stages = pipeline.scheduler.remove(block);
        stages.resize(count);
        stages_.insert(stages_.end(), stages.begin(), stages.end());
    }
    const bool has_memory = has_block(blocks_, "memory");
    if (has_memory) pipeline.scheduler.remove(static_cast<model::Agent&>(pipeline.first_pipe().memory));
    if (has_display_) pipeline.scheduler.remove(static_cast<model::Agent&>(*pipeline.display));
    registers_ = std::make_unique<RegisterPort>(pins_, inside.config.memory.size_mib << 20, stalls_);
    host_ = std::make_unique<HostPort>(pins_, inside, pipeline.host_bus, stalls_);
    memory_ = std::make_unique<MemoryPort>(pins_, inside.memory, pipeline, stalls_, inside.config.rop.fast_clear,
                                           (from_rtl_ & kStreams) >> kFirstPort, has_memory);

    meters_.show_in(pipeline.scheduler.waveform());
    if (trace_.out != nullptr) harness_->trace_to(*trace_.out, trace_.instances);
    if (inside.waveform != nullptr) show_channels(*inside.waveform);
    watched_ = from_rtl_ & kStreams & (monitor_ ? ~0U : ~to_rtl_ | bit(kRetired));

    const model::Config& config = inside.config;
    const Cycle period =
        config.display.refresh_hz == 0 ? 0 : config.core.clock_mhz * Cycle{1000000} / config.display.refresh_hz;
    pins_.in_rtl = blocks_;
    pins_.memory_bytes = config.memory.size_mib << 20;
    pins_.period = period;
    pins_.vsync = config.display.vsync ? 1 : 0;
    std::fill_n(pins_.lines, (model::kPorts * kLineBits + 31) / 32, 0);
    harness_->power_on();
}

Record RtlBlocks::output(Channel channel) const {
    const Pins::Outputs& out = pins_.out;
    if (channel >= kFirstPort) return {line_in(out.lines, channel - kFirstPort)};
    const auto retired = std::bit_cast<std::array<std::uint32_t, 2>>(out.retired);
    const std::array<const std::uint32_t*, kFirstPort> ports{out.raw,    out.converted,  nullptr, out.quad,
                                                             out.shaded, retired.data(), nullptr};
    return unpack(channel, ports[channel]);
}

void RtlBlocks::host_writes(model::HostRegisterWrite write, std::optional<Cycle> cycle) {
    registers_->host_writes(write, cycle);
}

void RtlBlocks::reset() { host_->reset(); }

/// To the RTL's top level, all of the model's blocks together are its geometry.
void RtlBlocks::drive_host_registers(Cycle now, const std::optional<model::Control>& retired) {
    RegisterPort::Events events{.idle = pins_.out.idle != 0 && pins_.model_idle != 0};
    const model::FaultRecord of_model = chip_->inside().fault();
    if (retired && retired->address == hw::reg::kEventFence && !host_->refused_report()) events.fence = retired->value;
    events.fault = {static_cast<hw::Fault>(pins_.model_fault >> 32), static_cast<std::uint32_t>(pins_.model_fault)};
    if (events.fault.code == hw::Fault::kNone) {
        events.fault = host_->refused_report()
                           ? of_model
                           : model::FaultRecord{static_cast<hw::Fault>(pins_.out.fault), pins_.out.fault_address};
    }
    events.ring_read = pins_.out.ring_read;
    registers_->step(now, events);
    if (registers_->clears()) display_.reset();

    const std::optional<bool> may_restart = registers_->may_restart(now);
    pins_.model_idle = (may_restart ? *may_restart : pins_.out.idle != 0 && pipeline_->idle(now)) ? 1 : 0;
    pins_.model_fault =
        host_->refused_report() ? 0 : std::uint64_t{static_cast<std::uint8_t>(of_model.code)} << 32 | of_model.address;
}

void RtlBlocks::complete_transfers(Cycle now) {
    std::uint32_t ready = 0;
    each(offered_ & from_rtl_ & ~to_rtl_, [&](Channel channel) {
        if (!outputs_[channel]->is_empty(now)) return;
        ready |= bit(channel);
        if (channel >= kFirstPort) memory_->granted(channel - kFirstPort, offers_[channel][0]);
    });
    pins_.ready = ready;
    const std::uint32_t taken = pins_.out.taken;
    each(monitor_ ? (ready | taken) & watched_ : 0, [&](Channel channel) {
        if (output(channel) != offers_[channel]) {
            throw RtlError(std::string(info(channel).from), now,
                           fmt::format("a transaction of {} changed while it waited", info(channel).name));
        }
    });
    each(taken & ~from_rtl_, [&](Channel channel) {
        inputs_[channel]->take(now);
        stalled_until_[channel] = now + 1 + stalls_.next();
    });
    offered_ &= ~(ready | taken);
}

/// The core hears of a report from the host port.
void RtlBlocks::retire(Cycle now, const std::optional<model::Control>& token) {
    display_.step(now, token);
    if (token && token->address != hw::reg::kReportAddress && token->address != hw::reg::kReportSamples) {
        chip_->inside().on_event(*token, now);
    }
}

void RtlBlocks::offer_to_rtl(Cycle cycle) {
    const std::uint32_t inward = to_rtl_ & ~from_rtl_;
    std::uint32_t load = 0;
    each(inward & ~offered_, [&](Channel channel) {
        const Record* offer = stalled_until_[channel] <= cycle ? inputs_[channel]->front(cycle) : nullptr;
        if (offer == nullptr) return;
        load |= bit(channel);
        const Record& record = offers_[channel] = *offer;
        if (channel >= kFirstPort) {
            set_line(pins_.lines, channel - kFirstPort, record[0]);
            memory_->offer_clear_values();
        } else if (channel == kRetired) {
            pins_.retired = std::uint64_t{record[0]} << 32 | record[1];
        } else if (channel != kReleased) {
            const std::array<std::uint32_t*, kRetired> ports{pins_.raw, nullptr, pins_.primitive, pins_.quad,
                                                             pins_.shaded};
            pack(channel, record, ports[channel]);
        }
    });
    offered_ |= load;
    pins_.load = load;
    pins_.valid = offered_ & inward;
}

void RtlBlocks::take_from_rtl(Cycle cycle) {
    const std::uint32_t fresh = pins_.out.valid & watched_ & ~offered_;
    each(offered_ & watched_ & ~pins_.out.valid, [&](Channel channel) {
        throw RtlError(std::string(info(channel).from), cycle,
                       fmt::format("a transaction of {} was withdrawn before it was taken", info(channel).name));
    });
    each(fresh, [&](Channel channel) {
        const Record& record = offers_[channel] = output(channel);
        if (monitor_) monitor_(channel, cycle, record);
        if ((to_rtl_ & bit(channel)) == 0) {
            outputs_[channel]->send(cycle - 1 + stalls_.next(), record);
        } else if (channel == kRetired) {
            chip_->taps().deliver(channel, record);  // For the frames, which the model's arithmetic takes.
        }
    });
    offered_ |= fresh;
    if (monitor_ && pins_.out.looked_up >> 16 != 0) {
        monitor_(kLookups, cycle, model::lookup_record(pins_.out.looked_up & 0xFFFF, pins_.out.entries));
    }
    for (const auto& [channel, words] : {std::pair{kTested, pins_.out.tested}, {kBlended, pins_.out.blended}}) {
        if (monitor_ && words[4] >> 29 != 0) monitor_(channel, cycle - 1, unpack(channel, words));
    }
}

void RtlBlocks::count(Cycle now) {
    const std::uint32_t works = pins_.out.works;
    for (std::uint32_t left = (works | pins_.out.holds) & ~bit(kDisplayStage); left != 0; left &= left - 1) {
        const int stage = std::countr_zero(left);
        stages_[stage]->occupy(now, works >> stage & 1, now);
    }
    display_lines_ += works >> kDisplayStage;
    if ((works & ~bit(kDisplayStage)) != 0) pipeline_->scheduler.note_progress();

    model::Counts& counts = chip_->inside().counts;
    if (const std::uint32_t outcomes = pins_.out.outcomes; outcomes != 0) {
        counts.rop.alpha_failed += model::lane_count(outcomes & 15);
        counts.rop.stencil_failed += model::lane_count(outcomes >> 4 & 15);
        counts.rop.depth_failed += model::lane_count(outcomes >> 8 & 15);
        counts.rop.passed += model::lane_count(outcomes >> 12 & 15);
        counts.rasterizer.idle_cycles += outcomes >> 16;
    }
    // The chip counts the quads that it is sent.
    if ((pins_.out.taken & from_rtl_ & bit(kQuads)) != 0) {
        if (const auto header = quad_header(pins_.out.quad)) model::count_quad(counts.rasterizer, *header);
    }
}

void RtlBlocks::tick(Cycle now) {
    if (!harness_->tick()) throw_assertion(harness_->failed_assertion(), now);
}

void RtlBlocks::clock(Cycle now) {
    while (registers_->sets_up()) {
        drive_host_registers(now, std::nullopt);
        tick(now);
    }
    const auto retired =
        (pins_.out.taken & bit(kRetired)) != 0 ? control_in(kRetired, offers_[kRetired]) : std::nullopt;
    drive_host_registers(now, retired);
    complete_transfers(now);
    if (has_display_) retire(now, retired);
    count(now);
    host_->step(now);
    memory_->step(now);
    pipeline_->scheduler.settle();
    cycle_ = now + 1;
    offer_to_rtl(cycle_);
    if (trace_.out != nullptr && traced_cycles_->contains(now)) harness_->dump(now);
    tick(now);
    meters_.read(now);
    memory_->after_edge(cycle_);
    take_from_rtl(cycle_);
}

bool RtlBlocks::idle() const { return pins_.out.idle != 0 && !(has_cmdproc_ && registers_->doorbell_waits()); }

std::uint32_t RtlBlocks::ring_position(Cycle /*now*/) const {
    return registers_->rewind_waits() ? 0 : pins_.out.ring_read;
}

model::FaultRecord RtlBlocks::fault() const {
    return {registers_->reset_waits() ? hw::Fault::kNone : static_cast<hw::Fault>(pins_.out.fault),
            pins_.out.fault_address};
}

std::array<std::string_view, 2> RtlBlocks::stuck_stage() const {
    const std::uint32_t stuck = pins_.out.holds & ~pins_.out.works;
    if (stuck == 0) return {};
    const model::Stage& stage = *stages_[std::bit_width(stuck) - 1];
    return {stage.block(), stage.stats().name};
}

void RtlBlocks::report(std::vector<model::BlockStats>& blocks) const {
    for (model::BlockStats& block : blocks) {
        meters_.report(block);
        block.in_rtl = has_block(blocks_, block.name);
        if (block.in_rtl && block.name == "display") block.stages.front().activity = {display_lines_, 0, 0};
    }
}

}  // namespace ochre::cosim
