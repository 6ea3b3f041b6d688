// What a case is held against. docs/regression.md describes the files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "model/common/timing_revision.hpp"
#include "report/run.hpp"

namespace ochre::cli::regress {

inline constexpr const char* kUnsupportedCounter = "unsupported_calls";

struct Baseline {
    struct Frame {
        static constexpr std::uint64_t kNoPicture = 0;

        std::uint64_t hash = kNoPicture;  ///< Of the size and the pixels, and so the same with any PNG encoder.
        model::Cycle cycles = 0;
    };

    std::uint32_t timing_revision = model::kFirstTimingRevision;
    model::Cycle cycles = 0;
    std::uint64_t first_frame = 0;
    model::Cycle first_cycle = 0;  ///< Where that frame starts in a waveform. Only measured, never stored.
    std::vector<Frame> frames;
    report::Counts counters;

    bool has_settings_and_calls = false;  ///< A file without a timing revision lacks the next three.
    std::map<std::string, std::string> settings;
    report::Counts gl_errors;
    report::Counts unsupported_calls;

    model::Range frame_range() const { return {first_frame, first_frame + frames.size()}; }

    /// Keeps only these frames and their cycles. If any other goes, so do the counters, which cover them all.
    void cut_to(const model::Range& range);
};

/// All of these throw io::Error. `run` is a folder that `ochre run` has filled.
Baseline measure(const std::filesystem::path& run);
Baseline read_baseline(const std::filesystem::path& folder);

/// Wherever this is stopped, `folder` holds either the old baseline or the new one.
void write_baseline(const std::filesystem::path& folder, const Baseline& baseline, const std::filesystem::path& run);

bool holds_baseline(const std::filesystem::path& folder);
std::filesystem::path picture_of(const std::filesystem::path& folder, const Baseline::Frame& frame);

}  // namespace ochre::cli::regress
