#include "cli/sweep/job_log.hpp"

#include <fstream>
#include <string_view>

namespace ochre::cli {
namespace {

constexpr std::string_view kMessage = "ochre: ";
constexpr std::string_view kWarning = "ochre: warning: ";

}  // namespace

JobLog::JobLog(const std::filesystem::path& file) {
    std::ifstream stream(file);
    for (std::string line; std::getline(stream, line);) lines_.push_back(line);
}

std::string JobLog::error() const {
    std::string last;
    for (const std::string& line : lines_) {
        if (line.starts_with(kMessage) && !line.starts_with(kWarning)) last = line.substr(kMessage.size());
    }
    return last;
}

std::string JobLog::truncation() const {
    for (const std::string& line : lines_) {
        if (line.starts_with(kWarning) && line.find(" is cut short here") != std::string::npos) {
            return line.substr(kWarning.size(), line.rfind(';') - kWarning.size());
        }
    }
    return "";
}

}  // namespace ochre::cli
