#include "cosim/compile/jobs.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <list>

#include "io/error.hpp"

namespace ochre::cosim {
namespace {

constexpr useconds_t kPollMicroseconds = 5000;

/// It has a process group of its own, since Verilator and compilers do their work in further processes.
class Job {
public:
    Job(Words command, const std::filesystem::path& folder) : output_(memfd_create("output", MFD_CLOEXEC)) {
        std::vector<char*> argv;
        for (std::string& word : command) argv.push_back(word.data());
        argv.push_back(nullptr);
        if (output_ < 0 || (process_ = fork()) < 0) throw io::Error(command[0], std::strerror(errno));
        setpgid(process_, 0);  // In both processes, whichever runs first.
        if (process_ != 0) return;
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output_, STDOUT_FILENO);
        dup2(output_, STDERR_FILENO);
        setenv("TMPDIR", ".", 1);  // What a killed compiler leaves then goes with the folder.
        if (chdir(folder.c_str()) == 0) execvp(argv[0], argv.data());
        std::perror(argv[0]);
        _exit(1);
    }

    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    ~Job() {
        if (!ended_) {
            kill(-process_, SIGKILL);
            waitpid(process_, nullptr, 0);
        }
        close(output_);
    }

    bool has_ended() { return ended_ = ended_ || waitpid(process_, &status_, WNOHANG) != 0; }

    JobsResult result() const {
        std::string text(lseek(output_, 0, SEEK_END), '\0');
        text.resize(std::max<ssize_t>(0, pread(output_, text.data(), text.size(), 0)));
        if (WIFSIGNALED(status_)) text.append(strsignal(WTERMSIG(status_))).append("\n");
        return {status_ == 0, text};
    }

private:
    int output_;
    pid_t process_ = 0;
    int status_ = 0;
    bool ended_ = false;
};

}  // namespace

JobsResult run_jobs(const std::vector<Words>& commands, const std::filesystem::path& folder,
                    const std::function<void(std::size_t)>& waiting) {
    std::list<Job> jobs;
    for (const Words& command : commands) jobs.emplace_back(command, folder);
    JobsResult all;
    for (Job& job : jobs) {
        while (!job.has_ended()) {
            if (waiting) waiting(std::ranges::count_if(jobs, &Job::has_ended));
            usleep(kPollMicroseconds);
        }
        JobsResult result = job.result();
        if (!result.succeeded) return result;
        all.output += result.output;
    }
    return all;
}

}  // namespace ochre::cosim
