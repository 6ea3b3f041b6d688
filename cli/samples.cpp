#include "cli/samples.hpp"

#include <cstdio>
#include <filesystem>

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;

void find_sample(std::string& trace) {
    std::error_code ignored;
    if (trace.starts_with('.') || trace.starts_with('/') || fs::exists(fs::symlink_status(trace, ignored))) return;
    const fs::path data = fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path() / "share/ochre";
    const fs::path sample = trace.starts_with("traces/") ? data / trace : data / "traces" / trace;
    if (!fs::is_regular_file(sample, ignored)) return;
    trace = sample;
    std::fprintf(stderr, "ochre: using the sample %s\n", trace.c_str());
}

}  // namespace

void find_samples(const Command& command) {
    for (const Option& option : command.options) {
        if (option.name == "TRACE") {
            find_sample(*std::get<std::string*>(option.target));
        } else if (option.name == "TRACES") {
            for (std::string& trace : *std::get<std::vector<std::string>*>(option.target)) find_sample(trace);
        }
    }
}

}  // namespace ochre::cli
