#include "model/rasterizer/raster_unit.hpp"

#include <bit>
#include <utility>

#include "model/rasterizer/interpolate.hpp"
#include "model/rasterizer/walk.hpp"

namespace ochre::model {
namespace {

constexpr std::uint32_t kBlockQuads = 64;
constexpr WalkWork kNothingToSend{1, 0, 1, true};

/// The headers of a covered block at the origin, in the walker's order.
constexpr auto kWholeBlock = [] {
    std::array<std::uint64_t, kBlockQuads> headers{};
    for (std::uint32_t quad = 0; quad < kBlockQuads; ++quad) {
        headers[quad] = quad_bits(quad / 4 % 4 * 4, quad / 16 * 4, 0) | tile_quad_bits(quad % 4, 15);
    }
    return headers;
}();

}  // namespace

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
        // A write to one of the block's own registers goes as far as the walker, behind the primitives before it.
        work_->setup.push(SetupWork::kFlat);
        work_->walk.push(own ? kNothingToSend : WalkWork{0, 1, 1, true});
    }
    const auto limit = [](std::uint32_t value) {
        return static_cast<std::int32_t>(std::min(value, hw::kMaxSurfaceSize));
    };
    const auto corner = hw::ScissorMin::unpack(token.value);
    if (!own) {
        next_.control(token);
    } else if (token.address == hw::reg::kRasterControl) {
        // Attributes that are off read 0.
        batch_.secondary = {};
        batch_.fog = {};
        for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
            for (std::size_t axis = 0; axis < interpolated_axes(control_, unit); ++axis) {
                batch_.texcoord[unit][axis] = {};
            }
        }
        control_ = hw::RasterControl::unpack(token.value);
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
    if (work_ != nullptr) {
        work_->setup.push(primitive.shape == Shape::kRectangle ? SetupWork::kFlat
                          : hw::texcoord_units(control_) != 0  ? SetupWork::kTextured
                                                               : SetupWork::kFull);
    }
    const Setup setup = set_up(primitive, scissor_);
    // Of the pipes that get a primitive, one counts it.
    counts_.primitives += !primitive.image && regions_.has(setup.box.x0, setup.box.y0) ? 1 : 0;
    if (!setup.box.empty()) {
        rasterize(primitive, setup);
    } else if (work_ != nullptr) {
        work_->walk.push(kNothingToSend);
    }
}

/// These are by far the most numerous primitives, and each that the scissor leaves is one quad.
void RasterUnit::image_pixels(const Primitive& rectangle, std::span<const ImagePixel> pixels) {
    const auto is_inside = [this](ImagePixel pixel) {
        return pixel.x >= scissor_.x0 && pixel.x < scissor_.x1 && pixel.y >= scissor_.y0 && pixel.y < scissor_.y1;
    };
    if (!is_inside(pixels.front()) || !is_inside(pixels.back())) {
        return PrimitiveSink::image_pixels(rectangle, pixels);
    }
    if (work_ != nullptr) {
        work_->setup.push(SetupWork::kFlat, pixels.size());
        work_->walk.push({0, 1, 1, true}, pixels.size());
    }
    counts_.quads += pixels.size();
    counts_.image_pixels += pixels.size();
    while (!pixels.empty()) {
        if (batch_.count == QuadBatch::kCapacity) {
            flush();
        }
        const std::uint32_t first = batch_.count;
        const std::size_t count = std::min<std::size_t>(pixels.size(), QuadBatch::kCapacity - first);
        batch_.count += count;
        copy_attributes(rectangle, control_, batch_, first);
        for (std::size_t i = 0; i < count; ++i) {
            const auto [x, y, color_word] = pixels[i];
            store(&batch_.header[first + i], std::bit_cast<std::uint64_t>(QuadHeader{.image = true}) |
                                                 quad_bits(x & ~1U, y & ~1U, 1U << (x % 2 + y % 2 * 2)));
            store(&batch_.color[4 * (first + i)], splat(color_word));
        }
        pixels = pixels.subspan(count);
    }
}

/// Gathers one primitive's quads into batches, and keeps the walker's records.
class RasterUnit::Emitter {
public:
    Emitter(RasterUnit& unit, const Primitive& primitive, const Setup& setup)
        : unit_(unit),
          primitive_(primitive),
          setup_(setup),
          work_(unit.work_ != nullptr ? &unit.work_->walk : nullptr),
          pipes_(primitive.image ? unit.config_.core.fill_pipes : unit.config_.core.pixel_pipes),
          blank_header_(std::bit_cast<std::uint64_t>(
              QuadHeader{0, 0, 0, primitive.smoothing != Smoothing::kNone, primitive.image})),
          first_(unit.batch_.count),
          count_(first_),
          idle_(primitive.shape == Shape::kRectangle ? 0 : unit.config_.rasterizer.start_cycles),
          tile_cycles_(primitive.shape == Shape::kRectangle ? 0 : unit.config_.rasterizer.tile_cycles) {}

