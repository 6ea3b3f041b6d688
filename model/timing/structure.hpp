// Latencies and depths that are part of the design and not settings. A latency of 1 is a plain FIFO.
#pragma once

#include <cstdint>

namespace ochre::model::structure {

inline constexpr std::uint32_t kBurstWords = 16;
inline constexpr std::uint32_t kIndexLines = 2;    ///< Lines of indices that are held or on their way.
inline constexpr std::uint32_t kFetchLatency = 5;  ///< From an index, through both caches' tags, to a request.
inline constexpr std::uint32_t kFetchMisses = 8;   ///< Lines of arrays on their way.
inline constexpr std::uint32_t kColorConvLatency = 4;
inline constexpr std::uint32_t kSetupQueueDepth = 2;
inline constexpr std::uint32_t kWalkLatency = 8;     ///< Traversal and interpolation.
inline constexpr std::uint32_t kAddressLatency = 2;  ///< From a cache's tags to its data.
inline constexpr std::uint32_t kLookupQueueDepth = 2;
inline constexpr std::uint32_t kCombineLatency = 6;  ///< Filtering, environment and fog.
inline constexpr std::uint32_t kRopQueueDepth = 2;   ///< After its depth half, and after its color half.
inline constexpr std::uint32_t kPortDepth = 4;       ///< Requests waiting at each port of the arbiter.
inline constexpr std::uint32_t kDisplayLinesInFlight = 8;
inline constexpr std::uint32_t kDisplayRun = 4;  ///< Grants to the display, at most, while another port waits.

}  // namespace ochre::model::structure
