// A stats.json, read back.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "report/run.hpp"

namespace ochre::report {

struct StoredRun {
    struct Block {
        std::string name;
        model::Activity activity;
    };

    std::string input;
    std::string mode;
    std::string version;
    bool complete = false;
    std::map<std::string, std::string> config;
    model::Cycle cycles = 0;
    std::uint64_t fragments = 0;
    double frames_per_second = 0;
    std::string bottleneck;
    std::vector<Block> blocks;
    Counts counters;  ///< By names such as "texture.misses".
    std::uint64_t unsupported_calls = 0;
    std::map<std::uint64_t, model::Cycle> frame_cycles;
};

/// Throws io::Error.
StoredRun read_stats(const std::filesystem::path& file);

}  // namespace ochre::report
