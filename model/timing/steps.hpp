// Steps that several stages take alike, on links and books or on their bursts.
#pragma once

#include <type_traits>

#include "model/timing/link.hpp"

namespace ochre::model {

/// How a series of steps holds a link or a stage's books: as they are while something watches, or else in a burst. The
/// steps are written once, for both.
template <bool kWatched, typename Part>
using Held = std::conditional_t<kWatched, Part&, typename Part::Burst>;

/// Steps for tokens that are known to be there, and to have room.
template <int kTokens, typename Steps, typename In, typename Out>
void pass_on(Steps& stage, std::uint32_t cycles, In& in, Out& out) {
#pragma GCC unroll 4
    for (int i = 0; i < kTokens; ++i) {
        const Cycle cycle = stage.occupy(in.ready_at(), cycles, out.room_at());
        in.pop(cycle);
        out.push(cycle);
    }
}

/// The same for tokens that end in this stage.
template <int kTokens, typename Steps, typename In>
void take(Steps& stage, std::uint32_t cycles, In& in) {
#pragma GCC unroll 4
    for (int i = 0; i < kTokens; ++i) {
        in.pop(stage.occupy(in.ready_at(), cycles));
    }
}

}  // namespace ochre::model
