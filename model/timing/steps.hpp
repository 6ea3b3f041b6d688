// Steps that several stages take alike, on links and books or on their bursts.
#pragma once

#include <type_traits>

#include "model/timing/link.hpp"

namespace ochre::model {

/// How a series of steps holds a link or a stage's books: as they are while something watches, or else in a burst. The
/// steps are written once, for both.
template <bool kWatched, typename Part>
using Held = std::conditional_t<kWatched, Part&, typename Part::Burst>;

/// Whether the next tokens all wait for the stage already, so that its steps on them can be booked as one.
template <typename Steps, typename In>
bool is_backed_up(const Steps& stage, const In& in, int tokens) {
    return std::is_same_v<Steps, Occupancy::Burst> && in.ready_at(tokens - 1) <= stage.free_at();
}

/// Steps for tokens that are known to be there, and to have room.
template <int kTokens, typename Steps, typename In, typename Out>
void pass_on(Steps& stage, std::uint32_t cycles, In& in, Out& out) {
    const bool as_one = kTokens > 1 && is_backed_up(stage, in, kTokens);
    Cycle cycle = stage.free_at() - 1;
    if (as_one) {
#pragma GCC unroll 4
        for (int i = 0; i < kTokens; ++i) {
            cycle = std::max(cycle + cycles, out.room_at());
            in.pop(cycle);
            out.push(cycle);
        }
        stage.occupy_until(cycle, kTokens * cycles);
        return;
    }
#pragma GCC unroll 4
    for (int i = 0; i < kTokens; ++i) {
        cycle = stage.occupy(in.ready_at(), cycles, out.room_at());
        in.pop(cycle);
        out.push(cycle);
    }
}

/// The same for any number of steps of one cycle.
template <typename Steps, typename In, typename Out>
void pass_on_each(Steps& stage, std::size_t tokens, In& in, Out& out) {
    std::size_t left = tokens;
    if constexpr (std::is_same_v<Steps, Occupancy::Burst>) {
        Cycle free = stage.free_at();
        for (; left != 0 && in.ready_at() <= free; --left) {
            const Cycle cycle = std::max(free, out.room_at());
            in.pop(cycle);
            out.push(cycle);
            free = cycle + 1;
        }
        stage.occupy_until(free - 1, tokens - left);
    }
    for (; left != 0; --left) {
        pass_on<1>(stage, 1, in, out);
    }
}

/// Steps for tokens that end in this stage.
template <int kTokens, typename Steps, typename In>
void take(Steps& stage, std::uint32_t cycles, In& in) {
#pragma GCC unroll 4
    for (int i = 0; i < kTokens; ++i) {
        in.pop(stage.occupy(in.ready_at(), cycles));
    }
}

}  // namespace ochre::model