    void tile(std::int32_t x, std::int32_t y, TileMask mask) {
        if (mask == 0) {
            ++unit_.counts_.idle_cycles;
            return waste(1);
        }
        make_room(4);
        // Every quad is written, and the place of an empty one used again, so that no branch depends on the mask.
        const std::uint32_t before = count_;
        const std::uint64_t corner = blank_header_ | quad_bits(x, y, 0);
        if (mask == 0xFFFF) {
            add_whole<4>(corner);
        } else {
            for (std::uint32_t quad = 0; quad < 4; ++quad) {
                const std::uint64_t lanes = mask >> (4 * quad) & 15;
                store(&unit_.batch_.header[count_], corner | tile_quad_bits(quad, lanes));
                count_ += lanes != 0 ? 1 : 0;
            }
        }
        pixels_ += std::popcount(mask);
        if (tile_cycles_ != 0) {
            waste(tile_cycles_);
        }
        if (pipes_ == 4) {
            run_ += count_ - before;
            return;
        }
        for (std::uint32_t quad = before; quad < count_ && work_ != nullptr; ++quad) {
            work_->push({std::exchange(idle_, 0), 1, quad_cycles(unit_.batch_.header[quad].mask, pipes_), false});
        }
    }

    bool block(std::int32_t x, std::int32_t y) {
        if (pipes_ != 4 || tile_cycles_ != 0) {
            return false;
        }
        make_room(kBlockQuads);
        add_whole<kBlockQuads>(blank_header_ | quad_bits(x, y, 0));
        pixels_ += 4 * kBlockQuads;
        run_ += kBlockQuads;
        return true;
    }

    void finish() {
        finish_quads();
        (primitive_.image ? unit_.counts_.image_pixels : unit_.counts_.fragments) += pixels_;
        if (work_ != nullptr && (idle_ != 0 || run_ != 0)) {
            work_->push({idle_, run_, 1, true});
        } else if (work_ != nullptr) {
            work_->back().last = true;
        }
    }

private:
    void make_room(std::uint32_t quads) {
        if (count_ + quads > QuadBatch::kCapacity) {
            finish_quads();
            unit_.flush();
            first_ = count_ = 0;
        }
    }

    template <std::uint32_t kQuads>
    void add_whole(std::uint64_t corner) {
        QuadHeader* headers = &unit_.batch_.header[count_];
        for (std::uint32_t quad = 0; quad < kQuads; ++quad) {
            store(&headers[quad], corner | kWholeBlock[quad]);
        }
        count_ += kQuads;
    }

    void waste(std::uint32_t cycles) {
        if (run_ != 0 && work_ != nullptr) {
            work_->push({std::exchange(idle_, 0), std::exchange(run_, 0), 1, false});
        }
        idle_ += cycles;
    }

    void finish_quads() {
        unit_.batch_.count = count_;
        unit_.counts_.quads += count_ - first_;
        if (primitive_.shape == Shape::kRectangle) {
            copy_attributes(primitive_, unit_.control_, unit_.batch_, first_);
        } else if (count_ != first_) {
            interpolate(primitive_, setup_, unit_.control_, unit_.batch_, first_);
        }
    }

    RasterUnit& unit_;
    const Primitive& primitive_;
    const Setup& setup_;
    WorkQueue<WalkWork>* work_;
    std::uint32_t pipes_;
    std::uint64_t blank_header_;
    std::uint32_t first_;
    std::uint32_t count_;
    std::uint32_t idle_;  ///< Wasted cycles, and then a run of one-cycle quads, that are not yet on record.
    std::uint32_t run_ = 0;
    std::uint32_t tile_cycles_;
    std::uint64_t pixels_ = 0;
};

OCHRE_KERNEL void RasterUnit::rasterize(const Primitive& primitive, const Setup& setup) {
    Emitter emitter(*this, primitive, setup);
    const bool stippled = primitive.stippled && control_.stipple;
    walk(
        setup, regions_,
        [&](std::int32_t x, std::int32_t y, TileMask mask) {
            emitter.tile(x, y, stippled ? mask & stipple_mask(x, y) : mask);
        },
        [&](std::int32_t x, std::int32_t y) { return !stippled && emitter.block(x, y); });
    emitter.finish();
}

}  // namespace ochre::model
