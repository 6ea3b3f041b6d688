// What is kept of a run, to hold later runs against. docs/regression.md describes the format.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "report/run.hpp"

namespace ochre::cli::regress {

struct Baseline {
    struct Frame {
        std::uint64_t hash = 0;  ///< Of the size and the pixels, and so the same with any PNG encoder.
        model::Cycle cycles = 0;
    };

    model::Cycle cycles = 0;
    std::vector<Frame> frames;
    report::Counts counters;
};

/// All of these throw io::Error. `run` is a folder that `ochre run` has filled.
Baseline measure(const std::filesystem::path& run);
Baseline read_baseline(const std::filesystem::path& folder);

/// Wherever this is stopped, `folder` holds either the old baseline or the new one.
void write_baseline(const std::filesystem::path& folder, const Baseline& baseline, const std::filesystem::path& run);

std::filesystem::path picture_of(const std::filesystem::path& folder, const Baseline::Frame& frame);

}  // namespace ochre::cli::regress
