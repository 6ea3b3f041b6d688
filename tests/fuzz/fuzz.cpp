#include "tests/fuzz/fuzz.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "io/error.hpp"
#include "replay/player.hpp"
#include "replay/trace.hpp"
#include "server/descriptor.hpp"
#include "tests/model/stream_maker.hpp"

namespace ochre::fuzz {
namespace {

constexpr int kCalls = 300;

void play_calls(replay::Trace& trace, driver::Driver& driver) {
    replay::Player player(driver);
    for (int i = 0; i < kCalls; ++i) {
        const replay::Call* call = trace.next();
        if (call == nullptr) break;
        player.play(*call);
    }
    player.finish();
    driver.finish();
}

}  // namespace

void require(bool holds, const char* property) {
    if (!holds) {
        std::fprintf(stderr, "It does not hold that %s.\n", property);
        std::abort();
    }
}

model::Options small_chip(model::Mode mode) {
    model::Options options{.mode = mode};
    options.config.memory.size_mib = test::StreamMaker::kMemoryMib;
    return options;
}

void play_trace(io::Bytes file) try {
    const server::Descriptor copy(memfd_create("trace", 0));
    require(write(copy.get(), file.data(), file.size()) == std::ssize(file), "the input can be put in a file");
    replay::Trace trace("/proc/self/fd/" + std::to_string(copy.get()));
    trace.check_start();
    test::Rig rig(small_chip(model::Mode::kFunctional));
    rig.turns_left = kTurns;
    rig.log.pictures = false;
    driver::Driver driver(rig);
    play_calls(trace, driver);
} catch (const io::Error&) {
} catch (const replay::Refusal&) {
} catch (const test::Rig::OutOfTurns&) {
}

}  // namespace ochre::fuzz
