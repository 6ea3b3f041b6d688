// Checks `draw` packets for what the vertex fetcher forgives.
#pragma once

#include "model/check/warnings.hpp"
#include "model/cmdproc/vertex_fetcher.hpp"

namespace ochre::model {

class DrawChecker final : public FetchWatcher {
public:
    DrawChecker(Warnings& warnings, std::uint64_t memory_bytes) : warnings_(warnings), memory_bytes_(memory_bytes) {}

    void draw_starts(const hw::DrawCommand& draw, std::span<const std::uint32_t> payload) override;
    void index_clamped(std::uint32_t index, std::uint32_t last_index) override;
    void line_refused(std::uint32_t bus_address) override;

private:
    Warnings& warnings_;
    std::uint64_t memory_bytes_;

    // Each is told once for a draw.
    bool told_of_index_ = false;
    bool told_of_line_ = false;
};

}  // namespace ochre::model
