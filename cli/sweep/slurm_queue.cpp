#include "cli/sweep/slurm_queue.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "cli/interrupt.hpp"
#include "io/error.hpp"

namespace ochre::cli {
namespace {

constexpr int kMaxFailedPolls = 30;

constexpr auto kEndStates =
    std::to_array<std::string_view>({"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "NODE_FAIL", "PREEMPTED",
                                     "DEADLINE", "BOOT_FAIL", "OUT_OF_MEMORY", "REVOKED"});

/// The job only waits for its turn.
constexpr auto kUsualReasons =
    std::to_array<std::string_view>({"", "None", "Priority", "Resources", "JobArrayTaskLimit"});

/// Parts of the reasons that no amount of waiting ends: the job asks for more than it may ever have.
constexpr auto kFinalReasons = std::to_array<std::string_view>(
    {"DependencyNeverSatisfied", "BadConstraints", "PartitionConfig", "PartitionNodeLimit", "PartitionTimeLimit",
     "InvalidAccount", "InvalidQOS", "AccountNotAllowed", "QOSNotAllowed", "QOSMin", "MaxMemPerLimit", "PerJob",
     "PerNode"});

bool is_final(const std::string& reason) {
    return std::ranges::any_of(kFinalReasons, [&](auto part) { return reason.find(part) != std::string::npos; });
}

}  // namespace

CommandLine slurm_command(const std::string& program, const std::string& clusters, const CommandLine& arguments) {
    CommandLine command{program};
    if (!clusters.empty()) command.push_back("--clusters=" + clusters);
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
}

SlurmQueue::Tasks SlurmQueue::poll(const std::string& clusters) {
    for (int failures = 1; !interrupted(); ++failures) {
        const Captured listed = capture(slurm_command(
            "squeue", clusters,
            {"--noheader", "--array", "--all", "--me", "--states=all", "--format=%i %T %r|%P", "--name=" + job_name_}));
        if (listed.succeeded) return read(listed.output, clusters);
        if (failures == kMaxFailedPolls) throw io::Error("squeue", listed.output);
        pause();
    }
    return {};
}

SlurmQueue::Tasks SlurmQueue::read(const std::string& listing, const std::string& clusters) {
    Tasks tasks;
    CommandLine hopeless;
    std::istringstream lines(listing);
    for (std::string line; std::getline(lines, line);) {
        std::string name;
        std::string state;
        std::string reason;
        std::string partitions;
        std::istringstream fields(line);
        std::getline(fields >> name >> state >> std::ws, reason, '|') >> partitions;
        // Warnings and the headings of clusters come in between.
        if (name.empty() || name[0] < '0' || name[0] > '9') continue;

        // Job numbers are each cluster's own, so in a list of several a name may come twice. The live one counts.
        const auto [entry, is_new] = tasks.try_emplace(name);
        Task& task = entry->second;
        if (!is_new && !task.ended) continue;
        task = {.ended = std::ranges::count(kEndStates, state) != 0};
        if (task.ended && state != "COMPLETED") task.failure = "ended as " + state;
        if (state != "PENDING" || std::ranges::count(kUsualReasons, reason) != 0) continue;

        // With several partitions the reason is that of one, and another may yet take the job.
        if (is_final(reason) && partitions.find(',') == std::string::npos) {
            task = {.ended = true, .failure = "can never start: " + reason};
            hopeless.push_back(name);
        } else if (told_reasons_.insert(reason).second) {
            fmt::print(stderr, "ochre: Slurm job {} is waiting: {}\n", name, reason);
        }
    }
    if (!hopeless.empty()) {
        hopeless.insert(hopeless.begin(), "--name=" + job_name_);
        capture(slurm_command("scancel", clusters, hopeless));
    }
    return tasks;
}

void SlurmQueue::pause() {
    usleep(delay_us_);
    delay_us_ = std::min(delay_us_ + delay_us_ / 16, 10'000'000U);
}

void SlurmQueue::cancel_all(const std::string& clusters) const {
    capture(slurm_command("scancel", clusters, {"--user=" + std::to_string(getuid()), "--name=" + job_name_}));
}

}  // namespace ochre::cli
