#include "model/geometry/geometry_unit.hpp"

namespace ochre::model {

GeometryUnit::GeometryUnit(const Config& config, HostMemory& host, PrimitiveSink& next, GeometryCounts& counts)
    : config_(config.geometry),
      next_(next),
      counts_(counts),
      shaper_(state_, config.geometry.light_cycles, next, work_, counts),
      feedback_(state_, host, work_),
      assembler_(state_, config.geometry.clip_cycles, work_, counts),
      clears_fast_(config.rop.fast_clear) {}

void GeometryUnit::finish_token() {
    if (queue_ != nullptr) {
        queue_->push(work_);
    }
    work_ = {};
}

void GeometryUnit::control(Control token) {
    if (hw::owner(token.address) == hw::Block::kGeometry) {
        write(token.address, token.value);
    } else {
        if (token.address == hw::reg::kRasterControl) {
            state_.fog = hw::RasterControl::unpack(token.value).fog;
        }
        counts_.fences += token.address == hw::reg::kEventFence ? 1 : 0;
        fills_.note(token);
        pass_on(token);
    }
    finish_token();
}

void GeometryUnit::pass_on(Control token) {
    ++work_.outputs;
    next_.control(token);
}

void GeometryUnit::fill() {
    const auto clear = fills_.as_clear(state_.word(hw::reg::kFillColor), state_.word(hw::reg::kFillDepth));
    counts_.fill_pixels += fills_.pixels();
    counts_.clearable_pixels += clear ? fills_.pixels() : 0;
    if (!clear || !clears_fast_) {
        return images_.fill();
    }
    for (const Control token : *clear) {
        pass_on(token);
    }
}

void GeometryUnit::attribute(hw::Attribute slot, Vec4 value) {
    if (slot != hw::Attribute::kPosition) {
        state_.set_vector(hw::reg::current(static_cast<std::uint32_t>(slot)), value);
        if (slot == hw::Attribute::kColor) {
            track_color();
        }
    } else if (run_) {
        vertex(value);
    }
    finish_token();
}

void GeometryUnit::pixels(std::span<const std::uint32_t> pixels) {
    while (!pixels.empty()) {
        const std::size_t alike = images_.place(pixels);
        if (queue_ != nullptr) {
            queue_->push(work_, alike);
        }
        work_ = {};
        pixels = pixels.subspan(alike);
    }
}

void GeometryUnit::track_color() {
    const auto control = hw::ColorMaterialControl::unpack(state_.word(hw::reg::kColorMaterialControl));
    const Vec4 color = state_.current(hw::Attribute::kColor);
    for (std::uint32_t side = 0; side < 2; ++side) {
        if (!(side == 0 ? control.front : control.back)) {
            continue;
        }
        const auto follow = [&](std::uint32_t address, hw::ColorMaterial property, bool in_pair) {
            if (control.property == property ||
                (in_pair && control.property == hw::ColorMaterial::kAmbientAndDiffuse)) {
                state_.set_vector(address, color);
            }
        };
        follow(hw::reg::material_ambient(side), hw::ColorMaterial::kAmbient, true);
        follow(hw::reg::material_diffuse(side), hw::ColorMaterial::kDiffuse, true);
        follow(hw::reg::material_specular(side), hw::ColorMaterial::kSpecular, false);
        follow(hw::reg::material_emission(side), hw::ColorMaterial::kEmission, false);
    }
}

void GeometryUnit::write(std::uint32_t address, std::uint32_t value) {
    state_.set_word(address, value);
    shading_.register_written(address);
    if (address < hw::reg::kRasterPosition) {
        return track_color();
    }
    const bool in_feedback = state_.primitive.render_mode == hw::RenderMode::kFeedback;
    const bool raster_valid = state_.word(hw::reg::kRasterValid) != 0;
    switch (address) {
        case hw::reg::kVertexRun:
            return start_run(value);
        case hw::reg::kVertexDraw:
            caches_ = hw::packet::Draw::unpack(value).indices != hw::IndexType::kNone;
            return;
        case hw::reg::kVertexReuse:
            return reuse_vertex(value);
        case hw::reg::kVertexControl:
            state_.vertex = hw::VertexControl::unpack(value);
            return;
        case hw::reg::kPrimitiveControl:
            state_.primitive = hw::PrimitiveControl::unpack(value);
            return;
        case hw::reg::texcoord_control(0):
        case hw::reg::texcoord_control(1):
        case hw::reg::texcoord_control(2):
        case hw::reg::texcoord_control(3):
            state_.texcoord[address - hw::reg::kTexcoordControl] = hw::TexcoordControl::unpack(value);
            state_.carried_units = hw::kTextureUnits;
            while (state_.carried_units > 1 && !state_.texcoord[state_.carried_units - 1].enable) {
                --state_.carried_units;
            }
            return;
        case hw::reg::kColorMaterialControl:
            return track_color();
        case hw::reg::kImageStart:
            return images_.start(hw::ImageStart::unpack(value));
        case hw::reg::kBitmapData:
            return images_.bitmap_word(value);
        case hw::reg::kFill:
            return fill();
        case hw::reg::kRasterMove + 1:
            for (std::uint32_t i = 0; i < 2 && raster_valid; ++i) {
                state_.set_number(hw::reg::kRasterPosition + i, state_.number(hw::reg::kRasterPosition + i) +
                                                                    state_.number(hw::reg::kRasterMove + i));
            }
            return;
        case hw::reg::kStoreState:
            return feedback_.store_state(value);
        case hw::reg::kFeedbackRaster:
            if (in_feedback && raster_valid) {
                const Vertex raster = raster_vertex(state_);
                feedback_.report(hw::FeedbackRaster::unpack(value).record,
                                 std::array{Corner{&raster, raster.shade.data()}});
            }
            return;
        case hw::reg::kFeedbackPassThrough:
            return in_feedback ? feedback_.pass_through(value) : void();
        default:
            return;
    }
}

void GeometryUnit::start_run(std::uint32_t header) {
    assembler_.end();
    caches_ = false;
    if (run_ && run_->keep_current) {
        for (std::uint32_t slot = 0; slot < hw::kAttributeSlots; ++slot) {
            state_.set_vector(hw::reg::current(slot), kept_current_[slot]);
        }
        track_color();
    }
    if (header == 0) {
        return run_.reset();
    }
    run_ = hw::packet::Begin::unpack(header);
    for (std::uint32_t slot = 0; slot < hw::kAttributeSlots && run_->keep_current; ++slot) {
        kept_current_[slot] = state_.vector(hw::reg::current(slot));
    }
    const bool renders = state_.primitive.render_mode == hw::RenderMode::kRender;
    assembler_.begin(run_->topology, renders ? static_cast<GeometryOutput&>(shaper_) : feedback_);

    vertex_cycles_ = config_.transform_cycles;
    if (state_.vertex.lighting) {
        vertex_cycles_ +=
            config_.light_cycles * std::popcount(state_.vertex.lights) * (state_.vertex.two_sided ? 2 : 1);
    }
    for (const hw::TexcoordControl& unit_control : state_.texcoord) {
        const hw::TexgenMode any = std::ranges::max(texgen_modes(unit_control));
        vertex_cycles_ += unit_control.enable && any != hw::TexgenMode::kOff ? config_.texgen_cycles : 0;
    }
}

void GeometryUnit::vertex(Vec4 position) {
    ++counts_.vertices;
    const bool sets_raster = run_->topology == hw::Topology::kRasterPosition;
    Vertex& v = assembler_.next_vertex();
    v.fog_coord = state_.current(hw::Attribute::kFogCoord)[0];
    if (run_->window_space) {
        shading_.pass_through(position, v);
    } else {
        work_.cycles = vertex_cycles_;
        shading_.shade(position, sets_raster || state_.primitive.render_mode == hw::RenderMode::kFeedback, v);
    }
    if (caches_) {
        cached_[++newest_cached_ % hw::kMaxCachedVertices] = v;
    }
    take_vertex(v);
}

void GeometryUnit::reuse_vertex(std::uint32_t age) {
    if (run_) {
        take_vertex(assembler_.next_vertex() = cached_[(newest_cached_ - age) % hw::kMaxCachedVertices]);
    }
}

/// `v` is the assembler's next vertex.
void GeometryUnit::take_vertex(const Vertex& v) {
    return run_->topology == hw::Topology::kRasterPosition ? set_raster_position(v) : assembler_.take_vertex();
}

void GeometryUnit::set_raster_position(const Vertex& v) {
    state_.set_word(hw::reg::kRasterValid, v.outside == 0 ? 1 : 0);
    if (v.outside != 0) {
        return;
    }
    state_.set_vector(hw::reg::kRasterPosition, Vec4{v.window[0], v.window[1], v.window[2], v.clip[3]});
    state_.set_number(hw::reg::kRasterDistance, fog_distance(state_, v));
    if (state_.vertex.index_mode) {
        state_.set_number(hw::reg::kRasterIndex, v.shade[0].primary[0]);
    } else {
        state_.set_vector(hw::reg::kRasterColor, v.shade[0].primary);
        state_.set_vector(hw::reg::kRasterSecondaryColor, v.shade[0].secondary);
    }
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        state_.set_vector(hw::reg::raster_texcoord(i), v.texcoord[i]);
    }
    if (state_.primitive.render_mode == hw::RenderMode::kSelect) {
        feedback_.point({&v, v.shade.data()});
    }
}

}  // namespace ochre::model
