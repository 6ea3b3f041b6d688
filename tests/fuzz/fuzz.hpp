// What the fuzzers share.
#pragma once

#include "io/byte_source.hpp"
#include "tests/model/rig.hpp"

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
extern "C" {
int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity, unsigned seed);
std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);
}
// NOLINTEND(readability-identifier-naming)

namespace ochre::fuzz {

/// How long the chip works on one input. Legal commands can keep it busy for hours.
inline constexpr std::uint64_t kTurns = 300;

/// Ends the process as a crash does, so that libFuzzer keeps the input.
void require(bool holds, const char* property);

/// A chip with little memory, which keeps its surfaces small.
model::Options small_chip(model::Mode mode);

/// Plays a trace file on a chip, as `ochre run` does. The file may be refused, but must not make the chip fault.
void play_trace(io::Bytes file);

}  // namespace ochre::fuzz
