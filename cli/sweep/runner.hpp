// Runs points, each a trace on a chip, into a folder that keeps their results. Sweeps and advice both use it.
#pragma once

#include <optional>

#include "cli/session.hpp"
#include "cli/sweep/executor.hpp"
#include "cli/sweep/grid.hpp"

namespace ochre::cli {

/// As typed.
struct RunnerOptions {
    ConfigOptions config;
    std::vector<std::string> plugins;
    std::string frames;
    std::string out;
    std::string jobs;
    std::string executor = "local";
    std::vector<std::string> sbatch_options;

    void add_to(std::vector<Option>& options);
};

/// Throws io::Error.
class Runner {
public:
    /// Checks the options and the traces, and writes nothing yet.
    Runner(const RunnerOptions& options, std::span<const std::string> traces);

    /// A point for each trace. Its id comes from the trace's content, the config, the options and this program.
    std::vector<report::SweepPoint> points_for(const model::Config& config) const;

    /// Gives each point its result or its failure, unless Ctrl-C comes first. Returns how many had a result already.
    /// From the first call on the folder is locked, and Ctrl-C only makes interrupted() true.
    std::size_t run(std::span<report::SweepPoint> points, std::string_view progress_text = "");

    const std::vector<std::string>& plugin_names() const { return plugin_names_; }

private:
    void open_folder();
    std::filesystem::path folder_of(const report::SweepPoint& point) const;
    bool load(report::SweepPoint& point) const;
    Job prepare(const report::SweepPoint& point) const;

    const RunnerOptions& options_;
    std::size_t at_once_;
    std::vector<std::string> plugin_names_;
    std::vector<std::pair<std::string, Hash>> traces_;
    bool folder_is_open_ = false;
    std::optional<Slurm> slurm_;
};

}  // namespace ochre::cli
