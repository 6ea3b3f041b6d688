// What the model's arithmetic stores for each quad that reaches the ROP.
//
// A wrong pixel would otherwise show only in the final memory, far from its cause, or not at all if it is drawn over.
// The model's own ROP works on whole batches. But only the ROP writes device memory, so its arithmetic can be run
// again, quad by quad, on a memory of its own.
#pragma once

#include "cosim/channels.hpp"
#include "model/rop/pass.hpp"

namespace ochre::cosim {

class RopResults {
public:
    explicit RopResults(std::uint32_t memory_mib)
        : pages_((std::size_t{memory_mib} << 20) + model::DeviceMemory::kSlackBytes) {}

    void reset() { state_ = {}; }

    /// Takes a record of kShaded, and calls emit(channel, record) for those of kTested and kBlended that it makes.
    template <typename Emit>
    void take(const Record& shaded, Emit emit) {
        if (const auto token = control_in(kShaded, shaded)) {
            state_.write(*token);
            if (token->address == hw::reg::kEventMark) {
                for (const Channel channel : {kTested, kBlended}) emit(channel, control_record(channel, *token));
            }
            return;
        }
        const model::ShadedQuad quad = model::shaded_quad(shaded);
        const model::DeviceMemory memory(pages_);
        model::RopPass pass(state_, memory);
        const std::uint32_t x = quad.header.x;
        const std::uint32_t y = quad.header.y;
        const auto record = [&](model::Words passing, model::Words stored) {
            return Record{0, x, y, model::mask_of(passing), stored[0], stored[1], stored[2], stored[3]};
        };
        model::Words live = model::lanes_of(quad.header.mask) & pass.alpha_test(quad.color);
        if (pass.touches_depth() && model::mask_of(live) != 0) {
            const model::Words known = live & (pass.reads_depth() ? ~0U : overwritten_depth_bits());
            const std::uint32_t address = pass.depth_address(x, y);
            bool wrote = false;
            live = pass.depth_and_stencil(address, live, quad.depth, quad.color, wrote);
            emit(kTested, record(live, known & memory.load_quad(address, hw::bytes_log2(state_.depth.format))));
        }
        for (std::uint32_t target = 0; target < pass.targets() && model::mask_of(live) != 0; ++target) {
            const std::uint32_t address = state_.color_base[target] + pass.color_offset(x, y);
            pass.write_color(address, quad.header, live, quad.color);
            emit(kBlended, record(live, live & memory.load_quad(address, hw::bytes_log2(state_.color.format))));
        }
    }

private:
    /// When a line is not fetched, the RTL knows only these.
    std::uint32_t overwritten_depth_bits() const {
        return (state_.depth.enable && state_.depth.write ? model::kMaxDepth : 0) |
               (state_.stencil.enable ? ~std::uint32_t{model::kMaxDepth} : 0);
    }

    model::MappedPages pages_;
    model::RopState state_;
};

}  // namespace ochre::cosim
