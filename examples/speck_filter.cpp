// A plugin that adds a stage in front of the rasterizer. It drops each triangle whose bounding box holds no pixel's
// center, which saves the triangle's setup. docs/extending.md walks through it.
//
//   ochre run game.trace --plugin speck_filter.so
#include <algorithm>

#include "model/extension.hpp"

namespace {

using namespace ochre::extension;

/// For three coordinates, which are signed and have 24 bits, 8 of them fraction. Centers lie at the halves.
bool spans_a_center(const std::uint32_t* coordinates) {
    const auto value = [&](int vertex) { return static_cast<std::int32_t>(coordinates[vertex] << 8) >> 8; };
    const auto [least, most] = std::minmax({value(0), value(1), value(2)});
    const std::int32_t first_center = ((least + 127) & ~255) + 128;
    return first_center <= most;
}

class SpeckFilter final : public Extension {
public:
    void attach(Backplane& chip) override {
        const Streams streams = chip.insert("primitives", "speck_filter", 4);
        in_ = &streams.in;
        out_ = &streams.out;
        is_control_ = chip.place("primitives", "is_control");
        shape_ = chip.place("primitives", "shape");
        smoothing_ = chip.place("primitives", "smoothing");
        x_ = chip.place("primitives", "x");
        y_ = chip.place("primitives", "y");
        stage_ = &chip.add_stage("speck_filter", "test");
        dropped_ = &chip.add_counter("speck_filter", "dropped", "triangles", "Too small to reach a pixel's center");
        drop_ = &chip.add_signal("speck_filter", "drop", 1);
    }

    void clock(Cycle now) override {
        const Token* token = in_->front(now);
        if (token == nullptr) return;
        if (is_speck(*token)) {
            ++*dropped_;
            drop_->set(now, 1);
            drop_->set(now + 1, 0);
        } else if (out_->has_room(now)) {
            out_->send(now, *token);
        } else {
            return stage_->blocked(now, 1);
        }
        in_->take(now);
        stage_->busy(now, 1);
    }

private:
    /// Shape 0 is a triangle. A smooth one also covers the pixels that it only touches.
    bool is_speck(const Token& token) const {
        return token[is_control_] == 0 && token[shape_] == 0 && token[smoothing_] == 0 &&
               !(spans_a_center(&token[x_]) && spans_a_center(&token[y_]));
    }

    Input* in_ = nullptr;
    Output* out_ = nullptr;
    std::size_t is_control_ = 0;
    std::size_t shape_ = 0;
    std::size_t smoothing_ = 0;
    std::size_t x_ = 0;
    std::size_t y_ = 0;
    Stage* stage_ = nullptr;
    std::uint64_t* dropped_ = nullptr;
    Signal* drop_ = nullptr;
};

}  // namespace

OCHRE_PLUGIN(SpeckFilter)
