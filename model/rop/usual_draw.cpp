// What RopUnit::draw does, made fast for the state that most programs draw in. The tests hold the two to each other.
#include "model/rop/rop_unit.hpp"
#include "spec/structure.hpp"

namespace ochre::model {
namespace {

using namespace surface_flags;

/// With these known, the compiler leaves out the code for all other cases.
RopState made_usual(RopState state) {
    state.alpha.enable = state.stencil.enable = state.color.logic = false;
    state.depth.format = hw::DepthFormat::kZ24s8;
    state.color.format = hw::Format::kRgba8888;
    state.color.targets = 1;
    state.color_write_mask = 0xFFFFFFFF;
    return state;
}

/// Whether four quads from the first on make up one line of each buffer, in the order of memory.
bool starts_line(const QuadPlaces& places, std::size_t first) {
    const auto in_order = [](const std::uint32_t* address) {
        return Words(load<Words>(address) == Words{0, 16, 32, 48} + *address);
    };
    return (places.depth[first] | places.color_offset[first]) % hw::kLineBytes == 0 &&
           mask_of(in_order(&places.depth[first]) & in_order(&places.color_offset[first])) == 15;
}

template <bool kTests, bool kRecords>
class UsualDraw {
public:
    UsualDraw(const RopState& state, DeviceMemory memory, std::uint32_t blend_cycles, const QuadBatch& batch)
        : state_(made_usual(state)),
          memory_(memory),
          pass_(state_, memory),
          batch_(batch),
          written_bits_(splat(kTests && state.depth.write ? kMaxDepth : 0)),
          failed_flags_(flag_if(kTests, kTouches | flag_if(pass_.reads_depth(), kReads))),
          passed_flags_(failed_flags_ | kForwards | flag_if(kTests && state.depth.write, kWrites)),
          color_flags_(kTouches | kWrites | flag_if(pass_.reads_color(), kReads)),
          color_cycles_(pass_.reads_color() ? blend_cycles : 1) {}

    void run(RopCounts& counts, RopWork* work) {
        const QuadPlaces places = pass_.places_of(batch_);
        const std::size_t count = batch_.count;
        for (std::size_t i = 0; i < count; i += 4) {
            __builtin_prefetch(memory_.at(kTests ? places.depth[i] : state_.color_base[0] + places.color_offset[i]));
        }
        std::array<SurfaceWork, QuadBatch::kCapacity> depth_work;
        std::array<SurfaceWork, QuadBatch::kCapacity> color_work;
        depth_end_ = depth_work.data();
        color_end_ = color_work.data();
        for (std::size_t i = 0; i < count;) {
            if (i + 4 <= count && starts_line(places, i) && draw<4>(places, i)) {
                i += 4;
            } else {
                draw<1>(places, i++);
            }
        }
        counts.passed += lane_sum(passed_);
        counts.depth_failed += lane_sum(covered_ - passed_);
        if constexpr (kRecords) {
            work->depth.append({depth_work.data(), depth_end_});
            work->color.append({color_work.data(), color_end_});
        }
    }

private:
    /// Draws a quad, or the four of a line under one record. It does nothing, and returns false, if some of those have
    /// pixels that pass and some have none.
    template <std::size_t kQuads>
    bool draw(const QuadPlaces& places, std::size_t first) {
        std::byte* const depths = memory_.at(places.depth[first]);
        const auto stored = [&](std::size_t quad) { return load<Words>(depths + quad * sizeof(Words)); };
        const auto incoming = [&](std::size_t quad) { return load<Words>(&batch_.depth[4 * (first + quad)]); };
        std::array<Words, kQuads> live;
        Words covered{};
        Words any{};
        for (std::size_t quad = 0; quad < kQuads; ++quad) {
            live[quad] = lanes_of(batch_.header[first + quad].mask);
            covered -= live[quad];
            if constexpr (kTests) {
                live[quad] &= pass_.depth_test(incoming(quad), stored(quad));
            }
            any |= live[quad];
        }
        const std::uint32_t times = flag_if(kQuads == 4, kFourTimes);
        if (kTests && mask_of(any) == 0) {
            record(depth_end_, SurfaceWork(failed_flags_ | times, line_of(places.depth[first])));
            covered_ += covered;
            return true;
        }
        for (std::size_t quad = 0; kTests && kQuads > 1 && quad < kQuads; ++quad) {
            if (mask_of(live[quad]) == 0) {
                return false;
            }
        }
        const std::uint32_t address = state_.color_base[0] + places.color_offset[first];
#pragma GCC unroll 4
        for (std::size_t quad = 0; quad < kQuads; ++quad) {
            if constexpr (kTests) {
                store(depths + quad * sizeof(Words), merge(live[quad] & written_bits_, incoming(quad), stored(quad)));
            }
            pass_.write_color(address + quad * sizeof(Words), {}, live[quad],
                              load<Words>(&batch_.color[4 * (first + quad)]));
            passed_ -= live[quad];
        }
        record(depth_end_, SurfaceWork(passed_flags_ | times, line_of(places.depth[first])));
        record(color_end_, SurfaceWork(color_flags_ | times, line_of(address), color_cycles_));
        covered_ += covered;
        return true;
    }

    static void record(SurfaceWork*& end, SurfaceWork work) {
        if constexpr (kRecords) {
            *end++ = work;
        }
    }

    const RopState state_;
    const DeviceMemory memory_;
    const RopPass pass_;
    const QuadBatch& batch_;
    const Words written_bits_;
    const std::uint32_t failed_flags_;  ///< Of a quad's record for the depth half, if none of its pixels pass.
    const std::uint32_t passed_flags_;
    const std::uint32_t color_flags_;
    const std::uint32_t color_cycles_;
    SurfaceWork* depth_end_ = nullptr;
    SurfaceWork* color_end_ = nullptr;
    Words covered_{};  ///< Counts for each lane, as in RopPass.
    Words passed_{};
};

}  // namespace

bool RopUnit::state_is_usual() const {
    const RopState usual = made_usual(state_);
    const bool has_hazards = blends(state_.color) && config_.rop.blend_cycles < structure::kRopBlendHazardCycles;
    return !has_hazards && usual.alpha.pack() == state_.alpha.pack() && usual.stencil.pack() == state_.stencil.pack() &&
           usual.depth.pack() == state_.depth.pack() && usual.color.pack() == state_.color.pack() &&
           usual.color_write_mask == state_.color_write_mask && config_.core.pixel_pipes == 4 &&
           config_.core.fill_pipes == 4;
}

OCHRE_KERNEL void RopUnit::draw_usual(const QuadBatch& batch) {
    const auto run = [&]<bool kTests>(std::bool_constant<kTests>) {
        if (work_ != nullptr) {
            UsualDraw<kTests, true>(state_, memory_, config_.rop.blend_cycles, batch).run(counts_, work_);
        } else {
            UsualDraw<kTests, false>(state_, memory_, config_.rop.blend_cycles, batch).run(counts_, work_);
        }
    };
    state_.depth.enable && !depth_is_early() ? run(std::true_type()) : run(std::false_type());
}

}  // namespace ochre::model
