#include <sys/wait.h>

#include <map>

#include "cli/interrupt.hpp"
#include "cli/sweep/executor.hpp"

namespace ochre::cli {

void run_locally(std::span<const Job> jobs, std::size_t at_once, const JobEnded& ended) {
    if (at_once == 0) at_once = usable_cores();
    std::map<pid_t, std::size_t> running;
    for (std::size_t next = 0; !interrupted() && (next < jobs.size() || !running.empty());) {
        if (next < jobs.size() && running.size() < at_once) {
            running.emplace(start_process(jobs[next].command, jobs[next].log), next);
            ++next;
            continue;
        }
        int status = 0;
        const auto child = running.extract(wait(&status));
        if (child && (status == 0 || !interrupted())) ended(child.mapped(), status == 0 ? "" : describe_status(status));
    }
    for (const auto& [child, job] : running) {
        kill(child, SIGKILL);
        waitpid(child, nullptr, 0);
    }
}

}  // namespace ochre::cli
