// The color_conv block's timing: a token each cycle, through a pipeline that a write to its own registers drains.
#pragma once

#include "model/color_conv/converter.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

class TimedColorConv final : public TimedBlock, public Stage {
public:
    TimedColorConv(const sc_core::sc_module_name& name, Scheduler& scheduler, bool on_host, Link& in, Link& out,
                   WorkQueue<ConvertWork>& work)
        : TimedBlock(name),
          Stage(scheduler, "color_conv", "convert", &in),
          on_host_(on_host),
          in_(in),
          out_(out),
          work_(work) {}

    [[gnu::flatten]] void advance() override {
        for (; in_.has_token(*this); work_.pop()) {
            const ConvertWork token = work_.front();
            Cycle drained = 0;
            const bool own = token == ConvertWork::kOwnRegister;
            if (own ? !out_.when_pipeline_empty(*this, drained) : !out_.has_room(*this)) {
                return;
            }
            const Cycle room = own ? drained : out_.room_at();
            if (own) {
                drain_cycles_ += drained - std::min(drained, std::max(free_at(), in_.ready_at()));
            }
            const Cycle cycle = on_host_ ? skip(in_.ready_at(), room) : occupy(in_.ready_at(), 1, room);
            in_.pop(cycle);
            if (!own) {
                out_.push(cycle);
            }
            ++tokens_[static_cast<std::size_t>(token)];
        }
    }

    void report(BlockStats& stats) const override {
        stats.stages = {Stage::stats()};
        stats.queues = {out_.stats()};
        stats.counters = {
            {"attributes", "attributes", "Converted to float",
             tokens_[static_cast<std::size_t>(ConvertWork::kAttribute)]},
            {"pixels", "pixels", "Through pixel transfer", tokens_[static_cast<std::size_t>(ConvertWork::kPixel)]},
            {"drain_cycles", "cycles", "Writes to its registers waiting for its stages to empty", drain_cycles_}};
    }

private:
    bool on_host_;
    Link& in_;
    Link& out_;
    WorkQueue<ConvertWork>& work_;
    std::array<std::uint64_t, 4> tokens_{};
    std::uint64_t drain_cycles_ = 0;
};

}  // namespace ochre::model
