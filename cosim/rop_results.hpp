// What the model's arithmetic stores for each quad that reaches the ROP.
//
// A wrong pixel would otherwise show only in the final memory, far from its cause, or not at all if it is drawn over.
// The model's own ROP works on whole batches. But only the ROP writes device memory, so its arithmetic can be run
// again, quad by quad, on a memory of its own.
#pragma once

#include <deque>

#include "cosim/channels.hpp"
#include "model/rop/fast_clear.hpp"

namespace ochre::cosim {

class RopResults {
public:
    using Emit = std::function<void(Channel, const Record&)>;

    explicit RopResults(const model::Config& config)
        : pages_((std::size_t{config.memory.size_mib} << 20) + model::DeviceMemory::kSlackBytes) {
        early_state_.depth_owner = state_.depth_owner = {config.rop.early_depth};
    }

    void reset() { early_state_ = state_ = {.depth_owner = state_.depth_owner}; }

    /// Takes a record of any channel, and emits those of kTested and kBlended that follow from it.
    void take(Channel channel, const Record& record, const Emit& emit) {
        if (channel == kShaded) {
            take_shaded(record, emit);
        } else if (channel == kQuads && state_.depth_owner.has_early_test) {
            early_records_.push_back(record);
        }
        for (; !early_records_.empty() && !awaits_handover_; early_records_.pop_front()) {
            take_early(early_records_.front(), emit);
        }
    }

private:
    static Record result(const model::ShadedQuad& quad, model::Words passing, model::Words stored) {
        return {0, quad.header.x, quad.header.y, model::mask_of(passing), stored[0], stored[1], stored[2], stored[3]};
    }

    void take_early(const Record& record, const Emit& emit) {
        const auto token = control_in(kQuads, record);
        awaits_handover_ = token && early_state_.write(*token) && early_state_.depth_owner.early;
        if (!early_state_.depth_owner.early) return;
        if (token) return depth_control(early_state_, *token, emit);
        const model::ShadedQuad quad = model::shaded_quad(record);
        test(early_state_, quad, model::lanes_of(quad.header.mask), emit);
    }

    void take_shaded(const Record& record, const Emit& emit) {
        const model::DeviceMemory memory(pages_);
        if (const auto token = control_in(kShaded, record)) {
            if (state_.write(*token) && state_.depth_owner.early) awaits_handover_ = false;
            if (!state_.depth_owner.early) depth_control(state_, *token, emit);
            if (token->address == hw::reg::kEventMark) emit(kBlended, control_record(kBlended, *token));
            if (token->address == hw::reg::kClearColor)
                model::SurfaceClear::of_color(state_, token->value).store(memory);
            return;
        }
        const model::ShadedQuad quad = model::shaded_quad(record);
        const model::RopPass pass(state_, memory);
        model::Words live = model::lanes_of(quad.header.mask) & pass.alpha_test(quad.color);
        if (!state_.depth_owner.early) live = test(state_, quad, live, emit);
        for (std::uint32_t target = 0; target < pass.targets() && model::mask_of(live) != 0; ++target) {
            const std::uint32_t address = state_.color_base[target] + pass.color_offset(quad.header.x, quad.header.y);
            pass.write_color(address, quad.header, live, quad.color);
            emit(kBlended, result(quad, live, live & memory.load_quad(address, hw::bytes_log2(state_.color.format))));
        }
    }

    /// For the test that has the depth buffer.
    void depth_control(const model::RopState& state, model::Control token, const Emit& emit) {
        if (token.address == hw::reg::kEventMark) emit(kTested, control_record(kTested, token));
        if (token.address == hw::reg::kClearColor)
            model::SurfaceClear::of_depth(state).store(model::DeviceMemory(pages_));
    }

    /// The same. Returns the lanes that pass.
    model::Words test(const model::RopState& state, const model::ShadedQuad& quad, model::Words live,
                      const Emit& emit) {
        const model::DeviceMemory memory(pages_);
        model::RopPass pass(state, memory);
        if (!pass.touches_depth() || model::mask_of(live) == 0) return live;
        // When a line is not fetched, the RTL knows only what is written.
        const std::uint32_t written = (state.depth.enable && state.depth.write ? model::kMaxDepth : 0) |
                                      (state.stencil.enable ? ~std::uint32_t{model::kMaxDepth} : 0);
        const model::Words known = live & (pass.reads_depth() ? ~0U : written);
        const std::uint32_t address = pass.depth_address(quad.header.x, quad.header.y);
        bool wrote = false;
        live = pass.depth_and_stencil(address, live, quad.depth, quad.color, wrote);
        emit(kTested, result(quad, live, known & memory.load_quad(address, hw::bytes_log2(state.depth.format))));
        return live;
    }

    model::MappedPages pages_;
    model::RopState state_;

    // The early test is sent its tokens before the depth half has had the earlier ones.
    model::RopState early_state_;
    std::deque<Record> early_records_;
    bool awaits_handover_ = false;
};

}  // namespace ochre::cosim
