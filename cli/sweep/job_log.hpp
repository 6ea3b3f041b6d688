#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ochre::cli {

/// What an ochre subcommand printed as a job.
class JobLog {
public:
    /// A file that is not there is an empty log.
    explicit JobLog(const std::filesystem::path& file);

    const std::vector<std::string>& lines() const { return lines_; }

    /// The first line of the message that it ended with; empty if there is none.
    std::string error() const;

    /// Its warning that the input is cut short; empty if there is none.
    std::string truncation() const;

private:
    std::vector<std::string> lines_;
};

}  // namespace ochre::cli
