#include "model/pipeline/quad_pipe.hpp"

#include "model/tokens/taps.hpp"

namespace ochre::model {

QuadPipe::QuadPipe(const Config& chip, Regions regions, const Wiring& wiring)
    : config(one_quad_pipe_of(chip)),
      rop(config, wiring.memory, wiring.retired, wiring.rop_counts, regions),
      texture(config, wiring.memory, through<kShaded>(wiring.taps, rop)),
      early_depth(config, wiring.memory, texture, wiring.rop_counts, regions),
      detail(first_fragment_block(), texture, wiring.memory, wiring.maps),
      rasterizer(config, through<kQuads>(wiring.taps, detail), wiring.raster_counts, regions) {}

void QuadPipe::record_to(QuadPipeWork& work) {
    rasterizer.record_to(&work.rasterizer);
    detail.record_to(work.detail);
    early_depth.record_to(&work.rop);
    texture.record_to(&work.texture);
    rop.record_to(&work.rop);
}

void Distributor::control(Control token) {
    for (QuadPipe& pipe : pipes_) {
        pipe.rasterizer.flush();
    }
    for (QuadPipe& pipe : pipes_) {
        pipe.rasterizer.control(token);
    }
    if (work_ != nullptr) {
        work_->push((1U << pipes_.size()) - 1);
    }
}

void Distributor::primitive(const Primitive& primitive) {
    const RasterUnit& any = pipes_.front().rasterizer;
    const Box box = set_up(primitive, any.scissor()).box;
    // The pattern repeats after two regions. An empty box goes to the owner of its corner.
    const auto second = [](std::int32_t first, std::int32_t end) {
        return std::clamp<std::int32_t>(end - 1, first, first + static_cast<std::int32_t>(Regions::kSide));
    };
    PipeSet touched = 0;
    for (const std::int32_t y : {box.y0, box.empty() ? box.y0 : second(box.y0, box.y1)}) {
        for (const std::int32_t x : {box.x0, box.empty() ? box.x0 : second(box.x0, box.x1)}) {
            touched |= 1U << any.regions().owner(x, y);
        }
    }
    for (std::size_t i = 0; i < pipes_.size(); ++i) {
        if ((touched >> i & 1) != 0) {
            pipes_[i].rasterizer.primitive(primitive);
        }
    }
    if (work_ != nullptr) {
        work_->push(touched);
    }
}

void Joiner::control(Control token) {
    const bool reports = token.address == hw::reg::kReportSamples;
    samples_ += reports ? token.value : 0;
    if (++arrived_ != pipes_) {
        return;
    }
    arrived_ = 0;
    if (reports) {
        token.value = static_cast<std::uint32_t>(std::min<std::uint64_t>(std::exchange(samples_, 0), 0xFFFFFFFF));
    }
    next_.control(token);
}

}  // namespace ochre::model
