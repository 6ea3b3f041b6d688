// What the subcommands that simulate have in common: their options, the device, and its outputs.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/empty_draw_report.hpp"
#include "cli/plugins.hpp"
#include "cli/waveform/file.hpp"
#include "cli/waveform/options.hpp"
#include "platform/simulation.hpp"
#include "report/run_writer.hpp"

namespace ochre::cli {

struct ConfigOptions {
    std::string name = "default";
    std::vector<std::string> assignments;

    /// --config and --set
    void add_to(std::vector<Option>& options);

    /// "default, rop.max_misses=4"
    std::string description() const;
};

/// As typed. A subcommand may set other defaults before it calls add_to.
struct SessionOptions {
    std::string out;  ///< If empty, no folder is written.
    std::string mode = "timed";
    std::string rtl;
    ConfigOptions config;
    std::vector<std::string> plugins;
    std::string frames;
    bool no_images = false;
    bool no_report = false;
    std::string timeline;
    WaveformOptions waveform;
    bool check = false;
    bool empty_draws = false;
    std::string pixel;
    std::uint32_t threads = 1;     ///< Only the built-in driver is known to keep the rules that a second one needs.
    std::FILE* listings = stdout;  ///< Gets a pixel's history and the list of empty draws.

    void add_to(std::vector<Option>& options);
};

/// "A:B", where either may be left out; empty text is everything. Throws io::Error, which names `option`.
model::Range parse_range(const std::string& text, const std::string& option);

/// Throws io::Error if the host has a speed, which only the replay of GL calls can follow.
void refuse_host_speed(const model::Config& config);

/// One simulated device with its outputs. A process can have only one, ever. Throws io::Error.
class Session {
public:
    /// `input` names the trace or program in the outputs. From here on Ctrl-C only makes should_stop() true.
    /// Without `call_names` the input is no GL calls. `pixel_names` names the calls of a pixel's history, which looks
    /// further back than the draws do.
    Session(const SessionOptions& options, const std::string& input, report::CallNames* call_names = nullptr,
            report::CallNames* pixel_names = nullptr);
    ~Session();

    hw::DeviceLink& device() { return *simulation_; }

    /// The host begins a GL call of that frame.
    void make_call(std::uint64_t frame) {
        if (frame + 1 >= frames_.begin) simulation_->make_call();
    }

    const model::Range& frames() const { return frames_; }

    /// How many frames the chip has ended, and the figures of those among them that are in the range.
    std::uint64_t frames_ended() const { return writer_->frames_ended(); }
    const model::Stats& sum_of_frames() const { return writer_->sum_of_frames(); }
    const model::Image& watch_display() { return writer_->watch_display(); }

    const report::Faults& faults() const { return writer_->faults(); }

    /// Prints it on standard error, unless there have been too many.
    void warn(const std::string& message);

    /// Whether the outputs will ask for the names of this frame's calls.
    bool names_calls(std::uint64_t frame) {
        return simulation_->tells_draws() && frame >= frames_.begin && writer_->wants_activity();
    }

    /// After Ctrl-C, or when an output cannot be written.
    bool should_stop() const;

    /// Completes the files and returns the summary. The device must have finished its work, or faulted. Of `result`,
    /// the caller fills in the counts of calls, and `complete`.
    std::string finish(report::RunResult result);

private:
    model::Range frames_;
    bool checking_ = false;
    std::uint64_t warnings_ = 0;
    EmptyDrawTally empty_draws_;
    std::optional<model::PixelPlace> pixel_;
    const model::Image* shown_ = nullptr;  ///< With `pixel_`.
    WaveformLimits waveform_limits_;
    std::optional<WaveformFile> waveform_;
    std::optional<report::RunWriter> writer_;
    Plugins plugins_;
    std::unique_ptr<extension::Extension> rtl_;
    std::optional<platform::Simulation> simulation_;
};

}  // namespace ochre::cli
