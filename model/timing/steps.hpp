// Steps that several stages take alike, on links and books or on their bursts.
#pragma once

#include <type_traits>

#include "model/timing/link.hpp"

namespace ochre::model {

/// How a series of steps holds a link or a stage's books: as they are while something watches, or else in a burst. The
/// steps are written once, for both.
template <bool kWatched, typename Part>
using Held = std::conditional_t<kWatched, Part&, typename Part::Burst>;

/// Steps that wait for no input can be booked as one, unless a waveform shows each.
template <typename Steps>
constexpr bool kBooksAtOnce = std::is_same_v<Steps, Occupancy::Burst>;

/// Steps for tokens that are known to be there, and to have room.
template <int kTokens, typename Steps, typename In, typename Out>
void pass_on(Steps& stage, std::uint32_t cycles, In& in, Out& out) {
    if (kTokens > 1 && kBooksAtOnce<Steps> && in.ready_at(kTokens - 1) <= stage.free_at()) {
        Cycle cycle = stage.free_at() - 1;
#pragma GCC unroll 4
        for (int i = 0; i < kTokens; ++i) {
            cycle = std::max(cycle + cycles, out.room_at());
            in.pop(cycle);
            out.push(cycle);
        }
        return stage.occupy_until(cycle, kTokens * cycles);
    }
#pragma GCC unroll 4
    for (int i = 0; i < kTokens; ++i) {
        const Cycle cycle = stage.occupy(in.ready_at(), cycles, out.room_at());
        in.pop(cycle);
        out.push(cycle);
    }
}

/// The same for any number of steps of one cycle.
template <typename Steps, typename In, typename Out>
void pass_on_each(Steps& stage, std::size_t tokens, In& in, Out& out) {
    std::size_t left = tokens;
    if constexpr (kBooksAtOnce<Steps>) {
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
