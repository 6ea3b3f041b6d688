#include "model/rop/pixel_watch.hpp"

namespace ochre::model {

void PixelWatch::note(const RopState& state, const QuadBatch& batch, std::uint32_t quad, Outcome outcome) {
    const QuadHeader header = batch.header[quad];
    for (std::uint32_t lane = place_.x % 2; lane < 4 && header.x == (place_.x & ~1U); lane += 2) {
        const auto has = [lane](std::uint32_t mask) { return (mask >> lane & 1) != 0; };
        if (!has(outcome.lanes)) {
            continue;
        }
        add(state, header.y + lane / 2,
            {.tag = tag_,
             .fate = has(outcome.all_pass)          ? Fragment::Fate::kPassed
                     : !has(outcome.alpha_passes)   ? Fragment::Fate::kAlphaFailed
                     : !has(outcome.stencil_passes) ? Fragment::Fate::kStencilFailed
                                                    : Fragment::Fate::kDepthFailed,
             .image = header.image,
             .color = batch.color[4 * quad + lane],
             .depth = batch.depth[4 * quad + lane]});
    }
}

void PixelWatch::note_clear(const RopState& state, std::uint32_t color) {
    const bool in_column = place_.x >= state.clear_min.x && place_.x < state.clear_max.x;
    for (std::uint32_t y = state.clear_min.y; y < state.clear_max.y && in_column; ++y) {
        add(state, y,
            {.tag = tag_, .fate = Fragment::Fate::kPassed, .image = true, .color = color, .depth = state.clear_depth});
    }
}

/// Completes a fragment with what its pixel holds now.
void PixelWatch::add(const RopState& state, std::uint32_t y, Fragment fragment) {
    const auto stored = [&](std::uint32_t base, std::uint32_t pitch, std::uint32_t pixel_log2) {
        return memory_.pixel(base + hw::pixel_offset(place_.x, y, pitch, pixel_log2), pixel_log2);
    };
    const RopRules rules(state);
    const hw::Format format = state.color.format;
    fragment.index_mode = is_index(format);
    if (rules.targets() != 0) {
        fragment.color_after =
            unpack_pixels(format, splat(stored(state.color_base[0], state.color_pitch, hw::bytes_log2(format))))[0];
    }
    if (rules.touches_depth()) {
        const std::uint32_t pixel_log2 = hw::bytes_log2(state.depth.format);
        const std::uint32_t pixel = stored(state.depth_base, state.depth_pitch, pixel_log2);
        fragment.depth_after = pixel_log2 == 1 ? pixel << 8 | pixel >> 8 : pixel & kMaxDepth;
        fragment.stencil_after = pixel >> 24;
    }
    column_.push_back({fragment, y, rules.targets(), state.color_base});
}

std::vector<Fragment> PixelWatch::take(std::uint32_t base, std::uint32_t height) {
    std::vector<Fragment> history;
    for (const Entry& entry : column_) {
        const bool shown =
            entry.targets == 0 || entry.bases[0] == base || (entry.targets == 2 && entry.bases[1] == base);
        if (shown && entry.y + place_.y + 1 == height) {
            history.push_back(entry.fragment);
        }
    }
    column_.clear();
    return history;
}

}  // namespace ochre::model
