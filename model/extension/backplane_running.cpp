// How extensions are joined to the pipeline, and run with it.
#include <fmt/core.h>

#include "model/extension/backplane.hpp"
#include "model/stats/meter.hpp"

namespace ochre::model {

bool ChipBackplane::is_twin(std::string_view block) const {
    const auto owner = owners_.find(block);
    return owner != owners_.end() && owner->second == twin_extension_;
}

bool ChipBackplane::has_taps() const { return !lanes_.empty(); }

bool ChipBackplane::cuts_fragments() const {
    return twin_ != nullptr || is_replaced("rasterizer") || is_replaced("texture") || is_replaced("rop") ||
           !changes_[kQuads].inserted_block.empty() || !changes_[kShaded].inserted_block.empty();
}

void ChipBackplane::connect(TimedPipeline& pipeline) {
    pipeline_ = &pipeline;
    for (const auto& [block, owner] : owners_) {
        if (owner == twin_extension_) {
            continue;
        }
        pipeline.scheduler.remove(block);
        if (inside_.waveform != nullptr) {
            inside_.waveform->drop_all_but(block, "out_level");
        }
    }
    instruments_.connect(pipeline.scheduler);
    connect_lanes();
    if (is_replaced("rasterizer")) {
        count_fragments();
    }
    if (policy_ != nullptr) {
        pipeline.first_pipe().texture.set_policy(*policy_);
    }
    if (twin_ != nullptr) {
        twin_->connect(pipeline);
    }
    if (!clocked_.empty()) {
        pipeline.scheduler.add(*this);  // Last, so that the model's agents have acted by the time it ends a cycle.
    }
    totals(0);  // Refuses figures whose names clash now, and not at the first frame.
}

void ChipBackplane::connect_lanes() {
    for (std::uint32_t i = 0; i < routes_.size(); ++i) {
        Route& route = routes_[i];
        if (route.first == nullptr) {
            continue;
        }
        if (is_twin(info(static_cast<Channel>(i)).from)) {
            route.first->never_fill();
        }
        route.first->watchers = std::move(route.watchers);
        if (i < kBoundaries) {
            connect_boundary(static_cast<Channel>(i));
        } else if (i == kReleased) {
            route.first->connect(pipeline_->released());
        } else if (i < kLookups) {
            route.first->connect(pipeline_->ports()[i - kFirstPort]);
        } else {
            route.first->connect(pipeline_->first_pipe().lookups);
            inside_.work.pipes[0].texture.on_lookup = [this](hw::TexturePalette palette, Footprint texels,
                                                             std::uint32_t needed) {
                for (Words& corner : texels) {
                    corner = look_up(inside_.memory, palette, corner);
                }
                const auto entries = std::bit_cast<std::array<std::uint32_t, 16>>(texels);
                routes_[kLookups].first->note(lookup_record(needed, entries.data()));
            };
        }
    }
    for (std::size_t port = 0; port < kPorts; ++port) {
        if (answers_[port] != nullptr) {
            answers_[port]->connect(pipeline_->ports()[port].answers);
        }
    }
}

void ChipBackplane::connect_boundary(Channel channel) {
    Lane& first = *routes_[channel].first;
    Lane& last = *routes_[channel].last;
    Boundary& boundary = *pipeline_->boundaries()[channel];
    first.connect(boundary.from_sender());
    if (&last != &first) {
        last.connect(boundary.to_receiver());
    }
    // The last boundary always leads to the arithmetic, since that is where frames are taken.
    const bool to_model = !is_replaced(info(channel).to);
    const bool to_arithmetic = to_model || channel == kRetired;
    taps_.tap(
        channel, [&first](const Record& record) { first.note(record); }, to_arithmetic && &last == &first);
    if (to_arithmetic) {
        last.on_send.emplace_back([this, channel](const Record& record) { taps_.deliver(channel, record); });
    }
    // The model's ROP leaves the model's display a queue of the tokens themselves.
    WorkQueue<Control>& retired = inside_.work.retired;
    if (channel == kRetired && to_model) {
        last.on_send.emplace_back([&retired](const Record& record) { retired.push({record[0], record[1]}); });
    } else if (channel == kRetired && !is_replaced("rop")) {
        last.watchers.emplace_back([&retired](Cycle, Cycle, const Record&) { retired.pop(); });
    }
}

/// The run's totals need what the model's rasterizer would have counted.
void ChipBackplane::count_fragments() {
    RasterCounts& counts = inside_.counts.rasterizer;
    routes_[kPrimitives].last->watchers.emplace_back([&counts](Cycle, Cycle, const Record& record) {
        counts.primitives += control_in(kPrimitives, record) || primitive_in(record).image ? 0 : 1;
    });
    routes_[kQuads].first->on_send.emplace_back([&counts](const Record& record) {
        if (!control_in(kQuads, record)) {
            count_quad(counts, shaded_quad(record).header);
        }
    });
}

void ChipBackplane::act(Cycle now) {
    for (extension::Extension* extension : clocked_) {
        extension->clock(now);
    }
    cycle_ = now + 1;
}

void ChipBackplane::wake(Cycle now) {
    if (twin_ == nullptr) {  // A twin may hold the display, which never rests.
        cycle_ = std::max(cycle_, now);
    }
}

bool ChipBackplane::idle() const { return std::ranges::all_of(extensions_, &extension::Extension::idle); }

void ChipBackplane::reset() { std::ranges::for_each(extensions_, &extension::Extension::reset); }

void ChipBackplane::wait_for_middle(Cycle now) { wait_until(edge_clock().middle_of(now)); }

void ChipBackplane::wait_for_end(Cycle now) { wait_until(edge_clock().start_of(now + 1)); }

const CoreClock& ChipBackplane::edge_clock() {
    if (!clock_ && !clock_.emplace(config().core.clock_mhz).resolves_edges()) {
        throw std::invalid_argument(fmt::format("a clock of {} MHz needs a finer time resolution than {}",
                                                config().core.clock_mhz,
                                                sc_core::sc_get_time_resolution().to_string()));
    }
    return *clock_;
}

/// Some time always passes, so that signals settle. A chip that runs outside the kernel starts it.
void ChipBackplane::wait_until(const sc_core::sc_time& time) {
    const sc_core::sc_time left = std::max(CoreClock::until(time), sc_core::sc_get_time_resolution());
    in_thread_process() ? sc_core::wait(left) : sc_core::sc_start(left);
}

Stats ChipBackplane::totals(Cycle now) const {
    Stats totals = running_totals(now, inside_.counts, pipeline_->report());
    for (BlockStats& block : totals.blocks) {
        if (is_replaced(block.name) && !is_twin(block.name)) {
            std::erase_if(block.queues, [](const QueueStats& queue) { return queue.name != "out"; });
            block = {.name = block.name, .queues = block.queues, .in_extension = true};
        }
    }
    if (twin_ != nullptr) {
        twin_->report(totals.blocks);
    }
    for (std::size_t i = 0; i < changes_.size(); ++i) {
        if (const std::string_view block = changes_[i].inserted_block; !block.empty()) {
            block_named(totals.blocks, block).queues = {pipeline_->boundaries()[i]->to_receiver().stats()};
        }
    }
    instruments_.report(totals.blocks);
    return totals;
}

}  // namespace ochre::model
