// The timed blocks, and the links that join them.
#pragma once

#include <deque>
#include <optional>

#include "model/cmdproc/timed_cmdproc.hpp"
#include "model/color_conv/timed_color_conv.hpp"
#include "model/display/timed_display.hpp"
#include "model/geometry/timed_geometry.hpp"
#include "model/pipeline/datapath.hpp"
#include "model/pipeline/timed_quad_pipe.hpp"

namespace ochre::model {

class TimedPipeline {
public:
    using Changes = std::array<Boundary::Change, 6>;

    struct Wiring {
        Waveform* waveform;
        Work& work;
        const RingRegisters& ring;
        Host& host;
        std::function<bool()> run_front;
        std::function<void()> run_back;
        /// Hears of each token, but for palette entries, in the cycle in which it leaves the pipeline.
        std::function<void(Control, Cycle)> on_event;
        PostedWrites::Listener on_written;
    };

    /// The blocks become children of the module under construction.
    TimedPipeline(const Config& config, bool platform_delays, const Changes& changes, Wiring wiring);

    /// From cycle `now` on, no command is waiting or under way. The display may still be scanning.
    bool idle(Cycle now) const;

    /// The blocks' figures since the start of the run, without starved cycles.
    std::vector<BlockStats> report() const;

    /// These three are for a chip of one quad pipe.
    TimedQuadPipe& first_pipe() { return pipes.front(); }
    std::array<Boundary*, 6> boundaries();
    MemoryPorts& ports() { return first_ports_; }

    Link& released() { return released_; }

    Scheduler scheduler;
    PostedWrites writes;

private:
    void add_pipes(const Config& config, const Changes& changes, const Wiring& wiring);

    Boundary raw_;
    Boundary converted_;
    Boundary primitives_;
    Boundary retired_;
    Link released_;            ///< The display's answer to a sync.
    MemoryPorts first_ports_;  ///< The command processor and the display use the first pipe's arbiter.
    std::vector<std::unique_ptr<MemoryPorts>> other_ports_;
    SharedMemory memory_;
    std::optional<TimedDistributor> distributor_;
    std::optional<TimedJoiner> joiner_;

public:
    TimedHostBus host_bus;
    TimedCmdproc cmdproc;
    TimedColorConv color_conv;
    TimedGeometry geometry;
    std::deque<TimedQuadPipe> pipes;
    std::optional<TimedDisplay> display;  ///< Made last, so that the arbiters act before it.
    RingReader* ring_reader = &cmdproc;
};

}  // namespace ochre::model
