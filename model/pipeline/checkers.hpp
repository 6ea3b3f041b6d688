// The checking mode: warns of driver mistakes that the model forgives and that a real chip punishes silently.
#pragma once

#include "model/check/command_checker.hpp"
#include "model/check/draw_checker.hpp"
#include "model/check/empty_draws.hpp"
#include "model/check/memory_checker.hpp"
#include "model/check/stream_checker.hpp"
#include "model/pipeline/datapath.hpp"

namespace ochre::model {

/// They outlive a reset of the chip, after which the new datapath connects them again. None of them changes a pixel or
/// a cycle.
struct Checkers {
    Checkers(Observer& observer, HostMemory& host, DeviceMemory device_memory, const Work& work, const Counts& counts)
        : commands(observer, host),
          empty_draws(observer, counts.rasterizer, counts.rop),
          stream(observer, device_memory.size(), counts.geometry, empty_draws),
          draws(stream.warnings(), device_memory.size()),
          memory(observer, device_memory, work.pipes[0].texture, work.pipes[0].rop) {}

    CommandChecker commands;
    EmptyDraws empty_draws;  ///< In front of the rasterizer.
    StreamChecker stream;    ///< Behind the command processor.
    DrawChecker draws;       ///< Beside its vertex fetcher.
    MemoryChecker memory;    ///< In front of the fragment blocks.
};

}  // namespace ochre::model
