// The color_conv block's timing: a token each cycle, through a pipeline that a write to its own registers drains.
#pragma once

#include "model/color_conv/converter.hpp"
#include "model/timing/steps.hpp"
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
        do {
            in_.watched() || out_.watched() ? convert<true>() : convert<false>();
        } while (in_.has_token(*this) && (work_.front() == ConvertWork::kOwnRegister ? write() : out_.has_room(*this)));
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
    template <typename Steps>
    Cycle step(Steps& stage, Cycle arrival, Cycle room) const {
        return on_host_ ? stage.skip(arrival, room) : stage.occupy(arrival, 1, room);
    }

    /// The tokens that go on.
    template <bool kWatched>
    void convert() {
        Held<kWatched, Occupancy> stage(*this);
        Held<kWatched, Link> in(in_);
        Held<kWatched, Link> out(out_);
        std::size_t count = 0;
        for (const ConvertWork token : work_.first(std::min(in.size(), out.places()))) {
            if (token == ConvertWork::kOwnRegister) {
                break;
            }
            const Cycle cycle = step(stage, in.ready_at(), out.room_at());
            in.pop(cycle);
            out.push(cycle);
            ++tokens_[static_cast<std::size_t>(token)];
            ++count;
        }
        work_.pop(count);
    }

    /// Returns false if it has to wait.
    bool write() {
        Cycle drained = 0;
        if (!out_.when_pipeline_empty(*this, drained)) {
            return false;
        }
        drain_cycles_ += drained - std::min(drained, std::max(free_at(), in_.ready_at()));
        in_.pop(step(*this, in_.ready_at(), drained));
        work_.pop();
        return true;
    }

    bool on_host_;
    Link& in_;
    Link& out_;
    WorkQueue<ConvertWork>& work_;
    std::array<std::uint64_t, 4> tokens_{};
    std::uint64_t drain_cycles_ = 0;
};

}  // namespace ochre::model
