#include "cli/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "io/error.hpp"

namespace ochre::cli {
namespace {

/// Closes `output`.
pid_t start(const CommandLine& command, int output) {
    std::vector<char*> argv;
    for (const std::string& word : command) argv.push_back(const_cast<char*>(word.c_str()));
    argv.push_back(nullptr);
    const pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output, STDOUT_FILENO);
        dup2(output, STDERR_FILENO);
        execvp(argv[0], argv.data());
        dprintf(STDERR_FILENO, "%s: %s\n", argv[0], std::strerror(errno));
        _exit(127);
    }
    const int error = errno;
    close(output);
    if (child < 0) throw io::Error(command[0], std::strerror(error));
    return child;
}

}  // namespace

pid_t start_process(const CommandLine& command, const std::filesystem::path& log) {
    const int output = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (output < 0) throw io::Error(log, std::strerror(errno));
    return start(command, output);
}

std::string describe_status(int status) {
    return WIFSIGNALED(status) ? fmt::format("signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)))
                               : fmt::format("exit status {}", WEXITSTATUS(status));
}

Captured capture(const CommandLine& command) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw io::Error(command[0], std::strerror(errno));
    const pid_t child = start(command, ends[1]);
    Captured captured;
    std::array<char, 4096> buffer{};
    while (const ssize_t count =
               std::max<ssize_t>(0, TEMP_FAILURE_RETRY(read(ends[0], buffer.data(), buffer.size())))) {
        captured.output.append(buffer.data(), count);
    }
    close(ends[0]);
    int status = 0;
    captured.succeeded = TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) == child && status == 0;
    captured.output.erase(captured.output.find_last_not_of('\n') + 1);
    return captured;
}

std::string shell_quoted(const CommandLine& command) {
    std::string line;
    for (const std::string& word : command) {
        line += line.empty() ? "'" : " '";
        for (const char c : word) line += c == '\'' ? R"('\'')" : std::string(1, c);
        line += '\'';
    }
    return line;
}

std::size_t usable_cores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace ochre::cli
