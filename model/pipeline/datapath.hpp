// The arithmetic of every block, joined into the pipeline. It knows nothing of time, but can leave each block's timing
// a record of what every token involved.
#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "model/cmdproc/decoder.hpp"
#include "model/color_conv/converter.hpp"
#include "model/geometry/geometry_unit.hpp"
#include "model/pipeline/back_thread.hpp"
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

    /// Those that the back half fills.
    void each_back_queue(std::size_t pipes_in_use, const auto& visit) {
        visit(distributor);
        visit(retired);
        for (QuadPipeWork& pipe : std::span(pipes).first(pipes_in_use)) {
            pipe.each_queue(visit);
        }
    }

    void clear();
};

/// Counts that do not depend on time.
struct Counts {
    GeometryCounts geometry;
    RasterCounts rasterizer;
    RopCounts rop;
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

        /// The back half may run ahead on a second thread. Nothing may then tap, check or watch it.
        bool threaded = false;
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

private:
    /// Keeps for the timed display the tokens that leave the ROP.
    struct Exit final : ControlSink {
        explicit Exit(ControlSink& receiver) : next(receiver) {}
        void control(Control token) override;

        ControlSink& next;
        WorkQueue<Control>* kept = nullptr;
    };

    /// What the back half has for itself while it may be on another thread.
    struct Apart {
        /// A token that has left the ROP, and the counts at that time.
        struct Retirement {
            Control token;
            RasterCounts rasterizer;
            RopCounts rop;
        };

        Counts counts;
        Work work;
        WorkQueue<Retirement> retirements;
    };

    Counts& back_counts() { return apart_ != nullptr ? apart_->counts : counts_; }
    void step_back(PrimitiveQueue& primitives);
    void step_apart(PrimitiveQueue& primitives, Parcel& result);
    bool take_step_apart();

    void control(Control token) override;
    void retire(Control token);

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
    Counts& counts_;
    std::unique_ptr<Apart> apart_;
    WorkQueue<Apart::Retirement> retirements_;
    Exit exit_;
    Joiner joiner_;
    std::deque<QuadPipe> pipes_;
    Distributor distributor_{pipes_};
    PrimitiveSink* back_ = &distributor_;  ///< Where the back half begins.
    PrimitiveQueue primitives_;
    GeometryUnit geometry_;
    Converter converter_;
    Decoder decoder_;
    std::unique_ptr<BackThread> thread_;  ///< Last, so that it ends first.
};

}  // namespace ochre::model
