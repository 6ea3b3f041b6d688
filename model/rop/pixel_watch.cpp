#include "model/rop/pixel_watch.hpp"

namespace ochre::model {

void PixelWatch::note(const RopState& state, const QuadBatch& batch, std::uint32_t quad, Outcome outcome) {
    const QuadHeader header = batch.header[quad];
    for (std::uint32_t lane = place_.x % 2; lane < 4 && header.x == (place_.x & ~1U); lane += 2) {
        const auto has = [lane](std::uint32_t mask) { return (mask >> lane & 1) != 0; };
        if (!has(outcome.lanes)) {
            continue;
        }
        const std::uint32_t y = header.y + lane / 2;
        const auto stored = [&](std::uint32_t base, std::uint32_t pitch, std::uint32_t pixel_log2) {
            return memory_.pixel(base + hw::pixel_offset(place_.x, y, pitch, pixel_log2), pixel_log2);
        };
        Fragment fragment{.tag = tag_,
                          .fate = has(outcome.all_pass)          ? Fragment::Fate::kPassed
                                  : !has(outcome.alpha_passes)   ? Fragment::Fate::kAlphaFailed
                                  : !has(outcome.stencil_passes) ? Fragment::Fate::kStencilFailed
                                                                 : Fragment::Fate::kDepthFailed,
                          .image = header.image,
                          .index_mode = is_index(state.color.format),
                          .color = batch.color[4 * quad + lane],
                          .depth = batch.depth[4 * quad + lane]};
        const std::uint32_t targets = RopPass(state, memory_).targets();
        if (targets != 0) {
            const hw::Format format = state.color.format;
            fragment.color_after =
                unpack_pixels(format, splat(stored(state.color_base[0], state.color_pitch, hw::bytes_log2(format))))[0];
        }
        if (RopPass(state, memory_).touches_depth()) {
            const std::uint32_t pixel_log2 = hw::bytes_log2(state.depth.format);
            const std::uint32_t pixel = stored(state.depth_base, state.depth_pitch, pixel_log2);
            fragment.depth_after = pixel_log2 == 1 ? pixel << 8 | pixel >> 8 : pixel & kMaxDepth;
            fragment.stencil_after = pixel >> 24;
        }
        column_.push_back({fragment, y, targets, state.color_base});
    }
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
