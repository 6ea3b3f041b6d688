// What RopUnit::draw does, made fast for the state that most programs draw in. The tests hold the two to each other.
#include "model/rop/rop_unit.hpp"

namespace ochre::model {
namespace {

using namespace surface_flags;

/// Where the records of a batch go; nowhere if none are kept.
template <bool kKept>
class Records {
public:
    void push(SurfaceWork work) {
        if constexpr (kKept) {
            records_[count_++] = work;
        }
    }

    void add_to(WorkQueue<SurfaceWork>& queue) const { queue.append({records_.data(), count_}); }

private:
    std::array<SurfaceWork, QuadBatch::kCapacity> records_;
    std::size_t count_ = 0;
};

/// With these known, the compiler leaves out the code for all other cases.
RopState made_usual(RopState state) {
    state.alpha.enable = state.stencil.enable = state.color.logic = false;
    state.depth.format = hw::DepthFormat::kZ24s8;
    state.color.format = hw::Format::kRgba8888;
    state.color.targets = 1;
    state.color_write_mask = 0xFFFFFFFF;
    return state;
}

/// Whether the quads come in fours, each of which covers a 4x4 tile in the order of its pixels in memory.
bool is_whole_tiles(const QuadBatch& batch) {
    std::uint64_t wrong = batch.count % 4;
    for (std::uint32_t i = 0; i < batch.count && wrong == 0; i += 4) {
        const std::uint64_t corner = load<std::uint64_t>(&batch.header[i]) & quad_bits(0xFFFC, 0xFFFC, 0);
        for (std::uint32_t quad = 0; quad < 4; ++quad) {
            const std::uint64_t found = load<std::uint64_t>(&batch.header[i + quad]) & quad_bits(0xFFFF, 0xFFFF, 15);
            wrong |= found ^ (corner | tile_quad_bits(quad, 15));
        }
    }
    return wrong == 0;
}

template <bool kRecords>
class UsualDraw {
public:
    UsualDraw(const RopState& state, DeviceMemory memory, bool tests_depth, std::uint32_t blend_cycles)
        : state_(made_usual(state)),
          memory_(memory),
          pass_(state_, memory),
          tests_(tests_depth),
          writes_(tests_depth && state.depth.write),
          failed_flags_(flag_if(tests_depth, kTouches | flag_if(pass_.reads_depth(), kReads))),
          passed_flags_(failed_flags_ | kForwards | flag_if(writes_, kWrites)),
          color_flags_(kTouches | kWrites | flag_if(pass_.reads_color(), kReads)),
          color_cycles_(pass_.reads_color() ? blend_cycles : 1) {}

    void run(const QuadBatch& batch, RopCounts& counts, RopWork* work) {
        Records<kRecords> depth;
        Records<kRecords> color;
        const QuadPlaces places = pass_.places_of(batch);
        if (((failed_flags_ | color_flags_) & kReads) == 0 && is_whole_tiles(batch)) {
            overwrite_lines(batch, places, depth, color);
            counts.passed += 4 * batch.count;
        } else if (tests_) {
            draw_quads<true>(batch, places, counts, depth, color);
        } else {
            draw_quads<false>(batch, places, counts, depth, color);
        }
        if constexpr (kRecords) {
            depth.add_to(work->depth);
            color.add_to(work->color);
        }
    }

private:
    /// No test can stop a pixel, and nothing is blended, as in a clear.
    void overwrite_lines(const QuadBatch& batch, const QuadPlaces& places, Records<kRecords>& depth_work,
                         Records<kRecords>& color_work) const {
        for (std::uint32_t i = 0, count = batch.count; i < count; i += 4) {
            const std::uint32_t color_address = state_.color_base[0] + places.color_offset[i];
            std::byte* depth = memory_.at(places.depth[i]);
            std::byte* color = memory_.at(color_address);
            for (std::uint32_t quad = i; quad < i + 4; ++quad, depth += sizeof(Words), color += sizeof(Words)) {
                if (writes_) {
                    store(depth, merge(splat(kMaxDepth), load<Words>(&batch.depth[4 * quad]), load<Words>(depth)));
                }
                store(color, load<Words>(&batch.color[4 * quad]));
            }
            depth_work.push(SurfaceWork(passed_flags_ | kFourTimes, line_of(places.depth[i])));
            color_work.push(SurfaceWork(color_flags_ | kFourTimes, line_of(color_address)));
        }
    }

    template <bool kTests>
    void draw_quads(const QuadBatch& batch, const QuadPlaces& places, RopCounts& counts, Records<kRecords>& depth_work,
                    Records<kRecords>& color_work) const {
        const Words written_bits = splat(writes_ ? kMaxDepth : 0);
        for (std::size_t i = 0; i < batch.count; i += 2) {
            __builtin_prefetch(memory_.at(kTests ? places.depth[i] : state_.color_base[0] + places.color_offset[i]));
        }
        Words covered{};
        Words passed{};
        for (std::size_t i = 0, count = batch.count; i < count; ++i) {
            Words live = lanes_of(batch.header[i].mask);
            covered -= live;
            if constexpr (kTests) {
                std::byte* place = memory_.at(places.depth[i]);
                const auto stored = load<Words>(place);
                const auto depth = load<Words>(&batch.depth[4 * i]);
                live &= passes(state_.depth.func, depth, stored & kMaxDepth);
                if (mask_of(live) == 0) {
                    depth_work.push(SurfaceWork(failed_flags_, line_of(places.depth[i])));
                    continue;
                }
                store(place, merge(live & written_bits, depth, stored));
            }
            passed -= live;
            const std::uint32_t address = state_.color_base[0] + places.color_offset[i];
            pass_.write_color(address, {}, live, load<Words>(&batch.color[4 * i]));
            depth_work.push(SurfaceWork(passed_flags_, line_of(places.depth[i])));
            color_work.push(SurfaceWork(color_flags_, line_of(address), color_cycles_));
        }
        counts.passed += lane_sum(passed);
        counts.depth_failed += lane_sum(covered - passed);
    }

    const RopState state_;
    const DeviceMemory memory_;
    const RopPass pass_;
    const bool tests_;
    const bool writes_;
    const std::uint32_t failed_flags_;  ///< Of a quad's record for the depth half, if none of its pixels pass.
    const std::uint32_t passed_flags_;
    const std::uint32_t color_flags_;
    const std::uint32_t color_cycles_;
};

}  // namespace

bool RopUnit::state_is_usual() const {
    const RopState usual = made_usual(state_);
    return usual.alpha.pack() == state_.alpha.pack() && usual.stencil.pack() == state_.stencil.pack() &&
           usual.depth.pack() == state_.depth.pack() && usual.color.pack() == state_.color.pack() &&
           usual.color_write_mask == state_.color_write_mask && config_.core.pixel_pipes == 4 &&
           config_.core.fill_pipes == 4;
}

OCHRE_KERNEL void RopUnit::draw_usual(const QuadBatch& batch) {
    const bool tests = state_.depth.enable && !depth_is_early();
    if (work_ != nullptr) {
        UsualDraw<true>(state_, memory_, tests, config_.rop.blend_cycles).run(batch, counts_, work_);
    } else {
        UsualDraw<false>(state_, memory_, tests, config_.rop.blend_cycles).run(batch, counts_, work_);
    }
}

}  // namespace ochre::model
