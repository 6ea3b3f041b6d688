// The geometry block's function: routes each token to the part that acts on it.
#pragma once

#include <optional>
#include <vector>

#include "model/common/config.hpp"
#include "model/geometry/assembler.hpp"
#include "model/geometry/feedback.hpp"
#include "model/geometry/image_placer.hpp"
#include "model/geometry/vertex_shading.hpp"
#include "model/rop/fast_clear.hpp"
#include "model/tokens/work_queue.hpp"
#include "spec/draw.hpp"

namespace ochre::model {

class GeometryUnit final : public ConvertedSink {
public:
    GeometryUnit(const Config& config, HostMemory& host, PrimitiveSink& next, GeometryCounts& counts);

    void record_to(WorkQueue<GeometryWork>& work) { queue_ = &work; }

    void control(Control token) override;
    void attribute(hw::Attribute slot, Vec4 value) override;
    void pixels(std::span<const std::uint32_t> pixels) override;

private:
    void write(std::uint32_t address, std::uint32_t value);
    void pass_on(Control token);
    void fill();
    void start_run(std::uint32_t header);
    void vertex(Vec4 position);
    void reuse_vertex(std::uint32_t age);
    void take_vertex(const Vertex& v);
    void set_raster_position(const Vertex& v);
    void track_color();
    void finish_token();

    Config::Geometry config_;
    PrimitiveSink& next_;
    WorkQueue<GeometryWork>* queue_ = nullptr;
    GeometryCounts& counts_;
    GeometryWork work_;
    GeometryState state_;
    VertexShading shading_{state_};
    Shaper shaper_;
    Feedback feedback_;
    Assembler assembler_;
    ImagePlacer images_{state_, shaper_};
    bool clears_fast_;
    FillWatch fills_;
    std::optional<hw::packet::Begin> run_;
    std::array<Vec4, hw::kAttributeSlots> kept_current_{};
    std::uint32_t vertex_cycles_ = 1;

    // The post-transform cache's vertices, in a ring. cmdproc has its tags, and so decides how far back a hit can be.
    std::vector<Vertex> cached_ = std::vector<Vertex>(hw::kMaxCachedVertices);
    std::uint32_t newest_cached_ = 0;
    bool caches_ = false;
};

}  // namespace ochre::model
