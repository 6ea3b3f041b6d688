// Job arrays through Slurm's own commands. The sweep's folder, the traces and ochre must be on a shared file system.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "cli/interrupt.hpp"
#include "cli/sweep/executor.hpp"
#include "cli/sweep/grid.hpp"
#include "cli/sweep/slurm_queue.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"

namespace ochre::cli {
namespace {

constexpr std::size_t kDefaultMaxArraySize = 1001;

/// Where sbatch will send the jobs, by its options or else its environment. Empty for the local cluster.
std::string chosen_clusters(const std::vector<std::string>& sbatch_options) {
    std::string clusters;
    for (const char* variable : {"SLURM_CLUSTERS", "SBATCH_CLUSTERS"}) {
        if (const char* value = std::getenv(variable); value != nullptr && *value != '\0') clusters = value;
    }
    for (std::size_t i = 0; i < sbatch_options.size(); ++i) {
        const std::string& option = sbatch_options[i];
        const std::string name = option.starts_with("-M") ? "-M" : option.substr(0, option.find('='));
        if (name != "-M" && name != "--clusters" && name != "--cluster") continue;
        if (option != name) {
            clusters = option.substr(name == "-M" ? name.size() : name.size() + 1);
        } else if (++i < sbatch_options.size()) {
            clusters = sbatch_options[i];
        }
    }
    return clusters;
}

/// A user's defaults for Slurm's commands would hide our jobs, keep them from being cancelled, or make sbatch block.
/// Those that say what a job needs, such as SBATCH_ACCOUNT, stay. The clusters are named on each command line.
void drop_slurm_defaults() {
    constexpr auto kPrefixes = std::to_array<std::string_view>(
        {"SQUEUE_", "SCANCEL_", "SCONTROL_", "SBATCH_WAIT=", "SBATCH_CLUSTERS=", "SLURM_CLUSTERS="});
    std::vector<std::string> names;
    for (char** variable = environ; *variable != nullptr; ++variable) {
        const std::string_view entry = *variable;
        if (std::ranges::any_of(kPrefixes, [entry](auto prefix) { return entry.starts_with(prefix); })) {
            names.emplace_back(entry.substr(0, entry.find('=')));
        }
    }
    for (const std::string& name : names) unsetenv(name.c_str());
}

/// The number after the next '=' from `key`, or `otherwise`.
std::size_t number_after(const std::string& text, std::string_view key, std::size_t otherwise) {
    const auto equals = text.find('=', text.find(key));
    return equals == std::string::npos ? otherwise : std::strtoull(text.c_str() + equals + 1, nullptr, 10);
}

/// Of the first of `clusters`, as scontrol takes only one. If another allows less, its refusal shrinks the arrays.
std::size_t array_limit(const std::string& clusters) {
    const std::string first = clusters == "all" ? "" : clusters.substr(0, clusters.find(','));
    const Captured config = capture(slurm_command("scontrol", first, {"show", "config"}));
    if (!config.succeeded) throw io::Error("--executor slurm", "no cluster answers: " + config.output);
    const std::size_t size = number_after(config.output, "MaxArraySize", kDefaultMaxArraySize);
    const std::size_t limit = std::min(size, number_after(config.output, "max_array_tasks", size));
    if (limit == 0) throw io::Error("--executor slurm", "this cluster allows no job arrays");
    return limit;
}

struct Submission {
    std::string job_id;
    std::string cluster;
};

/// From the line "ID" or "ID;CLUSTER", which warnings may precede or follow.
std::optional<Submission> submission_in(const std::string& reply, const std::string& default_cluster) {
    std::istringstream lines(reply);
    for (std::string line; std::getline(lines, line);) {
        const std::string id = line.substr(0, line.find(';'));
        if (id.empty() || id.find_first_not_of("0123456789") != std::string::npos) continue;
        return Submission{id, id == line ? default_cluster : line.substr(id.size() + 1)};
    }
    return std::nullopt;
}

/// The tasks that have not ended, each with its job's place in the list.
class LiveTasks {
public:
    std::size_t size() const {
        std::size_t count = 0;
        for (const auto& [cluster, tasks] : by_cluster_) count += tasks.size();
        return count;
    }

