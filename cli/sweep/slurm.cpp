// Job arrays through Slurm's own commands. The sweep's folder, the traces and ochre must be on a shared file system.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <sstream>
#include <utility>

#include "cli/interrupt.hpp"
#include "cli/sweep/executor.hpp"
#include "cli/sweep/grid.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"

namespace ochre::cli {
namespace {

constexpr int kMaxFailedPolls = 30;

bool has_ended(std::string_view state) {
    constexpr std::array<std::string_view, 10> kEndStates{"COMPLETED",     "FAILED",    "CANCELLED", "TIMEOUT",
                                                          "NODE_FAIL",     "PREEMPTED", "DEADLINE",  "BOOT_FAIL",
                                                          "OUT_OF_MEMORY", "REVOKED"};
    return std::ranges::count(kEndStates, state) != 0;
}

/// The number after the next '=' from `key`, or `otherwise`.
std::size_t number_after(const std::string& text, std::string_view key, std::size_t otherwise) {
    const auto equals = text.find('=', text.find(key));
    return equals == std::string::npos ? otherwise : std::strtoull(text.c_str() + equals + 1, nullptr, 10);
}

std::size_t array_limit() {
    const Captured config = capture({"scontrol", "show", "config"});
    if (!config.succeeded) throw io::Error("--executor slurm", "no cluster answers: " + config.output);
    const std::size_t size = number_after(config.output, "MaxArraySize", 1001);
    const std::size_t limit = std::min(size, number_after(config.output, "max_array_tasks", size));
    if (limit == 0) throw io::Error("--executor slurm", "this cluster allows no job arrays");
    return limit;
}

/// Asks for the states of a sweep's tasks, less often the longer it has run, to spare the controller.
class Queue {
public:
    explicit Queue(std::string job_name) : job_name_(std::move(job_name)) {}

    /// By names such as "12_3". Slurm forgets a task some minutes after its end.
    std::map<std::string, std::string> states() {
        for (int failures = 1; !interrupted(); ++failures) {
            const Captured listed = capture({"squeue", "--noheader", "--array", "--all", "--me", "--states=all",
                                             "--format=%i %T", "--name=" + job_name_});
            if (listed.succeeded) return parse(listed.output);
            if (failures == kMaxFailedPolls) throw io::Error("squeue", listed.output);
            pause();
        }
        return {};
    }

    void pause() {
        usleep(delay_us_);
        delay_us_ = std::min(delay_us_ + delay_us_ / 16, 10'000'000U);
    }

private:
    static std::map<std::string, std::string> parse(const std::string& listing) {
        std::map<std::string, std::string> states;
        std::istringstream lines(listing);
        for (std::string line; std::getline(lines, line);) {
            const auto space = line.find(' ');
            states[line.substr(0, space)] = line.substr(space + 1);
        }
        return states;
    }

    std::string job_name_;
    unsigned delay_us_ = 250'000;
};

}  // namespace

Slurm::Slurm(const std::filesystem::path& folder, std::vector<std::string> sbatch_options)
    : folder_(folder),
      sbatch_options_(std::move(sbatch_options)),
      job_name_("ochre-" + Hash().add(std::filesystem::canonical(folder).string()).text()),
      array_limit_(array_limit()) {
    Queue queue(job_name_);
    const auto is_active = [](const auto& task) { return !has_ended(task.second); };
    for (bool told = false; std::ranges::any_of(queue.states(), is_active); told = true) {
        if (!told)
            fmt::print(stderr, "Waiting for the jobs of an earlier sweep; `scancel --name {}` ends them.\n", job_name_);
        queue.pause();
    }
}

Captured Slurm::submit(std::span<const Job> jobs, std::size_t at_once) const {
    std::string script = "#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n";
    for (std::size_t task = 0; task < jobs.size(); ++task) {
        script += fmt::format("{}) exec {} >{} 2>&1 ;;\n", task, shell_quoted(jobs[task].command),
                              shell_quoted({jobs[task].log}));
    }
    const std::filesystem::path path = folder_ / "array.sh";  // sbatch takes a copy.
    io::write_file(path, script + "esac\n");
    CommandLine sbatch{"sbatch", "--output=/dev/null"};
    sbatch.insert(sbatch.end(), sbatch_options_.begin(), sbatch_options_.end());
    sbatch.insert(
        sbatch.end(),
        {"--parsable", "--job-name=" + job_name_,
         fmt::format("--array=0-{}{}", jobs.size() - 1, at_once == 0 ? "" : fmt::format("%{}", at_once)), path});
    return capture(sbatch);
}

void Slurm::run(std::span<const Job> jobs, std::size_t at_once, const JobEnded& ended) const {
    Queue queue(job_name_);
    std::map<std::string, std::size_t> tasks;
    std::size_t next = 0;
    std::size_t array_size = array_limit_;
    while (!interrupted() && (next < jobs.size() || !tasks.empty())) {
        // The next array goes in while the last one drains, unless that would break the bound on running jobs.
        if (next < jobs.size() && tasks.size() <= (at_once == 0 ? array_size / 2 : 0)) {
            const auto batch = jobs.subspan(next, std::min(array_size, jobs.size() - next));
            const Captured reply = submit(batch, at_once);
            if (reply.succeeded) {
                const auto id = std::strtoull(reply.output.c_str() + (reply.output.rfind('\n') + 1), nullptr, 10);
                for (std::size_t task = 0; task < batch.size(); ++task) tasks[fmt::format("{}_{}", id, task)] = next++;
                continue;
            }
            // A user's limit on submitted jobs can be below the array limit, and only a refusal tells of it.
            if (tasks.empty() && batch.size() == 1) throw io::Error("--executor slurm", reply.output);
            if (tasks.empty()) array_size = batch.size() / 2;
        }
        queue.pause();
        const auto states = queue.states();
        std::erase_if(tasks, [&](const auto& task) {
            const auto found = states.find(task.first);
            if (interrupted() || (found != states.end() && !has_ended(found->second))) return false;
            const std::string state = found == states.end() ? "is gone" : "ended as " + found->second;
            ended(task.second, state == "ended as COMPLETED" ? "" : fmt::format("Slurm job {} {}", task.first, state));
            return true;
        });
    }
    if (interrupted()) capture({"scancel", "--user=" + std::to_string(getuid()), "--name=" + job_name_});
}

}  // namespace ochre::cli
