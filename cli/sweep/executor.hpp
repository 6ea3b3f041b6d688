// The ways to run a sweep's jobs.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "cli/process.hpp"

namespace ochre::cli {

/// Its paths are absolute, since it may run on another machine.
struct Job {
    CommandLine command;
    std::filesystem::path log;
};

/// Gets the job's place in the list, and why it failed, or nothing if it succeeded.
using JobEnded = std::function<void(std::size_t job, const std::string& failure)>;

/// Both return when every job has ended, or after Ctrl-C once they have stopped the rest. `at_once` is 0 for as many
/// as the machine or the cluster takes.
void run_locally(std::span<const Job> jobs, std::size_t at_once, const JobEnded& ended);

class Slurm {
public:
    /// Waits for any jobs that a killed sweep of this folder left in the queue, since their results will count.
    /// Throws io::Error if there is no cluster.
    Slurm(const std::filesystem::path& folder, std::vector<std::string> sbatch_options);

    void run(std::span<const Job> jobs, std::size_t at_once, const JobEnded& ended) const;

private:
    Captured submit(std::span<const Job> jobs, std::size_t at_once) const;

    std::filesystem::path folder_;
    std::vector<std::string> sbatch_options_;
    std::string clusters_;  ///< As --clusters takes them; empty for the local one.
    std::string job_name_;
    std::size_t array_limit_ = 0;
};

}  // namespace ochre::cli
