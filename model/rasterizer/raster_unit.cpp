#include "model/rasterizer/raster_unit.hpp"

#include <bit>

#include "model/rasterizer/interpolate.hpp"
#include "model/rasterizer/walk.hpp"

namespace ochre::model {

void RasterUnit::flush() {
    if (batch_.count != 0) {
        next_.quads(batch_);
        batch_.count = 0;
    }
}

void RasterUnit::control(Control token) {
    flush();
    const bool own = hw::owner(token.address) == hw::Block::kRasterizer;
    if (work_ != nullptr) {
        work_->setup.push(own ? SetupWork::kOwnRegister : SetupWork::kForward);
        if (!own) {
            work_->walk.push({0, 1, 1});
        }
    }
    const auto limit = [](std::uint32_t value) {
        return static_cast<std::int32_t>(std::min(value, hw::kMaxSurfaceSize));
    };
    const auto corner = hw::ScissorMin::unpack(token.value);
    if (!own) {
        next_.control(token);
    } else if (token.address == hw::reg::kRasterControl) {
        control_ = hw::RasterControl::unpack(token.value);
        // Attributes that are off read 0.
        batch_.secondary = {};
        batch_.fog = {};
        batch_.s = batch_.t = {};
    } else if (token.address == hw::reg::kScissorMin) {
        scissor_.x0 = limit(corner.x);
        scissor_.y0 = limit(corner.y);
    } else if (token.address == hw::reg::kScissorMax) {
        scissor_.x1 = limit(corner.x);
        scissor_.y1 = limit(corner.y);
    } else {
        stipple_[(token.address - hw::reg::kPolygonStipple) % stipple_.size()] = token.value;
    }
}

std::uint32_t RasterUnit::stipple_mask(std::int32_t x, std::int32_t y) const {
    TileMask mask = 0;
    for (std::int32_t row = 0; row < 4; ++row) {
        const std::uint32_t bits = stipple_[(y + row) % 32] >> (x % 32);
        mask |= ((bits & 3) | (bits & 12) << 2) << (row % 2 * 2 + row / 2 * 8);
    }
    return mask;
}

void RasterUnit::primitive(const Primitive& primitive) {
    counts_.primitives += primitive.image ? 0 : 1;
    if (work_ != nullptr) {
        work_->setup.push(primitive.shape == Shape::kRectangle ? SetupWork::kRectangle : SetupWork::kFull);
    }
    const Setup setup = set_up(primitive, scissor_);
    if (!setup.box.empty()) {
        rasterize(primitive, setup);
    } else if (work_ != nullptr) {
        work_->walk.push({1, 0, 1});
    }
}

OCHRE_KERNEL void RasterUnit::rasterize(const Primitive& primitive, const Setup& setup) {
    const bool rectangle = primitive.shape == Shape::kRectangle;
    const bool stippled = primitive.stippled && control_.stipple;
    const bool smooth = primitive.smoothing != Smoothing::kNone;
    const std::uint32_t pipes = primitive.image ? config_.core.fill_pipes : config_.core.pixel_pipes;
    std::uint32_t first = batch_.count;
    std::uint32_t idle = rectangle ? 0 : config_.rasterizer.start_cycles;
    std::uint64_t pixels = 0;
    const auto finish_quads = [&] {
        counts_.quads += batch_.count - first;
        if (!rectangle && batch_.count != first) {
            interpolate(primitive, setup, control_, batch_, first);
        }
    };
    walk(setup, [&](std::int32_t x, std::int32_t y, TileMask tile) {
        tile &= stippled ? stipple_mask(x, y) : 0xFFFF;
        if (tile == 0) {
            ++idle;
            ++counts_.idle_cycles;
            return;
        }
        if (batch_.count + 4 > QuadBatch::kCapacity) {
            finish_quads();
            flush();
            first = 0;
        }
        pixels += std::popcount(tile);
        while (tile != 0) {
            const int quad = std::countr_zero(tile) / 4;
            const auto mask = static_cast<std::uint8_t>(tile >> (4 * quad) & 15);
            tile &= ~(15U << (4 * quad));
            batch_.header[batch_.count] = {static_cast<std::uint16_t>(x + quad % 2 * 2),
                                           static_cast<std::uint16_t>(y + quad / 2 * 2), mask, smooth, primitive.image};
            if (rectangle) {
                copy_attributes(primitive, control_, batch_, batch_.count);
            }
            ++batch_.count;
            if (work_ != nullptr) {
                work_->walk.push({idle, quad_cycles(mask, pipes), 0});
            }
            idle = 0;
        }
    });
    finish_quads();
    (primitive.image ? counts_.image_pixels : counts_.fragments) += pixels;
    if (work_ != nullptr && idle != 0) {
        work_->walk.push({idle, 0, 1});
    } else if (work_ != nullptr) {
        work_->walk.back().last = 1;
    }
}

}  // namespace ochre::model
