// The arithmetic of every block, joined into the pipeline. It knows nothing of time, but can leave each block's timing
// a record of what every token involved.
#pragma once

#include <deque>
#include <functional>

#include "model/cmdproc/decoder.hpp"
#include "model/color_conv/converter.hpp"
#include "model/geometry/geometry_unit.hpp"
#include "model/pipeline/quad_pipe.hpp"

namespace ochre::model {

struct Checkers;

struct Work {
    WorkQueue<DecodeWork> cmdproc;
    HostWrites downloads;
    WorkQueue<ConvertWork> color_conv;
    WorkQueue<GeometryWork> geometry;
    HostWrites geometry_writes;
    WorkQueue<PipeSet> distributor;
    std::array<QuadPipeWork, kMaxQuadPipes> pipes;
    WorkQueue<Control> retired;  ///< The tokens that leave the ROP.

    void clear();
};

/// Counts that do not depend on time.
struct Counts {
    GeometryCounts geometry;
    RasterCounts rasterizer;
    RopCounts rop;
};

/// Primitives wait here between the two halves of the datapath, since one of them can make a screenful of quads.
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

class Datapath final : private ControlSink, private HostMemory {
public:
    struct Wiring {
        const RingRegisters& ring;
        HostMemory& host;
        DeviceMemory memory;
        ControlSink& retired;                              ///< Gets each token that leaves the ROP.
        std::function<void(const HostWrite&)> on_refused;  ///< Of geometry's writes, while they are not timed.
        Counts& counts;
        FrameMaps& maps;
        Taps* taps = nullptr;
        Checkers* checkers = nullptr;
        const Datapath* before_reset = nullptr;  ///< The one that this replaces.
    };

    Datapath(const Config& config, const Wiring& wiring);

    /// Leaves records from now on. If they are `timed`, writes to the host wait among them. No token is under way.
    void record_to(Work& work, bool timed);

    void report_to(PixelWatch& watch);

    /// Runs commands through cmdproc, color_conv and geometry, for a short while. False if it could do nothing.
    bool run_front();

    /// Runs what they made through the other blocks, for a short while. False if there was nothing.
    bool run_back();

    Decoder& decoder() { return decoder_; }
    const Decoder& decoder() const { return decoder_; }
    DetailTap& detail(std::size_t pipe) { return pipes_[pipe].detail; }

private:
    /// Keeps for the timed display the tokens that leave the ROP.
    struct Exit final : ControlSink {
        explicit Exit(ControlSink& receiver) : next(receiver) {}
        void control(Control token) override;

        ControlSink& next;
        WorkQueue<Control>* kept = nullptr;
    };

    void control(Control token) override;

    // Geometry's way to the host, on which a refused write is a fault.
    bool read(std::uint32_t address, std::span<std::uint32_t> words) override { return host_.read(address, words); }
    bool write(std::uint32_t address, std::span<const std::uint32_t> words) override;

    void check_with(Checkers& checkers);

    DeviceMemory memory_;
    Work* work_ = nullptr;
    bool posts_writes_ = false;
    ControlSink& retired_;
    std::function<void(const HostWrite&)> on_refused_;
    HostMemory& host_;
    const Counts& counts_;
    Exit exit_;
    Joiner joiner_;
    std::deque<QuadPipe> pipes_;
    Distributor distributor_{pipes_};
    PrimitiveSink* back_ = &distributor_;  ///< Where the back half begins.
    PrimitiveQueue primitives_;
    GeometryUnit geometry_;
    Converter converter_;
    Decoder decoder_;
};

}  // namespace ochre::model
