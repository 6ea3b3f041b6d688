// Watches quads on their way to the texture block, for a frame's maps and palettes.
#pragma once

#include "model/common/observer.hpp"
#include "model/texture/texture_unit.hpp"

namespace ochre::model {

class DetailTap final : public QuadSink {
public:
    DetailTap(QuadSink& next, const TextureUnit& texture, DeviceMemory memory)
        : next_(&next), texture_(texture), memory_(memory) {}

    void send_to(QuadSink& next) { next_ = &next; }

    /// Whether the timed blocks will see the tokens that come now.
    void set_timed(bool timed) { timed_ = timed; }

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

    /// Watches until the next take. No token is under way.
    void start() { active_ = true; }
    bool active() const { return active_; }

    /// Charges cycles to the oldest token that has not been charged.
    void charge(Cycle cycles);

    FrameDetail take(std::uint32_t width, std::uint32_t height);

private:
    struct Cell {
        std::array<std::uint16_t, 4> fragments{};
        std::uint32_t cycles = 0;
    };

    void note_palettes();

    QuadSink* next_;
    const TextureUnit& texture_;
    DeviceMemory memory_;
    bool active_ = false;
    bool timed_ = false;
    std::vector<std::vector<Cell>> rows_;  ///< Of quads; each as long as it needs to be.
    WorkQueue<QuadHeader> uncharged_;
    std::vector<Palette> palettes_;
};

}  // namespace ochre::model