    void add(const Submission& array, std::size_t first_job, std::size_t count) {
        for (std::size_t task = 0; task < count; ++task) {
            by_cluster_[array.cluster][fmt::format("{}_{}", array.job_id, task)] = first_job + task;
        }
    }

    void collect(SlurmQueue& queue, const JobEnded& ended) {
        for (auto& [cluster, tasks] : by_cluster_) {
            const SlurmQueue::Tasks listed = queue.poll(cluster);
            if (interrupted()) return;
            std::erase_if(tasks, [&](const auto& task) {
                const auto found = listed.find(task.first);
                if (found != listed.end() && !found->second.ended) return false;
                const std::string failure = found == listed.end() ? "is gone" : found->second.failure;
                ended(task.second, failure.empty() ? "" : fmt::format("Slurm job {} {}", task.first, failure));
                return true;
            });
        }
        std::erase_if(by_cluster_, [](const auto& cluster) { return cluster.second.empty(); });
    }

private:
    std::map<std::string, std::map<std::string, std::size_t>> by_cluster_;
};

}  // namespace

Slurm::Slurm(const std::filesystem::path& folder, std::vector<std::string> sbatch_options)
    : folder_(folder),
      sbatch_options_(std::move(sbatch_options)),
      clusters_(chosen_clusters(sbatch_options_)),
      job_name_("ochre-" + Hash().add(std::filesystem::canonical(folder).string()).text()) {
    drop_slurm_defaults();
    array_limit_ = array_limit(clusters_);
    SlurmQueue queue(job_name_);
    const auto is_active = [](const auto& task) { return !task.second.ended; };
    for (bool told = false; std::ranges::any_of(queue.poll(clusters_), is_active); told = true) {
        if (!told) {
            fmt::print(stderr, "Waiting for the jobs of an earlier sweep; `scancel {}--name {}` ends them.\n",
                       clusters_.empty() ? "" : "--clusters " + clusters_ + " ", job_name_);
        }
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
    CommandLine sbatch = slurm_command("sbatch", clusters_, {"--output=/dev/null"});
    sbatch.insert(sbatch.end(), sbatch_options_.begin(), sbatch_options_.end());
    sbatch.insert(
        sbatch.end(),
        {"--parsable", "--job-name=" + job_name_,
         fmt::format("--array=0-{}{}", jobs.size() - 1, at_once == 0 ? "" : fmt::format("%{}", at_once)), path});
    return capture(sbatch);
}

void Slurm::run(std::span<const Job> jobs, std::size_t at_once, const JobEnded& ended) const {
    SlurmQueue queue(job_name_);
    LiveTasks tasks;
    std::size_t next = 0;
    std::size_t array_size = array_limit_;
    while (!interrupted() && (next < jobs.size() || tasks.size() != 0)) {
        // The next array goes in while the last one drains, unless that would break the bound on running jobs.
        if (next < jobs.size() && tasks.size() <= (at_once == 0 ? array_size / 2 : 0)) {
            const auto batch = jobs.subspan(next, std::min(array_size, jobs.size() - next));
            const Captured reply = submit(batch, at_once);
            if (const auto array = submission_in(reply.output, clusters_)) {
                tasks.add(*array, next, batch.size());
                next += batch.size();
                continue;
            }
            if (reply.succeeded) throw io::Error("--executor slurm", "sbatch named no job: " + reply.output);
            // A user's limit on submitted jobs can be below the array limit, and only a refusal tells of it.
            if (tasks.size() == 0 && batch.size() == 1) throw io::Error("--executor slurm", reply.output);
            if (tasks.size() == 0) array_size = batch.size() / 2;
        }
        queue.pause();
        tasks.collect(queue, ended);
    }
    if (interrupted()) queue.cancel_all(clusters_);
}

}  // namespace ochre::cli
