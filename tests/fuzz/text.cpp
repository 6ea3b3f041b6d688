// Fuzzes the text reader, and the player and driver behind it. The input is a trace file.
#include "tests/fuzz/fuzz.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    ochre::fuzz::play_trace({data, size});
    return 0;
}
