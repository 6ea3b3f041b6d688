// Watches quads on their way to the texture block, for a frame's maps and palettes.
#pragma once

#include "model/common/observer.hpp"
#include "model/texture/texture_unit.hpp"

namespace ochre::model {

/// What the taps of all quad pipes gather.
class FrameMaps {
public:
    struct Cell {
        std::array<std::uint16_t, 4> fragments{};
        std::uint32_t cycles = 0;
    };

    /// Gathers until the next take. No token is under way.
    void start() { active_ = true; }
    bool active() const { return active_; }

    /// For each token that the rasterizer sends, with the cycles that it was busy or blocked on it.
    void add(QuadHeader quad, Cycle cycles);

    void note_palettes(const TextureUnit& texture, DeviceMemory memory);
    FrameDetail take(std::uint32_t width, std::uint32_t height);

private:
    bool active_ = false;
    std::vector<std::vector<Cell>> rows_;  ///< Of quads; each as long as it needs to be.
    std::vector<Palette> palettes_;
};

class DetailTap final : public QuadSink {
public:
    DetailTap(QuadSink& next, const TextureUnit& texture, DeviceMemory memory, FrameMaps& maps)
        : next_(&next), texture_(texture), memory_(memory), maps_(maps) {}

    void send_to(QuadSink& next) { next_ = &next; }

    /// While the maps are active, it gets each token's header, for the timing to add to them.
    void record_to(WorkQueue<QuadHeader>& headers) { headers_ = &headers; }

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

private:
    QuadSink* next_;
    const TextureUnit& texture_;
    DeviceMemory memory_;
    FrameMaps& maps_;
    WorkQueue<QuadHeader>* headers_ = nullptr;
};

}  // namespace ochre::model
