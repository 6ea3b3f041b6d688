// What RopUnit::draw does, made fast for the states that most programs draw in. The tests hold the two to each other.
#include "model/rop/rop_unit.hpp"
#include "spec/structure.hpp"

namespace ochre::model {
namespace {

using namespace surface_flags;

constexpr std::uint32_t kStencilBits = 0xFF000000;

/// With these known, the compiler leaves out the code for all other cases.
RopState made_usual(RopState state, hw::Format format) {
    state.stencil.enable = state.color.logic = false;
    state.depth.format = hw::DepthFormat::kZ24s8;
    state.color.format = format;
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

/// With kTests it has the depth buffer. Stencil values are never read, but may be overwritten, as by a clear.
template <bool kTests, hw::Format kFormat>
class UsualDraw {
public:
    UsualDraw(const RopState& state, DeviceMemory memory, std::uint32_t blend_cycles, const QuadBatch& batch)
        : state_(made_usual(state, kFormat)),
          memory_(memory),
          pass_(state_, memory),
          batch_(batch),
          has_target_(RopRules(state).targets() != 0),
          written_bits_(flag_if(state.depth.write, kMaxDepth) | flag_if(state.stencil.enable, kStencilBits)),
          stencil_(state.stencil_values.reference << 24),
          failed_flags_(flag_if(kTests, kTouches | flag_if(pass_.reads_depth(), kReads))),
          passed_flags_(failed_flags_ | flag_if(has_target_, kForwards) |
                        flag_if(kTests && written_bits_ != 0, kWrites)),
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
        counts.alpha_failed += lane_sum(covered_ - opaque_);
        counts.depth_failed += lane_sum(opaque_ - passed_);
        if (work != nullptr) {
            work->depth.append({depth_work.data(), depth_end_});
            work->color.append({color_work.data(), color_end_});
        }
    }

private:
    /// Draws a quad, or the four of a line under one record. It does nothing, and returns false, if those would need
    /// different records: some have pixels that pass a test and some have none.
    template <std::size_t kQuads>
    bool draw(const QuadPlaces& places, std::size_t first) {
        std::byte* const depths = memory_.at(places.depth[first]);
        const auto stored = [&](std::size_t quad) { return load<Words>(depths + quad * sizeof(Words)); };
        const auto depth = [&](std::size_t quad) { return load<Words>(&batch_.depth[4 * (first + quad)]); };
        const auto color = [&](std::size_t quad) { return load<Words>(&batch_.color[4 * (first + quad)]); };
        std::array<Words, kQuads> live;
        const auto narrow = [&](auto passes) {
            Words count{};
            for (std::size_t quad = 0; quad < kQuads; ++quad) {
                live[quad] = passes(quad);
                count -= live[quad];
            }
            return count;
        };
        const auto each_lives = [&] {
            return std::ranges::all_of(live, [](Words quad) { return mask_of(quad) != 0; });
        };
        const auto record = [&](std::uint32_t flags) {
            *depth_end_++ = SurfaceWork(flags | flag_if(kQuads == 4, kFourTimes), line_of(places.depth[first]));
        };

        const Words covered = narrow([&](std::size_t quad) { return lanes_of(batch_.header[first + quad].mask); });
        Words opaque = covered;
        if (state_.alpha.enable) {
            opaque = narrow([&](std::size_t quad) { return live[quad] & pass_.alpha_test(color(quad)); });
            if (mask_of(-opaque) == 0) {
                record(0);
                covered_ += covered;
                return true;
            }
            if (kQuads > 1 && !each_lives()) {
                return false;
            }
        }
        Words passed = opaque;
        if constexpr (kTests) {
            passed = narrow([&](std::size_t quad) { return live[quad] & pass_.depth_test(depth(quad), stored(quad)); });
        }
        if (kTests && mask_of(-passed) == 0) {
            record(failed_flags_);
        } else if (kTests && kQuads > 1 && !each_lives()) {
            return false;
        } else {
            for (std::size_t quad = 0; kTests && quad < kQuads; ++quad) {
                store(depths + quad * sizeof(Words),
                      merge(live[quad] & written_bits_, depth(quad) | stencil_, stored(quad)));
            }
            record(passed_flags_);
            write_colors(state_.color_base[0] + places.color_offset[first], live, first);
        }
        covered_ += covered;
        opaque_ += opaque;
        passed_ += passed;
        return true;
    }

    template <std::size_t kQuads>
    void write_colors(std::uint32_t address, const std::array<Words, kQuads>& live, std::size_t first) {
        if (!has_target_) {
            return;
        }
#pragma GCC unroll 4
        for (std::size_t quad = 0; quad < kQuads; ++quad) {
            pass_.write_color(address + quad * sizeof(Words), {}, live[quad],
                              load<Words>(&batch_.color[4 * (first + quad)]));
        }
        *color_end_++ = SurfaceWork(color_flags_ | flag_if(kQuads == 4, kFourTimes), line_of(address), color_cycles_);
    }

    const RopState state_;
    const DeviceMemory memory_;
    const RopPass pass_;
    const QuadBatch& batch_;
    const bool has_target_;
    const std::uint32_t written_bits_;  ///< Of the depth buffer.
    const std::uint32_t stencil_;
    const std::uint32_t failed_flags_;  ///< Of a quad's record for the depth half, if none of its pixels pass.
    const std::uint32_t passed_flags_;
    const std::uint32_t color_flags_;
    const std::uint32_t color_cycles_;
    SurfaceWork* depth_end_ = nullptr;
    SurfaceWork* color_end_ = nullptr;
    Words covered_{};  ///< Counts for each lane, as in RopPass.
    Words opaque_{};
    Words passed_{};
};

}  // namespace

bool RopUnit::state_is_usual() const {
    const RopRules rules(state_);
    const hw::ColorControl& color = state_.color;
    const bool has_hazards = blends(color) && config_.rop.blend_cycles < structure::kRopBlendHazardCycles;
    const bool usual_color = (color.format == hw::Format::kRgba8888 || color.format == hw::Format::kRgbx8888) &&
                             !color.logic && !has_hazards &&
                             (rules.targets() == 0 || (rules.targets() == 1 && state_.color_write_mask == 0xFFFFFFFF));
    const bool overwrites_stencil = state_.depth.enable && !rules.reads_depth() && !state_.stencil.reference_from_color;
    return usual_color && state_.depth.format == hw::DepthFormat::kZ24s8 &&
           (!state_.stencil.enable || overwrites_stencil) && config_.core.pixel_pipes == 4 &&
           config_.core.fill_pipes == 4;
}

OCHRE_KERNEL void RopUnit::draw_usual(const QuadBatch& batch) {
    const auto run = [&]<bool kTests>(std::bool_constant<kTests>) {
        const std::uint32_t blend_cycles = config_.rop.blend_cycles;
        if (state_.color.format == hw::Format::kRgba8888) {
            UsualDraw<kTests, hw::Format::kRgba8888>(state_, memory_, blend_cycles, batch).run(counts_, work_);
        } else {
            UsualDraw<kTests, hw::Format::kRgbx8888>(state_, memory_, blend_cycles, batch).run(counts_, work_);
        }
    };
    state_.depth.enable && !depth_is_early() ? run(std::true_type()) : run(std::false_type());
}

}  // namespace ochre::model
