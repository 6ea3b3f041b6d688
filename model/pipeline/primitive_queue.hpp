// Primitives wait here between the two halves of the datapath, since one of them can make a screenful of quads.
#pragma once

#include <cstring>

#include "model/tokens/tokens.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

class PrimitiveQueue final : public PrimitiveSink {
public:
    void control(Control token) override { order_.push(token); }

    void primitive(const Primitive& primitive) override {
        order_.push({kPrimitive});
        copy_primitive(primitive, primitives_.push());
    }

    void image_pixels(const Primitive& rectangle, std::span<const ImagePixel> pixels) override {
        order_.push({kImagePixels, static_cast<std::uint32_t>(pixels.size())});
        copy_primitive(rectangle, primitives_.push());
        pixels_.append(pixels);
    }

    bool empty() const { return order_.empty(); }

    void send_one(PrimitiveSink& sink) {
        const Control next = order_.front();
        order_.pop();
        if (next.address < kImagePixels) {
            return sink.control(next);
        }
        if (next.address == kPrimitive) {
            sink.primitive(primitives_.front());
        }
        for (std::size_t left = next.value; left != 0;) {
            const std::span<const ImagePixel> pixels = pixels_.first(left);
            sink.image_pixels(primitives_.front(), pixels);
            pixels_.pop(pixels.size());
            left -= pixels.size();
        }
        primitives_.pop();
    }

private:
    /// In pieces, as GCC copies the whole with an instruction that takes several times as long.
    static void copy_primitive(const Primitive& from, Primitive& to) {
        constexpr std::size_t kPiece = 64;
        const auto copy = [&](std::size_t at) {
            std::memcpy(reinterpret_cast<std::byte*>(&to) + at, reinterpret_cast<const std::byte*>(&from) + at, kPiece);
        };
#pragma GCC unroll 8
        for (std::size_t at = 0; at + kPiece < sizeof from; at += kPiece) {
            copy(at);
        }
        copy(sizeof from - kPiece);
    }

    // Addresses that no register has. The value is a number of pixels.
    static constexpr std::uint32_t kImagePixels = 0xFFFFFFFE;
    static constexpr std::uint32_t kPrimitive = 0xFFFFFFFF;

    WorkQueue<Control> order_;
    WorkQueue<Primitive> primitives_;
    WorkQueue<ImagePixel> pixels_;
};

}  // namespace ochre::model
