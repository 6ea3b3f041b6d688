// A sweep's tasks as squeue shows them.
#pragma once

#include <map>
#include <set>
#include <string>

#include "cli/process.hpp"

namespace ochre::cli {

/// `program` for these clusters, which are one name, a list or `all`; for the local one if they are empty.
CommandLine slurm_command(const std::string& program, const std::string& clusters, const CommandLine& arguments);

class SlurmQueue {
public:
    struct Task {
        bool ended = false;
        std::string failure;  ///< As in "ended as TIMEOUT". Empty if there is none.
    };
    /// By names such as "12_3". Slurm forgets a task some minutes after its end.
    using Tasks = std::map<std::string, Task>;

    explicit SlurmQueue(std::string job_name) : job_name_(std::move(job_name)) {}

    /// Tells the user of each unusual reason to wait, once, and cancels the tasks that can never start. Empty after
    /// Ctrl-C. Throws io::Error if squeue keeps failing.
    Tasks poll(const std::string& clusters);

    /// Longer each time, to spare the controller.
    void pause();

    void cancel_all(const std::string& clusters) const;

private:
    Tasks read(const std::string& listing, const std::string& clusters);

    std::string job_name_;
    std::set<std::string> told_reasons_;
    unsigned delay_us_ = 250'000;
};

}  // namespace ochre::cli
