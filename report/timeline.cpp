#include "report/timeline.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "report/text.hpp"

namespace ochre::report {
namespace {

// Perfetto groups tracks by process, so the work and each block get a process number of their own.
constexpr int kWorkProcess = 1;
constexpr int kFirstBlockProcess = 2;
constexpr int kFrameTrack = 101;
constexpr int kDrawTrack = 102;

std::uint64_t nanoseconds(model::Cycle cycle, std::uint32_t clock_mhz) { return cycle * 1000 / clock_mhz; }

std::string microseconds(std::uint64_t ns) { return fmt::format("{}.{:03}", ns / 1000, ns % 1000); }

}  // namespace

Timeline::Timeline(const std::filesystem::path& path, std::uint32_t clock_mhz) : file_(path), clock_mhz_(clock_mhz) {
    file_.stream() << R"({"displayTimeUnit": "ns", "traceEvents": [)";
    add_name("process", kWorkProcess, kWorkProcess, "work");
    add_name("thread", kWorkProcess, kFrameTrack, "frames");
    add_name("thread", kWorkProcess, kDrawTrack, "draws");
}

void Timeline::add_name(std::string_view kind, int process, int track, std::string_view name) {
    add_event(fmt::format(R"("ph": "M", "name": "{}_name", "pid": {}, "tid": {}, "args": {{"name": "{}"}})", kind,
                          process, track, name));
}

void Timeline::add_event(std::string_view members) {
    file_.stream() << (std::exchange(has_events_, true) ? ",\n{" : "\n{") << members << '}';
}

// Both ends are rounded before the length is taken, so that slices which touch never overlap.
void Timeline::add_slice(int track, std::string_view name, model::Cycle begin, model::Cycle end,
                         std::string_view arguments) {
    const std::uint64_t start = nanoseconds(begin, clock_mhz_);
    add_event(
        fmt::format(R"("ph": "X", "name": {}, "pid": {}, "tid": {}, "ts": {}, "dur": {}, "args": {{"cycles": {}, {}}})",
                    json_string(name), kWorkProcess, track, microseconds(start),
                    microseconds(nanoseconds(end, clock_mhz_) - start), end - begin, arguments));
}

void Timeline::add_draw(const model::Draw& draw, const CallName& call) {
    add_slice(kDrawTrack, call.text, draw.begin, draw.end,
              fmt::format(R"("place": {}, "primitives": {}, "fragments": {}, "pixels": {}, "passed": {})",
                          json_string(call.place), draw.primitives, draw.fragments, draw.pixels, draw.passed));
}

void Timeline::add_sample(model::Cycle begin, const model::Stats& stats) {
    sampled_to_ = begin + stats.cycles;
    const std::string time = microseconds(nanoseconds(begin, clock_mhz_));
    const bool first = counter_values_.empty();
    std::size_t index = 0;
    int process = kFirstBlockProcess;
    const auto counter = [&](std::string_view name, std::string_view unit, double exact) {
        if (index == counter_values_.size()) counter_values_.push_back(-1);
        const double value = std::round(exact * 10) / 10;
        if (std::exchange(counter_values_[index++], value) == value) return;
        add_event(fmt::format(R"("ph": "C", "name": "{}", "pid": {}, "ts": {}, "args": {{"{}": {}}})", name, process,
                              time, unit, value));
    };
    for (const model::BlockStats& block : stats.blocks) {
        if (first) add_name("process", process, process, block.name);
        counter("busy", "percent", 100 * share(block.activity().busy, stats.cycles));
        counter("blocked", "percent", 100 * share(block.activity().blocked, stats.cycles));
        for (const model::QueueStats& queue : block.queues)
            counter(queue.name, "entries", share(queue.entry_cycles, stats.cycles));
        ++process;
    }
    file_.check();
}

void Timeline::add_frame(std::uint64_t frame, const model::Stats& stats) {
    add_slice(kFrameTrack, fmt::format("frame {}", frame), sampled_to_ - stats.cycles, sampled_to_,
              fmt::format(R"("fragments": {}, "bottleneck": "{}")", stats.fragments, stats.bottleneck()->name));
}

void Timeline::finish() {
    file_.stream() << "\n]}\n";
    file_.commit();
}

}  // namespace ochre::report
