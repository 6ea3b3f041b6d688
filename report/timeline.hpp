#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/output_file.hpp"
#include "report/run.hpp"

namespace ochre::report {

/// Streams the JSON trace event format that Perfetto opens: frames and draws as slices, and each block's use and
/// queues as counters. Times are microseconds at the chip's clock.
class Timeline {
public:
    Timeline(const std::filesystem::path& path, std::uint32_t clock_mhz);

    void add_draw(const model::Draw& draw, const CallName& call);
    void add_sample(model::Cycle begin, const model::Stats& stats);

    /// The frame ends where the last sample did.
    void add_frame(std::uint64_t frame, const model::Stats& stats);
    void finish();

private:
    void add_event(std::string_view members);
    void add_name(std::string_view kind, int process, int track, std::string_view name);
    void add_slice(int track, std::string_view name, model::Cycle begin, model::Cycle end, std::string_view arguments);

    io::OutputFile file_;
    std::uint32_t clock_mhz_;
    model::Cycle sampled_to_ = 0;
    std::vector<double> counter_values_;  ///< As last written, in the order that samples give them.
    bool has_events_ = false;
};

}  // namespace ochre::report
