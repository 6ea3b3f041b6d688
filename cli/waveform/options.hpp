// --vcd and its limits.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/waveform/vcd.hpp"
#include "model/common/options.hpp"

namespace ochre::cli {

/// As typed.
struct WaveformOptions {
    std::string path;
    std::string cycles;
    std::string frames;
    std::string blocks;
    bool inside = false;

    void add_to(std::vector<Option>& options);
};

/// How far a run came.
struct RunLength {
    model::Cycle cycles;
    std::uint64_t frames;
    bool complete;  ///< Otherwise it stopped inside one more frame.
};

class WaveformLimits {
public:
    /// `run_frames` is the text of --frames, outside of which the waveform has nothing. Plugins may add blocks, so with
    /// them the chip checks the names. Throws io::Error.
    WaveformLimits(const WaveformOptions& options, const std::string& run_frames, bool has_plugins = false);

    /// Whether a waveform of this span holds something of what was asked for. If not, the command will fail.
    bool check_reached(TimeSpan span, RunLength run) const;

    model::Range cycles;
    model::Range frames;
    std::vector<std::string> blocks;

private:
    std::string typed_;  ///< The options that limit time.
};

}  // namespace ochre::cli
