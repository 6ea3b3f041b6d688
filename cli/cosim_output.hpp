// What ochre cosim tells people and programs.
#pragma once

#include <map>

#include "cosim/cross_check.hpp"

namespace ochre::cli {

struct CosimOutcome {
    std::string input;
    std::string config_name;
    cosim::CheckOptions setup;
    cosim::CheckResult result;
    bool complete = true;
    std::map<std::string, std::uint64_t> unsupported_calls;
    std::string fault;  ///< That stopped both chips alike.
    std::optional<cosim::Difference> difference;
    std::string call;      ///< That caused the difference,
    std::string waveform;  ///< and the file of the cycles around it.
    std::vector<std::string> plugins;

    bool passed() const { return !difference && fault.empty(); }
};

std::string cosim_json(const CosimOutcome& outcome);

std::string cosim_summary(const CosimOutcome& outcome, const std::string& json_path, const std::string& waveform_lines);

}  // namespace ochre::cli
